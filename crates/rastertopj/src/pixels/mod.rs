//! Whole pages in memory: in grey, and at a bit a pixel.

mod greymap;
mod mask;
pub(crate) mod pack;
pub(crate) mod screen;
mod storage;

pub(crate) use greymap::{Greymap, WHITE};
pub(crate) use mask::Mask;

/// The weights of ITU-R BT.601, in 256ths.
pub(crate) fn luma(rgb: &[u8]) -> u8 {
    ((77 * u16::from(rgb[0]) + 150 * u16::from(rgb[1]) + 29 * u16::from(rgb[2]) + 128) / 256) as u8
}
