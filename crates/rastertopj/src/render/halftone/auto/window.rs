//! The latest rows of a bitmap, with blank paper all around it.

use std::ops::Range;

use byteorder::{BigEndian, ByteOrder};

use super::ring::Ring;
use super::rules::{NEAR_BLACK, NEAR_WHITE};
use super::{REACH, SPAN, TILE, TILE_BYTES};
use crate::pixels::pack::{pack_from, unpack};
use crate::render::halftone::ink::InkReader;
use crate::render::vectors::widest;

/// The bits of a row of a patch that lie in its tile.
const INSIDE: u128 = (u128::MAX >> (2 * REACH)) << REACH;

/// Blank pixels after a row, so that a whole word of them can be read from any column.
const SPARE: usize = 128;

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
    /// `ink` has changed since the rest was worked out from it.
    is_changed: bool,
    /// Empty until it is first needed. It has [`SPARE`] more pixels.
    ink: Vec<u8>,
    /// A bit for each near-black pixel.
    black: Vec<u8>,
    /// A bit for each pixel that is not near-white. Kept only if there are greys.
    inked: Vec<u8>,
}

impl Row {
    fn make_room_for_greys(&mut self) {
        self.ink.resize(8 * self.black.len() + SPARE, 0);
        self.inked.resize(self.black.len(), 0);
    }

    #[cold]
    fn unpack(&mut self) {
        self.is_pure = false;
        self.make_room_for_greys();
        self.ink.as_chunks_mut().0.iter_mut().zip(&self.black).for_each(|(ink, &dots)| *ink = *unpack(dots));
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
        self.make_room_for_greys();
        reader.read(samples, blank_around(&mut self.ink, start..end));
        self.measure(start..end);
    }

    /// Works out the rest from `ink`, which is blank outside `part`.
    #[inline(always)]
    fn measure(&mut self, part: Range<usize>) {
        let (ink, bytes) = (&self.ink[part.clone()], part.start / 8..part.end / 8);
        self.greys = Greys::of(ink);
        pack_from(NEAR_BLACK, ink, &mut self.black[bytes.clone()]);
        if self.greys != Greys::None {
            pack_from(NEAR_WHITE + 1, ink, blank_around(&mut self.inked, bytes));
        }
    }

    /// The ink from the bitmap's left edge to some way past its right one. The row must be unpacked.
    #[inline(always)]
    pub(super) fn pixels(&self) -> &[u8] {
        self.pixels_from(0)
    }

    /// The same from column `x`, which is at most [`REACH`] left of the bitmap.
    #[inline(always)]
    pub(super) fn pixels_from(&self, x: isize) -> &[u8] {
        &self.ink[REACH.wrapping_add_signed(x)..]
    }

    /// The first `LEN` of those.
    #[inline(always)]
    pub(super) fn word<const LEN: usize>(&self, x: isize) -> &[u8; LEN] {
        self.pixels_from(x).first_chunk().unwrap_or(&[0; LEN])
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

    /// The greys among those pixels, if they have any.
    #[inline(always)]
    pub(super) fn greys_around(&self, column: usize) -> Greys {
        if self.greys == Greys::Many { Greys::of(&self.ink[column * TILE..][..SPAN]) } else { self.greys }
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
    /// The rows that have ink. `blank` stands in for the others.
    rows: Ring<Row>,
    blank: Row,
    width: usize,
    end: usize,
}

impl Window {
    pub(super) fn reset(&mut self, width: usize) {
        self.end = 0;
        self.rows.clear();
        if std::mem::replace(&mut self.width, width) != width || self.blank.ink.is_empty() {
            self.rows = Ring::default();
            self.blank = Row { black: vec![0; (self.tiles() * TILE + 2 * REACH) / 8], ..Row::default() };
            self.blank.make_room_for_greys();
        }
    }

    pub(super) fn width(&self) -> usize {
        self.width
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
                if let Some(extent) = reader.extent(samples) {
                    let row =
                        self.rows.get_or_renew(self.end, |row| row.black.resize(self.blank.black.len(), 0));
                    row.read(samples, extent, reader);
                }
                self.end += 1;
            },
        )
    }

    /// Gives a byte to each pixel of these rows, even where they are pure.
    pub(super) fn unpack(&mut self, rows: Range<usize>) {
        rows.for_each(|y| self.unpack_row(y));
    }

    #[inline(always)]
    pub(super) fn unpack_row(&mut self, y: usize) {
        if let Some(row) = self.rows.get_mut(y).filter(|row| row.is_pure) {
            row.unpack();
        }
    }

    /// The pixels from column `x` of an unpacked row, to be changed. A blank row has none.
    pub(super) fn pixels_mut(&mut self, y: usize, x: usize) -> &mut [u8] {
        let Some(row) = self.rows.get_mut(y) else { return &mut [] };
        row.is_changed = true;
        &mut row.ink[REACH + x..]
    }

    /// Follows the last change to these rows.
    pub(super) fn settle(&mut self, rows: Range<usize>) {
        for y in rows {
            if let Some(row) = self.rows.get_mut(y).filter(|row| row.is_changed) {
                row.is_changed = false;
                widest(
                    #[inline(always)]
                    || row.measure(0..8 * row.black.len()),
                );
            }
        }
    }

    pub(super) fn drop_before(&mut self, y: usize) {
        self.rows.drop_before(y);
    }

    /// A row that has not arrived or was dropped is blank.
    #[inline(always)]
    pub(super) fn row(&self, y: usize) -> &Row {
        self.rows.get(y).unwrap_or(&self.blank)
    }

    /// The rows from [`REACH`] above `top`.
    pub(super) fn around(&self, top: usize) -> [&Row; SPAN] {
        std::array::from_fn(|index| (top + index).checked_sub(REACH).map_or(&self.blank, |y| self.row(y)))
    }
}
