//! Paper sizes as options spell them.

use pj::language::translate;
use pj::model::{Dots, Family, Model, PageSize, Paper, Points, Stock};

use crate::paper::SizeRequest;

/// A choice of `PageSize`.
pub(crate) struct ListedSize {
    pub(crate) name: String,
    pub(crate) label: String,
    pub(crate) paper: Paper,
}

pub(crate) fn listed_sizes(model: &Model) -> Vec<ListedSize> {
    let sheet = |size: &PageSize| ListedSize {
        name: size.name.to_owned(),
        label: translate(size.label).to_owned(),
        paper: size.paper(model.resolution),
    };
    let stock = |stock: Stock| ListedSize {
        name: stock.name(),
        label: stock.label(),
        paper: advertised(stock, model),
    };
    match model.family() {
        Family::PocketJet => PageSize::ALL.iter().map(sheet).collect(),
        Family::Rj => Stock::all(model).map(stock).collect(),
    }
}

/// Chromium cuts a length down to whole millimetres, so one that lacks less than a dot is given that dot.
fn advertised(stock: Stock, model: &Model) -> Paper {
    let mut paper = stock.paper(model, None);
    let whole_mm = |length: Dots| (model.resolution.points(length).0 / Points::MM.0).floor();
    if !stock.is_roll() && whole_mm(paper.length + Dots(1)) > whole_mm(paper.length) {
        paper.length = paper.length + Dots(1);
    }
    paper
}

/// The paper size of a new PPD. A PocketJet's is that of Brother's driver.
pub(crate) fn default_size(model: &Model) -> String {
    Stock::default_for(model).map_or_else(|| "Letter".to_owned(), |roll| roll.name())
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

/// Reads a listed name, `Custom.WxH[unit]`, or another usual name: `4x6`, `w288h432`, `A6`, `iso_a4_210x297mm`.
pub(super) fn parse_size(model: &Model, text: &str) -> Option<SizeRequest> {
    if let Some(size) = SizeRequest::listed(model, text) {
        return Some(size);
    }
    let text = text.to_ascii_lowercase();
    if let Some(dimensions) = text.strip_prefix("custom.") {
        return parse_dimensions(dimensions).map(SizeRequest::Custom);
    }
    let text = [".fullbleed", ".borderless"].iter().find_map(|end| text.strip_suffix(end)).unwrap_or(&text);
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

fn parse_dimensions(text: &str) -> Option<[Points; 2]> {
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
    let side = |text: &str| text.parse::<f32>().ok().filter(|side| side.is_finite() && *side > 0.0);
    let (width, length) = numbers.split_once('x')?;
    Some([side(width)?, side(length)?].map(|side| Points(side * unit)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse_size(text: &str) -> Option<SizeRequest> {
        super::parse_size(&Model::ALL[0], text)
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
        let in_mm = |text| match super::parse_size(rj, text) {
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
