//! The raster protocol of the RJ-2000, RJ-3000, RJ-3200 and RJ-4200 series.

mod command;
mod describe;
mod encoder;
mod media_record;
mod packbits;
mod parse;
mod print_information;
pub(super) mod status;

pub(crate) use command::{Command, CommandMode, MARGINS, PEELER, flush};
pub use encoder::{Encoder, JobSettings};
pub(crate) use media_record::MediaRecord;
pub(crate) use packbits::unpack;
pub(crate) use parse::parse;
pub(crate) use print_information::PrintInformation;
