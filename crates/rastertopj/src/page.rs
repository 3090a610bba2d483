//! A rendered page, described without reference to any file format.

use pj::model::{Dots, Points};
pub(crate) use pj::paper::{SIZE_TOLERANCE, is_same_size};

/// Which end of a sample's range is black.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Polarity {
    ZeroIsBlack,
    ZeroIsWhite,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PixelFormat {
    /// Eight pixels to a byte, the leftmost in the top bit.
    Bits(Polarity),
    Grey(Polarity),
    Rgb,
}

impl PixelFormat {
    pub(crate) fn bits_per_pixel(self) -> usize {
        match self {
            Self::Bits(_) => 1,
            Self::Grey(_) => 8,
            Self::Rgb => 24,
        }
    }

    /// The value of every byte of a white row.
    pub(crate) fn white(self) -> u8 {
        match self {
            Self::Bits(Polarity::ZeroIsWhite) | Self::Grey(Polarity::ZeroIsWhite) => 0x00,
            _ => 0xFF,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bitmap {
    pub(crate) width: Dots,
    pub(crate) height: Dots,
    pub(crate) format: PixelFormat,
}

impl Bitmap {
    pub(crate) fn row_bytes(&self) -> usize {
        (self.width.count() * self.format.bits_per_pixel()).div_ceil(8)
    }
}

/// A bitmap, and the page that it was rendered for.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RenderedPage {
    pub(crate) bitmap: Bitmap,
    /// Width and length.
    pub(crate) size: [Points; 2],
    /// What the renderer calls that size. It may be empty.
    pub(crate) size_name: String,
    /// From the page's left and top edges to the bitmap's, if the renderer says.
    pub(crate) offset: Option<[Points; 2]>,
    /// How far the renderer's rounding may have moved `offset`.
    pub(crate) offset_error: Points,
}
