//! Sets lettering clear of its ground before the `Auto` halftone, which sees too little of a page to do that.
//!
//! `paper` whitens the uneven ground of a photographed or scanned page, which `sheet` finds. `shading`
//! clears a rim around lettering on drawn shading. Both leave photographs and bare shading as they are.

mod blocks;
mod extremes;
mod flats;
mod lettering;
mod paper;
mod shading;
mod sheet;

use std::ops::Range;

use crate::geometry::Dpi;
use crate::pixels::Greymap;
use paper::Paper;
use shading::Shading;

/// The rows that are worked out at once.
const STRIP_ROWS: i32 = 512;
/// More than the buffers of a strip take.
const KEPT_BYTES: usize = 16 << 20;

enum Treatment {
    None,
    Paper(Paper),
    Shading(Shading),
}

/// The rows of a page, as they are to be halftoned. They are worked out fastest from the top down.
pub(crate) struct Cleared<'a> {
    page: &'a Greymap,
    treatment: Treatment,
    rows: Range<i32>,
    /// The pixels of `rows`, unless they are the page's own.
    strip: Option<Vec<u8>>,
}

impl<'a> Cleared<'a> {
    pub(crate) fn new(page: &'a Greymap, dpi: Dpi) -> Self {
        // Once glibc has freed a block this large, it keeps smaller ones, and strips cause no page faults.
        drop(std::hint::black_box(Vec::<u8>::with_capacity(KEPT_BYTES)));
        let treatment = sheet::find(page, dpi)
            .map_or_else(|| Treatment::Shading(Shading::of(page, dpi)), Treatment::Paper);
        Self { treatment, ..Self::untouched(page) }
    }

    pub(crate) fn untouched(page: &'a Greymap) -> Self {
        Self { page, treatment: Treatment::None, rows: 0..0, strip: None }
    }

    pub(crate) fn row(&mut self, y: i32) -> &[u8] {
        let [width, height] = self.page.size();
        if !self.rows.contains(&y) {
            self.rows = y..height.min(y + STRIP_ROWS);
            self.strip = match &self.treatment {
                Treatment::None => None,
                Treatment::Paper(paper) => Some(paper.whiten(self.page, self.rows.clone())),
                Treatment::Shading(shading) => shading.clear(self.page, &mut self.rows),
            };
        }
        match &self.strip {
            Some(strip) => &strip[((y - self.rows.start) * width) as usize..][..width as usize],
            None => self.page.row(y),
        }
    }
}

#[cfg(test)]
mod tests;
