//! The strips or tiles of one TIFF page, read one at a time.

use pj::tr;
use tiff::decoder::DecodingResult;
use tiff::tags::Tag;
use tiff::{ColorType, TiffError};

use super::{Decoder, damaged};
use crate::geometry::{Rect, Size};
use crate::pixels::Greymap;
use crate::source::DocumentError;
use crate::source::picture::samples::{Alpha, Colour, Samples};
use crate::source::picture::{Format, check_memory};

/// Returns `None` if the `tiff` crate cannot read the page's coding.
pub(super) fn read(decoder: &mut Decoder<'_>, size: Size) -> Result<Option<Greymap>, DocumentError> {
    let Some((samples, bits)) = sample_layout(decoder) else { return Ok(None) };
    let is_lowest_bit_first = decoder.find_tag_unsigned(Tag::FillOrder).ok().flatten() == Some(2u16);
    let (chunk_width, chunk_height) = decoder.chunk_dimensions();
    if chunk_width == 0 || chunk_height == 0 {
        return Err(super::super::damaged(Format::Tiff, tr!("its strips are empty")));
    }
    let [width, height] = size.map(|side| side as u32);
    let row_bytes = (u64::from(chunk_width) * samples.count as u64 * u64::from(bits)).div_ceil(8);
    check_memory(
        row_bytes
            .saturating_mul(chunk_height.min(height).into())
            .saturating_add(Rect::of_size(size).area() as u64),
    )?;

    let (mut pixels, mut widened) = (Greymap::white(size), Vec::new());
    let lefts = || (0..width).step_by(chunk_width as usize);
    let corners =
        (0..height).step_by(chunk_height as usize).flat_map(|top| lefts().map(move |left| (left, top)));
    for (index, (left, top)) in (0..).zip(corners) {
        // The crate ignores the order of bits. It seeks before each read, so nothing buffered is left over.
        decoder.inner().get_mut().reverses_bits = is_lowest_bit_first;
        let chunk = decoder.read_chunk(index);
        decoder.inner().get_mut().reverses_bits = false;
        let chunk = match chunk {
            Err(TiffError::UnsupportedError(_)) => return Ok(None),
            chunk => chunk.map_err(damaged)?,
        };
        let (columns, rows) =
            (chunk_width.min(width - left) as usize, chunk_height.min(height - top) as usize);
        let len = columns * samples.count;
        for y in 0..rows {
            widened.clear();
            match &chunk {
                DecodingResult::U8(bytes) => {
                    let row = bytes.chunks((len * usize::from(bits)).div_ceil(8)).nth(y);
                    widen(row.unwrap_or_default(), bits, &mut widened);
                }
                DecodingResult::U16(words) => {
                    widened.extend(words.iter().skip(y * len).take(len).map(|word| word.to_be_bytes()[0]));
                }
                _ => return Ok(None),
            }
            let row = widened
                .get(..len)
                .ok_or_else(|| super::super::damaged(Format::Tiff, tr!("a strip is too short")))?;
            samples.to_grey(row, &mut pixels.row_mut(top as i32 + y as i32)[left as usize..][..columns]);
        }
    }
    Ok(Some(pixels))
}

/// Also returns the bits in each sample.
fn sample_layout(decoder: &mut Decoder<'_>) -> Option<(Samples, u8)> {
    const ASSOCIATED_ALPHA: u16 = 1;
    const UNASSOCIATED_ALPHA: u16 = 2;
    let mut first = |tag| decoder.find_tag_unsigned_vec::<u16>(tag).ok().flatten()?.first().copied();
    // The crate reads only the first of several planes.
    let has_planes = first(Tag::PlanarConfiguration) == Some(2) && first(Tag::SamplesPerPixel) > Some(1);
    if has_planes {
        return None;
    }
    let alpha = match first(Tag::ExtraSamples) {
        Some(ASSOCIATED_ALPHA) => Alpha::Premultiplied,
        Some(UNASSOCIATED_ALPHA) => Alpha::Straight,
        _ => Alpha::None,
    };
    let (colour, alpha, count, bits) = match decoder.colortype().ok()? {
        ColorType::Gray(bits) => (Colour::Grey, Alpha::None, 1, bits),
        ColorType::Multiband { bit_depth, num_samples: 2 } => (Colour::Grey, alpha, 2, bit_depth),
        // The first sample is the grey.
        ColorType::YCbCr(bits) => (Colour::Grey, Alpha::None, 3, bits),
        ColorType::RGB(bits) => (Colour::Rgb, Alpha::None, 3, bits),
        ColorType::RGBA(bits) => (Colour::Rgb, alpha, 4, bits),
        ColorType::CMYK(bits) => (Colour::Cmyk, Alpha::None, 4, bits),
        ColorType::CMYKA(bits) => (Colour::Cmyk, alpha, 5, bits),
        _ => return None,
    };
    [1, 2, 4, 8, 16].contains(&bits).then_some((Samples { colour, alpha, count }, bits))
}

/// Gives each sample of 1, 2, 4 or 8 `bits` a byte, in which 255 is the most.
fn widen(row: &[u8], bits: u8, widened: &mut Vec<u8>) {
    if bits >= 8 {
        return widened.extend_from_slice(row);
    }
    let most = (1 << bits) - 1;
    for byte in row {
        widened.extend((0..8 / bits).rev().map(|place| (byte >> (place * bits) & most) * (u8::MAX / most)));
    }
}
