//! What `doctopj` and the child that reads its PDF file say to each other, as lines of JSON.

use serde::{Deserialize, Serialize};

use crate::geometry::{Dpi, Rect, Size, Turn};
use crate::pixels::Slot;
use crate::source::page::TextRun;

/// The child's first line is an `Opened`. It then answers each request with a `Result`, whose error is a [`Doubt`].
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) enum Request {
    /// The [`PageBox`] of the page with this number.
    Measure(u32),
    /// Whether any page has marks that are meant for paper.
    HasMarks,
    /// The answer is a [`Drawn`]. A page that Poppler has `rewritten` is as good as it gets, and is not checked.
    Draw { page: u32, frame: Frame, slot: Slot, is_rewritten: bool },
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Opened {
    pub(super) pages: u32,
    /// Its pages only stand in for an XFA form, which the viewer is meant to lay out.
    pub(super) is_placeholder: bool,
    /// Bytes to append to the file, if a viewer shows it otherwise than it is meant for paper.
    pub(super) update: Option<Vec<u8>>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct PageBox {
    /// The width and the length in the page's own units, as a viewer shows it.
    pub(super) size: [f64; 2],
    /// `UserUnit`, which is the points in a unit.
    pub(super) unit: f64,
    /// It has annotations.
    pub(super) has_marks: bool,
}

/// Which pixels of a page are drawn, and how.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Frame {
    pub(super) dots_per_unit: f64,
    /// Counted from the page's top left corner, before the turn.
    pub(super) part: Rect,
    pub(super) turn: Turn,
    pub(super) printer: Dpi,
    pub(super) style: Style,
}

impl Frame {
    pub(super) fn size(&self) -> Size {
        self.turn.apply(self.part.size())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Style {
    /// Text is black or white whatever its colour, and its pixels are marked as letters.
    SolidType,
    /// Everything has its own grey, for a halftone that the user has chosen.
    TrueTones,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct Drawn {
    pub(super) text: Vec<TextRun>,
    /// A character for which the page's font has no glyph.
    pub(super) missing: Option<char>,
}

/// Why our own drawing of a page may lack something.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Doubt {
    pub(super) cure: Cure,
    /// For the debug log.
    pub(super) cause: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum Cure {
    /// Poppler writes the page anew, with its fields filled and its fonts embedded, and we draw that.
    Rewrite,
    /// Poppler draws the page.
    Draw,
}

impl Cure {
    pub(super) fn of(self, cause: impl Into<String>) -> Doubt {
        Doubt { cure: self, cause: cause.into() }
    }
}
