//! The rows and columns that a page can lose without any change to a letter, a bar or a symbol.

use std::ops::Range;

use super::Barcode;
use crate::geometry::{Axis, Dpi, Rect, extent};
use crate::pixels::Mask;

/// This much of a barcode's height stays.
const KEPT_BARS_MM: f64 = 6.0;
/// A side of a frame, or a rule, is a stroke at most this wide and at least this long.
const WIDEST_RULE_MM: f64 = 2.0;
const SHORTEST_RULE_MM: f64 = 15.0;
/// The stem of a large letter is less slender than this.
const RULE_SLENDERNESS: i32 = 20;
/// Rules that are nearer to each other may be a symbol's bars.
const RULE_SPACING_MM: f64 = 3.0;
const MOST_RULES: usize = 12;

/// The columns and the rows that can be left out, each in rising order.
pub(crate) type Gaps = [Vec<Range<i32>>; 2];

/// How much of every gap stays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum KeptGap {
    /// 2 mm, which leaves lines of text as they are.
    Wide,
    /// 0.7 mm, which may bring them closer.
    Narrow,
}

impl KeptGap {
    fn pixels(self, dpi: Dpi) -> i32 {
        dpi.mm(if self == Self::Wide { 2.0 } else { 0.7 })
    }
}

/// The spare part of each blank gap within `ink`, between columns and between rows.
pub(crate) fn spare_gaps(inked: &Mask, ink: Rect, barcodes: &[Barcode], dpi: Dpi) -> Gaps {
    let sideways: Vec<Barcode> = barcodes.iter().map(|code| code.transposed()).collect();
    [
        spare_rows(&inked.transposed(), ink.transposed(), &sideways, KeptGap::Wide, dpi),
        spare_rows(inked, ink, barcodes, KeptGap::Wide, dpi),
    ]
}

/// The spare part of each blank gap between rows of `ink`. The barcodes keep their quiet zones.
pub(crate) fn spare_rows(
    inked: &Mask,
    ink: Rect,
    barcodes: &[Barcode],
    kept: KeptGap,
    dpi: Dpi,
) -> Vec<Range<i32>> {
    let kept = kept.pixels(dpi);
    let mut spare: Vec<_> =
        blank_rows(inked, ink, kept, dpi).into_iter().map(|gap| inner(gap, kept)).collect();
    for zone in barcodes.iter().filter_map(|code| code.with_quiet_zone().intersection(ink)) {
        let beside =
            |gap: Range<i32>| [gap.start..gap.end.min(zone.top), gap.start.max(zone.bottom)..gap.end];
        spare = spare.into_iter().flat_map(beside).filter(|gap| !gap.is_empty()).collect();
    }
    spare
}

/// The rows that upright bars can lose, where nothing stands beside the bars but more of the same.
pub(crate) fn spare_bar_rows(dots: &Mask, barcodes: &[Barcode], dpi: Dpi) -> Vec<Range<i32>> {
    let is_in_bars = |y: &i32| {
        let mut codes = barcodes.iter().filter(|code| code.bounds.range(Axis::Along).contains(y)).peekable();
        codes.peek().is_some() && codes.all(|code| code.scan == Some(Axis::Across))
    };
    let rows: Vec<i32> = (0..dots.size()[1]).filter(is_in_bars).collect();
    let equal_rows = rows.chunk_by(|&above, &below| above + 1 == below && dots.row(above) == dots.row(below));
    let spare = |rows: &[i32]| inner(rows[0]..rows[0] + rows.len() as i32, dpi.mm(KEPT_BARS_MM));
    equal_rows.map(spare).filter(|rows| !rows.is_empty()).collect()
}

/// `range` without `kept` pixels, half of them at each end.
fn inner(range: Range<i32>, kept: i32) -> Range<i32> {
    range.start + kept / 2..range.end - (kept - kept / 2)
}

/// The stretches of more than `kept` equal rows in `ink` that hold nothing, or only long upright rules.
fn blank_rows(inked: &Mask, ink: Rect, kept: i32, dpi: Dpi) -> Vec<Range<i32>> {
    let strokes = |y| {
        let within = inked.runs(y).filter(|run| run.end > ink.left && run.start < ink.right);
        within.take(MOST_RULES + 1)
    };
    let (mut gaps, mut first, mut top) = (Vec::new(), Vec::new(), ink.top);
    while top < ink.bottom {
        first.clear();
        first.extend(strokes(top));
        let is_like_first = |y: i32| inked.row(y) == inked.row(top) || are_alike(strokes(y), &first);
        let end = (top + 1..ink.bottom).find(|&y| !is_like_first(y)).unwrap_or(ink.bottom);
        if end - top > kept && are_rules(&first, inked, (top + end) / 2, dpi) {
            gaps.push(top..end);
        }
        top = end;
    }
    gaps
}

/// The edge of a rule in a picture may waver by a pixel.
fn are_alike(mut row: impl Iterator<Item = Range<i32>>, other: &[Range<i32>]) -> bool {
    let is_near = |a: Range<i32>, b: &Range<i32>| (a.start - b.start).abs().max((a.end - b.end).abs()) <= 1;
    other.iter().all(|stroke| row.next().is_some_and(|it| is_near(it, stroke))) && row.next().is_none()
}

fn are_rules(strokes: &[Range<i32>], inked: &Mask, y: i32, dpi: Dpi) -> bool {
    let is_rule = |stroke: &Range<i32>| {
        let (x, width) = ((stroke.start + stroke.end) / 2, extent(stroke));
        let least = dpi.mm(SHORTEST_RULE_MM).max(RULE_SLENDERNESS * width);
        let reach =
            |direction: i32| (1..least).take_while(|step| inked.is_set(x, y + direction * step)).count();
        width <= dpi.mm(WIDEST_RULE_MM) && (1 + reach(-1) + reach(1)) as i32 >= least
    };
    // A frame may be drawn double, so a few strokes may stand close.
    let close_pairs = strokes.windows(2).filter(|pair| pair[1].start - pair[0].end < dpi.mm(RULE_SPACING_MM));
    strokes.len() <= MOST_RULES && close_pairs.count() <= 2 && strokes.iter().all(is_rule)
}
