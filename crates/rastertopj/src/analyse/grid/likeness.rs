//! How much two cells of a grid look alike, whatever their words and numbers are.

use crate::analyse::Barcode;
use crate::geometry::{Dpi, Rect, Size};
use crate::pixels::Mask;

/// Ink is summed in squares of this side.
const SQUARE_MM: f64 = 0.5;
/// Cells are compared in blocks of so many squares a side. At 2 mm a word is a grey bar.
const BLOCK_SQUARES: i32 = 4;
/// The bounds of a barcode may miss this much of its bars.
const BARCODE_RIM_MM: f64 = 0.8;
/// Less ink than a square of this side is no text. Two letters of 8 points have as much.
const LEAST_INK_MM: f64 = 0.9;
/// Two barcodes have more than this in common, and a barcode has less with the boldest text.
const LEAST_WHOLE: f64 = 0.7;

/// The ink of a page, as sums from its top left corner, so that any block takes four look-ups.
pub(super) struct Densities {
    square: i32,
    size: Size,
    /// Of all that is no barcode, and of the barcodes.
    sums: [Vec<u32>; 2],
    least_ink: u32,
}

/// The ink in each block of a cell: of all that is no barcode, and of the barcodes.
pub(super) struct Look([Vec<u32>; 2]);

#[derive(Clone, Copy)]
pub(super) struct Likeness {
    /// From 0 to 1.
    pub(super) share: f64,
    /// Two cells of which only one has a barcode say half as much as others.
    pub(super) weight: f64,
}

impl Densities {
    pub(super) fn new(content: &Mask, barcodes: &[Barcode], dpi: Dpi) -> Self {
        let square = dpi.mm(SQUARE_MM);
        let (size, mut text) = (content.size().map(|side| side / square + 2), content.clone());
        barcodes.iter().for_each(|code| text.clear(code.bounds.grown([dpi.mm(BARCODE_RIM_MM); 2])));
        let mut sums = [(); 2].map(|()| vec![0_u32; size[0] as usize * size[1] as usize]);
        let index = |x: i32, y: i32| (y / square + 1) as usize * size[0] as usize + (x / square + 1) as usize;
        for y in 0..content.size()[1] {
            for run in text.runs(y) {
                for left in (run.start / square * square..run.end).step_by(square as usize) {
                    sums[0][index(left, y)] += (run.end.min(left + square) - run.start.max(left)) as u32;
                }
            }
        }
        for code in barcodes.iter().filter_map(|code| code.bounds.intersection(Rect::of_size(content.size())))
        {
            for y in (code.top..code.bottom).step_by(square as usize) {
                // Half of any barcode is ink.
                (code.left..code.right)
                    .step_by(square as usize)
                    .for_each(|x| sums[1][index(x, y)] = (square * square + 1) as u32 / 2);
            }
        }
        for sums in &mut sums {
            let mut above = vec![0_u32; size[0] as usize];
            for row in sums.chunks_exact_mut(size[0] as usize) {
                let mut left = 0;
                for (sum, above) in row.iter_mut().zip(&mut above) {
                    left += *sum;
                    *above += left;
                    *sum = *above;
                }
            }
        }
        Self { square, size, sums, least_ink: dpi.mm(LEAST_INK_MM).pow(2) as u32 }
    }

    /// The blocks of `frame`, with only the ink that lies in `cell`.
    pub(super) fn look(&self, frame: Rect, cell: Rect) -> Look {
        let edges = |start: i32, len: i32, least: i32, most: i32, axis: usize| -> Vec<usize> {
            let step = BLOCK_SQUARES * self.square;
            let edge =
                |index: i32| ((start + index * step).clamp(least, most) + self.square / 2) / self.square;
            (0..=len / step + 1).map(|index| edge(index).clamp(0, self.size[axis] - 1) as usize).collect()
        };
        let columns = edges(frame.left, frame.width(), cell.left, cell.right, 0);
        let rows = edges(frame.top, frame.height(), cell.top, cell.bottom, 1);
        Look(self.sums.each_ref().map(|sums| {
            let sum = |x: usize, y: usize| sums[y * self.size[0] as usize + x];
            let block = |x: &[usize], y: &[usize]| {
                sum(x[1], y[1]) + sum(x[0], y[0]) - sum(x[0], y[1]) - sum(x[1], y[0])
            };
            rows.windows(2).flat_map(|y| columns.windows(2).map(move |x| block(x, y))).collect()
        }))
    }

    /// The share of their ink that two cells have in the same blocks.
    ///
    /// Text and barcodes are compared apart, each only if both cells have it, so a sticker may lack its barcode.
    pub(super) fn likeness(&self, Look(a): &Look, Look(b): &Look) -> Likeness {
        let totals = [0, 1].map(|kind| [a, b].map(|look| look[kind].iter().sum::<u32>()));
        let share = |kind: usize| {
            let [in_a, in_b] = totals[kind];
            let shared: u32 = a[kind].iter().zip(&b[kind]).map(|(a, b)| a.min(b)).sum();
            // The geometric mean lets a short name count as like a long one.
            (in_a.min(in_b) >= self.least_ink)
                .then(|| f64::from(shared) / (f64::from(in_a) * f64::from(in_b)).sqrt())
        };
        let (share, weight) = match [0, 1].map(share) {
            [Some(text), Some(codes)] => (text.midpoint(codes), 1.0),
            [text, None] if totals[1].iter().any(|&codes| codes >= self.least_ink) => {
                // A barcode that was not recognised in one of the two counts as its text.
                let all = |look: &[Vec<u32>; 2], index: usize| look[0][index] + look[1][index];
                let shared: u32 = (0..a[0].len()).map(|index| all(a, index).min(all(b, index))).sum();
                let whole = 2.0 * f64::from(shared) / f64::from(totals.as_flattened().iter().sum::<u32>());
                (text.unwrap_or(0.0).max(if whole >= LEAST_WHOLE { whole } else { 0.0 }), 0.5)
            }
            [text, codes] => (text.or(codes).unwrap_or(0.0), 1.0),
        };
        Likeness { share, weight }
    }
}
