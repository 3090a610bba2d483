//! Cuts the dots of a line of letters into the overlay, and leaves the background in their place.

use super::level::{Background, Level};
use super::line::{Texture, is_set_in_line};
use super::overlay::Overlay;
use super::shape::{Shape, THICK};
use super::stencil::{Stencil, bits_of, packed};
use super::{RIM, WORD};
use crate::geometry::{Axis, Rect};
use crate::pixels::pack::{dot, unpack};
use crate::pixels::screen;
use crate::render::halftone::auto::window::Window;
use crate::render::vectors::widest;

/// The blurred edge of a shape is this wide, and the middle of a stroke is this near to its edge.
const FRINGE: usize = 3;
/// A gap between two rims is closed if it is at most twice this wide, since it would show as a streak.
const BRIDGE: usize = 5;
/// No row further than this from a shape is read or changed.
pub(super) const REACH: usize = RIM + 4 * BRIDGE;
/// A tone that differs by no more than the first is a drawn background. The second allows for JPEG and gradients.
const SAME_TONE: u8 = 1;
const LIKE_TONE: u8 = 10;
/// The ripples that JPEG leaves around a letter stay below this.
const RIPPLE: u8 = 40;
/// A dip of this depth between two strokes is a gap.
const GAP: u8 = 64;

/// Returns false, with nothing changed, if the line does not stand on its background.
pub(super) fn lift(
    window: &mut Window,
    line: &[(Shape, Texture)],
    level: Level,
    overlay: &mut Overlay,
) -> bool {
    let Some(bounds) = line.iter().map(|(shape, _)| shape.bounds).reduce(Rect::union) else { return false };
    let part = bounds.grown([REACH as i32; 2]);
    window.unpack((bounds.top as usize).saturating_sub(REACH)..bounds.bottom as usize + REACH);
    let stencil = |textures: &[Texture]| {
        let mut stencil = Stencil::new(part);
        line.iter().filter(|(_, it)| textures.contains(it)).for_each(|(shape, _)| stencil.add(&shape.runs));
        stencil
    };
    let shapes = stencil(&[Texture::Solid, Texture::Ruled, Texture::Screened]);
    let (fringes, background) = (shapes.grown(FRINGE), level.background);

    let mut rims = shapes.grown(RIM);
    let faintest = line.iter().map(|(shape, _)| shape.contrast).min().unwrap_or(0);
    let around = Surroundings::of(window, &rims, &fringes, level);
    if !around.bear(line, background) {
        return false;
    }
    let ripple = level.contrast.min(RIPPLE);
    // Only small type has strokes that are fainter than the level.
    let is_small = line.iter().all(|(shape, _)| shape.thickness < THICK);
    let floor = (faintest / 4).max(if is_small { level.contrast / 2 } else { level.contrast });

    let (size, mut lifted) = ([window.width(), window.end()], Vec::new());
    let screened = stencil(&[Texture::Screened]);
    if line.iter().any(|(_, texture)| *texture != Texture::Solid) {
        rims = stencil(&[Texture::Solid]).grown(RIM);
    }
    if !background.is_paper() {
        bridge(&mut rims, bounds.grown([(RIM + 2 * BRIDGE) as i32; 2]), overlay, size);
    }
    for [index, y, word] in shapes.places(size) {
        let on_page = bits_of(word, 0..size[0]);
        let [shape, fringe, rim, screened] =
            [&shapes, &fringes, &rims, &screened].map(|stencil| stencil.words()[index] & on_page);
        if fringe | rim == 0 {
            continue;
        }
        let ink = window.row(y).word((word * WORD) as isize);
        // Whatever else passes the level is another shape.
        let own = shape | (fringe & !bits(ink, |ink| level.is_passed_by(ink)));
        let bare = own | bits(ink, |ink| background.contrast(ink) <= SAME_TONE);
        let mut ripples =
            if rim & !bare == 0 { 0 } else { bits(ink, |ink| background.contrast(ink) <= ripple) };
        // On a clean background even a faint rule beside the letters is meant, and stays.
        if ripples != 0 && around.is_clean() {
            ripples &= !straight(window, [word * WORD, y]);
        }
        let rim = rim & (bare | ripples);
        let mut strokes = if own == 0 { 0 } else { own & cut(window, [word * WORD, y], background, floor) };
        let mut dots = if background.has_light_letters() { !strokes } else { strokes };
        if screened != 0 {
            (strokes, dots) = (strokes | screened, (dots & !screened) | (screen(ink, word, y) & screened));
        }
        overlay.paint(y, word, [strokes, rim], dots);
        lifted.push((y, word, own & bits(ink, |ink| background.contrast(ink) > 0)));
    }
    for (y, word, own) in lifted.into_iter().filter(|&(_, _, own)| own != 0) {
        let masks = own.to_be_bytes().map(|byte| *unpack(byte));
        for (ink, mask) in window.pixels_mut(y, word * WORD).iter_mut().zip(masks.as_flattened()) {
            *ink = (*ink & !mask) | (background.ink & mask);
        }
    }
    true
}

/// Adds to the `rims` the narrow gaps between them and to earlier ones, as far as those lie in `part`.
fn bridge(rims: &mut Stencil, part: Rect, overlay: &Overlay, size: [usize; 2]) {
    let mut all = rims.clone();
    rims.places(size).for_each(|[index, y, word]| all.words_mut()[index] |= overlay.decided(y, word));
    let closed = all.grown(BRIDGE).inverted().grown(BRIDGE).inverted();
    let columns = part.left.max(0) as usize..part.right as usize;
    for [index, _, word] in
        rims.places(size).filter(|[_, y, _]| part.range(Axis::Along).contains(&(*y as i32)))
    {
        rims.words_mut()[index] |=
            closed.words()[index] & !all.words()[index] & bits_of(word, columns.clone());
    }
}

