//! Both raster protocols as the handshake sees them: what part each command plays in a job.

use std::fmt;
use std::mem::discriminant;

use super::{ParseError, pocketjet, rj};
use crate::model::{Dots, Family, Model, RestingMode};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AnyCommand<'a> {
    PocketJet(pocketjet::Command<'a>),
    Rj(rj::Command<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// NUL bytes, and a status request.
    Idle,
    /// It throws away the page that is being received.
    Reset,
    /// The page begins here at the latest.
    PageStart,
    Dots,
    PageEnd,
    LeavesRaster,
    Other,
}

impl Family {
    pub(crate) fn other(self) -> Self {
        if self == Self::Rj { Self::PocketJet } else { Self::Rj }
    }

    /// The command at the start of `bytes`, and its length.
    pub(crate) fn parse(self, bytes: &[u8]) -> Result<(AnyCommand<'_>, usize), ParseError> {
        match self {
            Self::PocketJet => pocketjet::parse(bytes).map(|(it, len)| (AnyCommand::PocketJet(it), len)),
            Self::Rj => rj::parse(bytes).map(|(it, len)| (AnyCommand::Rj(it), len)),
        }
    }

    /// Whether `bytes` begin a raster job of this family. `None` while they are too few to tell.
    pub(crate) fn begins(self, mut bytes: &[u8]) -> Option<bool> {
        loop {
            let (command, len) = match self.parse(bytes) {
                Ok(parsed) => parsed,
                Err(ParseError::Incomplete) => return None,
                Err(_) => return Some(false),
            };
            match command.role() {
                Role::PageStart => return Some(true),
                Role::Dots => return Some(self == Self::PocketJet),
                Role::PageEnd | Role::LeavesRaster => return Some(false),
                _ => bytes = &bytes[len..],
            }
        }
    }

    /// The fewest NUL bytes that a document begins with, and the commands that follow them.
    pub(crate) fn opening(self) -> (usize, &'static [u8]) {
        let fewest = self.models().map(|model| model.series.flush_bytes).min().unwrap_or_default();
        match self {
            Self::PocketJet => (fewest, b"\x1Bia\x00\x1B@"),
            Self::Rj => (fewest, b"\x1B@\x1Bia\x01"),
        }
    }

    /// Brings a printer from any state to the start of a raster job.
    pub(crate) fn resync(self, model: Option<&Model>) -> Vec<u8> {
        match self {
            Self::PocketJet => pocketjet::encode_all(&pocketjet::RESYNC),
            Self::Rj => encode_rj([rj::flush(model), rj::Command::Initialize]),
        }
    }

    /// Breaks off a page, between two of its commands. Without this, a reset alone has to.
    pub(crate) fn cancel(self, model: Option<&Model>) -> Vec<u8> {
        let has_command = self == Self::Rj && model.is_some_and(|model| rj::Command::Cancel.exists_on(model));
        encode_rj(has_command.then_some(rj::Command::Cancel))
    }

    /// Ends a job in any state, and leaves the printer as a finished job does.
    pub(crate) fn reset(self, model: Option<&Model>) -> Vec<u8> {
        if self == Self::PocketJet {
            return pocketjet::encode_all(&pocketjet::RESET);
        }
        [self.resync(model), self.rest_after_raster(model)].concat()
    }

    pub(crate) fn raster_mode(self) -> Vec<u8> {
        match self {
            Self::PocketJet => {
                pocketjet::encode_all(&[pocketjet::Command::SwitchMode(pocketjet::CommandMode::Raster)])
            }
            Self::Rj => encode_rj([rj::Command::SwitchMode(rj::CommandMode::Raster)]),
        }
    }

    /// Switches from any mode to the one that a finished job leaves.
    pub(crate) fn resting_mode(self, model: Option<&Model>) -> Vec<u8> {
        match model.filter(|model| model.family() == self).map(|model| model.series.resting_mode) {
            Some(RestingMode::AsAtPowerOn) => {
                encode_rj([rj::Command::SwitchMode(rj::CommandMode::PowerOnDefault)])
            }
            Some(RestingMode::Raster) | None => self.raster_mode(),
        }
    }

    /// The same from raster mode, which may need no command.
    pub(crate) fn rest_after_raster(self, model: Option<&Model>) -> Vec<u8> {
        Some(self.resting_mode(model)).filter(|switch| *switch != self.raster_mode()).unwrap_or_default()
    }
}

fn encode_rj(commands: impl IntoIterator<Item = rj::Command<'static>>) -> Vec<u8> {
    let mut bytes = Vec::new();
    commands.into_iter().for_each(|command| command.encode(&mut bytes));
    bytes
}

impl AnyCommand<'_> {
    pub(crate) fn role(&self) -> Role {
        use pocketjet::Command as Pj;
        use rj::Command as Rj;
        match *self {
            Self::PocketJet(command) => match command {
                Pj::Invalid { .. } | Pj::StatusRequest => Role::Idle,
                Pj::Initialize => Role::Reset,
                Pj::LeftMargin { .. } | Pj::LineFeed { .. } => Role::PageStart,
                Pj::RasterData([_, ..]) => Role::Dots,
                Pj::FormFeed => Role::PageEnd,
                Pj::SwitchMode(mode) if mode != pocketjet::CommandMode::Raster => Role::LeavesRaster,
                _ => Role::Other,
            },
            Self::Rj(command) => match command {
                Rj::Invalid { .. } | Rj::StatusRequest => Role::Idle,
                Rj::Initialize | Rj::Cancel => Role::Reset,
                Rj::PrintInformation(_) => Role::PageStart,
                Rj::RasterGraphics(_) | Rj::ZeroRasterGraphics => Role::Dots,
                Rj::Print { .. } => Role::PageEnd,
                // Each document ends by restoring the mode, and the next one switches back.
                Rj::SwitchMode(rj::CommandMode::Raster | rj::CommandMode::PowerOnDefault) => Role::Other,
                Rj::SwitchMode(_) => Role::LeavesRaster,
                _ => Role::Other,
            },
        }
    }

    /// This command, if a printer that has lost its power needs it again.
    pub(crate) fn as_setting(&self) -> Option<AnyCommand<'static>> {
        use pocketjet::Command as Pj;
        use rj::Command as Rj;
        Some(match *self {
            Self::PocketJet(command) => AnyCommand::PocketJet(match command {
                Pj::Initialize => Pj::Initialize,
                Pj::TwoPly(on) => Pj::TwoPly(on),
                Pj::Density(density) => Pj::Density(density),
                Pj::Speed(speed) => Pj::Speed(speed),
                Pj::RollCase(case) => Pj::RollCase(case),
                Pj::FormFeedMode(mode) => Pj::FormFeedMode(mode),
                Pj::DashLine(on) => Pj::DashLine(on),
                Pj::PaperWidth { bytes } => Pj::PaperWidth { bytes },
                Pj::PaperHeight { lines } => Pj::PaperHeight { lines },
                Pj::PaperLength { lines } => Pj::PaperLength { lines },
                _ => return None,
            }),
            Self::Rj(command) => AnyCommand::Rj(match command {
                Rj::Initialize => Rj::Initialize,
                Rj::SwitchMode(mode) => Rj::SwitchMode(mode),
                Rj::AutomaticStatus(on) => Rj::AutomaticStatus(on),
                Rj::MediaInformation(record) => Rj::MediaInformation(record),
                Rj::VariousMode(bits) => Rj::VariousMode(bits),
                Rj::WaitAfterPage { tenths } => Rj::WaitAfterPage { tenths },
                Rj::Margin { dots } => Rj::Margin { dots },
                Rj::Compression(on) => Rj::Compression(on),
                _ => return None,
            }),
        })
    }

    /// How far it moves the paper.
    pub(crate) fn feed(&self) -> Dots {
        match *self {
            Self::PocketJet(pocketjet::Command::LineFeed { lines }) => Dots(lines.into()),
            Self::Rj(_) if self.role() == Role::Dots => Dots(1),
            _ => Dots(0),
        }
    }

    /// The length of paper that a PocketJet feeds for each page after this setting.
    pub(crate) fn paper_length(&self) -> Option<Dots> {
        use pocketjet::Command::{PaperHeight, PaperLength};
        match *self {
            Self::PocketJet(PaperHeight { lines } | PaperLength { lines }) => Some(Dots(lines.into())),
            _ => None,
        }
    }

    /// Whether the two differ at most in their values.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::PocketJet(one), Self::PocketJet(other)) => discriminant(one) == discriminant(other),
            (Self::Rj(one), Self::Rj(other)) => discriminant(one) == discriminant(other),
            _ => false,
        }
    }

    pub(crate) fn exists_on(&self, model: &Model) -> bool {
        match self {
            Self::PocketJet(command) => command.exists_on(model),
            Self::Rj(command) => command.exists_on(model),
        }
    }

    pub(crate) fn encode(&self, out: &mut Vec<u8>) {
        match self {
            Self::PocketJet(command) => command.encode(out),
            Self::Rj(command) => command.encode(out),
        }
    }
}

impl fmt::Display for AnyCommand<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::PocketJet(command) => command.fmt(f),
            Self::Rj(command) => command.fmt(f),
        }
    }
}
