//! Decides what goes where, from a page's ink, the loaded paper and the options.
//!
//! Everything here is a pure function of rectangles; `docs/layout.md` has the same rules in words.
//! `plan` chooses the turn and the scale. When the page has been drawn that way, `position` puts it
//! on the paper. `picture` and `sheet` say what to plan for, and `split` cuts a long page on a roll.

mod picture;
mod plan;
mod position;
mod sheet;
mod split;

pub(crate) use picture::{Sizing, exact_anchor, size_picture};
pub(crate) use plan::{Plan, fitting_zoom, plan};
pub(crate) use position::{Anchor, Position, position, shorten};
pub(crate) use sheet::{SMALLEST_WHOLE, divide, may_be_sheet};
pub(crate) use split::split;

use pj::model::Paper;

use crate::analyse::Gaps;
use crate::geometry::{Axis, Rect, Scale, Size, Turn, extent};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Medium {
    /// A PocketJet's page, on any type of paper.
    Sheet,
    /// An RJ's roll. Its print area is that of a nominal page, which ink may overrun.
    Roll {
        /// The user has asked for pages of this length.
        has_length: bool,
    },
    /// An RJ's die-cut label.
    Label,
}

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
    fn room(&self) -> Size {
        [self.area.width(), if self.is_roll() { i32::MAX / 2 } else { self.area.height() }]
    }
}

/// A page or a part of one, as its pixels show it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Outline {
    /// The edges of the page.
    pub(crate) page: Rect,
    /// `None` on a blank page.
    pub(crate) ink: Option<Rect>,
    /// Empty unless gaps may be shortened.
    pub(crate) gaps: Gaps,
}

impl Outline {
    pub(crate) fn new(page: Rect, ink: Option<Rect>) -> Self {
        Self { page, ink, gaps: Gaps::default() }
    }

    fn ink_size(&self) -> Size {
        self.ink.map_or([0, 0], Rect::size)
    }

    /// The size of the ink with all of its gaps shortened.
    fn least_size(&self) -> Size {
        let spare = |axis: Axis| self.gaps[axis as usize].iter().map(extent).sum::<i32>();
        Axis::BOTH.map(|axis| self.ink_size()[axis as usize] - spare(axis))
    }
}

/// What the options say about the size of the print.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scaling {
    /// True size, or as much less as the ink needs.
    Auto,
    /// The whole page, margins and all, just fits the print area.
    Fit,
    /// The page covers the print area, and the rest is cut off.
    Fill,
    /// True size, whatever is cut off.
    None,
}

/// What the options say about which way up a page goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Orientation {
    Auto,
    /// This turn, and a quarter more if the page would then lie across the paper. CUPS turns a PDF so.
    Matched(Turn),
    Fixed(Turn),
}

/// The options that outrank the rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Request {
    pub(crate) scaling: Scaling,
    pub(crate) orientation: Orientation,
    /// Ink may be moved in and gaps shortened. If not, a page of the paper's size stays as it is.
    pub(crate) may_move: bool,
}

/// How a page's pixels relate to dots. A zoom is a number of dots for each pixel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Zooms {
    /// The zoom at which the page has its true size.
    pub(crate) natural: Scale,
    /// The largest that the rules may choose.
    pub(crate) most: Scale,
    /// Drawing the page again at another scale may make its ink this many dots larger.
    pub(crate) slack: i32,
}

/// Whether each side of `size` is within a tenth of that of `other`.
pub(crate) fn is_about(size: Size, other: Size) -> bool {
    (0..2).all(|axis| (size[axis] - other[axis]).abs() <= other[axis] / 10)
}

#[cfg(test)]
mod tests;
