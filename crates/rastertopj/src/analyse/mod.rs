//! Finds things in a page's pixels, and reports them as rectangles for `layout`.

mod bars;
mod expendable;
mod gaps;
mod grid;
mod lines;
mod marks;
mod matrix;
mod reading;
mod survey;

pub(crate) use gaps::{Gaps, KeptGap, spare_bar_rows, spare_gaps, spare_rows};
pub(crate) use grid::{Grid, Sticker};
pub(crate) use lines::Line;
pub(crate) use marks::{Mark, marks};
pub(crate) use survey::Survey;

use crate::geometry::{Axis, Dpi, Rect, Scale, is_about};
use crate::pixels::Mask;

/// A matrix of large modules is one mark only if ink is joined over this much more than the usual distance.
const MATRIX_COARSENESS: [Scale; 3] = [Scale(7.0), Scale(2.6), Scale::FULL];

/// Something that looks like a barcode. It is not decoded, so any symbology counts, and so does a poor copy.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Barcode {
    pub(crate) bounds: Rect,
    /// The width of its narrowest element, in pixels.
    pub(crate) module: f64,
    /// The direction in which a row of bars is read. A two-dimensional code has none.
    pub(crate) scan: Option<Axis>,
}

impl Barcode {
    /// The same barcode on a page whose rows and columns are swapped.
    fn transposed(self) -> Self {
        Self { bounds: self.bounds.transposed(), scan: self.scan.map(Axis::other), ..self }
    }

    /// The symbol with the blank margin that a scanner needs: 10 modules for bars, and 4 for a matrix.
    fn with_quiet_zone(&self) -> Rect {
        self.bounds.grown(Axis::BOTH.map(|axis| {
            let modules = self.scan.map_or(4.0, |scan| if scan == axis { 10.0 } else { 0.0 });
            (modules * self.module).ceil() as i32
        }))
    }
}

/// The barcodes among the `dark` pixels of a page.
pub(crate) fn barcodes(dark: &Mask, dpi: Dpi) -> Vec<Barcode> {
    let transposed = dark.transposed();
    let mut found = bars::find(dark, dpi);
    found.extend(bars::find(&transposed, dpi).into_iter().map(Barcode::transposed));
    let mut matrices: Vec<Barcode> = Vec::new();
    for coarseness in MATRIX_COARSENESS {
        for mark in marks(dark, dpi * coarseness) {
            let recognised = || matrix::recognise(&mark, dark, &transposed, dpi);
            match matrices.iter_mut().find(|matrix| matrix.bounds.intersection(mark.bounds).is_some()) {
                None => matrices.extend(recognised()),
                // A coarse mark may have taken in a word beside a square code.
                Some(matrix) if is_nearly_all_of(mark.bounds, matrix.bounds) => {
                    *matrix = recognised().filter(is_square).unwrap_or(*matrix)
                }
                Some(_) => {}
            }
        }
    }
    // A few rows of a matrix with large modules pass for bars.
    found.retain(|bars| matrices.iter().all(|matrix| !matrix.with_quiet_zone().contains(bars.bounds)));
    found.extend(matrices);
    found
}

fn is_square(code: &Barcode) -> bool {
    is_about(code.bounds.size(), code.bounds.transposed().size())
}

fn is_nearly_all_of(part: Rect, whole: Rect) -> bool {
    part.area() < whole.area() && 2 * part.area() > whole.area()
}

/// The mean of the narrowest class among `widths`. Rounding spreads that class over two whole numbers.
///
/// At least one in `share` of the widths belongs to it. Fewer that are narrower still are noise.
fn narrowest_class(mut widths: Vec<i32>, share: usize) -> f64 {
    widths.sort_unstable();
    let typical = widths.get(widths.len() / share).copied().unwrap_or(1);
    widths.retain(|&width| width <= (typical + 1).max(typical * 3 / 2));
    f64::from(widths.iter().sum::<i32>()) / widths.len().max(1) as f64
}

#[cfg(test)]
mod tests;
