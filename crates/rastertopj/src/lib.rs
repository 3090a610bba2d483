//! Everything that knows pixels: the CUPS filters `doctopj` and `rastertopj`, with `commandtopj` and the PPD generator.
//!
//! Rows come from `raster`, or from a `document` that `compose` has laid out, or from `text`. They then stream through
//! `halftone`, `place` and the protocol's encoder.

mod command;
mod compose;
mod document;
mod filter;
#[cfg(fuzzing)]
pub mod fuzzing;
mod geometry;
mod ground;
mod halftone;
mod ink;
mod input;
mod job;
mod layout;
mod options;
mod page;
mod pixels;
mod place;
mod ppd;
mod raster;
#[cfg(test)]
mod testing;
mod text;

pub use command::run_command_filter;
pub use filter::{run_document_filter, run_filter};
pub use ppd::run_ppd_generator;
