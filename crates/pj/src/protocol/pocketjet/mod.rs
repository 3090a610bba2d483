//! The raster protocol of the PJ-600, PJ-700 and PJ-800 series.

mod command;
mod describe;
mod encoder;
mod parse;
mod values;

pub(crate) use command::{Command, CommandMode, PAPER_LENGTHS, RESET};
pub use encoder::{Encoder, JobSettings};
pub(crate) use parse::{ParseError, parse};
pub(crate) use values::preset_heights;
pub use values::{Density, FormFeedMode, RollCase, Speed};
