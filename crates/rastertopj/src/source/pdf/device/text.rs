//! Makes a run of glyphs into a mark, and notes its direction.

use std::rc::Rc;

use hayro_interpret::font::{Glyph, GlyphRun, OutlineGlyph, Type3Glyph};
use hayro_interpret::kurbo::{Affine, Vec2};
use hayro_interpret::{CacheKey, DrawMode, Paint as PdfPaint};

use super::glyphs::{
    GLYPH_ROOM, Identity, Key, LARGEST_KEPT_EM, Stamp, UNITS_PER_EM, fitted, is_bars, is_stand_in,
    lost_character,
};
use super::marks::{Area, Body, Run, Span, bounds_of};
use super::recorder::{Recorder, area_of, flat_colour};
use super::scan::{dot_at, snapped};
use super::shapes::shapes;
use super::{groups, patterns};
use crate::geometry::{Axis, Rect, Size, Turn};
use crate::source::page::TextRun;
use crate::source::pdf::poppler::POINTS_PER_INCH;

/// A line that rises by less than this is level.
const LEVEL_SLOPE: f64 = 0.05;
/// A Type 3 glyph gets the dots that it covers by 40%. At half, the thin strokes of bitmap fonts break up.
const LEAST_COVERAGE: u8 = 102;
/// A Type 3 glyph whose greys differ by more than this has colours of its own, as an emoji does.
const ONE_GREY: u8 = 48;

pub(super) fn draw<'a>(
    recorder: &mut Recorder<'a, '_, '_>,
    run: &GlyphRun<'_, 'a>,
    transform: Affine,
    paint: &PdfPaint<'a>,
    mode: &DrawMode,
) {
    let (Some(visible), [first, ..]) = (recorder.visible(), run.glyphs()) else { return };
    let [a, b, c, d, ..] = (transform * first.transform()).as_coeffs();
    let (upright, em) = (upright_turn(a, b), a.hypot(b).max(c.hypot(d)) * UNITS_PER_EM);
    note_direction(recorder, run, transform, upright);
    if matches!(mode, DrawMode::Invisible) {
        return;
    }
    let setter = Setter {
        transform,
        paint,
        mode,
        em,
        line: upright.map(|it| if it.is_sideways() { Axis::Along } else { Axis::Across }),
    };
    let mut glyphs: Vec<(Rc<Area>, Size)> = Vec::with_capacity(run.glyphs().len());
    for glyph in run.glyphs() {
        let stamp = match &**glyph {
            Glyph::Outline(outline) => setter.outline(recorder, outline, glyph.transform()),
            Glyph::Type3(drawn) => setter.type3(recorder, drawn, glyph.transform()),
        };
        match (stamp, &**glyph) {
            (Stamp::Dots(area, shift), _) => {
                let origin = (transform * glyph.transform()).translation() - shift;
                glyphs.push((area, [snapped(origin.x), snapped(origin.y)]));
            }
            (Stamp::InPlace, Glyph::Outline(outline)) => {
                let path = glyph.transform() * outline.outline();
                let shapes = shapes(&path, transform, mode);
                glyphs.extend(shapes.map(|shape| (Rc::new(area_of(shape, visible)), [0, 0])));
            }
            (Stamp::InPlace, Glyph::Type3(drawn)) => {
                drawn.interpret(recorder, transform, glyph.transform(), paint)
            }
            (Stamp::Blank, _) => {}
        }
    }
    let bounds =
        glyphs.iter().filter_map(|(area, origin)| Some(area.bounds()?.moved(*origin))).reduce(Rect::union);
    let Some(bounds) = bounds.and_then(|it| it.intersection(visible)) else { return };
    let colour = flat_colour(paint).unwrap_or_else(|| patterns::mean_colour(recorder, paint, bounds));
    // The em of a Type 3 font may be anything, so the glyphs' own height bounds the size.
    let tallest =
        glyphs.iter().filter_map(|(area, _)| area.bounds()).map(|it| it.width().max(it.height())).max();
    let points = em.min(2.0 * f64::from(tallest.unwrap_or(0))) * POINTS_PER_INCH / recorder.session.printer.0;
    let has_like_ground = recorder.session.has_like_fill(colour);
    recorder.add(
        bounds,
        Body::Text(Run { glyphs, colour, points, is_slanted: upright.is_none(), has_like_ground }),
    );
}

/// The turn that makes a line upright that runs `across` and `down` the page. A slanted one has none.
fn upright_turn(across: f64, down: f64) -> Option<Turn> {
    match () {
        () if down.abs() <= LEVEL_SLOPE * across.abs() => {
            Some(if across > 0.0 { Turn::None } else { Turn::Half })
        }
        () if across.abs() <= LEVEL_SLOPE * down.abs() => {
            Some(if down > 0.0 { Turn::Left } else { Turn::Right })
        }
        () => None,
    }
}

