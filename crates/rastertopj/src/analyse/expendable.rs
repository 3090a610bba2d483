//! Ink that a page may lose: a pale tint all over it, and the ends of hairlines that run to its edge.

use std::ops::Range;

use crate::geometry::{Axis, Dpi, Rect, extent};
use crate::pixels::{Greymap, PALEST_PAPER};

/// A 20% grey. Web pages and tickets have grounds of 3 to 12%, and black type is hard to read on more.
const DARKEST_TINT: u8 = 204;
/// What JPEG's noise adds to a flat grey.
const TINT_NOISE: u8 = 6;
/// A browser's margins leave 80% of a page to its ground.
const LEAST_TINTED_PERCENT: i64 = 60;
/// A line runs to the edge if it ends this near it. A dashed one may end in a gap.
const EDGE_MM: f64 = 2.0;
/// A stroke of 1.5 points, which is twice that of a payment slip's cut lines.
const HAIRLINE_MM: f64 = 0.55;
/// No letter has a thin stroke this long, and no barcode has bars this far apart.
const SHORTEST_LINE_MM: f64 = 15.0;
const LINE_SPACING_MM: f64 = 3.0;
/// With fewer pixels, a line of small type looks like a hairline.
const LEAST_DPI: Dpi = Dpi(90.0);

/// If one pale grey lies all around the `ink` and fills most of the page, the limit below which a grey is darker than that.
pub(super) fn tint(pixels: &Greymap, ink: Rect) -> Option<u8> {
    // A pale frame does not reach this far in, which is 3 mm on A4.
    let inner = ink.grown([-ink.width().min(ink.height()) / 70 - 1; 2]);
    if inner.width().min(inner.height()) < 1
        || 100 * ink.area() < LEAST_TINTED_PERCENT * pixels.bounds().area()
    {
        return None;
    }
    let ends = [inner.top, inner.bottom - 1]
        .into_iter()
        .flat_map(|y| inner.range(Axis::Across).map(move |x| (x, y)));
    let sides = inner.range(Axis::Along).flat_map(|y| [(inner.left, y), (inner.right - 1, y)]);
    let mut rim: Vec<u8> = ends.chain(sides).map(|(x, y)| pixels.row(y)[x as usize]).collect();
    let middle = rim.len() / 2;
    let grey = *rim.select_nth_unstable(middle).1;
    // A banner or a panel may reach the edge.
    let is_even =
        3 * rim.iter().filter(|other| other.abs_diff(grey) <= TINT_NOISE / 2).count() >= 2 * rim.len();
    (is_even && (DARKEST_TINT..PALEST_PAPER).contains(&grey)).then(|| grey - TINT_NOISE)
}

/// `ink` without the ends of hairlines that run to the page's edge. Greys from `paper` up are no ink.
pub(super) fn without_line_ends(pixels: &Greymap, paper: u8, ink: Rect, dpi: Dpi) -> Rect {
    let kept = |axis: Axis| {
        let is_ink = |along: i32, across: i32| {
            let (x, y) = if axis == Axis::Across { (along, across) } else { (across, along) };
            pixels.row(y)[x as usize] < paper
        };
        let (Range { start, end }, breadth) = (ink.range(axis), ink.range(axis.other()));
        let spare = |margin: i32, from: i32, step: i32| {
            let is_ink = |depth, across| is_ink(from + step * depth, across);
            if margin > dpi.mm(EDGE_MM) { 0 } else { line_ends(is_ink, end - start, breadth.clone(), dpi) }
        };
        let kept = start + spare(start, start, 1)..end - spare(pixels.bounds().len(axis) - end, end - 1, -1);
        // A page of nothing but lines keeps them.
        if kept.is_empty() { start..end } else { kept }
    };
    Rect::new(kept(Axis::Across), kept(Axis::Along))
}

/// How deep the ink, which is `len` deep, holds nothing but hairlines that begin at its edge.
fn line_ends(is_ink: impl Fn(i32, i32) -> bool, len: i32, breadth: Range<i32>, dpi: Dpi) -> i32 {
    let shortest = dpi.mm(SHORTEST_LINE_MM);
    if len < shortest || dpi < LEAST_DPI {
        return 0;
    }
    let at_edge: Vec<i32> =
        breadth.clone().filter(|&at| (0..dpi.mm(EDGE_MM)).any(|depth| is_ink(depth, at))).collect();
    let strokes = at_edge.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[run.len() - 1] + 1);
    let is_line = |stroke: &Range<i32>| {
        let is_inked = |depth| stroke.clone().any(|at| is_ink(depth, at));
        let inked = (0..shortest).filter(|&depth| is_inked(depth)).count();
        let goes_on = (shortest * 2 / 3..shortest).any(is_inked);
        extent(stroke) <= dpi.mm(HAIRLINE_MM) + 1 && 4 * inked as i32 >= shortest && goes_on
    };
    let lines: Vec<_> = strokes.filter(is_line).collect();
    if lines.windows(2).any(|pair| pair[1].start - pair[0].end < dpi.mm(LINE_SPACING_MM)) {
        return 0;
    }
    let beside: Vec<i32> = breadth.filter(|at| !lines.iter().any(|line| line.contains(at))).collect();
    (0..len).find(|&depth| beside.iter().any(|&at| is_ink(depth, at))).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::drawing;

    const DPI: Dpi = Dpi(203.0);
    const TEXT: Rect = Rect { left: 200, top: 100, right: 600, bottom: 300 };

    fn kept(marks: &[Rect]) -> Rect {
        let page = drawing([800, 1000], marks);
        without_line_ends(&page, PALEST_PAPER, page.ink_box().unwrap(), DPI)
    }

    #[test]
    fn only_the_ends_of_lines_that_reach_the_edge_are_given_up() {
        let (across, down) = (Rect::new(0..800, 700..702), Rect::new(300..302, 700..1000));
        assert_eq!(kept(&[TEXT, across, down]), Rect { bottom: 702, ..TEXT });
        let dashes = (6..800).step_by(24).map(|x| Rect::new(x..x + 12, 700..702));
        assert_eq!(kept(&dashes.chain([TEXT]).collect::<Vec<_>>()), Rect { bottom: 702, ..TEXT });
        for other in [Rect::new(40..760, 700..702), Rect::new(0..800, 700..712), Rect::new(0..20, 700..702)] {
            assert_eq!(kept(&[TEXT, other]), TEXT.union(other), "{other:?}");
        }
        let bars: Vec<Rect> =
            (700..800).step_by(6).map(|y| Rect::new(0..150, y..y + 3)).chain([TEXT]).collect();
        assert_eq!(kept(&bars).left, 0);
        assert_eq!(kept(&[across]), across);
    }

    #[test]
    fn a_tint_is_pale_even_and_nearly_everywhere() {
        let limit = |part, grey| {
            let mut page = Greymap::white([800, 1000]);
            page.fill(part, grey);
            page.fill(TEXT, 0);
            tint(&page, page.ink_box().unwrap())
        };
        let within_margins = Rect::new(40..760, 40..960);
        assert_eq!([235, 150].map(|grey| limit(within_margins, grey)), [Some(229), None]);
        assert_eq!(limit(TEXT.grown([50; 2]), 235), None);
    }
}
