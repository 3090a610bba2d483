//! Makes the paper of a photographed or scanned page white, and its strokes black.

use std::ops::Range;

use super::blocks::Blocks;
use super::extremes::{highest, lowest};
use crate::geometry::Dpi;
use crate::pixels::{Greymap, WHITE};

/// The middle of a blurred stroke is this near to its fringe.
const FRINGE_MM: f64 = 0.6;
/// The contrast below which a pixel is paper, at the least and at the most.
const FLOORS: [u8; 2] = [14, 56];

/// Contrast is how much darker than the paper a pixel is, where 255 is black.
pub(super) struct Paper {
    side: usize,
    columns: usize,
    /// For each block: the grey of the paper, and whether the block and those around it are paper.
    grounds: Vec<u8>,
    is_inside: Vec<bool>,
    fringe: i32,
    /// Grain, and what shows through from the back, have less contrast than this.
    floor: u8,
    /// The contrast of the usual stroke.
    ink: u8,
}

impl Paper {
    /// `paper` lists the blocks that are paper.
    pub(super) fn new(
        blocks: &Blocks,
        grounds: Vec<u8>,
        paper: &[usize],
        [grain, ink]: [u8; 2],
        dpi: Dpi,
    ) -> Self {
        let mut outside = vec![1; blocks.len()];
        paper.iter().for_each(|&block| outside[block] = 0);
        Self {
            side: blocks.side,
            columns: blocks.columns,
            grounds,
            is_inside: highest(&outside, blocks.columns, 1).into_iter().map(|outside| outside == 0).collect(),
            fringe: dpi.mm(FRINGE_MM),
            floor: grain.saturating_add(grain / 2).max(ink / 4).min(ink / 2).clamp(FLOORS[0], FLOORS[1]),
            ink,
        }
    }

    pub(super) fn whiten(&self, page: &Greymap, rows: Range<i32>) -> Vec<u8> {
        let [width, height] = page.size();
        let around = (rows.start - self.fringe).max(0)..(rows.end + self.fringe).min(height);
        let [skipped, end] = [rows.start, rows.end].map(|y| ((y - around.start) * width) as usize);
        let mut contrasts = around.clone().map(|y| page.row(y)).collect::<Vec<_>>().concat();
        let width = width as usize;
        around.zip(contrasts.chunks_mut(width)).for_each(|(y, row)| self.divide(y as usize, row));
        let [peaks, valleys] = [highest, lowest].map(|extreme| extreme(&contrasts, width, self.fringe));
        let least_edge = (self.floor + self.floor / 2).max(self.ink / 3);
        let floor = u32::from(self.floor);
        // Paler marks stay grey, so that pencil, stamps and shading neither vanish nor turn black.
        let greys: [u8; 256] = std::array::from_fn(|contrast| {
            !(255 * (contrast as u32).saturating_sub(floor / 2) / (255 - floor / 2)) as u8
        });
        let mut whitened = contrasts[skipped..end].to_vec();
        for ((y, row), start) in rows.zip(whitened.chunks_mut(width)).zip((skipped..end).step_by(width)) {
            let first = (y as usize / self.side).min(self.grounds.len() / self.columns - 1) * self.columns;
            for (column, pixels) in row.chunks_mut(self.side).enumerate() {
                let (is_inside, start) =
                    (self.is_inside[first + column.min(self.columns - 1)], start + column * self.side);
                for (pixel, (&peak, &valley)) in
                    pixels.iter_mut().zip(peaks[start..].iter().zip(&valleys[start..]))
                {
                    let is_edge = is_inside && peak - valley >= least_edge;
                    *pixel = match *pixel {
                        contrast if contrast <= self.floor => WHITE,
                        contrast
                            if is_edge && contrast > valley + (peak - valley) / 2 - (peak - valley) / 32 =>
                        {
                            0
                        }
                        _ if is_edge => WHITE,
                        contrast if is_inside && contrast >= self.ink - self.ink / 4 => 0,
                        contrast => greys[usize::from(contrast)],
                    };
                }
            }
        }
        whitened
    }

    /// Makes the pixels of row `y` into contrasts. The ground runs evenly from the middle of one block to the next.
    fn divide(&self, y: usize, row: &mut [u8]) {
        let (side, rows) = (self.side, self.grounds.len() / self.columns);
        let past_middle = y.saturating_sub(side / 2);
        let [above, below] =
            [0, 1].map(|next| &self.grounds[(past_middle / side + next).min(rows - 1) * self.columns..]);
        let down = (past_middle % side) as f32 / side as f32;
        let gain = |column: usize| {
            let [above, below] =
                [above, below].map(|grounds| f32::from(grounds[column.min(self.columns - 1)]));
            255.0 / (above + (below - above) * down).max(1.0)
        };
        let (edge, rest) = row.split_at_mut(side / 2);
        let spans =
            rest.chunks_mut(side).enumerate().map(|(column, span)| (span, gain(column), gain(column + 1)));
        for (span, from, to) in std::iter::once((edge, gain(0), gain(0))).chain(spans) {
            let step = (to - from) / side as f32;
            for (x, pixel) in (0_u8..).zip(span) {
                *pixel = !((f32::from(*pixel) * (from + step * f32::from(x))) as u8);
            }
        }
    }
}
