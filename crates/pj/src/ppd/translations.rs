//! The lines that give a PPD's labels in another language, as CUPS reads them.

use std::fmt::{Formatter, Result};

use crate::cups::StateReason;
use crate::language::Language;
use crate::model::Model;
use crate::tr;

use crate::options::catalog::groups;
use crate::paper::Media;

pub(super) fn write(f: &mut Formatter<'_>, model: &Model, sizes: &[Media], language: Language) -> Result {
    let code = language.code();
    writeln!(f)?;
    language.speak(|| {
        for (keyword, option, label) in labels(model, sizes) {
            writeln!(f, "*{code}.{keyword} {option}/{label}: \"\"")?;
        }
        reasons(f, &format!("{code}."))
    })
}

/// `prefix` is a language's code and a full stop, or empty for English.
pub(super) fn reasons(f: &mut Formatter<'_>, prefix: &str) -> Result {
    StateReason::with_own_text().try_for_each(|(keyword, text)| {
        // With every byte encoded, a Japanese text would pass the 255 bytes of a line.
        let encoded = text.replace('%', "%25").replace(' ', "%20");
        writeln!(f, "*{prefix}cupsIPPReason {keyword}/{text}: \"text:{encoded}\"")
    })
}

/// The main keyword, the option keyword and the text of each label.
fn labels(model: &Model, sizes: &[Media]) -> Vec<(&'static str, String, String)> {
    const TITLE: &str = "Translation";
    let dpi = model.resolution.dpi();
    let fixed = [
        (TITLE, "PageSize", tr!("Paper Size")),
        (TITLE, "PageRegion", tr!("Paper Size")),
        ("CustomPageSize", "True", tr!("Custom")),
        (TITLE, "ColorModel", tr!("Color Mode")),
        ("ColorModel", "Gray", tr!("Grayscale")),
        (TITLE, "Resolution", tr!("Resolution")),
        ("Resolution", &format!("{dpi}dpi"), &format!("{dpi} dpi")),
    ];
    let mut labels = fixed.map(|(keyword, option, label)| (keyword, option.into(), label.into())).to_vec();
    for keyword in ["PageSize", "PageRegion"] {
        labels.extend(sizes.iter().map(|size| (keyword, size.name.clone(), size.label())));
    }
    for group in groups(model) {
        labels.push((TITLE, group.keyword.into(), group.label.into()));
        for menu in group.menus {
            labels.push((TITLE, menu.keyword.into(), menu.label.into()));
            let worded = menu.choices.into_iter().filter(|choice| choice.label.parse::<f32>().is_err());
            labels.extend(worded.map(|choice| (menu.keyword, choice.name, choice.label)));
        }
    }
    labels
}
