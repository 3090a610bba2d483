//! Paper sizes as options spell them.

use super::rj::named_wide_roll;
use crate::length::Length;
use crate::model::{Family, Model, PageSize, Points, Stock};
use crate::options::values::number;

/// A point of error on top of rounding to whole points still means the same size.
pub const SIZE_TOLERANCE: Points = Points(2.0);

pub fn is_same_size(a: [Points; 2], b: [Points; 2], tolerance: Points) -> bool {
    (0..2).all(|axis| (a[axis].0 - b[axis].0).abs() <= tolerance.0)
}

/// The value of the `PageSize` option.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SizeRequest {
    Named(&'static PageSize),
    Stock(Stock),
    /// Width and length. An owner's own size is one of these, since its name gives them.
    Custom([Points; 2]),
}

impl SizeRequest {
    /// The size that every PPD of `model` lists as `name`.
    pub fn listed(model: &Model, name: &str) -> Option<Self> {
        match model.family() {
            Family::PocketJet => PageSize::named(name).map(Self::Named),
            Family::Rj => Stock::named(model, name).map(Self::Stock),
        }
    }

    /// Reads a listed name, `Custom.WxH[unit]`, or another usual name: `4x6`, `w288h432`, `A6`, `iso_a4_210x297mm`.
    pub fn parse(model: &Model, text: &str) -> Option<Self> {
        Self::listed(model, text)
            .or_else(|| named_wide_roll(text, model).map(Self::Stock))
            .or_else(|| parse_unlisted(model, &text.to_ascii_lowercase()))
    }

    /// The width and the length.
    pub fn points(self, model: &Model) -> [Points; 2] {
        let paper = match self {
            Self::Named(name) => name.paper(model.resolution),
            Self::Stock(stock) => stock.paper(model, None),
            Self::Custom(size) => return size,
        };
        [paper.width, paper.length].map(|side| model.resolution.points(side))
    }

    /// A value of `PageSize` that means this size.
    pub(crate) fn name(self) -> String {
        match self {
            Self::Named(size) => size.name.to_owned(),
            Self::Stock(stock) => stock.name(),
            Self::Custom(size) => {
                let [width, length] = size.map(Length::of_points);
                format!("Custom.{width}x{length}mm")
            }
        }
    }
}

/// Sizes that applications name and no PPD of ours need list, by the names of PPDs and of the PWG.
const USUAL_SIZES: [(&str, &str); 16] = [
    ("a3", "297x420mm"),
    ("a4", "210x297mm"),
    ("a5", "148x210mm"),
    ("a6", "105x148mm"),
    ("a7", "74x105mm"),
    ("a8", "52x74mm"),
    ("b5", "182x257mm"),
    ("b6", "128x182mm"),
    ("letter", "8.5x11in"),
    ("legal", "8.5x14in"),
    ("executive", "7.25x10.5in"),
    ("statement", "5.5x8.5in"),
    ("invoice", "5.5x8.5in"),
    ("tabloid", "11x17in"),
    ("postcard", "100x148mm"),
    ("hagaki", "100x148mm"),
];
/// In a name without a unit, such as `4x6` or `100x150`, larger numbers than this are millimetres.
const MOST_INCHES: f32 = 20.0;

/// The size that a self-describing name of the PWG ends with.
pub(crate) fn dimensions_in_name(name: &str) -> Option<[Points; 2]> {
    parse_dimensions(name.rsplit_once('_')?.1)
}

