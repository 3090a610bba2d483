//! Rows of pixels to rows of dots. In a row of dots the top bit is leftmost and 1 is black.

mod auto;
mod classic;
mod ink;
mod tone;

pub(crate) use pj::options::catalog::{Adjustment, Pattern};

use std::io;

use crate::page::{Bitmap, PixelFormat};
use auto::Auto;
use classic::{Classic, Method};
use ink::InkReader;

/// The options that change a page's picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ImageSettings {
    pub(crate) pattern: Pattern,
    pub(crate) brightness: Adjustment,
    pub(crate) contrast: Adjustment,
    pub(crate) negative: bool,
    pub(crate) mirror: bool,
}

impl ImageSettings {
    /// What eight white pixels become.
    pub(crate) fn background(&self) -> u8 {
        if self.negative { 0xFF } else { 0x00 }
    }
}

#[derive(Debug)]
enum Engine {
    Auto(Box<Auto>),
    Classic(Classic),
}

/// Halftones the bitmaps of a job, each from the top. Its buffers serve one page after another.
#[derive(Debug)]
pub(crate) struct Halftoner {
    settings: ImageSettings,
    reader: InkReader,
    engine: Engine,
    /// The dots of a row that came as dots.
    bits: Vec<u8>,
}

impl Halftoner {
    pub(crate) fn new(settings: ImageSettings) -> Self {
        let classic = |method| Engine::Classic(Classic::new(method));
        let engine = match settings.pattern {
            Pattern::Auto => Engine::Auto(Box::default()),
            Pattern::Threshold => classic(Method::Threshold),
            Pattern::Ordered => classic(Method::Ordered),
            Pattern::ErrorDiffusion => classic(Method::ErrorDiffusion),
        };
        Self { reader: InkReader::new(PixelFormat::Rgb, &settings), settings, engine, bits: Vec::new() }
    }

    pub(crate) fn start_page(&mut self, bitmap: &Bitmap) {
        self.reader = InkReader::new(bitmap.format, &self.settings);
        match &mut self.engine {
            _ if matches!(bitmap.format, PixelFormat::Bits(_)) => self.bits.resize(bitmap.row_bytes(), 0),
            Engine::Auto(auto) => auto.start_page(bitmap),
            Engine::Classic(classic) => classic.start_page(bitmap),
        }
    }

    /// Takes the next row, and passes each row of dots that is now decided to `emit`, in order.
    ///
    /// `Auto` holds rows back to see what lies below them; the bitmap's last row brings out the rest.
    /// Bits past the bitmap's width mean nothing.
    pub(crate) fn row(
        &mut self,
        row: &[u8],
        mut emit: impl FnMut(&[u8]) -> io::Result<()>,
    ) -> io::Result<()> {
        match &mut self.engine {
            _ if self.reader.is_dots() => emit(row),
            _ if matches!(self.reader.format(), PixelFormat::Bits(_)) => {
                self.reader.read(row, &mut self.bits);
                emit(&self.bits)
            }
            Engine::Auto(auto) => auto.row(row, &self.reader, emit),
            Engine::Classic(classic) => emit(classic.row(row, &self.reader)),
        }
    }
}

#[cfg(test)]
mod tests;
