//! Tells cupsd, and through it the user, how the job and the printer are doing.

use std::time::{Duration, Instant};

use log::{Level, info, log, warn};

use super::paper_watch::PaperWatch;
use crate::cups::{self, JobClock, QueuePpd, StateReason};
use crate::handshake::{Cause, Event};
use crate::link::{Address, OpenError};
use crate::model::Network;
use crate::protocol::battery::Battery;
use crate::protocol::status::{Fault, Status};
use crate::tr;

/// `usb` claims each printer just to list it, and udev sets a node's group after it appears.
const PASSING_TROUBLE: Duration = Duration::from_secs(3);
/// The pause before a wait is told again. It doubles each time.
const FIRST_REMINDER: Duration = Duration::from_secs(1);
const LAST_REMINDER: Duration = Duration::from_secs(30 * 60);

/// The message of a wait, which the filters' progress lines would otherwise replace for good.
struct Reminder {
    message: String,
    due: Instant,
    pause: Duration,
}

pub(super) struct Reporter {
    /// The reasons for the present wait.
    reasons: &'static [StateReason],
    reminder: Option<Reminder>,
    clock: Option<JobClock>,
    is_unreachable: bool,
    battery: Option<Battery>,
    has_low_battery: bool,
    /// When opening the link began to fail, and what the user was last told about it.
    trouble: Option<(Instant, String)>,
    /// The job was a request for the state, so the reasons are its result.
    keeps_reasons: bool,
    expects_snmp: bool,
    paper: PaperWatch,
    /// The pages that the printer's status did not confirm.
    unseen: Vec<u64>,
    pub(super) status: Option<Status>,
    pub(super) is_one_way: bool,
}

impl Reporter {
    /// Clears what a killed job or a status report has left.
    pub(super) fn start(queue: Option<&QueuePpd>, clock: Option<JobClock>) -> Self {
        StateReason::ALL.into_iter().for_each(|reason| cups::report_state(reason, false));
        Self {
            reasons: &[],
            reminder: None,
            clock,
            is_unreachable: false,
            battery: None,
            has_low_battery: false,
            trouble: None,
            keeps_reasons: false,
            expects_snmp: queue.is_some_and(|queue| queue.model.network == Network::SnmpStatus),
            paper: PaperWatch::new(queue),
            unseen: Vec::new(),
            status: None,
            is_one_way: false,
        }
    }

    pub(super) fn connecting(&mut self) {
        if self.trouble.is_none() {
            self.wait_for(&[StateReason::CONNECTING]);
        }
    }

    pub(super) fn connected(&mut self) {
        self.trouble = None;
        self.wait_for(&[]);
    }

    pub(super) fn cannot_open(&mut self, address: &Address, error: &OpenError) {
        let (since, told) = self.trouble.get_or_insert_with(|| (Instant::now(), String::new()));
        let is_absent = matches!(error, OpenError::Absent(_));
        let message = tr!("Waiting for the printer at {address}: {cause}", address, cause = error);
        if *told == message || !is_absent && since.elapsed() < PASSING_TROUBLE {
            return;
        }
        told.clone_from(&message);
        if is_absent {
            self.tell_wait(&[StateReason::CONNECTING, StateReason::OFFLINE], Level::Info, message);
        } else {
            self.tell_wait(&[StateReason::CONNECTING], Level::Warn, message);
        }
    }

    /// The connection stands, and the printer has stopped acknowledging or has begun again.
    pub(super) fn set_unreachable(&mut self, address: &Address, is_unreachable: bool) {
        if std::mem::replace(&mut self.is_unreachable, is_unreachable) != is_unreachable {
            cups::report_state(
                StateReason::OFFLINE,
                is_unreachable || self.reasons.contains(&StateReason::OFFLINE),
            );
            if is_unreachable {
                info!(
                    "{}",
                    tr!("The printer at {address} is unreachable. Check that it is on and in range", address)
                );
            }
        }
    }

