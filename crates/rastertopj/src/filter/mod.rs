//! The CUPS side of the two filters: arguments, messages, the page count and cancelling.

mod document;
mod raster;
mod text;
mod warnings;

use std::fs::File;
use std::io;
use std::os::fd::AsFd;
use std::process::ExitCode;

use log::error;
use pj::cups::{self, Cancel, Invocation, PpdError, QueuePpd, UsageError};
use pj::tr;

use crate::options::{OptionError, Settings};
use crate::output::{Job, Page};
use crate::raster::RasterError;
use crate::source::DocumentError;
use warnings::Warnings;

/// Rows may come for long without a read, which would notice a cancel.
const ROWS_PER_CANCEL_CHECK: usize = 256;

#[derive(Debug, thiserror::Error)]
enum Failure {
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

/// Runs the `rastertopj` filter with this process's arguments.
pub fn run_filter() -> ExitCode {
    run("rastertopj", raster::print)
}

/// Runs the `doctopj` filter with this process's arguments.
pub fn run_document_filter() -> ExitCode {
    run("doctopj", document::print)
}

type Printing = fn(&mut Filter<'_>, &Invocation) -> Result<(), Failure>;

fn run(program: &'static str, print: Printing) -> ExitCode {
    cups::start_logging();
    match filter_job(program, print) {
        Ok(()) | Err(Failure::Cancelled) => ExitCode::SUCCESS,
        // Our backend has said why it left, and a later error would replace its message.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe && has_our_backend() => {
            ExitCode::FAILURE
        }
        Err(failure) => {
            error!("{failure}");
            ExitCode::FAILURE
        }
    }
}

fn has_our_backend() -> bool {
    std::env::var_os("DEVICE_URI").is_some_and(|uri| uri.as_encoded_bytes().starts_with(b"pj:"))
}

fn filter_job(program: &'static str, print: Printing) -> Result<(), Failure> {
    let invocation = Invocation::from_args(program)?;
    let settings = Settings::resolve(&invocation.options, &QueuePpd::from_env()?);
    let cancel = Cancel::watch()?;
    // `Stdout` would look for line ends in binary data.
    let output = File::from(io::stdout().as_fd().try_clone_to_owned()?);
    let mut filter = Filter {
        job: settings.start_job(output),
        settings,
        // cupsd adds up the counts of all of a job's processes, and our backend counts confirmed pages.
        progress: Progress { cancel: &cancel, counts_pages: !has_our_backend(), sheets: 0, rows: 0 },
        warnings: Warnings::default(),
    };
    let printed = print(&mut filter, &invocation);
    let ended = filter.job.end().map_err(Failure::from);
    // A cancel also ends the programs on both sides, so errors after it mean nothing.
    if cancel.is_requested() {
        return Err(Failure::Cancelled);
    }
    let has_lost_backend = matches!(printed, Err(Failure::Output(_)));
    if !has_lost_backend {
        filter.warnings.finish();
    }
    printed.and(ended)
}

struct Filter<'a> {
    job: Job,
    settings: Settings,
    progress: Progress<'a>,
    warnings: Warnings,
}

/// Sends rows and pages on, counts them, and stops at a cancel.
struct Progress<'a> {
    cancel: &'a Cancel,
    counts_pages: bool,
    sheets: u64,
    rows: usize,
}

impl Progress<'_> {
    fn go_on(&self) -> Result<(), Failure> {
        if self.cancel.is_requested() { Err(Failure::Cancelled) } else { Ok(()) }
    }

    fn row(&mut self, page: &mut Page<'_>, row: &[u8]) -> Result<(), Failure> {
        if self.rows % ROWS_PER_CANCEL_CHECK == 0 {
            self.go_on()?;
        }
        self.rows = self.rows.wrapping_add(1);
        Ok(page.row(row)?)
    }

    /// Prints a page that has ended.
    fn print(&mut self, page: &mut Page<'_>, copies: u32) -> Result<(), Failure> {
        for copy in 0..copies {
            if copy > 0 {
                self.go_on()?;
            }
            for _ in 0..page.print()? {
                self.sheets += 1;
                if self.counts_pages {
                    cups::report_page(self.sheets);
                }
            }
        }
        Ok(())
    }
}
