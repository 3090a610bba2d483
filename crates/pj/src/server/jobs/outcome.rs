//! What a job's two children have said, and how the job ends for that.

use std::process::ExitStatus;

use super::job::JobState;
use crate::backend::{Exit, FINISHED};
use crate::cups::Message;
use crate::tr;

/// A job's new state, and the reason if it has not printed.
#[derive(Debug, PartialEq)]
pub(in crate::server) struct Outcome(pub(in crate::server) JobState, pub(in crate::server) Option<String>);

#[derive(Debug, Default)]
struct Said {
    /// Its last `ERROR:` line.
    error: Option<String>,
    exit: Option<ExitStatus>,
}

impl Said {
    fn has_succeeded(&self) -> bool {
        self.exit.is_some_and(|exit| exit.success())
    }

    fn cause(&self, name: &str) -> Option<String> {
        let cause = self.exit.map_or_else(String::new, |exit| exit.to_string());
        let silent = tr!(
            "The program {name} was ended ({cause}). The document may be too large or too hard to draw",
            name,
            cause
        );
        self.error.clone().or(Some(silent))
    }
}

#[derive(Debug, Default)]
pub(in crate::server) struct Progress {
    filter: Said,
    backend: Said,
    /// The pages that the filter has made so far.
    made: u32,
    /// The backend has said that it has sent the job to its end.
    is_finished: bool,
}

impl Progress {
    pub(in crate::server) fn hear_filter(&mut self, message: Message<'_>) {
        match message {
            Message::Page => self.made += 1,
            Message::Error(text) => self.filter.error = Some(text.to_owned()),
            _ => {}
        }
    }

    pub(in crate::server) fn hear_backend(&mut self, message: Message<'_>) {
        match message {
            Message::Debug(FINISHED) => self.is_finished = true,
            Message::Error(text) => self.backend.error = Some(text.to_owned()),
            _ => {}
        }
    }

    pub(in crate::server) fn note_exits(&mut self, filter: Option<ExitStatus>, backend: Option<ExitStatus>) {
        (self.filter.exit, self.backend.exit) = (filter, backend);
    }

    /// All of the job's pages, once the filter has ended well. It counts none in a job of printer commands.
    pub(in crate::server) fn pages(&self) -> Option<u32> {
        (self.filter.has_succeeded() && self.made > 0).then_some(self.made)
    }

    /// A count of pages is no result, since the backend also counts those that went one-way and may still hold the job.
    pub(in crate::server) fn is_completed(&self) -> bool {
        self.is_finished && self.filter.has_succeeded()
    }

    /// Call it when both children have ended. A filter that failed for lack of room may do better later.
    pub(in crate::server) fn outcome(&self, is_disk_full: bool) -> Outcome {
        let Self { filter, backend, .. } = self;
        let has_exited = |exit: Exit| backend.exit.and_then(|it| it.code()) == Some(exit as i32);
        let is_fault_of_filter = !filter.has_succeeded()
            && (has_exited(Exit::Ok) || (has_exited(Exit::Cancel) && filter.error.is_none()));
        if self.is_completed() || (backend.has_succeeded() && filter.has_succeeded()) {
            Outcome(JobState::Completed, None)
        } else if is_fault_of_filter {
            Outcome(if is_disk_full { JobState::Held } else { JobState::Aborted }, filter.cause("doctopj"))
        } else {
            Outcome(
                if has_exited(Exit::Cancel) { JobState::Aborted } else { JobState::Held },
                backend.cause("pj"),
            )
        }
    }
}
