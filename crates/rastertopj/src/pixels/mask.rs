//! A page at a bit a pixel, where the top bit is leftmost and 1 is ink.

use std::ops::Range;

use crate::geometry::{Rect, Size};

const WORD_BYTES: usize = size_of::<u64>();

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Mask {
    width: usize,
    /// The bytes of a row. They are whole words, and end with at least one blank bit.
    stride: usize,
    bits: Vec<u8>,
}

impl Mask {
    /// A mask with no rows yet.
    pub(crate) fn new(width: i32) -> Self {
        let width = width as usize;
        Self { width, stride: (width / 8 + 1).next_multiple_of(WORD_BYTES), bits: Vec::new() }
    }

    pub(crate) fn blank([width, height]: Size) -> Self {
        let mask = Self::new(width);
        Self { bits: vec![0; mask.stride * height as usize], ..mask }
    }

    /// Inks some `columns` of row `y`. They lie within the mask.
    pub(crate) fn set(&mut self, y: i32, columns: Range<i32>) {
        let row = &mut self.bits[y as usize * self.stride..][..self.stride];
        columns.for_each(|x| row[x as usize / 8] |= 0x80 >> (x % 8));
    }

    /// Takes the ink out of as much of `part` as lies in the mask.
    pub(crate) fn clear(&mut self, part: Rect) {
        let Some(part) = part.intersection(Rect::of_size(self.size())) else { return };
        let from = |x: i32| u8::MAX.unbounded_shr(x.max(0) as u32);
        for row in self.bits.chunks_exact_mut(self.stride).take(part.bottom as usize).skip(part.top as usize)
        {
            for byte in part.left / 8..=(part.right - 1) / 8 {
                row[byte as usize] &= !from(part.left - 8 * byte) | from(part.right - 8 * byte);
            }
        }
    }

    /// Adds a row, in which eight pixels without ink have the value `background`.
    pub(crate) fn push(&mut self, row: &[u8], background: u8) {
        let start = self.bits.len();
        self.bits.extend(row[..self.width.div_ceil(8)].iter().map(|byte| byte ^ background));
        self.bits.resize(start + self.stride, 0);
        self.bits[start + self.width / 8] &= !(0xFF >> (self.width % 8));
    }

    pub(crate) fn size(&self) -> Size {
        [self.width as i32, (self.bits.len() / self.stride) as i32]
    }

    /// Row `y`, with blank bytes after its last pixel.
    pub(crate) fn row(&self, y: i32) -> &[u8] {
        &self.bits[y as usize * self.stride..][..self.stride]
    }

    /// A pixel outside the mask has no ink.
    pub(crate) fn is_set(&self, x: i32, y: i32) -> bool {
        let [width, height] = self.size();
        (0..width).contains(&x) && (0..height).contains(&y) && self.row(y)[x as usize / 8] << (x % 8) >= 0x80
    }

    /// The stretches of ink in row `y`, from the left.
    pub(crate) fn runs(&self, y: i32) -> impl Iterator<Item = Range<i32>> {
        runs(self.row(y))
    }

    /// The same within some `columns`, which lie in the mask. The rest of the row is not read.
    pub(crate) fn runs_within(&self, y: i32, columns: Range<i32>) -> impl Iterator<Item = Range<i32>> {
        let words = columns.start as usize / 64..(columns.end as usize).div_ceil(64);
        let left = words.start as i32 * 64;
        runs(&self.row(y)[words.start * WORD_BYTES..words.end * WORD_BYTES])
            .map(move |run| (run.start + left).max(columns.start)..(run.end + left).min(columns.end))
            .filter(|run| !run.is_empty())
    }

    /// How many of some `columns` of row `y` have ink. They lie in the mask.
    pub(crate) fn count(&self, y: i32, columns: Range<i32>) -> u32 {
        let words = self.row(y).as_chunks().0.iter().map(|bytes| u64::from_be_bytes(*bytes));
        let from = |x: i32| u64::MAX.unbounded_shr(x.max(0) as u32);
        let inked = (0..columns.end).step_by(64).zip(words).skip(columns.start as usize / 64);
        inked
            .map(|(left, word)| (word & from(columns.start - left) & !from(columns.end - left)).count_ones())
            .sum()
    }

