//! The raster protocol of the RJ printers.

mod command;
mod describe;
mod encoder;
mod foreign;
mod media_record;
mod packbits;
mod parse;
mod print_information;
pub(super) mod status;

pub(crate) use command::{Command, CommandMode, PEELER, flush};
pub use encoder::{Encoder, JobSettings};
pub(crate) use foreign::Foreign;
pub(crate) use media_record::MediaRecord;
pub(crate) use packbits::unpack;
pub(crate) use parse::parse;
pub(crate) use print_information::PrintInformation;
