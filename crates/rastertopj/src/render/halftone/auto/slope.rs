//! Finds the foot and the top of the slope that a pixel lies on. Like `rules`, it has no branch.

use super::rules::{Extremes, choose};
use crate::pixels::pack::dot;

/// How far a straight line from a pixel is followed.
const WALK: usize = 4;

/// Follows a slope for as long as it goes on, given the furthest ink within 0, 1, 2, 4, 8 and 16 dots.
///
/// It stops where the ink is level, so a grey rule or shading is not taken for the fringe of black beyond it.
#[inline(always)]
pub(super) fn end(within: [u8; 6], rise: impl Fn(u8, u8) -> u8) -> u8 {
    const LEAST_RISES: [u8; 4] = [2, 3, 8, 20];
    let (mut end, mut goes_on) = (within[1], true);
    for (step, least) in LEAST_RISES.into_iter().enumerate() {
        goes_on &= rise(within[step], within[step + 1]) >= least;
        end = choose(goes_on, within[step + 2], end);
    }
    end
}

/// How far the ink falls, or rises, along a line of pixels before it turns back.
#[inline(always)]
pub(super) fn walk(ink: u8, line: [u8; WALK]) -> Extremes {
    let (mut ends, mut falls, mut rises) = (Extremes { low: ink, high: ink }, true, true);
    for next in line {
        falls &= next <= ends.low;
        rises &= next >= ends.high;
        ends = Extremes { low: choose(falls, next, ends.low), high: choose(rises, next, ends.high) };
    }
    ends
}

/// Corrects a `slope` by the walks to the left and right, and up and down.
#[inline(always)]
pub(super) fn corrected(mut slope: Extremes, ink: u8, [across, down]: [[Extremes; 2]; 2]) -> Extremes {
    slope = over_stairs(over_stairs(slope, ink, across), ink, down);
    // The crest of a fine stroke is its own top, even where it climbs to a stem.
    slope.high = choose(is_crest(ink, across, down) | is_crest(ink, down, across), ink, slope.high);
    slope
}

#[inline(always)]
fn falls(ink: u8, [before, after]: [Extremes; 2]) -> bool {
    before.low.min(after.low) < ink - ink / 4
}

/// A bitmap that was enlarged by repeating its pixels has stairs for slopes.
#[inline(always)]
fn over_stairs(slope: Extremes, ink: u8, axis @ [before, after]: [Extremes; 2]) -> Extremes {
    let (low, high) = (before.low.min(after.low), before.high.max(after.high));
    let is_stair = dot(falls(ink, axis) & (high > ink));
    Extremes { low: slope.low.min(low | !is_stair), high: slope.high.max(high & is_stair) }
}

#[inline(always)]
fn is_crest(ink: u8, [before, after]: [Extremes; 2], along: [Extremes; 2]) -> bool {
    (before.low.max(after.low) < ink / 2) & !falls(ink, along)
}
