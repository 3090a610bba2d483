//! The rolls and die-cut labels of the RJ series.

use std::fmt;

use super::listed::Listed;
use super::{Dots, EnergyRank, MediaType, Model, Paper, Points, Span};
use crate::tr;

/// The margin at each side of a user's own paper.
const SIDE_MARGIN: Points = Points(1.5 * Points::MM.0);
/// The least width that can be printed.
const MIN_WIDTH: Points = Points(12.0 * Points::MM.0);
/// The length of a page on a roll that is chosen by name: that of A4.
const ROLL_PAGE: Points = Points(297.0 * Points::MM.0);
/// The first id that is free for a user's own paper.
const OWN_ID: u16 = 513;

/// How the printer finds the start of each label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sensor {
    /// By the gap after it, which is this long.
    Gap(Dots),
    /// By a black mark on the back.
    BlackMark(Span),
}

/// A roll or label as a status and the print information name it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct MediaSize {
    pub(crate) width_mm: u8,
    /// 0 on a roll.
    pub(crate) length_mm: u8,
}

impl fmt::Display for MediaSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self { width_mm: 0, .. } => f.write_str(tr!("paper of unknown size")),
            Self { width_mm, length_mm: 0 } => f.write_str(&tr!("{width_mm} mm roll paper", width_mm)),
            Self { width_mm, length_mm } => {
                f.write_str(&tr!("{width_mm} x {length_mm} mm labels", width_mm, length_mm))
            }
        }
    }
}

/// A roll, or a roll of labels, in one series of printers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stock {
    pub(crate) id: u16,
    pub(crate) size: MediaSize,
    /// The width and length of a label, or of a page on a roll that is chosen by name.
    pub(crate) sheet: [Dots; 2],
    /// The pins of the head that print on it.
    pub(crate) pins: Span,
    /// 0 on a roll.
    pub(crate) lines: Dots,
    /// From one label to the next; 0 on a roll.
    pub(crate) pitch: Dots,
    pub(crate) top: Dots,
    pub(crate) bottom: Dots,
    /// With the backing paper.
    pub(crate) roll_mm: u8,
    pub(crate) energy_rank: EnergyRank,
    pub(crate) black_mark: Option<Span>,
    /// Brother's manual names it by another size than Brother's table of paper does.
    pub(crate) has_disputed_size: bool,
}

/// The sizes, in millimetres, that are sold by the inch.
const INCH_NAMES: [([u8; 2], &str); 11] = [
    ([50, 0], "2"),
    ([58, 0], "2.25"),
    ([76, 0], "3"),
    ([102, 0], "4"),
    ([51, 26], "2 x 1"),
    ([76, 44], "3 x 1.75"),
    ([102, 26], "4 x 1"),
    ([102, 50], "4 x 2"),
    ([102, 76], "4 x 3"),
    ([102, 102], "4 x 4"),
    ([102, 152], "4 x 6"),
];

impl Stock {
    /// The listed rolls of `model`, from narrow to wide, and then its labels. A PocketJet has none.
    pub fn all(model: &Model) -> impl Iterator<Item = Self> + use<> {
        let roll_page = model.resolution.dots(ROLL_PAGE);
        let (rows, disputed) = model.mechanism().map_or((&[][..], None), |it| (it.papers, it.disputed_paper));
        rows.iter().map(move |row| Self::from_row(row, roll_page, disputed))
    }

    fn from_row(row: &Listed, roll_page: Dots, disputed: Option<u16>) -> Self {
        let &(id, [width_mm, length_mm], [width, length], [left, pins], along, roll_mm, rank) = row;
        let [lines, pitch, top, bottom] = along.map(Dots);
        Self {
            id,
            size: MediaSize { width_mm, length_mm },
            sheet: [Dots(width), if length_mm == 0 { roll_page } else { Dots(length) }],
            pins: Span { start: Dots(left), len: Dots(pins) },
            lines,
            pitch,
            top,
            bottom,
            roll_mm,
            energy_rank: EnergyRank(rank),
            black_mark: None,
            has_disputed_size: disputed == Some(id),
        }
    }

    /// The choice of `PageSize` called `name`, in either letter case.
    pub fn named(model: &Model, name: &str) -> Option<Self> {
        Self::all(model).find(|stock| stock.name().eq_ignore_ascii_case(name))
    }

    /// The narrowest roll that is at least `width` wide, or else the widest.
    pub fn roll_for(model: &Model, width: Dots) -> Option<Self> {
        let rolls = || Self::all(model).filter(Self::is_roll);
        rolls().find(|roll| roll.sheet[0] >= width).or_else(|| rolls().last())
    }

    /// The widest roll, which a new queue starts with.
    pub fn default_for(model: &Model) -> Option<Self> {
        Self::roll_for(model, Dots(i32::MAX))
    }

