//! The paper, the pages and the copies of a job that `doctopj` lays out.

use pj::cups::Invocation;
use pj::tr;

use super::state::{Failure, Filter};
use super::warnings::Topic;
use crate::options::Selection;
use crate::paper::Loaded;
use crate::source::DocumentError;

pub(super) struct PageOrder {
    pub(super) loaded: Loaded,
    pub(super) selection: Selection,
    /// How often the whole document is printed.
    pub(super) passes: u32,
}

impl PageOrder {
    /// Also tells the filter's job how many copies of each page follow each other.
    pub(super) fn new(
        filter: &mut Filter<'_>,
        invocation: &Invocation,
        count_pages: impl FnOnce() -> Result<u32, DocumentError>,
    ) -> Result<Self, Failure> {
        let (loaded, selection) = (filter.settings.loaded(), Selection::of(&invocation.options)?);
        filter.warnings.once(Topic::Conflict, filter.settings.conflict(&loaded.paper));
        // No earlier filter has made the copies, even of a document that comes through a pipe.
        let copies = invocation.job_copies.get();
        let is_collated = copies > 1 && filter.settings.collate && count_pages()? > 1;
        filter.job.copies = if is_collated { 1 } else { copies };
        Ok(Self { loaded, selection, passes: if is_collated { copies } else { 1 } })
    }
}

/// A job that has printed nothing has failed, unless `SkipBlank` has left out all of its pages.
pub(super) fn check_printed(filter: &mut Filter<'_>, has_skipped: bool) -> Result<(), Failure> {
    if filter.progress.sheets > 0 {
        return Ok(());
    } else if !has_skipped {
        return Err(Failure::NoPages);
    }
    let message =
        tr!("Every page is blank, so nothing was printed. Choose SkipBlank=OFF to feed blank pages");
    filter.warnings.once(Topic::Blank, Some(message.to_owned()));
    Ok(())
}
