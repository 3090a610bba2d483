//! Notices when a job takes an RJ from labels to a roll, or back.

use crate::cups::QueuePpd;
use crate::model::MediaSize;
use crate::paper::is_known;
use crate::protocol::status::Status;
use crate::tr;

/// If a queue knows its paper, the filter warns of such a change. If not, only the printer's status shows it.
#[derive(Debug)]
pub(super) enum PaperWatch {
    Off,
    Starting,
    /// What the printer was set for before the job.
    Since(MediaSize),
}

impl PaperWatch {
    pub(super) fn new(queue: Option<&QueuePpd>) -> Self {
        if queue.is_some_and(is_known) { Self::Off } else { Self::Starting }
    }

    /// Returns a warning, once at most.
    pub(super) fn see(&mut self, status: Status) -> Option<String> {
        let now = status.media()?;
        match *self {
            Self::Starting => *self = Self::Since(now),
            // With an error, the status shows what is loaded, and not what the job has set.
            Self::Since(_) if status.error().is_some() => {}
            Self::Since(before) if (before.length_mm == 0) != (now.length_mm == 0) => {
                *self = Self::Off;
                return Some(tr!(
                    "The job sets the printer to {now}, but it was set for {before}. Say what is loaded with pjctl paper",
                    now,
                    before
                ));
            }
            Self::Since(_) | Self::Off => {}
        }
        None
    }
}
