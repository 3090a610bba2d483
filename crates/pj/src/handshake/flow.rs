//! What is sent next: the way through a job, and back to a page that has failed.

use super::spool::{PageEnd, Part};
use super::{Cause, Channel, Event, Failures, Handshake, Misfit, Outcome, Readiness, State};
use crate::model::Family;
use crate::protocol::pocketjet::{Command, CommandMode, FLUSH, encode_all};
use crate::protocol::status::{Fault, StatusReader};

/// Each attempt spoils a sheet.
const MAX_ERRORS: u8 = 3;
/// A printer in a vehicle may drop out again and again, but a page that crashes it must not loop.
const MAX_INTERRUPTIONS: u8 = 10;

/// Sent after the job's own settings, since "initialize" may turn bidirectional mode off.
const TWO_WAY: [Command<'static>; 2] =
    [Command::SwitchMode(CommandMode::Raster), Command::Bidirectional(true)];

impl Handshake {
    /// Takes one step that needs no word from the printer. Returns false if there is none.
    pub(super) fn step(&mut self) -> bool {
        let is_sent = self.poll_transmit().is_empty();
        match (self.state, self.spool.part()) {
            (State::BetweenParts, Part::LeadIn) => return false,
            (State::BetweenParts, Part::End) => self.end_job(),
            (State::BetweenParts, Part::CutShort) => self.abort(Outcome::CutShort { page: self.page }),
            (State::BetweenParts, _) if self.readiness == Readiness::Disconnected => return false,
            (State::BetweenParts, Part::Raw { .. }) => {
                self.leave_two_way();
                self.has_blind_data = true;
                self.enter(State::PassingThrough);
            }
            (State::BetweenParts, Part::Query) if self.channel == Channel::OneWay => self.spool.release(),
            (State::BetweenParts, Part::Query) => {
                self.put(&[FLUSH]);
                self.ask();
            }
            (State::BetweenParts, Part::Page(_)) => self.prepare_page(),
            (State::SendingPage, Part::Page(Some(PageEnd::FormFeed))) if is_sent => {
                self.enter(State::DeliveringPage);
            }
            (State::SendingPage, Part::Page(Some(end))) if self.is_drained() => self.leave_broken_page(end),
            (State::DeliveringPage, _) if self.is_drained() && self.channel == Channel::OneWay => {
                self.has_blind_data = true;
                self.finish_page(State::BetweenParts);
            }
            (State::DeliveringPage, _) if self.is_drained() => {
                self.poller.restart(self.now);
                self.enter(State::AwaitingResult);
            }
            (State::PassingThrough, Part::Raw { is_whole: true }) if self.is_drained() => self.leave_part(),
            _ => return false,
        }
        true
    }

    /// A printer that we have not heard from gets no setting, since it may be another model.
    fn prepare_page(&mut self) {
        let is_new = self.readiness == Readiness::Unknown;
        if is_new {
            self.outbox.extend(self.resync());
            self.spool.mark_page_as_first();
            self.readiness = Readiness::Initialized;
        }
        match self.channel {
            Channel::OneWay => return self.start_page(),
            Channel::InBand if !is_new && self.misfit().is_none() => self.open_page(),
            _ => {}
        }
        self.ask();
    }

    pub(super) fn ask(&mut self) {
        match self.channel {
            Channel::TryingInBand | Channel::InBand => self.put(&[Command::StatusRequest]),
            _ => self.poller.restart(self.now),
        }
        self.enter(State::AwaitingAnswer);
    }

    pub(super) fn misfit(&self) -> Option<Misfit> {
        Misfit::find(self.spool.family(), self.made_for, self.spool.settings(), self.printer?)
    }

    fn resync(&self) -> Vec<u8> {
        self.spool.family().resync(self.model())
    }

    /// Sends what the printer lacks of the job's settings.
    pub(super) fn open_page(&mut self) {
        let mut lead_in = self.spool.lead_in();
        match self.readiness {
            Readiness::Opened => return,
            Readiness::Initialized if self.spool.settings_before().is_empty() => {
                lead_in = lead_in.strip_prefix(&self.resync()[..]).unwrap_or(lead_in);
            }
            Readiness::Initialized => {
                self.spool.settings_before().iter().for_each(|it| it.encode(&mut self.outbox))
            }
            _ => {}
        }
        self.outbox.extend_from_slice(lead_in);
        if self.channel != Channel::OneWay && self.spool.family() == Family::PocketJet {
            self.put(&TWO_WAY);
            self.is_two_way = true;
        }
        self.readiness = Readiness::Opened;
    }

    pub(super) fn start_page(&mut self) {
        self.open_page();
        self.has_blind_data &= self.channel == Channel::OneWay;
        self.notice = None;
        self.events.push_back(Event::Printing { page: self.page });
        self.enter(State::SendingPage);
    }

    pub(super) fn finish_page(&mut self, next: State) {
        self.events.push_back(Event::Printed { page: self.page });
        self.page += 1;
        (self.failures, self.notice) = (Failures::default(), None);
        self.readiness = Readiness::Configured;
        self.spool.release();
        self.enter(next);
    }

    fn leave_broken_page(&mut self, end: PageEnd) {
        match end {
            PageEnd::Abandoned => {
                self.abandoned = self.abandoned.or(Some(self.page));
                self.outbox.extend(self.spool.family().cancel(self.model()));
            }
            PageEnd::Raw => self.events.push_back(Event::LostTrack { page: self.page }),
            _ => return self.abort(Outcome::CutShort { page: self.page }),
        }
        self.leave_part();
    }

    /// Goes on after data that leaves the printer in a state that we cannot know.
    fn leave_part(&mut self) {
        self.spool.release();
        self.start_over();
    }

    pub(super) fn start_over(&mut self) {
        self.readiness = Readiness::Unknown;
        self.enter(State::BetweenParts);
    }

    /// Breaks the page off, to send it again when the printer is ready.
    pub(super) fn fail_page(&mut self, cause: Cause) {
        let (count, limit) = match cause {
            Cause::LinkLost | Cause::Fault(Fault::TurnedOff) => {
                (&mut self.failures.interruptions, MAX_INTERRUPTIONS)
            }
            _ => (&mut self.failures.errors, MAX_ERRORS),
        };
        *count += 1;
        let (page, count) = (self.page, *count);
        self.failures.last = Some(cause);
        if count >= limit {
            return self.abort(Outcome::KeepsFailing { page, attempts: limit, cause });
        }
        // In band, an error comes in place of the result. By SNMP it may have come after it,
        // except for a PocketJet's paper end, which is set only while printing, and a refusal of the paper.
        let is_certain = match cause {
            Cause::Fault(Fault::NoPaper) if self.spool.family() == Family::PocketJet => true,
            Cause::WrongMedia { .. } => true,
            Cause::Fault(_) => self.channel == Channel::InBand,
            _ => false,
        };
        self.events.push_back(if is_certain || self.state == State::SendingPage {
            Event::Failed { page, cause }
        } else {
            Event::MayRepeat { page, cause }
        });
        self.notify(Event::Waiting { page, cause });
        self.break_off_page();
        self.start_over();
    }

    /// Completes the command that is half sent, and has the printer drop the page.
    fn break_off_page(&mut self) {
        self.outbox.extend_from_slice(self.spool.rewind());
        self.outbox.extend(self.spool.family().cancel(self.model()));
    }

    pub(super) fn lose_link(&mut self, was_orderly: bool) {
        let is_harmless = was_orderly && self.state == State::BetweenParts && self.is_drained();
        match self.state {
            State::Ended(Outcome::Sent) if !was_orderly => self.state = State::Ended(Outcome::Interrupted),
            State::Ended(_) => {}
            _ if self.has_blind_data && !is_harmless => self.state = State::Ended(Outcome::Interrupted),
            State::SendingPage | State::DeliveringPage | State::AwaitingResult => {
                self.fail_page(Cause::LinkLost)
            }
            _ => {
                if !self.spool.is_empty() {
                    self.notify(Event::Waiting { page: self.page, cause: Cause::LinkLost });
                }
                self.state = State::BetweenParts;
            }
        }
        self.readiness = Readiness::Disconnected;
        self.outbox.clear();
        self.statuses = StatusReader::default();
        (self.backlog, self.is_cooling, self.is_peeling, self.notice) = (0, false, false, None);
        self.has_blind_data = false;
        if self.channel == Channel::TryingSnmp {
            self.channel = Channel::TryingInBand;
        }
    }

    fn end_job(&mut self) {
        if self.readiness != Readiness::Disconnected {
            self.leave_two_way();
            self.outbox.extend_from_slice(self.spool.lead_in());
        }
        self.state = State::Ended(match self.abandoned {
            Some(page) => Outcome::CutShort { page },
            None if self.has_blind_data || self.channel == Channel::OneWay => Outcome::Sent,
            None => Outcome::Confirmed,
        });
    }

    /// Ends the job with the printer reset.
    pub(super) fn abort(&mut self, outcome: Outcome) {
        if self.readiness != Readiness::Disconnected {
            if matches!(self.state, State::SendingPage | State::DeliveringPage | State::AwaitingResult) {
                self.break_off_page();
            }
            self.leave_two_way();
            self.outbox.extend(self.spool.family().reset(self.model()));
        }
        self.state = State::Ended(outcome);
    }

    /// Left on, bidirectional mode would discard a page of a later sender that reads no status.
    fn leave_two_way(&mut self) {
        if std::mem::take(&mut self.is_two_way) {
            self.put(&[Command::Bidirectional(false)]);
        }
    }

    fn put(&mut self, commands: &[Command<'_>]) {
        self.outbox.extend(encode_all(commands));
    }
}
