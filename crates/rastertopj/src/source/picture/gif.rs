//! The first frame of a GIF file.

use std::num::NonZeroU64;

use gif::{ColorOutput, DecodeOptions, MemoryLimit};
use pj::tr;

use super::{Decoded, Format, MOST_BYTES, Reader, checked_size};
use crate::geometry::Rect;
use crate::pixels::luma;
use crate::pixels::{Greymap, WHITE};
use crate::source::DocumentError;

pub(super) fn decode(file: Reader<'_>) -> Result<Decoded, DocumentError> {
    let damaged = |error| super::damaged(Format::Gif, error);
    let mut options = DecodeOptions::new();
    options.set_color_output(ColorOutput::Indexed);
    options.set_memory_limit(NonZeroU64::new(MOST_BYTES).map_or(MemoryLimit::Unlimited, MemoryLimit::Bytes));
    let mut decoder = options.read_info(file).map_err(damaged)?;
    let screen = Rect::of_size([decoder.width(), decoder.height()].map(i32::from));
    let frame = decoder
        .next_frame_info()
        .map_err(damaged)?
        .ok_or_else(|| super::damaged(Format::Gif, tr!("it has no frame")))?;
    let transparent = frame.transparent;
    let mut pixels = Greymap::white(checked_size(frame.width.into(), frame.height.into())?);
    let place = pixels.bounds().moved([frame.left, frame.top].map(i32::from));
    let whole = screen.union(place);
    checked_size(whole.width() as u32, whole.height() as u32)?;

    let mut greys = [WHITE; 256];
    let colours = decoder.palette().map_err(damaged)?.chunks_exact(3);
    greys.iter_mut().zip(colours).for_each(|(grey, colour)| *grey = luma(colour));
    transparent.into_iter().for_each(|index| greys[usize::from(index)] = WHITE);
    decoder.read_into_buffer(pixels.pixels_mut()).map_err(damaged)?;
    pixels.pixels_mut().iter_mut().for_each(|pixel| *pixel = greys[usize::from(*pixel)]);
    if whole != place {
        pixels = pixels.cropped(whole.relative_to(place));
    }
    Ok(Decoded { pixels, orientation: None, dpi: None })
}
