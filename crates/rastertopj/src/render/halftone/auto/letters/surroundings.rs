//! Tells a line of letters from the small shapes in a picture, by what lies around it.

use super::WORD;
use super::level::{Background, Level};
use super::line::Texture;
use super::shape::{Kind, PLAINLY_SEEN, Shape, THICK};
use super::stencil::{Stencil, bits_of};
use super::words::{bits, straight};
use crate::geometry::{Axis, Rect, extent};
use crate::render::halftone::auto::window::Window;

/// A tone that differs by no more than the first is a drawn background. The second allows for JPEG.
pub(super) const SAME_TONE: u8 = 1;
const LIKE_TONE: u8 = 10;

/// Counts of the pixels around a line that belong to no shape. Each count includes the next.
#[derive(Clone, Copy, Default)]
pub(super) struct Surroundings {
    all: u32,
    /// Those that have a like tone, or lie in a drawn gradient or on another tint.
    level: u32,
    like: u32,
    same: u32,
    /// Apart from those: the pixels of shapes that are not in the line.
    others: u32,
}

impl Surroundings {
    /// For every second row of the pixels in `outer` and not in `inner`.
    pub(super) fn of(window: &Window, outer: &Stencil, inner: &Stencil, level: Level) -> Self {
        let (mut counts, tone) = (Self::default(), level.background.ink);
        for [index, y, word] in outer.places([window.width(), window.end()]).filter(|[_, y, _]| y % 2 == 0) {
            let ring = outer.words()[index] & !inner.words()[index] & bits_of(word, 0..window.width());
            if ring == 0 {
                continue;
            }
            let ink = window.row(y).word((word * WORD) as isize);
            let others = ring & bits(ink, |ink| level.is_passed_by(ink));
            let ring = ring & !others;
            counts.others += others.count_ones();
            let within = |step| ring & bits(ink, |ink| ink.max(tone) - ink.min(tone) <= step);
            let like = within(LIKE_TONE);
            let drawn = if like == ring { 0 } else { ring & straight(window, [word * WORD, y], |_, _| true) };
            counts.all += ring.count_ones();
            counts.level += (like | drawn).count_ones();
            counts.like += like.count_ones();
            counts.same += within(SAME_TONE).count_ones();
        }
        counts
    }

    pub(super) fn is_clean(self) -> bool {
        is_nearly_all(self.same, self.all)
    }

    /// Whether `line` is lettering. The less it looks like that, the cleaner its surroundings must be.
    pub(super) fn bear(self, line: &[(Shape, Texture)], background: Background) -> bool {
        let Self { all, level, like, same, others } = self;
        let shapes = || line.iter().map(|(shape, _)| shape);
        // The blurred edge of a bar is flat along the bar, but it is no background to the rest of a barcode.
        if (10 * like < all && !background.is_paper()) || shapes().all(Shape::is_speck) {
            return false;
        }
        // Letters that fill their row of a table have other tones above and below them.
        let is_drawn = 5 * same >= 2 * all && is_nearly_all(same, like);
        let is_plain = shapes().any(|shape| shape.contrast >= PLAINLY_SEEN);
        let is_small_print = shapes().all(|shape| shape.thickness < THICK) && is_plain;
        // JPEG leaves ripples around letters, but keeps much of their background exact.
        let is_rippled = is_nearly_all(like, all) && 3 * same >= all;
        let is_letter = |shape: &&Shape| {
            shape.kind == Kind::Letter && (is_drawn || is_rippled || shape.contrast >= PLAINLY_SEEN)
        };
        let letters: Vec<Rect> =
            shapes().filter(|it| is_letter(it) && !it.is_speck()).map(|shape| shape.bounds).collect();
        let least_in_line = if is_drawn || is_nearly_all(level, all) { 2 } else { 4 };
        // A faint shape that is crowded by others is more often a fleck of a watermark.
        (self.is_clean() && (is_plain || 32 * others <= all))
            || (is_drawn && is_small_print)
            || (is_rippled && is_plain && (background.is_paper() || letters.len() > 1))
            || ((is_drawn || 2 * level >= all) && is_set_in_line(&letters, least_in_line.max(line.len() / 3)))
    }
}

fn is_nearly_all(part: u32, whole: u32) -> bool {
    8 * part >= 7 * whole
}

/// Whether most of the `letters`, and at `least` so many, stand in line with a neighbour, across or down.
fn is_set_in_line(letters: &[Rect], least: usize) -> bool {
    let is_set = |letters: &[Rect]| {
        let count = letters.iter().filter(|&&a| letters.iter().any(|&b| a != b && are_in_line(a, b))).count();
        count >= least && 3 * count >= 2 * letters.len()
    };
    is_set(letters) || is_set(&letters.iter().map(|letter| letter.transposed()).collect::<Vec<_>>())
}

/// Neighbours in a line are of like height, and share their foot or their top.
fn are_in_line(a: Rect, b: Rect) -> bool {
    let (short, tall) = (a.height().min(b.height()), a.height().max(b.height()));
    extent(&a.gap_to(b, Axis::Across)) <= tall
        && tall <= 2 * short
        && (a.top - b.top).abs().min((a.bottom - b.bottom).abs()) <= 1 + short / 16
}
