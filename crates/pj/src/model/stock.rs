//! The rolls and die-cut labels of the RJ series.

use std::fmt;

use super::Series::{Rj2000, Rj3000, Rj3200, Rj4200};
use super::{Dots, MediaType, Model, Paper, Points, Resolution, Series, Span};
use crate::tr;

const RESOLUTION: Resolution = Resolution::Dpi203;
/// The margins of a page on a roll, and of a user's own label.
const SIDE_MARGIN: Dots = Dots(12);
const END_MARGIN: Dots = Dots(24);
/// The length of a page on a roll that is chosen by name: that of A4.
const ROLL_PAGE: Dots = Dots(2374);
/// The least width and length that can be printed.
pub(crate) const MIN_SIDE: Dots = Dots(96);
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
    pub(crate) energy_rank: u8,
    pub(crate) black_mark: Option<Span>,
}

/// Series; id; width and length in mm; sheet; left and printing pins; lines, pitch, top and bottom;
/// roll width in mm; energy rank.
type Row = (Series, u16, [u8; 2], [i32; 2], [i32; 2], [i32; 4], u8, u8);

const ROLL: [i32; 4] = [0, 0, END_MARGIN.0, END_MARGIN.0];

/// Rolls come first in each series, from narrow to wide.
#[rustfmt::skip]
const ROWS: &[Row] = &[
    (Rj2000, 442, [50, 0],    [400, 0],    [28, 376],  ROLL,                 50,  4),
    (Rj2000, 426, [58, 0],    [464, 0],    [0, 432],   ROLL,                 58,  4),
    (Rj2000, 427, [50, 85],   [400, 679],  [25, 376],  [632, 709, 24, 24],   54,  7),
    (Rj2000, 422, [51, 26],   [406, 205],  [25, 382],  [157, 229, 24, 24],   55,  7),
    (Rj2000, 446, [55, 40],   [440, 320],  [8, 416],   [272, 348, 24, 24],   55,  7),

    (Rj3000, 442, [50, 0],    [400, 0],    [100, 376], ROLL,                 50,  4),
    (Rj3000, 426, [58, 0],    [464, 0],    [68, 440],  ROLL,                 58,  4),
    (Rj3000, 439, [76, 0],    [610, 0],    [0, 576],   ROLL,                 76,  4),
    (Rj3000, 441, [80, 0],    [640, 0],    [0, 576],   ROLL,                 80,  4),
    (Rj3000, 427, [50, 85],   [400, 679],  [100, 376], [632, 709, 24, 24],   54,  5),
    (Rj3000, 428, [60, 92],   [480, 735],  [60, 456],  [688, 779, 24, 24],   64,  5),
    (Rj3000, 443, [76, 44],   [610, 355],  [0, 576],   [307, 381, 24, 24],   80,  6),

    (Rj3200, 442, [50, 0],    [400, 0],    [97, 382],  ROLL,                 50,  10),
    (Rj3200, 426, [58, 0],    [464, 0],    [68, 440],  ROLL,                 58,  10),
    (Rj3200, 439, [76, 0],    [610, 0],    [0, 576],   ROLL,                 76,  10),
    (Rj3200, 441, [80, 0],    [640, 0],    [0, 576],   ROLL,                 80,  10),
    (Rj3200, 422, [51, 26],   [406, 204],  [97, 382],  [156, 228, 24, 24],   55,  17),
    (Rj3200, 427, [50, 85],   [400, 679],  [100, 376], [632, 709, 24, 24],   54,  17),
    (Rj3200, 446, [55, 40],   [440, 320],  [80, 416],  [272, 348, 24, 24],   58,  17),
    (Rj3200, 428, [60, 92],   [480, 735],  [60, 456],  [688, 779, 24, 24],   64,  17),
    (Rj3200, 443, [76, 44],   [610, 355],  [0, 576],   [307, 381, 24, 24],   80,  17),

    (Rj4200, 426, [58, 0],    [464, 0],    [196, 440], ROLL,                 58,  4),
    (Rj4200, 441, [80, 0],    [640, 0],    [128, 576], ROLL,                 80,  4),
    (Rj4200, 415, [102, 0],   [812, 0],    [22, 788],  ROLL,                 102, 4),
    (Rj4200, 427, [50, 85],   [400, 679],  [228, 376], [632, 709, 24, 24],   54,  7),
    (Rj4200, 428, [60, 92],   [480, 735],  [188, 456], [688, 779, 24, 24],   64,  7),
    (Rj4200, 429, [80, 115],  [640, 919],  [108, 616], [864, 948, 28, 28],   84,  7),
    (Rj4200, 423, [102, 26],  [812, 204],  [22, 788],  [156, 229, 24, 0],    106, 7),
    (Rj4200, 419, [102, 50],  [812, 399],  [22, 788],  [351, 423, 24, 24],   106, 7),
    (Rj4200, 424, [102, 76],  [812, 609],  [22, 788],  [561, 635, 24, 24],   106, 7),
    (Rj4200, 425, [102, 102], [812, 812],  [22, 788],  [764, 847, 24, 24],   106, 7),
    (Rj4200, 420, [102, 152], [812, 1218], [22, 788],  [1123, 1270, 48, 48], 106, 7),
];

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
        let series = model.series;
        ROWS.iter().filter(move |row| row.0 == series).map(Self::from_row)
    }

    fn from_row(row: &Row) -> Self {
        let &(_, id, [width_mm, length_mm], [width, length], [left, pins], along, roll_mm, energy_rank) = row;
        let [lines, pitch, top, bottom] = along.map(Dots);
        Self {
            id,
            size: MediaSize { width_mm, length_mm },
            sheet: [Dots(width), if length_mm == 0 { ROLL_PAGE } else { Dots(length) }],
            pins: Span { start: Dots(left), len: Dots(pins) },
            lines,
            pitch,
            top,
            bottom,
            roll_mm,
            energy_rank,
            black_mark: None,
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

    /// A user's own label, with the margins of a roll. `None` if the printer cannot be told of its length.
    pub fn own_label(model: &Model, [width, length]: [Dots; 2], sensor: Sensor) -> Option<Self> {
        let (head, like) = (model.head_pins()?, Self::all(model).find(|stock| !stock.is_roll())?);
        let width = width.clamp(MIN_SIDE, Self::default_for(model)?.sheet[0]);
        let mm = |side| u8::try_from((RESOLUTION.points(side).0 / Points::MM.0).round() as i32).ok();
        let size = MediaSize { width_mm: mm(width)?, length_mm: mm(length).filter(|_| length >= MIN_SIDE)? };
        let pins = (width - SIDE_MARGIN - SIDE_MARGIN).min(head);
        let label = Self {
            size,
            sheet: [width, length],
            pins: Span { start: Dots((head - pins).0 / 2), len: pins },
            lines: length - END_MARGIN - END_MARGIN,
            top: END_MARGIN,
            bottom: END_MARGIN,
            roll_mm: size.width_mm,
            ..like
        };
        Some(label.found_by(sensor))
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
        let lines = if self.is_roll() { length - self.top - self.bottom } else { self.lines };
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
        let largest = Self::default_for(model)?.paper(model, model.max_length());
        let inside = |margin| Span { start: margin, len: MIN_SIDE - margin - margin };
        let (columns, lines) = (inside(SIDE_MARGIN), inside(END_MARGIN));
        let smallest = Paper { width: MIN_SIDE, length: MIN_SIDE, columns, lines, ..largest };
        // Dialogs have to accept "102 mm" for a roll of 101.6.
        Some([smallest, Paper { width: largest.width + SIDE_MARGIN, ..largest }])
    }

    /// The manual calls this label 50 x 25 mm and Brother's paper file 51 x 26, so a check may fail either way.
    pub(crate) fn has_disputed_size(&self, model: &Model) -> bool {
        model.series == Rj3200 && self.size == MediaSize { width_mm: 51, length_mm: 26 }
    }

    pub(crate) fn is_own(&self) -> bool {
        self.id >= OWN_ID
    }
}
