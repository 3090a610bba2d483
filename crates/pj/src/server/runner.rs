//! Prints one job after another, and asks the printer for its status between jobs.

use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

use tempfile::NamedTempFile;
use tokio::time::{sleep, timeout};

use super::children::{NoStatus, Running};
use super::clock::now;
use super::jobs::{Content, Job, JobId, JobState, Outcome, Progress, Work, document_path, note_completion};
use super::log::report;
use super::printer::{Condition, Remark};
use super::state::Server;
use super::store::is_disk_full;
use crate::cups::Message;
use crate::cups::child::JobArguments;
use crate::ppd::Ppd;
use crate::tr;

/// A job waits this long for a status request that is under way, and then ends it.
const LAST_STATUS: Duration = Duration::from_secs(2);
/// No status takes longer, even from a printer that has to be looked up by name.
const STATUS_TIME: Duration = Duration::from_secs(30);
/// A child that has not ended this long after it was asked to is killed.
const PARTING: Duration = Duration::from_secs(10);

/// Returns when the server is stopping and the printer has been left ready.
pub(super) async fn run(server: Arc<Server>) {
    loop {
        let (next, wants_status, is_stopping) = {
            let state = server.state();
            (state.queue.next(), state.wants_status, state.is_stopping)
        };
        // The first status comes before any job, since it tells what paper an RJ has.
        let is_first = server.state().last_asked.is_none();
        match next {
            _ if is_stopping => return,
            Some(id) if !is_first => print(&server, id).await,
            _ if wants_status => ask_status(&server).await,
            _ => server.wake.notified().await,
        }
    }
}

async fn ask_status(server: &Server) {
    let start = Instant::now();
    let is_in_the_way = async {
        while server.state().queue.is_idle() && !server.state().is_stopping {
            server.wake.notified().await;
        }
        sleep(LAST_STATUS).await;
    };
    let answer = tokio::select! {
        answer = timeout(STATUS_TIME, server.programs.ask_status()) => answer.unwrap_or(Err(NoStatus::Silent)),
        () = is_in_the_way => Err(NoStatus::Silent),
    };
    let mut state = server.state();
    (state.wants_status, state.last_asked) = (false, Some((Instant::now(), start.elapsed())));
    state.change_condition(|condition| {
        let known = match answer {
            Ok(status) => Condition::of_status(status),
            Err(NoStatus::Offline { cause, is_absent }) => {
                Condition::offline(Remark::Unreachable { cause, is_absent })
            }
            Err(NoStatus::Silent) => Condition::default(),
        };
        // Only a change is logged, so a printer that is off for a week takes one line.
        if known.remark != condition.remark {
            match &known.remark {
                None => report(&"The printer has nothing to report"),
                Some(Remark::Unreachable { cause, .. }) => {
                    report(&format_args!("The printer cannot be reached: {cause}"))
                }
                Some(remark) => report(&remark.text()),
            }
        }
        *condition = known;
    });
    server.note_reported_paper(&mut state);
    server.asked.notify_waiters();
}

async fn print(server: &Server, id: JobId) {
    let outcome = match Pipeline::start(server, id) {
        Ok(pipeline) => pipeline.follow().await,
        Err(cause) => Some(Outcome(
            JobState::Held,
            Some(tr!("Cannot start the job: {cause}. Release it to try again", cause)),
        )),
    };
    let mut state = server.state();
    if let Some(Outcome(end, message)) = outcome {
        state.queue.end(&server.store, id, end, message);
    }
    server.changed.notify_waiters();
    state.change_condition(|condition| condition.remark = None);
    state.state_changed = now();
    // The next client gets a new status, since the job may have used the last sheet.
    state.last_asked = Instant::now()
        .checked_sub(STATUS_TIME)
        .map(|long_ago| (long_ago, Duration::ZERO))
        .or(state.last_asked);
}

/// The filter and the backend of the job that is printing.
struct Pipeline<'a> {
    server: &'a Server,
    id: JobId,
    filter: Running,
    backend: Running,
    progress: Progress,
    _ppd: NamedTempFile,
}

