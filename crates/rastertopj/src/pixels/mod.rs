//! Whole pages in memory: in grey, and at a bit a pixel.

mod greymap;
pub(crate) mod letters;
mod mask;
pub(crate) mod pack;
mod resample;
pub(crate) mod screen;
mod shared;
mod storage;
mod turning;

pub(crate) use greymap::{Greymap, PALEST_PAPER, WHITE};
pub(crate) use mask::Mask;
pub(crate) use resample::{Filter, resample, resample_with};
pub(crate) use shared::{SharedPages, Slot};

/// The weights of ITU-R BT.601, in 256ths.
pub(crate) fn luma(rgb: &[u8]) -> u8 {
    ((77 * u16::from(rgb[0]) + 150 * u16::from(rgb[1]) + 29 * u16::from(rgb[2]) + 128) / 256) as u8
}
