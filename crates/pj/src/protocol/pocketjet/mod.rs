//! The raster protocol of the PJ-600, PJ-700 and PJ-800 series.

mod command;
mod describe;
mod encoder;
mod maintenance;
mod parse;
mod values;

pub(crate) use command::{Command, CommandMode, FLUSH, PAPER_LENGTHS, QUERY, RESET, RESYNC, encode_all};
pub use encoder::{Encoder, JobSettings};
pub use maintenance::Maintenance;
pub(crate) use parse::parse;
pub use values::{Density, FormFeedMode, RollCase, Speed};
pub(crate) use values::{max_line_bytes, preset_heights};
