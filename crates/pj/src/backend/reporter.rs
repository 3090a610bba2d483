//! Tells cupsd, and through it the user, how the job and the printer are doing.

use std::time::{Duration, Instant};

use log::{Level, info, log, warn};

use crate::cups::{self, StateReason};
use crate::handshake::{Cause, Event};
use crate::link::{Address, OpenError};
use crate::model::{Model, Network};
use crate::protocol::battery::Battery;
use crate::protocol::status::{Fault, Status};

/// `usb` claims each printer just to list it, and udev sets a node's group after it appears.
const PASSING_TROUBLE: Duration = Duration::from_secs(3);
/// The pause before a wait is told again. It doubles each time.
const FIRST_REMINDER: Duration = Duration::from_secs(1);
/// cupsd cancels a job three hours after the last change of a state reason.
const LAST_REMINDER: Duration = Duration::from_secs(30 * 60);

const NO_ANSWER: &str = "Waiting for the printer to answer. Check that it is on; if it gives no status, put status=off in its URI";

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
    battery: Option<Battery>,
    has_low_battery: bool,
    /// When opening the link began to fail, and what the user was last told about it.
    trouble: Option<(Instant, String)>,
    /// The job was a request for the state, so the reasons are its result.
    keeps_reasons: bool,
    expects_snmp: bool,
    pub(super) status: Option<Status>,
    pub(super) is_one_way: bool,
}

impl Reporter {
    /// Clears what a killed job or a status report has left.
    pub(super) fn start(model: Option<&Model>) -> Self {
        StateReason::ALL.into_iter().for_each(|reason| cups::report_state(reason, false));
        Self {
            reasons: &[],
            reminder: None,
            battery: None,
            has_low_battery: false,
            trouble: None,
            keeps_reasons: false,
            expects_snmp: model.is_some_and(|model| model.network == Network::SnmpStatus),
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
        let message = format!("Waiting for the printer at {address}: {error}");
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

    pub(super) fn report(&mut self, event: Event) {
        match event {
            Event::Status(status) => {
                self.status = Some(status);
                self.report_battery(status);
            }
            Event::Report(status) => {
                self.keeps_reasons = true;
                let fault = status.fault();
                self.wait_for(fault.map_or(&[], |fault| reasons_for(Cause::Fault(fault))));
                info!(
                    "{}: {}",
                    status.identity(),
                    fault.map_or("ready".to_owned(), |fault| fault.to_string())
                );
            }
            Event::Waiting { page, cause } => {
                let message = match cause {
                    Cause::Fault(Fault::NoPaper) if self.status.is_some_and(|it| it.is_rj()) => {
                        format!("Load paper for page {page}")
                    }
                    Cause::Fault(Fault::CoverOpen) => format!("Close the cover to print page {page}"),
                    Cause::Fault(Fault::Overheated) => {
                        format!("The printer has overheated. Page {page} prints when it has cooled")
                    }
                    Cause::WrongMedia { loaded, wanted } => {
                        format!("Load {wanted} for page {page}; the printer has {loaded}")
                    }
                    Cause::Fault(Fault::NoPaper) => format!("Insert a sheet for page {page}"),
                    Cause::Fault(Fault::NeedsCharging) => {
                        format!("The battery is empty. Connect the charger to print page {page}")
                    }
                    Cause::Silence => NO_ANSWER.to_owned(),
                    _ => format!("Page {page} is waiting: {cause}"),
                };
                self.tell_wait(reasons_for(cause), Level::Info, message);
            }
            Event::Printing { page } => {
                self.wait_for(&[]);
                info!("Printing page {page}");
            }
            Event::Cooling => info!("The print head is cooling; printing goes on by itself"),
            Event::Peeling => self.tell_wait(&[], Level::Info, "Take the label from the peeler".to_owned()),
            Event::Stalled { page } => {
                info!(
                    "Waiting for the printer to take more of page {page}. It may be busy, off or out of range"
                );
            }
            Event::Finishing { page } => info!("Waiting for the printer to finish page {page}"),
            Event::Failed { page, cause } => warn!("Page {page} will be sent again, because {cause}"),
            Event::MayRepeat { page, cause } => {
                warn!(
                    "Page {page} may come out twice: it will be sent again, because {cause} before it was confirmed"
                );
            }
            Event::Printed { page } => cups::report_page(page),
            Event::OneWay => {
                self.is_one_way = true;
                let cure = if self.expects_snmp { ", and the printer's SNMP settings" } else { "" };
                warn!("The printer sends no status, so pages are not confirmed. Check the printout{cure}");
            }
            Event::LostTrack { page } => {
                warn!(
                    "Page {page} goes on with data that is no raster job, and is not confirmed. Check the printout"
                );
            }
        }
    }

    /// When to call [`Self::remind`].
    pub(super) fn next_reminder(&self) -> Option<Instant> {
        self.reminder.as_ref().map(|reminder| reminder.due)
    }

    pub(super) fn remind(&mut self, now: Instant) {
        let Some(reminder) = self.reminder.as_mut().filter(|reminder| now >= reminder.due) else { return };
        info!("{}", reminder.message);
        // This restarts cupsd's clock, so that a printer left off overnight loses no job.
        if reminder.pause == LAST_REMINDER {
            let is_set = self.reasons.contains(&StateReason::CONNECTING);
            cups::report_state(StateReason::CONNECTING, !is_set);
            cups::report_state(StateReason::CONNECTING, is_set);
        }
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
                warn!("The battery is low. Connect the charger soon");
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
        if !self.keeps_reasons {
            self.wait_for(&[]);
            if self.has_low_battery {
                cups::report_state(StateReason::BATTERY_LOW, false);
            }
        }
    }
}

fn reasons_for(cause: Cause) -> &'static [StateReason] {
    match cause {
        Cause::Fault(Fault::NoPaper) => &[StateReason::MEDIA_EMPTY],
        Cause::Fault(Fault::NeedsCharging) => &[StateReason::BATTERY_EMPTY],
        Cause::Fault(Fault::CoverOpen) => &[StateReason::COVER_OPEN],
        Cause::Fault(Fault::WrongMedia) | Cause::WrongMedia { .. } => &[StateReason::WRONG_MEDIA],
        Cause::Fault(Fault::TurnedOff) | Cause::Silence => &[StateReason::OFFLINE],
        Cause::Fault(_) => &[StateReason::OTHER],
        Cause::LinkLost => &[StateReason::CONNECTING],
    }
}
