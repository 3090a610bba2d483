//! When to ask by SNMP, and which answers are news.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use super::limits::{POLL, SLOW_POLL};
use crate::protocol::snmp::RequestId;

const MAX_UNANSWERED: usize = 16;

#[derive(Debug)]
pub(super) struct Poller {
    next_id: RequestId,
    /// Each with the time when it was sent, the oldest first.
    unanswered: VecDeque<(RequestId, Instant)>,
    last_asked: Instant,
    /// The next request goes as soon as none is outstanding.
    is_hurried: bool,
    /// It goes at once.
    is_restarted: bool,
}

impl Poller {
    pub(super) fn new(now: Instant) -> Self {
        let (next_id, unanswered) = Default::default();
        Self { next_id, unanswered, last_asked: now, is_hurried: false, is_restarted: true }
    }

    /// Asks at once, and forgets all that was asked before.
    pub(super) fn restart(&mut self) {
        self.unanswered.clear();
        self.is_restarted = true;
    }

    pub(super) fn hurry(&mut self) {
        self.is_hurried = true;
    }

    /// A short `interval` holds only while no request is outstanding. A lost answer must not hide an error, so
    /// requests go on at the usual pace without one.
    pub(super) fn due(&self, interval: Duration) -> Instant {
        self.last_asked
            + match self.unanswered.len() {
                _ if self.is_restarted => Duration::ZERO,
                0 if self.is_hurried => Duration::ZERO,
                0 => interval,
                1..MAX_UNANSWERED => POLL,
                _ => SLOW_POLL,
            }
    }

    pub(super) fn poll_request(&mut self, interval: Duration, now: Instant) -> Option<RequestId> {
        (now >= self.due(interval)).then(|| {
            if self.unanswered.len() >= MAX_UNANSWERED {
                self.unanswered.pop_front();
            }
            (self.last_asked, self.is_hurried, self.is_restarted) = (now, false, false);
            let id = self.next_id;
            self.next_id = id.next();
            self.unanswered.push_back((id, now));
            id
        })
    }

    /// When `id` was sent, unless a later request has been answered already.
    pub(super) fn accept(&mut self, id: RequestId) -> Option<Instant> {
        let index = self.unanswered.iter().position(|request| request.0 == id)?;
        self.unanswered.drain(..=index).next_back().map(|(_, asked)| asked)
    }
}
