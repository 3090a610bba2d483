use super::*;

#[test]
fn locales_and_headers_name_a_language() {
    let named = |name| Language::named(name).map(Language::code);
    assert_eq!(["de_AT.UTF-8", "ja-JP", "FR", "es@euro"].map(named), ["de", "ja", "fr", "es"].map(Some));
    assert_eq!(["C", "C.UTF-8", "", "dev", "nl_BE"].map(named), [None; 5]);
    for (header, code) in [
        ("", "en"),
        ("ja,en-US;q=0.9,en;q=0.8", "ja"),
        ("en-GB, de", "en"),
        ("nl, en;q=0.5, fr ; q=0.7", "fr"),
        ("de;q=0, *", "en"),
        ("de;q=NaN,;;,es;q=0.1", "es"),
    ] {
        assert_eq!(Language::accepted(header).code(), code, "{header}");
    }
}

#[test]
fn a_text_that_no_catalogue_has_stays_english() {
    let german = Language::named("de").unwrap();
    assert_eq!(["Paper Size", "90 mm/s"].map(|text| german.translate(text)), ["Papierformat", "90 mm/s"]);
}

#[test]
fn a_value_stays_text() {
    assert_eq!(fill("{b} {a} {c} {", &[("a", &"{b}"), ("b", &2)]), "2 {b} {c} {");
}

#[test]
fn a_finished_message_is_retold_as_if_it_had_been_written_in_that_language() {
    use crate::cups::Quoted;
    use crate::tr;

    let messages: [fn() -> String; 3] = [
        || {
            tr!(
                "Cannot print the document: {cause}",
                cause = tr!("the file is empty. Save or download it again")
            )
        },
        || {
            let (advice, page) = (tr!("Choose {option} to print all of it", option = "fit-to-page"), 2);
            let message =
                tr!("Part of page {page} is outside the print area and was clipped. {advice}", page, advice);
            tr!("{message}. This also concerns pages {pages}", message, pages = "3-4")
        },
        || crate::options::refusal("OffsetX", "Ready. 1 to 2", &Quoted("Ready").to_string()).to_string(),
    ];
    for language in Language::translations() {
        for message in messages {
            let english = Language::default().speak(message);
            language.speak(|| assert_eq!(retell(&english), message()));
        }
        language.speak(|| assert_eq!(retell("Unheard of"), "Unheard of"));
    }
}
