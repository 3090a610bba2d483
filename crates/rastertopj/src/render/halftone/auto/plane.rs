//! The least or the most ink within a distance, for all pixels of a patch at once.

use std::ops::Range;

use super::rules::Extremes;
use super::window::Patch;
use super::{REACH, SPAN, TILE};
use crate::pixels::pack::{dot, has_any};
use crate::render::vectors::widest;

/// The rows that are spread at once, which then stay in the nearest cache between their two passes.
const ROWS_AT_ONCE: usize = 16;

/// Masks the last columns of a row, whose neighbours to the right lie in the next one.
const WITHOUT_LAST: [u8; SPAN] = {
    let mut mask = [u8::MAX; SPAN];
    (mask[SPAN - 4], mask[SPAN - 3], mask[SPAN - 2], mask[SPAN - 1]) = (0, 0, 0, 0);
    mask
};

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
    /// Every value that means something is known to be 0.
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
                for start in (0..values.len().saturating_sub(5 * SPAN + 4)).step_by(SPAN) {
                    let corner = |index: usize| &values[start + CORNERS[index]..][..SPAN];
                    let (a, b, c, d, mut found) = (corner(0), corner(1), corner(2), corner(3), [0; SPAN]);
                    for x in 0..SPAN {
                        let (low, high) =
                            (a[x].min(b[x]).min(c[x].min(d[x])), a[x].max(b[x]).max(c[x].max(d[x])));
                        found[x] = dot(test(Extremes { low, high })) & WITHOUT_LAST[x];
                    }
                    if has_any(&found) {
                        return true;
                    }
                }
                false
            },
        )
    }

    /// Whether two straight lines, each of one value, touch and differ by more than `least`.
    pub(super) fn has_straight_step(&self, least: u8) -> bool {
        // Noise seldom has one value at all of these distances.
        const ALONG: [usize; 2] = [3, 8];
        let values = &self.values.0[self.inside.clone()];
        widest(
            #[inline(always)]
            || {
                // A line across is looked for in every row, and one that runs down in every fourth.
                for (along, aside, step) in [(1, SPAN, 1), (SPAN, 1, 4)] {
                    let len = ALONG[1] * along + aside + SPAN;
                    for start in (0..values.len().saturating_sub(len)).step_by(step * SPAN) {
                        let at =
                            |far: usize, side: usize| &values[start + far * along + side * aside..][..SPAN];
                        let (a, b, c) = (at(0, 0), at(ALONG[0], 0), at(ALONG[1], 0));
                        let (d, e, f, mut found) = (at(0, 1), at(ALONG[0], 1), at(ALONG[1], 1), [0; SPAN]);
                        for x in 0..SPAN {
                            let are_level = (a[x] == b[x]) & (a[x] == c[x]) & (d[x] == e[x]) & (d[x] == f[x]);
                            found[x] =
                                dot(are_level & (a[x].max(d[x]) - a[x].min(d[x]) > least)) & WITHOUT_LAST[x];
                        }
                        if has_any(&found) {
                            return true;
                        }
                    }
                }
                false
            },
        )
    }

    /// About how many values in a hundred pass `test`.
    pub(super) fn percentage(&self, test: impl Fn(u8) -> bool) -> usize {
        const STEP: usize = 7;
        let rows = self.values.0[self.inside.clone()].as_chunks::<SPAN>().0;
        widest(
            #[inline(always)]
            || {
                let mut counts = [0_u8; SPAN];
                for row in rows.iter().step_by(STEP) {
                    (0..SPAN).for_each(|x| counts[x] = counts[x].wrapping_add(test(row[x]).into()));
                }
                100 * counts.iter().map(|&count| u32::from(count)).sum::<u32>() as usize
                    / (rows.len().div_ceil(STEP) * SPAN)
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
