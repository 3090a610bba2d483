//! The values that commands carry.

use crate::model::{MediaType, Paper, Resolution, Size};

/// Print density, as the byte that `ESC ~ d` carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Density(pub(crate) u8);

impl Density {
    /// The darkest level; the lightest is 0.
    pub const MAX_LEVEL: u8 = 10;
    const BYTES_PER_LEVEL: u8 = 24;

    /// The density of `level`, which is capped at [`Self::MAX_LEVEL`].
    pub fn from_level(level: u8) -> Self {
        // The offset makes level 5 the 0x80 of the manual's example.
        Self(level.min(Self::MAX_LEVEL) * Self::BYTES_PER_LEVEL + 8)
    }

    pub(crate) fn level(self) -> u8 {
        self.0 / Self::BYTES_PER_LEVEL
    }
}

/// A print speed: an index into [`Model::speeds`](crate::model::Model::speeds).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Speed(pub u8);

/// What a form feed does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FormFeedMode {
    /// The paper stays where it is.
    NoFeed = 0,
    /// Feed to the set paper height or length.
    FixedPage = 1,
    /// Feed until the sensor finds the end of the page, 14 inches at most.
    EndOfPage = 2,
    /// The same, then draw the paper back to the start position.
    EndOfPageRetract = 3,
}

impl FormFeedMode {
    pub(crate) const BY_CODE: [Self; 4] =
        [Self::NoFeed, Self::FixedPage, Self::EndOfPage, Self::EndOfPageRetract];

    /// The usual mode for `paper`.
    pub(super) fn for_paper(paper: &Paper) -> Self {
        match paper.media_type {
            _ if paper.size == Some(Size::Continuous) => Self::NoFeed,
            MediaType::CutSheet | MediaType::Roll => Self::FixedPage,
            MediaType::Perforated => Self::EndOfPage,
            MediaType::PerforatedRetract => Self::EndOfPageRetract,
        }
    }

    /// Whether Brother's driver allows this mode on `paper`.
    pub fn suits(self, paper: &Paper) -> bool {
        self == Self::for_paper(paper)
            || matches!(
                (paper.media_type, self),
                (MediaType::CutSheet, Self::NoFeed | Self::EndOfPage) | (MediaType::Roll, Self::NoFeed)
            )
    }
}

/// How the printer feeds when it sits in the optional roll case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RollCase {
    /// No case.
    Off = 0,
    /// In the case, without anti-curl.
    On = 1,
    /// In the case, with anti-curl.
    AntiCurl = 2,
    /// In the case, with a short feed.
    ShortFeed = 3,
    /// In the case, with the feed distances stored in the printer. PJ-800 only.
    Custom = 4,
}

impl RollCase {
    pub(crate) const BY_CODE: [Self; 5] =
        [Self::Off, Self::On, Self::AntiCurl, Self::ShortFeed, Self::Custom];
}

/// The only values that `ESC ~ h` takes: the print lengths of three cut sheets.
pub(crate) fn preset_heights(resolution: Resolution) -> [Paper; 3] {
    [Size::Letter, Size::A4, Size::Legal].map(|size| Paper::standard(resolution, size, MediaType::CutSheet))
}

/// The most that `ESC ~ w` takes.
pub(crate) fn max_line_bytes(resolution: Resolution) -> u16 {
    Paper::custom_limits(resolution, MediaType::CutSheet)[1].line_bytes
}
