//! A byte for each pixel to a bit for each pixel, and back.

use wide::u8x16;

const LANES: usize = 16;

/// The ink of a pixel that is decided.
#[inline(always)]
pub(crate) fn dot(is_printed: bool) -> u8 {
    if is_printed { u8::MAX } else { 0 }
}

/// Whether any pixel is not 0. Folding, unlike `any`, vectorises.
#[inline(always)]
pub(crate) fn has_any(pixels: &[u8]) -> bool {
    pixels.iter().fold(0, |all, pixel| all | pixel) != 0
}

/// Sets the dot of each pixel that has more than half ink.
#[inline(always)]
pub(crate) fn pack(ink: &[u8], dots: &mut [u8]) {
    pack_top_bits(ink, 0, dots, |ink| ink);
}

/// Sets the dot of each pixel that has `least` ink or more, which is not 0.
#[inline(always)]
pub(crate) fn pack_from(least: u8, ink: &[u8], dots: &mut [u8]) {
    let least = u8x16::splat(least);
    pack_top_bits(ink, 0, dots, |ink| ink.min(least).simd_eq(least));
}

/// Sets the dot of each of `greys` that is below `limit`, which is not 0.
#[inline(always)]
pub(crate) fn pack_darker_than(limit: u8, greys: &[u8], dots: &mut [u8]) {
    let palest = u8x16::splat(limit - 1);
    pack_top_bits(greys, u8::MAX, dots, |greys| greys.max(palest).simd_eq(palest));
}

/// Sets the dot of each sample that is not `blank`. Returns false, with `dots` spoilt, if any is grey.
#[inline(always)]
pub(crate) fn pack_if_pure(samples: &[u8], blank: u8, dots: &mut [u8]) -> bool {
    let (flip, one, mut most) = (u8x16::splat(blank), u8x16::splat(1), u8x16::splat(0));
    pack_top_bits(samples, blank, dots, |samples| {
        // One more than black or white is 1 or 0.
        most = most.max(samples + one);
        samples ^ flip
    });
    most.max(one) == one
}

/// `dots` has a bit for each of `pixels`. Any spare bits of its last byte are those of `blank` pixels.
#[inline(always)]
fn pack_top_bits(pixels: &[u8], blank: u8, dots: &mut [u8], mut convert: impl FnMut(u8x16) -> u8x16) {
    let mut bits = |pixels: &[u8]| {
        let mut lanes = [blank; LANES];
        lanes[..pixels.len()].copy_from_slice(pixels);
        // A mask has its first lane in the lowest bit, and a row of dots its first pixel in the highest.
        lanes[..8].reverse();
        lanes[8..].reverse();
        (convert(u8x16::from_array(lanes)).to_bitmask() as u16).to_le_bytes()
    };
    let dots = &mut dots[..pixels.len().div_ceil(8)];
    let (whole, rest) = pixels.split_at(pixels.len() / LANES * LANES);
    let (pairs, last) = dots.split_at_mut(whole.len() / 8);
    // Four vectors a turn spare the work of the loop.
    let (mut eights, mut fours) = (pairs.chunks_exact_mut(8), whole.chunks_exact(4 * LANES));
    for (eight, pixels) in (&mut eights).zip(&mut fours) {
        for part in 0..4 {
            eight[2 * part..][..2].copy_from_slice(&bits(&pixels[part * LANES..][..LANES]));
        }
    }
    for (pair, pixels) in
        eights.into_remainder().chunks_exact_mut(2).zip(fours.remainder().chunks_exact(LANES))
    {
        pair.copy_from_slice(&bits(pixels));
    }
    if !rest.is_empty() {
        last.copy_from_slice(&bits(rest)[..last.len()]);
    }
}

/// The ink of eight `dots`.
#[inline(always)]
pub(crate) fn unpack(dots: u8) -> &'static [u8; 8] {
    static INK: [[u8; 8]; 256] = {
        let (mut ink, mut index) = ([[0; 8]; 256], 0);
        while index < 256 * 8 {
            ink[index / 8][index % 8] = ((index / 8) as u8 >> (7 - index % 8) & 1) * u8::MAX;
            index += 1;
        }
        ink
    };
    &INK[usize::from(dots)]
}
