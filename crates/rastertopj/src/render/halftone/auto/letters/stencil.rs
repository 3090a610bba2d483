//! A bit for each pixel of a part of the page.

use std::ops::Range;

use super::WORD;
use super::flood::Run;
use crate::geometry::Rect;
use crate::pixels::pack::pack;
use crate::render::vectors::widest;

#[derive(Clone, Debug)]
pub(super) struct Stencil {
    /// The page's row and word at the top left. Both may lie outside the page.
    top: isize,
    left: isize,
    stride: usize,
    words: Vec<u64>,
}

impl Stencil {
    /// A blank one that covers `part`.
    pub(super) fn new(part: Rect) -> Self {
        let [left, last] = [part.left, part.right - 1].map(|x| (x as isize).div_euclid(WORD as isize));
        let stride = (last + 1 - left) as usize;
        Self { top: part.top as isize, left, stride, words: vec![0; stride * part.height() as usize] }
    }

    /// The `runs` lie within it.
    pub(super) fn add(&mut self, runs: &[Run]) {
        for run in runs {
            let row = (run.row() as isize - self.top) * self.stride as isize - self.left;
            for word in run.columns().start / WORD..run.columns().end.div_ceil(WORD) {
                self.words[(row + word as isize) as usize] |= bits_of(word, run.columns());
            }
        }
    }

    /// With a disc of this radius around each pixel. A disc that passes one side comes in at the other.
    pub(super) fn grown(&self, radius: usize) -> Self {
        let (mut grown, len) = (self.clone(), self.words.len());
        let half_width = |down: usize| (radius * radius + radius / 2 - down * down).isqrt();
        // The middle row of a disc is added first, and so is widened most often.
        let mut scratch = vec![0; len + 2];
        widest(
            #[inline(always)]
            || {
                for down in 1..=radius {
                    (half_width(down)..half_width(down - 1))
                        .for_each(|_| widen(&mut grown.words, &mut scratch));
                    let distance = len.min(down * self.stride);
                    grown.words[distance..].iter_mut().zip(&self.words).for_each(|(to, above)| *to |= above);
                    grown.words.iter_mut().zip(&self.words[distance..]).for_each(|(to, below)| *to |= below);
                }
                (0..half_width(radius)).for_each(|_| widen(&mut grown.words, &mut scratch));
            },
        );
        grown
    }

    pub(super) fn inverted(mut self) -> Self {
        self.words.iter_mut().for_each(|word| *word = !*word);
        self
    }

    pub(super) fn words_mut(&mut self) -> &mut [u64] {
        &mut self.words
    }

    pub(super) fn words(&self) -> &[u64] {
        &self.words
    }

    /// For each word that lies on a page of this size: its index here, its row, and its index in that row.
    pub(super) fn places(&self, [width, height]: [usize; 2]) -> impl Iterator<Item = [usize; 3]> + use<> {
        let Self { top, left, stride, .. } = *self;
        let rows = top.max(0)..(top + (self.words.len() / stride) as isize).min(height as isize);
        let words = left.max(0)..(left + stride as isize).min(width.div_ceil(WORD) as isize);
        rows.flat_map(move |y| {
            words
                .clone()
                .map(move |word| [(y - top) * stride as isize + word - left, y, word].map(|it| it as usize))
        })
    }
}

/// A bit for each of `pixels` that is a dot.
#[inline(always)]
pub(super) fn packed(pixels: &[u8; WORD]) -> u64 {
    let mut bytes = [0; WORD / 8];
    pack(pixels, &mut bytes);
    u64::from_be_bytes(bytes)
}

/// The bits of a row's `word` that lie in `columns`.
pub(super) fn bits_of(word: usize, columns: Range<usize>) -> u64 {
    let from = |x: usize| u64::MAX.checked_shr(x.saturating_sub(word * WORD).min(WORD) as u32).unwrap_or(0);
    from(columns.start) & !from(columns.end)
}

/// Sets the bits beside each set one. `scratch` is a blank word longer at both ends.
#[inline(always)]
fn widen(words: &mut [u64], scratch: &mut [u64]) {
    scratch[1..=words.len()].copy_from_slice(words);
    for ((word, before), after) in words.iter_mut().zip(&*scratch).zip(&scratch[2..]) {
        *word |= (*word << 1) | (*word >> 1) | (before << (WORD - 1)) | (after >> (WORD - 1));
    }
}
