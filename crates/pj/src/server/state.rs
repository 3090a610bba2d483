//! What the server's tasks share.

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use tokio::sync::{Notify, Semaphore};

use super::access::Access;
use super::children::Programs;
use super::clock::{UpTime, now};
use super::jobs::{Job, JobState, Queue, Spool};
use super::previews::Previews;
use super::printer::{Condition, Printer, Setup, for_reader};
use super::store::{Store, StoreError};

/// A status that is younger than this is passed on as it is.
const FRESH: Duration = Duration::from_secs(2);
/// How long a client waits for a new one. A printer that took longer last time is not waited for.
const STATUS_PATIENCE: Duration = Duration::from_secs(1);
const TIDYING_INTERVAL: Duration = Duration::from_secs(15);

pub(super) struct Server {
    pub(super) printer: Arc<Printer>,
    pub(super) up_time: UpTime,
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
    /// Tells clients that a job or the printer's condition may have changed.
    pub(super) changed: Notify,
    state: Mutex<State>,
}

pub(super) struct State {
    pub(super) queue: Queue,
    pub(super) previews: Previews,
    condition: Condition,
    setup: Setup,
    pub(super) state_changed: u64,
    pub(super) setup_changed: u64,
    /// When the printer last answered or failed to, and how long that took.
    pub(super) last_asked: Option<(Instant, Duration)>,
    pub(super) wants_status: bool,
    /// The text of the last Identify-Printer, and when it came.
    pub(super) identified: Option<(String, Instant)>,
    pub(super) is_stopping: bool,
}

impl State {
    pub(super) fn condition(&self) -> &Condition {
        &self.condition
    }

    pub(super) fn setup(&self) -> &Setup {
        &self.setup
    }

    /// Whether a job has begun, and cannot go on until someone sees to the printer.
    pub(super) fn is_stopped(&self) -> bool {
        self.queue.is_printing() && self.condition.needs_attention()
    }

    /// IPP's number and word for the printer's state.
    pub(super) fn ipp_state(&self) -> (i32, &'static str) {
        match (self.queue.is_idle(), self.is_stopped()) {
            (true, _) => (3, "idle"),
            (false, false) => (4, "processing"),
            (false, true) => (5, "stopped"),
        }
    }

    /// What there is to say of `job`, in the reader's language.
    pub(super) fn message_of(&self, job: &Job) -> String {
        let is_up_to_printer =
            job.state == JobState::Processing || (job.state == JobState::Pending && self.is_stopped());
        if is_up_to_printer { self.condition.message() } else { for_reader(&job.message) }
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
            setup: Setup::new(printer.model, store.first_choices()),
            state_changed: now(),
            setup_changed: now(),
            last_asked: None,
            wants_status: true,
            identified: None,
            is_stopping: false,
        };
        Ok(Self {
            printer: Arc::new(printer),
            up_time: UpTime::start(),
            store,
            programs,
            access,
            spool,
            drawing: Semaphore::new(1),
            wake: Notify::new(),
            asked: Notify::new(),
            changed: Notify::new(),
            state: Mutex::new(state),
        })
    }

    pub(super) fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Changes the queue, and has the runner look at it.
    pub(super) fn change_queue<T>(&self, change: impl FnOnce(&mut Queue, &Store) -> T) -> T {
        let result = change(&mut self.state().queue, &self.store);
        self.wake.notify_one();
        self.changed.notify_waiters();
        result
    }

    /// The new setup holds only once it is on the disk.
    pub(super) fn set_up(&self, setup: Setup) -> io::Result<()> {
        self.store.save(&setup.choices)?;
        let mut state = self.state();
        (state.setup, state.setup_changed) = (setup, now());
        self.note_reported_paper(&mut state);
        Ok(())
    }

    pub(super) fn note_reported_paper(&self, state: &mut State) {
        if let Some(setup) = state.condition.reported.and_then(|reported| state.setup.with_report(reported)) {
            let _ = self.store.save(&setup.choices);
            (state.setup, state.setup_changed) = (setup, now());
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
