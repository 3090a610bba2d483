//! Measures a connected shape, and tells what kind it is.

use super::flood::Run;
use super::level::Background;
use crate::geometry::Rect;
use crate::render::halftone::auto::window::Window;

/// The rules for single pixels take a shape for an area from this thickness on.
pub(super) const THICK: usize = 9;
/// Up to this thickness a second dark ink in a shape is an outline, an underline or a neighbour that touches.
const THICKEST_OF_TWO_INKS: usize = 16;
/// In a photograph, a shape with less contrast is more often a leaf or a crack than a letter.
pub(super) const PLAINLY_SEEN: u8 = 56;
/// Less than 30% of contrast is pale.
pub(super) const PALE: u8 = 77;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Strokes of one ink.
    Letter,
    /// A plain bar or spot. Only its neighbours tell an I or a full stop from a cell or the bar of a chart.
    Block,
    /// A rule or a frame.
    Rule,
    /// A picture, or a panel with something on it.
    Area,
}

#[derive(Debug)]
pub(super) struct Shape {
    /// From the top.
    pub(super) runs: Vec<Run>,
    pub(super) bounds: Rect,
    /// The side of the largest square that fits in it.
    pub(super) thickness: usize,
    /// The most that any of its pixels has.
    pub(super) contrast: u8,
    pub(super) kind: Kind,
}

impl Shape {
    /// `runs` is not empty.
    pub(super) fn of(window: &Window, mut runs: Vec<Run>, background: Background) -> Self {
        runs.sort_unstable_by_key(|run| run.y);
        let (top, bottom) = (runs[0].row(), runs[runs.len() - 1].row() + 1);
        let (left, right) =
            runs.iter().fold((u32::MAX, 0), |(left, right), run| (run.left.min(left), run.right.max(right)));
        let bounds = Rect::new(left as i32..right as i32, top as i32..bottom as i32);
        let peak = |run: &Run| {
            let ink = &window.row(run.row()).pixels()[run.columns()];
            ink.iter().fold(0, |most, &ink| background.contrast(ink).max(most))
        };
        let contrast = runs.iter().map(peak).max().unwrap_or(0);
        let strokes = Strokes::of(&runs, left..right);
        let mut shape = Self { runs, bounds, thickness: strokes.thickest, contrast, kind: Kind::Area };
        if shape.thickness < THICK || shape.has_one_ink(window, background, strokes.area) {
            shape.kind = shape.kind_by_outline(&strokes);
        }
        shape
    }

    /// Whether it may be no more than a scanner's noise, which stays below 12% ink and seldom fills 3 x 3 dots.
    pub(super) fn is_speck(&self) -> bool {
        self.contrast < 32 && self.thickness < 3
    }

    /// A pixel that is paler than the shape's ink lies on an edge. If it lies on a level part, it is another ink.
    fn has_one_ink(&self, window: &Window, background: Background, area: usize) -> bool {
        let (full, step) = (self.contrast - self.contrast / 4, self.contrast / 16);
        let faint = PALE.min(self.contrast / 2);
        let (mut others, mut faint_others) = (0, 0);
        for run in &self.runs {
            let y = run.row();
            let row = |y: usize, x: isize| window.row(y).pixels_from(run.left as isize + x);
            let across = row(y, -1).iter().zip(row(y, 1));
            let down = row(y.wrapping_sub(1), 0).iter().zip(row(y + 1, 0));
            for ((&ink, (left, &right)), (above, &below)) in
                row(y, 0)[..run.len()].iter().zip(across).zip(down)
            {
                let is_level = left.abs_diff(right).max(above.abs_diff(below)) <= step;
                others += usize::from(is_level & (background.contrast(ink) < full));
                faint_others += usize::from(is_level & (background.contrast(ink) < faint));
            }
        }
        8 * faint_others < area && (5 * others < area || self.thickness <= THICKEST_OF_TWO_INKS)
    }

    /// The proportions are those of the regular and bold faces of Helvetica and Times, with room to spare.
    fn kind_by_outline(&self, strokes: &Strokes) -> Kind {
        let ([width, height], thickness) = (self.bounds.size().map(|side| side as usize), self.thickness);
        let is_full = 5 * strokes.area > 4 * width * height || width.min(height) <= thickness + 1;
        if thickness < THICK {
            let is_frame = width.min(height) > 16 * thickness && width.max(height) > 64;
            let is_ruled = |run: &&Run| run.len() > 16 * thickness;
            let in_rules: usize = self.runs.iter().filter(is_ruled).map(|run| run.len()).sum();
            if is_frame || 4 * in_rules > 3 * strokes.area {
                return Kind::Rule;
            }
        } else {
            // Cells that hang on the rules of their table, and bands that bear letters.
            let long_runs = self.runs.iter().filter(|run| run.len() > 8 * thickness).count();
            let is_band = width > height && 4 * long_runs > 3 * thickness;
            if is_band || thickness > 4 * strokes.mean_thickness {
                return Kind::Area;
            }
        }
        if is_full || 5 * thickness > 2 * width.max(height) { Kind::Block } else { Kind::Letter }
    }
}

struct Strokes {
    area: usize,
    thickest: usize,
    mean_thickness: usize,
}

impl Strokes {
    /// The `runs` are in order, and lie within `columns`.
    fn of(runs: &[Run], columns: std::ops::Range<u32>) -> Self {
        // For each column: the rows of its latest upright stretch of pixels.
        let mut stretches = vec![(0, u32::MAX); columns.len()];
        let (mut area, mut thickest, mut uprights) = (0, 0, 0);
        for run in runs {
            let mut tall_in_a_row = 0;
            for (top, end) in &mut stretches[(run.left - columns.start) as usize..][..run.len()] {
                let is_new = *end != run.y;
                uprights += usize::from(is_new);
                (*top, *end) = (if is_new { run.y } else { *top }, run.y + 1);
                tall_in_a_row = if *end - *top > thickest { tall_in_a_row + 1 } else { 0 };
                if tall_in_a_row > thickest {
                    (thickest, tall_in_a_row) = (thickest + 1, 0);
                }
            }
            area += run.len();
        }
        Self { area, thickest: thickest as usize, mean_thickness: area.div_ceil(uprights.max(runs.len())) }
    }
}
