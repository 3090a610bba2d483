//! Makes the paper of a photographed or scanned page white, and its strokes black.

use super::blocks::Blocks;
use super::maps::{GAIN_BITS, Gains, Inside};
use crate::geometry::Dpi;
use crate::pixels::pack::dot;
use crate::pixels::{Greymap, WHITE};
use crate::render::vectors::widest;

/// The middle of a blurred stroke is this near to its fringe.
const FRINGE_MM: f64 = 0.6;
/// The contrast below which a pixel is paper, at the least and at the most.
const FLOORS: [u8; 2] = [14, 56];
/// The pixels that are worked out at once, and how many on each side of them are looked at.
const WORD: usize = 64;
const MARGIN: usize = 16;

/// How much darker than the paper the marks on it are, where 255 is black.
#[derive(Clone, Copy)]
pub(super) struct Contrasts {
    /// What bare paper reaches.
    pub(super) grain: u8,
    /// What the usual stroke has.
    pub(super) stroke: u8,
}

pub(super) struct Paper {
    gains: Gains,
    is_inside: Inside,
    cuts: Cuts,
    fringe: i32,
    /// A ring of rows, each with its number and with a [`MARGIN`] at both ends.
    contrasts: Vec<(Option<i32>, Vec<u8>)>,
    whitened: Vec<u8>,
}

impl Paper {
    /// `paper` lists the blocks that are paper, and `greys` has the paper's grey for every block.
    pub(super) fn new(
        width: usize,
        blocks: &Blocks,
        paper: &[usize],
        greys: &[u8],
        contrasts: Contrasts,
        dpi: Dpi,
    ) -> Self {
        let (width, fringe) = (width.next_multiple_of(WORD), dpi.mm(FRINGE_MM).min(MARGIN as i32));
        Self {
            gains: Gains::new(width, blocks, greys),
            is_inside: Inside::new(width, blocks, paper),
            cuts: Cuts::new(contrasts),
            fringe,
            contrasts: vec![(None, vec![0; width + 2 * MARGIN]); 2 * fringe as usize + 1],
            whitened: vec![0; width],
        }
    }

    /// Row `y` of the page. Rows are worked out fastest from the top down.
    pub(super) fn whiten(&mut self, page: &Greymap, y: i32) -> &[u8] {
        let [width, height] = page.size();
        let around = (y - self.fringe).max(0)..(y + self.fringe + 1).min(height);
        around.clone().for_each(|y| self.divide(page, y));
        let row = |y: i32| &self.contrasts[y as usize % self.contrasts.len()].1[..];
        let rows: Vec<&[u8]> = around.map(row).collect();
        let (level, fringe, cuts) = (row(y), self.fringe as usize, self.cuts);
        let words = self
            .whitened
            .as_chunks_mut::<WORD>()
            .0
            .iter_mut()
            .zip(self.is_inside.row(y).as_chunks::<WORD>().0);
        widest(
            #[inline(always)]
            || {
                for (left, (whitened, is_inside)) in (0..).step_by(WORD).zip(words) {
                    let contrasts = &level[MARGIN + left..][..WORD];
                    if contrasts.iter().fold(0, |most, &it| it.max(most)) <= cuts.floor {
                        *whitened = [WHITE; WORD];
                        continue;
                    }
                    let peaks = extremes(&rows, left, fringe, 0, u8::max);
                    let valleys = extremes(&rows, left, fringe, u8::MAX, u8::min);
                    let mut greys = [0; WORD];
                    for x in 0..WORD {
                        greys[x] = cuts.grey(contrasts[x], [valleys[x], peaks[x]], is_inside[x] != 0);
                    }
                    *whitened = greys;
                }
            },
        );
        &self.whitened[..width as usize]
    }

    /// Works out the contrasts of row `y`, unless they are at hand.
    fn divide(&mut self, page: &Greymap, y: i32) {
        let slot = y as usize % self.contrasts.len();
        let (held, contrasts) = &mut self.contrasts[slot];
        if held.replace(y) == Some(y) {
            return;
        }
        let (pixels, (rows, down)) = (page.row(y), self.gains.around(y));
        let (before, rest) = contrasts.split_at_mut(MARGIN);
        let (contrasts, after) = rest.split_at_mut(pixels.len());
        widest(
            #[inline(always)]
            || {
                let high = |a: u16, b: u16| ((u32::from(a) * u32::from(b)) >> u16::BITS) as u16;
                for ((contrast, &pixel), (&above, &below)) in
                    contrasts.iter_mut().zip(pixels).zip(rows[0].iter().zip(&rows[1]))
                {
                    let gain = high(above, !down) + high(below, down);
                    *contrast = !(high(u16::from(pixel) << (u16::BITS - GAIN_BITS), gain).min(255) as u8);
                }
            },
        );
        before.fill(contrasts[0]);
        after.fill(contrasts[contrasts.len() - 1]);
    }
}

/// For a word of pixels from column `left`: the `extreme` within `reach` columns, in all of the `rows`.
#[inline(always)]
fn extremes(
    rows: &[&[u8]],
    left: usize,
    reach: usize,
    neutral: u8,
    extreme: impl Fn(u8, u8) -> u8,
) -> [u8; WORD] {
    let mut columns = [neutral; WORD + 2 * MARGIN];
    for row in rows {
        let row = &row[left..][..WORD + 2 * MARGIN];
        (0..WORD + 2 * MARGIN).for_each(|x| columns[x] = extreme(columns[x], row[x]));
    }
    let mut all = [neutral; WORD];
    for start in MARGIN - reach..=MARGIN + reach {
        let columns = &columns[start..][..WORD];
        (0..WORD).for_each(|x| all[x] = extreme(all[x], columns[x]));
    }
    all
}

/// The contrasts at which a pixel turns white or black.
#[derive(Clone, Copy)]
struct Cuts {
    /// Grain, and what shows through from the back, have no more than this.
    floor: u8,
    /// From the foot of an edge to its top.
    least_edge: u8,
    /// The inside of a thick stroke has this.
    solid: u8,
    /// In 256ths: what the greys between are stretched by, so that black stays black.
    stretch: u16,
}

impl Cuts {
    fn new(Contrasts { grain, stroke }: Contrasts) -> Self {
        let floor =
            grain.saturating_add(grain / 2).max(stroke / 4).min(stroke / 2).clamp(FLOORS[0], FLOORS[1]);
        let stretch = (255 * 256_u16).div_ceil(255 - u16::from(floor / 2));
        Self { floor, least_edge: (floor + floor / 2).max(stroke / 3), solid: stroke - stroke / 4, stretch }
    }

    /// It only chooses between finished values, so that a loop over it vectorises.
    #[inline(always)]
    fn grey(self, contrast: u8, [valley, peak]: [u8; 2], is_inside: bool) -> u8 {
        let rise = peak.wrapping_sub(valley);
        let is_edge = is_inside & (rise >= self.least_edge);
        // Paler marks stay grey, so that pencil, stamps and shading neither vanish nor turn black.
        let mark = (u16::from(contrast.saturating_sub(self.floor / 2)).wrapping_mul(self.stretch) >> 8) as u8;
        let level = mark | dot(is_inside & (contrast >= self.solid));
        let edge = dot(contrast > valley.wrapping_add(rise / 2).wrapping_sub(rise / 32));
        !(dot(contrast > self.floor) & if is_edge { edge } else { level })
    }
}
