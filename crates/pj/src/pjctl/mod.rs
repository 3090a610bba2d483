//! The command line of `pjctl`.

mod decode;
mod doctor;
mod files;
mod help;
mod http;
mod interrupt;
mod list;
mod paper;
mod password;
mod preview;
mod progress;
mod report;
mod scheduler;
mod session;
mod settings;
mod setup;
mod share;
mod shared;
#[cfg(test)]
mod shipped;
mod simulate;
mod status;
mod target;
mod template;
mod upkeep;

#[cfg(fuzzing)]
pub(crate) use {report::fuzz_report, settings::fuzz_settings_file};

use std::io::{self, ErrorKind, Write};
use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, FromArgMatches, Parser, Subcommand};

use crate::link::{Address, QueryError};
use crate::model::{FeedAlignment, MediaType, Model, Stock};
use crate::sim::{Filled, Loaded, Page, PageFolder, Rejection};

const BLOCK_BYTES: usize = 64 * 1024;

/// Tools for Brother's PocketJet and RJ printers
#[derive(Debug, Parser)]
#[command(name = "pjctl", version)]
struct Cli {
    #[command(subcommand)]
    command: Action,
}

#[derive(Debug, Subcommand)]
enum Action {
    /// Find the printer and make its CUPS queue, or move its queue to this driver
    Setup(setup::Setup),
    /// Show what paper is loaded, or say so, for the queue and for phones alike
    Paper(paper::Paper),
    /// Let phones and other computers print on it, with no driver
    Share(share::Share),
    /// Find out why nothing prints
    Doctor(doctor::Doctor),
    /// Try the driver on a real printer, and write a file for its developers
    Report(report::MakeReport),
    /// Save as PNG files exactly what would print, without using paper
    Preview(preview::Preview),
    /// List the printers on USB and on the local network
    List(list::List),
    /// Show a printer's model, paper, battery and errors
    Status(status::ShowStatus),
    /// Read, change and copy the printer's own settings, such as when it switches itself off
    #[command(subcommand)]
    Settings(settings::Settings),
    /// Fill and print the P-touch templates that are stored in the printer
    #[command(subcommand)]
    Template(template::Template),
    /// Print the page that lists a PocketJet's settings
    SelfTest(session::Target),
    /// Put a PocketJet in cleaning mode, which its Feed button ends
    Clean(session::Target),
    /// Feed paper with a black mark, and set the paper sensor of a PJ-600 or PJ-700 by it
    Calibrate(upkeep::Calibrate),
    /// Show the version of the printer's firmware
    FirmwareVersion(session::Target),
    /// Return a PocketJet to its factory settings
    Reset(upkeep::Reset),
    /// Run a virtual printer that saves each page as a PNG file
    Simulate(simulate::Simulate),
    /// List the commands in a file of printer data, or show a report, and optionally save its pages
    Decode(decode::Decode),
}

/// A stream need not say these things about its paper.
#[derive(Debug, Args)]
struct PaperArgs {
    /// The kind of paper to draw on [default: worked out from the data]
    #[arg(long, value_name = "TYPE", ignore_case = true, value_parser = media_type_parser())]
    media_type: Option<MediaType>,
    /// Where custom paper sits in the slot [default: Center]
    #[arg(long, value_name = "SIDE", ignore_case = true, value_parser = one_of(FeedAlignment::ALL.map(|it| (it.keyword(), it))))]
    feed_alignment: Option<FeedAlignment>,
    /// The paper that an RJ has stored, for data with no media record, such as 102x152mm or Roll80mm
    #[arg(long, value_name = "SIZE")]
    stored_paper: Option<String>,
}

impl PaperArgs {
    fn loaded(&self, model: &'static Model) -> Result<Loaded, Failure> {
        let find = |name: &String| Stock::named(model, name).ok_or_else(|| Failure::no_stock(name, model));
        let stored = self.stored_paper.as_ref().map(find).transpose()?;
        Ok(Loaded { media_type: self.media_type, alignment: self.feed_alignment, stored })
    }
}

fn one_of<T: Copy + Send + Sync + 'static>(
    choices: impl IntoIterator<Item = (&'static str, T)>,
) -> impl TypedValueParser<Value = T> {
    let choices: Vec<_> = choices.into_iter().collect();
    PossibleValuesParser::new(choices.iter().map(|choice| choice.0)).try_map(move |given| {
        let found = choices.iter().find(|choice| choice.0.eq_ignore_ascii_case(&given));
        found.map(|choice| choice.1).ok_or("not one of the possible values")
    })
}

fn media_type_parser() -> impl TypedValueParser<Value = MediaType> {
    one_of(MediaType::ALL.map(|it| (it.keyword(), it)))
}

