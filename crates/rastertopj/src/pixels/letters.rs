//! The greys that mark letters on a page whose file states its text.
//!
//! Each is next to black or to white, so whatever does not know of them sees the page as it looks.

use super::pack::dot;

pub(crate) const BLACK_LETTER: u8 = 1;
pub(crate) const WHITE_LETTER: u8 = 254;
/// A dot of pale type that has been screened. It is ground to the letters that stand on it.
pub(crate) const SCREEN_DOT: u8 = 2;

#[inline(always)]
pub(crate) fn is_reserved(grey: u8) -> bool {
    (grey == WHITE_LETTER) | (grey == BLACK_LETTER) | (grey == SCREEN_DOT)
}

/// The nearest grey that marks nothing.
#[inline(always)]
pub(crate) fn unreserved(grey: u8) -> u8 {
    (grey & dot(grey > SCREEN_DOT)) | dot(grey >= WHITE_LETTER)
}
