//! Where the job stands, and since when nothing has happened there.

use std::time::{Duration, Instant};

use super::Outcome;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    BetweenParts,
    /// The page is read only to see whether an earlier run has printed it.
    Recalling,
    AwaitingAnswer,
    /// Statuses that were waiting in the link run out meanwhile.
    Settling(Duration),
    AwaitingRemedy,
    SendingPage,
    /// The link has the whole page.
    AwaitingResult,
    PassingThrough,
    /// The pages that went one-way get this long to come out.
    Lingering(Duration),
    Ended(Outcome),
}

#[derive(Debug)]
pub(super) struct Stage {
    state: State,
    now: Instant,
    /// When the printer last took a byte or gave a sign of life.
    last_activity: Instant,
    /// When the job began to wait for the next page's start, without a word to the user.
    held_since: Option<Instant>,
    /// The job has been stopped, and waits until then for the page in flight.
    stop_by: Option<Instant>,
}

impl Stage {
    pub(super) fn new(now: Instant) -> Self {
        Self { state: State::BetweenParts, now, last_activity: now, held_since: None, stop_by: None }
    }

    pub(super) fn state(&self) -> State {
        self.state
    }

    pub(super) fn now(&self) -> Instant {
        self.now
    }

    /// Time in which a printer that `is_drained` had nothing to do is not held against it.
    pub(super) fn set_time(&mut self, now: Instant, is_drained: bool) {
        self.now = now;
        if is_drained
            && matches!(self.state, State::BetweenParts | State::SendingPage | State::PassingThrough)
        {
            self.note_activity();
        }
    }

    pub(super) fn enter(&mut self, state: State) {
        let is_held = matches!(state, State::AwaitingAnswer | State::AwaitingRemedy | State::Settling(_));
        if state != State::BetweenParts {
            self.held_since = is_held.then(|| self.held_since.unwrap_or(self.now));
        }
        self.state = state;
        self.note_activity();
    }

    pub(super) fn note_activity(&mut self) {
        self.last_activity = self.now;
    }

    pub(super) fn last_activity(&self) -> Instant {
        self.last_activity
    }

    /// The user has been told why the job waits.
    pub(super) fn explain_hold(&mut self) {
        self.held_since = Some(self.now);
    }

    pub(super) fn held_for(&self) -> Duration {
        self.held_since.map_or(Duration::ZERO, |since| self.now - since)
    }

    pub(super) fn is_in_page(&self) -> bool {
        matches!(self.state, State::SendingPage | State::AwaitingResult)
    }

    pub(super) fn is_asking(&self) -> bool {
        matches!(self.state, State::AwaitingAnswer | State::AwaitingRemedy)
    }

    pub(super) fn outcome(&self) -> Option<Outcome> {
        if let State::Ended(outcome) = self.state { Some(outcome) } else { None }
    }

    pub(super) fn stop_within(&mut self, time: Duration) {
        self.stop_by.get_or_insert(self.now + time);
    }

    pub(super) fn stop_by(&self) -> Option<Instant> {
        self.stop_by
    }
}
