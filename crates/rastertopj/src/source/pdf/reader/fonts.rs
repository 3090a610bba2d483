//! Tells whether hayro has the font that a page asks for. It takes another one in silence if it does not.

use std::sync::Arc;

use hayro_font::{CMapResolverFn, FontCache, FontResolverFn};
use hayro_interpret::hayro_cmap::load_embedded;
use hayro_interpret::hayro_syntax::object::{Array, Dict, Name};

use crate::source::pdf::protocol::{Cure, Doubt};

/// The families that every reader has, under their usual names. hayro's own fonts have the same widths.
const STANDARD_FAMILIES: [&str; 8] =
    ["Helvetica", "Arial", "TimesNewRoman", "Times", "CourierNew", "Courier", "Symbol", "ZapfDingbats"];
const STYLES: [&str; 7] = ["PS", "MT", "Roman", "Regular", "Bold", "Italic", "Oblique"];

pub(super) fn check(font: &Dict<'_>) -> Result<(), Doubt> {
    let name = font.get::<Name<'_>>("BaseFont");
    let name = name.as_ref().map_or("", Name::as_str);
    let descendant = font.get::<Array<'_>>("DescendantFonts").and_then(|it| it.iter::<Dict<'_>>().next());
    let descriptor =
        descendant.as_ref().unwrap_or(font).get::<Dict<'_>>("FontDescriptor").unwrap_or_default();
    let is_embedded = ["FontFile", "FontFile2", "FontFile3"].iter().any(|key| descriptor.contains_key(key));
    if !is_embedded && descendant.is_none() && is_standard(name) {
        return Ok(());
    }
    // With no substitute on offer, only a font that is whole in the file loads. Poppler knows the installed ones.
    let (no_substitute, cmaps): (FontResolverFn, CMapResolverFn) =
        (Arc::new(|_| None), Arc::new(load_embedded));
    // For a damaged font, `pdftoppm` takes another one, while `pdftocairo` leaves the text out.
    let (cure, fault) =
        if is_embedded { (Cure::Draw, "is damaged") } else { (Cure::Rewrite, "is not embedded") };
    let loaded = FontCache::new().font(font, &no_substitute, &cmaps);
    loaded.map(drop).ok_or_else(|| cure.of(format!("the font {name} {fault}")))
}

fn is_standard(name: &str) -> bool {
    let name: String = name.chars().filter(char::is_ascii_alphabetic).collect();
    let style = STANDARD_FAMILIES.iter().find_map(|family| name.strip_prefix(family));
    style.is_some_and(|style| {
        STYLES.iter().fold(style.to_owned(), |rest, word| rest.replace(word, "")).is_empty()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_standard_families_in_their_usual_styles_are_ours() {
        let ours =
            ["Times-Roman", "Arial,BoldItalic", "TimesNewRomanPS-BoldMT", "Courier New", "Helvetica-Oblique"];
        assert!(ours.into_iter().all(is_standard));
        assert!(!["ArialNarrow", "ArialUnicodeMS", "Code39", "Wingdings", ""].into_iter().any(is_standard));
    }
}
