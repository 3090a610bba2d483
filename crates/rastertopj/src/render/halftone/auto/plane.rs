//! The least or the most ink within a distance, for all pixels of a patch at once.

use std::ops::Range;

use super::rules::Extremes;
use super::window::Patch;
use super::{REACH, SPAN, TILE};
use crate::pixels::pack::{dot, has_any};
use crate::render::vectors::widest;

/// The rows that are spread at once, which then stay in the nearest cache between their two passes.
const ROWS_AT_ONCE: usize = 16;

/// Vectors are read and written fastest at the start of a cache line.
#[derive(Debug)]
#[repr(align(64))]
struct Aligned<const LEN: usize>([u8; LEN]);

impl<const LEN: usize> Default for Aligned<LEN> {
    fn default() -> Self {
        Self([0; LEN])
    }
}

/// Some rows between their two passes, with a spare row at each end.
#[derive(Debug, Default)]
pub(super) struct Scratch(Aligned<{ (ROWS_AT_ONCE + 2) * SPAN }>);

/// A value for each pixel of a patch, row after row.
#[derive(Debug, Default)]
pub(super) struct Plane {
    values: Box<Aligned<{ SPAN * SPAN }>>,
    /// The values that mean something. As many columns on each side as rows before these mean nothing either.
    inside: Range<usize>,
    /// Every value is known to be 0.
    is_blank: bool,
}

impl Plane {
    pub(super) fn load(&mut self, patch: &Patch<'_>) {
        self.inside = 0..patch.rows.len() * SPAN;
        for (row, ink) in patch.rows.iter().zip(self.values.0.chunks_exact_mut(SPAN)) {
            row.copy_ink(patch.column, ink);
        }
    }

    /// Becomes the `extreme` of each value of `source` and the eight that lie `step` away from it.
    pub(super) fn spread(
        &mut self,
        source: &Self,
        step: usize,
        extreme: impl Fn(u8, u8) -> u8,
        scratch: &mut Scratch,
    ) {
        self.inside = source.inside.start + step * SPAN..source.inside.end - step * SPAN;
        if source.is_blank {
            if !std::mem::replace(&mut self.is_blank, true) {
                self.values.0.fill(0);
            }
            return;
        }
        self.is_blank = false;
        let starts = self.inside.clone().step_by(ROWS_AT_ONCE * SPAN);
        let (parts, scratch) =
            (self.values.0[self.inside.clone()].chunks_mut(ROWS_AT_ONCE * SPAN), &mut scratch.0.0);
        widest(
            #[inline(always)]
            || {
                // Rows are run together. What spills from one into the next stays within the border.
                for (start, part) in starts.zip(parts) {
                    pass(&source.values.0, start, step * SPAN, &mut scratch[SPAN..][..part.len()], &extreme);
                    pass(scratch, SPAN, step, part, &extreme);
                }
            },
        )
    }

    /// Looks whether all values are 0, as the least ink is around text on white. Spreading them is then spared.
    pub(super) fn note_if_blank(&mut self) {
        let has_ink = |values: &[u8]| {
            widest(
                #[inline(always)]
                || values.chunks(4 * SPAN).any(has_any),
            )
        };
        if !self.is_blank && !has_ink(&self.values.0[self.inside.clone()]) {
            self.values.0.fill(0);
            self.is_blank = true;
        }
    }

    /// Whether the extremes among the corners of any small square pass `test`.
    pub(super) fn has_corners(&self, test: impl Fn(Extremes) -> bool) -> bool {
        // Corners at uneven distances see stripes of any pitch.
        const CORNERS: [usize; 4] = [0, 3, 3 * SPAN, 4 * SPAN + 4];
        let values = &self.values.0[self.inside.clone()];
        widest(
            #[inline(always)]
            || {
                values.windows(5 * SPAN + 4).step_by(SPAN).any(|rows| {
                    let ([a, b, c, d], mut found) =
                        (CORNERS.map(|corner| &rows[corner..][..SPAN]), [0; SPAN]);
                    for x in 0..SPAN {
                        let (low, high) =
                            (a[x].min(b[x]).min(c[x].min(d[x])), a[x].max(b[x]).max(c[x].max(d[x])));
                        found[x] = dot(test(Extremes { low, high })) & dot(x < SPAN - 4);
                    }
                    has_any(&found)
                })
            },
        )
    }

    /// Row `y` of the tile itself.
    #[inline(always)]
    pub(super) fn row(&self, y: usize) -> &[u8] {
        self.moved_row(y, 0)
    }

    /// The same, taken from so many values later.
    #[inline(always)]
    pub(super) fn moved_row(&self, y: usize, offset: isize) -> &[u8] {
        &self.values.0[((y + REACH) * SPAN + REACH).wrapping_add_signed(offset)..][..TILE]
    }

    /// That row and the two beside it, each a pixel longer at both ends.
    #[inline(always)]
    pub(super) fn rows_around(&self, y: usize) -> [&[u8]; 3] {
        let row = |y: usize| &self.values.0[(y + REACH - 1) * SPAN + REACH - 1..][..TILE + 2];
        [row(y), row(y + 1), row(y + 2)]
    }
}

#[inline(always)]
fn pass(from: &[u8], start: usize, distance: usize, to: &mut [u8], extreme: impl Fn(u8, u8) -> u8) {
    let [before, here, after] =
        [start - distance, start, start + distance].map(|start| from[start..].chunks_exact(SPAN));
    for (to, ((before, here), after)) in to.chunks_exact_mut(SPAN).zip(before.zip(here).zip(after)) {
        // A row of fixed length that is first made aside needs no check for overlap.
        let mut row = [0; SPAN];
        for x in 0..SPAN {
            row[x] = extreme(extreme(before[x], here[x]), after[x]);
        }
        to.copy_from_slice(&row);
    }
}

/// Fills each of `planes` by spreading the one before it.
pub(super) fn spread_all(
    source: &Plane,
    planes: &mut [Plane],
    steps: &[usize],
    extreme: impl Fn(u8, u8) -> u8,
    scratch: &mut Scratch,
) {
    let mut source = source;
    for (plane, &step) in planes.iter_mut().zip(steps) {
        plane.spread(source, step, &extreme, scratch);
        source = plane;
    }
}