/// `text` is in lower case.
fn parse_unlisted(model: &Model, text: &str) -> Option<SizeRequest> {
    if let Some(dimensions) = text.strip_prefix("custom.") {
        return parse_dimensions(dimensions).map(SizeRequest::Custom);
    }
    let text = [".fullbleed", ".borderless"].iter().find_map(|end| text.strip_suffix(end)).unwrap_or(text);
    // A PWG name is a class, a name and the dimensions. GTK leaves the dimensions out.
    let (name, dimensions) = match text.split('_').collect::<Vec<_>>()[..] {
        [_class, name, .., dimensions] => (name, Some(dimensions)),
        [_class, name] => (name.trim_start_matches("index-"), None),
        _ => (["iso-", "na-"].iter().find_map(|class| text.strip_prefix(class)).unwrap_or(text), None),
    };
    if let Some(size) = SizeRequest::listed(model, name) {
        return Some(size);
    }
    if let Some(dimensions) = dimensions {
        return parse_dimensions(dimensions).map(SizeRequest::Custom);
    }
    let size = parse_name(name)?;
    // An RJ prints any larger size on its own paper. On a PocketJet such a name is a mistake.
    let is_taken =
        model.family() == Family::Rj || model.resolution.dots(size[0]) <= model.custom_limits()[1].width;
    is_taken.then_some(SizeRequest::Custom(size))
}

fn parse_name(name: &str) -> Option<[Points; 2]> {
    if let Some((_, dimensions)) = USUAL_SIZES.iter().find(|(usual, _)| *usual == name) {
        return parse_dimensions(dimensions);
    }
    if let Some(points) = name.strip_prefix('w') {
        return parse_dimensions(&points.replacen('h', "x", 1));
    }
    let size = parse_dimensions(name)?;
    if name.ends_with(char::is_alphabetic) {
        return Some(size);
    }
    let unit = if size.iter().all(|side| side.0 <= MOST_INCHES) { Points::INCH } else { Points::MM };
    Some(size.map(|side| Points(side.0 * unit.0)))
}

pub(super) fn parse_dimensions(text: &str) -> Option<[Points; 2]> {
    let numbers = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let unit = match &text[numbers.len()..] {
        "" | "pt" => 1.0,
        "mm" => Points::MM.0,
        "cm" => Points::MM.0 * 10.0,
        "m" => Points::MM.0 * 1000.0,
        "in" => Points::INCH.0,
        "ft" => Points::INCH.0 * 12.0,
        _ => return None,
    };
    let side =
        |text: &str| number(text).map(|side| side as f32).filter(|side| side.is_finite() && *side > 0.0);
    let (width, length) = numbers.split_once('x')?;
    Some([side(width)?, side(length)?].map(|side| Points(side * unit)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse_size(text: &str) -> Option<SizeRequest> {
        SizeRequest::parse(&Model::ALL[0], text)
    }

    #[test]
    fn every_unit_of_cups_is_understood() {
        for text in [
            "Custom.288x720",
            "Custom.4x10in",
            "custom.101.6x254MM",
            "Custom.10.16x25.4cm",
            "Custom.0.1016x0.254m",
            "custom_x_4x10in",
        ] {
            let Some(SizeRequest::Custom(size)) = parse_size(text) else { panic!("{text}") };
            assert_eq!(size.map(|side| side.0.round()), [288.0, 720.0], "{text}");
        }
    }

    #[test]
    fn a_pwg_name_is_the_plain_size() {
        assert_eq!(parse_size("na_letter_8.5x11in"), parse_size("Letter"));
    }

    #[test]
    fn a_size_is_known_by_its_usual_names() {
        let rj = Model::named("RJ-4250WB").unwrap();
        let in_mm = |text| match SizeRequest::parse(rj, text) {
            Some(SizeRequest::Custom(size)) => size.map(|side| (side.0 / Points::MM.0).round()),
            other => panic!("{text}: {other:?}"),
        };
        for text in
            ["4x6", "4x6in", "102x152", "w288h432", "4x6.Fullbleed", "na_index-4x6", "na_index-4x6_4x6in"]
        {
            assert_eq!(in_mm(text), [102.0, 152.0], "{text}");
        }
        for text in ["A4", "iso_a4", "iso-a4", "iso_a4_210x297mm"] {
            assert_eq!((in_mm(text), parse_size(text)), ([210.0, 297.0], parse_size("A4")), "{text}");
        }
    }

    #[test]
    fn nonsense_is_no_size() {
        for text in
            ["", "A3", "Custom.", "Custom.4in", "Custom.-4x5", "Custom.nanx5", "Custom.4x5é", "Custom.4x5yd"]
        {
            assert_eq!(parse_size(text), None, "{text}");
        }
    }
}