    /// The stretches of columns that have ink in any of `rows`.
    pub(crate) fn runs_in(&self, rows: Range<i32>) -> Vec<Range<i32>> {
        let mut merged = vec![0; self.stride];
        for y in rows {
            merged.iter_mut().zip(self.row(y)).for_each(|(all, one)| *all |= one);
        }
        runs(&merged).collect()
    }

    /// The stretches of row `y` whose ink has paper above it and below it, at one of these `distances` each.
    pub(crate) fn thin_runs(&self, y: i32, distances: [i32; 2]) -> Vec<Range<i32>> {
        let mut thin = self.row(y).to_vec();
        for side in [-1, 1] {
            let rows = distances.map(|distance| y + side * distance);
            if rows.iter().all(|y| (0..self.size()[1]).contains(y)) {
                let beside = self.row(rows[0]).iter().zip(self.row(rows[1]));
                thin.iter_mut().zip(beside).for_each(|(ink, (near, far))| *ink &= !(near & far));
            }
        }
        runs(&thin).collect()
    }

    /// The smallest rectangle that holds all the ink within `part`, which lies in the mask.
    pub(crate) fn ink_box_within(&self, part: Rect) -> Option<Rect> {
        let has_ink = |y: &i32| self.count(*y, part.left..part.right) > 0;
        let mut rows = part.top..part.bottom;
        let rows = rows.clone().find(has_ink)?..rows.rfind(has_ink)? + 1;
        let runs = self.runs_in(rows.clone()).into_iter().map(|run| Rect::new(run, rows.clone()));
        runs.filter_map(|run| run.intersection(part)).reduce(Rect::union)
    }

    /// The smallest rectangle that holds all the ink.
    pub(crate) fn ink_box(&self) -> Option<Rect> {
        let has_ink = |y: &i32| self.row(*y).iter().fold(0, |ink, byte| ink | byte) != 0;
        let mut rows = 0..self.size()[1];
        let rows = rows.clone().find(has_ink)?..rows.rfind(has_ink)? + 1;
        let columns = self.runs_in(rows.clone());
        Some(Rect::new(columns.first()?.start..columns.last()?.end, rows))
    }

    /// The ink with all that lies within `reach` of it. The corners are cut to an octagon, which is nearly round.
    pub(crate) fn grown(&self, reach: i32) -> Self {
        let words = self.stride / WORD_BYTES;
        let blank = || std::iter::repeat_n(0, words);
        let rows = self.bits.as_chunks().0.iter().map(|word| u64::from_be_bytes(*word));
        let mut ink: Vec<u64> = blank().chain(rows).chain(blank()).collect();
        let (mut wider, mut next, inner) = (ink.clone(), ink.clone(), words..ink.len() - words);
        let in_last_word = !(u64::MAX >> (self.width % 64));
        for step in 0..reach {
            // The blank bit at the end of each row keeps ink from passing into the next row.
            for (wider, three) in wider[inner.clone()].iter_mut().zip(ink[words - 1..].windows(3)) {
                *wider = three[1] | three[1] << 1 | three[1] >> 1 | three[0] << 63 | three[2] >> 63;
            }
            let beside = if step % 2 == 0 { &ink } else { &wider };
            let above_and_below = beside.iter().zip(&beside[2 * words..]);
            for ((next, level), (above, below)) in
                next[inner.clone()].iter_mut().zip(&wider[words..]).zip(above_and_below)
            {
                *next = level | above | below;
            }
            next.chunks_exact_mut(words).for_each(|row| row[words - 1] &= in_last_word);
            std::mem::swap(&mut ink, &mut next);
        }
        let bytes: Vec<[u8; WORD_BYTES]> = ink[inner].iter().map(|word| word.to_be_bytes()).collect();
        Self { bits: bytes.into_flattened(), ..*self }
    }

