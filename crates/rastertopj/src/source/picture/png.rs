//! PNG files, row by row.

use std::io;

use png::{ColorType, Compression, Decoder, Encoder, InterlaceInfo, Limits, Transformations, Unit};
use tempfile::NamedTempFile;

use super::samples::{Alpha, Colour, Samples};
use super::{CM_PER_INCH, Decoded, Format, Reader, checked_size, exif_orientation};
use crate::pixels::Greymap;
use crate::source::DocumentError;

pub(super) fn decode(file: Reader<'_>) -> Result<Decoded, DocumentError> {
    let damaged = |error| super::damaged(Format::Png, error);
    let mut decoder = Decoder::new_with_limits(file, Limits::default());
    decoder.set_transformations(Transformations::normalize_to_color8());
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let header = decoder.read_header_info().map_err(damaged)?;
    let size = checked_size(header.width, header.height)?;
    let mut reader = decoder.read_info().map_err(damaged)?;

    let (colour, alpha) = match reader.output_color_type().0 {
        ColorType::Rgb => (Colour::Rgb, Alpha::None),
        ColorType::Rgba => (Colour::Rgb, Alpha::Straight),
        ColorType::GrayscaleAlpha => (Colour::Grey, Alpha::Straight),
        ColorType::Grayscale | ColorType::Indexed => (Colour::Grey, Alpha::None),
    };
    let samples = Samples { colour, alpha, count: reader.output_color_type().0.samples() };
    let (mut pixels, mut greys, mut y) = (Greymap::white(size), Vec::new(), 0);
    while let Some(row) = reader.next_interlaced_row().map_err(damaged)? {
        greys.resize(row.data().len() / samples.count, 0);
        samples.to_grey(row.data(), &mut greys);
        match row.interlace() {
            InterlaceInfo::Adam7(pass) => {
                png::expand_interlaced_row(pixels.pixels_mut(), size[0] as usize, &greys, pass, 8)
            }
            InterlaceInfo::Null(_) => pixels.row_mut(y)[..greys.len()].copy_from_slice(&greys),
        }
        y += 1;
    }
    // Exif data may follow the pixels. They are whole, so a fault after them does not matter.
    let _ = reader.finish();
    let info = reader.info();
    let in_metres = info.pixel_dims.filter(|dimensions| dimensions.unit == Unit::Meter);
    Ok(Decoded {
        pixels,
        orientation: info.exif_metadata.as_deref().and_then(exif_orientation),
        dpi: in_metres.map(|it| [it.xppu, it.yppu].map(|count| f64::from(count) / 100.0 * CM_PER_INCH)),
    })
}

pub(super) fn encode(pixels: &Greymap) -> io::Result<NamedTempFile> {
    let (file, [width, height]) = (NamedTempFile::new()?, pixels.size().map(|side| side as u32));
    let mut encoder = Encoder::new(file.as_file(), width, height);
    encoder.set_compression(Compression::Fast);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(pixels.pixels())?;
    writer.finish()?;
    Ok(file)
}
