//! WebP files, and the first frame of one that moves.

use image_webp::WebPDecoder;

use super::samples::{Alpha, Colour, Samples};
use super::{Decoded, Format, MOST_BYTES, Reader, check_memory, checked_size, exif_orientation};
use crate::geometry::Rect;
use crate::pixels::Greymap;
use crate::source::DocumentError;

/// The decoder's own copy of a picture and its result take up to 4 bytes a pixel each, and the greys one.
const BYTES_A_PIXEL: u64 = 9;
/// A file that moves also needs a canvas.
const CANVAS_BYTES_A_PIXEL: u64 = 4;

pub(super) fn decode(file: Reader<'_>) -> Result<Decoded, DocumentError> {
    let damaged = |error| super::damaged(Format::WebP, error);
    let mut decoder = WebPDecoder::new(file).map_err(damaged)?;
    decoder.set_memory_limit(MOST_BYTES as usize / 16);
    let (width, height) = decoder.dimensions();
    let size = checked_size(width, height)?;
    let area = Rect::of_size(size).area() as u64;
    check_memory(area * (BYTES_A_PIXEL + if decoder.is_animated() { CANVAS_BYTES_A_PIXEL } else { 0 }))?;

    let (alpha, count) = if decoder.has_alpha() { (Alpha::Straight, 4) } else { (Alpha::None, 3) };
    let mut samples = vec![0; area as usize * count];
    decoder.read_image(&mut samples).map_err(damaged)?;
    let mut pixels = Greymap::black(size);
    Samples { colour: Colour::Rgb, alpha, count }.to_grey(&samples, pixels.pixels_mut());
    // Some programs keep the prefix that Exif data has in a JPEG file.
    let exif = decoder.exif_metadata().ok().flatten().unwrap_or_default();
    let orientation = exif_orientation(exif.strip_prefix(b"Exif\0\0").unwrap_or(&exif));
    Ok(Decoded { pixels, orientation, dpi: None })
}
