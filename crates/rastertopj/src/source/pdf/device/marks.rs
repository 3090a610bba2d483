//! What is painted on a page, in whole dots.

use std::ops::Range;
use std::rc::Rc;

use hayro_interpret::BlendMode;

use crate::geometry::{Rect, Size};
use crate::pixels::{Greymap, luma};

pub(super) const OPAQUE: u8 = u8::MAX;

/// The pixels from `left` up to, but without, `right` in row `y`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Span {
    pub(super) y: i32,
    pub(super) left: i32,
    pub(super) right: i32,
}

/// A set of pixels.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Area {
    /// In reading order, and apart from each other.
    spans: Vec<Span>,
    bounds: Option<Rect>,
}

impl Area {
    /// `spans` may overlap, and come in any order.
    pub(super) fn new(mut spans: Vec<Span>) -> Self {
        spans.sort_unstable();
        spans.dedup_by(|next, kept| {
            let is_joined = next.y == kept.y && next.left <= kept.right;
            kept.right = if is_joined { next.right.max(kept.right) } else { kept.right };
            is_joined
        });
        let bounds = spans.iter().map(|it| Rect::new(it.left..it.right, it.y..it.y + 1)).reduce(Rect::union);
        Self { spans, bounds }
    }

    pub(super) fn of_boxes(boxes: impl Iterator<Item = Rect>) -> Self {
        Self::new(
            boxes
                .flat_map(|Rect { left, top, right, bottom }| {
                    (top..bottom).map(move |y| Span { y, left, right })
                })
                .collect(),
        )
    }

    pub(super) fn spans(&self) -> &[Span] {
        &self.spans
    }

    /// `None` if it is empty.
    pub(super) fn bounds(&self) -> Option<Rect> {
        self.bounds
    }

    /// Passes the parts of `span` that lie in this area to `take`.
    fn cut(&self, span: Span, mut take: impl FnMut(Span)) {
        let first = self.spans.partition_point(|it| (it.y, it.right) <= (span.y, span.left));
        for it in self.spans[first..].iter().take_while(|it| it.y == span.y && it.left < span.right) {
            take(Span { y: span.y, left: it.left.max(span.left), right: it.right.min(span.right) });
        }
    }
}

/// Where painting has an effect.
#[derive(Clone, Debug)]
pub(super) struct Clip {
    /// `None` if that is nowhere.
    pub(super) bounds: Option<Rect>,
    /// `None` if the bounds say it all.
    pub(super) area: Option<Rc<Area>>,
}

impl Clip {
    pub(super) fn to(bounds: Rect) -> Self {
        Self { bounds: Some(bounds), area: None }
    }

    pub(super) fn within(&self, bounds: Rect) -> Self {
        Self { bounds: self.bounds.and_then(|it| it.intersection(bounds)), area: self.area.clone() }
    }

    pub(super) fn within_area(&self, area: &Area) -> Self {
        let mut spans = Vec::new();
        area.spans.iter().for_each(|&span| self.cut(span, |part| spans.push(part)));
        let area = Area::new(spans);
        Self { bounds: area.bounds, area: Some(Rc::new(area)) }
    }

    /// Passes the parts of `span` that may be painted to `take`.
    #[inline]
    pub(super) fn cut(&self, span: Span, mut take: impl FnMut(Span)) {
        let Some(bounds) = self.bounds.filter(|it| (it.top..it.bottom).contains(&span.y)) else { return };
        let span = Span { y: span.y, left: span.left.max(bounds.left), right: span.right.min(bounds.right) };
        match &self.area {
            _ if span.left >= span.right => {}
            Some(area) => area.cut(span, take),
            None => take(span),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Colour {
    pub(super) rgb: [u8; 3],
    pub(super) alpha: u8,
}

impl Colour {
    pub(super) fn grey(self) -> u8 {
        luma(&self.rgb)
    }
}

/// A value for each pixel of a mark.
#[derive(Clone, Debug)]
pub(super) enum Plane {
    Flat(u8),
    /// The values, and where their top left corner lies.
    Map(Greymap, Size),
}

impl Plane {
    /// `values` cover `bounds`. Those that are all alike are much quicker to paint with.
    pub(super) fn of_values(values: Greymap, bounds: Rect) -> Self {
        let first = values.pixels()[0];
        let is_flat = |y| values.row(y).iter().fold(0, |differing, value| differing | (value ^ first)) == 0;
        if (0..bounds.height()).all(is_flat) {
            Self::Flat(first)
        } else {
            Self::Map(values, [bounds.left, bounds.top])
        }
    }

    /// The values of `span`, which lies within the plane. `flat` is room for those of a flat one.
    pub(super) fn of<'a>(&'a self, span: Span, flat: &'a mut Vec<u8>) -> &'a [u8] {
        match self {
            Self::Map(values, [left, top]) => &values.row(span.y - top)[columns(span, *left)],
            Self::Flat(value) => {
                flat.clear();
                flat.resize((span.right - span.left) as usize, *value);
                flat
            }
        }
    }
}

/// The indices of `span` in a row that begins at `left`.
#[inline]
pub(super) fn columns(span: Span, left: i32) -> Range<usize> {
    (span.left - left) as usize..(span.right - left) as usize
}

#[derive(Clone, Debug)]
pub(super) struct Paint {
    pub(super) greys: Plane,
    pub(super) alphas: Plane,
}

/// The glyphs of one call, which are all set in one way.
#[derive(Debug)]
pub(super) struct Run {
    /// Each glyph, and where its origin lies.
    pub(super) glyphs: Vec<(Rc<Area>, Size)>,
    pub(super) colour: Colour,
    /// The size of the type on paper.
    pub(super) points: f64,
    /// Its line is neither level nor upright.
    pub(super) is_slanted: bool,
    /// The page has a fill that is as dark as the text, but of another hue.
    pub(super) has_like_ground: bool,
}

#[derive(Debug)]
pub(super) struct Group {
    pub(super) marks: Vec<Mark>,
    pub(super) opacity: u8,
    pub(super) mask: Plane,
    pub(super) blend: BlendMode,
    /// Nothing has been painted below it within the group around it.
    pub(super) is_on_nothing: bool,
}

#[derive(Debug)]
pub(super) enum Body {
    /// Opaque rectangles, each with its grey.
    Boxes(Vec<(Rect, u8)>),
    Shape(Area, Paint),
    /// It covers all of its clip.
    Sheet(Paint),
    Text(Run),
    Group(Group),
}

#[derive(Debug)]
pub(super) struct Mark {
    /// Its bounds are the mark's own too.
    pub(super) clip: Clip,
    pub(super) body: Body,
}

pub(super) fn bounds_of(marks: &[Mark]) -> Option<Rect> {
    marks.iter().filter_map(|mark| mark.clip.bounds).reduce(Rect::union)
}

/// The product of two fractions of 255.
#[inline(always)]
pub(super) fn times(a: u8, b: u8) -> u8 {
    mixed(0, a, b)
}

/// `over` on `under`, with this much opacity.
#[inline(always)]
pub(super) fn mixed(under: u8, over: u8, alpha: u8) -> u8 {
    let sum = u16::from(under) * u16::from(!alpha) + u16::from(over) * u16::from(alpha) + 128;
    ((sum + (sum >> 8)) >> 8) as u8
}

pub(super) fn to_byte(fraction: f32) -> u8 {
    (fraction * 255.0 + 0.5) as u8
}
