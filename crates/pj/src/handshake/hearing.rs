//! What each status means, given what was sent.

use std::time::Instant;

use super::spool::Part;
use super::{Cause, Channel, Event, Handshake, Outcome, Readiness, State};
use crate::protocol::snmp::Answer;
use crate::protocol::status::{Fault, Status, StatusType};

impl Handshake {
    pub(crate) fn handle_printer_data(&mut self, bytes: &[u8], now: Instant) {
        for &byte in bytes {
            if let Some(status) = self.statuses.push(byte) {
                self.at(now, |this| this.hear_in_band(status));
            }
        }
    }

    pub(crate) fn handle_snmp_answer(&mut self, answer: Answer, now: Instant) {
        if self.is_polling() && self.poller.accept(answer.id, now) {
            match answer.status {
                Some(status) => self.at(now, |this| this.hear_by_snmp(status)),
                None => self.handle_snmp_refusal(now),
            }
        }
    }

    /// There is no agent, or it has no status to give.
    pub(crate) fn handle_snmp_refusal(&mut self, now: Instant) {
        if self.channel == Channel::TryingSnmp && self.is_polling() {
            self.at(now, Self::go_one_way);
        }
    }

    pub(super) fn go_one_way(&mut self) {
        self.channel = Channel::OneWay;
        self.events.push_back(Event::OneWay);
        self.enter(State::BetweenParts);
    }

    fn hear_in_band(&mut self, status: Status) {
        use State::{AwaitingAnswer, AwaitingIdle, AwaitingResult, DeliveringPage, SendingPage};
        let is_in_page = matches!(self.state, SendingPage | DeliveringPage | AwaitingResult);
        let Some(status_type) = status.status_type() else { return };
        let is_known = status.identity().name().is_some();
        self.has_heard_known_model |= is_known;
        // Noise can begin like a status, but is unlikely to go on with this printer's codes.
        if matches!(self.channel, Channel::Snmp | Channel::OneWay)
            || self.has_heard_known_model && !is_known
            || is_in_page && self.printer != Some(status.identity())
        {
            return;
        }
        self.channel = Channel::InBand;
        self.events.push_back(Event::Status(status));
        // The manual has no notice of the end of this wait.
        if matches!(
            status_type,
            StatusType::PhasePrinting | StatusType::PrintingCompleted | StatusType::Error
        ) {
            self.set_peeling(false);
        }
        match (self.state, status_type, status.error()) {
            (State::Ended(_) | State::PassingThrough, ..) => {}
            (_, StatusType::CoolingStarted, _) => self.set_cooling(true),
            (_, StatusType::CoolingFinished, _) => self.set_cooling(false),
            (_, StatusType::WaitingForPeeling, _) => self.set_peeling(status.is_peeling()),
            (_, StatusType::Error | StatusType::TurnedOff, Some(fault)) if is_in_page => {
                self.fail_page(self.cause(fault, status));
            }
            (AwaitingAnswer | State::AwaitingRemedy, StatusType::TurnedOff, _) => {
                self.await_remedy(Cause::Fault(Fault::TurnedOff), true)
            }
            (_, StatusType::TurnedOff, _) => self.readiness = Readiness::Unknown,
            (AwaitingAnswer | State::AwaitingRemedy, ..) if status.is_answer() => self.hear_answer(status),
            (DeliveringPage | AwaitingResult, StatusType::PrintingCompleted, _) => {
                self.finish_page(AwaitingIdle)
            }
            (AwaitingResult, StatusType::PhasePrinting, _) => self.last_activity = self.now,
            (AwaitingIdle, StatusType::PhaseReceiving, _) => self.enter(State::BetweenParts),
            _ => {}
        }
    }

