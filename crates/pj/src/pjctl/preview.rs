//! `pjctl preview`: a document through the filters that a queue would run, and the virtual printer.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

use tempfile::NamedTempFile;

use super::decode::play;
use super::scheduler::{PpdDefault, Queue, client};
use super::setup::{self, SetupError};
use super::target::PrinterName;
use super::{Failure, complain, deliver, model_parser, open_folder, print_line};
use crate::cups::Options;
use crate::installation::find_program;
use crate::model::{Family, FeedAlignment, MediaType, Model};
use crate::ppds::Ppd;
use crate::sim::{Loaded, Printer};
use crate::system_paper::default_size;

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
    #[error(
        "{0:?} gave no complete printout. CUPS reads PDF, PostScript, text, PNG, JPEG, GIF, TIFF and BMP"
    )]
    Unprintable(PathBuf),
}

impl Preview {
    pub(super) fn run(self) -> Result<(), Failure> {
        let readable = File::open(&self.file).and_then(|mut file| file.read(&mut [0]));
        readable.map_err(|error| Failure::Read(self.file.clone(), error))?;
        let (model, defaults) = self.model_and_defaults()?;
        let mut options = self.options.join(" ");
        if model.family() == Family::Rj {
            // The dots are the same, and the media record shows where on the paper they fall.
            options += " StoredPaper=OFF";
        }
        let printer = Printer::new(model, loaded(&options, &defaults));
        let mut folder = open_folder(&self.out)?;

        let mut chain = Chain::start(&self.file, model, &defaults, &options)?;
        let played = play(printer, &mut chain.output, &self.file, |step| {
            step.page.map_or(Ok(()), |page| print_line(deliver(&page, Some(&mut folder))?))
        });
        let has_succeeded = chain.finish();
        played?;
        if has_succeeded { Ok(()) } else { Err(PreviewError::Unprintable(self.file).into()) }
    }

    /// Only a queue has defaults of its own.
    fn model_and_defaults(&self) -> Result<(&'static Model, Vec<PpdDefault>), SetupError> {
        if let Some(model) = self.model {
            return Ok((model, Vec::new()));
        }
        let named = self.printer.find()?;
        let queue = named.queue.map(|name| Queue::load((name, named.uri.clone()))).transpose()?;
        match queue.filter(Queue::has_our_ppd).and_then(|queue| Some((queue.model()?, queue))) {
            Some((model, queue)) => Ok((model, queue.ppd()?.defaults)),
            None => Ok((setup::Printer::choose(Some(&named.uri), None, None, &[])?.model(None)?, Vec::new())),
        }
    }
}

