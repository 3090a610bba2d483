//! Divides a page that we have drawn into bands with grey, and rows that are dots as they are.

use std::ops::Range;

use super::vectors::widest;
use crate::geometry::{Dpi, extent};
use crate::pixels::letters::{BLACK_LETTER, WHITE_LETTER};
use crate::pixels::pack::pack_darker_than;
use crate::pixels::{Greymap, WHITE};

/// A band takes in this much above and below its greys, which is further than the halftone looks for an edge.
const MARGIN_MM: f64 = 2.5;

/// Its buffer serves one page after another.
#[derive(Default)]
pub(super) struct Bands {
    dots: Vec<u8>,
    row_bytes: usize,
}

impl Bands {
    /// The stretches of rows that need the halftone, from the top. The page is read once, since it outgrows any cache.
    pub(super) fn find(&mut self, pixels: &Greymap, dpi: Dpi) -> Vec<Range<i32>> {
        let ([width, height], margin) = (pixels.size(), dpi.mm(MARGIN_MM));
        self.row_bytes = (width as usize).div_ceil(8);
        self.dots.resize(self.row_bytes * height as usize, 0);
        let mut bands: Vec<Range<i32>> = Vec::new();
        for (y, dots) in (0..).zip(self.dots.chunks_exact_mut(self.row_bytes)) {
            if !pack_without_grey(pixels.row(y), dots) {
                let rows = (y - margin).max(0)..height.min(y + 1 + margin);
                match bands.last_mut().filter(|band| band.end >= rows.start) {
                    Some(band) => band.end = rows.end,
                    None => bands.push(rows),
                }
            }
        }
        // A large band would take much memory to copy, and is often a scan, whose paper is found on the whole page.
        if bands.iter().any(|band| 2 * extent(band) > height) {
            std::iter::once(0..height).collect()
        } else {
            bands
        }
    }

    /// The dots of a row that lies in no band.
    pub(super) fn dots(&self, y: i32) -> &[u8] {
        &self.dots[y as usize * self.row_bytes..][..self.row_bytes]
    }
}

/// Returns false, and leaves `dots` alone, if the row has grey.
fn pack_without_grey(row: &[u8], dots: &mut [u8]) -> bool {
    // This takes white letters, white, black and black letters to 0, 1, 2 and 3.
    let rank = |pixel: u8| pixel.wrapping_sub(WHITE_LETTER);
    widest(
        #[inline(always)]
        || {
            let highest = row.iter().fold(0, |highest, &pixel| rank(pixel).max(highest));
            if highest <= rank(WHITE) {
                dots.fill(0);
            } else if highest <= rank(BLACK_LETTER) {
                pack_darker_than(WHITE / 2, row, dots);
            }
            highest <= rank(BLACK_LETTER)
        },
    )
}