    /// A poll shows the printer's condition at one moment, and may miss any phase.
    fn hear_by_snmp(&mut self, status: Status) {
        self.channel = Channel::Snmp;
        self.events.push_back(Event::Status(status));
        self.set_cooling(status.is_cooling());
        self.set_peeling(status.is_peeling());
        if self.is_drained() {
            self.last_activity = self.now;
        }
        let is_busy = status.is_printing() || status.is_cooling() || status.is_peeling();
        match (self.state, status.error()) {
            (State::AwaitingAnswer, None) if is_busy && self.spool.part() != Part::Query => {}
            (State::AwaitingAnswer, _) => self.hear_answer(status),
            (_, Some(fault)) => self.fail_page(self.cause(fault, status)),
            (State::AwaitingResult, None) if self.poller.shows_done(status, self.now) => {
                self.finish_page(State::BetweenParts);
            }
            _ => {}
        }
    }

    fn hear_answer(&mut self, status: Status) {
        let before = self.printer.replace(status.identity());
        // Codes that are in no table may be noise, until they come twice.
        let is_credible = status.identity().name().is_some() || before == self.printer;
        let is_query = self.spool.part() == Part::Query;
        // In band, the first answer on a link may have been waiting there since an earlier job.
        let is_fresh = self.channel == Channel::Snmp
            || if is_query { before.is_some() } else { self.readiness == Readiness::Opened };
        match (self.misfit(), self.hindrance(status)) {
            _ if !is_credible => self.enter(State::AwaitingRemedy),
            _ if is_query && is_fresh => {
                self.events.push_back(Event::Report(status));
                self.spool.release();
                self.enter(State::BetweenParts);
            }
            _ if is_query => self.enter(State::Settling),
            (Some(misfit), _) => self.state = State::Ended(Outcome::WrongModel(misfit)),
            // Its word on the paper counts only after our media record.
            (None, Some(_)) if status.fault().is_none() && self.readiness != Readiness::Opened => {
                self.open_page();
                self.enter(State::Settling);
            }
            // A printer in error may have dropped the settings that we sent it, and an RJ may keep
            // its error until it is initialized.
            (None, Some(cause)) => {
                let may_need_reset = self.readiness == Readiness::Opened || status.is_rj();
                self.await_remedy(cause, status.error().is_some() && may_need_reset);
            }
            // The result of an earlier job's page must not be taken for that of ours.
            (None, None) if status.is_rj() && status.is_printing() => self.enter(State::AwaitingRemedy),
            (None, None) if is_fresh => self.start_page(),
            (None, None) => self.enter(State::Settling),
        }
    }

    fn cause(&self, fault: Fault, status: Status) -> Cause {
        match (fault, self.spool.print_information()) {
            (Fault::WrongMedia, Some(page)) => {
                Cause::WrongMedia { loaded: status.media().unwrap_or_default(), wanted: page.size }
            }
            _ => Cause::Fault(fault),
        }
    }

    /// What an RJ says of its paper may only echo an old record, so it counts once the page has been refused.
    fn hindrance(&self, status: Status) -> Option<Cause> {
        let of_paper = match (self.failures.last, status.media(), self.spool.print_information()) {
            (Some(Cause::Fault(Fault::NoPaper) | Cause::WrongMedia { .. }), None, Some(_)) => {
                Some(Fault::NoPaper)
            }
            (Some(Cause::WrongMedia { .. }), Some(loaded), Some(page)) => {
                (!page.accepts(loaded)).then_some(Fault::WrongMedia)
            }
            _ => None,
        };
        status.fault().or(of_paper).map(|fault| self.cause(fault, status))
    }

    fn await_remedy(&mut self, cause: Cause, may_have_forgotten: bool) {
        self.notify(Event::Waiting { page: self.page, cause });
        if may_have_forgotten {
            self.readiness = Readiness::Unknown;
        }
        self.enter(State::AwaitingRemedy);
    }

    fn set_cooling(&mut self, is_cooling: bool) {
        if std::mem::replace(&mut self.is_cooling, is_cooling) != is_cooling {
            self.note_pause(Event::Cooling, is_cooling);
        }
    }

    fn set_peeling(&mut self, is_peeling: bool) {
        if std::mem::replace(&mut self.is_peeling, is_peeling) != is_peeling {
            self.note_pause(Event::Peeling, is_peeling);
        }
    }

    fn note_pause(&mut self, pause: Event, has_begun: bool) {
        self.last_activity = self.now;
        if has_begun {
            self.notify(pause);
        } else if self.notice == Some(pause) {
            self.resume();
        }
    }
}