/// What the options say of custom paper, which the printer's data does not.
fn loaded(options: &str, defaults: &[PpdDefault]) -> Loaded {
    let given = Options::parse(options);
    let default = |name| defaults.iter().find(|it| it.keyword == name).map(|it| it.choice.as_str());
    let is_in = |list: Option<&str>, keyword: &str| {
        list.is_some_and(|list| list.split(',').any(|word| word.eq_ignore_ascii_case(keyword)))
    };
    let media_type = |list| MediaType::ALL.into_iter().find(|it| is_in(list, it.keyword()));
    let alignment = given.get("FeedAlignment").or(default("FeedAlignment"));
    Loaded {
        media_type: media_type(given.get("MediaType")).or(media_type(given.get("media"))),
        alignment: FeedAlignment::ALL.into_iter().find(|it| is_in(alignment, it.keyword())),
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
    fn of(file: &Path, ppd: &Path) -> io::Result<Self> {
        const PDF: &str = "application/pdf";
        const DOCUMENTS: [&[u8]; 10] = [
            b"%PDF",
            b"\x89PNG",
            b"\xFF\xD8\xFF",
            b"GIF8",
            b"II*\0",
            b"MM\0*",
            b"II+\0",
            b"MM\0+",
            b"RaS2",
            b"UNIR",
        ];
        let mut head = Vec::new();
        File::open(file)?.take(4).read_to_end(&mut head)?;
        if DOCUMENTS.iter().any(|signature| head.starts_with(signature)) {
            return Ok(Self { converted_to: None, filter: "doctopj", is_text: false });
        }
        let listing =
            client("cupsfilter").args(["--list-filters", "-m", PDF, "-p"]).arg(ppd).arg(file).output();
        let listing = listing.ok().filter(|listing| listing.status.success());
        let filters = listing.map(|listing| String::from_utf8_lossy(&listing.stdout).into_owned());
        // cupsd takes the cheapest route, which leads through PDF only if one filter makes that.
        Ok(match filters.filter(|filters| filters.lines().count() <= 1) {
            Some(filters) if filters.contains("texttopdf") => {
                Self { converted_to: None, filter: "doctopj", is_text: true }
            }
            Some(_) => Self { converted_to: Some(PDF), filter: "doctopj", is_text: false },
            None => Self {
                converted_to: Some("application/vnd.cups-raster"),
                filter: "rastertopj",
                is_text: false,
            },
        })
    }
}

/// Our filter, after `cupsfilter` if the file needs that.
struct Chain {
    programs: Vec<Child>,
    output: ChildStdout,
    log: NamedTempFile,
    _ppd: NamedTempFile,
}

impl Chain {
    fn start(
        file: &Path,
        model: &Model,
        defaults: &[PpdDefault],
        options: &str,
    ) -> Result<Self, PreviewError> {
        // A name that begins with a dash would be read as an option.
        let file = std::path::absolute(file)?;
        let defaults: Vec<_> = defaults.iter().map(|it| (it.keyword.as_str(), it.choice.as_str())).collect();
        let size = defaults
            .iter()
            .find(|it| it.0 == "PageSize")
            .map_or_else(|| default_size(model), |it| it.1.to_owned());
        let (ppd, log) = (Ppd::of(model).file_with(&size, &defaults)?, NamedTempFile::new()?);
        let route = Route::of(&file, ppd.path())?;
        let mut filter =
            Command::new(find_program("filter", route.filter).ok_or(PreviewError::NoFilter(route.filter))?);
        let messages = || File::options().append(true).open(&log);
        let no_pipe = || io::Error::other("no pipe");

        let parsed = Options::parse(options);
        filter
            .args(["1", "preview", "preview", parsed.get("copies").unwrap_or("1"), options])
            .env("PPD", ppd.path());
        let mut programs = Vec::new();
        if let Some(kind) = route.converted_to {
            let mut converter = client("cupsfilter");
            converter.arg("-p").arg(ppd.path()).args(["-m", kind, "-o", options]).arg(&file);
            converter.stdout(Stdio::piped()).stderr(messages()?);
            let mut converter =
                converter.spawn().map_err(|error| PreviewError::Start("cupsfilter", error))?;
            filter.stdin(converter.stdout.take().ok_or_else(no_pipe)?);
            programs.push(converter);
        } else {
            filter.arg(&file).stdin(Stdio::null());
            filter.envs(route.is_text.then_some(("CONTENT_TYPE", "text/plain")));
        }
        filter.stdout(Stdio::piped()).stderr(messages()?);
        let mut filter = filter.spawn().map_err(|error| PreviewError::Start(route.filter, error))?;
        let output = filter.stdout.take().ok_or_else(no_pipe)?;
        programs.push(filter);
        Ok(Self { programs, output, log, _ppd: ppd })
    }

    /// Passes their warnings and errors on, and tells whether all succeeded.
    fn finish(self) -> bool {
        drop(self.output);
        let statuses = self.programs.into_iter().map(|mut program| program.wait()).collect::<Vec<_>>();
        for line in String::from_utf8_lossy(&fs::read(&self.log).unwrap_or_default()).lines() {
            match line.split_once(": ") {
                Some(("WARNING", text)) => complain(&format!("warning: {text}")),
                Some(("ERROR" | "cupsfilter", text)) => complain(&text),
                _ => {}
            }
        }
        statuses.iter().all(|status| status.as_ref().is_ok_and(|status| status.success()))
    }
}
