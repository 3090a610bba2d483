//! Sets a run of text in one texture: solid black, solid white, or screened as a whole.

use super::canvas::{Canvas, overlaid, placed};
use super::marks::{Area, Clip, OPAQUE, Paint, Plane, Run, Span, mixed, times};
use crate::geometry::Size;
use crate::pixels::letters::{BLACK_LETTER, SCREEN_DOT, WHITE_LETTER, is_reserved, unreserved};
use crate::pixels::{WHITE, screen};
use crate::source::pdf::protocol::Style;

/// Text that differs from its ground by less than 5% is meant to be hidden.
pub(super) const LEAST_CONTRAST: u8 = 13;
/// A screen of a paler ground than this, which is 35% ink, is too thin to carry white letters.
const PALEST_DARK: u8 = 165;
/// A ground within this of black or white prints as good as solid.
const NEARLY_SOLID: u8 = 24;
/// Type of this many points is screened if its colour is no stronger than this. Watermarks have 20% to 50% and
/// 60 points or more, while grey headings have about 50% and less than 40 points.
const WATERMARKS: [(f64, u8); 2] = [(28.0, 77), (54.0, 140)];
/// The same for type at a slant. It lies across other text, so even a strong colour must let that show.
const SLANTED_WATERMARKS: [(f64, u8); 2] = [(0.0, 77), (28.0, u8::MAX)];
/// So many spans of each glyph are looked under.
const PROBES: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Ink {
    /// One of the two marks of a letter.
    Solid(u8),
    Screened,
    /// Its own grey.
    True,
}

pub(super) fn set(canvas: &mut Canvas<'_>, run: &Run, clip: &Clip) {
    let (grey, alpha) = (run.colour.grey(), run.colour.alpha);
    let inks = inks(canvas, run, clip);
    for ((glyph, origin), &ink) in run.glyphs.iter().zip(inks.iter().cycle()) {
        match ink {
            Ink::Solid(letter) => canvas.stamp(glyph, *origin, clip, letter),
            Ink::True if alpha == OPAQUE => canvas.stamp(glyph, *origin, clip, unreserved(grey)),
            Ink::True => {
                let paint = Paint { greys: Plane::Flat(grey), alphas: Plane::Flat(alpha) };
                canvas.fill(placed(glyph, *origin), clip, &paint);
            }
            Ink::Screened => {
                let ink = times(!grey, times(alpha, canvas.opacity));
                placed(glyph, *origin)
                    .for_each(|span| clip.cut(span, |span| screen_span(canvas, span, ink, [grey, alpha])));
            }
        }
    }
}

/// The ink of each glyph, or one for all of them.
fn inks(canvas: &mut Canvas<'_>, run: &Run, clip: &Clip) -> Vec<Ink> {
    let opacity = times(run.colour.alpha, canvas.opacity);
    if canvas.style == Style::TrueTones {
        return vec![Ink::True];
    }
    // Plain black text is black on any ground, and most text is such.
    if run.colour.grey() == 0 && opacity == OPAQUE {
        return vec![Ink::Solid(BLACK_LETTER)];
    }
    let grounds: Vec<Vec<u8>> =
        run.glyphs.iter().map(|(glyph, at)| ground(canvas, glyph, *at, clip)).collect();
    let all = || grounds.iter().flatten().copied();
    // A watermark crosses bars and pictures, so it is judged against the paper between them.
    if is_watermark(run, opacity, all().max().unwrap_or(WHITE)) {
        return vec![Ink::Screened];
    }
    let common = mean(all()).unwrap_or(WHITE);
    // A run may pass from a black cell to a white one, and a letter must not vanish in either.
    let is_extreme = |ground: &u8| *ground <= NEARLY_SOLID || *ground >= WHITE - NEARLY_SOLID;
    let own = |greys: &Vec<u8>| mean(greys.iter().copied()).filter(is_extreme).unwrap_or(common);
    grounds.iter().map(|greys| solid_ink(run, opacity, own(greys))).collect()
}

/// Whether the type is of the size and paleness that a watermark has on this `ground`.
fn is_large_and_pale(run: &Run, opacity: u8, ground: u8) -> bool {
    // A pure colour is strong, however light it is.
    let furthest = run.colour.rgb.iter().map(|channel| channel.abs_diff(ground)).max().unwrap_or(0);
    let watermarks = if run.is_slanted { SLANTED_WATERMARKS } else { WATERMARKS };
    watermarks.iter().any(|&(points, most)| run.points >= points && times(furthest, opacity) <= most)
}

fn is_watermark(run: &Run, opacity: u8, ground: u8) -> bool {
    let shown = mixed(ground, run.colour.grey(), opacity);
    ground > PALEST_DARK
        && (2 * NEARLY_SOLID..ground).contains(&shown)
        && is_large_and_pale(run, opacity, ground)
}

fn solid_ink(run: &Run, opacity: u8, ground: u8) -> Ink {
    let shown = mixed(ground, run.colour.grey(), opacity);
    let differs_in_hue = run.has_like_ground && opacity == OPAQUE && ground < WHITE - LEAST_CONTRAST / 2;
    match () {
        () if shown.abs_diff(ground) < LEAST_CONTRAST && !differs_in_hue => Ink::True,
        () if ground <= PALEST_DARK && shown >= ground => Ink::Solid(WHITE_LETTER),
        // A watermark that is lighter than its ground would be far too loud in black.
        () if shown > ground && is_large_and_pale(run, opacity, ground) => Ink::True,
        () => Ink::Solid(BLACK_LETTER),
    }
}

/// Some of the greys under a glyph. Those of other letters are left out.
fn ground(canvas: &mut Canvas<'_>, glyph: &Area, origin: Size, clip: &Clip) -> Vec<u8> {
    let mut greys = Vec::with_capacity(2 * PROBES);
    for span in placed(glyph, origin).step_by(glyph.spans().len() / PROBES + 1) {
        clip.cut(span, |span| {
            let pixels = canvas.at(span);
            greys.push(pixels[pixels.len() / 2]);
        });
    }
    greys.retain(|&grey| !is_reserved(grey));
    greys
}

fn mean(greys: impl Iterator<Item = u8>) -> Option<u8> {
    let (count, sum) = greys.fold((0_usize, 0), |(count, sum), grey| (count + 1, sum + usize::from(grey)));
    sum.checked_div(count).map(|mean| mean as u8)
}

/// On paper it sets the screen's dots, since the halftone would make thin parts solid. On grey it darkens that.
fn screen_span(canvas: &mut Canvas<'_>, span: Span, ink: u8, [grey, alpha]: [u8; 2]) {
    let thresholds =
        screen::thresholds(span.y as usize).iter().cycle().skip(span.left as usize % screen::SIDE);
    for (pixel, &threshold) in canvas.at(span).iter_mut().zip(thresholds) {
        *pixel = match *pixel {
            WHITE if ink > threshold => SCREEN_DOT,
            kept if kept == WHITE || kept == 0 || is_reserved(kept) => kept,
            ground => overlaid(ground, grey, alpha),
        };
    }
}
