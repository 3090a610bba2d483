//! Measures the surroundings of each pixel of a tile, and applies the rules.

use std::ops::Range;

use super::plane::{Plane, Scratch, spread_all};
use super::rules::{self, Extremes, Shape, Surroundings};
use super::slope;
use super::window::Patch;
use super::{SPAN, TILE, TileDots, screen};
use crate::pixels::pack::{dot, has_any, pack};
use crate::render::vectors::widest;

/// Each step doubles the distance covered: 1, 2, 4, 8 and 16 dots.
const STEPS: [usize; 5] = [1, 1, 2, 4, 8];
/// Where the extremes within each of those distances are.
const WITHIN_1: usize = 0;
const WITHIN_2: usize = 1;
const WITHIN_4: usize = 2;
const WITHIN_8: usize = 3;
const WITHIN_16: usize = 4;
/// An area is where a square of 9 fits. These grow it back from its core, and 8 dots more,
/// so that its fringe and its thin parts are no strokes.
const REGROWTH_STEPS: [usize; 3] = [1, 3, 8];

/// In per cent of a patch: what is light around strokes on paper. Even a barcode leaves half.
const LEAST_PAPER: usize = 20;

/// Extremes for each pixel of a tile's row.
struct ExtremesRow {
    lows: [u8; TILE],
    highs: [u8; TILE],
}

impl ExtremesRow {
    #[inline(always)]
    fn from_fn(extremes: impl Fn(usize) -> Extremes) -> Self {
        let (mut lows, mut highs) = ([0; TILE], [0; TILE]);
        for x in 0..TILE {
            Extremes { low: lows[x], high: highs[x] } = extremes(x);
        }
        Self { lows, highs }
    }

    #[inline(always)]
    fn at(&self, x: usize) -> Extremes {
        Extremes { low: self.lows[x], high: self.highs[x] }
    }
}

#[derive(Debug, Default)]
pub(super) struct Tile {
    ink: Plane,
    lows: [Plane; STEPS.len()],
    highs: [Plane; STEPS.len()],
    /// The last is the background.
    regrown: [Plane; REGROWTH_STEPS.len()],
    body: Plane,
    scratch: Scratch,
}

impl Tile {
    pub(super) fn decide(&mut self, patch: &Patch<'_>, dots: &mut TileDots) {
        let has_detail = self.measure(patch);
        for (y, dots) in dots[..patch.height()].iter_mut().enumerate() {
            let screen = screen::thresholds(patch.top + y);
            if !patch.has_grey(y) {
                widest(
                    #[inline(always)]
                    || pack(self.ink.row(y), dots),
                );
                continue;
            }
            let printed = if has_detail && self.needs_rules(y) {
                self.decide_row(y, screen)
            } else {
                self.screen_row(y, screen)
            };
            widest(
                #[inline(always)]
                || pack(&printed, dots),
            );
        }
    }

    /// Fills the planes. Returns false, with only `ink` filled, if the tile is soft and so is all screened.
    fn measure(&mut self, patch: &Patch<'_>) -> bool {
        self.ink.load(patch);
        if self.is_soft() {
            return false;
        }
        self.spread(WITHIN_1..WITHIN_8);
        self.lows[WITHIN_4].note_if_blank();
        self.spread(WITHIN_8..STEPS.len());
        spread_all(&self.lows[WITHIN_4], &mut self.regrown, &REGROWTH_STEPS, u8::max, &mut self.scratch);
        self.body.spread(&self.lows[WITHIN_1], 1, u8::max, &mut self.scratch);
        true
    }

    /// Fills some of the `lows` and `highs`, each from the one before.
    fn spread(&mut self, planes: Range<usize>) {
        let (lows, highs) = (self.lows.split_at_mut(planes.start), self.highs.split_at_mut(planes.start));
        spread_all(
            lows.0.last().unwrap_or(&self.ink),
            lows.1,
            &STEPS[planes.clone()],
            u8::min,
            &mut self.scratch,
        );
        spread_all(highs.0.last().unwrap_or(&self.ink), highs.1, &STEPS[planes], u8::max, &mut self.scratch);
    }

    /// Whether the tile has no stroke, rule or sharp edge, as most of a photograph has not.
    fn is_soft(&self) -> bool {
        let has_paper = self.ink.percentage(|ink| ink <= rules::LIGHT) >= LEAST_PAPER;
        let has_edge = if has_paper {
            self.ink.has_corners(rules::is_steep)
        } else {
            self.ink.has_corners(rules::is_sharp)
        };
        !has_edge && !self.ink.has_straight_step(rules::NEAR_WHITE)
    }

    fn needs_rules(&self, y: usize) -> bool {
        widest(
            #[inline(always)]
            || {
                let (ink, body, background) = (self.ink.row(y), self.body.row(y), self.background(y));
                let (near, wide) = (self.within(WITHIN_2, y), self.within(WITHIN_16, y));
                let mut needs = [0; TILE];
                for x in 0..TILE {
                    needs[x] = dot(rules::may_apply(
                        ink[x].saturating_sub(body[x]),
                        near(x),
                        wide(x),
                        background[x],
                    ));
                }
                has_any(&needs)
            },
        )
    }

    fn screen_row(&self, y: usize, screen: &[u8; TILE]) -> [u8; TILE] {
        widest(
            #[inline(always)]
            || {
                let mut printed = *screen;
                printed.iter_mut().zip(self.ink.row(y)).for_each(|(cell, &ink)| *cell = dot(ink > *cell));
                printed
            },
        )
    }

