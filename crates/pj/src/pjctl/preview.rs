//! `pjctl preview`: a document through CUPS's own filters, ours, and the virtual printer.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

use tempfile::NamedTempFile;

use super::decode::play;
use super::installation::find_filter;
use super::ppds::Ppd;
use super::scheduler::client;
use super::system_paper::default_size;
use super::{Failure, complain, deliver, model_parser, open_folder, print_line};
use crate::cups::Options;
use crate::model::{Family, FeedAlignment, MediaType, Model};
use crate::sim::{Loaded, Printer};

#[derive(Debug, clap::Args)]
pub(super) struct Preview {
    /// A PDF, PostScript, text or picture file
    file: PathBuf,
    /// The printer to show it for
    #[arg(long, ignore_case = true, value_parser = model_parser())]
    model: &'static Model,
    /// A print option, as for lp; can be repeated. The default paper is the system's, or an RJ's widest roll
    #[arg(short = 'o', value_name = "NAME=VALUE")]
    options: Vec<String>,
    /// Save each page in this folder as a PNG file
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum PreviewError {
    #[error("cannot find the filter rastertopj beside pjctl or among CUPS's filters; install it too")]
    NoFilter,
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
        let mut options = self.options.join(" ");
        if self.model.family() == Family::Rj {
            // The dots are the same, and the media record shows where on the paper they fall.
            options += " StoredPaper=OFF";
        }
        let printer = Printer::new(self.model, loaded(&Options::parse(&options)));
        let mut folder = open_folder(&self.out)?;

        let mut chain = Chain::start(&self.file, self.model, &options)?;
        let played = play(printer, &mut chain.output, &self.file, |step| {
            step.page.map_or(Ok(()), |page| print_line(deliver(&page, Some(&mut folder))?))
        });
        let has_succeeded = chain.finish();
        played?;
        if has_succeeded { Ok(()) } else { Err(PreviewError::Unprintable(self.file).into()) }
    }
}

/// What the options say of custom paper, which the printer's data does not.
fn loaded(options: &Options) -> Loaded {
    let words = || ["MediaType", "media", "FeedAlignment"].into_iter().filter_map(|name| options.get(name));
    let is_given = |keyword: &str| {
        words().flat_map(|list| list.split(',')).any(|word| word.eq_ignore_ascii_case(keyword))
    };
    Loaded {
        media_type: MediaType::ALL.into_iter().find(|it| is_given(it.keyword())),
        alignment: FeedAlignment::ALL.into_iter().find(|it| is_given(it.keyword())),
        stored: None,
    }
}

/// `cupsfilter`, piped into `rastertopj`.
struct Chain {
    programs: [Child; 2],
    output: ChildStdout,
    log: NamedTempFile,
    _ppd: NamedTempFile,
}

impl Chain {
    fn start(file: &Path, model: &Model, options: &str) -> Result<Self, PreviewError> {
        let mut filter = Command::new(find_filter("rastertopj").ok_or(PreviewError::NoFilter)?);
        let (ppd, log) = (Ppd::of(model).file(&default_size(model))?, NamedTempFile::new()?);
        let messages = || File::options().append(true).open(&log);
        let no_pipe = || io::Error::other("no pipe");

        let mut rasteriser = client("cupsfilter");
        rasteriser.arg("-p").arg(ppd.path()).args(["-m", "application/vnd.cups-raster", "-o", options]);
        // A name that begins with a dash would be read as an option.
        rasteriser.arg(std::path::absolute(file)?).stdout(Stdio::piped()).stderr(messages()?);
        let mut rasteriser = rasteriser.spawn().map_err(|error| PreviewError::Start("cupsfilter", error))?;

        filter.args(["1", "preview", "preview", "1", options]).env("PPD", ppd.path());
        filter
            .stdin(rasteriser.stdout.take().ok_or_else(no_pipe)?)
            .stdout(Stdio::piped())
            .stderr(messages()?);
        let mut filter = filter.spawn().map_err(|error| PreviewError::Start("rastertopj", error))?;
        Ok(Self {
            output: filter.stdout.take().ok_or_else(no_pipe)?,
            programs: [rasteriser, filter],
            log,
            _ppd: ppd,
        })
    }

    /// Passes their warnings and errors on, and tells whether both succeeded.
    fn finish(self) -> bool {
        drop(self.output);
        let statuses = self.programs.map(|mut program| program.wait());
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
