//! A page at a byte a pixel, where 0 is black.

use wide::u8x16;

use super::Mask;
use super::letters::WHITE_LETTER;
use super::shared::Lease;
use super::storage::Storage;
use super::turning::quarter_turn;
use crate::geometry::{Rect, Size, Turn};
use crate::pixels::pack::pack_darker_than;

pub(crate) const WHITE: u8 = u8::MAX;
/// A pixel with less than 5% ink counts as paper, so the noise of a JPEG does not move a page.
pub(crate) const PALEST_PAPER: u8 = 243;
const MID_GREY: u8 = 128;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Greymap {
    width: usize,
    pixels: Storage,
}

impl Greymap {
    /// `pixels` holds whole rows of `width`, which is not 0.
    pub(crate) fn new(width: usize, pixels: Vec<u8>) -> Self {
        Self { width, pixels: Storage::Heap(pixels) }
    }

    /// The pixels that another process has drawn. `lease` holds whole rows of `width`, which is not 0.
    pub(crate) fn shared(width: i32, lease: Lease) -> Self {
        Self { width: width as usize, pixels: Storage::Shared(lease) }
    }

    pub(crate) fn black([width, height]: Size) -> Self {
        Self { width: width as usize, pixels: Storage::zeroed(width as usize * height as usize) }
    }

    pub(crate) fn white(size: Size) -> Self {
        let mut page = Self::black(size);
        page.pixels.fill(WHITE);
        page
    }

    pub(crate) fn size(&self) -> Size {
        [self.width as i32, (self.pixels.len() / self.width) as i32]
    }

    pub(crate) fn bounds(&self) -> Rect {
        Rect::of_size(self.size())
    }

    pub(crate) fn pixels(&self) -> &[u8] {
        &self.pixels
    }

    pub(crate) fn pixels_mut(&mut self) -> &mut [u8] {
        &mut self.pixels
    }

    pub(crate) fn row(&self, y: i32) -> &[u8] {
        &self.pixels[y as usize * self.width..][..self.width]
    }

    pub(crate) fn row_mut(&mut self, y: i32) -> &mut [u8] {
        &mut self.pixels[y as usize * self.width..][..self.width]
    }

    /// Gives one grey to as much of `part` as lies in this picture.
    pub(crate) fn fill(&mut self, part: Rect, grey: u8) {
        if let Some(part) = part.intersection(self.bounds()) {
            (part.top..part.bottom)
                .for_each(|y| self.row_mut(y)[part.left as usize..part.right as usize].fill(grey));
        }
    }

    /// Copies `pixels` to `place`, which has their size and lies within this picture.
    pub(super) fn put(&mut self, pixels: &Self, place: Rect) {
        for y in place.top..place.bottom {
            self.row_mut(y)[place.left as usize..place.right as usize]
                .copy_from_slice(pixels.row(y - place.top));
        }
    }

    /// The smallest rectangle that holds all the ink. Only the margins around it are read.
    pub(crate) fn ink_box(&self) -> Option<Rect> {
        self.box_darker_than(PALEST_PAPER)
    }

    /// The same, where only what is darker than `limit` counts as ink.
    pub(crate) fn box_darker_than(&self, limit: u8) -> Option<Rect> {
        let (is_ink, has_ink) = (|pixel: &u8| *pixel < limit, |pixels: &[u8]| has_darker(pixels, limit));
        let rows = || self.pixels.chunks_exact(self.width);
        let (top, bottom) = (rows().position(has_ink)?, rows().rposition(has_ink)? + 1);
        let (mut left, mut right) = (self.width, 0);
        for row in rows().take(bottom).skip(top) {
            if has_ink(&row[..left]) {
                left = row.iter().position(is_ink)?;
            }
            if has_ink(&row[right..]) {
                right = row.iter().rposition(is_ink)? + 1;
            }
        }
        Some(Rect::new(left as i32..right as i32, top as i32..bottom as i32))
    }

    /// The pixels that are nearer to black than to white, which gives a bar its true width.
    pub(crate) fn dark(&self) -> Mask {
        self.darker_than(MID_GREY)
    }

