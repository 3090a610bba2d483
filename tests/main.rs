//! Tests of the built programs, alone and through a real cupsd. Run them with `make test`.

mod backend;
mod bad_input;
mod demo;
mod end_to_end;
mod filter;
mod options;
mod pjctl;
mod placement;
mod ppds;
mod support;