fn note_direction(
    recorder: &mut Recorder<'_, '_, '_>,
    run: &GlyphRun<'_, '_>,
    transform: Affine,
    upright: Option<Turn>,
) {
    let ends = [run.glyphs().first(), run.glyphs().last()].into_iter().flatten();
    let origins = ends.map(|glyph| (transform * glyph.transform()).translation());
    let bounds =
        origins.map(|at| Rect::of_size([1, 1]).moved([dot_at(at.x), dot_at(at.y)])).reduce(Rect::union);
    if let (Some(bounds), Some(upright), true) = (bounds, upright, recorder.is_on_page()) {
        recorder.session.note_text(TextRun { bounds, upright, glyphs: run.glyphs().len() as u32 });
    }
}

/// What the glyphs of a run share.
struct Setter<'r, 'a> {
    transform: Affine,
    paint: &'r PdfPaint<'a>,
    mode: &'r DrawMode,
    /// In dots.
    em: f64,
    line: Option<Axis>,
}

impl<'a> Setter<'_, 'a> {
    /// The glyph's key, and the run's transform with the glyph's origin at 0, 0.
    fn key(&self, identity: Identity, placement: Affine) -> (Key, Affine) {
        let matrix = self.transform * placement;
        let scale = self.transform.determinant().abs().sqrt();
        (Key::new(identity, matrix, self.mode, scale), self.transform.then_translate(-matrix.translation()))
    }

    fn outline(&self, recorder: &mut Recorder<'a, '_, '_>, glyph: &OutlineGlyph, placement: Affine) -> Stamp {
        let (key, at_origin) = self.key(Identity::Outline(glyph.identifier()), placement);
        if let Some(stamp) = recorder.session.caches.glyphs.get(&key) {
            return stamp;
        }
        let outline = glyph.outline();
        let lost = lost_character(glyph, outline.is_empty());
        lost.into_iter().for_each(|character| recorder.session.note_missing(character));
        let stamp = match self.mode {
            _ if outline.is_empty() => Stamp::Blank,
            _ if self.em > LARGEST_KEPT_EM || is_bars(&outline, glyph) => Stamp::InPlace,
            DrawMode::Fill(_) => fitted(&(at_origin * placement * outline), self.em, self.line),
            mode => shapes(&(placement * outline), at_origin, mode)
                .last()
                .map_or(Stamp::Blank, |shape| Stamp::Dots(Rc::new(area_of(shape, GLYPH_ROOM)), Vec2::ZERO)),
        };
        // A glyph that may be a loss is not kept, so that each page that has it is told.
        if lost.is_some() || is_stand_in(glyph) {
            stamp
        } else {
            recorder.session.caches.glyphs.insert(key, stamp)
        }
    }

    fn type3(&self, recorder: &mut Recorder<'a, '_, '_>, glyph: &Type3Glyph<'a>, placement: Affine) -> Stamp {
        // A glyph may paint in the run's colour, so one that is white or transparent is not the same glyph.
        let identity = (glyph.cache_key(), self.paint.cache_key()).cache_key();
        let (key, at_origin) = self.key(Identity::Type3(identity), placement);
        recorder.session.caches.glyphs.get(&key).unwrap_or_else(|| {
            let marks = recorder
                .collect(GLYPH_ROOM, |inner| glyph.interpret(inner, at_origin, placement, self.paint));
            let is_opaque = flat_colour(self.paint).filter(|colour| colour.alpha == u8::MAX);
            let stamp = match (bounds_of(&marks), is_opaque) {
                (None, _) => Stamp::Blank,
                (Some(bounds), Some(colour))
                    if f64::from(bounds.width().max(bounds.height())) <= LARGEST_KEPT_EM =>
                {
                    let (alphas, on_black) = groups::coverage(&marks, bounds);
                    let mut pixels = alphas.pixels().iter().zip(on_black.pixels());
                    let is_plain = pixels
                        .all(|(&alpha, grey)| alpha < u8::MAX || grey.abs_diff(colour.grey()) <= ONE_GREY);
                    let covered = (0..bounds.area() as i32)
                        .filter(|&at| alphas.pixels()[at as usize] >= LEAST_COVERAGE);
                    let dots = covered
                        .map(|at| (bounds.left + at % bounds.width(), bounds.top + at / bounds.width()));
                    let area = Area::new(dots.map(|(x, y)| Span { y, left: x, right: x + 1 }).collect());
                    if is_plain && area.bounds().is_some() {
                        Stamp::Dots(Rc::new(area), Vec2::ZERO)
                    } else {
                        Stamp::InPlace
                    }
                }
                _ => Stamp::InPlace,
            };
            recorder.session.caches.glyphs.insert(key, stamp)
        })
    }
}
