//! Tests on a word of pixels at once. Each gives a bit for every pixel.

use super::WORD;
use super::level::Background;
use super::stencil::packed;
use crate::pixels::pack::dot;
use crate::pixels::screen;
use crate::render::halftone::auto::window::Window;
use crate::render::vectors::widest;

/// The blurred edge of a shape is this wide, and the middle of a stroke is this near to its edge.
pub(super) const FRINGE: usize = 3;
/// A dip of this depth between two strokes is a gap.
const GAP: u8 = 64;

/// Which pixels of a word go on unchanged for some way, across or down, and pass `test` with both of their sides.
pub(super) fn straight(window: &Window, [left, y]: [usize; 2], test: impl Fn(u8, u8) -> bool) -> u64 {
    const WAY: isize = 6;
    let at = |right: isize, down: isize| {
        window.row(y.wrapping_add_signed(down)).word::<WORD>(left as isize + right)
    };
    let (here, mut found) = (at(0, 0), [0; WORD]);
    for (right, down) in [(WAY, 0), (0, WAY)] {
        let (before, after, one, other) =
            (at(-right, -down), at(right, down), at(-down / 2, -right / 2), at(down / 2, right / 2));
        for x in 0..WORD {
            found[x] |= dot((before[x] == here[x])
                & (after[x] == here[x])
                & test(here[x], one[x])
                & test(here[x], other[x]));
        }
    }
    packed(&found)
}

/// A bit for each pixel that passes `test`.
#[inline(always)]
pub(super) fn bits(ink: &[u8; WORD], test: impl Fn(u8) -> bool) -> u64 {
    let mut passed = [0; WORD];
    for x in 0..WORD {
        passed[x] = dot(test(ink[x]));
    }
    packed(&passed)
}

pub(super) fn screen(ink: &[u8; WORD], word: usize, y: usize) -> u64 {
    let thresholds = screen::thresholds(y);
    packed(&std::array::from_fn(|x| dot(ink[x] > thresholds[(word * WORD + x) % screen::SIDE])))
}

/// Which pixels of a word lie in a stroke: those above half of the most contrast within [`FRINGE`], and `floor`.
pub(super) fn cut(window: &Window, [left, y]: [usize; 2], background: Background, floor: u8) -> u64 {
    widest(
        #[inline(always)]
        move || {
            let at = |right: isize, down: isize| {
                window.row(y.wrapping_add_signed(down)).word::<WORD>(left as isize + right)
            };
            let (here, far) = (at(0, 0), FRINGE as isize);
            // A star of pixels meets the middle of any stroke, and costs half of a square.
            let mut peaks = [0; WORD];
            for step in -far..=far {
                let slant = step.clamp(1 - far, far - 1);
                let (a, b, c, d) = (at(step, 0), at(0, step), at(slant, slant), at(slant, -slant));
                for x in 0..WORD {
                    let contrast = |ink: &[u8; WORD]| background.contrast(ink[x]);
                    peaks[x] = peaks[x].max(contrast(a).max(contrast(b))).max(contrast(c).max(contrast(d)));
                }
            }
            let (across, down) = ([at(-far, 0), at(far, 0)], [at(0, -far), at(0, far)]);
            // On paper all strokes count as full, to weigh as much as those that are not lifted.
            let full = if background.is_paper() {
                0
            } else {
                background.full_contrast() - background.full_contrast() / 8
            };
            let mut strokes = [0; WORD];
            for x in 0..WORD {
                let (here, peak) = (background.contrast(here[x]), peaks[x]);
                // Full strokes are cut half way, which keeps bars true. Faint ones are thin, and would break there.
                let half = (peak / 2).wrapping_sub(dot(peak < full) & (peak / 16).wrapping_add(peak / 32));
                let (west, east) = (background.contrast(across[0][x]), background.contrast(across[1][x]));
                let (north, south) = (background.contrast(down[0][x]), background.contrast(down[1][x]));
                let is_gap = |sides: u8, ends: u8| {
                    (sides.saturating_sub(here) >= GAP) & (here.saturating_sub(ends) < GAP / 4)
                };
                let is_gap =
                    is_gap(west.min(east), north.max(south)) | is_gap(north.min(south), west.max(east));
                strokes[x] = dot((here > half.max(floor)) & !is_gap);
            }
            packed(&strokes)
        },
    )
}
