//! The place that a raster's header gives its bitmap, with the header's rounding undone.

use pj::model::{Dots, Model, Paper, Points, Span};

use super::distortion::Distortion;
use crate::geometry::Rect;
use crate::page::{RenderedPage, SIZE_TOLERANCE, is_same_size};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    pub(crate) paper: Paper,
    /// The bitmap across the sheet.
    pub(crate) columns: Span,
    /// The bitmap along the sheet.
    pub(crate) lines: Span,
    pub(crate) distortion: Option<Distortion>,
}

impl Layout {
    /// The bitmap on the paper.
    pub(super) fn bitmap(&self) -> Rect {
        Rect::of_spans(self.columns, self.lines)
    }

    /// Whether the bitmap has to be turned before it is placed.
    pub(super) fn is_turned(&self) -> bool {
        self.distortion == Some(Distortion::TurnedBack)
    }
}

/// A bitmap of the whole page gives its size to the dot, where the header has only whole points.
pub(super) fn with_exact_size(page: &RenderedPage, model: &Model) -> RenderedPage {
    let size = [page.bitmap.width, page.bitmap.height].map(|side| model.resolution.points(side));
    if page.offset.is_none() && is_same_size(size, page.size, SIZE_TOLERANCE) {
        RenderedPage { size, offset: Some([Points(0.0); 2]), offset_error: Points(0.0), ..page.clone() }
    } else {
        page.clone()
    }
}

pub(super) fn distance(a: Dots, b: Dots) -> Dots {
    (a - b).max(b - a)
}

/// A start within `slack` of `start` from which `len` dots lie inside `area`.
pub(super) fn settle(area: Span, start: Dots, len: Dots, slack: Dots) -> Option<Dots> {
    slide_into(area, start, len).filter(|&inside| distance(inside, start) <= slack)
}

/// The start nearest to `start` from which `len` dots lie inside `area`.
pub(super) fn slide_into(area: Span, start: Dots, len: Dots) -> Option<Dots> {
    (len <= area.len).then(|| start.clamp(area.start, area.end() - len))
}
