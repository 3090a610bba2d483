//! The latest rows of a bitmap, with blank paper all around it.

use std::ops::Range;

use byteorder::{BigEndian, ByteOrder};

use super::rules::{NEAR_BLACK, NEAR_WHITE};
use super::{REACH, SPAN, TILE, TILE_BYTES};
use crate::pixels::pack::{pack_from, unpack};
use crate::render::halftone::ink::InkReader;
use crate::render::halftone::vectors::widest;

/// The bits of a row of a patch that lie in its tile.
const INSIDE: u128 = (u128::MAX >> (2 * REACH)) << REACH;

/// What some pixels hold apart from near-white and near-black.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Greys {
    #[default]
    None,
    One(u8),
    Many,
}

impl Greys {
    #[inline(always)]
    fn of(ink: &[u8]) -> Self {
        // Wrapping moves black and white out of the way, so that each search is one vector operation.
        let (down, up) = (NEAR_WHITE + 1, NEAR_BLACK.wrapping_neg());
        let (lightest, darkest) = ink.iter().fold((u8::MAX, 0), |(lightest, darkest), ink| {
            (ink.wrapping_sub(down).min(lightest), ink.wrapping_add(up).max(darkest))
        });
        match lightest.wrapping_add(down) {
            ..=NEAR_WHITE | NEAR_BLACK.. => Self::None,
            grey if grey == darkest.wrapping_sub(up) => Self::One(grey),
            _ => Self::Many,
        }
    }

    pub(super) fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::None, greys) | (greys, Self::None) => greys,
            _ if self == other => self,
            _ => Self::Many,
        }
    }
}

/// A row of whole tiles, with [`REACH`] blank pixels at each end.
#[derive(Debug, Default)]
pub(super) struct Row {
    pub(super) greys: Greys,
    /// All is black or white, so `black` says everything and `ink` is not kept.
    is_pure: bool,
    ink: Vec<u8>,
    /// A bit for each near-black pixel.
    black: Vec<u8>,
    /// A bit for each pixel that is not near-white. Kept only if there are greys.
    inked: Vec<u8>,
}

impl Row {
    fn clear(&mut self, pixels: usize) {
        for (buffer, len) in
            [(&mut self.ink, pixels), (&mut self.black, pixels / 8), (&mut self.inked, pixels / 8)]
        {
            buffer.clear();
            buffer.resize(len, 0);
        }
    }

    /// Only the pixels in `extent` have ink.
    #[inline(always)]
    fn read(&mut self, samples: &[u8], extent: Range<usize>, reader: &InkReader) {
        let (start, end) = (REACH + extent.start, REACH + extent.end);
        let bits = reader.format().bits_per_pixel();
        let samples = &samples[extent.start * bits / 8..samples.len().min(extent.end * bits / 8)];
        let black = blank_around(&mut self.black, start / 8..end / 8);
        self.is_pure = reader.read_if_pure(samples, black);
        self.greys = Greys::None;
        if self.is_pure {
            return;
        }
        let ink = blank_around(&mut self.ink, start..end);
        reader.read(samples, ink);
        self.greys = Greys::of(ink);
        pack_from(NEAR_BLACK, ink, black);
        if self.greys != Greys::None {
            pack_from(NEAR_WHITE + 1, ink, blank_around(&mut self.inked, start / 8..end / 8));
        }
    }

    /// From the bitmap's left edge.
    pub(super) fn black_dots(&self) -> &[u8] {
        &self.black[REACH / 8..]
    }

    /// Writes the [`SPAN`] pixels in and around a column of tiles.
    pub(super) fn copy_ink(&self, column: usize, ink: &mut [u8]) {
        if self.is_pure {
            let dots = &self.black[column * TILE_BYTES..][..SPAN / 8];
            ink.chunks_exact_mut(8).zip(dots).for_each(|(ink, &dots)| ink.copy_from_slice(unpack(dots)));
        } else {
            ink.copy_from_slice(&self.ink[column * TILE..][..SPAN]);
        }
    }

    /// Sets, in `columns`, a bit for each of the bitmap's pixels that is grey.
    pub(super) fn mark_greys(&self, columns: &mut [u8]) {
        if self.greys != Greys::None {
            let planes = self.inked[REACH / 8..].iter().zip(self.black_dots());
            columns.iter_mut().zip(planes).for_each(|(marks, (inked, black))| *marks |= inked & !black);
        }
    }

    /// Which of those are near-black, and which are not near-white.
    #[inline(always)]
    pub(super) fn black_and_inked(&self, column: usize) -> (u128, u128) {
        let inked = if self.greys == Greys::None { &self.black } else { &self.inked };
        let bits = |plane: &[u8]| BigEndian::read_u128(&plane[column * TILE_BYTES..]);
        (bits(&self.black), bits(inked))
    }
}

/// Clears all but `part` of a buffer, and returns that part.
fn blank_around(buffer: &mut [u8], part: Range<usize>) -> &mut [u8] {
    buffer[..part.start].fill(0);
    buffer[part.end..].fill(0);
    &mut buffer[part]
}

/// A tile with its surroundings.
pub(super) struct Patch<'a> {
    /// The tile's rows, and [`REACH`] more above and below.
    pub(super) rows: &'a [&'a Row],
    /// The bitmap's row at the top of the tile.
    pub(super) top: usize,
    pub(super) column: usize,
}

impl Patch<'_> {
    pub(super) fn height(&self) -> usize {
        self.rows.len() - 2 * REACH
    }

    /// Whether row `y` of the tile itself has grey.
    pub(super) fn has_grey(&self, y: usize) -> bool {
        let (black, inked) = self.rows[REACH + y].black_and_inked(self.column);
        inked & !black & INSIDE != 0
    }
}

#[derive(Debug, Default)]
pub(super) struct Window {
    /// A ring of [`SPAN`] rows, each with whether it has ink. If not, `blank` stands in for it.
    ring: Vec<(Row, bool)>,
    blank: Row,
    width: usize,
    end: usize,
}

impl Window {
    pub(super) fn reset(&mut self, width: usize) {
        self.end = 0;
        if std::mem::replace(&mut self.width, width) != width {
            let pixels = self.tiles() * TILE + 2 * REACH;
            self.ring.resize_with(SPAN, Default::default);
            self.ring.iter_mut().for_each(|(row, _)| row.clear(pixels));
            self.blank.clear(pixels);
        }
    }

    /// How many tiles cover a row.
    pub(super) fn tiles(&self) -> usize {
        self.width.div_ceil(TILE)
    }

    /// How many rows have arrived.
    pub(super) fn end(&self) -> usize {
        self.end
    }

    pub(super) fn push(&mut self, samples: &[u8], reader: &InkReader) {
        widest(
            #[inline(always)]
            || {
                let (row, has_ink) = &mut self.ring[self.end % SPAN];
                let extent = reader.extent(samples);
                *has_ink = extent.is_some();
                if let Some(extent) = extent {
                    row.read(samples, extent, reader);
                }
                self.end += 1;
            },
        )
    }

    /// One of the last [`SPAN`] rows, or a blank one for a row that has not arrived.
    pub(super) fn row(&self, y: usize) -> &Row {
        match &self.ring[y % SPAN] {
            (row, true) if y < self.end => row,
            _ => &self.blank,
        }
    }

    /// The rows from [`REACH`] above `top`.
    pub(super) fn around(&self, top: usize) -> [&Row; SPAN] {
        std::array::from_fn(|index| (top + index).checked_sub(REACH).map_or(&self.blank, |y| self.row(y)))
    }
}
