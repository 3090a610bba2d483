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
        match (self.state, status_type, status.error()) {
            (State::Ended(_) | State::PassingThrough, ..) => {}
            (_, StatusType::CoolingStarted, _) => self.set_cooling(true),
            (_, StatusType::CoolingFinished, _) => self.set_cooling(false),
            (_, StatusType::Error | StatusType::TurnedOff, Some(fault)) if is_in_page => {
                self.fail_page(Cause::Fault(fault));
            }
            (AwaitingAnswer | State::AwaitingRemedy, StatusType::TurnedOff, _) => {
                self.await_remedy(Fault::TurnedOff, true)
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
        if self.is_drained() {
            self.last_activity = self.now;
        }
        let is_busy = status.is_printing() || status.is_cooling();
        match (self.state, status.error()) {
            (State::AwaitingAnswer, None) if is_busy && self.spool.part() != Part::Query => {}
            (State::AwaitingAnswer, _) => self.hear_answer(status),
            (_, Some(fault)) => self.fail_page(Cause::Fault(fault)),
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
        match (self.misfit(), status.fault()) {
            _ if !is_credible => self.enter(State::AwaitingRemedy),
            _ if is_query && is_fresh => {
                self.events.push_back(Event::Report(status));
                self.spool.release();
                self.enter(State::BetweenParts);
            }
            _ if is_query => self.enter(State::Settling),
            (Some(misfit), _) => self.state = State::Ended(Outcome::WrongModel(misfit)),
            // A printer in error may have dropped the settings that we sent it.
            (None, Some(fault)) => {
                self.await_remedy(fault, status.error().is_some() && self.readiness == Readiness::Opened);
            }
            (None, None) if is_fresh => self.start_page(),
            (None, None) => self.enter(State::Settling),
        }
    }

    fn await_remedy(&mut self, fault: Fault, may_have_forgotten: bool) {
        self.notify(Event::Waiting { page: self.page, cause: Cause::Fault(fault) });
        if may_have_forgotten {
            self.readiness = Readiness::Unknown;
        }
        self.enter(State::AwaitingRemedy);
    }

    fn set_cooling(&mut self, is_cooling: bool) {
        if std::mem::replace(&mut self.is_cooling, is_cooling) == is_cooling {
            return;
        }
        self.last_activity = self.now;
        if is_cooling {
            self.notify(Event::Cooling);
        } else if self.notice == Some(Event::Cooling) {
            self.resume();
        }
    }
}
