//! Gives all the stickers of a sheet one size and one place on their labels.

use super::sheet::LONG_LABEL_WIDTH;
use crate::analyse::Sticker;
use crate::geometry::{Axis, Rect, Scale, Size, Turn};

/// A longer strip than this many times its height is a row of a table.
const MOST_SLENDERNESS: i32 = 4;

/// The bounds that hold the ink of every sticker, counted from its origin.
pub(super) fn common_bounds(stickers: &[Sticker]) -> Option<Rect> {
    stickers.iter().map(|sticker| sticker.ink.moved(sticker.origin.map(|it| -it))).reduce(Rect::union)
}

/// Cells of `size` that take more than half of the sheet's width or length may be the rows or the sections of a document.
///
/// They count as stickers only if each has a barcode, and they suit the label, whose print area is `room`.
pub(super) fn are_stickers(stickers: &[Sticker], size: Size, page: Rect, room: Size) -> bool {
    let is_small = Axis::BOTH.iter().all(|&axis| 2 * size[axis as usize] <= page.len(axis));
    let fits =
        [Turn::None, Turn::Left].iter().any(|turn| Scale::to_fit(turn.apply(size), room) >= LONG_LABEL_WIDTH);
    is_small
        || fits && size[0] <= MOST_SLENDERNESS * size[1] && stickers.iter().all(|sticker| sticker.has_barcode)
}
