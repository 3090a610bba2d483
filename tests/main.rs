//! Tests of the built programs, alone and through a real cupsd. Run them with `make test`.

mod backend;
mod bad_input;
mod commands;
mod demo;
mod discovery;
mod end_to_end;
mod faults;
mod filter;
mod kernel_links;
mod options;
mod pjctl;
mod placement;
mod ppds;
mod queue_faults;
mod support;
