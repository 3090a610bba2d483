//! A page on its way out of the printer.

use std::num::NonZeroU16;
use std::time::{Duration, Instant};

use super::{Device, Output};
use crate::protocol::status::{Fault, StatusType};
use crate::sim::habit::Trait;
use crate::sim::script::{Mishap, Trigger};
use crate::sim::{Filled, Page};

const MM_PER_INCH: f64 = 25.4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Speed {
    Instant,
    /// As fast as Brother states for the series.
    Top,
    /// In millimetres a second.
    Of(NonZeroU16),
}

#[derive(Debug)]
pub(super) enum Print {
    Page(Page),
    Template(Filled),
}

#[derive(Debug)]
pub(super) struct Ejection {
    print: Print,
    /// When it will be done. `None` while the printer rests, or keeps it through an error.
    due: Option<Instant>,
    /// When a scripted fault will stop it.
    struck: Option<Instant>,
    /// What the printer says when it is done.
    statuses: Vec<StatusType>,
    ends_job: bool,
}

impl Ejection {
    pub(super) fn is_moving(&self) -> bool {
        self.due.is_some()
    }
}

impl Device {
    /// Starts to print. `statuses` are those of the manual's flow chart.
    pub(super) fn eject(&mut self, print: Print, mut statuses: Vec<StatusType>, ends_job: bool) {
        let omits_result = self.has(Trait::NoCompleted) || self.has(Trait::CompletedAtJobEnd) && !ends_job;
        statuses.retain(|status| match status {
            StatusType::PrintingCompleted => !omits_result,
            StatusType::PhaseReceiving => !self.has(Trait::NoReceiving),
            _ => true,
        });
        if self.has(Trait::ReceivingFirst) {
            statuses.sort_by_key(|&status| status == StatusType::PrintingCompleted);
        }
        let page = Some(Ejection { print, due: None, struck: None, statuses, ends_job });
        if self.disarm(Mishap::Drop).is_some() {
            return;
        } else if self.ejecting.is_some() {
            return self.queued = page;
        }
        self.ejecting = page;
        if self.keeps_page() {
            self.error = self.obstacle();
            self.send(StatusType::Error);
        }
        self.move_paper();
    }

    /// Whether a fault only holds the page up, and does not discard it.
    pub(super) fn keeps_page(&self) -> bool {
        self.has(Trait::KeepsPage)
            && self.is_rj()
            && matches!(self.obstacle(), Some(Fault::NoPaper | Fault::CoverOpen))
    }

    pub(super) fn page_due(&self) -> Option<Instant> {
        let page = self.ejecting.as_ref()?;
        page.struck.or(page.due).filter(|_| !self.suffers(Mishap::Peeling))
    }

    /// A fault in mid-page spoils that page, unless the printer keeps it to print it anew.
    fn strike_page(&mut self, mut page: Ejection) {
        self.fire(|_, fault| matches!(fault.trigger, Trigger::Percent(_)));
        if self.obstacle().is_some() && !self.keeps_page() {
            self.queued = None;
            self.printer.engine.discard_page();
        } else if self.is_reachable() {
            (page.due, page.struck) = (None, None);
            self.ejecting = Some(page);
        }
        self.error = self.obstacle();
        if self.error.is_some() && self.printer.engine.is_bidirectional() {
            self.send(StatusType::Error);
        }
    }

    /// Sets a waiting page in motion, and delivers one that is done.
    pub(super) fn move_paper(&mut self) {
        let is_held = self.keeps_page() || self.suffers(Mishap::Resting) || self.suffers(Mishap::Feeding);
        if let Some(mut page) = self.ejecting.take_if(|page| page.due.is_none() && !is_held) {
            let is_early = |status: &StatusType| {
                *status == StatusType::PhasePrinting
                    || self.has(Trait::EarlyCompleted)
                    || self.has(Trait::ClaimsDone)
            };
            let early: Vec<StatusType>;
            (early, page.statuses) = page.statuses.into_iter().partition(is_early);
            let time = self.time_for(&page.print);
            page.due = Some(self.now + time);
            page.struck = self.options.script.iter().find_map(|fault| match fault.trigger {
                Trigger::Percent(share) if fault.page == self.pages_printed + 1 => {
                    Some(self.now + time * share.into() / 100)
                }
                _ => None,
            });
            self.ejecting = Some(page);
            early.into_iter().for_each(|status| self.send(status));
            // A host takes "printing" for the end of an earlier wait.
            if self.suffers(Mishap::Peeling) {
                self.send(StatusType::WaitingForPeeling);
            }
        }
        let is_due = self.page_due().is_some_and(|due| due <= self.now);
        match self.ejecting.take_if(|_| is_due) {
            Some(page) if page.struck.is_some() => self.strike_page(page),
            Some(page) => self.deliver(page),
            None => return,
        }
        self.ejecting = self.ejecting.take().or_else(|| self.queued.take());
        self.move_paper();
    }

    fn time_for(&self, print: &Print) -> Duration {
        let Print::Page(page) = print else { return self.options.page_time };
        let inked = || page.rows().enumerate().filter(|(_, row)| row.iter().any(|&dots| dots != 0)).last();
        let top = self.options.model.series.speed.top.into();
        let (lines, mm_a_second) = match self.options.speed {
            Speed::Instant => (0, 1.0),
            Speed::Of(speed) => (page.length, speed.get().into()),
            Speed::Top if self.is_rj() => (page.length, top),
            // Only polls need to see the blank paper after the last line move.
            Speed::Top if self.options.answers_in_band => (inked().map_or(0, |(y, _)| y + 1), top),
            Speed::Top => (page.length, top),
        };
        let length_mm = lines as f64 / f64::from(page.resolution.dpi()) * MM_PER_INCH;
        self.options.page_time + Duration::from_secs_f64(length_mm / mm_a_second)
    }

    fn deliver(&mut self, Ejection { print, statuses, ends_job, .. }: Ejection) {
        // The page comes first, so that its file exists once it is confirmed.
        match print {
            Print::Page(page) => self.outputs.push_back(Output::Page(page)),
            Print::Template(filled) => self.filled.push_back(filled),
        }
        self.unclaimed = self.printer.pending().to_vec();
        (self.pages_printed, self.offset, self.is_awake) = (self.pages_printed + 1, 0, false);
        if let Some(fault) = self.disarm(Mishap::LostResult) {
            self.begin(Mishap::Disconnect, fault.duration);
        } else if let Some(fault) = self.disarm(Mishap::EndForResult) {
            self.begin(Mishap::NoPaper, fault.duration);
            self.error = Some(Fault::NoPaper);
            self.send(StatusType::Error);
        } else if self.disarm(Mishap::NoResult).is_some() {
            self.outputs.push_back(Output::Note("the result is withheld".to_owned()));
        } else {
            statuses.into_iter().for_each(|status| self.send(status));
        }
        if let Some(time) = self.habit(Trait::HandFed).filter(|_| !self.is_rj()) {
            self.outages.push((Mishap::NoPaper, self.now + time));
        }
        self.is_in_job = self.is_rj() && !ends_job;
        let rest = self.printer.engine.rest(self.habit(Trait::HiddenPeeler).unwrap_or_default());
        if self.is_in_job && !rest.is_zero() {
            self.outages.push((Mishap::Resting, self.now + rest));
        }
        if self.has(Trait::ClosesAfterPage) || self.has(Trait::ClosesAfterJob) && ends_job {
            self.close();
        }
        self.fire_unprompted();
    }
}
