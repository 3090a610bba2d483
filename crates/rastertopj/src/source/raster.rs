//! PWG raster and Apple raster, as phones send them: at any resolution, for any paper, and perhaps in colour.

use std::path::Path;

use pj::cups::Cancel;

use super::error::DocumentError;
use super::page::{Document, Origin, Page};
use super::picture::{Reader, Watched, checked_size};
use crate::geometry::{Dpi, Scale, Size, Turn};
use crate::page::{Bitmap, PixelFormat};
use crate::pixels::luma;
use crate::pixels::{Greymap, WHITE, resample};
use crate::raster::{RasterError, RasterReader};

pub(super) struct Raster<'a> {
    path: &'a Path,
    printer: Dpi,
    cancel: &'a Cancel,
    /// It is at the start of the page with this number. An earlier page is reached by starting again.
    reader: Option<(RasterReader<Reader<'a>>, u32)>,
}

impl From<RasterError> for DocumentError {
    fn from(error: RasterError) -> Self {
        Self::Damaged { kind: "raster", cause: error.problem().cause }
    }
}

impl<'a> Raster<'a> {
    pub(super) fn new(path: &'a Path, printer: Dpi, cancel: &'a Cancel) -> Self {
        Self { path, printer, cancel, reader: None }
    }

    /// Passes over the pages before `page`, and reads that one if there is one.
    fn decode(&mut self, page: u32) -> Result<Option<(Greymap, [Dpi; 2])>, DocumentError> {
        let (reader, next) = match self.reader.take().filter(|(_, next)| *next <= page) {
            Some(ahead) => self.reader.insert(ahead),
            None => self.reader.insert((RasterReader::new(Watched::open(self.path, self.cancel)?)?, 1)),
        };
        while let Some((bitmap, dpi)) = reader.next_picture()? {
            let size = checked_size(bitmap.width.0 as u32, bitmap.height.0 as u32)?;
            let mut pixels = (*next == page).then(|| Greymap::black(size));
            for y in 0..size[1] {
                let row = reader.next_row(&bitmap)?;
                pixels.iter_mut().for_each(|pixels| to_grey(&bitmap, row, pixels.row_mut(y)));
            }
            *next += 1;
            if let Some(pixels) = pixels {
                return Ok(Some((pixels, dpi)));
            }
        }
        Ok(None)
    }
}

fn to_grey(bitmap: &Bitmap, row: &[u8], greys: &mut [u8]) {
    let flip = !bitmap.format.white();
    match bitmap.format {
        PixelFormat::Grey(_) => greys.iter_mut().zip(row).for_each(|(grey, sample)| *grey = sample ^ flip),
        PixelFormat::Rgb => {
            greys.iter_mut().zip(row.chunks_exact(3)).for_each(|(grey, rgb)| *grey = luma(rgb))
        }
        PixelFormat::Bits(_) => {
            for (eight, bits) in greys.chunks_mut(8).zip(row) {
                (0..).zip(eight).for_each(|(x, grey)| *grey = WHITE * ((bits ^ flip) >> (7 - x) & 1));
            }
        }
    }
}

impl Document for Raster<'_> {
    fn count_pages(&mut self) -> Result<u32, DocumentError> {
        self.decode(u32::MAX)?;
        Ok(self.reader.as_ref().map_or(0, |(_, next)| next - 1))
    }

    fn read(&mut self, number: u32, _largest: &dyn Fn(Size) -> Scale) -> Result<Option<Page>, DocumentError> {
        let Some((mut pixels, [across, down])) = self.decode(number)? else { return Ok(None) };
        // CUPS's draft quality has half as many rows an inch as columns.
        if across != down {
            let [width, height] = pixels.size();
            let size = checked_size(width as u32, Scale(across.0 / down.0).of(height) as u32)?;
            pixels = resample(&pixels, pixels.bounds(), size, Turn::None)?;
        }
        Ok(Some(Page::of_pixels(pixels, Origin::Sized(Scale(across.0 / self.printer.0)))))
    }
}
