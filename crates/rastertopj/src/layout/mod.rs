//! Decides what goes where, from a page's ink, the loaded paper and the options.
//!
//! Everything here is a pure function of rectangles; `docs/layout.md` has the same rules in words.
//! `planner` puts a page to them. `plan` chooses the turn and the scale, and `position` the place on the paper.
//! `picture`, `stickers` and `sheet` say what to plan for, and `split` cuts a long page on a roll.

mod cut_lines;
mod history;
mod outline;
mod picture;
mod plan;
mod planner;
mod position;
mod sheet;
mod split;
mod stickers;

pub(crate) use outline::Outline;
pub(crate) use planner::{Finding, Layout, Planner};
pub(crate) use position::{Anchor, Position, position, shorten};
pub(crate) use split::split;

use pj::model::{Dots, Model, Paper};

use crate::geometry::{Axis, Rect, Scale, Turn};
use crate::paper::{Loaded, Target};

/// Where on which paper a bitmap goes. The writers take it as it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Placement {
    pub(crate) paper: Paper,
    /// The part of the paper that is sent, which is what a negative makes black.
    pub(crate) window: Rect,
    pub(crate) position: Position,
}

impl Placement {
    /// It takes as much of the `loaded` paper as a page with this `outline` needs, and all of its print area.
    pub(crate) fn new(
        outline: &Outline,
        position: Position,
        (loaded, target): (&Loaded, &Target),
        model: &Model,
    ) -> Self {
        let end = |part| Dots(position.of(part).bottom);
        let paper = loaded.paper_for([outline.ink.map_or(Dots(0), end), end(outline.page)], model);
        let lines = paper.lines.start.0..paper.lines.end().0;
        Self { paper, window: Rect::new(target.area.range(Axis::Across), lines), position }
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
}

#[cfg(test)]
mod tests;
