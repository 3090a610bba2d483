//! Gives all the stickers of a sheet one size and one place on their labels.

use crate::analyse::Sticker;
use crate::geometry::{Axis, Rect, Size};

/// A longer strip than this many times its height is a row of a table.
const MOST_SLENDERNESS: i32 = 4;

/// The bounds that hold the ink of every sticker, counted from its origin.
pub(super) fn common_bounds(stickers: &[Sticker]) -> Option<Rect> {
    stickers.iter().map(|sticker| sticker.ink.moved(sticker.origin.map(|it| -it))).reduce(Rect::union)
}

/// Cells of `size` that take more than half of the sheet's width or length may be the rows or the sections of a document.
///
/// They count as stickers only if each has a frame of its own.
pub(super) fn are_stickers(stickers: &[Sticker], size: Size, page: Rect) -> bool {
    let is_small = Axis::BOTH.iter().all(|&axis| 2 * size[axis as usize] <= page.len(axis));
    is_small || size[0] <= MOST_SLENDERNESS * size[1] && stickers.iter().all(|sticker| sticker.is_framed)
}