    #[inline(always)]
    fn background(&self, y: usize) -> &[u8] {
        self.regrown[REGROWTH_STEPS.len() - 1].row(y)
    }

    /// The extremes for row `y`, at one of the distances of [`STEPS`].
    #[inline(always)]
    fn within(&self, distance: usize, y: usize) -> impl Fn(usize) -> Extremes {
        let (lows, highs) = (self.lows[distance].row(y), self.highs[distance].row(y));
        move |x| Extremes { low: lows[x], high: highs[x] }
    }

    fn decide_row(&self, y: usize, screen: &[u8; TILE]) -> [u8; TILE] {
        widest(
            #[inline(always)]
            || {
                let ([are_drawn, are_straight, are_hairlines], slopes) = (self.shapes(y), self.slopes(y));
                let (touching, near) = (self.within(WITHIN_1, y), self.within(WITHIN_2, y));
                let (far, wide) = (self.within(WITHIN_4, y), self.within(WITHIN_16, y));
                let (ink, darkest) = (self.ink.row(y), self.highs[WITHIN_8].row(y));
                let (background, body) = (self.background(y), self.body.row(y));
                let mut printed = [0; TILE];
                for x in 0..TILE {
                    let around = Surroundings {
                        ink: ink[x],
                        shape: Shape {
                            is_drawn: are_drawn[x],
                            is_straight: are_straight[x],
                            is_hairline: are_hairlines[x],
                        },
                        touching: touching(x),
                        near: near(x),
                        far: far(x),
                        wide: wide(x),
                        darkest: darkest[x],
                        slope: slopes.at(x),
                        background: background[x],
                        body: body[x],
                    };
                    printed[x] = dot(ink[x] > rules::threshold(around, screen[x]));
                }
                printed
            },
        )
    }

    fn shapes(&self, y: usize) -> [[bool; TILE]; 3] {
        widest(
            #[inline(always)]
            || {
                let ([above, level, below], touching) = (self.ink.rows_around(y), self.within(WITHIN_1, y));
                let [mut are_drawn, mut are_straight, mut are_hairlines] = [[false; TILE]; 3];
                for x in 0..TILE {
                    let three = |row: &[u8]| [row[x], row[x + 1], row[x + 2]];
                    Shape {
                        is_drawn: are_drawn[x],
                        is_straight: are_straight[x],
                        is_hairline: are_hairlines[x],
                    } = Shape::of([three(above), three(level), three(below)], touching(x));
                }
                [are_drawn, are_straight, are_hairlines]
            },
        )
    }

    fn slopes(&self, y: usize) -> ExtremesRow {
        widest(
            #[inline(always)]
            || {
                let ink = self.ink.row(y);
                let feet = slope_ends(ink, &self.lows, y, |from, to| from.wrapping_sub(to));
                let tops = slope_ends(ink, &self.highs, y, |from, to| to.wrapping_sub(from));
                let (left, right) = (self.walks(y, -1), self.walks(y, 1));
                let (up, down) = (self.walks(y, -(SPAN as isize)), self.walks(y, SPAN as isize));
                ExtremesRow::from_fn(
                    #[inline(always)]
                    |x| {
                        let walks = [[left.at(x), right.at(x)], [up.at(x), down.at(x)]];
                        slope::corrected(Extremes { low: feet[x], high: tops[x] }, ink[x], walks)
                    },
                )
            },
        )
    }

    /// The walks from row `y`, in the direction that `step` has in a plane.
    fn walks(&self, y: usize, step: isize) -> ExtremesRow {
        widest(
            #[inline(always)]
            || {
                let row = |steps| self.ink.moved_row(y, steps * step);
                let (ink, a, b, c, d) = (row(0), row(1), row(2), row(3), row(4));
                ExtremesRow::from_fn(
                    #[inline(always)]
                    |x| slope::walk(ink[x], [a[x], b[x], c[x], d[x]]),
                )
            },
        )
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::halftone::Pattern;
    use crate::render::halftone::auto::tests;
    use crate::render::halftone::auto::window::Window;
    use crate::render::halftone::ink::InkReader;
    use crate::testing::{noise, plain};

    #[test]
    fn a_row_skips_the_rules_only_where_they_would_screen_it() {
        let (mut window, mut tile, mut skipped) = (Window::default(), Tile::default(), 0);
        let reader = InkReader::new(tests::INK, &plain(Pattern::Auto));
        for seed in 0..2000 {
            // A grainy bar on a grainy background.
            let pick = |index, most| noise(seed, index, most);
            let (tones, grain) = ([pick(0, 255) >> pick(1, 3), pick(2, 255)], pick(3, 63) >> pick(4, 6));
            let bar = 150..151 + usize::from(pick(5, 30) >> pick(6, 4));
            window.reset(3 * TILE);
            for y in 0..SPAN {
                let ink =
                    |x| tones[usize::from(bar.contains(&x) && y > 60)].saturating_add(noise(x, y, grain));
                window.push(&(0..3 * TILE).map(ink).collect::<Vec<_>>(), &reader);
            }
            let rows = window.around(16);
            if !tile.measure(&Patch { rows: &rows, top: 16, column: 1 }) {
                continue;
            }
            for y in (0..TILE).filter(|&y| !tile.needs_rules(y)) {
                let screen = screen::thresholds(y);
                assert_eq!(tile.screen_row(y, screen), tile.decide_row(y, screen), "row {y} of {seed}");
                skipped += 1;
            }
        }
        assert!(skipped > 20_000, "{skipped}");
    }
}