    pub(super) fn report(&mut self, event: Event) {
        match event {
            Event::Status(status) => {
                self.status = Some(status);
                self.report_battery(status);
                self.paper.see(status).into_iter().for_each(|warning| warn!("{warning}"));
            }
            Event::Report(status) => {
                self.keeps_reasons = true;
                let fault = status.fault();
                self.wait_for(fault.map_or(&[], |fault| Cause::Fault(fault).state_reasons()));
                info!(
                    "{}: {}",
                    status.identity(),
                    fault.map_or(tr!("ready").to_owned(), |fault| fault.to_string())
                );
            }
            Event::Waiting { page, cause } => {
                let message = match cause {
                    Cause::Fault(Fault::NoPaper) if self.status.is_some_and(|it| it.is_rj()) => {
                        tr!("Load paper for page {page}", page)
                    }
                    Cause::Fault(Fault::CoverOpen) => tr!("Close the cover to print page {page}", page),
                    Cause::Fault(Fault::Overheated) => {
                        tr!("The printer has overheated. Page {page} prints when it has cooled", page)
                    }
                    Cause::WrongMedia { loaded, wanted } => {
                        tr!("Load {wanted} for page {page}; the printer has {loaded}", wanted, page, loaded)
                    }
                    Cause::Fault(Fault::NoPaper) => tr!("Insert a sheet for page {page}", page),
                    Cause::Fault(Fault::NeedsCharging) => {
                        tr!("The battery is empty. Connect the charger to print page {page}", page)
                    }
                    Cause::Silence => tr!("Waiting for the printer to answer. Check that it is on; if it gives no status, put status=off in its URI").to_owned(),
                    _ => tr!("Page {page} is waiting: {cause}", page, cause),
                };
                self.tell_wait(cause.state_reasons(), Level::Info, message);
            }
            Event::Printing { page } => {
                self.wait_for(&[]);
                info!("{}", tr!("Printing page {page}", page));
            }
            Event::Cooling => info!("{}", tr!("The print head is cooling; printing goes on by itself")),
            Event::Peeling => {
                self.tell_wait(&[], Level::Info, tr!("Take the label from the peeler").to_owned())
            }
            Event::Stalled { .. } | Event::Finishing { .. } if self.is_unreachable => {}
            Event::Stalled { page } => {
                info!(
                    "{}",
                    tr!(
                        "Waiting for the printer to take more of page {page}. It may be busy, off or out of range",
                        page
                    )
                );
            }
            Event::Finishing { page } => {
                info!("{}", tr!("Waiting for the printer to finish page {page}", page))
            }
            Event::Failed { page, cause } => {
                warn!("{}", tr!("Page {page} will be sent again, because {cause}", page, cause))
            }
            Event::MayRepeat { page, cause } => {
                warn!(
                    "{}",
                    tr!(
                        "Page {page} may come out twice: it will be sent again, because {cause} before it was confirmed",
                        page,
                        cause
                    )
                );
            }
            Event::Printed { page } | Event::Taken { page } | Event::Skipped { page } => {
                cups::report_page(page)
            }
            Event::Unseen { page } => {
                self.unseen.push(page);
                warn!(
                    "{}",
                    tr!(
                        "Page {page} is not confirmed: the printer's status does not show that it printed. Check the printout",
                        page
                    )
                );
            }
            Event::WasInDoubt { page } => {
                warn!(
                    "{}",
                    tr!(
                        "Page {page} may come out twice: it was not confirmed before the job was stopped",
                        page
                    )
                );
            }
            Event::Changed { page } => {
                warn!(
                    "{}",
                    tr!(
                        "The job has changed since it was stopped, so it prints again from page {page}. Pages may come out twice",
                        page
                    )
                );
            }
            Event::Resumed { page } => {
                warn!(
                    "{}",
                    tr!(
                        "Going on at page {page}, since the pages before it have printed. To print them again, restart the job with the option Resume=OFF",
                        page
                    )
                );
            }
            Event::FaultInRawData(cause) => {
                warn!("{}", tr!("Some of the job may be lost, because {cause}. Check the printout", cause));
            }
            Event::OneWay => {
                self.is_one_way = true;
                if self.expects_snmp {
                    warn!(
                        "{}",
                        tr!(
                            "The printer sends no status, so pages are not confirmed. Check the printout, and the printer's SNMP settings"
                        )
                    );
                } else {
                    warn!(
                        "{}",
                        tr!("The printer sends no status, so pages are not confirmed. Check the printout")
                    );
                }
            }
            Event::LostTrack { page } => {
                warn!(
                    "{}",
                    tr!(
                        "Page {page} goes on with data that is no raster job, and is not confirmed. Check the printout",
                        page
                    )
                );
            }
        }
    }

