//! Paper, with the names and lengths of IPP.

use super::{Attributes, Syntax, Value};
use crate::cups::QueuePpd;
use crate::length::Length;
use crate::model::{Dots, MediaSize, MediaType, Model, Size};
use crate::paper::Media;

const INCH: Length = Length(2540);
/// The length of a page on an RJ's roll: that of A4.
const ROLL_PAGE: Length = Length::of_mm(297);
/// Sizes that differ by no more than this are one. 102 mm is 4 inches.
const TOLERANCE: Length = Length(50);
const A4: [Length; 2] = [Length::of_mm(210), Length::of_mm(297)];
const LETTER: [Length; 2] = [Length(21590), Length(27940)];
const INDEX_CARD: [Length; 2] = [Length(4 * INCH.0), Length(6 * INCH.0)];
/// Android and Windows ask for one of these when they know none of the printer's sizes. The last is 5 x 7 inches.
pub(super) const FALLBACK_SIZES: [[Length; 2]; 4] =
    [A4, LETTER, INDEX_CARD, [Length(5 * INCH.0), Length(7 * INCH.0)]];

/// The type that leaves the choice to the printer.
pub(super) const AUTO: &str = "auto";
pub(super) const SHEETS: &str = "stationery";
pub(super) const ROLL: &str = "continuous";
pub(super) const LABELS: &str = "labels";
/// A PocketJet's paper types. The standard has no name for the last.
pub(super) const SHEET_TYPES: [(MediaType, &str); 4] = [
    (MediaType::CutSheet, SHEETS),
    (MediaType::Roll, ROLL),
    (MediaType::Perforated, "continuous-short"),
    (MediaType::PerforatedRetract, "org.pj.continuous-short-retract"),
];

/// Paper of one size and type.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Medium {
    /// Its name in the PPD.
    pub(super) page_size: String,
    /// The self-describing name of its size (PWG 5101.1).
    pub(super) name: String,
    pub(super) size: [Length; 2],
    pub(super) media_type: &'static str,
    pub(super) source: &'static str,
    /// Left, top, right and bottom.
    pub(super) margins: [Length; 4],
    /// The shortest and the longest page, on a plain roll.
    pub(super) lengths: Option<[Length; 2]>,
}

/// Rounded up, so that a margin is never too small.
pub(super) fn rounded_up(model: &Model, length: Dots) -> Length {
    Length((length.count() * INCH.0 as usize).div_ceil(model.resolution.dpi().into()) as i32)
}

pub(super) fn is_same_size(a: [Length; 2], b: [Length; 2]) -> bool {
    (0..2).all(|axis| a[axis].0.abs_diff(b[axis].0) <= TOLERANCE.0.unsigned_abs())
}

impl Medium {
    pub(super) fn all(queue: &QueuePpd) -> Vec<Self> {
        Media::all(queue).iter().map(|media| Self::of(media, queue.model)).collect()
    }

    pub(super) fn of(media: &Media, model: &Model) -> Self {
        let paper = media.paper;
        let media_type = match paper.stock {
            Some(stock) if !stock.is_roll() => LABELS,
            _ => SHEET_TYPES.iter().find(|(kind, _)| *kind == paper.media_type).map_or(ROLL, |it| it.1),
        };
        let (name, size) = match (media.own, paper.stock, paper.size) {
            (Some(own), ..) => own_size(if media_type == LABELS { "label" } else { "page" }, own.size),
            (None, Some(stock), _) => stock_size(stock.size),
            (None, None, size) => sheet_size(size.unwrap_or(Size::Letter)),
        };
        let (right, bottom) = (paper.width - paper.columns.end(), paper.length - paper.lines.end());
        let margins = [paper.columns.start, paper.lines.start, right, bottom].map(|it| rounded_up(model, it));
        let lengths =
            (media_type == ROLL).then(|| model.custom_limits().map(|it| rounded_up(model, it.length)));
        let source = if media_type == SHEETS { "main" } else { "main-roll" };
        Self { page_size: media.name.clone(), name, size, media_type, source, margins, lengths }
    }

    pub(super) fn has_size(&self, size: [Length; 2]) -> bool {
        is_same_size(self.size, size)
    }

    /// Its `media-size`, and on a roll another one with the range of lengths.
    pub(super) fn sizes(&self) -> impl Iterator<Item = Value> {
        let range = self.lengths.map(|[shortest, longest]| Value::Range(shortest.0, longest.0));
        let lengths = std::iter::once(Value::Integer(self.size[1].0)).chain(range);
        lengths.map(|length| media_size(Value::Integer(self.size[0].0), length))
    }

    /// A `media-col` for each of its sizes.
    pub(super) fn collections(&self) -> impl Iterator<Item = Value> {
        self.sizes().enumerate().map(|(index, size)| {
            let mut members = Attributes::default();
            members.add("media-size", size);
            members.add_keywords("media-size-name", (index == 0).then_some(&self.name));
            for (side, margin) in MARGIN_SIDES.into_iter().zip(self.margins) {
                members.add(&format!("media-{side}-margin"), Value::Integer(margin.0));
            }
            members.add("media-source", Syntax::KEYWORD.of(self.source));
            members.add("media-type", Syntax::KEYWORD.of(self.media_type));
            Value::Collection(members)
        })
    }
}

pub(super) const MARGIN_SIDES: [&str; 4] = ["left", "top", "right", "bottom"];

pub(super) fn media_size(width: Value, length: Value) -> Value {
    let mut members = Attributes::default();
    members.add("x-dimension", width);
    members.add("y-dimension", length);
    Value::Collection(members)
}

/// Android compares these exactly, so they are the standard's figures and do not come from dots.
fn sheet_size(size: Size) -> (String, [Length; 2]) {
    let (name, size) = match size {
        Size::A4 => ("iso_a4_210x297mm", A4),
        Size::A5 => ("iso_a5_148x210mm", [148, 210].map(Length::of_mm)),
        Size::Letter => ("na_letter_8.5x11in", LETTER),
        Size::Legal | Size::Continuous => ("na_legal_8.5x14in", [LETTER[0], Length(14 * INCH.0)]),
    };
    (name.to_owned(), size)
}

fn stock_size(MediaSize { width_mm, length_mm }: MediaSize) -> (String, [Length; 2]) {
    let [width, length] = [width_mm, length_mm].map(|mm| Length::of_mm(mm.into()));
    match length_mm {
        0 => (format!("om_roll-{width}_{width}x{ROLL_PAGE}mm"), [width, ROLL_PAGE]),
        _ => own_size("label", [width, length]),
    }
}

/// A size that the standard has no name for.
pub(super) fn own_size(kind: &str, size @ [width, length]: [Length; 2]) -> (String, [Length; 2]) {
    // Android and Windows know a label only by this name.
    if is_same_size(size, INDEX_CARD) {
        return ("na_index-4x6_4x6in".to_owned(), INDEX_CARD);
    }
    (format!("om_{}_{width}x{length}mm", format!("{kind}-{width}-{length}").replace('.', "-")), size)
}
