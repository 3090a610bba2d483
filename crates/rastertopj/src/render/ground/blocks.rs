//! A page in squares of 2 mm, which are larger than a stroke and smaller than a shadow.

use super::extremes::closed;
use crate::geometry::Dpi;
use crate::pixels::Greymap;
use crate::render::vectors::widest;

const CELL_MM: f64 = 0.5;
const CELLS: usize = 4;

/// Each list has a value for each block, row after row.
pub(super) struct Blocks {
    /// In pixels.
    pub(super) side: usize,
    pub(super) columns: usize,
    /// The grey that is left when all strokes are taken away.
    pub(super) bare_greys: Vec<u8>,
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
        let (mut lightest, mut darkest, mut sums) = (Vec::new(), Vec::new(), Vec::new());
        let mut band = Band::new(columns * side, cell);
        for row in 0..rows {
            band.measure(page, row * side);
            for left in (0..columns).map(|column| column * side) {
                let cells = || (0..CELLS).map(|index| left + index * cell);
                // Taking the mean of a cell keeps the grain out of the bare grey.
                lightest
                    .push((cells().map(|x| band.lightest[x]).fold(0, u32::max) / (cell * cell) as u32) as u8);
                darkest.push(band.darkest[left..][..side].iter().copied().fold(u8::MAX, u8::min));
                sums.push(cells().map(|x| band.sums[x]).sum());
            }
        }
        // A thick stroke fills a whole block.
        let bare_greys = closed(&lightest, columns.max(1), 1);
        Self { side, columns, bare_greys, darkest, sums }
    }

    pub(super) fn len(&self) -> usize {
        self.bare_greys.len()
    }

    /// How much darker than its bare grey the darkest pixel of a block is, where 255 is black.
    pub(super) fn contrast(&self, block: usize) -> u8 {
        let bare = u32::from(self.bare_greys[block].max(1));
        (255 * bare.saturating_sub(self.darkest[block].into()) / bare) as u8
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

/// A row of blocks, with a value for each column of pixels, so that the loops vectorise.
struct Band {
    cell: usize,
    /// Over the cells that start in a column: the largest sum of one, and the sum of all.
    lightest: Vec<u32>,
    sums: Vec<u32>,
    darkest: Vec<u8>,
    /// For one row of cells: the sum of a column, and of a cell that starts there.
    column_sums: Vec<u16>,
    cell_sums: Vec<u32>,
}

impl Band {
    fn new(width: usize, cell: usize) -> Self {
        let (sums, column_sums) = (vec![0; width], vec![0; width + cell]);
        Self {
            cell,
            lightest: sums.clone(),
            cell_sums: sums.clone(),
            sums,
            darkest: vec![0; width],
            column_sums,
        }
    }

    fn measure(&mut self, page: &Greymap, top: usize) {
        let Self { cell, lightest, sums, darkest, column_sums, cell_sums } = self;
        lightest.fill(0);
        sums.fill(0);
        darkest.fill(u8::MAX);
        widest(
            #[inline(always)]
            || {
                for top in (0..CELLS).map(|index| top + index * *cell) {
                    column_sums.fill(0);
                    for row in (top..top + *cell).map(|y| page.row(y as i32)) {
                        for ((sum, darkest), &pixel) in column_sums.iter_mut().zip(&mut *darkest).zip(row) {
                            (*sum, *darkest) = (*sum + u16::from(pixel), pixel.min(*darkest));
                        }
                    }
                    cell_sums.fill(0);
                    for start in 0..*cell {
                        cell_sums
                            .iter_mut()
                            .zip(&column_sums[start..])
                            .for_each(|(all, &one)| *all += u32::from(one));
                    }
                    for ((lightest, all), &one) in lightest.iter_mut().zip(&mut *sums).zip(&*cell_sums) {
                        (*lightest, *all) = (one.max(*lightest), *all + one);
                    }
                }
            },
        );
    }
}
