//! Translates a message that has been filled in already, such as one that a child wrote or a job's record holds.

use std::fmt::Display;

use super::{Language, ROWS, TEXTS, fill};

/// No message nests its parts deeper than this.
const DEEPEST: usize = 4;

/// An English message in the language that is spoken. What the catalogues do not know stays as it is.
pub(crate) fn retell(english: &str) -> String {
    if Language::spoken() == Language::default() {
        english.to_owned()
    } else {
        retell_within(english, DEEPEST).text
    }
}

struct Retold {
    text: String,
    /// The bytes of the English that no template accounts for.
    unmatched: usize,
}

/// Several templates may fit, so the reading that leaves the least unmatched wins.
fn retell_within(text: &str, depth: usize) -> Retold {
    // What stands in quotes is a user's own text.
    let is_quoted = text.starts_with('"') && text.ends_with('"');
    let templates = ROWS.iter().map(|row| &TEXTS[row[0] as usize..row[1] as usize]);
    let readings = templates.take_while(|_| depth > 0 && !is_quoted).filter_map(|template| {
        let parts = values(template, text)?.into_iter();
        let parts: Vec<_> = parts.map(|(name, value)| (name, retell_within(value, depth - 1))).collect();
        let told: Vec<_> = parts.iter().map(|(name, part)| (*name, &part.text as &dyn Display)).collect();
        Some(Retold {
            text: fill(Language::spoken().translate(template), &told),
            unmatched: parts.iter().map(|(_, part)| part.unmatched).sum(),
        })
    });
    let best = readings.min_by_key(|reading| reading.unmatched);
    best.unwrap_or_else(|| Retold { text: text.to_owned(), unmatched: text.len() })
}

/// The name and the value of each placeholder, if `text` can be made from `template`.
fn values<'a>(template: &'static str, text: &'a str) -> Option<Vec<(&'static str, &'a str)>> {
    let mut parts = template.split('{');
    let mut rest = text.strip_prefix(parts.next()?)?;
    let (mut parts, mut values) = (parts.peekable(), Vec::new());
    while let Some(part) = parts.next() {
        let (name, after) = part.split_once('}')?;
        let value;
        (value, rest) = match parts.peek() {
            None => (rest.strip_suffix(after)?, ""),
            Some(_) => {
                let is_outside_quotes = |at: usize| rest[..at].matches('"').count().is_multiple_of(2);
                let (at, _) = rest.match_indices(after).find(|&(at, _)| at > 0 && is_outside_quotes(at))?;
                (&rest[..at], &rest[at + after.len()..])
            }
        };
        values.push((name, value));
    }
    rest.is_empty().then_some(values)
}
