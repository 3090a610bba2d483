//! The commands of raster mode, and their bytes.

use std::ops::RangeInclusive;

use super::{Density, FormFeedMode, RollCase, Speed};
use crate::model::{Feature, Model, POCKETJET_FLUSH_BYTES};

/// The values that `ESC ~ l` takes.
pub(crate) const PAPER_LENGTHS: RangeInclusive<u16> = 200..=65535;

/// Completes any half-sent command.
pub(crate) const FLUSH: Command<'static> = Command::Invalid { count: POCKETJET_FLUSH_BYTES };

/// The manual's way to stop in mid-page and empty the print buffer.
pub(crate) const RESET: [Command<'static>; 2] = [FLUSH, Command::Initialize];

/// Brings a printer from any state to the start of a raster job.
pub(crate) const RESYNC: [Command<'static>; 3] =
    [FLUSH, Command::SwitchMode(CommandMode::Raster), Command::Initialize];

/// Asks for a status and changes nothing, not even the command mode.
pub(crate) const QUERY: [Command<'static>; 2] = [FLUSH, Command::StatusRequest];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CommandMode {
    Raster = 0,
    Maintenance = 1,
    Template = 3,
}

/// A command, named as in the manual.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command<'a> {
    /// A run of NUL bytes, which do nothing.
    Invalid {
        count: usize,
    },
    SwitchMode(CommandMode),
    Initialize,
    StatusRequest,
    Bidirectional(bool),
    TwoPly(bool),
    Density(Density),
    Speed(Speed),
    RollCase(RollCase),
    FormFeedMode(FormFeedMode),
    DashLine(bool),
    PaperWidth {
        bytes: u16,
    },
    PaperHeight {
        lines: u16,
    },
    PaperLength {
        lines: u16,
    },
    LeftMargin {
        dots: u16,
    },
    /// At most 65535 bytes.
    RasterData(&'a [u8]),
    LineFeed {
        lines: u8,
    },
    FormFeed,
    EnterCleaningMode,
    PrintUnitSettings,
}

pub(crate) fn encode_all(commands: &[Command<'_>]) -> Vec<u8> {
    let mut bytes = Vec::new();
    commands.iter().for_each(|command| command.encode(&mut bytes));
    bytes
}

impl Command<'_> {
    /// Whether `model` has this command, with this value. Paper sizes are not considered.
    pub(crate) fn exists_on(&self, model: &Model) -> bool {
        match *self {
            Self::Speed(speed) => usize::from(speed.0) < model.speeds().len(),
            Self::RollCase(RollCase::Custom) => model.has(Feature::CustomRollCase),
            Self::RollCase(_) => model.has_roll_case(),
            _ => true,
        }
    }

    #[inline(always)]
    pub(crate) fn encode(&self, out: &mut Vec<u8>) {
        let mut put = |name: &[u8], argument: &[u8]| {
            out.extend_from_slice(name);
            out.extend_from_slice(argument);
        };
        match *self {
            Self::Invalid { count } => out.resize(out.len() + count, 0),
            Self::SwitchMode(mode) => put(b"\x1Bia", &[mode as u8]),
            Self::Initialize => put(b"\x1B@", &[]),
            Self::StatusRequest => put(b"\x1BiS", &[]),
            Self::Bidirectional(on) => put(b"\x1B~eD", &[on.into()]),
            Self::TwoPly(on) => put(b"\x1B~p", &[on.into(), 0]),
            Self::Density(density) => put(b"\x1B~d", &[density.0, 0]),
            Self::Speed(speed) => put(b"\x1B~eV", &[1, speed.0]),
            Self::RollCase(case) => put(b"\x1B~eR", &[1, case as u8]),
            Self::FormFeedMode(mode) => put(b"\x1B~f", &[mode as u8]),
            Self::DashLine(on) => put(b"\x1B~-", &[on.into()]),
            Self::PaperWidth { bytes } => put(b"\x1B~w", &bytes.to_le_bytes()),
            Self::PaperHeight { lines } => put(b"\x1B~h", &lines.to_le_bytes()),
            Self::PaperLength { lines } => put(b"\x1B~l", &lines.to_le_bytes()),
            Self::LeftMargin { dots } => put(b"\x1B~$", &dots.to_le_bytes()),
            Self::RasterData(data) => {
                put(b"\x1B~*", &(data.len() as u16).to_le_bytes());
                out.extend_from_slice(data);
            }
            Self::LineFeed { lines } => put(b"\x1B~J", &[lines]),
            Self::FormFeed => put(b"\x1B~\x0C", &[]),
            Self::EnterCleaningMode => put(b"\x1B~c", &[1, 0]),
            Self::PrintUnitSettings => put(b"\x1B~s", &[1, 0]),
        }
    }
}