    /// The desktop shows only the last warning, so this one names all the pages in doubt.
    pub(super) fn sum_up(&self) {
        if self.unseen.len() > 1 {
            let runs = self.unseen.chunk_by(|one, next| one + 1 == *next).map(|run| match run {
                [first, .., last] => format!("{first}-{last}"),
                _ => run[0].to_string(),
            });
            let pages = runs.collect::<Vec<_>>().join(", ");
            warn!("{}", tr!("Pages {pages} are not confirmed. Check the printout", pages));
        }
    }

    /// When to call [`Self::remind`].
    pub(super) fn next_reminder(&self) -> Option<Instant> {
        self.reminder.iter().map(|reminder| reminder.due).chain(self.clock.as_ref().map(JobClock::due)).min()
    }

    pub(super) fn remind(&mut self, now: Instant) {
        if self.clock.as_mut().is_some_and(|clock| clock.take_turn(now)) {
            let is_set = self.reasons.contains(&StateReason::CONNECTING);
            cups::report_state(StateReason::CONNECTING, !is_set);
            cups::report_state(StateReason::CONNECTING, is_set);
        }
        let Some(reminder) = self.reminder.as_mut().filter(|reminder| now >= reminder.due) else { return };
        info!("{}", reminder.message);
        reminder.pause = LAST_REMINDER.min(reminder.pause * 2);
        reminder.due = now + reminder.pause;
    }

    fn tell_wait(&mut self, reasons: &'static [StateReason], level: Level, message: String) {
        self.wait_for(reasons);
        log!(level, "{message}");
        self.reminder =
            Some(Reminder { message, due: Instant::now() + FIRST_REMINDER, pause: FIRST_REMINDER });
    }

    fn report_battery(&mut self, status: Status) {
        let Some(battery) = status.battery() else { return };
        if self.battery.replace(battery).is_none_or(|before| before.charge != battery.charge) {
            cups::report_battery(battery.charge);
        }
        let is_low = status.has_low_battery();
        if std::mem::replace(&mut self.has_low_battery, is_low) != is_low {
            cups::report_state(StateReason::BATTERY_LOW, is_low);
            if is_low {
                warn!("{}", tr!("The battery is low. Connect the charger soon"));
            }
        }
    }

    fn wait_for(&mut self, reasons: &'static [StateReason]) {
        self.reminder = None;
        let before = std::mem::replace(&mut self.reasons, reasons);
        for (changed, others, present) in [(before, reasons, false), (reasons, before, true)] {
            changed.iter().filter(|it| !others.contains(it)).for_each(|&it| cups::report_state(it, present));
        }
    }
}

impl Drop for Reporter {
    /// cupsd keeps reasons after the job, when nobody would be there to clear them.
    fn drop(&mut self) {
        if self.is_unreachable {
            cups::report_state(StateReason::OFFLINE, false);
        }
        if !self.keeps_reasons {
            self.wait_for(&[]);
            if self.has_low_battery {
                cups::report_state(StateReason::BATTERY_LOW, false);
            }
        }
    }
}
