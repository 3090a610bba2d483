//! The status requests in band that still lack an answer, and how long answers take.

use std::time::{Duration, Instant};

use super::limits::{DEFERRAL, FIRST_CHOSEN_REPLY, MAX_LATENCY, REPLY};

/// When the first and the last of them were sent.
#[derive(Clone, Copy, Debug)]
struct Unanswered {
    first: Instant,
    last: Instant,
}

#[derive(Debug, Default)]
pub(super) struct Requests {
    unanswered: Option<Unanswered>,
    /// Answers may yet come to requests that nobody waits for any more.
    has_stragglers: bool,
    /// How long the last answer between pages took.
    latency: Option<Duration>,
}

impl Requests {
    fn latency(&self) -> Duration {
        self.latency.unwrap_or_default()
    }

    /// How long an answer is waited for.
    pub(super) fn limit(&self) -> Duration {
        self.latency.map_or(FIRST_CHOSEN_REPLY, |latency| REPLY.max(2 * latency))
    }

    pub(super) fn note(&mut self, now: Instant) {
        let first = self.unanswered.map_or(now, |unanswered| unanswered.first);
        self.unanswered = Some(Unanswered { first, last: now });
    }

    /// When an unanswered request may be repeated during a page.
    pub(super) fn repeat_at(&self) -> Option<Instant> {
        self.unanswered.map(|unanswered| unanswered.last + 2 * self.limit())
    }

    /// Stops waiting for the answers that are still to come.
    pub(super) fn leave(&mut self) {
        self.has_stragglers |= self.unanswered.take().is_some();
    }

    /// The same, and returns how long those answers may take, if there are any.
    pub(super) fn let_lapse(&mut self) -> Option<Duration> {
        self.leave();
        std::mem::take(&mut self.has_stragglers).then_some(self.latency())
    }

    /// Notes an answer between pages, and returns how long the answers to other requests may yet take.
    pub(super) fn note_answer(&mut self, now: Instant) -> Option<Duration> {
        let Unanswered { first, last } = self.unanswered.take()?;
        let stragglers = self.let_lapse();
        self.latency = Some(now - first).filter(|&latency| latency <= MAX_LATENCY).or(self.latency);
        let longest = self.latency.unwrap_or(FIRST_CHOSEN_REPLY);
        stragglers.max((first != last).then(|| (last - first).min(longest) + DEFERRAL))
    }

    /// Notes an answer during a page, and returns how much later than usual it is. `None` if it is to an earlier request.
    pub(super) fn note_answer_in_page(&mut self, now: Instant) -> Option<Duration> {
        let soonest = self.latency().saturating_sub(DEFERRAL) / 2;
        let Unanswered { first, last } = self.unanswered.take_if(|it| now >= it.first + soonest)?;
        self.has_stragglers |= first != last;
        // The page went one-way, so this answers the job's first request.
        let Some(latency) = self.latency else {
            self.latency = Some((now - first).min(MAX_LATENCY));
            return None;
        };
        Some((now - first).saturating_sub(latency))
    }

    pub(super) fn handle_link_lost(&mut self) {
        (self.unanswered, self.has_stragglers) = (None, false);
    }
}
