//! What is known about the ink of one page. Each thing is looked for once, and only when it is needed.

use std::cell::OnceCell;

use super::{Barcode, Gaps, Grid, Line, Mark, expendable, grid, lines, reading};
use crate::geometry::{Dpi, Rect, Turn};
use crate::pixels::{Greymap, Mask, PALEST_PAPER};
use crate::source::{Page, TextRun};

/// The first `dpi` that a search is given stands for all later ones.
pub(crate) struct Survey<'a> {
    pixels: &'a Greymap,
    text: &'a [TextRun],
    /// Greys from this one up are no ink.
    paper: u8,
    ink: OnceCell<Option<Rect>>,
    lines: OnceCell<Vec<Line>>,
    inked: OnceCell<Mask>,
    marks: OnceCell<Vec<Mark>>,
    barcodes: OnceCell<Vec<Barcode>>,
}

impl<'a> Survey<'a> {
    pub(crate) fn new(page: &'a Page) -> Self {
        Self::on_paper(&page.drawing.pixels, &page.text, PALEST_PAPER)
    }

    fn on_paper(pixels: &'a Greymap, text: &'a [TextRun], paper: u8) -> Self {
        Self {
            pixels,
            text,
            paper,
            lines: OnceCell::new(),
            ink: OnceCell::new(),
            inked: OnceCell::new(),
            marks: OnceCell::new(),
            barcodes: OnceCell::new(),
        }
    }

    pub(crate) fn ink(&self) -> Option<Rect> {
        *self.ink.get_or_init(|| self.pixels.box_darker_than(self.paper))
    }

    /// The ink without the ends of hairlines that run to the page's edge.
    pub(crate) fn needed_ink(&self, dpi: Dpi) -> Option<Rect> {
        self.ink().map(|ink| expendable::without_line_ends(self.pixels, self.paper, ink, dpi))
    }

    /// If a pale tint lies all over the page, a survey that takes it for paper, and the darkest grey that it takes so.
    pub(crate) fn without_tint(&self) -> Option<(Self, u8)> {
        let paper = expendable::tint(self.pixels, self.ink()?)?;
        Some((Self::on_paper(self.pixels, self.text, paper), paper))
    }

    pub(crate) fn lines(&self, dpi: Dpi) -> &[Line] {
        self.lines.get_or_init(|| lines::find(self.inked(), dpi))
    }

    /// The page's stickers, if it is a sheet of them. `earlier` is the grid of the document's last such sheet.
    pub(crate) fn grid(&self, earlier: Option<&Grid>, dpi: Dpi) -> Option<Grid> {
        if !grid::may_have_grid(self.pixels.bounds(), dpi) {
            return None;
        }
        let (lines, marks, barcodes) = (self.lines(dpi), self.marks(dpi), self.barcodes(dpi));
        grid::Sheet::new(self.inked(), lines, marks, barcodes, dpi).grid(earlier)
    }

    pub(crate) fn ink_within(&self, part: Rect) -> Option<Rect> {
        self.inked().ink_box_within(part.intersection(self.pixels.bounds())?)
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
        self.inked.get_or_init(|| self.pixels.darker_than(self.paper))
    }
}
