//! Finds barcodes whose bars are upright: many solid strokes of several widths, side by side.

use std::ops::Range;

use super::{Barcode, narrowest_class};
use crate::geometry::{Axis, Dpi, Rect, extent};
use crate::pixels::Mask;

/// The distance between the rows that are compared.
const STEP_MM: f64 = 0.75;
/// A bar keeps its edges for this many steps. The stems of ordinary text do not.
const LEAST_STEPS: i32 = 3;
/// The shortest Code 128 has 13 bars.
const LEAST_BARS: usize = 12;
/// A short Code 128 may have only the two narrow bars of its start and stop among its 19.
const NARROW_SHARE: usize = 10;
const WIDEST_ELEMENT_MM: f64 = 5.0;

/// A stretch of ink in a row, and how many steps above it look the same.
struct Stroke {
    columns: Range<i32>,
    steps: i32,
}

impl Stroke {
    fn middle(&self) -> i32 {
        (self.columns.start + self.columns.end) / 2
    }
}

pub(super) fn find(dark: &Mask, dpi: Dpi) -> Vec<Barcode> {
    let (step, widest) = (dpi.mm(STEP_MM), dpi.mm(WIDEST_ELEMENT_MM));
    let is_bar = |stroke: &Stroke| stroke.steps >= LEAST_STEPS && extent(&stroke.columns) <= widest;
    let are_neighbours =
        |a: &Stroke, b: &Stroke| is_bar(a) && is_bar(b) && b.columns.start - a.columns.end <= widest;
    let (mut found, mut strokes) = (Vec::<Barcode>::new(), Vec::new());
    for y in (0..dark.size()[1]).step_by(step as usize) {
        strokes = follow(&strokes, dark, y - step..y);
        for bars in strokes.chunk_by(are_neighbours).filter(|bars| bars.len() >= LEAST_BARS) {
            let Some(module) = module_of(bars) else { continue };
            let columns = bars[0].columns.start..bars[bars.len() - 1].columns.end;
            let bounds = Rect::new(columns, y - LEAST_STEPS * step..y + 1);
            match found.iter_mut().rfind(|code| code.bounds.intersection(bounds).is_some()) {
                Some(code) => code.bounds = code.bounds.union(bounds),
                None => found.push(Barcode { bounds, module, scan: Some(Axis::Across) }),
            }
        }
    }
    found
}

/// The strokes of the row after `rows`, given those of its first row.
fn follow(above: &[Stroke], dark: &Mask, rows: Range<i32>) -> Vec<Stroke> {
    let mut above = above.iter().peekable();
    let stroke = |columns: Range<i32>| {
        // An edge may move by a pixel, as in a scan that is slightly askew.
        while above.next_if(|it| it.columns.start < columns.start - 1).is_some() {}
        let same = above.peek().filter(|it| {
            it.columns.start <= columns.start + 1
                && (it.columns.end - columns.end).abs() <= 1
                // The dots of a halftone line up too, but are not joined.
                && rows.clone().all(|y| dark.is_set(it.middle(), y))
        });
        Stroke { columns, steps: same.map_or(0, |it| it.steps + 1) }
    };
    dark.runs(rows.end).map(stroke).collect()
}

/// `None` for a ruler, a grid or large lettering, whose strokes are all alike or far apart.
fn module_of(bars: &[Stroke]) -> Option<f64> {
    let widths: Vec<i32> = bars.iter().map(|bar| extent(&bar.columns)).collect();
    let spaces: Vec<i32> = bars.windows(2).map(|pair| pair[1].columns.start - pair[0].columns.end).collect();
    let (ink, paper) = (widths.iter().sum::<i32>(), spaces.iter().sum::<i32>());
    let narrow = narrowest_class(widths.clone(), NARROW_SHARE);
    let wide_bars = widths.iter().filter(|&&width| f64::from(width) >= 1.6 * narrow).count();
    let module = (narrow + narrowest_class(spaces, NARROW_SHARE)) / 2.0;
    (wide_bars * 8 >= bars.len() && 2 * ink >= paper && ink <= 3 * paper).then_some(module)
}
