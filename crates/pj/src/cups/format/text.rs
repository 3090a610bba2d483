//! Tells text from other data, whatever its encoding.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

/// Stands for any character outside ASCII.
const OTHER: char = '?';

/// Whether the start of a file has as few control characters as text has.
pub(super) fn is_text(head: &[u8]) -> bool {
    let text = ascii_of(head);
    let text = text.trim_end_matches('\0');
    let is_binary = |c: &char| c.is_ascii_control() && !"\x07\x08\t\n\x0B\x0C\r\x1A\x1B".contains(*c);
    !text.is_empty() && 32 * text.chars().filter(is_binary).count() <= text.len().max(32)
}

/// The ASCII characters of a text. Every encoding but UTF-16 and UTF-32 has them as single bytes.
pub(super) fn ascii_of(head: &[u8]) -> String {
    let (unit_bytes, is_big_endian, units) = match head {
        [0xFF, 0xFE, 0, 0, rest @ ..] => (4, false, rest),
        [0, 0, 0xFE, 0xFF, rest @ ..] => (4, true, rest),
        [0xFF, 0xFE, rest @ ..] => (2, false, rest),
        [0xFE, 0xFF, rest @ ..] => (2, true, rest),
        [0xEF, 0xBB, 0xBF, rest @ ..] => (1, false, rest),
        _ => unmarked_utf16(head).map_or((1, false, head), |encoding| (2, encoding == UTF_16BE, head)),
    };
    let character = |unit: &[u8]| {
        let low = unit[if is_big_endian { unit_bytes - 1 } else { 0 }];
        let is_ascii =
            low.is_ascii() && unit.iter().map(|&byte| u32::from(byte)).sum::<u32>() == u32::from(low);
        if is_ascii { char::from(low) } else { OTHER }
    };
    units.chunks_exact(unit_bytes).map(character).collect()
}

/// Recognises UTF-16 without a byte-order mark. Its spaces, digits and line ends have a zero byte, always on the same side.
pub fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let ascii_units = |high: usize| {
        let is_ascii =
            |unit: &&[u8]| unit[high] == 0 && matches!(unit[1 - high], b'\t'..=b'\r' | b' '..=b'~');
        bytes.chunks_exact(2).filter(is_ascii).count()
    };
    let (big, little) = (ascii_units(0), ascii_units(1));
    let is_clear = big.max(little) > (4 * big.min(little)).max(bytes.len() / 100).max(1);
    is_clear.then_some(if big > little { UTF_16BE } else { UTF_16LE })
}