    /// The mask whose rows are the columns of this one.
    pub(crate) fn transposed(&self) -> Self {
        let mut result = Self::new(self.size()[1]);
        result.bits = vec![0; self.width.next_multiple_of(8) * result.stride];
        for (band, rows) in self.bits.chunks(8 * self.stride).enumerate() {
            for column in 0..self.width.div_ceil(8) {
                let square =
                    std::array::from_fn(|y| rows.get(y * self.stride + column).copied().unwrap_or(0));
                if square != [0; 8] {
                    for (x, byte) in transpose(square).into_iter().enumerate() {
                        result.bits[(column * 8 + x) * result.stride + band] = byte;
                    }
                }
            }
        }
        result.bits.truncate(self.width * result.stride);
        result
    }
}

/// Mirrors 8 x 8 bits in their diagonal, by swapping squares of 1, 2 and 4.
fn transpose(rows: [u8; 8]) -> [u8; 8] {
    let mut bits = u64::from_be_bytes(rows);
    for (distance, moved) in [(7, 0x00AA_00AA_00AA_00AA), (14, 0x0000_CCCC_0000_CCCC), (28, 0xF0F0_F0F0)] {
        let differing = (bits ^ (bits >> distance)) & moved;
        bits ^= differing | (differing << distance);
    }
    bits.to_be_bytes()
}

fn runs(row: &[u8]) -> impl Iterator<Item = Range<i32>> {
    let mut words = row.as_chunks().0.iter().map(|bytes| u64::from_be_bytes(*bytes)).chain([0]);
    // `changes` has a bit for each pixel of the current word that differs from the one to its left.
    let (mut word_end, mut last_pixel, mut changes) = (0, 0, 0u64);
    let mut next_change = move || {
        while changes == 0 {
            let word = words.next()?;
            changes = word ^ (word >> 1 | last_pixel << 63);
            (word_end, last_pixel) = (word_end + 64, word & 1);
        }
        let bit = changes.ilog2();
        changes ^= 1 << bit;
        Some(word_end - 1 - bit as i32)
    };
    std::iter::from_fn(move || Some(next_change()?..next_change()?))
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    #[test]
    fn a_dot_grows_into_an_octagon_that_ends_at_the_edge() {
        let mut mask = Mask::new(63);
        (0..5).for_each(|y| mask.push(&[0, 0, 0, 0, 0, 0, 0, if y == 2 { 0b100 } else { 0 }], 0));
        let rows: Vec<_> = (0..5).flat_map(|y| mask.grown(2).runs(y).collect::<Vec<_>>()).collect();
        assert_eq!(rows, [60..63, 59..63, 59..63, 59..63, 60..63]);
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn runs_and_transposing_agree_with_the_bits(width in 1..=136, rows in vec(vec(any::<u8>(), 17), 1..30)) {
            let mut mask = Mask::new(width);
            rows.iter().for_each(|row| mask.push(row, 0xFF));
            let transposed = mask.transposed();
            prop_assert_eq!(transposed.size(), [rows.len() as i32, width]);
            for (y, row) in (0..).zip(&rows) {
                let inked: Vec<i32> = (0..width).filter(|x| row[*x as usize / 8] & (0x80 >> (x % 8)) == 0).collect();
                let middle = width / 2..width - width / 5;
                prop_assert!(mask.runs_within(y, middle.clone()).flatten().eq(inked.iter().copied().filter(|x| middle.contains(x))));
                prop_assert_eq!(mask.count(y, middle.clone()) as usize, mask.runs_within(y, middle).flatten().count());
                prop_assert_eq!(&mask.runs(y).flatten().collect::<Vec<_>>(), &inked);
                prop_assert_eq!(&(0..width).filter(|&x| transposed.is_set(y, x)).collect::<Vec<_>>(), &inked);
            }
        }
    }
}
