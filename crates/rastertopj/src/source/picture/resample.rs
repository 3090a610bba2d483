//! Scales a picture.

use std::io;

use fast_image_resize::images::{TypedImage, TypedImageRef};
use fast_image_resize::pixels::U8;
use fast_image_resize::{FilterType, ResizeAlg, ResizeOptions, Resizer};

use crate::geometry::{Rect, Size};
use crate::pixels::{Greymap, WHITE};
use crate::source::DocumentError;

/// `part` of `picture`, which lies within it, at `size`.
pub(in crate::source) fn resample(
    picture: &Greymap,
    part: Rect,
    size: Size,
) -> Result<Greymap, DocumentError> {
    // Interpolating would round the corners of an enlarged barcode.
    let is_enlarged = size[0] > part.width() || size[1] > part.height();
    let is_line_art = || picture.pixels().iter().all(|&pixel| pixel == 0 || pixel == WHITE);
    let filter = match is_enlarged {
        true if size[0] >= 2 * part.width() && is_line_art() => FilterType::Box,
        true => FilterType::Bilinear,
        // The sharper filter keeps more narrow bars, and takes three times as long.
        false if 4 * size[0] >= part.width() => FilterType::Lanczos3,
        false => FilterType::Hamming,
    };
    let [left, top, width, height] = [part.left, part.top, part.width(), part.height()].map(f64::from);
    let options =
        ResizeOptions::new().resize_alg(ResizeAlg::Convolution(filter)).crop(left, top, width, height);

    let mut result = Greymap::white(size);
    let ([from_width, from_height], [width, height]) =
        (picture.size().map(|it| it as u32), size.map(|it| it as u32));
    let source = TypedImageRef::<U8>::from_buffer(from_width, from_height, picture.pixels())
        .map_err(io::Error::other)?;
    let mut target =
        TypedImage::<U8>::from_buffer(width, height, result.pixels_mut()).map_err(io::Error::other)?;
    Resizer::new().resize_typed(&source, &mut target, &options).map_err(io::Error::other)?;
    Ok(result)
}
