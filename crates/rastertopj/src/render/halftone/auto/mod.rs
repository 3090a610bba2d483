//! The `Auto` halftone: solid where the page has edges and strokes, screened where it has tones.
//!
//! `letters` first lifts off the page the connected shapes that are letters, and puts them back at the end.
//!
//! Of what is left, a row without grey goes out as it came. A row with grey starts a band, which is decided tile by
//! tile once the rows below it have arrived. `rules` says what becomes of a pixel, `tile` and `slope`
//! measure the surroundings for it, and `tint` is a short cut to the same dots for plain shading.

mod letters;
mod plane;
mod ring;
mod rules;
mod slope;
mod tile;
mod tint;
mod window;

use std::io;

use super::ink::InkReader;
use crate::page::Bitmap;
use crate::pixels::screen;
use letters::Letters;
use tile::Tile;
use tint::Tint;
use window::{Greys, Patch, Window};

/// The side of the square that is decided at once, and of the screen.
const TILE: usize = screen::SIDE;
const TILE_BYTES: usize = TILE / 8;
/// No pixel further away than this affects a dot.
const REACH: usize = 16;
/// The side of a tile with its surroundings. A row of so many dots is one `u128`.
const SPAN: usize = TILE + 2 * REACH;

type TileDots = [[u8; TILE_BYTES]; TILE];

#[derive(Debug, Default)]
pub(super) struct Auto {
    window: Window,
    height: usize,
    row_bytes: usize,
    /// The first row that has not gone out.
    next: usize,
    /// The first row from which letters may still be lifted.
    settled: usize,
    letters: Letters,
    /// The dots of a band, in rows of whole tiles.
    band: Vec<u8>,
    /// A bit for each column of the band that has grey.
    grey_columns: Vec<u8>,
    tile: Tile,
    tint: Tint,
}

impl Auto {
    pub(super) fn start_page(&mut self, bitmap: &Bitmap) {
        self.height = bitmap.height.count();
        self.letters.start_page(bitmap.width.count(), self.height);
        self.window.reset(bitmap.width.count());
        self.row_bytes = bitmap.width.count().div_ceil(8);
        (self.next, self.settled) = (0, 0);
        self.band.resize(TILE * self.stride(), 0);
    }

    /// The bytes in a row of `band`.
    fn stride(&self) -> usize {
        self.window.tiles() * TILE_BYTES
    }

    pub(super) fn row(
        &mut self,
        row: &[u8],
        reader: &InkReader,
        mut emit: impl FnMut(&[u8]) -> io::Result<()>,
    ) -> io::Result<()> {
        self.window.push(row, reader);
        let end = self.letters.advance(&mut self.window);
        self.window.settle(std::mem::replace(&mut self.settled, end)..end);
        while self.next < end {
            let row = self.window.row(self.next);
            if row.greys == Greys::None {
                emit(self.letters.put_back(self.next, &row.black_dots()[..self.row_bytes]))?;
                self.next += 1;
            } else if end >= self.height.min(self.next + TILE + REACH) {
                let height = self.decide_band();
                for (y, dots) in (self.next..).zip(self.band.chunks(self.stride()).take(height)) {
                    emit(self.letters.put_back(y, &dots[..self.row_bytes]))?;
                }
                self.next += height;
            } else {
                break;
            }
        }
        self.window.drop_before(self.next.saturating_sub(REACH));
        Ok(())
    }

    /// Decides the rows from `next` to the last one with grey that a tile can hold, and counts them.
    fn decide_band(&mut self) -> usize {
        let (window, top, stride) = (&self.window, self.next, self.stride());
        let height = (0..TILE).rfind(|y| window.row(top + y).greys != Greys::None).map_or(1, |last| last + 1);
        let rows = window.around(top);
        let mut dots = [[0; TILE_BYTES]; TILE];
        self.grey_columns.clear();
        self.grey_columns.resize(stride, 0);
        for (row, dots) in rows[REACH..][..height].iter().zip(self.band.chunks_exact_mut(stride)) {
            row.mark_greys(&mut self.grey_columns);
            dots.copy_from_slice(&row.black_dots()[..dots.len()]);
        }
        let columns = self.grey_columns.chunks_exact(TILE_BYTES).enumerate();
        for (column, _) in columns.filter(|(_, greys)| **greys != [0; TILE_BYTES]) {
            let patch = Patch { rows: &rows[..height + 2 * REACH], top, column };
            if !self.tint.decide(&patch, &mut dots) {
                self.tile.decide(&patch, &mut dots);
            }
            for (row, dots) in self.band.chunks_exact_mut(stride).zip(&dots[..height]) {
                row[column * TILE_BYTES..][..TILE_BYTES].copy_from_slice(dots);
            }
        }
        height
    }
}

#[cfg(test)]
mod tests;
