//! When to ask by SNMP, which answers to believe, and when they add up to a printed page.

use std::time::{Duration, Instant};

use crate::protocol::snmp::RequestId;
use crate::protocol::status::Status;

const INTERVAL: Duration = Duration::from_millis(250);
/// Doubles with each unanswered request, so that a slow agent is not buried in them.
const FIRST_RETRY: Duration = Duration::from_secs(1);
const LAST_RETRY: Duration = Duration::from_secs(8);
/// A printer that looks idle right after taking a page may not have begun it.
const IDLE_WITHOUT_PRINTING: Duration = Duration::from_secs(2);

#[derive(Debug)]
pub(super) struct Poller {
    next_id: RequestId,
    /// Answers to earlier requests describe the past.
    fresh_from: RequestId,
    due: Instant,
    retry: Duration,
    was_printing: bool,
    idle_since: Option<Instant>,
}

impl Poller {
    pub(super) fn new(now: Instant) -> Self {
        let first = RequestId::default();
        Self {
            next_id: first,
            fresh_from: first,
            due: now,
            retry: FIRST_RETRY,
            was_printing: false,
            idle_since: None,
        }
    }

    /// Asks at once, and forgets all that was asked or seen before.
    pub(super) fn restart(&mut self, now: Instant) {
        *self = Self { next_id: self.next_id, fresh_from: self.next_id, ..Self::new(now) };
    }

    pub(super) fn due(&self) -> Instant {
        self.due
    }

    pub(super) fn poll_request(&mut self, now: Instant) -> Option<RequestId> {
        (now >= self.due).then(|| {
            self.due = now + self.retry;
            self.retry = LAST_RETRY.min(self.retry * 2);
            let id = self.next_id;
            self.next_id = id.next();
            id
        })
    }

    /// Whether the answer to `id` is news.
    pub(super) fn accept(&mut self, id: RequestId, now: Instant) -> bool {
        let is_news = (self.fresh_from..self.next_id).contains(&id);
        if is_news {
            // A printer that missed a request may have restarted, which its connection is about to show.
            if id != self.fresh_from {
                (self.was_printing, self.idle_since) = (false, None);
            }
            self.fresh_from = id.next();
            if self.fresh_from == self.next_id {
                (self.due, self.retry) = (now + INTERVAL, FIRST_RETRY);
            }
        }
        is_news
    }

    /// Takes one more answer without an error, and tells whether the printer is done by now.
    pub(super) fn shows_done(&mut self, status: Status, now: Instant) -> bool {
        // Such a pause may come before the page has begun.
        let is_paused = status.is_cooling() || status.is_peeling();
        if status.is_printing() || is_paused {
            (self.was_printing, self.idle_since) = (!is_paused, None);
            return false;
        }
        self.was_printing || now >= *self.idle_since.get_or_insert(now) + IDLE_WITHOUT_PRINTING
    }
}
