//! Files of pictures, decoded to grey on white and turned as a viewer shows them.

mod gif;
mod heif;
mod jpeg;
mod png;
mod samples;
mod tiff;
mod webp;

pub(super) use jpeg::greys as jpeg_greys;
pub(super) use samples::{Alpha, Colour, Samples};

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use exif::{In, Tag};
use pj::cups::Cancel;
use pj::cups::format::{self, Picture as Format};
use pj::tr;
use tempfile::NamedTempFile;

use super::error::{DocumentError, LONGEST_SIDE, MOST_BYTES, MOST_PIXELS};
use super::page::{Document, Origin, Page};
use crate::geometry::{Dpi, Scale, Size, Turn};
use crate::pixels::{Greymap, resample};

/// Anything outside these is a mistake in the file.
const PLAUSIBLE_DPI: std::ops::RangeInclusive<f64> = 50.0..=10_000.0;
const CM_PER_INCH: f64 = 2.54;

fn damaged(format: Format, cause: impl Display) -> DocumentError {
    let (kind, cause) = (format::Format::Picture(format).name(), cause.to_string());
    DocumentError::Damaged { kind, cause: cause.trim().trim_matches(['"', '.']).to_owned() }
}

/// A picture as its file stores it.
struct Decoded {
    pixels: Greymap,
    /// Exif's number, from 1 to 8.
    orientation: Option<u32>,
    /// Pixels an inch, across and down.
    dpi: Option<[f64; 2]>,
}

impl Decoded {
    fn into_page(self) -> Result<Page, DocumentError> {
        let Self { mut pixels, orientation, dpi } = self;
        let dpi = dpi.filter(|dpi| dpi.iter().all(|dpi| PLAUSIBLE_DPI.contains(dpi)));
        // A fax has pixels that are twice as tall as wide. Near 1, stretching would only blur the picture.
        if let Some(dpi @ [across, down]) = dpi.filter(|[across, down]| (across / down).ln().abs() > 0.05) {
            let size = [0, 1].map(|axis| Scale(across.max(down) / dpi[axis]).of(pixels.size()[axis]));
            pixels = resample(
                &pixels,
                pixels.bounds(),
                checked_size(size[0] as u32, size[1] as u32)?,
                Turn::None,
            )?;
        }
        let (is_mirrored, turn) = match orientation {
            Some(2) => (true, Turn::None),
            Some(3) => (false, Turn::Half),
            Some(4) => (true, Turn::Half),
            Some(5) => (true, Turn::Left),
            Some(6) => (false, Turn::Right),
            Some(7) => (true, Turn::Right),
            Some(8) => (false, Turn::Left),
            _ => (false, Turn::None),
        };
        if is_mirrored {
            pixels.mirror();
        }
        Ok(Page::of_pixels(
            pixels.turned(turn),
            Origin::Picture(dpi.map(|[across, down]| Dpi(across.max(down)))),
        ))
    }
}

pub(super) struct Picture<'a> {
    path: &'a Path,
    format: Format,
    cancel: &'a Cancel,
    pages: Pages<'a>,
}

enum Pages<'a> {
    One,
    Tiff(Box<tiff::Pages<'a>>),
    Heif(heif::Pages),
}

impl<'a> Picture<'a> {
    /// Returns `None` for a kind of JPEG that only CUPS's own filters may be able to read.
    pub(super) fn open(
        path: &'a Path,
        format: Format,
        cancel: &'a Cancel,
    ) -> Result<Option<Self>, DocumentError> {
        if format == Format::Jpeg && jpeg::is_unsupported(Watched::open(path, cancel)?) {
            return Ok(None);
        }
        let pages = match format {
            Format::Tiff => Pages::Tiff(Box::new(tiff::Pages::open(path, cancel)?)),
            Format::Heic | Format::Avif => Pages::Heif(heif::Pages::convert(path, format, cancel)?),
            Format::Png | Format::Jpeg | Format::Gif | Format::WebP => Pages::One,
        };
        Ok(Some(Self { path, format, cancel, pages }))
    }
}

