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
use pdf::Pdf;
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
        Kind::Pdf => Some(Box::new(Pdf::open(spool.path(), printer, style, cancel)?)),
        Kind::Picture(format) => Picture::open(spool.path(), format, cancel)?.map(|it| Box::new(it) as _),
        Kind::Raster => Some(Box::new(Raster::new(spool.path(), printer, cancel))),
        Kind::OtherPicture | Kind::Text => None,
    })
}

/// A copy of the job in which form values and other marks are part of the pages, if it is a PDF file that has such.
pub(crate) fn flattened(
    spool: &Spool,
    printer: Dpi,
    cancel: &Cancel,
) -> Result<Option<Spool>, DocumentError> {
    let pdf = if spool.kind() == Kind::Pdf { pdf::flattened(spool.path(), printer, cancel)? } else { None };
    Ok(pdf.map(|pdf| spool.with_pdf(pdf)))
}
