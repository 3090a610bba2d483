//! The documents that `doctopj` reads: each page's pixels at any scale, and what the file states about them.

mod error;
mod kind;
mod page;
mod pdf;
mod picture;
mod program;
mod raster;
mod spool;
pub(crate) mod text;

pub(crate) use error::DocumentError;
pub(crate) use kind::Kind;
pub(crate) use page::{Complaint, Document, Drawing, Lettering, Origin, Page, TextRun, View};
pub(crate) use pdf::Style;
#[cfg(fuzzing)]
pub(crate) use pdf::draw_in_process;
pub(crate) use program::{Program, Tool};
pub(crate) use spool::Spool;

use pj::cups::Cancel;

use crate::geometry::Dpi;
use picture::Picture;
use raster::Raster;

/// Returns `None` for a file that has to go through CUPS's own filters.
pub(crate) fn open<'a>(
    spool: &'a Spool,
    printer: Dpi,
    style: Style,
    cancel: &'a Cancel,
) -> Result<Option<Box<dyn Document + 'a>>, DocumentError> {
    Ok(match spool.kind() {
        Kind::Pdf => Some(pdf::open(spool.path(), printer, style, cancel)?),
        Kind::Picture(format) => Picture::open(spool.path(), format, cancel)?.map(|it| Box::new(it) as _),
        Kind::Raster => Some(Box::new(Raster::new(spool.path(), printer, cancel))),
        Kind::OtherPicture | Kind::Text(_) | Kind::Commands | Kind::Untyped => None,
    })
}

/// A copy of a PDF job for CUPS's filters, if they would lose a part of it, and what even that copy lacks.
pub(crate) fn flattened(
    spool: &Spool,
    printer: Dpi,
    cancel: &Cancel,
) -> Result<(Option<Spool>, Option<Complaint>), DocumentError> {
    if spool.kind() != Kind::Pdf {
        return Ok((None, None));
    }
    let (pdf, complaint) = pdf::flattened(spool.path(), printer, cancel)?;
    Ok((pdf.map(|pdf| spool.with_pdf(pdf)), complaint))
}

/// A copy of the job as a PNG file, if it is a picture in a format that we read and CUPS's filters do not.
pub(crate) fn as_png(spool: &Spool, cancel: &Cancel) -> Result<Option<Spool>, DocumentError> {
    let Kind::Picture(format) = spool.kind() else { return Ok(None) };
    Ok(picture::as_png(spool.path(), format, cancel)?.map(Spool::of_png))
}
