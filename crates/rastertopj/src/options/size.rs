//! Paper sizes as options spell them.

use pj::model::{Family, Model, PageSize, Paper, Points, Stock};

use crate::place::SizeRequest;

/// A choice of `PageSize`.
pub(crate) struct ListedSize {
    pub(crate) name: String,
    pub(crate) label: String,
    pub(crate) paper: Paper,
}

pub(crate) fn listed_sizes(model: &Model) -> Vec<ListedSize> {
    let sheet = |size: &PageSize| ListedSize {
        name: size.name.to_owned(),
        label: size.label.to_owned(),
        paper: size.paper(model.resolution),
    };
    let stock = |stock: Stock| ListedSize {
        name: stock.name(),
        label: stock.label(),
        paper: stock.paper(model, None),
    };
    match model.family() {
        Family::PocketJet => PageSize::ALL.iter().map(sheet).collect(),
        Family::Rj => Stock::all(model).map(stock).collect(),
    }
}

/// The paper size of a new PPD. A PocketJet's is that of Brother's driver.
pub(crate) fn default_size(model: &Model) -> String {
    Stock::default_for(model).map_or_else(|| "Letter".to_owned(), |roll| roll.name())
}

/// Reads a size name, `Custom.WxH[unit]`, or a PWG name such as `iso_a4_210x297mm`.
pub(super) fn parse_size(model: &Model, text: &str) -> Option<SizeRequest> {
    if let Some(size) = SizeRequest::listed(model, text) {
        return Some(size);
    }
    let text = text.to_ascii_lowercase();
    if let Some(dimensions) = text.strip_prefix("custom.") {
        return parse_dimensions(dimensions).map(SizeRequest::Custom);
    }
    let (name, dimensions) = text.rsplit_once('_')?;
    let size = parse_dimensions(dimensions)?;
    let listed = name.split_once('_').and_then(|(_class, name)| SizeRequest::listed(model, name));
    Some(listed.unwrap_or(SizeRequest::Custom(size)))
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
    fn nonsense_is_no_size() {
        for text in
            ["", "A3", "Custom.", "Custom.4in", "Custom.-4x5", "Custom.nanx5", "Custom.4x5é", "Custom.4x5yd"]
        {
            assert_eq!(parse_size(text), None, "{text}");
        }
    }
}
