//! Paints transparency groups. Each takes only as many pixels as its marks cover.

use hayro_interpret::BlendMode;

use super::canvas::{Canvas, overlaid, rows_of};
use super::marks::{Group, Mark, OPAQUE, Paint, Plane, mixed, times};
use crate::geometry::Rect;
use crate::pixels::letters::{BLACK_LETTER, SCREEN_DOT, is_reserved};
use crate::pixels::pack::dot;
use crate::pixels::{Greymap, WHITE};

/// A letter shows whole wherever its mask lets this much through.
const LEAST_SHOWING: u8 = 32;

pub(super) fn paint(canvas: &mut Canvas<'_>, group: &Group, bounds: Rect) {
    let Group { marks, opacity, mask, blend, is_on_nothing } = group;
    let (mut flat, mut more) = (Vec::new(), Vec::new());
    if !matches!(blend, BlendMode::Normal | BlendMode::Multiply | BlendMode::Darken) {
        let Paint { greys, alphas } = isolated(marks, bounds);
        for span in rows_of(bounds) {
            let shares = mask.of(span, &mut flat).iter().zip(alphas.of(span, &mut more));
            for ((pixel, &grey), (&mask, &alpha)) in
                canvas.at(span).iter_mut().zip(greys.of(span, &mut Vec::new())).zip(shares)
            {
                // Bare paper is transparent and not white, so there is nothing to blend with.
                let grey =
                    if *is_on_nothing && *pixel == WHITE { grey } else { blended(*blend, *pixel, grey) };
                *pixel = overlaid(*pixel, grey, times(times(mask, alpha), *opacity));
            }
        }
        return;
    }
    // Painting on what lies below gives a normal group's result. White leaves the other two modes without effect.
    let (mut layer, is_normal) = (Greymap::white(bounds.size()), *blend == BlendMode::Normal);
    if is_normal {
        rows_of(bounds).for_each(|span| layer.row_mut(span.y - bounds.top).copy_from_slice(canvas.at(span)));
    }
    let mut inner = Canvas::new(bounds, layer.pixels_mut());
    (inner.style, inner.opacity) = (canvas.style, times(canvas.opacity, *opacity));
    marks.iter().for_each(|mark| inner.paint(mark));
    for span in rows_of(bounds) {
        let (pixels, greys, masks) =
            (canvas.at(span), layer.row(span.y - bounds.top), mask.of(span, &mut flat));
        if is_normal {
            lay_over(pixels, greys, masks, *opacity);
        } else {
            let pixels = pixels.iter_mut().zip(greys).zip(masks);
            pixels.for_each(|((pixel, &grey), &mask)| {
                let is_letter = ((grey == BLACK_LETTER) | (grey == SCREEN_DOT)) & (mask >= LEAST_SHOWING);
                let darker = if *blend == BlendMode::Darken { grey.min(*pixel) } else { times(*pixel, grey) };
                // Only a dark colour hides a letter, whatever its opacity.
                let alpha = if is_reserved(*pixel) & (darker.abs_diff(*pixel) < 128) {
                    0
                } else {
                    times(mask, *opacity)
                };
                *pixel = if is_letter { grey } else { overlaid(*pixel, darker, alpha) };
            });
        }
    }
}

/// Puts a row of a normal group on the page. It chooses by masks, so that it vectorises.
#[inline(never)]
fn lay_over(pixels: &mut [u8], greys: &[u8], masks: &[u8], opacity: u8) {
    for ((pixel, &grey), &mask) in pixels.iter_mut().zip(greys).zip(masks) {
        let is_letter = dot(is_reserved(grey) & (mask >= LEAST_SHOWING));
        *pixel = (grey & is_letter) | (overlaid(*pixel, grey, times(mask, opacity)) & !is_letter);
    }
}

/// The marks in their true tones, on a ground of one grey.
pub(super) fn painted(marks: &[Mark], bounds: Rect, ground: u8) -> Greymap {
    let mut layer = Greymap::black(bounds.size());
    layer.pixels_mut().fill(ground);
    let mut canvas = Canvas::new(bounds, layer.pixels_mut());
    marks.iter().for_each(|mark| canvas.paint(mark));
    layer
}

/// How much of each pixel the marks cover, and their greys on black.
pub(super) fn coverage(marks: &[Mark], bounds: Rect) -> (Greymap, Greymap) {
    // The difference between a white ground and a black one shows where the marks let it through.
    let (mut alphas, on_black) = (painted(marks, bounds, WHITE), painted(marks, bounds, 0));
    for (alpha, on_black) in alphas.pixels_mut().iter_mut().zip(on_black.pixels()) {
        *alpha = OPAQUE - alpha.saturating_sub(*on_black);
    }
    (alphas, on_black)
}

/// The marks with nothing below them.
pub(super) fn isolated(marks: &[Mark], bounds: Rect) -> Paint {
    let (alphas, mut greys) = coverage(marks, bounds);
    for (grey, &alpha) in
        greys.pixels_mut().iter_mut().zip(alphas.pixels()).filter(|(_, alpha)| **alpha != OPAQUE)
    {
        *grey = (u16::from(*grey) * 255 / u16::from(alpha.max(1))).min(255) as u8;
    }
    Paint { greys: Plane::of_values(greys, bounds), alphas: Plane::of_values(alphas, bounds) }
}

/// The blend functions of ISO 32000, 11.3.5, for greys.
fn blended(mode: BlendMode, backdrop: u8, source: u8) -> u8 {
    let screen = |a: u8, b: u8| !times(!a, !b);
    let hard_light = |a: u8, b: u8| if b < 128 { times(a, 2 * b) } else { screen(a, !(2 * !b)) };
    let dodge = |a: u8, b: u8| (u16::from(a) * 255 / u16::from((!b).max(1))).min(255) as u8;
    match mode {
        BlendMode::Normal | BlendMode::Luminosity => source,
        BlendMode::Multiply => times(backdrop, source),
        BlendMode::Screen => screen(backdrop, source),
        BlendMode::Overlay => hard_light(source, backdrop),
        BlendMode::Darken => backdrop.min(source),
        BlendMode::Lighten => backdrop.max(source),
        BlendMode::ColorDodge => dodge(backdrop, source),
        BlendMode::ColorBurn => !dodge(!backdrop, !source),
        BlendMode::HardLight => hard_light(backdrop, source),
        BlendMode::SoftLight => {
            mixed(times(backdrop, backdrop), (u16::from(backdrop) * 255).isqrt() as u8, source)
        }
        BlendMode::Difference => backdrop.abs_diff(source),
        BlendMode::Exclusion => mixed(backdrop, !backdrop, source),
        BlendMode::Hue | BlendMode::Saturation | BlendMode::Color => backdrop,
    }
}
