//! Keeps the letters that a file states out of the halftone, and gives those that stand on grey a rim.

use std::ops::Range;

use super::vectors::widest;
use crate::geometry::Dpi;
use crate::pixels::letters::{BLACK_LETTER, WHITE_LETTER};
use crate::pixels::pack::pack_darker_than;
use crate::pixels::{Greymap, Mask, WHITE};

/// At 0.25 mm the screen's dots still blur 8-point type, and at 0.5 mm the rims of a line merge into a box.
const RIM_MM: f64 = 0.35;

/// Whether a pixel is neither black nor white, nor a letter.
#[inline(always)]
fn is_grey(pixel: u8) -> bool {
    pixel.wrapping_sub(BLACK_LETTER + 1) < WHITE_LETTER - BLACK_LETTER - 1
}

/// The letters of one colour.
struct Layer {
    letters: Mask,
    /// `None` if no letter stands on grey.
    rim: Option<Mask>,
}

pub(super) struct Letters {
    black: Layer,
    white: Layer,
    /// Where the ground is grey. A rim changes nothing else, so it spares rules and bars.
    greys: Mask,
}

impl Letters {
    /// Takes the letters out of `pixels`, and puts the ground beside them in their place.
    pub(super) fn lift(pixels: &mut Greymap, dpi: Dpi) -> Self {
        let [black, white] = [BLACK_LETTER, WHITE_LETTER].map(|letter| Layer::lift(pixels, letter, dpi));
        let has_rim = black.rim.is_some() || white.rim.is_some();
        let greys = if has_rim { between(pixels, BLACK_LETTER..WHITE) } else { Mask::new(pixels.size()[0]) };
        Self { black, white, greys }
    }

    /// Puts the letters of row `y` on its `dots`, of which eight without ink are `background`.
    pub(super) fn put_back(&self, y: i32, dots: &mut [u8], background: u8) {
        let put = |dots: &mut u8, places: u8, value: u8| *dots = (*dots & !places) | (value & places);
        let layers = [(&self.white, background), (&self.black, !background)];
        for (rim, value) in layers.iter().filter_map(|(layer, value)| Some((layer.rim.as_ref()?, !value))) {
            let places = rim.row(y).iter().zip(self.greys.row(y));
            dots.iter_mut().zip(places).for_each(|(dots, (rim, grey))| put(dots, rim & grey, value));
        }
        for (layer, value) in layers {
            dots.iter_mut().zip(layer.letters.row(y)).for_each(|(dots, letters)| put(dots, *letters, value));
        }
    }
}

impl Layer {
    fn lift(pixels: &mut Greymap, letter: u8, dpi: Dpi) -> Self {
        let ([width, height], letters) = (pixels.size(), between(pixels, letter..letter + 1));
        let mut on_grey: Option<Mask> = None;
        for y in 0..height {
            let row = pixels.row_mut(y);
            for run in letters.runs(y) {
                let beside =
                    [run.start - 1, run.end].map(|x| row.get(x as usize).copied().unwrap_or(!letter));
                // A letter may touch a rule, so the side that is less like the letter is its ground.
                let ground =
                    if letter == BLACK_LETTER { beside[0].max(beside[1]) } else { beside[0].min(beside[1]) };
                let ground =
                    if ground == !letter { if letter == BLACK_LETTER { WHITE } else { 0 } } else { ground };
                row[run.start as usize..run.end as usize].fill(ground);
                if is_grey(ground) {
                    on_grey.get_or_insert_with(|| Mask::blank([width, height])).set(y, run);
                }
            }
        }
        Self { letters, rim: on_grey.map(|letters| letters.grown(dpi.mm(RIM_MM))) }
    }
}

/// The pixels whose grey is among `greys`, which do not begin at 0.
fn between(pixels: &Greymap, greys: Range<u8>) -> Mask {
    let [width, height] = pixels.size();
    let (mut mask, bytes) = (Mask::new(width), (width as usize).div_ceil(8));
    let (mut below_end, mut below_start) = (vec![0; bytes], vec![0; bytes]);
    for y in 0..height {
        let row = pixels.row(y);
        widest(
            #[inline(always)]
            || {
                pack_darker_than(greys.end, row, &mut below_end);
                pack_darker_than(greys.start, row, &mut below_start);
                below_end.iter_mut().zip(&below_start).for_each(|(bits, darker)| *bits ^= darker);
            },
        );
        mask.push(&below_end, 0);
    }
    mask
}