/// Counts of the pixels around a line that belong to no shape.
#[derive(Default)]
struct Surroundings {
    all: u32,
    like: u32,
    same: u32,
}

impl Surroundings {
    fn of(window: &Window, outer: &Stencil, inner: &Stencil, level: Level) -> Self {
        let (mut counts, tone) = (Self::default(), level.background.ink);
        for [index, y, word] in outer.places([window.width(), window.end()]).filter(|[_, y, _]| y % 2 == 0) {
            let ring = outer.words()[index] & !inner.words()[index] & bits_of(word, 0..window.width());
            if ring != 0 {
                let ink = window.row(y).word((word * WORD) as isize);
                let ring = ring & !bits(ink, |ink| level.is_passed_by(ink));
                let within =
                    |step| (ring & bits(ink, |ink| ink.max(tone) - ink.min(tone) <= step)).count_ones();
                counts.all += ring.count_ones();
                counts.like += within(LIKE_TONE);
                counts.same += within(SAME_TONE);
            }
        }
        counts
    }

    fn is_clean(&self) -> bool {
        8 * self.same >= 7 * self.all
    }

    /// The less a `line` looks like type, the more it must stand free to be no part of a picture.
    fn bear(&self, line: &[(Shape, Texture)], background: Background) -> bool {
        let Self { all, like, same } = *self;
        // Letters that fill their row of a table have other tones above and below them.
        let is_drawn = 5 * same >= 2 * all && 4 * same >= 3 * like;
        let is_thin = line.iter().all(|(shape, _)| shape.thickness < THICK);
        let is_in_ripples = background.is_paper() && 8 * like >= 7 * all && 3 * same >= all;
        self.is_clean()
            || is_in_ripples
            || (is_drawn && is_thin)
            || ((is_drawn || 2 * like >= all) && is_set_in_line(line, is_drawn))
    }
}

/// Which pixels of a word go on unchanged for some way, across or down, as a drawn rule or tint does.
fn straight(window: &Window, [left, y]: [usize; 2]) -> u64 {
    const WAY: usize = 6;
    let at = |y: usize, right: isize| window.row(y).word::<WORD>(left as isize + right);
    let (here, across) = (at(y, 0), [at(y, -(WAY as isize)), at(y, WAY as isize)]);
    let down = [at(y.wrapping_sub(WAY), 0), at(y + WAY, 0)];
    let is_level =
        |[before, after]: [&[u8; WORD]; 2], x: usize| (before[x] == here[x]) & (after[x] == here[x]);
    packed(&std::array::from_fn(|x| dot(is_level(across, x) | is_level(down, x))))
}

/// A bit for each pixel that passes `test`.
#[inline(always)]
fn bits(ink: &[u8; WORD], test: impl Fn(u8) -> bool) -> u64 {
    let mut passed = [0; WORD];
    for x in 0..WORD {
        passed[x] = dot(test(ink[x]));
    }
    packed(&passed)
}

fn screen(ink: &[u8; WORD], word: usize, y: usize) -> u64 {
    let thresholds = screen::thresholds(y);
    packed(&std::array::from_fn(|x| dot(ink[x] > thresholds[(word * WORD + x) % screen::SIDE])))
}

/// Which pixels of a word lie in a stroke: those above half of the most contrast within [`FRINGE`], and `floor`.
fn cut(window: &Window, [left, y]: [usize; 2], background: Background, floor: u8) -> u64 {
    const SIDE: usize = 2 * FRINGE + 1;
    const MARGIN: usize = 16;
    let rows: [&[u8]; SIDE] = std::array::from_fn(|row| {
        &window.row((y + row).wrapping_sub(FRINGE)).pixels_from(left as isize - MARGIN as isize)
            [..WORD + 2 * MARGIN]
    });
    widest(
        #[inline(always)]
        || {
            let mut columns = [0; WORD + 2 * MARGIN];
            for row in rows {
                for (most, &ink) in columns.iter_mut().zip(row) {
                    *most = background.contrast(ink).max(*most);
                }
            }
            let mut peaks = [0; WORD];
            for start in MARGIN - FRINGE..=MARGIN + FRINGE {
                peaks.iter_mut().zip(&columns[start..][..WORD]).for_each(|(most, &it)| *most = it.max(*most));
            }
            let full = background.full_contrast();
            let full = full - full / 8;
            let mut strokes = [0; WORD];
            for x in 0..WORD {
                let at =
                    |row: usize, column: usize| background.contrast(rows[row][MARGIN - FRINGE + column + x]);
                let (here, peak) = (at(FRINGE, FRINGE), peaks[x]);
                // Full strokes are cut half way, which keeps bars true. Faint ones are thin, and would break there.
                let half = peak / 2 - (dot(peak < full) & (peak / 16 + peak / 32));
                let sides = [[at(FRINGE, 0), at(FRINGE, SIDE - 1)], [at(0, FRINGE), at(SIDE - 1, FRINGE)]];
                let is_dip = |[before, after]: [u8; 2]| before.min(after).saturating_sub(here) >= GAP;
                let is_ridge = |[before, after]: [u8; 2]| here.saturating_sub(before.max(after)) >= GAP / 4;
                let is_gap =
                    (is_dip(sides[0]) & !is_ridge(sides[1])) | (is_dip(sides[1]) & !is_ridge(sides[0]));
                strokes[x] = dot((here > half.max(floor)) & !is_gap);
            }
            packed(&strokes)
        },
    )
}
