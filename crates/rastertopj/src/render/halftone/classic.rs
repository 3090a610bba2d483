//! The halftones that need no row below: threshold, ordered dither and error diffusion.

use super::ink::InkReader;
use crate::page::Bitmap;
use crate::pixels::pack::{dot, pack};

/// A pixel is printed when its ink is above its threshold.
const MID_GREY: i32 = 127;

/// The 8 x 8 Bayer matrix, spread so that white gives no dot and black gives every dot.
const ORDERED_THRESHOLDS: [[u8; 8]; 8] = {
    let mut matrix = [[0; 8]; 8];
    let mut cell = 0;
    while cell < 64 {
        let (x, y) = (cell % 8, cell / 8);
        let (mut rank, mut bit) = (0, 0);
        while bit < 3 {
            rank = (rank << 2) | ((((x ^ y) >> bit) & 1) << 1) | ((y >> bit) & 1);
            bit += 1;
        }
        matrix[y][x] = (rank * 4 + 1) as u8;
        cell += 1;
    }
    matrix
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Threshold,
    Ordered,
    ErrorDiffusion,
}

#[derive(Debug)]
pub(super) struct Classic {
    method: Method,
    y: usize,
    /// Padded to whole bytes of dots.
    ink: Vec<u8>,
    /// In sixteenths, for each pixel of the next row. The first entry is left of the bitmap.
    errors: Vec<i32>,
    dots: Vec<u8>,
}

impl Classic {
    pub(super) fn new(method: Method) -> Self {
        Self { method, y: 0, ink: Vec::new(), errors: Vec::new(), dots: Vec::new() }
    }

    pub(super) fn start_page(&mut self, bitmap: &Bitmap) {
        let bytes = bitmap.width.count().div_ceil(8);
        self.y = 0;
        self.ink = vec![0; bytes * 8];
        self.errors = vec![0; if self.method == Method::ErrorDiffusion { bytes * 8 + 1 } else { 0 }];
        self.dots = vec![0; bytes];
    }

    pub(super) fn row(&mut self, row: &[u8], reader: &InkReader) -> &[u8] {
        if reader.extent(row).is_none() {
            self.dots.fill(0);
            self.errors.fill(0);
        } else {
            reader.read(row, &mut self.ink);
            match self.method {
                Method::Threshold => {}
                Method::Ordered => dither(&mut self.ink, ORDERED_THRESHOLDS[self.y % 8]),
                Method::ErrorDiffusion => diffuse(&mut self.ink, &mut self.errors),
            }
            pack(&self.ink, &mut self.dots);
        }
        self.y += 1;
        &self.dots
    }
}

fn dither(row: &mut [u8], thresholds: [u8; 8]) {
    for pixels in row.chunks_exact_mut(8) {
        for (ink, threshold) in pixels.iter_mut().zip(thresholds) {
            *ink = dot(*ink > threshold);
        }
    }
}

/// Floyd-Steinberg, in place. Pure black and white take no error, so none bleeds into text or paper.
fn diffuse(row: &mut [u8], errors: &mut [i32]) {
    let mut previous = 0;
    for (x, ink) in row.iter_mut().enumerate() {
        let mut error = 0;
        if !matches!(*ink, 0 | u8::MAX) {
            let wanted = i32::from(*ink) + (errors[x + 1] + 7 * previous) / 16;
            *ink = dot(wanted > MID_GREY);
            error = wanted - i32::from(*ink);
        }
        errors[x] += 3 * error;
        errors[x + 1] = 5 * error + previous;
        previous = error;
    }
}
