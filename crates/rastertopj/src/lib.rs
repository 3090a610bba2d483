//! Everything that knows pixels: the CUPS filter `rastertopj`, with `commandtopj` and the PPD generator.
//!
//! Rows stream through read (`raster`), `halftone`, `place` and the protocol's encoder.

mod command;
mod filter;
mod halftone;
mod input;
mod job;
mod options;
mod page;
mod place;
mod ppd;
mod raster;
#[cfg(test)]
mod testing;

pub use command::run_command_filter;
pub use filter::run_filter;
pub use ppd::run_ppd_generator;
