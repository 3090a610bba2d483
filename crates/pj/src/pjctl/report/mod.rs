//! `pjctl report`: an owner tries a real printer, and one file keeps what happened.

mod facts;
mod file;
mod points;
mod printing;
mod probes;
mod questions;
mod reading;

use std::io;
use std::path::{Path, PathBuf};

use facts::Secrets;
use file::{Exchange, FORMAT, FileError, PAPER_OUT, POWER_OFF, Report, TEST_PAGE};
use questions::Owner;
#[cfg(fuzzing)]
pub(crate) use reading::fuzz_report;
pub(super) use reading::{check, is_report, show};

use super::files::write_whole;
use super::scheduler::{Queue, usb_model};
use super::session::{Place, SessionError};
use super::target::{Named, PrinterName};
use super::{Failure, announce, interrupt, model_parser, upkeep};
use crate::handshake::Divergence;
use crate::link::{DeviceUri, end_turns};
use crate::model::{Family, Model};
use crate::paper::{Media, Statement, adopt_reported, name_custom_size, usual_queue};
use crate::protocol::machine::Machine;
use crate::protocol::status::Status;
use crate::test_page::{CODE, TestPage};

/// An RJ prints a page in about a second, so its owner gets this many to switch it off in.
const RJ_POWER_OFF_PAGES: u64 = 4;

#[derive(Debug, clap::Args)]
pub(super) struct MakeReport {
    #[command(flatten)]
    printer: PrinterName,
    /// The model, for a printer that does not say what it is
    #[arg(long, ignore_case = true, value_parser = model_parser())]
    model: Option<&'static Model>,
    /// The file to write [default: pj-report.json, or a numbered name if that is taken]
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum ReportError {
    #[error(
        "the report is saved after each step, so --output needs a file; standard output has the questions"
    )]
    NotAFile,
    #[error("cannot find {0} beside pjctl or among CUPS's programs; install the whole package")]
    NoProgram(&'static str),
    #[error("cannot draw the test page: {0}")]
    Drawing(String),
    #[error("the backend pj kept no transcript; install the same version of it as of pjctl")]
    NoTranscript,
    #[error("cannot run the test: {0}; check that TMPDIR is a folder that you can write to")]
    System(#[from] io::Error),
    #[error("cannot read {0:?}: {1}")]
    File(PathBuf, FileError),
    #[error(
        "there is nothing to replay; --replay takes a file from \"pjctl report\" in which a page was printed"
    )]
    NoJob,
    #[error("{0}: {1}, so the report cannot say how the printer would answer")]
    Diverges(String, Divergence),
    #[error("{0}: the verdicts ({1}) do not fit the pages that the owner counted")]
    Untrue(String, String),
    #[error("{0}: the verdicts ({1}) are no longer those of the report")]
    Changed(String, String),
}

/// A report in the making.
struct Run {
    report: Report,
    secrets: Secrets,
    path: PathBuf,
    owner: Owner,
    named: Named,
    model: &'static Model,
}

impl MakeReport {
    pub(super) fn run(self) -> Result<(), Failure> {
        let path = self.output.clone().unwrap_or_else(free_name);
        if path == Path::new("-") || path.starts_with("/dev") {
            return Err(ReportError::NotAFile.into());
        }
        let named = self.printer.find()?;
        let uri = named.device()?;
        announce(INTRODUCTION);
        let (printer, secrets) = facts::of_link(&uri);
        let exchanges =
            probes::ask_for_status(&uri).map_err(|error| Failure::Query(uri.address.clone(), error))?;
        let (simulated, versions) = (facts::is_local(&uri), facts::versions());
        let report =
            Report { pjctl_report: FORMAT, simulated, versions, printer, exchanges, ..Report::default() };
        let status = report.exchanges.iter().flat_map(Exchange::statuses).next();
        let model = self.model(&uri, status)?;
        announce(&match status {
            Some(_) => format!("The printer answers, and is the {}.", model.name),
            None => format!("The printer gives no status. It is taken to be the {}.", model.name),
        });

        interrupt::watch();
        let owner = Owner::at_terminal().map_err(ReportError::from)?;
        let mut run = Run { report, secrets, path, owner, named, model };
        run.report.printer.insert("model".into(), model.name.into());
        run.save()?;
        let tried = run.try_printing(status).map(|()| run.finish(uri));
        run.save()?;
        announce("\nWhat the run shows of the points that the driver has had to infer:");
        run.report.points.iter().for_each(|point| announce(&reading::in_words(point)));
        let kind = if run.report.simulated { "simulated report" } else { "report" };
        announce(&format!("\nThe {kind} is in {}. Nothing has been sent anywhere.", run.path.display()));
        announce(
            "\"pjctl decode\" shows all that it holds. Please pass it on to whoever gave you this driver.",
        );
        tried
    }