impl Document for Picture<'_> {
    fn count_pages(&mut self) -> Result<u32, DocumentError> {
        Ok(match &self.pages {
            Pages::One => 1,
            Pages::Tiff(pages) => pages.count(),
            Pages::Heif(pages) => pages.count(),
        })
    }

    fn read(&mut self, number: u32, _largest: &dyn Fn(Size) -> Scale) -> Result<Option<Page>, DocumentError> {
        if number > self.count_pages()? {
            return Ok(None);
        }
        let file = || Watched::open(self.path, self.cancel);
        let decoded = match (&mut self.pages, self.format) {
            (Pages::Tiff(pages), _) => pages.decode(number),
            (Pages::Heif(pages), _) => pages.decode(number, self.cancel),
            (Pages::One, Format::Jpeg) => jpeg::decode(file()?),
            (Pages::One, Format::Gif) => gif::decode(file()?),
            (Pages::One, Format::WebP) => webp::decode(file()?),
            (Pages::One, _) => png::decode(file()?),
        };
        decoded?.into_page().map(Some)
    }
}

/// The first picture of a file as a PNG file, if CUPS's filters do not read its `format`.
pub(super) fn as_png(
    path: &Path,
    format: Format,
    cancel: &Cancel,
) -> Result<Option<NamedTempFile>, DocumentError> {
    let is_unknown = matches!(format, Format::WebP | Format::Heic | Format::Avif);
    let picture = if is_unknown { Picture::open(path, format, cancel)? } else { None };
    let page = picture.map(|mut picture| picture.read(1, &|_| Scale::FULL)).transpose()?.flatten();
    page.map(|page| png::encode(&page.drawing.pixels).map_err(DocumentError::Temporary)).transpose()
}

/// Every decoder calls this before it allocates anything for a picture.
pub(super) fn checked_size(width: u32, height: u32) -> Result<Size, DocumentError> {
    if width.max(height) > LONGEST_SIDE || i64::from(width) * i64::from(height) > MOST_PIXELS {
        Err(DocumentError::PictureTooLarge(width, height))
    } else if width.min(height) == 0 {
        Err(DocumentError::Damaged { kind: tr!("picture"), cause: tr!("it has no pixels").to_owned() })
    } else {
        Ok([width as i32, height as i32])
    }
}

fn check_memory(bytes: u64) -> Result<(), DocumentError> {
    if bytes > MOST_BYTES { Err(DocumentError::PictureTooDeep) } else { Ok(()) }
}

/// A picture prints without its Exif data if that is damaged.
fn exif_orientation(data: &[u8]) -> Option<u32> {
    let exif = exif::Reader::new().continue_on_error(true).read_raw(data.to_vec());
    let exif = exif.or_else(|error| error.distill_partial_result(drop)).ok()?;
    exif.get_field(Tag::Orientation, In::PRIMARY)?.value.get_uint(0)
}

/// A file whose reads fail once the job is cancelled, which stops its decoder.
pub(super) struct Watched<'a> {
    file: File,
    cancel: &'a Cancel,
    /// The pixels of some TIFF files, faxes among them, have the bits of each byte in reverse order.
    reverses_bits: bool,
}

pub(super) type Reader<'a> = BufReader<Watched<'a>>;

impl<'a> Watched<'a> {
    pub(super) fn open(path: &Path, cancel: &'a Cancel) -> io::Result<Reader<'a>> {
        const BLOCK_BYTES: usize = 64 * 1024;
        Ok(BufReader::with_capacity(
            BLOCK_BYTES,
            Self { file: File::open(path)?, cancel, reverses_bits: false },
        ))
    }
}

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.cancel.is_requested() {
            return Err(io::Error::other("cancelled"));
        }
        let len = self.file.read(buffer)?;
        if self.reverses_bits {
            buffer[..len].iter_mut().for_each(|byte| *byte = byte.reverse_bits());
        }
        Ok(len)
    }
}

impl Seek for Watched<'_> {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.file.seek(position)
    }
}
