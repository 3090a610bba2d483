//! What is known about the ink of one page. Each thing is looked for once, and only when it is needed.

use std::cell::OnceCell;

use crate::analyse::{self, Barcode, Gaps, Mark};
use crate::geometry::{Dpi, Rect};
use crate::pixels::{Greymap, Mask};

/// The first `dpi` that a search is given stands for all later ones.
pub(super) struct Survey<'a> {
    pixels: &'a Greymap,
    ink: OnceCell<Option<Rect>>,
    inked: OnceCell<Mask>,
    marks: OnceCell<Vec<Mark>>,
    barcodes: OnceCell<Vec<Barcode>>,
}

impl<'a> Survey<'a> {
    pub(super) fn new(pixels: &'a Greymap) -> Self {
        Self {
            pixels,
            ink: OnceCell::new(),
            inked: OnceCell::new(),
            marks: OnceCell::new(),
            barcodes: OnceCell::new(),
        }
    }

    pub(super) fn ink(&self) -> Option<Rect> {
        *self.ink.get_or_init(|| self.pixels.ink_box())
    }

    pub(super) fn ink_within(&self, part: Rect) -> Option<Rect> {
        Some(self.pixels.cropped(part).ink_box()?.moved([part.left, part.top]))
    }

    pub(super) fn marks(&self, dpi: Dpi) -> &[Mark] {
        self.marks.get_or_init(|| analyse::marks(self.inked(), dpi))
    }

    pub(super) fn barcodes(&self, dpi: Dpi) -> &[Barcode] {
        self.barcodes.get_or_init(|| analyse::barcodes(&self.pixels.dark(), dpi))
    }

    pub(super) fn gaps(&self, ink: Rect, dpi: Dpi) -> Gaps {
        analyse::spare_gaps(self.inked(), ink, self.barcodes(dpi), dpi)
    }

    fn inked(&self) -> &Mask {
        self.inked.get_or_init(|| self.pixels.inked())
    }
}
