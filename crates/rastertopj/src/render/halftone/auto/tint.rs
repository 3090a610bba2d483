//! A short cut for tiles that hold only black, white and areas of one light grey, as tables do.
//!
//! There the rules come to this: the grey is screened, except within 2 dots of black. That takes a bit
//! for each pixel where `tile` takes a byte.

use super::rules::DRAWN_EDGE;
use super::window::{Greys, Patch};
use super::{REACH, SPAN, TILE, TILE_BYTES, TileDots, screen};
use crate::pixels::pack::{dot, pack};
use crate::render::vectors::widest;

/// Steps that grow a dot into a square of 5, which is the halo, and of 9, which is an area and covers a stair.
const WITHIN_2: [usize; 2] = [1, 1];
const WITHIN_4: [usize; 2] = [1, 3];

/// A bit for each pixel of a patch. Each row is two words, which hold half of the tile and 8 pixels on both
/// sides of that. Words, unlike a whole row, can be shifted many at once.
type Bits = [u64; 2 * SPAN];
const MARGIN: usize = 8;
const HALF_TILE: u64 = (u64::MAX >> (2 * MARGIN)) << MARGIN;

#[inline(always)]
fn halves(row: u128) -> [u64; 2] {
    [(row >> (REACH - MARGIN + TILE / 2)) as u64, (row >> (REACH - MARGIN)) as u64]
}

#[derive(Debug)]
pub(super) struct Tint {
    /// The grey that was last screened, and its dots.
    grey: u8,
    screened: [[u64; 2]; TILE],
}

impl Default for Tint {
    fn default() -> Self {
        Self { grey: 0, screened: [[0; 2]; TILE] }
    }
}

impl Tint {
    /// Returns false, with `dots` untouched, if the tile needs the full rules.
    pub(super) fn decide(&mut self, patch: &Patch<'_>, dots: &mut TileDots) -> bool {
        widest(
            #[inline(always)]
            || {
                let (mut black, mut grey, mut greys) = ([0; 2 * SPAN], [0; 2 * SPAN], Greys::None);
                for ((row, black), grey) in
                    patch.rows.iter().zip(black.chunks_exact_mut(2)).zip(grey.chunks_exact_mut(2))
                {
                    let (solid, inked) = row.black_and_inked(patch.column);
                    black.copy_from_slice(&halves(solid));
                    grey.copy_from_slice(&halves(inked & !solid));
                    if inked != solid {
                        greys = greys.and(row.greys_around(patch.column));
                        if greys == Greys::Many {
                            return false;
                        }
                    }
                }
                let len = patch.rows.len();
                match greys {
                    Greys::One(ink) if ink < DRAWN_EDGE && !has_detail(&black, &grey, len) => {
                        self.screen(ink)
                    }
                    _ => return false,
                }
                let mut halo = black;
                grow(&mut halo, len, &WITHIN_2);
                for (y, dots) in (REACH..).zip(&mut dots[..patch.height()]) {
                    let screened = self.screened[(patch.top + y - REACH) % TILE];
                    for (half, dots) in dots.chunks_exact_mut(TILE_BYTES / 2).enumerate() {
                        let bits =
                            black[2 * y + half] | (grey[2 * y + half] & !halo[2 * y + half] & screened[half]);
                        dots.copy_from_slice(&bits.to_be_bytes()[MARGIN / 8..][..TILE_BYTES / 2]);
                    }
                }
                true
            },
        )
    }

    fn screen(&mut self, grey: u8) {
        if std::mem::replace(&mut self.grey, grey) != grey {
            for (y, bits) in self.screened.iter_mut().enumerate() {
                let printed = screen::thresholds(y).map(|threshold| dot(grey > threshold));
                let mut bytes = [0; SPAN / 8];
                pack(&printed, &mut bytes[REACH / 8..][..TILE_BYTES]);
                *bits = halves(u128::from_be_bytes(bytes));
            }
        }
    }
}

/// Whether any grey in the tile may be a stroke or a fringe. The patch has `len` rows.
#[inline(always)]
fn has_detail(black: &Bits, grey: &Bits, len: usize) -> bool {
    let (mut near_paper, mut found) = (*black, 0);
    near_paper.iter_mut().zip(grey).for_each(|(bits, grey)| *bits = !(*bits | grey));
    if near_paper[..2 * len].iter().fold(0, |all, paper| all | paper) == 0 {
        return false;
    }
    grow(&mut near_paper, len, &WITHIN_4);
    let (mut areas, mut near_black) = (near_paper, *black);
    areas.iter_mut().for_each(|bits| *bits = !*bits);
    grow(&mut areas, len, &WITHIN_4);
    grow(&mut near_black, len, &WITHIN_4);
    for at in 2 * REACH..2 * (len.min(SPAN) - REACH) {
        found |= grey[at] & (!areas[at] | (near_paper[at] & near_black[at]));
    }
    found & HALF_TILE != 0
}

/// Grows the set bits of the first `len` rows by each step in turn. As much of the border then means nothing.
#[inline(always)]
fn grow(bits: &mut Bits, len: usize, steps: &[usize]) {
    for &step in steps {
        let source = *bits;
        let triples = source.iter().zip(&source[2 * step..]).zip(&source[4 * step..2 * len]);
        for (bits, ((above, level), below)) in bits[2 * step..].iter_mut().zip(triples) {
            let column = above | level | below;
            *bits = (column << step) | column | (column >> step);
        }
    }
}
