//! Cuts the dots of a line of letters into the overlay, and leaves the background in their place.

use super::level::Level;
use super::line::Texture;
use super::overlay::Overlay;
use super::shape::{Shape, THICK};
use super::stencil::{Stencil, bits_of};
use super::surroundings::{SAME_TONE, Surroundings};
use super::words::{FRINGE, bits, cut, screen, straight};
use super::{RIM, WORD};
use crate::geometry::{Axis, Rect};
use crate::pixels::pack::unpack;
use crate::render::halftone::auto::rules::DEEP;
use crate::render::halftone::auto::window::Window;

/// A gap between two rims is closed if it is at most twice this wide, since it would show as a streak.
const BRIDGE: usize = 5;
/// No row further than this from a shape is read or changed.
pub(super) const REACH: usize = RIM + 4 * BRIDGE;
/// The ripples that JPEG leaves around a letter stay below this.
const RIPPLE: u8 = 40;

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
    let around = Surroundings::of(window, &rims, &fringes, level);
    if !around.bear(line, background) {
        return false;
    }
    let ripple = level.contrast.min(RIPPLE);
    let floor = floor(line, level);

    let (size, mut lifted) = ([window.width(), window.end()], Stencil::new(part));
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
            ripples &= !straight(window, [word * WORD, y], |ink, side| {
                background.contrast(ink) > background.contrast(side)
            });
        }
        let rim = rim & (bare | ripples);
        let mut strokes = if own == 0 { 0 } else { own & cut(window, [word * WORD, y], background, floor) };
        let mut dots = if background.has_light_letters() { !strokes } else { strokes };
        if screened != 0 {
            (strokes, dots) = (strokes | screened, (dots & !screened) | (screen(ink, word, y) & screened));
        }
        overlay.paint(y, word, [strokes, rim], dots);
        lifted.words_mut()[index] = (own | rim) & bits(ink, |ink| background.contrast(ink) > 0);
    }
    for [index, y, word] in lifted.places(size).filter(|[index, ..]| lifted.words()[*index] != 0) {
        let masks = lifted.words()[index].to_be_bytes().map(|byte| *unpack(byte));
        for (ink, mask) in window.pixels_mut(y, word * WORD).iter_mut().zip(masks.as_flattened()) {
            *ink = (*ink & !mask) | (background.ink & mask);
        }
    }
    true
}

/// The contrast that every dot of a stroke has. It keeps a wide blur from making the letters bold.
fn floor(line: &[(Shape, Texture)], level: Level) -> u8 {
    let faintest = line.iter().map(|(shape, _)| shape.contrast).min().unwrap_or(0);
    if level.background.is_paper() && faintest >= DEEP {
        faintest / 2
    } else if line.iter().all(|(shape, _)| shape.thickness < THICK) {
        // Only small type has strokes that are fainter than the level.
        (faintest / 4).max(level.contrast / 2)
    } else {
        Level::of(level.background, faintest).contrast.max(level.contrast)
    }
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
