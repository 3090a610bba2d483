//! `pjctl preview`: a document through the filters that a queue would run, and the virtual printer.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::NamedTempFile;

use super::decode::play;
use super::scheduler::{Queue, client};
use super::setup::{self, SetupError};
use super::target::PrinterName;
use super::{Failure, complain, deliver, model_parser, open_folder, print_line};
use crate::cups::child::{Child, JobArguments, Messages};
use crate::cups::format::{Content, Foreign, Format, read_head};
use crate::cups::{Message, Options, QueuePpd};
use crate::installation::find_program;
use crate::model::{Family, Model};
use crate::options::Sources;
use crate::options::catalog::PocketJetOptions;
use crate::paper::{SheetRequest, usual_queue};
use crate::ppd::Ppd;
use crate::sim::{Loaded, Printer};

#[derive(Debug, clap::Args)]
pub(super) struct Preview {
    /// A PDF, PostScript, text or picture file
    file: PathBuf,
    #[command(flatten)]
    printer: PrinterName,
    /// Show it for this model, with no printer or queue
    #[arg(long, ignore_case = true, conflicts_with_all = ["printer", "uri"], value_parser = model_parser())]
    model: Option<&'static Model>,
    /// A print option, as for lp; can be repeated. The default paper is the queue's, or else the system's or an RJ's widest roll
    #[arg(short = 'o', value_name = "NAME=VALUE")]
    options: Vec<String>,
    /// Save each page in this folder as a PNG file
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum PreviewError {
    #[error("cannot find the filter {0} beside pjctl or among CUPS's filters; install it too")]
    NoFilter(&'static str),
    #[error("cannot run {0}: {1}; it comes with CUPS and this driver")]
    Start(&'static str, io::Error),
    #[error("cannot use a temporary file: {0}; set TMPDIR to a folder that you can write to")]
    Temporary(#[from] io::Error),
    #[error("{0:?} gave no complete printout")]
    Unprintable(PathBuf),
}

impl Preview {
    pub(super) fn run(self) -> Result<(), Failure> {
        let head = File::open(&self.file)
            .and_then(read_head)
            .map_err(|error| Failure::Read(self.file.clone(), error))?;
        let queue = self.queue()?;
        let (model, mut options) = (queue.model, self.options.join(" "));
        if model.family() == Family::Rj {
            // The dots are the same, and the media record shows where on the paper they fall.
            options += " StoredPaper=OFF";
        }
        let printer = Printer::new(model, loaded(&options, &queue));
        let mut folder = open_folder(&self.out)?;

        let mut chain = Chain::start(&self.file, &head, &queue, &options)?;
        let played = play(printer, &mut chain.output, &self.file, |step| {
            step.page.map_or(Ok(()), |page| print_line(deliver(&page, Some(&mut folder))?))
        });
        let has_succeeded = chain.finish();
        played?;
        if has_succeeded { Ok(()) } else { Err(PreviewError::Unprintable(self.file).into()) }
    }

    /// Only a queue has defaults of its own.
    fn queue(&self) -> Result<QueuePpd, SetupError> {
        if let Some(model) = self.model {
            return Ok(usual_queue(model));
        }
        let named = self.printer.find()?;
        let queue = named.queue.map(|name| Queue::load((name, named.uri.clone()))).transpose()?;
        match queue.filter(Queue::has_our_ppd).map(|queue| queue.ppd()).transpose()?.and_then(|ppd| ppd.ours)
        {
            Some(ppd) => Ok(ppd),
            None => Ok(usual_queue(setup::Printer::choose(Some(&named.uri), None, None, &[])?.model(None)?)),
        }
    }
}

/// What the options say of a PocketJet's custom paper, which the printer's data does not.
fn loaded(options: &str, queue: &QueuePpd) -> Loaded {
    let sources = Sources { options: &Options::parse(options), ppd: queue };
    let request = (queue.model.family() == Family::PocketJet)
        .then(|| SheetRequest::of(&sources, &PocketJetOptions::of(queue.model)));
    Loaded {
        media_type: request.filter(|it| it.custom_size().is_some()).map(|it| it.media_type),
        alignment: request.map(|it| it.alignment),
        stored: None,
    }
}

/// What cupsd would do with a file: the type that CUPS's filters make of it, if any, and our filter for that.
#[derive(Clone, Copy)]
struct Route {
    converted_to: Option<&'static str>,
    filter: &'static str,
    is_text: bool,
}

impl Route {
    fn of(file: &Path, head: &[u8], ppd: &Path) -> Self {
        const PDF: &str = "application/pdf";
        const RASTER: &str = "application/vnd.cups-raster";
        let is_text = file
            .extension()
            .is_some_and(|it| Format::Text.extensions().iter().any(|text| it.eq_ignore_ascii_case(text)));
        let direct = Self { converted_to: None, filter: "doctopj", is_text };
        let content = Content::of(head, is_text.then_some(Format::Text.mime_types()[0]));
        if !matches!(content, Content::CupsPicture | Content::Foreign(Foreign::PostScript) | Content::Unknown)
        {
            return direct;
        }
        let filters_to = |kind| {
            let listing =
                client("cupsfilter").args(["--list-filters", "-m", kind, "-p"]).arg(ppd).arg(file).output();
            let listing = listing.ok().filter(|listing| listing.status.success());
            listing.map(|listing| String::from_utf8_lossy(&listing.stdout).lines().count())
        };
        // cupsd takes the cheapest route, which leads through PDF only if one filter makes that.
        if filters_to(PDF).is_some_and(|count| count <= 1) {
            Self { converted_to: Some(PDF), filter: "doctopj", is_text: false }
        } else if filters_to(RASTER).is_some() {
            Self { converted_to: Some(RASTER), filter: "rastertopj", is_text: false }
        } else {
            direct
        }
    }
}

/// Our filter, after `cupsfilter` if the file needs that.
struct Chain {
    programs: Vec<Child>,
    output: File,
    _ppd: NamedTempFile,
}

impl Chain {
    fn start(file: &Path, head: &[u8], queue: &QueuePpd, options: &str) -> Result<Self, PreviewError> {
        // A name that begins with a dash would be read as an option.
        let (file, ppd) = (std::path::absolute(file)?, Ppd::for_job(queue)?);
        let route = Route::of(&file, head, ppd.path());
        let mut filter =
            Command::new(find_program("filter", route.filter).ok_or(PreviewError::NoFilter(route.filter))?);
        let copies =
            Options::parse(options).get("copies").and_then(|copies| copies.parse().ok()).unwrap_or(1);
        JobArguments { id: 1, copies, options, ppd: ppd.path() }.add_to(&mut filter).stdout(Stdio::piped());
        let mut programs = Vec::new();
        if let Some(kind) = route.converted_to {
            let mut converter = client("cupsfilter");
            converter
                .arg("-p")
                .arg(ppd.path())
                .args(["-m", kind, "-o", options])
                .arg(&file)
                .stdout(Stdio::piped());
            let mut converter =
                Child::foreign(&mut converter).map_err(|error| PreviewError::Start("cupsfilter", error))?;
            filter.stdin(converter.take_output()?);
            programs.push(converter);
        } else {
            filter.arg(&file).stdin(Stdio::null());
            filter.envs(route.is_text.then_some(("CONTENT_TYPE", "text/plain")));
        }
        let mut filter = Child::ours(&mut filter, Messages::Kept, &[])
            .map_err(|error| PreviewError::Start(route.filter, error))?;
        let output = filter.take_output()?;
        programs.push(filter);
        Ok(Self { programs, output, _ppd: ppd })
    }

    /// Passes their warnings and errors on, and tells whether all succeeded.
    fn finish(self) -> bool {
        drop(self.output);
        let mut has_succeeded = true;
        for mut program in self.programs {
            has_succeeded &= program.wait().is_ok_and(|status| status.success());
            for line in program.messages().lines() {
                match Message::parse(line) {
                    Message::Warning(text) => complain(&format!("warning: {text}")),
                    Message::Error(text) => complain(&text),
                    _ => line.strip_prefix("cupsfilter: ").into_iter().for_each(|text| complain(&text)),
                }
            }
        }
        has_succeeded
    }
}
