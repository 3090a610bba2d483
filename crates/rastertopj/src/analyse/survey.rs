//! What is known about the ink of one page. Each thing is looked for once, and only when it is needed.

use std::cell::OnceCell;

use super::{Barcode, Gaps, Mark, reading};
use crate::geometry::{Dpi, Rect, Turn};
use crate::pixels::{Greymap, Mask};
use crate::source::{Page, TextRun};

/// The first `dpi` that a search is given stands for all later ones.
pub(crate) struct Survey<'a> {
    pixels: &'a Greymap,
    text: &'a [TextRun],
    ink: OnceCell<Option<Rect>>,
    inked: OnceCell<Mask>,
    marks: OnceCell<Vec<Mark>>,
    barcodes: OnceCell<Vec<Barcode>>,
}

impl<'a> Survey<'a> {
    pub(crate) fn new(page: &'a Page) -> Self {
        Self {
            pixels: &page.drawing.pixels,
            text: &page.text,
            ink: OnceCell::new(),
            inked: OnceCell::new(),
            marks: OnceCell::new(),
            barcodes: OnceCell::new(),
        }
    }

    pub(crate) fn ink(&self) -> Option<Rect> {
        *self.ink.get_or_init(|| self.pixels.ink_box())
    }

    pub(crate) fn ink_within(&self, part: Rect) -> Option<Rect> {
        Some(self.pixels.cropped(part).ink_box()?.moved([part.left, part.top]))
    }

    pub(crate) fn marks(&self, dpi: Dpi) -> &[Mark] {
        self.marks.get_or_init(|| super::marks(self.inked(), dpi))
    }

    pub(crate) fn barcodes(&self, dpi: Dpi) -> &[Barcode] {
        self.barcodes.get_or_init(|| super::barcodes(&self.pixels.dark(), dpi))
    }

    pub(crate) fn gaps(&self, ink: Rect, dpi: Dpi) -> Gaps {
        super::spare_gaps(self.inked(), ink, self.barcodes(dpi), dpi)
    }

    /// The turn that makes the text within `part` upright, if the file states its direction.
    pub(crate) fn stated_turn(&self, part: Rect) -> Option<Turn> {
        reading::stated_turn(self.text, part)
    }

    /// The quarter turn that the pixels within `part` suggest, given that they lie on their side.
    pub(crate) fn guessed_turn(&self, part: Rect, dpi: Dpi) -> Turn {
        reading::guessed_turn(self.marks(dpi), part, dpi)
    }

    fn inked(&self) -> &Mask {
        self.inked.get_or_init(|| self.pixels.inked())
    }
}
