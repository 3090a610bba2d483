//! Everything that knows pixels: the CUPS filters `doctopj` and `rastertopj`, with `commandtopj` and the PPD generator.
//!
//! Rows come from `raster`, or from a `document` that `compose` has laid out, or from `text`. They then stream through
//! `halftone`, `place` and the protocol's encoder.

mod analyse;
mod command;
mod compose;
mod filter;
#[cfg(fuzzing)]
pub mod fuzzing;
mod geometry;
mod input;
mod layout;
mod options;
mod output;
mod page;
mod pixels;
mod place;
mod ppd;
mod raster;
mod render;
mod source;
#[cfg(test)]
mod testing;

pub use command::run_command_filter;
pub use filter::{run_document_filter, run_filter};
pub use ppd::run_ppd_generator;
