//! A short cut for tiles that hold only black, white and areas of one light grey, as tables do.
//!
//! There the rules come to this: the grey is screened, except within 2 dots of black. That takes a bit
//! for each pixel where `tile` takes a byte.

use super::rules::DRAWN_EDGE;
use super::window::{Greys, INSIDE, Patch};
use super::{REACH, SPAN, TILE, TILE_BYTES, TileDots, screen};
use crate::halftone::pack::{dot, pack};

/// Steps that grow a dot into a square of 5, which is the halo, and of 9, which is an area and covers a stair.
const WITHIN_2: [usize; 2] = [1, 1];
const WITHIN_4: [usize; 2] = [1, 3];

/// A bit for each pixel of a patch.
type Bits = [u128; SPAN];

#[derive(Debug)]
pub(super) struct Tint {
    /// The grey that was last screened, and its dots.
    grey: u8,
    screened: [u128; TILE],
}

impl Default for Tint {
    fn default() -> Self {
        Self { grey: 0, screened: [0; TILE] }
    }
}

impl Tint {
    /// Returns false, with `dots` untouched, if the tile needs the full rules.
    pub(super) fn decide(&mut self, patch: &Patch<'_>, dots: &mut TileDots) -> bool {
        let (mut black, mut grey, mut greys) = ([0; SPAN], [0; SPAN], Greys::None);
        for ((row, black), grey) in patch.rows.iter().zip(&mut black).zip(&mut grey) {
            let inked;
            (*black, inked) = row.black_and_inked(patch.column);
            *grey = inked & !*black;
            if *grey != 0 {
                greys = greys.and(row.greys);
            }
        }
        let len = patch.rows.len();
        match greys {
            Greys::One(ink) if ink < DRAWN_EDGE && !has_detail(&black, &grey, len) => self.screen(ink),
            _ => return false,
        }
        let mut halo = black;
        grow(&mut halo, len, &WITHIN_2);
        for (y, dots) in (REACH..).zip(&mut dots[..patch.height()]) {
            let bits = black[y] | (grey[y] & !halo[y] & self.screened[(patch.top + y - REACH) % TILE]);
            dots.copy_from_slice(&bits.to_be_bytes()[REACH / 8..][..TILE_BYTES]);
        }
        true
    }

    fn screen(&mut self, grey: u8) {
        if std::mem::replace(&mut self.grey, grey) != grey {
            for (y, bits) in self.screened.iter_mut().enumerate() {
                let printed = screen::thresholds(y).map(|threshold| dot(grey > threshold));
                let mut bytes = [0; SPAN / 8];
                pack(&printed, &mut bytes[REACH / 8..][..TILE_BYTES]);
                *bits = u128::from_be_bytes(bytes);
            }
        }
    }
}

/// Whether any grey in the tile may be a stroke or a fringe. The patch has `len` rows.
fn has_detail(black: &Bits, grey: &Bits, len: usize) -> bool {
    let mut near_paper: Bits = std::array::from_fn(|y| !(black[y] | grey[y]));
    if near_paper[..len].iter().all(|&paper| paper == 0) {
        return false;
    }
    grow(&mut near_paper, len, &WITHIN_4);
    let (mut areas, mut near_black) = (near_paper.map(|bits| !bits), *black);
    grow(&mut areas, len, &WITHIN_4);
    grow(&mut near_black, len, &WITHIN_4);
    (REACH..len - REACH).any(|y| grey[y] & (!areas[y] | (near_paper[y] & near_black[y])) & INSIDE != 0)
}

/// Grows the set bits of the first `len` rows by each step in turn. As much of the border then means nothing.
#[inline(always)]
fn grow(bits: &mut Bits, len: usize, steps: &[usize]) {
    for &step in steps {
        let source = *bits;
        for y in step..len - step {
            let column = source[y - step] | source[y] | source[y + step];
            bits[y] = (column << step) | column | (column >> step);
        }
    }
}
