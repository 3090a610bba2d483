//! The pages of a TIFF file.

mod chunks;

use std::io;
use std::path::Path;

use pj::cups::Cancel;
use pj::tr;
use tempfile::NamedTempFile;
use tiff::TiffError;
use tiff::decoder::ifd::Value;
use tiff::tags::Tag;

use super::{CM_PER_INCH, Decoded, Format, Reader, Watched, check_memory, checked_size};
use crate::geometry::Rect;
use crate::source::DocumentError;
use crate::source::program::{Pipe, Program, Tool};

/// It reads the codings that the `tiff` crate does not, such as a fax's Group 3 and palettes.
const TIFF2RGBA: Tool = Tool { name: "tiff2rgba", package: "libtiff-tools" };
/// The bits of `NewSubfileType` that mark a thumbnail and a mask.
const NOT_A_PAGE: u32 = 0b101;

type Decoder<'a> = tiff::decoder::Decoder<Reader<'a>>;

pub(super) struct Pages<'a> {
    path: &'a Path,
    cancel: &'a Cancel,
    decoder: Decoder<'a>,
    /// The index of each page among the file's pictures.
    indices: Vec<usize>,
    /// The file in a plain coding, once a page has needed that.
    converted: Option<(Decoder<'a>, NamedTempFile)>,
}

impl<'a> Pages<'a> {
    pub(super) fn open(path: &'a Path, cancel: &'a Cancel) -> Result<Self, DocumentError> {
        let mut decoder = Decoder::new(Watched::open(path, cancel)?).map_err(damaged)?;
        let mut indices = Vec::new();
        for index in 0.. {
            let kind = decoder.find_tag_unsigned::<u32>(Tag::NewSubfileType).ok().flatten();
            if kind.unwrap_or(0) & NOT_A_PAGE == 0 {
                indices.push(index);
            }
            if !decoder.more_images() {
                break;
            }
            decoder.next_image().map_err(damaged)?;
        }
        if indices.is_empty() {
            indices.push(0);
        }
        Ok(Self { path, cancel, decoder, indices, converted: None })
    }

    pub(super) fn count(&self) -> u32 {
        self.indices.len() as u32
    }

    pub(super) fn decode(&mut self, page: u32) -> Result<Decoded, DocumentError> {
        let index = self.indices[page as usize - 1];
        self.decoder.seek_to_image(index).map_err(damaged)?;
        let (width, height) = self.decoder.dimensions().map_err(damaged)?;
        let size = checked_size(width, height)?;
        let dpi = resolution(&mut self.decoder);
        let orientation = self.decoder.find_tag_unsigned(Tag::Orientation).ok().flatten();
        if let Some(pixels) = chunks::read(&mut self.decoder, size)? {
            return Ok(Decoded { pixels, orientation, dpi });
        }

        check_memory(5 * Rect::of_size(size).area() as u64)?;
        let (decoder, _) = match &mut self.converted {
            Some(converted) => converted,
            none => none.insert(convert(self.path, self.cancel)?),
        };
        decoder.seek_to_image(index).map_err(damaged)?;
        let is_same_size = decoder.dimensions().map_err(damaged)? == (width, height);
        let pixels = if is_same_size { chunks::read(decoder, size)? } else { None };
        let pixels = pixels.ok_or_else(|| super::damaged(Format::Tiff, tr!("its coding is unknown")))?;
        // The converter has undone the flips of an orientation, but not its exchange of rows and columns.
        let orientation = match orientation {
            Some(5 | 7) => Some(5),
            Some(6 | 8) => Some(7),
            _ => None,
        };
        Ok(Decoded { pixels, orientation, dpi })
    }
}

fn convert<'a>(path: &Path, cancel: &'a Cancel) -> Result<(Decoder<'a>, NamedTempFile), DocumentError> {
    let copy = NamedTempFile::new().map_err(DocumentError::Temporary)?;
    let mut command = TIFF2RGBA.command();
    command.args(["-c", "packbits", "-r", "64"]).arg(path).arg(copy.path());
    let (mut program, file) = Program::start(TIFF2RGBA, &mut command)?;
    io::copy(&mut Pipe::new(file, cancel), &mut io::sink())
        .map_err(|error| TIFF2RGBA.failure(error.to_string()))?;
    program.finish()?;
    Ok((Decoder::new(Watched::open(copy.path(), cancel)?).map_err(damaged)?, copy))
}

fn resolution(decoder: &mut Decoder<'_>) -> Option<[f64; 2]> {
    let units_an_inch = match decoder.find_tag_unsigned::<u16>(Tag::ResolutionUnit).ok()? {
        None | Some(2) => 1.0,
        Some(3) => CM_PER_INCH,
        Some(_) => return None,
    };
    let mut dpi = |tag| match decoder.find_tag(tag).ok()?? {
        Value::Rational(count, per) => Some(f64::from(count) / f64::from(per) * units_an_inch),
        _ => None,
    };
    Some([dpi(Tag::XResolution)?, dpi(Tag::YResolution)?])
}

fn damaged(error: TiffError) -> DocumentError {
    match error {
        TiffError::LimitsExceeded => DocumentError::PictureTooDeep,
        error => super::damaged(Format::Tiff, error),
    }
}
