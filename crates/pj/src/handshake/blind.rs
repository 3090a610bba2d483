//! Data that has gone out which no status covers, and which cannot be sent again.

use std::time::{Duration, Instant};

#[derive(Debug, Default)]
pub(super) struct Blind {
    /// The page at which it began.
    from: Option<u64>,
    /// The connection was reset after such data. The job is held if more follows.
    was_reset: bool,
    /// When the printer will be done with its pages at the lowest speed.
    done_by: Option<Instant>,
}

impl Blind {
    pub(super) fn from(&self) -> Option<u64> {
        self.from
    }

    /// More of it has gone at `page`, and takes this `time` to print.
    pub(super) fn add(&mut self, page: u64, time: Duration, now: Instant) {
        self.from.get_or_insert(page);
        self.done_by = Some(self.done_by.map_or(now, |done| done.max(now)) + time);
    }

    /// What the printer says from here on is not about that data.
    pub(super) fn clear(&mut self) {
        (self.from, self.done_by) = (None, None);
    }

    pub(super) fn note_reset(&mut self) {
        self.was_reset = true;
    }

    pub(super) fn was_reset(&self) -> bool {
        self.was_reset
    }

    pub(super) fn done_by(&self) -> Option<Instant> {
        self.done_by
    }
}
