//! A page in squares of 2 mm, which are larger than a stroke and smaller than a shadow.

use super::extremes::closed;
use crate::geometry::Dpi;
use crate::pixels::Greymap;

const CELL_MM: f64 = 0.5;
const CELLS: usize = 4;

/// Each list has a value for each block, row after row.
pub(super) struct Blocks {
    /// In pixels.
    pub(super) side: usize,
    pub(super) columns: usize,
    /// The grey that is left when all strokes are taken away.
    pub(super) grounds: Vec<u8>,
    pub(super) darkest: Vec<u8>,
    /// The sum of the pixels.
    pub(super) sums: Vec<u32>,
}

impl Blocks {
    /// A part of a block at the right or at the bottom is left out.
    pub(super) fn of(page: &Greymap, dpi: Dpi) -> Self {
        let cell = dpi.mm(CELL_MM) as usize;
        let side = CELLS * cell;
        let [columns, rows] = page.size().map(|len| len as usize / side);
        let (mut lightest, mut darkest, mut sums) =
            (vec![0; columns * rows], vec![u8::MAX; columns * rows], vec![0; columns * rows]);
        let (mut column_sums, mut column_lows) = (vec![0_u16; columns * side], vec![0; columns * side]);
        for band in 0..rows * CELLS {
            column_sums.fill(0);
            column_lows.fill(u8::MAX);
            for y in band * cell..(band + 1) * cell {
                for ((sum, low), &pixel) in
                    column_sums.iter_mut().zip(&mut column_lows).zip(page.row(y as i32))
                {
                    (*sum, *low) = (*sum + u16::from(pixel), pixel.min(*low));
                }
            }
            let blocks =
                (band / CELLS * columns..).zip(column_sums.chunks(side).zip(column_lows.chunks(side)));
            for (block, (column_sums, lows)) in blocks {
                darkest[block] = lows.iter().copied().fold(darkest[block], u8::min);
                // Taking the mean of a cell keeps the grain out of the ground.
                for sum in column_sums.chunks(cell).map(|sums| u32::from(sums.iter().sum::<u16>())) {
                    lightest[block] = lightest[block].max((sum / (cell * cell) as u32) as u8);
                    sums[block] += sum;
                }
            }
        }
        // A thick stroke fills a whole block.
        let grounds = closed(&lightest, columns.max(1), 1);
        Self { side, columns, grounds, darkest, sums }
    }

    pub(super) fn len(&self) -> usize {
        self.grounds.len()
    }

    /// How much darker than its ground the darkest pixel of a block is, where 255 is black.
    pub(super) fn contrast(&self, block: usize) -> u8 {
        let ground = u32::from(self.grounds[block].max(1));
        (255 * ground.saturating_sub(self.darkest[block].into()) / ground) as u8
    }

    /// The blocks that share a side with `block`.
    pub(super) fn neighbours(&self, block: usize) -> impl Iterator<Item = usize> + use<> {
        let (columns, column) = (self.columns, block % self.columns);
        let beside = [(column > 0).then(|| block - 1), (column + 1 < columns).then_some(block + 1)];
        let upright = [block.checked_sub(columns), Some(block + columns).filter(|&below| below < self.len())];
        beside.into_iter().chain(upright).flatten()
    }

    /// The block that holds a pixel, or the nearest one.
    pub(super) fn at(&self, x: i32, y: i32) -> usize {
        let [column, row] = [x, y].map(|at| at as usize / self.side);
        row.min(self.len() / self.columns - 1) * self.columns + column.min(self.columns - 1)
    }
}
