//! The commands of raster mode, and their bytes.

use super::{Foreign, MediaRecord, PrintInformation};
use crate::model::{Family, Feature, Model};

/// A bit of [`Command::VariousMode`].
pub(crate) const PEELER: u8 = 0x10;

/// Completes any half-sent command. More bytes than a model needs do no harm.
pub(crate) fn flush(model: Option<&Model>) -> Command<'static> {
    let most = || Family::Rj.models().map(|model| model.series.flush_bytes).max().unwrap_or_default();
    let known = model.filter(|model| model.family() == Family::Rj);
    Command::Invalid { count: known.map_or_else(most, |model| model.series.flush_bytes) }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CommandMode {
    EscP = 0,
    Raster = 1,
    Template = 3,
    CpclPage = 4,
    CpclLine = 5,
    PowerOnDefault = 0xFF,
}

/// A command, named as in the manual.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command<'a> {
    /// A run of NUL bytes, which do nothing.
    Invalid {
        count: usize,
    },
    Initialize,
    Cancel,
    StatusRequest,
    SwitchMode(CommandMode),
    AutomaticStatus(bool),
    MediaInformation(MediaRecord),
    PrintInformation(PrintInformation),
    VariousMode(u8),
    Foreign(Foreign<'a>),
    WaitAfterPage {
        tenths: u8,
    },
    Margin {
        dots: u16,
    },
    Compression(bool),
    /// At most 255 bytes.
    RasterGraphics(&'a [u8]),
    ZeroRasterGraphics,
    Print {
        is_last: bool,
    },
}

impl Command<'_> {
    pub(crate) fn exists_on(&self, model: &Model) -> bool {
        match *self {
            Self::Cancel => model.has(Feature::Cancel),
            Self::AutomaticStatus(_) => model.has(Feature::AutomaticStatus),
            Self::VariousMode(bits) => bits & PEELER == 0 || model.has_peeler(),
            Self::WaitAfterPage { .. } => model.can_wait_after_page(),
            _ => true,
        }
    }

    pub(crate) fn encode(&self, out: &mut Vec<u8>) {
        let mut put = |name: &[u8], argument: &[u8]| {
            out.extend_from_slice(name);
            out.extend_from_slice(argument);
        };
        match *self {
            Self::Invalid { count } => out.resize(out.len() + count, 0),
            Self::Initialize => put(b"\x1B@", &[]),
            Self::Cancel => put(b"\x1Bi\x18", &[]),
            Self::StatusRequest => put(b"\x1BiS", &[]),
            Self::SwitchMode(mode) => put(b"\x1Bia", &[mode as u8]),
            Self::AutomaticStatus(on) => put(b"\x1Bi!", &[(!on).into()]),
            Self::MediaInformation(record) => put(b"\x1BiUw\x01", &record.0),
            Self::PrintInformation(information) => put(b"\x1Biz", &information.bytes()),
            Self::VariousMode(bits) => put(b"\x1BiM", &[bits]),
            Self::Foreign(command) => command.encode(out),
            Self::WaitAfterPage { tenths } => put(b"\x1Biw", &[tenths]),
            Self::Margin { dots } => put(b"\x1Bid", &dots.to_le_bytes()),
            Self::Compression(on) => put(b"M", &[if on { 2 } else { 0 }]),
            Self::RasterGraphics(data) => put(&[b'g', 0, data.len() as u8], data),
            Self::ZeroRasterGraphics => out.push(b'Z'),
            Self::Print { is_last } => out.push(if is_last { 0x1A } else { 0x0C }),
        }
    }
}
