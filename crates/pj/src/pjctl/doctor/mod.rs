//! `pjctl doctor`: every step from CUPS to the paper, each failure with its cure.

mod files;
mod printer;
mod queue;
mod sharing;

use std::fmt::Display;

use super::list::{NONE_FOUND, find_printers};
use super::scheduler::{self, Queue};
use super::target::{Named, PrinterName, TargetError, parse_uri};
use super::{Failure, announce};
use crate::cups::one_line;

#[derive(Debug, clap::Args)]
pub(super) struct Doctor {
    #[command(flatten)]
    printer: PrinterName,
}

/// Prints each finding as it is made.
#[derive(Default)]
struct Report {
    failures: usize,
}

impl Report {
    fn ok(&self, finding: impl Display) {
        announce(&one_line(&format!("ok    {finding}")));
    }

    /// For what does not stop a job.
    fn note(&self, finding: impl Display) {
        announce(&one_line(&format!("note  {finding}")));
    }

    /// `finding` goes on to name the cure.
    fn fail(&mut self, finding: impl Display) {
        self.failures += 1;
        announce(&one_line(&format!("FAIL  {finding}")));
    }
}

impl Doctor {
    pub(super) fn run(self) -> Result<(), Failure> {
        let mut report = Report::default();
        let is_shared = self.printer.given()?.is_none() && sharing::is_on();
        let running = scheduler::check_running();
        match &running {
            Ok(()) => report.ok("CUPS is running"),
            Err(_) if is_shared => report.note("CUPS is not running, which sharing does not need"),
            Err(error) => report.fail(error),
        }
        files::check(&mut report);
        if let Some(uri) = is_shared.then(|| sharing::check(&mut report)).flatten() {
            printer::check(&uri, None, &mut report);
        }
        match self.printer.look_up() {
            Ok(Some(named @ Named { queue: None, .. })) => {
                printer::check(&named.device()?, None, &mut report)
            }
            _ if running.is_err() => {}
            named => check_queues(named?, is_shared, &mut report)?,
        }
        if report.failures == 0 { Ok(()) } else { Err(Failure::Unwell(report.failures)) }
    }
}

fn check_queues(named: Option<Named>, is_shared: bool, report: &mut Report) -> Result<(), TargetError> {
    let queues = match named.and_then(|named| Some((named.queue?, named.uri))) {
        Some(queue) => vec![Queue::load(queue)?],
        None => Queue::all()?
            .into_iter()
            .filter(|queue| (queue.model().is_some() && !queue.is_driverless()) || queue.has_our_backend())
            .collect(),
    };
    if queues.is_empty() && !is_shared {
        report.fail("no queue is for a supported printer; make one with \"sudo pjctl setup\"");
        let printers = find_printers();
        if printers.is_empty() {
            report.fail(NONE_FOUND);
        }
        for found in printers {
            printer::check(&parse_uri(&found.address.uri())?, None, report);
        }
    }
    queues.iter().try_for_each(|queue| Ok(queue::check(queue, report)?))
}