impl<'a> Pipeline<'a> {
    fn start(server: &'a Server, id: JobId) -> io::Result<Self> {
        let mut state = server.state();
        state.change_condition(Condition::start_job);
        state.state_changed = now();
        let job = state.queue.get(id).map_err(io::Error::other)?;
        let content = job.content.unwrap_or(Content::Other);
        let Work { copies, options, content_type } = job.ticket.work(content, state.setup());
        let (ppd, options) =
            (Ppd::for_job(&state.setup().queue)?, format!("{options} job-uuid={}", job.uuid));
        let arguments = JobArguments { id, copies, options: &options, ppd: ppd.path() };
        let document = document_path(&server.store, id);
        let mut filter = server.programs.filter(arguments, (&document, content_type), None)?;
        let backend = server.programs.backend(arguments, &server.store.cache(), &mut filter)?;

        let job = state.queue.get_mut(id).map_err(io::Error::other)?;
        (job.state, job.printed, job.pages) = (JobState::Processing, 0, None);
        job.started.get_or_insert(now());
        Ok(Self { server, id, filter, backend, progress: Progress::default(), _ppd: ppd })
    }

    fn with_job<T: Default>(&self, change: impl FnOnce(&mut Job) -> T) -> T {
        self.server.state().queue.get_mut(self.id).map(change).unwrap_or_default()
    }

    /// Returns `None` if the job is to go on when the server next starts.
    async fn follow(mut self) -> Option<Outcome> {
        // It is set once the children have been asked to stop.
        let mut deadline = None;
        while self.filter.exit.is_none() || self.backend.exit.is_none() {
            let is_stopping = self.server.state().is_stopping;
            if deadline.is_none() && (is_stopping || self.with_job(|job| job.is_cancelling)) {
                // The backend comes first, or it would take the filter's early end for the end of the job.
                self.backend.child.terminate();
                self.filter.child.terminate();
                deadline = Some(tokio::time::Instant::now() + PARTING);
            }
            tokio::select! {
                line = self.filter.next(), if self.filter.exit.is_none() => {
                    line.iter().for_each(|line| self.hear_filter(Message::parse(line)))
                }
                line = self.backend.next(), if self.backend.exit.is_none() => {
                    line.iter().for_each(|line| self.hear_backend(Message::parse(line)))
                }
                () = self.server.wake.notified() => {}
                () = tokio::time::sleep_until(deadline.unwrap_or_else(tokio::time::Instant::now)), if deadline.is_some() => {
                    self.filter.child.kill();
                    self.backend.child.kill();
                    deadline = deadline.map(|deadline| deadline + PARTING);
                }
            }
            self.progress.note_exits(self.filter.exit, self.backend.exit);
            // A filter that was stopped has not counted the whole job.
            if let Some(pages) = self.progress.pages().filter(|_| deadline.is_none()) {
                self.with_job(|job| job.pages = Some(pages));
            }
            // The backend forgets a job's pages as it ends, so from here on a restart must not print the job.
            if self.progress.is_completed() {
                note_completion(&self.server.store, self.id);
            }
        }
        if self.with_job(|job| job.is_cancelling) {
            return Some(Outcome(JobState::Canceled, Some(String::new())));
        }
        let is_disk_full = self.server.store.is_disk_full() || is_disk_full(&std::env::temp_dir());
        (deadline.is_none() || self.progress.is_completed()).then(|| self.progress.outcome(is_disk_full))
    }

    fn hear_filter(&mut self, message: Message<'_>) {
        self.progress.hear_filter(message);
        if let Message::Warning(text) = message {
            self.with_job(|job| job.warn(text));
        }
    }

    fn hear_backend(&mut self, message: Message<'_>) {
        self.progress.hear_backend(message);
        match message {
            Message::Page => self.with_job(|job| job.printed += 1),
            Message::Warning(text) => self.with_job(|job| job.warn(text)),
            _ => {}
        }
        self.server.state().change_condition(|condition| match message {
            Message::State(change) => condition.change_reason(change),
            Message::Attr(attributes) => condition.change_markers(attributes),
            Message::Info(text) | Message::Warning(text) => {
                condition.remark = Some(Remark::OfBackend(text.to_owned()))
            }
            _ => {}
        });
        // The backend names a fault first and explains it next, and a client that waits needs the explanation.
        if matches!(message, Message::Info(_) | Message::Warning(_)) {
            self.server.changed.notify_waiters();
        }
    }
}