    /// A user's own roll, with the settings of the widest listed one. `None` on a PocketJet.
    #[doc(hidden)]
    pub fn own_roll(model: &Model, width: Dots) -> Option<Self> {
        let (mechanism, like) = (model.mechanism()?, Self::default_for(model)?);
        let width = width.clamp(model.resolution.dots(MIN_WIDTH), mechanism.widest);
        let (width_mm, margin) = (whole_mm(model, width)?, model.resolution.dots(SIDE_MARGIN));
        let pins = (width - margin - margin).min(mechanism.pins);
        Some(Self {
            id: OWN_ID,
            size: MediaSize { width_mm, length_mm: 0 },
            sheet: [width, like.sheet[1]],
            pins: Span { start: Dots((mechanism.pins - pins).0 / 2), len: pins },
            roll_mm: width_mm,
            ..like
        })
    }

    /// A user's own label, with the margins of a roll. `None` if the printer cannot be told of its length.
    pub fn own_label(model: &Model, [width, length]: [Dots; 2], sensor: Sensor) -> Option<Self> {
        let (roll, like) = (Self::own_roll(model, width)?, Self::all(model).find(|stock| !stock.is_roll())?);
        let shortest = model.mechanism()?.lengths[0];
        let length_mm = whole_mm(model, length).filter(|_| length >= shortest)?;
        let label = Self {
            size: MediaSize { length_mm, ..roll.size },
            sheet: [roll.sheet[0], length],
            lines: length - roll.top - roll.top,
            energy_rank: like.energy_rank,
            ..roll
        };
        Some(label.found_by(sensor))
    }

    /// Whether a page is too wide for every listed roll, although a user's own paper may still take it.
    #[doc(hidden)]
    pub fn is_wider_than_any_roll(model: &Model, width: Dots) -> bool {
        Self::default_for(model)
            .is_some_and(|roll| width > roll.sheet[0] + model.resolution.dots(SIDE_MARGIN))
    }

    /// This label, on a user's own roll.
    pub fn found_by(self, sensor: Sensor) -> Self {
        let (gap, black_mark) = match sensor {
            Sensor::Gap(gap) => (gap, None),
            Sensor::BlackMark(mark) => (Dots(0), Some(mark)),
        };
        Self { id: OWN_ID, pitch: self.sheet[1] + gap, black_mark, ..self }
    }

    /// Whether it is plain paper, on which a page can have any length.
    pub fn is_roll(&self) -> bool {
        self.size.length_mm == 0
    }

    /// Its name as a choice of `PageSize`.
    pub fn name(&self) -> String {
        let MediaSize { width_mm, length_mm } = self.size;
        if self.is_roll() { format!("Roll{width_mm}mm") } else { format!("{width_mm}x{length_mm}mm") }
    }

    /// What a print dialog shows.
    pub fn label(&self) -> String {
        let MediaSize { width_mm, length_mm } = self.size;
        let inches = INCH_NAMES.iter().find(|(size, _)| *size == [width_mm, length_mm]);
        let label = if self.is_roll() {
            tr!("{width_mm} mm Roll", width_mm)
        } else {
            tr!("{width_mm} x {length_mm} mm Label", width_mm, length_mm)
        };
        match inches {
            Some((_, inches)) => tr!("{label} ({inches} in)", label, inches),
            None => label,
        }
    }

    /// A label, or a page on a roll. `length` counts only on a roll, where the default is that of A4.
    pub fn paper(self, model: &Model, length: Option<Dots>) -> Paper {
        let length = length.filter(|_| self.is_roll()).unwrap_or(self.sheet[1]);
        let left = Dots((self.sheet[0] - self.pins.len).0 / 2);
        // On a roll the margin command sets both ends, whatever the record's bottom margin is.
        let lines = if self.is_roll() { length - self.top - self.top } else { self.lines };
        Paper {
            size: None,
            stock: Some(self),
            media_type: MediaType::Roll,
            width: self.sheet[0],
            length,
            columns: Span { start: left, len: self.pins.len },
            lines: Span { start: self.top, len: lines },
            line_bytes: model.head_pins().map_or(0, |pins| pins.0 as u16 / 8),
            line_origin: left - self.pins.start,
        }
    }

    /// The smallest and the largest custom page.
    pub(super) fn custom_limits(model: &Model) -> Option<[Paper; 2]> {
        let mechanism = model.mechanism()?;
        let [shortest, longest] = mechanism.lengths;
        let largest = Self::own_roll(model, mechanism.widest)?.paper(model, Some(longest));
        let [width, side] = [MIN_WIDTH, SIDE_MARGIN].map(|length| model.resolution.dots(length));
        let inside = |whole: Dots, margin| Span { start: margin, len: whole - margin - margin };
        let (columns, lines) = (inside(width, side), inside(shortest, largest.lines.start));
        let smallest = Paper { width, length: shortest, columns, lines, ..largest };
        // Dialogs have to accept a width that is rounded up to whole millimetres.
        Some([smallest, Paper { width: largest.width + side, ..largest }])
    }

    pub(crate) fn is_own(&self) -> bool {
        self.id >= OWN_ID
    }
}

fn whole_mm(model: &Model, length: Dots) -> Option<u8> {
    u8::try_from((model.resolution.points(length).0 / Points::MM.0).round() as i32).ok()
}
