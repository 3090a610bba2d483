//! Turns pixels by a quarter, in squares of eight.

use crate::geometry::Turn;

const SQUARE: usize = 8;
/// So many rows stay in the cache while they become columns.
const STRIP_ROWS: usize = 64;

/// `turn` is [`Turn::Left`] or [`Turn::Right`], and `turned` is as long as `pixels`.
pub(super) fn quarter_turn(pixels: &[u8], width: usize, turn: Turn, turned: &mut [u8]) {
    let (height, is_left) = (pixels.len() / width, turn == Turn::Left);
    let place =
        |x: usize, y: usize| if is_left { (width - 1 - x) * height + y } else { x * height + height - 1 - y };
    let (columns, rows) = (width / SQUARE * SQUARE, height / SQUARE * SQUARE);
    for strip in (0..rows).step_by(STRIP_ROWS) {
        for left in (0..columns).step_by(SQUARE) {
            for top in (strip..rows.min(strip + STRIP_ROWS)).step_by(SQUARE) {
                // A right turn takes the square's rows from the bottom, so that each column comes out reversed.
                let y = |index: usize| if is_left { top + index } else { top + SQUARE - 1 - index };
                let word = |index| {
                    pixels[y(index) * width + left..].first_chunk().map_or(0, |it| u64::from_le_bytes(*it))
                };
                for (x, column) in (left..).zip(transposed(std::array::from_fn(word))) {
                    turned[place(x, y(0))..][..SQUARE].copy_from_slice(&column.to_le_bytes());
                }
            }
        }
    }
    for (y, row) in pixels.chunks_exact(width).enumerate() {
        (if y < rows { columns } else { 0 }..width).for_each(|x| turned[place(x, y)] = row[x]);
    }
}

/// Mirrors 8 x 8 bytes in their diagonal, by swapping squares of 4, 2 and 1.
#[inline(always)]
fn transposed(mut rows: [u64; SQUARE]) -> [u64; SQUARE] {
    for (side, kept) in [(4, 0x0000_0000_FFFF_FFFF), (2, 0x0000_FFFF_0000_FFFF), (1, 0x00FF_00FF_00FF_00FF)] {
        for upper in (0..SQUARE).filter(|row| row & side == 0) {
            let differing = (rows[upper] >> (8 * side) ^ rows[upper + side]) & kept;
            rows[upper] ^= differing << (8 * side);
            rows[upper + side] ^= differing;
        }
    }
    rows
}