    fn model(&self, uri: &DeviceUri, status: Option<Status>) -> Result<&'static Model, SessionError> {
        let found = status.and_then(|status| status.identity().model()).or(usb_model(&uri.address));
        match (found, self.model) {
            (Some(found), Some(named)) if found != named => {
                Err(SessionError::OtherModel { found: found.name, named: named.name })
            }
            _ => found
                .or(self.model)
                .ok_or(status.map_or(SessionError::Nameless, |it| SessionError::Unknown(it.identity()))),
        }
    }
}

const INTRODUCTION: &str = "\
This tries the driver on your printer, and takes about five minutes and a ruler.
It asks before it uses paper. Enter alone skips a question, and Ctrl-C stops and saves what there is.
The report leaves out serial numbers, addresses and passwords, and is not sent anywhere.

Asking the printer what it is...";

impl Run {
    fn save(&mut self) -> Result<(), Failure> {
        self.report.points = points::judge(&self.report, self.model);
        self.secrets
            .remove_from(&mut self.report.printer, &["ieee-1284-id", "usb-product", "dns-sd", "firmware"]);
        self.secrets.remove_from(&mut self.report.answers, &["remark"]);
        let text =
            serde_json::to_string_pretty(&self.report).map_err(|error| ReportError::System(error.into()))?;
        write_whole(&self.path, (text + "\n").as_bytes(), false)
    }

    fn note(&mut self, question: &str, answer: Option<impl ToString>) {
        self.report.answers.extend(answer.map(|answer| (question.to_owned(), answer.to_string())));
    }

    fn try_printing(&mut self, status: Option<Status>) -> Result<(), Failure> {
        let is_rj = self.model.family() == Family::Rj;
        let mut page = None;
        for (name, pages, instruction) in [
            (TEST_PAGE, 1, "1. The test page. Load paper."),
            (
                PAPER_OUT,
                1,
                "2. No paper. Take the paper out now, and load it again when the driver asks, or after ten seconds.",
            ),
            (
                POWER_OFF,
                if is_rj { RJ_POWER_OFF_PAGES } else { 1 },
                "3. Switching off. Load paper. As soon as the paper moves, switch the printer off.\n\
                 Then take out what is spoilt, switch it on again, and load paper.",
            ),
        ] {
            announce(&format!("\n{instruction}"));
            let amount = if pages == 1 { "one page".to_owned() } else { format!("{pages} pages") };
            if self.owner.agrees(&format!("Print {amount} now? [y/N]")) != Some(true) {
                continue;
            }
            page = page.or_else(|| self.choose_paper(status));
            let Some(page) = page.as_ref().filter(|_| !interrupt::is_requested()) else { break };
            self.report.printer.insert("paper".into(), page.size.clone());
            announce("If nothing more happens, Ctrl-C ends this step.");
            end_turns();
            self.report.exchanges.push(printing::print(
                name,
                &DeviceUri::adopt(&self.named.uri).unwrap_or_default(),
                page,
                pages,
            )?);
            self.save()?;
            let out =
                self.owner.ask("How many whole pages came out?", "a number", |it| it.parse::<u16>().ok());
            self.note(&format!("{name}-pages"), out);
            if name == TEST_PAGE && out != Some(0) {
                self.ask_about(page);
            }
            self.save()?;
        }
        Ok(())
    }

