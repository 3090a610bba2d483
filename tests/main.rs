//! Tests of the built programs, alone and through a real cupsd. Run them with `make test`.

mod applications;
mod backend;
mod bad_input;
mod commands;
mod demo;
mod discovery;
mod doctor;
mod documents;
mod end_to_end;
mod faults;
mod filter;
mod installing;
mod kernel_links;
mod languages;
mod options;
mod pjctl;
mod placement;
mod ppds;
mod preview;
mod queue_faults;
mod report;
mod resume;
mod rj;
mod setup;
mod sharing;
mod support;
