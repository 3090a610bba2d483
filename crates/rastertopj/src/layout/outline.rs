//! The rectangles that stand for a page.

use std::ops::Range;

use crate::analyse::Gaps;
use crate::geometry::{Axis, Rect, Scale, Size, Turn, extent};
use crate::source::View;

/// How many dots ink may spread at each edge. A renderer moves an edge by less than a pixel, in each of the two drawings.
fn margin(zoom: Scale) -> i32 {
    if zoom.is(Scale::FULL) { 0 } else { zoom.0.ceil() as i32 }
}

/// How many dots more than its share ink may need at `zoom`: its two margins, and one for rounding.
pub(super) fn slack(zoom: Scale) -> i32 {
    if zoom.is(Scale::FULL) { 0 } else { 2 * margin(zoom) + 1 }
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
    /// The turn that makes its text upright, if the file states that.
    pub(crate) upright: Option<Turn>,
}

impl Outline {
    pub(crate) fn new(page: Rect, ink: Option<Rect>) -> Self {
        Self { page, ink, gaps: Gaps::default(), upright: None }
    }

    pub(super) fn ink_size(&self) -> Size {
        self.ink.map_or([0, 0], Rect::size)
    }

    /// The size of the ink with all of its gaps shortened.
    pub(super) fn least_size(&self) -> Size {
        let spare = |axis: Axis| self.gaps[axis as usize].iter().map(extent).sum::<i32>();
        Axis::BOTH.map(|axis| self.ink_size()[axis as usize] - spare(axis))
    }

    /// The outline in the pixels of `view`. Its ink is sure to hold all that a renderer draws there.
    pub(super) fn seen_in(&self, View { part, zoom, turn }: View) -> Self {
        let drawn = part.scaled(zoom);
        let moved = |it: Rect| it.relative_to(drawn).turned(turn, drawn.size());
        let margin = margin(zoom);
        let scaled = |it: Rect| if margin == 0 { it } else { it.covering(zoom) };
        let ink = self.ink.and_then(|ink| scaled(ink).grown([margin; 2]).intersection(drawn));
        // What stays of a gap, 1 mm at each end, is far more than that error.
        let strip = |axis: Axis, gap: &Range<i32>| {
            let columns = scaled(Rect::new(gap.clone(), gap.clone()));
            moved(columns).range(if turn.is_sideways() { axis.other() } else { axis })
        };
        let gaps = Axis::BOTH.map(|axis| {
            let mut gaps: Vec<_> = self.gaps[axis as usize].iter().map(|gap| strip(axis, gap)).collect();
            gaps.sort_by_key(|gap| gap.start);
            // At a tiny scale, rounding makes gaps meet.
            gaps.dedup_by(|next, kept| {
                let is_joined = next.start <= kept.end;
                kept.end = if is_joined { next.end.max(kept.end) } else { kept.end };
                is_joined
            });
            gaps
        });
        Self {
            page: moved(self.page.scaled(zoom)),
            ink: ink.map(moved),
            gaps: turn.apply(gaps),
            upright: None,
        }
    }
}
