//! The CUPS side of `rastertopj`: input, copies, messages and cancelling.

use std::fs::File;
use std::io::{self, BufRead, Seek};
use std::os::fd::AsFd;
use std::process::ExitCode;

use log::{error, info, warn};
use pj::cups::{self, Cancel, Invocation, PpdError, QueuePpd, UsageError};

use crate::input::Input;
use crate::job::Job;
use crate::options::Settings;
use crate::place::{Fit, clipping_advice};
use crate::raster::{RasterError, RasterPage, RasterReader};

/// Compressed rows can go on for long without a read, which would notice a cancel.
const ROWS_PER_CANCEL_CHECK: usize = 256;

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Usage(#[from] UsageError),
    #[error(transparent)]
    Ppd(#[from] PpdError),
    #[error("Cannot print page {0}: {1}")]
    Raster(u64, RasterError),
    #[error("The job has no pages. Check the document and the page range")]
    NoPages,
    #[error("Cannot read the file again for collated copies: {0}. Print from a regular file")]
    Rewind(io::Error),
    #[error("Cannot pass the job on to the printer: {0}")]
    Output(#[from] io::Error),
    #[error("The job was cancelled")]
    Cancelled,
}

/// Runs the `rastertopj` filter with this process's arguments.
pub fn run_filter() -> ExitCode {
    cups::start_logging();
    match filter_job() {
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

fn filter_job() -> Result<(), Failure> {
    let invocation = Invocation::from_args("rastertopj")?;
    let settings = Settings::resolve(&invocation.options, &QueuePpd::from_env()?);
    let cancel = Cancel::watch()?;
    // `Stdout` would look for line ends in binary data.
    let output = File::from(io::stdout().as_fd().try_clone_to_owned()?);
    let mut filter = Filter {
        job: settings.start_job(output),
        settings,
        cancel: &cancel,
        // cupsd adds up the counts of all of a job's processes, and our backend counts confirmed pages.
        counts_pages: !has_our_backend(),
        sheets: 0,
        warnings: Warnings::default(),
    };
    let printed = filter.print_copies(&invocation.input, invocation.copies.get());
    let ended = filter.job.end().map_err(Failure::from);
    // A cancel also ends the programs on both sides, so errors after it mean nothing.
    if cancel.is_requested() { Err(Failure::Cancelled) } else { printed.and(ended) }
}

struct Filter<'a> {
    job: Job,
    settings: Settings,
    cancel: &'a Cancel,
    counts_pages: bool,
    sheets: u64,
    warnings: Warnings,
}

impl Filter<'_> {
    /// Copies on the command line replace those in the headers; the two are never multiplied.
    fn print_copies(&mut self, mut file: &File, copies: u32) -> Result<(), Failure> {
        let (passes, page_copies) = match copies {
            1 => (1, None),
            _ if self.settings.collate => (copies, Some(1)),
            _ => (1, Some(copies)),
        };
        for pass in 0..passes {
            if pass > 0 {
                file.rewind().map_err(Failure::Rewind)?;
            }
            self.print_document(Input::new(file, self.cancel), page_copies)?;
        }
        Ok(())
    }

    fn print_document(&mut self, input: impl BufRead, page_copies: Option<u32>) -> Result<(), Failure> {
        let mut reader = RasterReader::new(input).map_err(|error| Failure::Raster(1, error))?;
        let mut number = 1;
        while let Some(mut raster) =
            reader.next_page(self.settings.model).map_err(|error| Failure::Raster(number, error))?
        {
            raster.copies = page_copies.unwrap_or(raster.copies);
            self.print_page(&mut reader, &raster, number)?;
            number += 1;
        }
        if number == 1 { Err(Failure::NoPages) } else { Ok(()) }
    }

    fn print_page(
        &mut self,
        reader: &mut RasterReader<impl BufRead>,
        raster: &RasterPage,
        number: u64,
    ) -> Result<(), Failure> {
        let resolution = self.settings.model.resolution;
        let bitmap = &raster.page.bitmap;
        let layout = self.settings.lay_out(&raster.page);
        let distortion = layout.distortion.and_then(|distortion| distortion.advice(&raster.page));
        self.warnings.once(Topic::Distortion, distortion);
        self.warnings.once(Topic::Conflict, self.settings.conflict(&layout.paper));
        let go_on = || if self.cancel.is_requested() { Err(Failure::Cancelled) } else { Ok(()) };

        let mut page = self.job.start_page(bitmap, &layout, raster.copies > 1)?;
        for y in 0..bitmap.height.count() {
            if y % ROWS_PER_CANCEL_CHECK == 0 {
                go_on()?;
            }
            page.row(reader.next_row(bitmap).map_err(|error| Failure::Raster(number, error))?)?;
        }
        let fit = page.end()?;
        if fit == Fit::MovedIn {
            info!(
                "Page {number} reaches into the label's margins and was moved in. FitEnds=OFF clips it instead"
            );
        }
        let clipping = (fit == Fit::Clipped).then(|| {
            let advice = clipping_advice(&raster.page, &layout, resolution);
            format!("Part of page {number} is outside the print area and was clipped. {advice}")
        });
        self.warnings.once(Topic::Clipping, clipping);
        for copy in 0..raster.copies {
            if copy > 0 {
                go_on()?;
            }
            page.print()?;
            self.sheets += 1;
            if self.counts_pages {
                cups::report_page(self.sheets);
            }
        }
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Topic {
    Distortion,
    Conflict,
    Clipping,
}

/// The topics that the user has been warned about. What spoils one page usually spoils them all.
#[derive(Default)]
struct Warnings(Vec<Topic>);

impl Warnings {
    fn once(&mut self, topic: Topic, message: Option<String>) {
        if let Some(message) = message.filter(|_| !self.0.contains(&topic)) {
            warn!("{message}");
            self.0.push(topic);
        }
    }
}
