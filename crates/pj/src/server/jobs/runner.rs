//! Prints one job after another, and asks the printer for its status between jobs.

use std::io;
use std::process::ExitStatus;
use std::sync::Arc;
use std::time::{Duration, Instant};

use tempfile::NamedTempFile;
use tokio::io::{AsyncBufReadExt, BufReader, Lines};
use tokio::process::{Child, ChildStderr};
use tokio::time::{sleep, timeout};

use super::job::{Job, JobId, JobState};
use super::queue::document_path;
use super::spool::Content;
use crate::backend::{Exit, FINISHED};
use crate::language::Language;
use crate::server::children::{NoStatus, Work, take_output, terminate};
use crate::server::printer::{Condition, Remark};
use crate::server::report;
use crate::server::state::{Server, now};
use crate::server::store::is_disk_full;
use crate::tr;

/// A job waits this long for a status request that is under way, and then ends it.
const LAST_STATUS: Duration = Duration::from_secs(2);
/// No status takes longer, even from a printer that has to be looked up by name.
const STATUS_TIME: Duration = Duration::from_secs(30);
/// A child that has not ended this long after it was asked to is killed.
const PARTING: Duration = Duration::from_secs(10);

/// Returns when the server is stopping and the printer has been left ready.
pub(in crate::server) async fn run(server: Arc<Server>) {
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
            report(
                &known.remark.as_ref().map_or("The printer has nothing to report".to_owned(), Remark::text),
            );
        }
        *condition = known;
    });
    server.note_reported_paper(&mut state);
    server.asked.notify_waiters();
}

async fn print(server: &Server, id: JobId) {
    let language = server.state().queue.get(id).map(|job| job.ticket.language()).unwrap_or_default();
    let outcome = match Printing::start(server, id) {
        Ok(printing) => printing.follow(language).await,
        Err(cause) => {
            let message =
                language.speak(|| tr!("Cannot start the job: {cause}. Release it to try again", cause));
            Some((JobState::Held, Some(message)))
        }
    };
    let mut state = server.state();
    if let Some((end, message)) = outcome {
        state.queue.end(&server.store, id, end, message);
    }
    state.change_condition(|condition| condition.remark = None);
    state.state_changed = now();
    // The next client gets a new status, since the job may have used the last sheet.
    state.last_asked = Instant::now()
        .checked_sub(STATUS_TIME)
        .map(|long_ago| (long_ago, Duration::ZERO))
        .or(state.last_asked);
}

/// A child, and what it has said.
struct Stage {
    child: Child,
    messages: Option<Lines<BufReader<ChildStderr>>>,
    /// Its last `ERROR:` line.
    error: Option<String>,
    exit: Option<ExitStatus>,
}

impl Stage {
    fn new(mut child: Child) -> Self {
        Self {
            messages: child.stderr.take().map(|pipe| BufReader::new(pipe).lines()),
            child,
            error: None,
            exit: None,
        }
    }

    /// Returns its next line, or `None` once when it has ended.
    async fn next(&mut self) -> Option<String> {
        if let Some(messages) = &mut self.messages {
            if let Ok(Some(line)) = messages.next_line().await {
                return Some(line);
            }
            self.messages = None;
        }
        self.exit = Some(
            self.child.wait().await.unwrap_or_else(|_| std::os::unix::process::ExitStatusExt::from_raw(-1)),
        );
        None
    }

    fn has_succeeded(&self) -> bool {
        self.exit.is_some_and(|exit| exit.success())
    }
}

struct Printing<'a> {
    server: &'a Server,
    id: JobId,
    filter: Stage,
    backend: Stage,
    /// The pages that the filter has made so far.
    made: u32,
    /// The children have been asked to stop, so the filter's count is not that of the whole job.
    is_stopped: bool,
    /// The backend has said that it has sent the job to its end.
    is_finished: bool,
    _ppd: NamedTempFile,
}

impl<'a> Printing<'a> {
    fn start(server: &'a Server, id: JobId) -> io::Result<Self> {
        let mut state = server.state();
        let ppd = server.printer.ppd.file(&server.loaded(&state).page_size)?;
        state.state_changed = now();
        let job = state.queue.get_mut(id).map_err(io::Error::other)?;
        (job.state, job.printed, job.pages) = (JobState::Processing, 0, None);
        job.started.get_or_insert(now());
        let options =
            format!("{} job-uuid={}", job.ticket.arguments(job.content == Some(Content::Raster)), job.uuid);
        let work =
            Work { id, copies: job.ticket.copies, options, language: job.ticket.language(), ppd: ppd.path() };
        let is_text = job.content == Some(Content::Text);
        let mut filter = server
            .programs
            .filter(&work, &document_path(&server.store, id), is_text)
            .kill_on_drop(true)
            .spawn()?;
        let backend =
            server.programs.backend(&work, &server.store.cache()).stdin(take_output(&mut filter)?).spawn()?;
        Ok(Self {
            server,
            id,
            filter: Stage::new(filter),
            backend: Stage::new(backend),
            made: 0,
            is_stopped: false,
            is_finished: false,
            _ppd: ppd,
        })
    }

