//! What the messages of Poppler's programs mean.

use pj::tr;

use crate::source::DocumentError;

/// Parts of the messages that mean that something was not drawn. Poppler has many more, which are harmless.
const LOSSES: [&str; 12] = [
    "flate stream",
    "LZW stream",
    "Missing language pack",
    "Unknown font tag",
    "No font in show",
    "Couldn't find a font",
    "Couldn't create a font",
    "' is unknown",
    "Weird page contents",
    "Bad image parameters",
    "Out of memory",
    "Bogus memory allocation",
];

pub(super) fn damaged(cause: &str) -> DocumentError {
    DocumentError::Damaged { kind: "PDF", cause: cause.to_owned() }
}

/// The first of `messages` that tells of content that was not drawn.
pub(super) fn loss(messages: &str) -> Option<String> {
    let line = messages.lines().find(|line| LOSSES.iter().any(|loss| line.contains(loss)))?;
    Some(without_prefix(line).to_owned())
}

pub(super) fn is_past_last_page(messages: &str) -> bool {
    messages.contains("Wrong page range") && !messages.contains("last page (0)")
}

/// Why a program with these `messages` has refused the file.
pub(super) fn refusal(messages: &str) -> DocumentError {
    if messages.contains("Incorrect password") || messages.contains("security handler") {
        return DocumentError::Encrypted;
    }
    damaged(
        messages
            .lines()
            .find(|line| line.starts_with("Syntax"))
            .map_or(tr!("it has no pages"), without_prefix),
    )
}

/// A message without its "Syntax Error (123): ".
fn without_prefix(message: &str) -> &str {
    message.split_once(": ").map_or(message, |(_, text)| text).trim()
}
