//! Light strokes on a flat dark ground. They print white, in a rim of black that keeps the screen off them.

use super::TILE;
use super::plane::{Plane, Scratch, spread_all};
use super::rules::{DRAWN_EDGE, Extremes, NEAR_BLACK, choose};
use crate::pixels::pack::{dot, has_any};
use crate::render::halftone::vectors::widest;

/// A ground is dark from 40% of ink.
const LEAST_GROUND: u8 = 102;
/// What a stroke needs to stand out from its ground, when it is drawn and when it may be noise.
const DRAWN_MARGIN: u8 = 32;
const NOISE_MARGIN: u8 = 64;
/// These carry a value to every pixel within 13 dots, and the second to those within 12.
const FLOOR_STEPS: [usize; 3] = [1, 3, 9];
const CEILING_STEPS: [usize; 3] = [1, 3, 8];

#[derive(Debug, Default)]
pub(super) struct Reverse {
    /// The patch has a flat dark spot and enough contrast. If not, the planes are stale.
    pub(super) is_possible: bool,
    /// The last holds the most ink that any square of 5 nearby has in all its pixels.
    floors: [Plane; FLOOR_STEPS.len()],
    /// The last holds the least ink that any square of 9 nearby has in its darkest pixel.
    ceilings: [Plane; CEILING_STEPS.len()],
}

impl Reverse {
    /// Whether a patch has enough contrast and a flat dark spot. The planes hold the extremes within 2 dots.
    pub(super) fn may_apply(whole: Extremes, [lows, highs]: [&Plane; 2]) -> bool {
        may_stand_out(whole.high, whole.low)
            && lows.has_pair(highs, |low, high| (low == high) & (low >= LEAST_GROUND))
    }

    /// The planes hold the least ink within 2 and 8 dots, and the most within 4 and 16.
    pub(super) fn measure(
        &mut self,
        [near_lows, rim_lows]: [&Plane; 2],
        [far_highs, wide_highs]: [&Plane; 2],
        scratch: &mut Scratch,
    ) {
        self.is_possible = wide_highs.has_pair(rim_lows, may_stand_out);
        if self.is_possible {
            spread_all(near_lows, &mut self.floors, &FLOOR_STEPS, u8::max, scratch);
            let floors = &self.floors[FLOOR_STEPS.len() - 1];
            self.is_possible = wide_highs.has_triple([floors, rim_lows], |ground, floor, lightest| {
                (floor == ground) & may_stand_out(ground, lightest)
            });
        }
        if self.is_possible {
            spread_all(far_highs, &mut self.ceilings, &CEILING_STEPS, u8::min, scratch);
        }
    }

    /// Overwrites the pixels of `printed`, which is row `y`, that lie in such a stroke or within 8 dots of one.
    ///
    /// The lows are those within 8 and 16 dots. The patch must be one in which that `is_possible`.
    pub(super) fn apply(
        &self,
        y: usize,
        [above, level, below]: [&[u8]; 3],
        [rim_lows, wide_lows, wide_highs]: [&[u8]; 3],
        printed: &mut [u8; TILE],
    ) {
        widest(
            #[inline(always)]
            || {
                let (floor, ceiling) = (
                    self.floors[FLOOR_STEPS.len() - 1].row(y),
                    self.ceilings[CEILING_STEPS.len() - 1].row(y),
                );
                // Nothing near is darker than the ground, and nothing lighter is wide enough to be an area.
                let (rim_lows, wide_lows, wide_highs) =
                    (&rim_lows[..TILE], &wide_lows[..TILE], &wide_highs[..TILE]);
                let mut is_on_ground = [0; TILE];
                for x in 0..TILE {
                    let ground = wide_highs[x];
                    is_on_ground[x] = dot(may_stand_out(ground, rim_lows[x])
                        & (floor[x] == ground)
                        & (ceiling[x] == ground));
                }
                // Most rows of a photograph end here.
                if !has_any(&is_on_ground) {
                    return;
                }
                let (above, level, below) = (&above[..TILE + 2], &level[..TILE + 2], &below[..TILE + 2]);
                for x in 0..TILE {
                    let (ink, ground, lightest) = (level[x + 1], wide_highs[x], rim_lows[x]);
                    let is_of_two_tones = |other: u8| (other == ground) | (other == wide_lows[x]);
                    let is_drawn = [ink, lightest, level[x], level[x + 2], above[x + 1], below[x + 1]]
                        .into_iter()
                        .fold(true, |is_drawn, other| is_drawn & is_of_two_tones(other));
                    let contrast = ground.wrapping_sub(lightest);
                    // Pale shading on black is left to the rule for edges.
                    let is_shading = (ground >= NEAR_BLACK) & (lightest < DRAWN_EDGE);
                    let is_stroke = (is_on_ground[x] != 0)
                        & !is_shading
                        & (contrast >= choose(is_drawn, DRAWN_MARGIN, NOISE_MARGIN));
                    printed[x] =
                        choose(is_stroke, dot(ink > lightest.wrapping_add(contrast / 2)), printed[x]);
                }
            },
        )
    }
}

#[inline(always)]
fn may_stand_out(ground: u8, lightest: u8) -> bool {
    (ground >= LEAST_GROUND) & (ground.wrapping_sub(lightest) >= DRAWN_MARGIN)
}
