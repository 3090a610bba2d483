//! `pjctl paper`: shows or says what is loaded, for a printer's queues and for its server alike.

mod holders;

use holders::{Holder, Holders};

use super::scheduler::SchedulerError;
use super::shared::SharedError;
use super::target::{PrinterName, TargetError, is_printer, parse_uri};
use super::{Failure, announce, print_line};
use crate::cups::{QueuePpd, Quoted, one_line};
use crate::link::query_status;
use crate::model::{Family, MediaSize};
use crate::paper::{Media, Statement, adopt_reported, name_custom_size, usual_queue};
use crate::problem::Problem;

#[derive(Debug, clap::Args)]
pub(super) struct Paper {
    /// A size such as 70x30mm, 4x6, Roll58mm or RollA4, or "auto" to go by what an RJ is set for [default: show it]
    size: Option<String>,
    #[command(flatten)]
    printer: PrinterName,
    /// Gap, BlackMark or Roll on an RJ. CutSheet, Roll, Perforated or PerforatedRetract on a PocketJet [default: what the size implies]
    #[arg(long, visible_alias = "type", value_name = "TYPE")]
    media_type: Option<String>,
    /// The gap between two labels [default: 3]
    #[arg(long, value_name = "MM")]
    gap: Option<String>,
    /// The length of each label's black mark [default: 4]
    #[arg(long, value_name = "MM")]
    mark_length: Option<String>,
    /// The offset of the black mark [default: 0]
    #[arg(long, value_name = "MM")]
    mark_offset: Option<String>,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum PaperError {
    #[error(transparent)]
    Target(#[from] TargetError),
    #[error(transparent)]
    Scheduler(#[from] SchedulerError),
    #[error(transparent)]
    Shared(#[from] SharedError),
    #[error(transparent)]
    Refused(#[from] Problem),
    #[error(
        "the printer has no queue of this driver and is not shared; run \"sudo pjctl setup\" or \"sudo pjctl share\" first"
    )]
    Nowhere,
    #[error("the queue {} has another driver; move it to this one with \"sudo pjctl setup\"", Quoted(.0))]
    OtherDriver(String),
    #[error("the printer does not say what paper it is set for; switch it on, or give the size")]
    NoReport,
}

impl Paper {
    pub(super) fn run(mut self) -> Result<(), Failure> {
        // Other commands take the printer first.
        if self.printer.uri.is_none()
            && self.size.as_deref().is_some_and(|word| !is_size(word) && is_printer(word))
        {
            std::mem::swap(&mut self.size, &mut self.printer.printer);
        }
        let Self { size, printer, media_type, gap, mark_length, mark_offset } = self;
        let statement = Statement { size, media_type, gap, mark_length, mark_offset };
        let is_question = statement == Statement::default();
        let Holders { holders, uri } = Holders::find(&printer)?;
        if holders.is_empty() {
            let reported = uri.filter(|_| is_question).and_then(|uri| report_of(&uri));
            return print_line(format_args!(
                "The printer is set for {}.",
                reported.ok_or(PaperError::Nowhere)?
            ));
        }
        let mut sizes = Vec::new();
        for mut holder in holders {
            if !is_question {
                change(&mut holder, &statement)?;
            }
            let line;
            (line, sizes) = describe(&holder);
            announce(&one_line(&line));
        }
        if is_question {
            print_line(one_line(&format!("The sizes are {}, and any WIDTHxLENGTHmm.", sizes.join(", "))))?;
        }
        Ok(())
    }
}

/// A size with a decimal point also looks like the name of a host.
fn is_size(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_digit()) && word.contains('x') || word.starts_with("Custom.")
}

fn report_of(uri: &str) -> Option<MediaSize> {
    query_status(&parse_uri(uri).ok()?).ok()?.media()
}

fn change(holder: &mut Holder, statement: &Statement) -> Result<(), PaperError> {
    match holder {
        Holder::Queue(queue, ppd) => {
            name_custom_size(ppd);
            if statement.is_auto() {
                leave_to_printer(ppd, &queue.uri)?;
            } else {
                statement.apply(ppd)?;
            }
            queue.replace_ppd(ppd)?;
        }
        Holder::Server(shared, printer) => {
            *printer = shared.change("paper", &serde_json::json!(statement))?
        }
    }
    Ok(())
}

/// A queue cannot follow the printer as the server does, so it takes what an RJ is set for now.
fn leave_to_printer(ppd: &mut QueuePpd, uri: &str) -> Result<(), PaperError> {
    if ppd.model.family() == Family::PocketJet {
        let usual = Media::loaded(&usual_queue(ppd.model));
        return Ok(Statement::of_size(&usual.name).apply(ppd)?);
    }
    report_of(uri)
        .is_some_and(|reported| adopt_reported(reported, ppd))
        .then_some(())
        .ok_or(PaperError::NoReport)
}

/// A sentence about its paper, and the names of its sizes.
fn describe(holder: &Holder) -> (String, Vec<String>) {
    let text = |value: &serde_json::Value| value.as_str().unwrap_or_default().to_owned();
    let (who, name, label, sizes) = match holder {
        Holder::Queue(queue, ppd) => {
            let (loaded, sizes) = (Media::loaded(ppd), Media::all(ppd).into_iter().map(|media| media.name));
            let label = loaded.description(ppd.model);
            (format!("The queue {}", queue.name), loaded.name, label, sizes.collect())
        }
        Holder::Server(_, printer) => {
            let (paper, sizes) = (&printer["paper"], printer["sizes"].as_array().into_iter().flatten());
            let source = match paper["source"].as_str() {
                Some("reported") => ", as the printer reports",
                Some("assumed") => ", since nobody has said what is loaded",
                _ => "",
            };
            let sizes = sizes.map(|media| text(&media["size"])).collect();
            ("The shared printer".to_owned(), text(&paper["size"]), text(&paper["label"]) + source, sizes)
        }
    };
    (if name == label { format!("{who} has {name}.") } else { format!("{who} has {name}: {label}.") }, sizes)
}
