//! Measures the surroundings of each pixel of a tile, and applies the rules.

use super::rules::{self, Extremes, Shape, Surroundings};
use super::slope;
use super::window::Patch;
use super::{AREA_STEPS, REACH, SPAN, TILE, TileDots, screen};
use crate::halftone::pack::{dot, pack};

/// Each step doubles the distance covered: 1, 2, 4, 8 and 16 dots.
const STEPS: [usize; 5] = [1, 1, 2, 4, 8];
/// Where the extremes within each of those distances are.
const WITHIN_1: usize = 0;
const WITHIN_2: usize = 1;
const WITHIN_4: usize = AREA_STEPS.len() - 1;
const WITHIN_8: usize = 3;
const WITHIN_16: usize = 4;
/// These grow an area back from its core, and 8 dots more, so that its fringe and its thin parts are no strokes.
const REGROWTH_STEPS: [usize; 3] = [1, 3, 8];

/// A value for each pixel of a patch, row after row.
#[derive(Debug, Default)]
struct Plane {
    values: Vec<u8>,
    /// So many rows and columns on each side mean nothing.
    border: usize,
}

impl Plane {
    /// Becomes the `extreme` of each value of `source` and the eight that lie `step` away from it.
    fn spread(&mut self, source: &Self, step: usize, extreme: impl Fn(u8, u8) -> u8, scratch: &mut Vec<u8>) {
        let len = source.values.len();
        self.values.resize(len, 0);
        scratch.resize(len, 0);
        self.border = source.border + step;
        let (start, end) = (self.border * SPAN, len - self.border * SPAN);
        // Rows are run together. What spills from one into the next stays within the border.
        let pass = |from: &[u8], distance: usize, to: &mut [u8]| {
            let triples = from[start - distance..].iter().zip(&from[start..]).zip(&from[start + distance..]);
            for (to, ((&before, &here), &after)) in to[start..end].iter_mut().zip(triples) {
                *to = extreme(extreme(before, here), after);
            }
        };
        pass(&source.values, step * SPAN, scratch);
        pass(scratch, step, &mut self.values);
    }

    /// Row `y` of the tile itself.
    fn row(&self, y: usize) -> &[u8] {
        self.moved_row(y, 0)
    }

    /// The same, taken from so many values later.
    fn moved_row(&self, y: usize, offset: isize) -> &[u8] {
        &self.values[((y + REACH) * SPAN + REACH).wrapping_add_signed(offset)..][..TILE]
    }

    /// That row and the two beside it, each a pixel longer at both ends.
    fn rows_around(&self, y: usize) -> [&[u8]; 3] {
        let row = |y: usize| &self.values[(y + REACH - 1) * SPAN + REACH - 1..][..TILE + 2];
        [row(y), row(y + 1), row(y + 2)]
    }
}

/// Fills each of `planes` by spreading the one before it.
fn spread_all(
    source: &Plane,
    planes: &mut [Plane],
    steps: &[usize],
    extreme: impl Fn(u8, u8) -> u8,
    scratch: &mut Vec<u8>,
) {
    let mut source = source;
    for (plane, &step) in planes.iter_mut().zip(steps) {
        plane.spread(source, step, &extreme, scratch);
        source = plane;
    }
}

#[derive(Debug, Default)]
pub(super) struct Tile {
    ink: Plane,
    lows: [Plane; STEPS.len()],
    highs: [Plane; STEPS.len()],
    /// The last is the ground.
    regrown: [Plane; REGROWTH_STEPS.len()],
    body: Plane,
    scratch: Vec<u8>,
}

impl Tile {
    pub(super) fn decide(&mut self, patch: &Patch<'_>, dots: &mut TileDots) {
        self.ink.values.clear();
        patch.rows.iter().for_each(|row| self.ink.values.extend_from_slice(row.ink(patch.column)));
        spread_all(&self.ink, &mut self.lows, &STEPS, u8::min, &mut self.scratch);
        spread_all(&self.ink, &mut self.highs, &STEPS, u8::max, &mut self.scratch);
        spread_all(&self.lows[WITHIN_4], &mut self.regrown, &REGROWTH_STEPS, u8::max, &mut self.scratch);
        self.body.spread(&self.lows[WITHIN_1], 1, u8::max, &mut self.scratch);
        for (y, dots) in dots[..patch.height()].iter_mut().enumerate() {
            pack(&self.decide_row(y, screen::thresholds(patch.top + y)), dots);
        }
    }

    fn decide_row(&self, y: usize, screen: &[u8; TILE]) -> [u8; TILE] {
        let (ink, [above, level, below]) = (self.ink.row(y), self.ink.rows_around(y));
        let feet = slope_ends(ink, &self.lows, y, |from, to| from.wrapping_sub(to));
        let tops = slope_ends(ink, &self.highs, y, |from, to| to.wrapping_sub(from));
        let [left, right, up, down] =
            [-1, 1, -(SPAN as isize), SPAN as isize].map(|step| self.walks(y, step));
        let within = |index: usize| {
            let (lows, highs) = (self.lows[index].row(y), self.highs[index].row(y));
            move |x: usize| Extremes { low: lows[x], high: highs[x] }
        };
        let (touching, near) = (within(WITHIN_1), within(WITHIN_2));
        let (far, wide) = (within(WITHIN_4), within(WITHIN_16));
        let (ground, body) = (self.regrown[REGROWTH_STEPS.len() - 1].row(y), self.body.row(y));
        let darkest = self.highs[WITHIN_8].row(y);
        let mut printed = [0; TILE];
        for x in 0..TILE {
            let three = |row: &[u8]| [row[x], row[x + 1], row[x + 2]];
            let walk = |[lows, highs]: &[[u8; TILE]; 2]| Extremes { low: lows[x], high: highs[x] };
            let around = Surroundings {
                shape: Shape::of([three(above), three(level), three(below)], touching(x)),
                touching: touching(x),
                near: near(x),
                far: far(x),
                wide: wide(x),
                darkest: darkest[x],
                slope: slope::corrected(
                    Extremes { low: feet[x], high: tops[x] },
                    ink[x],
                    [[walk(&left), walk(&right)], [walk(&up), walk(&down)]],
                ),
                ground: ground[x],
                body: body[x],
            };
            printed[x] = dot(ink[x] > rules::threshold(around, screen[x]));
        }
        printed
    }

    /// The lows and the highs of the walks from row `y`, in the direction that `step` has in a plane.
    fn walks(&self, y: usize, step: isize) -> [[u8; TILE]; 2] {
        let row = |steps| self.ink.moved_row(y, steps * step);
        let (ink, a, b, c, d) = (row(0), row(1), row(2), row(3), row(4));
        let (mut lows, mut highs) = ([0; TILE], [0; TILE]);
        for x in 0..TILE {
            Extremes { low: lows[x], high: highs[x] } = slope::walk(ink[x], [a[x], b[x], c[x], d[x]]);
        }
        [lows, highs]
    }
}

#[inline(always)]
fn slope_ends(
    ink: &[u8],
    planes: &[Plane; STEPS.len()],
    y: usize,
    rise: impl Fn(u8, u8) -> u8,
) -> [u8; TILE] {
    let [a, b, c, d, e] = planes;
    let [a, b, c, d, e] = [a.row(y), b.row(y), c.row(y), d.row(y), e.row(y)];
    let mut ends = [0; TILE];
    for x in 0..TILE {
        ends[x] = slope::end([ink[x], a[x], b[x], c[x], d[x], e[x]], &rise);
    }
    ends
}
