//! The times of jobs and of the printer.

use std::time::{Instant, SystemTime};

/// Seconds since 1970.
pub(super) fn now() -> u64 {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs()
}

/// IPP counts seconds from the server's start, beginning with 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct UpTime(Instant);

impl UpTime {
    pub(super) fn start() -> Self {
        Self(Instant::now())
    }

    pub(super) fn now(self) -> i32 {
        (self.0.elapsed().as_secs() + 1).try_into().unwrap_or(i32::MAX)
    }

    /// RFC 8011 allows 0 for what happened before the start.
    pub(super) fn at(self, unix_seconds: u64) -> i32 {
        let age = now().saturating_sub(unix_seconds).try_into().unwrap_or(i32::MAX);
        (self.now() - age).max(0)
    }
}
