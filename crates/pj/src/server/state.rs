//! What the server's tasks share.

use std::io;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant, SystemTime};

use tokio::sync::{Notify, Semaphore};

use super::access::Access;
use super::children::Programs;
use super::jobs::{Queue, Spool};
use super::printer::{Condition, Medium, Printer};
use super::store::{PaperNames, Store, StoreError};
use super::web::Previews;
use crate::system_paper::default_size;

/// A status that is younger than this is passed on as it is.
const FRESH: Duration = Duration::from_secs(2);
/// How long a client waits for a new one. A printer that took longer last time is not waited for.
const STATUS_PATIENCE: Duration = Duration::from_secs(1);
const TIDYING_INTERVAL: Duration = Duration::from_secs(15);

pub(super) struct Server {
    pub(super) printer: Printer,
    pub(super) store: Store,
    pub(super) programs: Programs,
    pub(super) access: Access,
    pub(super) spool: Spool,
    /// One preview is drawn at a time.
    pub(super) drawing: Semaphore,
    /// Tells the runner to look at the state again.
    pub(super) wake: Notify,
    /// Tells clients that the printer has been asked.
    pub(super) asked: Notify,
    state: Mutex<State>,
}

pub(super) struct State {
    pub(super) queue: Queue,
    pub(super) previews: Previews,
    condition: Condition,
    paper: PaperNames,
    pub(super) state_changed: u64,
    pub(super) paper_changed: u64,
    /// When the printer last answered or failed to, and how long that took.
    pub(super) last_asked: Option<(Instant, Duration)>,
    pub(super) wants_status: bool,
    /// The text of the last Identify-Printer, and when it came.
    pub(super) identified: Option<(String, Instant)>,
    pub(super) is_stopping: bool,
}

pub(super) fn now() -> u64 {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs()
}

impl State {
    pub(super) fn condition(&self) -> &Condition {
        &self.condition
    }

    pub(super) fn change_condition(&mut self, change: impl FnOnce(&mut Condition)) {
        let before = self.condition.clone();
        change(&mut self.condition);
        if self.condition != before {
            self.state_changed = now();
        }
    }
}

impl Server {
    pub(super) fn new(
        printer: Printer,
        store: Store,
        programs: Programs,
        access: Access,
    ) -> Result<Self, StoreError> {
        let spool = Spool::new(store.scratch());
        let state = State {
            queue: Queue::load(&store, &spool).map_err(|error| StoreError::Io(store.jobs(), error))?,
            previews: Previews::default(),
            condition: Condition::default(),
            paper: store.first_paper(),
            state_changed: now(),
            paper_changed: now(),
            last_asked: None,
            wants_status: true,
            identified: None,
            is_stopping: false,
        };
        let (drawing, wake, asked) = (Semaphore::new(1), Notify::new(), Notify::new());
        Ok(Self { printer, store, programs, access, spool, drawing, wake, asked, state: Mutex::new(state) })
    }

    pub(super) fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Changes the queue, and has the runner look at it.
    pub(super) fn change_queue<T>(&self, change: impl FnOnce(&mut Queue, &Store) -> T) -> T {
        let result = change(&mut self.state().queue, &self.store);
        self.wake.notify_one();
        result
    }

    /// What someone has said is loaded, or else what an RJ is set for, or else the usual paper.
    pub(super) fn loaded(&self, state: &State) -> &Medium {
        let usual = Some(default_size(self.printer.model));
        let mut names = [&state.paper.stated, &state.paper.reported, &usual].into_iter().flatten();
        names.find_map(|name| self.printer.medium(name)).unwrap_or(&self.printer.media[0])
    }

    pub(super) fn set_paper(&self, medium: &Medium) -> io::Result<()> {
        let mut state = self.state();
        let paper = PaperNames { stated: Some(medium.page_size.clone()), ..state.paper.clone() };
        self.store.save_paper(&paper)?;
        (state.paper, state.paper_changed) = (paper, now());
        Ok(())
    }

    /// An RJ's paper is remembered, so that a job that starts while it is off is still laid out for its labels.
    pub(super) fn note_reported_paper(&self, state: &mut State) {
        let reported = self.printer.media.iter().find(|medium| state.condition.reports(medium));
        if let Some(medium) =
            reported.filter(|medium| state.paper.reported.as_ref() != Some(&medium.page_size))
        {
            (state.paper.reported, state.paper_changed) = (Some(medium.page_size.clone()), now());
            let _ = self.store.save_paper(&state.paper);
        }
    }

    /// Has an idle printer asked for its status. Nothing else asks, so a printer that nobody uses can sleep.
    pub(super) async fn refresh_status(&self) {
        let asked = self.asked.notified();
        let is_quick = {
            let mut state = self.state();
            if !state.queue.is_idle()
                || state.last_asked.is_some_and(|(at, took)| at.elapsed() < FRESH.max(took))
            {
                return;
            }
            state.wants_status = true;
            state.last_asked.is_none_or(|(_, took)| took < STATUS_PATIENCE)
        };
        self.wake.notify_one();
        if is_quick {
            let _ = tokio::time::timeout(STATUS_PATIENCE, asked).await;
        }
    }

    /// Ends what clients have left unfinished. It never returns.
    pub(super) async fn tidy_up(&self) {
        loop {
            tokio::time::sleep(TIDYING_INTERVAL).await;
            self.state().previews.drop_old();
            self.change_queue(Queue::close_abandoned);
        }
    }

    pub(super) fn stop(&self) {
        self.state().is_stopping = true;
        self.wake.notify_one();
    }
}
