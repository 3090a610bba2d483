//! The model's paper, with the names and lengths of IPP.

use crate::language::translate;
use crate::model::{Dots, MediaSize, MediaType, Model, PageSize, Paper, Size, Stock};
use crate::server::ipp::{Attributes, Syntax, Value};

/// A length in hundredths of a millimetre, as IPP counts.
pub(super) type Hundredths = i32;

const PER_INCH: Hundredths = 2540;
/// The length of a page on an RJ's roll: that of A4.
const ROLL_PAGE: Hundredths = 29700;
/// Sizes that differ by no more than this are one. 102 mm is 4 inches.
const TOLERANCE: Hundredths = 50;
pub(super) const ROLL: &str = "continuous";
pub(super) const LABELS: &str = "labels";
/// A PocketJet's paper types. The standard has no name for the last.
pub(super) const SHEET_TYPES: [(MediaType, &str); 4] = [
    (MediaType::CutSheet, "stationery"),
    (MediaType::Roll, ROLL),
    (MediaType::Perforated, "continuous-short"),
    (MediaType::PerforatedRetract, "org.pj.continuous-short-retract"),
];

/// Paper of one size and type.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::server) struct Medium {
    /// Its name in the PPD.
    pub(in crate::server) page_size: String,
    label: Label,
    /// The self-describing name of its size (PWG 5101.1).
    pub(super) name: String,
    pub(super) size: [Hundredths; 2],
    pub(super) media_type: &'static str,
    /// Left, top, right and bottom.
    pub(super) margins: [Hundredths; 4],
    /// The shortest and the longest page, on a plain roll.
    pub(super) lengths: Option<[Hundredths; 2]>,
    /// What an RJ's status calls it.
    pub(super) reported_as: Option<MediaSize>,
}

/// Where a medium's label comes from.
#[derive(Clone, Debug, PartialEq)]
enum Label {
    Sheet(&'static str),
    Stock(Stock),
}

/// Rounded up, so that a margin is never too small.
pub(super) fn hundredths(model: &Model, length: Dots) -> Hundredths {
    (length.count() * PER_INCH as usize).div_ceil(model.resolution.dpi().into()) as Hundredths
}

impl Medium {
    pub(super) fn all(model: &Model) -> Vec<Self> {
        let [shortest, longest] = model.custom_limits().map(|limit| hundredths(model, limit.length));
        let medium = |(page_size, label), (name, size), media_type, paper: Paper| Self {
            page_size,
            label,
            name,
            size,
            media_type,
            margins: [
                paper.columns.start,
                paper.lines.start,
                paper.width - paper.columns.end(),
                paper.length - paper.lines.end(),
            ]
            .map(|margin| hundredths(model, margin)),
            lengths: (media_type == ROLL).then_some([shortest, longest]),
            reported_as: paper.stock.map(|stock| stock.size),
        };
        let of_stock = |stock: Stock| {
            let media_type = if stock.is_roll() { ROLL } else { LABELS };
            medium(
                (stock.name(), Label::Stock(stock)),
                stock_size(stock.size),
                media_type,
                stock.paper(model, None),
            )
        };
        let of_sheet = |size: &PageSize| {
            let paper = size.paper(model.resolution);
            let media_type =
                SHEET_TYPES.iter().find(|(kind, _)| *kind == paper.media_type).map_or(ROLL, |it| it.1);
            medium((size.name.to_owned(), Label::Sheet(size.label)), sheet_size(size.size), media_type, paper)
        };
        let stocks: Vec<Self> = Stock::all(model).map(of_stock).collect();
        if stocks.is_empty() { PageSize::ALL.iter().map(of_sheet).collect() } else { stocks }
    }

    /// What a person is shown.
    pub(in crate::server) fn label(&self) -> String {
        match &self.label {
            Label::Sheet(label) => translate(label).to_owned(),
            Label::Stock(stock) => stock.label(),
        }
    }

    pub(super) fn has_size(&self, size: [Hundredths; 2]) -> bool {
        (0..2).all(|axis| self.size[axis].abs_diff(size[axis]) <= TOLERANCE as u32)
    }

    pub(super) fn source(&self) -> &'static str {
        if self.media_type == SHEET_TYPES[0].1 { "main" } else { "main-roll" }
    }

    /// Its `media-size`, and on a roll another one with the range of lengths.
    pub(super) fn sizes(&self) -> impl Iterator<Item = Value> {
        let range = self.lengths.map(|[shortest, longest]| Value::Range(shortest, longest));
        let lengths = std::iter::once(Value::Integer(self.size[1])).chain(range);
        lengths.map(|length| media_size(Value::Integer(self.size[0]), length))
    }

    /// A `media-col` for each of its sizes.
    pub(super) fn collections(&self) -> impl Iterator<Item = Value> {
        self.sizes().enumerate().map(|(index, size)| {
            let mut members = Attributes::default();
            members.add("media-size", size);
            members.add_keywords("media-size-name", (index == 0).then_some(&self.name));
            for (side, margin) in MARGIN_SIDES.into_iter().zip(self.margins) {
                members.add(&format!("media-{side}-margin"), Value::Integer(margin));
            }
            members.add("media-source", Syntax::KEYWORD.of(self.source()));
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
fn sheet_size(size: Size) -> (String, [Hundredths; 2]) {
    let (name, size) = match size {
        Size::A4 => ("iso_a4_210x297mm", [21000, 29700]),
        Size::A5 => ("iso_a5_148x210mm", [14800, 21000]),
        Size::Letter => ("na_letter_8.5x11in", [21590, 27940]),
        Size::Legal | Size::Continuous => ("na_legal_8.5x14in", [21590, 35560]),
    };
    (name.to_owned(), size)
}

fn stock_size(MediaSize { width_mm, length_mm }: MediaSize) -> (String, [Hundredths; 2]) {
    let [width, length] = [width_mm, length_mm].map(|mm| 100 * Hundredths::from(mm));
    match (width_mm, length_mm) {
        // Android and Windows know a label only by this name.
        (102, 152) => ("na_index-4x6_4x6in".to_owned(), [4 * PER_INCH, 6 * PER_INCH]),
        (_, 0) => (format!("om_roll-{width_mm}_{width_mm}x{}mm", ROLL_PAGE / 100), [width, ROLL_PAGE]),
        _ => (format!("om_label-{width_mm}-{length_mm}_{width_mm}x{length_mm}mm"), [width, length]),
    }
}

/// The size that a self-describing name ends with.
pub(super) fn size_in_name(name: &str) -> Option<[Hundredths; 2]> {
    let (_, dimensions) = name.rsplit_once('_')?;
    let inches = dimensions.strip_suffix("in").map(|numbers| (numbers, f64::from(PER_INCH)));
    let (numbers, unit) = inches.or(dimensions.strip_suffix("mm").map(|numbers| (numbers, 100.0)))?;
    let side = |text: &str| Some((text.parse::<f64>().ok()? * unit).round() as Hundredths);
    let (width, length) = numbers.split_once('x')?;
    Some([side(width)?, side(length)?])
}
