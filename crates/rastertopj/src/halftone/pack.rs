//! A byte for each pixel to a bit for each pixel.

use byteorder::{ByteOrder, LittleEndian};

/// The ink of a pixel that is decided.
#[inline(always)]
pub(super) fn dot(is_printed: bool) -> u8 {
    if is_printed { u8::MAX } else { 0 }
}

/// Sets the dot of each pixel that has more than half ink. There are eight pixels for each byte of `dots`.
#[inline]
pub(super) fn pack(ink: &[u8], dots: &mut [u8]) {
    const LOW_BITS: u64 = 0x0101_0101_0101_0101;
    // Multiplying by this moves the low bit of each byte of a word into the top byte, the first one highest.
    const GATHER: u64 = 0x8040_2010_0804_0201;
    for (dots, ink) in dots.iter_mut().zip(ink.chunks_exact(8)) {
        *dots = (((LittleEndian::read_u64(ink) >> 7) & LOW_BITS).wrapping_mul(GATHER) >> 56) as u8;
    }
}
