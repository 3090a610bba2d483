//! Pieces of the commands' descriptions.

use std::fmt;

/// A number with its noun.
pub(super) struct Count(pub(super) usize, pub(super) &'static str);

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}{}", self.0, self.1, if self.0 == 1 { "" } else { "s" })
    }
}

pub(super) fn on_or_off(on: bool) -> &'static str {
    if on { "on" } else { "off" }
}

/// Bytes as the manuals print them.
pub(crate) fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
}

/// The bytes of the words that [`hex`] writes.
pub(crate) fn parse_hex(words: &[&str]) -> Option<Vec<u8>> {
    words.iter().map(|word| u8::from_str_radix(word, 16).ok()).collect()
}
