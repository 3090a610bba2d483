//! Thin lines, solid or dashed, and what a page holds besides them.

use std::ops::Range;

use super::marks;
use crate::geometry::{Axis, Dpi, Rect, extent};
use crate::pixels::Mask;

/// A line has paper on both sides at one of these distances. The first lets two frames stand close.
const CLEARANCES_MM: [f64; 2] = [0.4, 0.9];
/// The side of the smallest sticker.
const SHORTEST_MM: f64 = 9.0;
const WIDEST_DASH_GAP_MM: f64 = 4.0;
/// The corners of stickers are rounded by up to an eighth of an inch.
const CORNER_MM: f64 = 5.0;
/// A page with more lines than this is a drawing, and would take long to search for corners.
const MOST_LINES: usize = 4000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Line {
    pub(crate) bounds: Rect,
    /// The direction in which it runs.
    pub(crate) axis: Axis,
    pub(crate) is_dashed: bool,
}

pub(super) fn find(inked: &Mask, dpi: Dpi) -> Vec<Line> {
    let upright = |line: Line| Line { bounds: line.bounds.transposed(), axis: Axis::Along, ..line };
    let mut lines = level_lines(inked, dpi);
    lines.extend(level_lines(&inked.transposed(), dpi).into_iter().map(upright));
    lines
}

/// The ink that is neither one of the `lines` nor the corner between two of them.
pub(super) fn content(inked: &Mask, lines: &[Line], dpi: Dpi) -> Mask {
    let mut content = inked.clone();
    // The edge of a line in a picture may waver by a pixel.
    lines.iter().for_each(|line| content.clear(line.bounds.grown([1; 2])));
    if lines.len() > MOST_LINES || Axis::BOTH.iter().any(|&axis| lines.iter().all(|line| line.axis != axis)) {
        return content;
    }
    for bounds in marks(&content, dpi).into_iter().map(|mark| mark.bounds) {
        let meets = |axis| {
            lines.iter().any(|it| it.axis == axis && it.bounds.intersection(bounds.grown([3; 2])).is_some())
        };
        if bounds.width().max(bounds.height()) <= dpi.mm(CORNER_MM + 1.0) && Axis::BOTH.into_iter().all(meets)
        {
            content.clear(bounds);
        }
    }
    content
}

fn level_lines(inked: &Mask, dpi: Dpi) -> Vec<Line> {
    let (clearances, height) = (CLEARANCES_MM.map(|mm| dpi.mm(mm)), inked.size()[1]);
    let (mut lines, mut open) = (Vec::new(), Vec::<Line>::new());
    for y in 0..height {
        let runs = inked.thin_runs(y, clearances);
        for dashes in runs.chunk_by(|a, b| b.start - a.end <= dpi.mm(WIDEST_DASH_GAP_MM)) {
            let columns = dashes[0].start..dashes[dashes.len() - 1].end;
            let (len, thin) = (extent(&columns), dashes.iter().map(extent).sum::<i32>());
            let ink =
                |y: i32| if (0..height).contains(&y) { inked.count(y, columns.clone()) as i32 } else { 0 };
            // The top of a line of text is thin too, but has the rest of its letters on one side.
            let is_clear = |side: i32| clearances.iter().any(|distance| 4 * ink(y + side * distance) <= thin);
            if len < dpi.mm(SHORTEST_MM)
                || 5 * thin < len
                || 4 * ink(y) > 5 * thin
                || !is_clear(-1)
                || !is_clear(1)
            {
                continue;
            }
            let is_dashed = 2 * dashes.iter().filter(is_dash(dpi)).map(extent).sum::<i32>() > thin;
            let bounds = Rect::new(columns, y..y + 1);
            match open.iter_mut().find(|line| line.bounds.grown([0, 1]).intersection(bounds).is_some()) {
                Some(line) => line.bounds = line.bounds.union(bounds),
                None => open.push(Line { bounds, axis: Axis::Across, is_dashed }),
            }
        }
        lines.extend(open.extract_if(.., |line| line.bounds.bottom <= y));
    }
    lines.extend(open);
    lines
}

fn is_dash(dpi: Dpi) -> impl Fn(&&Range<i32>) -> bool {
    move |run| extent(run) < dpi.mm(SHORTEST_MM)
}
