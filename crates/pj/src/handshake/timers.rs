//! How long each wait lasts, and what follows it.

use std::time::{Duration, Instant};

use super::{Cause, Channel, Event, Handshake, Outcome, Readiness, State};

/// Wi-Fi models may never answer on TCP, so the first request does not wait long.
pub(crate) const FIRST_REPLY: Duration = Duration::from_secs(3);
pub(crate) const FIRST_SNMP_REPLY: Duration = Duration::from_secs(5);
/// After this the printer may be off, or have dropped the request, as a PJ-800 does while printing.
const REPLY: Duration = Duration::from_secs(5);
const SNMP_REPLY: Duration = Duration::from_secs(20);
const SETTLING: Duration = Duration::from_millis(20);
const FAULT_POLL: Duration = Duration::from_millis(500);
/// Counted from when the printer has the whole page. The longest takes 94 s at the lowest speed.
const RESULT: Duration = Duration::from_secs(180);
/// No head cools for this long. It only ends the wait for a printer that has hung.
const RESULT_WHILE_COOLING: Duration = Duration::from_secs(2 * 60 * 60);
/// A label may hang in a kiosk over a long weekend.
const RESULT_WHILE_PEELING: Duration = Duration::from_secs(7 * 24 * 60 * 60);
/// The page is printed by then, so a lost change of phase must not hold up the job.
const PHASE_CHANGE: Duration = Duration::from_secs(3);
/// A pause that the user should hear about.
const NOTICEABLE: Duration = Duration::from_secs(5);

impl Handshake {
    /// When to call [`Self::handle_timeout`] and [`Self::poll_snmp_request`].
    pub(crate) fn poll_timeout(&self) -> Option<Instant> {
        let waits = [self.patience(), self.pause().map(|_| NOTICEABLE)];
        let ends = waits.into_iter().flatten().map(|wait| self.last_activity + wait);
        ends.chain(self.is_polling().then(|| self.poller.due())).min()
    }

    pub(crate) fn handle_timeout(&mut self, now: Instant) {
        self.at(now, |this| {
            let waited = now.saturating_duration_since(this.last_activity);
            if this.patience().is_some_and(|patience| waited >= patience) {
                this.stop_waiting();
            } else if let Some(pause) = this.pause().filter(|_| waited >= NOTICEABLE) {
                this.notify(pause);
            }
        });
    }

    /// The printer has taken some bytes.
    pub(super) fn note_progress(&mut self) {
        self.last_activity = self.now;
        if matches!(self.notice, Some(Event::Stalled { .. })) {
            self.resume();
        }
    }

    pub(super) fn resume(&mut self) {
        self.notice = None;
        if matches!(self.state, State::SendingPage | State::DeliveringPage | State::AwaitingResult) {
            self.events.push_back(Event::Printing { page: self.page });
        }
    }

    /// No time runs while the printer has data to take.
    fn patience(&self) -> Option<Duration> {
        Some(match (self.state, self.channel) {
            _ if !self.is_drained() => return None,
            (State::AwaitingAnswer, Channel::TryingInBand) => FIRST_REPLY,
            (State::AwaitingAnswer, Channel::TryingSnmp) => FIRST_SNMP_REPLY,
            (State::AwaitingAnswer, Channel::Snmp) => SNMP_REPLY,
            (State::AwaitingAnswer, _) => REPLY,
            (State::Settling, _) => SETTLING,
            (State::AwaitingRemedy, _) => FAULT_POLL,
            (State::AwaitingResult, _) if self.is_peeling => RESULT_WHILE_PEELING,
            (State::AwaitingResult, _) if self.is_cooling => RESULT_WHILE_COOLING,
            (State::AwaitingResult, _) => RESULT,
            (State::AwaitingIdle, _) => PHASE_CHANGE,
            _ => return None,
        })
    }

    /// What to tell the user if nothing happens for a while.
    fn pause(&self) -> Option<Event> {
        match self.state {
            State::Ended(_) => None,
            _ if self.notice.is_some() => None,
            _ if !self.is_drained() => Some(Event::Stalled { page: self.page }),
            State::AwaitingResult => Some(Event::Finishing { page: self.page }),
            _ => None,
        }
    }

    fn stop_waiting(&mut self) {
        match (self.state, self.channel) {
            (State::AwaitingAnswer, Channel::TryingInBand) => {
                self.channel = Channel::TryingSnmp;
                self.ask();
            }
            (State::AwaitingAnswer, Channel::TryingSnmp) => self.go_one_way(),
            // No page is at stake, so this is a printer that is off on a link that cannot show it.
            (State::AwaitingAnswer, _) => {
                if !self.is_cooling && !self.is_peeling {
                    self.notify(Event::Waiting { page: self.page, cause: Cause::Silence });
                }
                self.start_over();
            }
            (State::AwaitingRemedy, _) if self.readiness != Readiness::Unknown => self.ask(),
            (State::AwaitingResult, _) => {
                self.abort(Outcome::Unconfirmed { page: self.page, cause: Cause::Silence })
            }
            _ => self.enter(State::BetweenParts),
        }
    }
}
