//! Tells a document's format by its first bytes.
//!
//! `printable` lists the formats that `doctopj` prints, and `foreign` those that it can only name.

mod foreign;
mod printable;
mod text;

use std::io::{self, Read};

pub use foreign::Foreign;
pub use printable::{Format, Picture};
pub use text::unmarked_utf16;

/// The type of a file that nobody has recognised.
pub const UNTYPED: &str = "application/octet-stream";
/// CUPS's type for a PDF file whose pages its filter has fitted to some paper. `doctopj` undoes that.
pub const FITTED_PDF: &str = "application/vnd.cups-pdf";
/// Enough to see past the zeros that begin a printer's job, and past the comments that begin an SVG file.
const HEAD_BYTES: u64 = 4096;
/// PDF readers accept this much before a file's signature, and CUPS reads as much to tell text.
const LEAD_BYTES: usize = 1024;

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    /// No byte at all.
    Empty,
    /// A document that `doctopj` prints.
    Printable(Format),
    /// Text in a language that `doctopj` does not draw. It prints as text, with [`Foreign::warning`].
    Source(Foreign),
    /// A file that `doctopj` stops at, with [`Foreign::refusal`].
    Foreign(Foreign),
    /// A BMP or Netpbm picture, which `doctopj` hands to CUPS's own filters.
    CupsPicture,
    /// Commands for one of our printers, which need no filter. `doctopj` passes them on as they are.
    Commands,
    /// None of these.
    Unknown,
}

impl Content {
    /// `head` is what [`read_head`] gives, and `stated` the MIME type that came with the job.
    ///
    /// That type decides only what may be text, since it is the one that the job had before any earlier filter.
    pub fn of(head: &[u8], stated: Option<&str>) -> Self {
        let lead = &head[..head.len().min(LEAD_BYTES)];
        let is_text = text::is_text(lead);
        let as_text = || Foreign::of(head).map_or(Self::Printable(Format::Text), Self::Source);
        match head {
            [] => Self::Empty,
            [b'%', b'P', b'D', b'F', b'-', ..] => Self::Printable(Format::Pdf),
            _ if are_commands(head) => Self::Commands,
            // A receipt may well begin with "BM" or "P1".
            _ if is_text && stated.is_some_and(|stated| stated.starts_with("text/")) => as_text(),
            [b'P', b'1'..=b'6', b'\n' | b'\r' | b' ', ..] => Self::CupsPicture,
            [b'B', b'M', ..] if !is_text => Self::CupsPicture,
            _ => match (Format::by_signature(head), Foreign::of(head)) {
                (Some(format), _) => Self::Printable(format),
                // An archive may hold a PDF file as it is.
                (None, Some(foreign)) if foreign.is_container() => Self::Foreign(foreign),
                _ if find(lead, b"%PDF-") => Self::Printable(Format::Pdf),
                (None, Some(Foreign::PostScript)) => Self::Foreign(Foreign::PostScript),
                (None, Some(foreign)) if is_text => Self::Source(foreign),
                (None, Some(foreign)) => Self::Foreign(foreign),
                (None, None) if is_text && matches!(stated, None | Some(UNTYPED)) => as_text(),
                (None, None) => Self::Unknown,
            },
        }
    }
}

/// As much of a file's start as [`Content::of`] looks at.
pub fn read_head(file: impl Read) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    file.take(HEAD_BYTES).read_to_end(&mut head).map(|_| head)
}

/// The MIME types that a queue's PPD sends to `doctopj`.
///
/// With [`UNTYPED`] among them, a format that cupsd does not know, such as WebP, needs no file of types.
/// Such a file would change what every other queue of the system accepts.
pub fn queue_types() -> impl Iterator<Item = &'static str> {
    // cupsd has its own route for rasters.
    let drawn = Format::ALL.into_iter().filter(|format| !format.is_raster()).flat_map(Format::mime_types);
    drawn.chain(&foreign::MIME_TYPES).copied().chain([UNTYPED])
}

/// Brother's own commands begin with `ESC i` or `ESC ~`. Zeros and `ESC @`, which other languages have too, may come first.
fn are_commands(mut head: &[u8]) -> bool {
    while let [0, rest @ ..] | [0x1B, b'@', rest @ ..] = head {
        head = rest;
    }
    matches!(head, [0x1B, b'i' | b'~', _, ..])
}

fn find(bytes: &[u8], wanted: &[u8]) -> bool {
    bytes.windows(wanted.len()).any(|window| window == wanted)
}

#[cfg(test)]
mod tests;
