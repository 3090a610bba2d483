//! Thin lines, solid or dashed, and what a page holds besides them.

use std::ops::Range;

use super::marks;
use crate::geometry::{Axis, Dpi, Rect, extent};
use crate::pixels::Mask;

/// A line has paper on both sides at one of these distances. The first lets two frames stand close.
const CLEARANCES_MM: [f64; 2] = [0.4, 0.9];
/// The side of the smallest sticker.
const SHORTEST_MM: f64 = 9.0;
/// A stroke with two more of its length within this distance is a bar of a barcode.
const BARS_MM: f64 = 5.0;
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
            let dashes = without_stray_ends(dashes, dpi);
            let columns = dashes[0].start..dashes[dashes.len() - 1].end;
            let Some(is_dashed) = as_line(inked, dashes, y, dpi) else { continue };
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

/// A solid line does not go on in the stem of a letter that happens to stand beyond its end.
fn without_stray_ends(runs: &[Range<i32>], dpi: Dpi) -> &[Range<i32>] {
    let is_long = |run: &Range<i32>| extent(run) >= dpi.mm(SHORTEST_MM);
    match (runs.iter().position(is_long), runs.iter().rposition(is_long)) {
        (Some(first), Some(last)) if !is_dashed(runs, dpi) => {
            // Two dashed frames that share a side may fill each other's gaps, up to where one of them ends.
            let start = if are_regular(&runs[..first]) { 0 } else { first };
            &runs[start..if are_regular(&runs[last + 1..]) { runs.len() } else { last + 1 }]
        }
        _ => runs,
    }
}

fn is_dashed(runs: &[Range<i32>], dpi: Dpi) -> bool {
    let lengths = || runs.iter().map(extent);
    2 * lengths().filter(|&len| len < dpi.mm(SHORTEST_MM)).sum::<i32>() > lengths().sum()
}

/// Whether the thin `runs` of row `y` are dashed, if they make a line at all.
fn as_line(inked: &Mask, runs: &[Range<i32>], y: i32, dpi: Dpi) -> Option<bool> {
    let (columns, shortest) = (runs.first()?.start..runs.last()?.end, dpi.mm(SHORTEST_MM));
    let (len, thin) = (extent(&columns), runs.iter().map(extent).sum::<i32>());
    let ink =
        |y: i32| if (0..inked.size()[1]).contains(&y) { inked.count(y, columns.clone()) as i32 } else { 0 };
    if len < shortest || 5 * thin < len || 4 * ink(y) > 5 * thin {
        return None;
    }
    // The top of a line of text is thin too, but has the rest of its letters on one side.
    let clear = [-1, 1].map(|side| CLEARANCES_MM.map(|mm| 4 * ink(y + side * dpi.mm(mm)) <= thin));
    let is_dashed = is_dashed(runs, dpi);
    // The feet of descenders are clear at the lesser distance, but are no regular dashes.
    let is_alone = clear == [[true; 2]; 2];
    let is_line =
        is_alone || clear.iter().all(|side| side.contains(&true)) && (!is_dashed || are_regular(runs));
    let has_bars_on = |side: i32| {
        let is_full: Vec<bool> =
            (0..dpi.mm(BARS_MM)).map(|distance| 20 * ink(y + side * distance) >= 19 * len).collect();
        is_full.windows(2).filter(|pair| pair == &[false, true]).count() >= 2
    };
    (is_line && !has_bars_on(-1) && !has_bars_on(1)).then_some(is_dashed)
}

/// Whether most of at least five dashes follow each other at one distance.
fn are_regular(dashes: &[Range<i32>]) -> bool {
    let mut steps: Vec<i32> = dashes.windows(2).map(|pair| pair[1].start - pair[0].start).collect();
    steps.sort_unstable();
    steps.len() >= 4 && steps[steps.len() * 3 / 4] - steps[steps.len() / 4] <= 2
}
