//! JPEG files.

use std::io::{BufRead, Read, Seek};

use pj::tr;
use zune_jpeg::JpegDecoder;
use zune_jpeg::errors::DecodeErrors;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::samples::{Alpha, Colour, Samples};
use super::{CM_PER_INCH, Decoded, Format, Reader, check_memory, checked_size, exif_orientation};
use crate::geometry::Rect;
use crate::pixels::Greymap;
use crate::source::DocumentError;

/// The size is checked against our own limits, and stray bytes between the headers do no harm.
fn lenient() -> DecoderOptions {
    DecoderOptions::default().set_max_width(usize::MAX).set_max_height(usize::MAX).set_strict_mode(false)
}

/// Whether it uses a rare coding, such as the arithmetic one.
pub(super) fn is_unsupported(file: impl BufRead + Seek) -> bool {
    match JpegDecoder::new_with_options(file, lenient()).decode_headers() {
        Err(DecodeErrors::Unsupported(_)) => true,
        Err(DecodeErrors::Format(cause)) => cause.contains("is not supported"),
        _ => false,
    }
}

pub(super) fn decode(mut file: Reader<'_>) -> Result<Decoded, DocumentError> {
    let file_bytes = file.get_ref().file.metadata()?.len();
    check_memory(file_bytes)?;
    let mut bytes = Vec::with_capacity(file_bytes as usize);
    file.read_to_end(&mut bytes)?;
    decode_bytes(&bytes)
}

/// The pixels of JPEG data that lies within another file.
pub(in crate::source) fn greys(bytes: &[u8]) -> Result<Greymap, DocumentError> {
    Ok(decode_bytes(bytes)?.pixels)
}

fn decode_bytes(bytes: &[u8]) -> Result<Decoded, DocumentError> {
    let damaged = |error| super::damaged(Format::Jpeg, error);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(bytes), lenient());
    decoder.decode_headers().map_err(damaged)?;
    let info = decoder.info().ok_or_else(|| super::damaged(Format::Jpeg, tr!("it has no header")))?;
    let size = checked_size(info.width.into(), info.height.into())?;

    // Most files hold the grey that is wanted, and their colour need not be decoded.
    let has_grey = matches!(decoder.input_colorspace(), Some(ColorSpace::Luma | ColorSpace::YCbCr));
    let output = if has_grey { ColorSpace::Luma } else { ColorSpace::RGB };
    // A progressive file is held whole, at two bytes a sample, until its last scan.
    let held = if info.sof.is_progressive() { 2 * u64::from(info.components) } else { 0 };
    let bytes_a_pixel = held + if has_grey { 1 } else { 4 };
    check_memory(bytes.len() as u64 + bytes_a_pixel * Rect::of_size(size).area() as u64)?;
    // Otherwise a file that is cut short would print with a grey end.
    decoder.set_options(lenient().set_strict_mode(true).jpeg_set_out_colorspace(output));
    let mut pixels = Greymap::black(size);
    if has_grey {
        decoder.decode_into(pixels.pixels_mut()).map_err(damaged)?;
    } else {
        let samples = decoder.decode().map_err(damaged)?;
        Samples { colour: Colour::Rgb, alpha: Alpha::None, count: 3 }.to_grey(&samples, pixels.pixels_mut());
    }
    Ok(Decoded {
        pixels,
        orientation: decoder.exif().and_then(|data| exif_orientation(data)),
        dpi: jfif_dpi(bytes),
    })
}

/// The resolution in the JFIF header, which is the first thing in a file that has one.
fn jfif_dpi(file: &[u8]) -> Option<[f64; 2]> {
    let &[_, _, unit, x1, x0, y1, y0] = file.get(6..)?.strip_prefix(b"JFIF\0")?.first_chunk()?;
    let units_an_inch = match unit {
        1 => 1.0,
        2 => CM_PER_INCH,
        _ => return None,
    };
    Some([[x1, x0], [y1, y0]].map(|count| f64::from(u16::from_be_bytes(count)) * units_an_inch))
}
