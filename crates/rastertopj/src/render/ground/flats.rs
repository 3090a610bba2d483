//! Finds the flat, drawn grey that each pixel lies on.

use crate::geometry::Dpi;
use crate::pixels::pack::dot;

/// A ground has one grey over this length, which no stroke of ordinary lettering has.
const FLAT_MM: f64 = 3.0;
/// Lettering is at most this far from the bare ground above and below it.
const TALLEST_MM: f64 = 8.0;
/// No ground is known here. A black ground is noted as the next grey.
const UNKNOWN: u8 = 0;

/// The two lengths, in pixels.
pub(super) struct Flats {
    pub(super) length: usize,
    pub(super) tallest: i32,
}

impl Flats {
    pub(super) fn new(dpi: Dpi) -> Self {
        Self { length: dpi.mm(FLAT_MM) as usize, tallest: dpi.mm(TALLEST_MM) }
    }

    /// The flat grey that each pixel lies on, if there is one both above and below it.
    pub(super) fn grounds(&self, pixels: &[u8], width: usize) -> Vec<u8> {
        let mut flats = vec![UNKNOWN; pixels.len()];
        pixels
            .chunks(width)
            .zip(flats.chunks_mut(width))
            .for_each(|(row, flats)| self.mark_flats(row, flats));
        let (mut above, mut below) = (flats.clone(), flats.clone());
        self.carry(above.chunks_mut(width), width);
        self.carry(below.chunks_mut(width).rev(), width);
        let rows = pixels.chunks(width).zip(flats.chunks(width));
        for ((row, flats), (above, below)) in rows.zip(above.chunks_mut(width).zip(below.chunks(width))) {
            let mut next = 0;
            loop {
                let start = next + leading(&flats[next..], |flat| flat != UNKNOWN);
                if start == width {
                    break;
                }
                next = start + leading(&flats[start..], |flat| flat == UNKNOWN);
                let beside = [flats[start.saturating_sub(1)], flats[next.min(width - 1)]];
                vote(&row[start..next], beside, &mut above[start..next], &below[start..next]);
            }
        }
        above
    }

    fn mark_flats(&self, row: &[u8], flats: &mut [u8]) {
        let (probe, mut at) = (self.length / 2, 0);
        while at + probe <= row.len() {
            let grey = row[at];
            if row[at + probe - 1] != grey {
                at += probe;
                continue;
            }
            let start = at - row[..at].iter().rev().take_while(|&&other| other == grey).count();
            let end = at + leading(&row[at..], |other| other == grey);
            if end - start >= self.length {
                flats[start..end].fill(grey.max(UNKNOWN + 1));
            }
            at = end.max(at + probe);
        }
    }

    /// Hands each flat grey on to the following rows, for as far as lettering may reach.
    fn carry<'a>(&self, rows: impl Iterator<Item = &'a mut [u8]>, width: usize) {
        let (mut greys, mut lives) = (vec![UNKNOWN; width], vec![0_u8; width]);
        let life = self.tallest.min(u8::MAX.into()) as u8;
        rows.for_each(|row| carry_row(row, &mut greys, &mut lives, life));
    }
}

/// It chooses by masks and not by branches, so that it vectorises. [`UNKNOWN`] has no bit set.
#[inline(never)]
fn carry_row(row: &mut [u8], greys: &mut [u8], lives: &mut [u8], life: u8) {
    for ((flat, grey), left) in row.iter_mut().zip(greys).zip(lives) {
        *left = left.saturating_sub(1).max(dot(*flat != UNKNOWN) & life);
        *grey = *flat | (dot((*flat == UNKNOWN) & (*left > 0)) & *grey);
        *flat = *grey;
    }
}

/// Settles the grounds of some `pixels` between two flat stretches of a row, and leaves them in `above`.
///
/// Letters that fill their row of a table hide its ground from above and below, so a grey `beside` them
/// is taken if more of the pixels have it.
fn vote(pixels: &[u8], beside: [u8; 2], above: &mut [u8], below: &[u8]) {
    let count =
        |grey: u8| pixels.iter().map(|&pixel| u32::from((pixel == grey) & (grey != UNKNOWN))).sum::<u32>();
    let (votes, beside) = beside.map(|grey| (count(grey), grey)).into_iter().max().unwrap_or_default();
    let triples = pixels.iter().zip(&*above).zip(below);
    let is_beside =
        votes > triples.map(|((pixel, above), below)| u32::from((pixel == above) & (pixel == below))).sum();
    for (above, &below) in above.iter_mut().zip(below) {
        let agreed = if *above == below { below } else { UNKNOWN };
        let is_enclosed = (*above != UNKNOWN) & (below != UNKNOWN);
        *above = if is_enclosed & is_beside { beside } else { agreed };
    }
}

/// How many of the first `values` pass `test`. Whole blocks are tested at once, which vectorises.
fn leading(values: &[u8], test: impl Fn(u8) -> bool) -> usize {
    const BLOCK: usize = 16;
    let passes = |block: &&[u8]| block.iter().fold(true, |all, &value| all & test(value));
    let whole = BLOCK * values.chunks_exact(BLOCK).take_while(passes).count();
    whole + values[whole..].iter().take_while(|&&value| test(value)).count()
}
