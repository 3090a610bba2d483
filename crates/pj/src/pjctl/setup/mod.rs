//! `pjctl setup`: from a connected printer to a queue.

mod plan;
mod printer;

use std::io::{self, BufRead, Write};

use plan::Plan;
pub(super) use printer::Printer;

use super::scheduler::{self, Queue, SchedulerError};
use super::target::{PrinterName, TargetError};
use super::{announce, complain, media_type_parser, model_parser};
use crate::cups::Quoted;
use crate::link::{Address, QueryError};
use crate::model::{MANUFACTURER, MediaType, Model};
use crate::paper::name_custom_size;

#[derive(Debug, clap::Args)]
pub(super) struct Setup {
    #[command(flatten)]
    printer: PrinterName,
    /// The printer's model [default: what the printer says]
    #[arg(long, ignore_case = true, value_parser = model_parser())]
    model: Option<&'static Model>,
    /// The queue to make or change [default: the printer's own queues, or a new one named after the model]
    #[arg(long, value_parser = parse_name)]
    name: Option<String>,
    /// The kind of paper that is loaded. An RJ takes only Roll here [default: what the queue or an RJ has, or CutSheet]
    #[arg(long, value_name = "TYPE", ignore_case = true, value_parser = media_type_parser())]
    media_type: Option<MediaType>,
    /// Change an existing queue without asking
    #[arg(long, short)]
    yes: bool,
    /// Only renew the PPDs that hold sizes of your own, as the package does when it is upgraded
    #[arg(long, exclusive = true)]
    renew: bool,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum SetupError {
    #[error(transparent)]
    Scheduler(#[from] SchedulerError),
    #[error(transparent)]
    Target(#[from] TargetError),
    #[error("there are several printers; name one of {}", .0.join(", "))]
    Several(Vec<String>),
    #[error("cannot ask the printer at {0} for its model: {1}. Or name the model with --model")]
    NoModel(Address, QueryError),
    #[error("the printer at {0} is the {1}, which this driver does not support")]
    Unsupported(Address, String),
    #[error("--model says {given}, but the printer is the {found}; leave it out")]
    OtherModel { given: &'static str, found: &'static str },
    #[error(
        "the {0} takes no {1} paper; give --media-type Roll, or leave it out and choose a label with pjctl paper"
    )]
    NoSuchPaper(&'static str, &'static str),
    #[error("the queue {} is for another printer; choose another --name", Quoted(.0))]
    NameTaken(String),
    #[error("the queue {} was left as it is; --yes changes it without asking", Quoted(.0))]
    Declined(String),
}

fn parse_name(name: &str) -> Result<String, &'static str> {
    let is_allowed = |c: char| !c.is_control() && !" /\\?'\"#".contains(c);
    match (1..=127).contains(&name.len()) && name.chars().all(is_allowed) && !name.starts_with('-') {
        true => Ok(name.to_owned()),
        false => Err(
            "a queue's name has 1 to 127 bytes, no space and none of / \\ ? ' \" #, and does not begin with -",
        ),
    }
}

impl Setup {
    pub(super) fn run(self) -> Result<(), SetupError> {
        let queues = Queue::all()?;
        if self.renew {
            return queues.iter().filter(|queue| queue.has_our_ppd()).try_for_each(renew);
        }
        let (uri, name) = match self.printer.look_up()? {
            Some(given) if given.queue.is_some() && self.name.is_none() => (None, given.queue),
            given => (given.map(|given| given.uri), self.name.clone()),
        };
        let named = name.as_deref().and_then(|name| find(&queues, name));
        if let Some(queue) = named.filter(|queue| queue.model().is_none() && !queue.is_raw()) {
            return Err(SetupError::NameTaken(queue.name.clone()));
        }
        let printer = Printer::choose(uri.as_deref(), self.model, named, &queues)?;
        let existing: Vec<&Queue> = match name {
            Some(_) => named.into_iter().collect(),
            None => queues.iter().filter(|queue| printer.has(queue)).collect(),
        };
        if existing.is_empty() {
            let model = printer.model(None)?;
            let name = name.unwrap_or_else(|| free_name(model, &queues));
            return create(&name, &printer, model, self.media_type);
        }
        existing.into_iter().try_for_each(|queue| self.change(queue, &printer))
    }

