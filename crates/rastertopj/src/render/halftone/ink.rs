//! Samples of any format to ink, where 0 is none and 255 is black.

use std::ops::Range;

use byteorder::{ByteOrder, NativeEndian};

use super::{ImageSettings, tone};
use crate::page::PixelFormat;
use crate::pixels::luma;
use crate::pixels::pack::pack_if_pure;

#[derive(Debug)]
pub(super) struct InkReader {
    format: PixelFormat,
    /// The sample that means no ink.
    blank: u8,
    /// `None` if brightness and contrast change nothing. Flipping bits vectorises, and a table does not.
    table: Option<[u8; 256]>,
}

impl InkReader {
    pub(super) fn new(format: PixelFormat, settings: &ImageSettings) -> Self {
        let is_adjusted = [settings.brightness, settings.contrast].iter().any(|step| step.0 != 0);
        let table = is_adjusted.then(|| tone::ink_table(format.white(), settings));
        Self { format, blank: format.white() ^ settings.background(), table }
    }

    pub(super) fn format(&self) -> PixelFormat {
        self.format
    }

    /// Pixels that hold all of the row's ink, or `None` if it is blank. The ends are multiples of 8.
    #[inline(always)]
    pub(super) fn extent(&self, row: &[u8]) -> Option<Range<usize>> {
        const BLOCK: usize = 128;
        let blank = u64::from_ne_bytes([self.blank; 8]);
        // Folding, unlike `any`, vectorises. Words leave less to gather from the vector than bytes.
        let has_ink = |block: &[u8]| {
            block.chunks_exact(8).fold(0, |ink, word| ink | (NativeEndian::read_u64(word) ^ blank)) != 0
        };
        let blocks = row.chunks_exact(BLOCK);
        let rest = blocks.remainder();
        let first = blocks.clone().position(has_ink);
        // A whole block is tested sooner than the few samples after the last one.
        let end = if row
            .last_chunk::<BLOCK>()
            .map_or_else(|| rest.iter().any(|&sample| sample != self.blank), |last| has_ink(last))
        {
            row.len()
        } else {
            first.and_then(|_| blocks.clone().rposition(has_ink))? * BLOCK + BLOCK
        };
        let start = first.unwrap_or(blocks.len()) * BLOCK;
        let bits = self.format.bits_per_pixel();
        Some(start / bits * 8..end.div_ceil(bits) * 8)
    }

    /// Whether the samples are dots as they are.
    pub(super) fn is_dots(&self) -> bool {
        matches!(self.format, PixelFormat::Bits(_)) && self.blank == 0
    }

    /// Writes a bit for each pixel, if they are greys and all are black or white.
    #[inline(always)]
    pub(super) fn read_if_pure(&self, samples: &[u8], dots: &mut [u8]) -> bool {
        matches!(self.format, PixelFormat::Grey(_)) && pack_if_pure(samples, self.blank, dots)
    }

    /// Writes a byte for each pixel, or a bit if the format has no more.
    #[inline(always)]
    pub(super) fn read(&self, row: &[u8], ink: &mut [u8]) {
        match self.format {
            PixelFormat::Bits(_) => convert(row.iter().copied(), ink, |bits| bits ^ self.blank),
            PixelFormat::Grey(_) => self.read_greys(row.iter().copied(), ink),
            PixelFormat::Rgb => self.read_greys(row.chunks_exact(3).map(luma), ink),
        }
    }

    #[inline(always)]
    fn read_greys(&self, greys: impl Iterator<Item = u8>, ink: &mut [u8]) {
        match &self.table {
            None => convert(greys, ink, |grey| grey ^ self.blank),
            Some(table) => convert(greys, ink, |grey| table[usize::from(grey)]),
        }
    }
}

#[inline(always)]
fn convert(samples: impl Iterator<Item = u8>, ink: &mut [u8], to_ink: impl Fn(u8) -> u8) {
    ink.iter_mut().zip(samples).for_each(|(ink, sample)| *ink = to_ink(sample));
}