fn model_parser() -> impl TypedValueParser<Value = &'static Model> {
    one_of(Model::ALL.iter().map(|model| (model.name, model)))
}

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error("cannot read {0:?}: {1}")]
    Read(PathBuf, io::Error),
    #[error("cannot save pages in {0:?}: {1}; give --out a folder that you can write to")]
    Save(PathBuf, io::Error),
    #[error("cannot listen on {0:?}: {1}; give --listen a free ADDRESS:PORT, such as 127.0.0.1:9100")]
    Listen(String, io::Error),
    #[error(
        "cannot put a pseudo-terminal at {0:?}: {1}; give --pty a new name in a folder that you can write to"
    )]
    Pty(PathBuf, io::Error),
    #[error("cannot answer SNMP on {0}: {1}; give --snmp-port a free port")]
    Snmp(SocketAddr, io::Error),
    #[error("the {model} has no stored paper {name:?}; {cure}")]
    NoStock { name: String, model: &'static str, cure: String },
    #[error("the fault {0} happens only to an RJ; choose another --fault or --model")]
    RjFault(&'static str),
    #[error("SNMP needs a network; use --listen in place of --pty")]
    SnmpOnPty,
    #[error("cannot save raw data in {0:?}: {1}")]
    SaveRaw(PathBuf, io::Error),
    #[error("the virtual printer has to stop: {0}")]
    Serve(io::Error),
    #[error(transparent)]
    Target(#[from] target::TargetError),
    #[error(transparent)]
    Setup(#[from] setup::SetupError),
    #[error(transparent)]
    Paper(#[from] paper::PaperError),
    #[error(transparent)]
    Share(#[from] share::ShareError),
    #[error(transparent)]
    Preview(#[from] preview::PreviewError),
    #[error(transparent)]
    Report(#[from] report::ReportError),
    #[error(transparent)]
    Session(#[from] session::SessionError),
    #[error(transparent)]
    Settings(#[from] settings::SettingsError),
    #[error(transparent)]
    Template(#[from] template::TemplateError),
    #[error(transparent)]
    Upkeep(#[from] upkeep::UpkeepError),
    #[error("cannot use {0:?}: {1}")]
    Text(PathBuf, files::DecodeError),
    #[error("cannot write {0:?}: {1}; give --output a file in a folder that you can write to")]
    Write(PathBuf, io::Error),
    #[error("{0} of the checks failed")]
    Unwell(usize),
    #[error("cannot ask the printer at {0}: {1}")]
    Query(Address, QueryError),
    #[error("cannot write to standard output: {0}")]
    Output(io::Error),
    #[error("rejected {0}")]
    Rejected(#[from] Rejection),
}

impl Failure {
    fn no_stock(name: &str, model: &'static Model) -> Self {
        let names = Stock::all(model).map(|stock| stock.name()).collect::<Vec<_>>().join(", ");
        let cure = if names.is_empty() {
            "leave --stored-paper out".to_owned()
        } else {
            format!("choose one of {names}")
        };
        Self::NoStock { name: name.to_owned(), model: model.name, cure }
    }
}

/// Runs `pjctl` with this process's arguments.
pub fn run_pjctl() -> ExitCode {
    let cli = Cli::from_arg_matches(&help::command().get_matches()).unwrap_or_else(|error| error.exit());
    let result = match cli.command {
        Action::Setup(setup) => setup.run().map_err(Failure::from),
        Action::Paper(paper) => paper.run(),
        Action::Share(share) => share.run().map_err(Failure::from),
        Action::Doctor(doctor) => doctor.run(),
        Action::Report(report) => report.run(),
        Action::Preview(preview) => preview.run(),
        Action::List(list) => list.run(),
        Action::Status(status) => status.run(),
        Action::Settings(settings) => settings.run(),
        Action::Template(template) => template.run(),
        Action::SelfTest(target) => upkeep::self_test(&target),
        Action::Clean(target) => upkeep::clean(&target),
        Action::Calibrate(calibrate) => calibrate.run(),
        Action::FirmwareVersion(target) => upkeep::firmware_version(&target),
        Action::Reset(reset) => reset.run(),
        Action::Simulate(simulate) => simulate.run(),
        Action::Decode(decode) => decode.run(),
    };
    let code = match result {
        Ok(()) => ExitCode::SUCCESS,
        // The reader, such as `head`, has seen all that it wants.
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => ExitCode::FAILURE,
        Err(failure) => {
            complain(&failure);
            ExitCode::FAILURE
        }
    };
    interrupt::pass_on();
    code
}

/// Unlike `eprintln!`, this does not panic on a closed pipe.
fn complain(message: &dyn std::fmt::Display) {
    progress::aside(|| _ = writeln!(io::stderr(), "pjctl: {message}"));
}

/// For progress, which must not stop the work when nobody reads it any more.
fn announce(line: &str) {
    progress::aside(|| _ = io::stdout().write_all(format!("{line}\n").as_bytes()));
}

fn print_line(line: impl std::fmt::Display) -> Result<(), Failure> {
    writeln!(io::stdout(), "{line}").map_err(Failure::Output)
}

fn open_folder(path: &Path) -> Result<PageFolder, Failure> {
    PageFolder::create(path).map_err(|error| Failure::Save(path.to_owned(), error))
}

/// Saves the page, if there is a folder for it, and returns a line that describes it.
fn deliver(page: &Page, folder: Option<&mut PageFolder>) -> Result<String, Failure> {
    if page.lost_ink {
        complain(&"warning: ink outside the print area was cut off");
    }
    let summary = format!("printed {} x {} dots at {} dpi", page.width, page.length, page.resolution.dpi());
    let Some(folder) = folder else { return Ok(summary) };
    let path = folder.save(page).map_err(|error| Failure::Save(folder.path().to_owned(), error))?;
    Ok(format!("{summary}: {}", path.display()))
}

/// The same for a filled template.
fn record(filled: &Filled, folder: Option<&PageFolder>) -> Result<String, Failure> {
    if let Some(folder) = folder {
        folder.record(filled).map_err(|error| Failure::Save(folder.path().to_owned(), error))?;
    }
    Ok(format!("printed {}", filled.to_json()))
}

#[cfg(test)]
mod tests {
    /// Otherwise a clash shows only when its subcommand is run.
    #[test]
    fn the_command_line_is_consistent() {
        super::help::command().debug_assert();
    }
}