    fn change(&self, queue: &Queue, printer: &Printer) -> Result<(), SetupError> {
        let (uri, model) = (printer.uri_for(queue), printer.model(Some(queue))?);
        let plan = Plan::for_change(queue, (uri, model), self.media_type, || printer.reported_paper(model))?;
        if plan.is_empty() {
            announce(&format!("The queue {} is already set up.", queue.name));
            return Ok(());
        }
        announce(&format!("Changes to the queue {}:\n{plan}", queue.name));
        if !self.yes && !is_confirmed() {
            return Err(SetupError::Declined(queue.name.clone()));
        }
        plan.apply(&queue.name, &[])?;
        announce(&format!("Changed the queue {}.", queue.name));
        note_inferred_gap(&plan);
        warn_of_missing_filters(&queue.name)
    }
}

fn create(
    name: &str,
    printer: &Printer,
    model: &'static Model,
    media_type: Option<MediaType>,
) -> Result<(), SetupError> {
    let plan = Plan::for_new_queue(printer.uri.clone(), model, media_type, printer.reported_paper(model))?;
    plan.apply(name, &["-E", "-D", &format!("{MANUFACTURER} {}", model.name)])?;
    announce(&format!("Made the queue {name}:\n{plan}"));
    note_inferred_gap(&plan);
    if printer.is_unchecked {
        announce(&format!(
            "The printer did not say its model, so the queue relies on --model {}.",
            model.name
        ));
    }
    if scheduler::has_default_queue()? {
        announce(&format!("Print with: lp -d {name} FILE"));
    } else {
        scheduler::lpadmin(&["-d", name])?;
        announce("It is now the default queue. Print with: lp FILE");
    }
    warn_of_missing_filters(name)
}

fn note_inferred_gap(plan: &Plan) {
    if plan.adopts_own_label {
        announce(
            "The printer does not say what parts these labels, so they are taken to have gaps. \"pjctl paper\" shows and changes that.",
        );
    }
}

/// CUPS's own way of renewing a PPD would lose an own or a custom size.
fn renew(queue: &Queue) -> Result<(), SetupError> {
    let Some(mut ppd) = queue.ppd()?.ours else { return Ok(()) };
    name_custom_size(&mut ppd);
    if !ppd.own_sizes.is_empty() {
        queue.replace_ppd(&ppd)?;
        announce(&format!("Renewed the PPD of the queue {}.", queue.name));
    }
    Ok(())
}

fn warn_of_missing_filters(name: &str) -> Result<(), SetupError> {
    if Queue::load((name.to_owned(), String::new()))?.has_filter_trouble() {
        complain(&"warning: CUPS cannot run this driver's filters; \"pjctl doctor\" says why");
    }
    Ok(())
}

fn find<'a>(queues: &'a [Queue], name: &str) -> Option<&'a Queue> {
    queues.iter().find(|queue| queue.name.eq_ignore_ascii_case(name))
}

fn free_name(model: &Model, queues: &[Queue]) -> String {
    let numbered = (2..).map(|number| format!("{}-{number}", model.name));
    std::iter::once(model.name.to_owned())
        .chain(numbered)
        .find(|name| find(queues, name).is_none())
        .unwrap_or_default()
}

/// The end of the input is a no.
fn is_confirmed() -> bool {
    let mut answer = String::new();
    let asked = write!(io::stdout(), "Go ahead? [y/N] ").and_then(|()| io::stdout().flush());
    asked.and_then(|()| io::stdin().lock().read_line(&mut answer)).is_ok()
        && matches!(answer.trim().to_ascii_lowercase().as_str(), "y" | "yes")
}
