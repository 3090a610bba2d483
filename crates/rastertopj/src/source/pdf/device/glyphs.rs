//! The dots of each glyph, which are worked out once for each size and direction.

use std::rc::Rc;

use hayro_interpret::font::{GlyphIdentifier, OutlineGlyph};
use hayro_interpret::hayro_cmap::BfString;
use hayro_interpret::kurbo::{self, Affine, BezPath, Vec2};
use hayro_interpret::{DrawMode, FillRule};
use rustc_hash::FxHashMap;

use super::marks::Area;
use super::scan::Polygon;
use super::shapes::rectangles;
use crate::geometry::{Axis, Rect};

/// hayro gives outlines in so many units to the em.
pub(super) const UNITS_PER_EM: f64 = 1000.0;
/// Type with a larger em, in dots, is drawn where it stands and not kept.
pub(super) const LARGEST_KEPT_EM: f64 = 400.0;
/// All of a kept glyph lies this near to its origin.
pub(super) const GLYPH_ROOM: Rect = Rect { left: -4000, top: -4000, right: 4000, bottom: 4000 };
/// The cache is emptied when it holds so many spans, which take 3 MiB.
const MOST_SPANS: usize = 250_000;
/// A glyph is tried at so many places within a dot, if its em is smaller than the second.
const PHASES: u8 = 4;
const LARGEST_FITTED_EM: f64 = 80.0;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Identity {
    Outline(GlyphIdentifier),
    /// hayro's own key.
    Type3(u128),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Key {
    identity: Identity,
    /// The bits of the matrix, and of the width of a stroke.
    matrix: [u32; 4],
    stroke: Option<u32>,
}

impl Key {
    /// A stroke's width is multiplied by `scale`.
    pub(super) fn new(identity: Identity, matrix: Affine, mode: &DrawMode, scale: f64) -> Self {
        let [a, b, c, d, ..] = matrix.as_coeffs();
        let stroke =
            if let DrawMode::Stroke(pen) = mode { Some(pen.line_width * scale as f32) } else { None };
        Self {
            identity,
            matrix: [a, b, c, d].map(|it| (it as f32).to_bits()),
            stroke: stroke.map(f32::to_bits),
        }
    }
}

#[derive(Clone)]
pub(super) enum Stamp {
    /// The dots, and how far the outline was moved to suit them.
    Dots(Rc<Area>, Vec2),
    /// It has no outline.
    Blank,
    /// It is drawn where it stands, since it has colours of its own or must join its neighbours exactly.
    InPlace,
}

#[derive(Default)]
pub(in crate::source::pdf) struct GlyphCache {
    stamps: FxHashMap<Key, Stamp>,
    spans: usize,
}

impl GlyphCache {
    pub(super) fn get(&self, key: &Key) -> Option<Stamp> {
        self.stamps.get(key).cloned()
    }

    pub(super) fn insert(&mut self, key: Key, stamp: Stamp) -> Stamp {
        if self.spans > MOST_SPANS {
            *self = Self::default();
        }
        self.spans += if let Stamp::Dots(area, _) = &stamp { area.spans().len() } else { 1 };
        self.stamps.insert(key, stamp.clone());
        stamp
    }
}

/// The dots of a filled outline, which is in dots. It is moved along its line to where its stems come out truest.
pub(super) fn fitted(outline: &BezPath, em: f64, line: Option<Axis>) -> Stamp {
    let polygon = Polygon::new(outline);
    let shift = line.filter(|_| em <= LARGEST_FITTED_EM).map_or(Vec2::ZERO, |axis| {
        let direction = if axis == Axis::Across { Vec2::new(1.0, 0.0) } else { Vec2::new(0.0, 1.0) };
        let shifts = (0..PHASES).map(|phase| direction * f64::from(phase) / f64::from(PHASES));
        shifts.min_by_key(|&shift| polygon.moved(shift).misfit(axis, GLYPH_ROOM)).unwrap_or_default()
    });
    Stamp::Dots(Rc::new(polygon.moved(shift).area(FillRule::NonZero, GLYPH_ROOM)), shift)
}

/// Whether a glyph is bars of a barcode, or a piece of a rule such as an underscore.
pub(super) fn is_bars(outline: &BezPath, glyph: &OutlineGlyph) -> bool {
    /// A quotation mark is two bars too, but short ones.
    const SHORTEST_BAR: f64 = 0.4 * UNITS_PER_EM;
    let is_tall = |bar: &kurbo::Rect| bar.height() >= SHORTEST_BAR;
    match rectangles(outline, FillRule::NonZero).as_deref() {
        Some([bar]) => glyph.advance_width().is_some_and(|advance| bar.width() >= 0.95 * f64::from(advance)),
        Some(bars @ [first, ..]) => bars.iter().all(|bar| is_tall(bar) && (bar.y0 - first.y0).abs() < 1.0),
        _ => false,
    }
}

/// Whether it is `.notdef`, which a font shows for any character that it lacks.
pub(super) fn is_stand_in(glyph: &OutlineGlyph) -> bool {
    glyph.glyph_id().to_u32() == 0
}

/// The character that is lost if this glyph has no outline or is the font's stand-in, unless that is a blank.
pub(super) fn lost_character(glyph: &OutlineGlyph, is_empty: bool) -> Option<char> {
    let is_stand_in = is_stand_in(glyph);
    let character = match (is_empty || is_stand_in).then(|| glyph.as_unicode())? {
        Some(BfString::Char(character)) => character,
        Some(BfString::String(text)) => text.chars().next()?,
        None if is_stand_in && glyph.char_code() > u32::from(b' ') => char::REPLACEMENT_CHARACTER,
        None => return None,
    };
    let is_visible = character.is_alphanumeric() || character.is_ascii_graphic() || is_stand_in;
    let is_blank = character.is_whitespace()
        || character.is_control()
        || matches!(character, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{FEFF}');
    (is_visible && !is_blank).then_some(character)
}
