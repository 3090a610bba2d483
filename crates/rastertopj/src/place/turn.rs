//! Turns a bitmap a quarter anticlockwise.

use crate::page::Bitmap;

/// Collects the rows of dots of a bitmap that is no larger than a label.
#[derive(Debug)]
pub(crate) struct Turner {
    width: usize,
    row_bytes: usize,
    rows_taken: usize,
    turned: Vec<u8>,
}

impl Turner {
    pub(crate) fn new(bitmap: &Bitmap) -> Self {
        let (width, row_bytes) = (bitmap.width.count(), bitmap.height.count().div_ceil(8));
        Self { width, row_bytes, rows_taken: 0, turned: vec![0; width * row_bytes] }
    }

    pub(crate) fn take(&mut self, row: &[u8]) {
        let y = self.rows_taken;
        for x in (0..self.width).filter(|x| row[x / 8] & (0x80 >> (x % 8)) != 0) {
            self.turned[(self.width - 1 - x) * self.row_bytes + y / 8] |= 0x80 >> (y % 8);
        }
        self.rows_taken += 1;
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = &[u8]> {
        self.turned.chunks(self.row_bytes)
    }
}
