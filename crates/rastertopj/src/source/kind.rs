//! The ways in which `doctopj` takes a file.

use pj::cups::format::{Content, Foreign, Format, Picture, UNTYPED};

use super::error::DocumentError;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Pdf,
    Picture(Picture),
    /// A picture that only CUPS's own filters read, under the name of one that we do.
    OtherPicture,
    /// Plain text, or the source of a format that we do not draw.
    Text(Option<Foreign>),
    /// PWG raster or Apple raster.
    Raster,
    /// Commands for the printer.
    Commands,
    /// Data that neither cupsd nor we know. cupsd sends such data to a printer as it is.
    Untyped,
}

impl Kind {
    pub(super) fn of(head: &[u8], stated: Option<&str>) -> Result<Self, DocumentError> {
        Ok(match Content::of(head, stated) {
            Content::Printable(Format::Pdf) => Self::Pdf,
            Content::Printable(Format::Picture(format)) => Self::Picture(format),
            Content::Printable(Format::Text) => Self::Text(None),
            Content::Printable(Format::PwgRaster | Format::AppleRaster) => Self::Raster,
            Content::Source(language) => Self::Text(Some(language)),
            Content::CupsPicture => Self::OtherPicture,
            Content::Commands => Self::Commands,
            Content::Unknown if stated == Some(UNTYPED) => Self::Untyped,
            Content::Unknown => return Err(DocumentError::UnknownKind),
            Content::Foreign(format) => return Err(DocumentError::Foreign(format)),
            Content::Empty => return Err(DocumentError::Empty),
        })
    }
}
