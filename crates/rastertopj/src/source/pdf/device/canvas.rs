//! Paints marks on grey pixels.

use super::marks::{Area, Body, Clip, Mark, OPAQUE, Paint, Plane, Span, columns, mixed};
use super::{groups, ink};
use crate::geometry::{Rect, Size};
use crate::pixels::WHITE;
use crate::pixels::letters::{is_reserved, unreserved};
use crate::pixels::pack::dot;
use crate::source::pdf::protocol::Style;

/// The pixels of a page, or of a part of one.
pub(in crate::source::pdf) struct Canvas<'p> {
    bounds: Rect,
    pixels: &'p mut [u8],
    pub(super) style: Style,
    /// How much of what is painted here will show, once the groups around it have been applied.
    pub(super) opacity: u8,
}

impl<'p> Canvas<'p> {
    pub(in crate::source::pdf) fn white(bounds: Rect, pixels: &'p mut [u8]) -> Self {
        pixels.fill(WHITE);
        Self::new(bounds, pixels)
    }

    pub(super) fn new(bounds: Rect, pixels: &'p mut [u8]) -> Self {
        Self { bounds, pixels, style: Style::TrueTones, opacity: OPAQUE }
    }

    pub(super) fn bounds(&self) -> Rect {
        self.bounds
    }

    /// The pixels of `span`, which lies within the canvas.
    #[inline]
    pub(super) fn at(&mut self, span: Span) -> &mut [u8] {
        let start = (span.y - self.bounds.top) as usize * self.bounds.width() as usize;
        &mut self.pixels[start..][columns(span, self.bounds.left)]
    }

    pub(super) fn paint(&mut self, mark: &Mark) {
        let clip = mark.clip.within(self.bounds);
        let Some(bounds) = clip.bounds else { return };
        match &mark.body {
            Body::Boxes(boxes) => {
                for (part, grey) in
                    boxes.iter().filter_map(|(part, grey)| Some((part.intersection(bounds)?, *grey)))
                {
                    rows_of(part)
                        .for_each(|span| clip.cut(span, |span| self.at(span).fill(unreserved(grey))));
                }
            }
            Body::Shape(area, paint) => self.fill(area.spans().iter().copied(), &clip, paint),
            Body::Sheet(paint) => self.fill(rows_of(bounds), &clip, paint),
            Body::Text(run) => ink::set(self, run, &clip),
            Body::Group(group) => groups::paint(self, group, bounds),
        }
    }

    pub(super) fn fill(&mut self, spans: impl Iterator<Item = Span>, clip: &Clip, paint: &Paint) {
        let (mut greys, mut alphas) = (Vec::new(), Vec::new());
        let mut fill = |span: Span| match (&paint.greys, &paint.alphas) {
            (_, Plane::Flat(0)) => {}
            (Plane::Flat(grey), Plane::Flat(OPAQUE)) => self.at(span).fill(unreserved(*grey)),
            (_, Plane::Flat(OPAQUE)) => {
                let greys = paint.greys.of(span, &mut greys);
                self.at(span).iter_mut().zip(greys).for_each(|(pixel, grey)| *pixel = unreserved(*grey));
            }
            _ => overlay(self.at(span), paint.greys.of(span, &mut greys), paint.alphas.of(span, &mut alphas)),
        };
        spans.for_each(|span| clip.cut(span, &mut fill));
    }

    /// Gives one value to the pixels of a glyph, which may be the mark of a letter.
    pub(super) fn stamp(&mut self, glyph: &Area, origin: Size, clip: &Clip, value: u8) {
        /// Most spans of a glyph are shorter than this, and are set in one step.
        const WORD: usize = size_of::<u128>();
        let bounds = glyph.bounds().map(|it| it.moved(origin));
        if clip.area.is_some() || !bounds.zip(clip.bounds).is_some_and(|(glyph, clip)| clip.contains(glyph)) {
            return placed(glyph, origin).for_each(|span| clip.cut(span, |span| self.at(span).fill(value)));
        }
        let (width, values) = (self.bounds.width() as isize, u128::from_ne_bytes([value; WORD]));
        let corner = (origin[1] - self.bounds.top) as isize * width + (origin[0] - self.bounds.left) as isize;
        for span in glyph.spans() {
            let (start, len) = (
                (corner + span.y as isize * width + span.left as isize) as usize,
                (span.right - span.left) as usize,
            );
            match self.pixels[start..].first_chunk_mut::<WORD>() {
                Some(word) if len < WORD => {
                    let places = PREFIXES[len];
                    *word = (u128::from_le_bytes(*word) & !places | values & places).to_le_bytes();
                }
                _ => self.pixels[start..][..len].fill(value),
            }
        }
    }
}

/// For each length, a word whose first so many bytes are set.
static PREFIXES: [u128; 16] = {
    let (mut prefixes, mut len) = ([0; 16], 0);
    while len < prefixes.len() {
        prefixes[len] = (1 << (8 * len)) - 1;
        len += 1;
    }
    prefixes
};

/// The spans of a glyph whose origin lies at `origin`.
pub(super) fn placed(glyph: &Area, [x, y]: Size) -> impl Iterator<Item = Span> {
    glyph.spans().iter().map(move |span| Span { y: span.y + y, left: span.left + x, right: span.right + x })
}

pub(super) fn rows_of(Rect { left, top, right, bottom }: Rect) -> impl Iterator<Item = Span> {
    (top..bottom).map(move |y| Span { y, left, right })
}

/// A function of its own that chooses by masks, so that it vectorises.
#[inline(never)]
fn overlay(pixels: &mut [u8], greys: &[u8], alphas: &[u8]) {
    for ((pixel, &grey), &alpha) in pixels.iter_mut().zip(greys).zip(alphas) {
        *pixel = overlaid(*pixel, grey, alpha);
    }
}

/// `grey` on `pixel`. A letter stays one for as long as it shows through.
#[inline(always)]
pub(super) fn overlaid(pixel: u8, grey: u8, alpha: u8) -> u8 {
    /// Under a veil of this opacity, a letter can hardly be read.
    const HIDING: u8 = 224;
    let is_kept = dot(is_reserved(pixel) & (alpha < HIDING));
    (pixel & is_kept) | (unreserved(mixed(pixel, grey, alpha)) & !is_kept)
}
