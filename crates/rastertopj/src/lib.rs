//! Everything that knows pixels: the CUPS filters `doctopj` and `rastertopj`, with `commandtopj` and the PPD generator.
//!
//! A page passes once down the stages `source`, `analyse`, `layout`, `render` and `output`, and no stage imports a
//! later one. `stock` takes the place of the first three for a raster that CUPS's own filters have laid out.

mod analyse;
mod command;
mod filter;
#[cfg(fuzzing)]
pub mod fuzzing;
mod geometry;
mod input;
mod layout;
mod options;
mod output;
mod page;
mod paper;
mod pixels;
mod ppdgen;
mod raster;
mod render;
mod source;
mod stock;
mod sys;
#[cfg(test)]
mod testing;

pub use command::run_command_filter;
pub use filter::{run_document_filter, run_filter};
pub use ppdgen::run_ppd_generator;
