//! Whether this system's paper is A4 or Letter.

use std::env;
use std::fs;

use crate::cups::QueuePpd;
use crate::model::{Model, PageSize, Size, Stock};

/// The territories whose paper is Letter, as Unicode's CLDR has them.
const LETTER_TERRITORIES: [&str; 14] =
    ["BZ", "CA", "CL", "CO", "CR", "GT", "MX", "NI", "PA", "PH", "PR", "SV", "US", "VE"];

/// The defaults of a queue whose paper nobody has stated: the system's size, or an RJ's widest roll.
pub(crate) fn usual_queue(model: &'static Model) -> QueuePpd {
    let mut queue = QueuePpd::new(model);
    let roll = Stock::default_for(model).map(|stock| stock.name());
    queue.set_default("PageSize", roll.unwrap_or_else(|| system_paper().name.to_owned()));
    queue
}

/// By libpaper's settings, or else by the locale.
fn system_paper() -> &'static PageSize {
    let variable = |name| env::var(name).ok().filter(|value| !value.is_empty());
    let config = variable("XDG_CONFIG_HOME").or(variable("HOME").map(|home| home + "/.config"));
    let files = [
        variable("PAPERCONF"),
        config.map(|folder| folder + "/papersize"),
        Some("/etc/papersize".to_owned()),
    ];
    let settings = files.into_iter().flatten().filter_map(|path| fs::read_to_string(path).ok());
    let locale = ["LC_ALL", "LC_PAPER", "LANG"].into_iter().find_map(variable).unwrap_or_default();
    PageSize::plain(choose(variable("PAPERSIZE").into_iter().chain(settings), &locale))
}

fn choose(mut settings: impl Iterator<Item = String>, locale: &str) -> Size {
    let first_word = |text: String| {
        text.lines()
            .find_map(|line| line.split('#').next()?.split_whitespace().next())
            .map(str::to_ascii_lowercase)
    };
    let is_letter = match settings.find_map(first_word) {
        Some(name) => ["letter", "legal", "executive", "tabloid", "ledger"].contains(&name.as_str()),
        None => locale
            .split(['_', '.', '@'])
            .nth(1)
            .is_some_and(|territory| LETTER_TERRITORIES.contains(&territory)),
    };
    if is_letter { Size::Letter } else { Size::A4 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_setting_decides_and_then_the_locale() {
        for (settings, locale, size) in [
            (&["a4\n", "letter"][..], "en_US.UTF-8", Size::A4),
            (&["", "# The paper\n\n Letter \r\n"], "de_DE", Size::Letter),
            (&["legal"], "", Size::Letter),
            (&["# none"], "fr_CA.UTF-8", Size::Letter),
            (&[], "en_GB.UTF-8", Size::A4),
            (&[], "C.UTF-8", Size::A4),
        ] {
            assert_eq!(
                choose(settings.iter().map(|&it| it.to_owned()), locale),
                size,
                "{settings:?} {locale}"
            );
        }
    }
}
