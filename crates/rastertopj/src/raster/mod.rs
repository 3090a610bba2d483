//! Reads CUPS raster (versions 1 to 3), PWG raster and Apple raster, row by row.

mod header;

use std::io::{self, BufRead, ErrorKind};

use byteorder::{BigEndian, LittleEndian, ReadBytesExt};
use pj::model::Model;
use pj::problem::Problem;
use pj::tr;

use crate::geometry::Dpi;
use crate::page::{Bitmap, RenderedPage};
use header::{Header, HeaderError};

#[derive(Debug, thiserror::Error)]
#[error("{}", self.problem())]
pub(crate) enum RasterError {
    Empty,
    NotRaster,
    CutShort,
    Overrun,
    Header(#[from] HeaderError),
    Io(io::Error),
}

impl RasterError {
    /// The cure is for a raster that CUPS has made.
    pub(crate) fn problem(&self) -> Problem {
        match self {
            Self::Empty => Problem::new(
                tr!("no raster data arrived"),
                tr!("Check that the document is not empty, and look in the CUPS log for an earlier error"),
            ),
            Self::NotRaster => Problem::new(
                tr!("the data is not CUPS or PWG raster"),
                tr!("Print the document with lp, so that CUPS converts it"),
            ),
            Self::CutShort => Problem::new(
                tr!("the raster data is cut short"),
                tr!("Print the document again, and look in the CUPS log for an earlier error"),
            ),
            Self::Overrun => Problem::new(
                tr!("the raster data is damaged: a run passes the end of its row"),
                tr!("Render the document again"),
            ),
            Self::Header(error) => error.problem(),
            Self::Io(cause) => Problem::new(
                tr!("the raster data cannot be read: {cause}", cause),
                tr!("Render the document again"),
            ),
        }
    }
}

impl From<io::Error> for RasterError {
    fn from(error: io::Error) -> Self {
        if error.kind() == ErrorKind::UnexpectedEof { Self::CutShort } else { Self::Io(error) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Version {
    V1,
    /// Compressed. PWG raster is this version, big-endian.
    V2,
    V3,
    /// Its rows are compressed as those of version 2, and it has a short header of its own.
    Apple,
}

/// A checked page header.
#[derive(Debug)]
pub(crate) struct RasterPage {
    pub(crate) page: RenderedPage,
    pub(crate) copies: u32,
}

#[derive(Debug)]
pub(crate) struct RasterReader<R> {
    input: R,
    version: Version,
    big_endian: bool,
    row: Vec<u8>,
    /// How many more times `row` occurs.
    repeats: u8,
    /// The bytes of `input`'s buffer that were handed out as the last row.
    lent: usize,
}

impl<R: BufRead> RasterReader<R> {
    pub(crate) fn new(mut input: R) -> Result<Self, RasterError> {
        if input.fill_buf()?.is_empty() {
            return Err(RasterError::Empty);
        }
        let mut sync = [0; 4];
        match input.read_exact(&mut sync).map_err(RasterError::from) {
            Err(RasterError::CutShort) => return Err(RasterError::NotRaster),
            result => result?,
        }
        let (version, big_endian) = match &sync {
            b"RaSt" => (Version::V1, true),
            b"tSaR" => (Version::V1, false),
            b"RaS2" => (Version::V2, true),
            b"2SaR" => (Version::V2, false),
            b"RaS3" => (Version::V3, true),
            b"3SaR" => (Version::V3, false),
            // The rest of the signature is followed by a count of pages, which Ghostscript leaves at 0.
            b"UNIR" if input.read_u32::<BigEndian>()?.to_be_bytes() == *b"AST\0" => {
                input.read_u32::<BigEndian>()?;
                (Version::Apple, true)
            }
            _ => return Err(RasterError::NotRaster),
        };
        Ok(Self { input, version, big_endian, row: Vec::new(), repeats: 0, lent: 0 })
    }

    /// Reads the next header and checks it against `model`. Every row of the page before must have been read.
    pub(crate) fn next_page(&mut self, model: &'static Model) -> Result<Option<RasterPage>, RasterError> {
        Ok(self.next_header()?.map(|header| header.check(model)).transpose()?)
    }

    /// The same for a page that is to be scaled, which may have any size and resolution.
    pub(crate) fn next_picture(&mut self) -> Result<Option<(Bitmap, [Dpi; 2])>, RasterError> {
        Ok(self.next_header()?.map(|header| header.picture()).transpose()?)
    }

    fn next_header(&mut self) -> Result<Option<Header>, RasterError> {
        self.input.consume(std::mem::take(&mut self.lent));
        if self.input.fill_buf()?.is_empty() {
            return Ok(None);
        }
        // A version 1 header is the start of a later one, in which zero means "not set".
        let mut bytes = [0; header::LEN];
        let len = match self.version {
            Version::V1 => header::V1_LEN,
            Version::V2 | Version::V3 => header::LEN,
            Version::Apple => header::APPLE_LEN,
        };
        self.input.read_exact(&mut bytes[..len])?;
        self.repeats = 0;
        Ok(Some(match (self.version, self.big_endian) {
            (Version::Apple, _) => Header::read_apple(&bytes),
            (version, true) => Header::read::<BigEndian>(&bytes, version),
            (version, false) => Header::read::<LittleEndian>(&bytes, version),
        }))
    }

    /// Reads the next row of the current page's `bitmap`.
    pub(crate) fn next_row(&mut self, bitmap: &Bitmap) -> Result<&[u8], RasterError> {
        let len = bitmap.row_bytes();
        self.row.resize(len, 0);
        if matches!(self.version, Version::V1 | Version::V3) {
            self.input.consume(std::mem::take(&mut self.lent));
            // Only a row that straddles two reads is copied.
            if self.input.fill_buf()?.len() >= len {
                self.lent = len;
                return Ok(&self.input.fill_buf()?[..len]);
            }
            self.input.read_exact(&mut self.row)?;
        } else if self.repeats > 0 {
            self.repeats -= 1;
        } else {
            self.repeats = self.input.read_u8()?;
            self.unpack_row(bitmap)?;
        }
        Ok(&self.row)
    }

    fn unpack_row(&mut self, bitmap: &Bitmap) -> Result<(), RasterError> {
        const WHITE_TO_END: u8 = 128;
        let unit = bitmap.format.bits_per_pixel().div_ceil(8);
        let mut rest = &mut self.row[..];
        while !rest.is_empty() {
            let code = next_byte(&mut self.input)?;
            if code == WHITE_TO_END {
                rest.fill(bitmap.format.white());
                break;
            }
            let is_literal = code > WHITE_TO_END;
            let count = if is_literal { 257 - usize::from(code) } else { usize::from(code) + 1 };
            let (run, after) = rest.split_at_mut_checked(count * unit).ok_or(RasterError::Overrun)?;
            if is_literal {
                self.input.read_exact(run)?;
            } else if unit == 1 {
                run.fill(next_byte(&mut self.input)?);
            } else {
                let mut pixel = [0; 3];
                self.input.read_exact(&mut pixel)?;
                run.chunks_exact_mut(3).for_each(|copy| copy.copy_from_slice(&pixel));
            }
            rest = after;
        }
        Ok(())
    }
}

/// A barcode has a run every few pixels, and `read_u8` would cost a call and a copy for each.
#[inline(always)]
fn next_byte(input: &mut impl BufRead) -> io::Result<u8> {
    let Ok(&[byte, ..]) = input.fill_buf() else { return input.read_u8() };
    input.consume(1);
    Ok(byte)
}

#[cfg(all(test, feature = "libcups-tests"))]
mod conformance;
#[cfg(test)]
mod tests;
