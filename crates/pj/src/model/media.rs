//! The names by which users choose paper.

use super::{Paper, Resolution};
use crate::language::translatable;

/// The kind of paper that is loaded. It decides the top and bottom margins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MediaType {
    /// Single sheets, fed by hand.
    CutSheet,
    /// A plain roll.
    Roll,
    /// A roll with a perforation after each page.
    Perforated,
    /// A perforated roll that is drawn back after each page, to print near the top edge.
    PerforatedRetract,
}

impl MediaType {
    pub(crate) const ALL: [Self; 4] = [Self::CutSheet, Self::Roll, Self::Perforated, Self::PerforatedRetract];

    /// Its name as a choice of the `MediaType` option.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::CutSheet => "CutSheet",
            Self::Roll => "Roll",
            Self::Perforated => "Perforated",
            Self::PerforatedRetract => "PerforatedRetract",
        }
    }
}

/// Where custom paper sits in the slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FeedAlignment {
    /// In the middle, like every standard size.
    Center,
    /// Against the left guide.
    Left,
}

impl FeedAlignment {
    pub(crate) const ALL: [Self; 2] = [Self::Center, Self::Left];

    /// Its name as a choice of the `FeedAlignment` option.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Center => "Center",
            Self::Left => "Left",
        }
    }
}

/// A paper size with a row in the tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Size {
    A4,
    A5,
    Letter,
    Legal,
    /// A Letter-wide roll with no margin between pages.
    Continuous,
}

/// A choice of the `PageSize` option.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PageSize {
    /// The keyword, as in Brother's driver.
    pub name: &'static str,
    /// What a print dialog shows.
    pub label: &'static str,
    /// The size of the sheet.
    pub size: Size,
    /// The media type that a prefixed name implies.
    pub media_type: Option<MediaType>,
}

impl PageSize {
    /// Every choice. Plain names come first, as CUPS takes the first of equal sizes.
    pub const ALL: &[PageSize] = {
        use MediaType::{Perforated, PerforatedRetract as Retract, Roll};
        use Size::{A4, A5, Continuous, Legal, Letter};
        const fn row(
            name: &'static str,
            label: &'static str,
            size: Size,
            media_type: Option<MediaType>,
        ) -> PageSize {
            PageSize { name, label, size, media_type }
        }
        &[
            row("A4", "A4", A4, None),
            row("A5", "A5", A5, None),
            row("Letter", "US Letter", Letter, None),
            row("Legal", "US Legal", Legal, None),
            row("RollA4", translatable("A4 on Roll"), A4, Some(Roll)),
            row("RollLetter", translatable("US Letter on Roll"), Letter, Some(Roll)),
            row("RollLegal", translatable("US Legal on Roll"), Legal, Some(Roll)),
            row("PerfA4", translatable("A4 Perforated"), A4, Some(Perforated)),
            row("PerfLetter", translatable("US Letter Perforated"), Letter, Some(Perforated)),
            row("PerfLegal", translatable("US Legal Perforated"), Legal, Some(Perforated)),
            row("RetractA4", translatable("A4 Perforated, Retract"), A4, Some(Retract)),
            row("RetractLetter", translatable("US Letter Perforated, Retract"), Letter, Some(Retract)),
            row("RetractLegal", translatable("US Legal Perforated, Retract"), Legal, Some(Retract)),
            row("ContinuousLetter", translatable("Continuous Roll, Letter Width"), Continuous, Some(Roll)),
        ]
    };

    /// The choice called `name`, in either letter case.
    pub fn named(name: &str) -> Option<&'static PageSize> {
        Self::ALL.iter().find(|choice| choice.name.eq_ignore_ascii_case(name))
    }

    /// The name without a prefix. The continuous roll has none, and is as wide as Letter.
    pub(crate) fn plain(size: Size) -> &'static PageSize {
        let size = if size == Size::Continuous { Size::Letter } else { size };
        Self::ALL.iter().find(|name| name.size == size).unwrap_or(&Self::ALL[0])
    }

    /// The name of this size on `media_type`, which is the plain one if it has none of its own.
    pub(crate) fn on(&self, media_type: MediaType) -> &'static PageSize {
        let prefixed =
            |size| Self::ALL.iter().find(|name| name.size == size && name.media_type == Some(media_type));
        let plain = Self::plain(self.size);
        prefixed(self.size).or(prefixed(plain.size)).unwrap_or(plain)
    }

    /// The paper that this choice stands for when nothing else is known.
    pub fn paper(&self, resolution: Resolution) -> Paper {
        Paper::standard(resolution, self.size, self.media_type.unwrap_or(MediaType::CutSheet))
    }
}
