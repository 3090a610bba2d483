//! Tells a document's format by its first bytes.

use super::error::DocumentError;
use super::{picture, text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Pdf,
    Picture(picture::Format),
    /// A picture that only CUPS's own filters read, under the name of one that we do.
    OtherPicture,
    Text,
    /// PWG raster or Apple raster.
    Raster,
}

impl Kind {
    /// Goes by the first bytes, since the `stated` type is the one that the job had before any earlier filter.
    pub(super) fn of(head: &[u8], stated: Option<&str>) -> Result<Self, DocumentError> {
        let is_text = || text::is_text(head);
        let may_be_text =
            matches!(stated, None | Some("application/octet-stream")) && !head.starts_with(b"%!");
        match head {
            [] => Err(DocumentError::Empty),
            [b'%', b'P', b'D', b'F', b'-', ..] => Ok(Self::Pdf),
            // A receipt may well begin with "BM" or "P1".
            _ if stated == Some("text/plain") && is_text() => Ok(Self::Text),
            [b'R', b'a', b'S', b'2', ..] | [b'U', b'N', b'I', b'R', b'A', b'S', b'T', 0, ..] => {
                Ok(Self::Raster)
            }
            [b'P', b'1'..=b'6', b'\n' | b'\r' | b' ', ..] => Ok(Self::OtherPicture),
            [b'B', b'M', ..] if !is_text() => Ok(Self::OtherPicture),
            _ => match picture::Format::of(head) {
                Some(format) => Ok(Self::Picture(format)),
                None if head.windows(5).any(|bytes| bytes == b"%PDF-") => Ok(Self::Pdf),
                None if may_be_text && is_text() => Ok(Self::Text),
                None => Err(DocumentError::UnknownKind),
            },
        }
    }
}
