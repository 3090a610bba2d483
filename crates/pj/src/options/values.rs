//! One parser for each kind of value.

use std::ops::RangeInclusive;

/// `-o NAME` reaches a filter as "true", and `-o noNAME` as "false".
pub fn switch(text: &str) -> Option<bool> {
    match text.to_ascii_lowercase().as_str() {
        "true" | "yes" | "on" | "1" => Some(true),
        "false" | "no" | "off" | "0" => Some(false),
        _ => None,
    }
}

/// It may have a decimal comma.
pub fn number(text: &str) -> Option<f64> {
    text.replacen(',', ".", 1).parse().ok().filter(|number: &f64| number.is_finite())
}

/// In rising order and apart from each other, since CUPS prints pages in the document's order and each once.
pub fn page_ranges(text: &str) -> Option<Vec<RangeInclusive<u32>>> {
    let number =
        |text: &str, open: u32| if text.trim().is_empty() { Some(open) } else { text.trim().parse().ok() };
    let range = |text: &str| match text.split_once('-') {
        Some((first, last)) => Some(number(first, 1)?.max(1)..=number(last, u32::MAX)?),
        None => text.trim().parse().ok().map(|page: u32| page.max(1)..=page),
    };
    let mut ranges = text.split(',').map(range).collect::<Option<Vec<_>>>()?;
    ranges.retain(|range| !range.is_empty());
    ranges.sort_by_key(|range| *range.start());
    ranges.dedup_by(|next, kept| {
        let touches = *next.start() <= kept.end().saturating_add(1);
        if touches {
            *kept = *kept.start()..=*kept.end().max(next.end());
        }
        touches
    });
    Some(ranges)
}