    /// The usual answer is what the queue or an RJ is set for.
    fn choose_paper(&self, status: Option<Status>) -> Option<TestPage> {
        let queue =
            self.named.queue.clone().and_then(|name| Queue::load((name, self.named.uri.clone())).ok());
        let of_queue = queue.and_then(|queue| queue.ppd().ok()?.ours).filter(|ppd| ppd.model == self.model);
        // The queue's offsets and other defaults would spoil the measurements, so only its paper is taken.
        let mut ppd = usual_queue(self.model);
        match (of_queue, status.and_then(|status| status.media())) {
            (Some(mut of_queue), _) => {
                name_custom_size(&mut of_queue);
                let size = Media::loaded(&of_queue).name;
                ppd.own_sizes = of_queue.own_sizes;
                let _ = Statement::of_size(&size).apply(&mut ppd);
            }
            (None, Some(reported)) => _ = adopt_reported(reported, &mut ppd),
            (None, None) => {}
        }
        let names: Vec<_> = Media::all(&ppd).into_iter().map(|media| media.name).collect();
        announce(&format!("The paper sizes are {}.", names.join(", ")));
        let usual = TestPage::on(&ppd);
        let question = format!("Which one is loaded? [{}]", usual.size);
        self.owner.ask(&question, "one of those names", |size| TestPage::on_size(&ppd, size)).or(Some(usual))
    }

    fn ask_about(&mut self, page: &TestPage) {
        for (id, question) in [
            ("frame-whole", "Is the frame whole, on all four sides?"),
            (
                "reads-rightly",
                "Does the text read from left to right, with the black square at the top left?",
            ),
            ("greys-differ", "Are there six patches, each darker than the one before?"),
            ("barcodes-scan", &format!("Does a phone or a scanner read both barcodes as {CODE}?")),
        ] {
            self.note(
                id,
                self.owner.agrees(&format!("{question} [y/n]")).map(|it| if it { "yes" } else { "no" }),
            );
        }
        let questions = [
            "wide is the frame",
            "high is the frame",
            "far is it from the paper's left edge",
            "far is it from the top edge",
        ];
        for ((name, expected), question) in page.measures().into_iter().zip(questions) {
            let ask = |mm| self.owner.millimetres(&format!("How {question}, in mm? It should be {mm:.1}."));
            self.note(&format!("frame-{name}"), expected.and_then(ask));
        }
    }

    /// The firmware is asked last, since that changes the printer's command mode for a moment.
    fn finish(&mut self, uri: DeviceUri) {
        let in_band = [file::IN_BAND, file::IN_RASTER_MODE].map(|name| self.report.exchange(name));
        let answers = in_band.into_iter().flatten().any(|exchange| exchange.statuses().next().is_some());
        if answers && !interrupt::is_requested() {
            let version = match upkeep::read_version(Place::Printer(uri, Some(Machine::of(self.model)))) {
                Err(Failure::Session(SessionError::NoAnswer)) => Some("no answer".to_owned()),
                version => version.ok().flatten(),
            };
            self.report.simulated |= version.as_ref().is_some_and(|it| it.as_bytes() == crate::sim::VERSION);
            self.report.printer.extend(version.map(|version| ("firmware".to_owned(), version)));
        }
        self.note(
            "remark",
            self.owner.text("\nDid you notice anything else? It goes into the report as you type it."),
        );
    }
}

fn free_name() -> PathBuf {
    let numbered = (2..).map(|number| format!("pj-report-{number}.json"));
    let mut names = std::iter::once("pj-report.json".to_owned()).chain(numbered).map(PathBuf::from);
    names.find(|name| name.symlink_metadata().is_err()).unwrap_or_default()
}
