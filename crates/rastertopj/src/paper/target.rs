//! The paper as the rules of layout see it.

use pj::model::Paper;
use pj::paper::Medium;

use crate::geometry::{Rect, Size};

/// The paper that a page goes on, in dots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Target {
    pub(crate) medium: Medium,
    pub(crate) sheet: Size,
    pub(crate) area: Rect,
    /// What is fitted to the paper starts at the top, because the paper's length says little.
    pub(crate) starts_at_top: bool,
}

impl Target {
    /// A mirror image is laid out in the print area's own mirror image, which may lie a few dots to one side.
    pub(crate) fn new(medium: Medium, paper: &Paper, is_mirrored: bool) -> Self {
        let (width, area) = (paper.width.0, Rect::of_spans(paper.columns, paper.lines));
        let mirrored = Rect { left: width - area.right, right: width - area.left, ..area };
        let is_custom_sheet = medium == Medium::Sheet && paper.size.is_none();
        Self {
            medium,
            sheet: [width, paper.length.0],
            area: if is_mirrored { mirrored } else { area },
            starts_at_top: is_custom_sheet || matches!(medium, Medium::Roll { .. }),
        }
    }

    pub(crate) fn is_roll(&self) -> bool {
        matches!(self.medium, Medium::Roll { .. })
    }

    /// The most ink that one page can take.
    pub(crate) fn room(&self) -> Size {
        [self.area.width(), if self.is_roll() { i32::MAX / 2 } else { self.area.height() }]
    }
}
