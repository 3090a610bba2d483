//! What is known about the blocks of a page, spread over the pixels of a row.

use super::blocks::Blocks;
use super::extremes::highest;
use crate::pixels::pack::dot;

/// The bits of a gain that lie after its point. The rest hold the gain of the darkest paper, which is 8.
pub(super) const GAIN_BITS: u32 = 13;

/// What the pixels are multiplied by to make the paper white. It runs evenly from the middle of one block to the next.
pub(super) struct Gains {
    side: usize,
    columns: usize,
    /// For each block.
    blocks: Vec<u16>,
    /// The upper of two rows of blocks, and for each of the two a gain for every column of pixels.
    upper: Option<usize>,
    rows: [Vec<u16>; 2],
}

impl Gains {
    /// `greys` has the paper's grey for each of the `blocks`.
    pub(super) fn new(width: usize, blocks: &Blocks, greys: &[u8]) -> Self {
        let gain =
            |&grey: &u8| u16::try_from((255 << GAIN_BITS) / u32::from(grey.max(1))).unwrap_or(u16::MAX);
        let (Blocks { side, columns, .. }, rows) = (blocks, [vec![0; width], vec![0; width]]);
        Self { side: *side, columns: *columns, blocks: greys.iter().map(gain).collect(), upper: None, rows }
    }

    /// The rows above and below row `y` of the page, and how far down between them it lies, in 65536ths.
    pub(super) fn around(&mut self, y: i32) -> (&[Vec<u16>; 2], u16) {
        let (side, columns) = (self.side, self.columns);
        let past_middle = (y as usize).saturating_sub(side / 2);
        let upper = past_middle / side;
        if self.upper.replace(upper) != Some(upper) {
            for (row, gains) in (upper..).zip(&mut self.rows) {
                let blocks = &self.blocks[row.min(self.blocks.len() / columns - 1) * columns..][..columns];
                let gain = |column: usize| i32::from(blocks[column.min(columns - 1)]);
                let (edge, rest) = gains.split_at_mut(side / 2);
                edge.fill(blocks[0]);
                for (column, span) in rest.chunks_mut(side).enumerate() {
                    let (from, step) = (gain(column), (gain(column + 1) - gain(column)) / side as i32);
                    (0..).zip(span).for_each(|(x, gain)| *gain = (from + step * x) as u16);
                }
            }
        }
        (&self.rows, (((past_middle % side) << u16::BITS) / side) as u16)
    }
}

/// For each pixel: whether its block and those around it are paper.
pub(super) struct Inside {
    side: usize,
    columns: usize,
    /// For each block: 0 if that is so.
    outside: Vec<u8>,
    /// A row of blocks, and a value for each of its columns of pixels.
    held: Option<usize>,
    pixels: Vec<u8>,
}

impl Inside {
    /// `paper` lists those of the `blocks` that are paper.
    pub(super) fn new(width: usize, blocks: &Blocks, paper: &[usize]) -> Self {
        let mut outside = vec![1; blocks.len()];
        paper.iter().for_each(|&block| outside[block] = 0);
        let outside = highest(&outside, blocks.columns, 1);
        Self { side: blocks.side, columns: blocks.columns, outside, held: None, pixels: vec![0; width] }
    }

    pub(super) fn row(&mut self, y: i32) -> &[u8] {
        let row = (y as usize / self.side).min(self.outside.len() / self.columns - 1);
        if self.held.replace(row) != Some(row) {
            for (column, pixels) in self.pixels.chunks_mut(self.side).enumerate() {
                pixels.fill(dot(self.outside[row * self.columns + column.min(self.columns - 1)] == 0));
            }
        }
        &self.pixels
    }
}
