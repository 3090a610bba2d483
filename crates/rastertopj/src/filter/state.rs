//! What a filter holds while it prints a job, and the ways in which that fails.

use std::fs::File;
use std::io;

use pj::cups::{self, Cancel, PpdError, UsageError};
use pj::tr;

use super::warnings::{Topic, Warnings};
use crate::layout::Placement;
use crate::options::{OptionError, Settings};
use crate::output::{Job, Page};
use crate::raster::RasterError;
use crate::render::Renderer;
use crate::source::{DocumentError, Drawing};

/// Rows may come for long without a read, which would notice a cancel.
const ROWS_PER_CANCEL_CHECK: usize = 256;

#[derive(Debug, thiserror::Error)]
pub(super) enum Failure {
    #[error(transparent)]
    Usage(#[from] UsageError),
    #[error(transparent)]
    Ppd(#[from] PpdError),
    #[error(transparent)]
    Option(#[from] OptionError),
    #[error("{}", tr!("Cannot print page {page}: {cause}", page = .0, cause = .1))]
    Raster(u64, RasterError),
    #[error("{}", tr!("Cannot print the document: {cause}", cause = .0))]
    Document(#[from] DocumentError),
    #[error("{}", tr!("Cannot print page {page}: {cause}", page = .0, cause = .1))]
    Page(u32, DocumentError),
    #[error("{}", tr!("The job has no pages. Check the document and the page range"))]
    NoPages,
    #[error("{}", tr!("Cannot read the file again for collated copies: {cause}. Print from a regular file", cause = .0))]
    Rewind(io::Error),
    #[error("{}", tr!("Cannot pass the job on to the printer: {cause}", cause = .0))]
    Output(#[from] io::Error),
    #[error("{}", tr!("The job was cancelled"))]
    Cancelled,
}

pub(super) struct Filter<'a> {
    pub(super) settings: Settings,
    pub(super) renderer: Renderer,
    pub(super) job: Job,
    pub(super) progress: Progress<'a>,
    pub(super) warnings: Warnings,
}

impl<'a> Filter<'a> {
    pub(super) fn new(settings: Settings, output: File, cancel: &'a Cancel, counts_pages: bool) -> Self {
        let job = settings.start_job(output);
        Self {
            renderer: Renderer::new(job.image(), settings.printer()),
            job,
            settings,
            progress: Progress { cancel, counts_pages, sheets: 0, rows: 0 },
            warnings: Warnings::default(),
        }
    }

    /// Renders a drawing of the page with this `number`, and prints its copies.
    pub(super) fn print(
        &mut self,
        drawing: Drawing,
        placement: &Placement,
        number: u32,
    ) -> Result<(), Failure> {
        let mut page = self.job.start_page(placement, drawing.pixels.size())?;
        self.renderer.render(drawing, &mut |dots| self.progress.row().and_then(|()| page.row(dots)))?;
        if self.settings.has_offset() && page.has_lost_ink() {
            self.warnings.about(number.into(), Topic::Clipping, || clipped_by_offset(number.into()));
        }
        self.progress.print(page)
    }
}

pub(super) fn clipped_by_offset(page: u64) -> String {
    let advice = tr!("Choose a smaller OffsetX or OffsetY, or wider margins");
    tr!("Part of page {page} is outside the print area and was clipped. {advice}", page, advice)
}

/// Counts rows and pages, and stops at a cancel.
pub(super) struct Progress<'a> {
    pub(super) cancel: &'a Cancel,
    counts_pages: bool,
    pub(super) sheets: u64,
    rows: usize,
}

impl Progress<'_> {
    pub(super) fn go_on(&self) -> Result<(), Failure> {
        if self.cancel.is_requested() { Err(Failure::Cancelled) } else { Ok(()) }
    }

    /// Call it for each row. It fails soon after a cancel.
    pub(super) fn row(&mut self) -> io::Result<()> {
        let is_due = self.rows.is_multiple_of(ROWS_PER_CANCEL_CHECK);
        self.rows = self.rows.wrapping_add(1);
        if is_due && self.cancel.is_requested() { Err(io::Error::other("cancelled")) } else { Ok(()) }
    }

    /// Prints the copies of a page that has all of its rows.
    pub(super) fn print(&mut self, page: Page<'_>) -> Result<(), Failure> {
        for sheets in page.end()? {
            for _ in 0..sheets? {
                self.sheets += 1;
                if self.counts_pages {
                    cups::report_page(self.sheets);
                }
            }
            self.go_on()?;
        }
        Ok(())
    }
}