    fn with_job<T: Default>(&self, change: impl FnOnce(&mut Job) -> T) -> T {
        self.server.state().queue.get_mut(self.id).map(change).unwrap_or_default()
    }

    /// Returns the job's new state and message, or `None` if it is to go on when the server next starts.
    async fn follow(mut self, language: Language) -> Option<(JobState, Option<String>)> {
        let mut deadline = None;
        while self.filter.exit.is_none() || self.backend.exit.is_none() {
            let is_stopping = self.server.state().is_stopping;
            if deadline.is_none() && (is_stopping || self.with_job(|job| job.is_cancelling)) {
                // The backend comes first, or it would take the filter's early end for the end of the job.
                [&self.backend, &self.filter].into_iter().for_each(|stage| terminate(&stage.child));
                self.is_stopped = true;
                deadline = Some(tokio::time::Instant::now() + PARTING);
            }
            tokio::select! {
                line = self.filter.next(), if self.filter.exit.is_none() => self.hear_filter(line.as_deref()),
                line = self.backend.next(), if self.backend.exit.is_none() => self.hear_backend(line.as_deref()),
                () = self.server.wake.notified() => {}
                () = tokio::time::sleep_until(deadline.unwrap_or_else(tokio::time::Instant::now)), if deadline.is_some() => {
                    let _ = (self.filter.child.start_kill(), self.backend.child.start_kill());
                    deadline = deadline.map(|deadline| deadline + PARTING);
                }
            }
            // The backend forgets a job's pages as it ends, so from here on a restart must not find the job.
            if self.is_completed() {
                let _ = std::fs::remove_file(document_path(&self.server.store, self.id));
            }
        }
        match () {
            () if self.with_job(|job| job.is_cancelling) => Some((JobState::Canceled, Some(String::new()))),
            () if deadline.is_some() && !self.is_completed() => None,
            () => Some(language.speak(|| self.outcome())),
        }
    }

    /// A count of pages is no result, since the backend also counts those that went one-way and may still hold the job.
    fn is_completed(&self) -> bool {
        self.is_finished && self.filter.has_succeeded()
    }

    fn outcome(self) -> (JobState, Option<String>) {
        let broke = |name: &str, stage: &Stage| {
            let cause = stage.exit.map_or_else(String::new, |exit| exit.to_string());
            stage.error.clone().or(Some(tr!(
                "The program {name} was ended ({cause}). The document may be too large or too hard to draw",
                name,
                cause
            )))
        };
        match self.backend.exit.and_then(|exit| exit.code()) {
            _ if self.is_completed() || (self.backend.has_succeeded() && self.filter.has_succeeded()) => {
                (JobState::Completed, None)
            }
            Some(code) if code == Exit::Ok as i32 || code == Exit::Cancel as i32 => {
                let is_filter_s =
                    !self.filter.has_succeeded() && (code == Exit::Ok as i32 || self.filter.error.is_none());
                let is_passing =
                    is_filter_s && (self.server.store.is_disk_full() || is_disk_full(&std::env::temp_dir()));
                let message =
                    if is_filter_s { broke("doctopj", &self.filter) } else { broke("pj", &self.backend) };
                (if is_passing { JobState::Held } else { JobState::Aborted }, message)
            }
            _ => (JobState::Held, broke("pj", &self.backend)),
        }
    }

    fn hear_filter(&mut self, line: Option<&str>) {
        match line.and_then(|line| line.split_once(": ")) {
            Some(("PAGE", _)) => self.made += 1,
            Some(("ERROR", text)) => self.filter.error = Some(text.to_owned()),
            Some(("WARNING", text)) => self.with_job(|job| text.clone_into(&mut job.message)),
            _ if self.filter.has_succeeded() && !self.is_stopped => {
                self.with_job(|job| job.pages = Some(self.made))
            }
            _ => {}
        }
    }

    fn hear_backend(&mut self, line: Option<&str>) {
        let Some((prefix, text)) = line.and_then(|line| line.split_once(": ")) else { return };
        match prefix {
            "PAGE" => self.with_job(|job| job.printed += 1),
            "DEBUG" => self.is_finished |= text == FINISHED,
            "ERROR" => self.backend.error = Some(text.to_owned()),
            "WARNING" => self.with_job(|job| text.clone_into(&mut job.message)),
            _ => {}
        }
        self.server.state().change_condition(|condition| match prefix {
            "STATE" => condition.change_reason(text),
            "ATTR" => condition.change_markers(text),
            "INFO" | "WARNING" => condition.remark = Some(Remark::OfBackend(text.to_owned())),
            _ => {}
        });
    }
}
