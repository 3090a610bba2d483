//! What every source gives of a page.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::error::{DocumentError, MOST_PIXELS};
use crate::geometry::{Dpi, Rect, Scale, Size, Turn};
use crate::pixels::{Greymap, resample};

pub(crate) trait Document {
    fn count_pages(&mut self) -> Result<u32, DocumentError>;

    /// The first look at a page, which is counted from 1. Returns `None` past the last page.
    ///
    /// `largest` gives the share of its true size, in dots, that a page may keep. Most pages print at that scale.
    fn read(&mut self, number: u32, largest: &dyn Fn(Size) -> Scale) -> Result<Option<Page>, DocumentError>;

    /// The pixels to print, of the page that was read last. Give the page away with its last view, to save memory.
    fn draw(&mut self, page: Cow<'_, Page>, view: View) -> Result<Drawing, DocumentError> {
        view.of_pixels(page)
    }

    /// What may be missing from the pages that were drawn since the last call.
    fn take_complaint(&mut self) -> Option<Complaint> {
        None
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Complaint {
    /// Poppler's words on this page.
    OfPage(String),
    /// Poppler's words on some page of the file.
    OfFile(String),
    /// Neither the file nor the system has a font with this character.
    NoFont(char),
    /// The file is an XFA form, and its pages only say so.
    Placeholder,
}

#[derive(Clone, Debug)]
pub(crate) struct Page {
    pub(crate) drawing: Drawing,
    pub(crate) origin: Origin,
    /// Empty unless the file states where its text is.
    pub(crate) text: Vec<TextRun>,
}

impl Page {
    /// A page of which only the pixels are known.
    pub(super) fn of_pixels(pixels: Greymap, origin: Origin) -> Self {
        Self { drawing: Drawing { pixels, lettering: Lettering::Unknown }, origin, text: Vec::new() }
    }

    pub(crate) fn bounds(&self) -> Rect {
        self.drawing.pixels.bounds()
    }

    /// The page's size in dots at 100%. For a picture that is its size in pixels.
    pub(crate) fn true_size(&self) -> Size {
        self.bounds().size().map(|side| (Scale::FULL / self.scale()).of(side))
    }

    /// The share of its true size that the pixels have.
    pub(super) fn scale(&self) -> Scale {
        if let Origin::Sized(scale) = self.origin { scale } else { Scale::FULL }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Origin {
    /// A page with a true size, which was drawn at this share of it.
    Sized(Scale),
    /// A picture, with the resolution that its file states.
    Picture(Option<Dpi>),
}

#[derive(Clone, Debug)]
pub(crate) struct Drawing {
    pub(crate) pixels: Greymap,
    pub(crate) lettering: Lettering,
}

/// Whether pixels tell letters from their ground.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lettering {
    /// Letters have the greys of [`crate::pixels::letters`], and nothing else has.
    Stated,
    Unknown,
}

/// Glyphs that stand together, and run in one direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct TextRun {
    /// It holds the glyphs' origins.
    pub(crate) bounds: Rect,
    /// The turn that makes them upright.
    pub(crate) upright: Turn,
    pub(crate) glyphs: u32,
}

/// A `part` of a page's first look, scaled by `zoom` and then turned.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct View {
    pub(crate) part: Rect,
    pub(crate) zoom: Scale,
    pub(crate) turn: Turn,
}

impl View {
    pub(crate) fn size(self) -> Size {
        self.turn.apply(self.part.scaled(self.zoom).size())
    }

    /// The pixels of the view before its turn, on the whole page at its zoom.
    pub(super) fn checked_part(self) -> Result<Rect, DocumentError> {
        Some(self.part.scaled(self.zoom))
            .filter(|it| it.area() <= MOST_PIXELS)
            .ok_or(DocumentError::PrintTooLarge)
    }

    /// Makes the view of the first look's own pixels.
    pub(super) fn of_pixels(self, page: Cow<'_, Page>) -> Result<Drawing, DocumentError> {
        let (size, Drawing { pixels, lettering }) = (self.checked_part()?.size(), &page.drawing);
        let (lettering, is_whole) = (*lettering, self.part == pixels.bounds());
        let pixels = match self.zoom.is(Scale::FULL) {
            true if is_whole => page.into_owned().drawing.pixels.turned(self.turn),
            true => pixels.cropped(self.part).turned(self.turn),
            false => resample(pixels, self.part, size, self.turn)?,
        };
        Ok(Drawing { pixels, lettering })
    }
}