    /// Makes paper of all that is not darker than `limit`. White letters keep their mark.
    pub(crate) fn whiten(&mut self, limit: u8) {
        let whitened = |grey: u8| if grey >= limit && grey != WHITE_LETTER { WHITE } else { grey };
        self.pixels.iter_mut().for_each(|pixel| *pixel = whitened(*pixel));
    }

    /// With [`PALEST_PAPER`], the pixels that are not paper.
    pub(crate) fn darker_than(&self, limit: u8) -> Mask {
        let mut mask = Mask::new(self.size()[0]);
        let mut bits = vec![0; self.width.div_ceil(8)];
        for row in self.pixels.chunks_exact(self.width) {
            pack_darker_than(limit, row, &mut bits);
            mask.push(&bits, 0);
        }
        mask
    }

    /// A copy of `part`, which is white where it lies outside this picture.
    pub(crate) fn cropped(&self, part: Rect) -> Self {
        let mut copy = Self::white(part.size());
        if let Some(shared) = part.intersection(self.bounds()) {
            let (len, target) = (shared.width() as usize, (shared.left - part.left) as usize);
            for y in shared.top..shared.bottom {
                copy.row_mut(y - part.top)[target..][..len]
                    .copy_from_slice(&self.row(y)[shared.left as usize..][..len]);
            }
        }
        copy
    }

    pub(crate) fn turned(mut self, turn: Turn) -> Self {
        match turn {
            Turn::None => {}
            Turn::Half => self.pixels.reverse(),
            Turn::Left | Turn::Right => {
                let [width, height] = self.size().map(|side| side as usize);
                let mut pixels = Storage::zeroed(self.pixels.len());
                quarter_turn(&self.pixels, width, turn, &mut pixels);
                self = Self { width: height, pixels };
            }
        }
        self
    }

    /// Swaps left and right.
    pub(crate) fn mirror(&mut self) {
        self.pixels.chunks_exact_mut(self.width).for_each(<[u8]>::reverse);
    }
}

fn has_darker(pixels: &[u8], limit: u8) -> bool {
    let (blocks, palest) = (pixels.chunks_exact(16), u8x16::splat(limit));
    let has_ink_in_rest = blocks.remainder().iter().any(|&pixel| pixel < limit);
    let lanes = |block: &[u8]| block.try_into().map_or(palest, u8x16::from_array);
    has_ink_in_rest || blocks.fold(palest, |darkest, block| darkest.min(lanes(block))) != palest
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{drawing, seeded};

    #[test]
    fn a_left_turn_takes_the_top_right_corner_to_the_top_left() {
        let picture = Greymap::new(3, vec![1, 2, 3, 4, 5, 6]);
        assert_eq!(picture.clone().turned(Turn::Left), Greymap::new(2, vec![3, 6, 2, 5, 1, 4]));
        assert_eq!(picture.clone().turned(Turn::Right), Greymap::new(2, vec![4, 1, 5, 2, 6, 3]));
        assert_eq!(picture.clone().turned(Turn::Half), Greymap::new(3, vec![6, 5, 4, 3, 2, 1]));
    }

    #[test]
    fn faint_noise_is_no_ink() {
        assert_eq!(Greymap::new(2, vec![255, 243, 250, 255]).ink_box(), None);
        assert_eq!(Greymap::new(2, vec![255, 243, 242, 255]).ink_box(), Some(Rect::new(0..1, 1..2)));
    }

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn a_rectangle_turns_with_its_picture(x in 0..100, y in 0..100, width in 1..50, height in 1..90) {
            let (size, ink) = ([150, 190], Rect::new(x..x + width, y..y + height));
            for turn in [Turn::None, Turn::Left, Turn::Half, Turn::Right] {
                let turned = drawing(size, &[ink]).turned(turn);
                prop_assert_eq!(turned.ink_box(), Some(ink.turned(turn, size)));
                prop_assert_eq!(turned.darker_than(PALEST_PAPER).ink_box(), turned.ink_box());
            }
        }
    }
}
