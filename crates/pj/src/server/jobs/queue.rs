//! Every job that the server knows. A change is on the disk before its client is answered.

use std::collections::{BTreeMap, VecDeque};
use std::fs::{self, File};
use std::io;
use std::path::PathBuf;
use std::time::Instant;

use super::job::{Job, JobId, JobState, Sender, shown};
use super::spool::{Document, Spool};
use super::ticket::Ticket;
use crate::cups::Quoted;
use crate::language::translatable;
use crate::problem::Problem;
use crate::server::clock::now;
use crate::server::limits::{ENDED_JOBS, OPEN_JOB, QUEUED_JOBS};
use crate::server::log::report;
use crate::server::store::{Store, new_uuid};
use crate::tr;

#[derive(Debug, thiserror::Error)]
#[error("{}", self.problem())]
pub(in crate::server) enum QueueError {
    NotFound(JobId),
    Full,
    NotPossible(JobId),
    HasDocument,
    Disk(#[from] io::Error),
}

impl QueueError {
    pub(in crate::server) fn problem(&self) -> Problem {
        match self {
            Self::NotFound(id) => Problem::new(
                tr!("There is no job {id}", id),
                tr!(
                    "Check its number. Only the last {count} jobs that have ended are remembered",
                    count = ENDED_JOBS
                ),
            ),
            Self::Full => Problem::new(
                tr!("{count} jobs are waiting", count = QUEUED_JOBS),
                tr!("Send this one again when some have printed"),
            ),
            Self::NotPossible(id) => Problem::new(
                tr!("Job {id} is not in a state that allows that", id),
                tr!("Check whether it has started or ended meanwhile"),
            ),
            Self::HasDocument => {
                Problem::new(tr!("A job takes one document"), tr!("Send each document as a job of its own"))
            }
            Self::Disk(cause) => {
                Problem::new(tr!("The server cannot store the job: {cause}", cause), tr!("Check its disk"))
            }
        }
    }
}

/// All that a client says of a job, but for its document.
pub(in crate::server) struct NewJob {
    pub(in crate::server) name: String,
    pub(in crate::server) sender: Sender,
    pub(in crate::server) ticket: Ticket,
    pub(in crate::server) is_held: bool,
    /// In English.
    pub(in crate::server) warnings: Vec<String>,
}

impl NewJob {
    pub(in crate::server) fn new(name: &str, sender: Sender, ticket: Ticket) -> Self {
        Self { name: shown(name), sender, ticket, is_held: false, warnings: Vec::new() }
    }
}

/// What a user can ask of a job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::server) enum Change {
    Cancel,
    Hold,
    Release,
    Close,
}

pub(in crate::server) struct Queue {
    jobs: BTreeMap<JobId, Job>,
    /// The jobs that have ended, in the order of their ends.
    ended: VecDeque<JobId>,
    /// The highest number that any file in the folder has had.
    last_id: JobId,
}

fn record_path(store: &Store, id: JobId) -> PathBuf {
    store.jobs().join(format!("{id}.json"))
}

pub(in crate::server) fn document_path(store: &Store, id: JobId) -> PathBuf {
    store.jobs().join(format!("{id}.document"))
}

/// An empty file that says that the job has printed, until its record does.
fn completion_path(store: &Store, id: JobId) -> PathBuf {
    store.jobs().join(format!("{id}.completed"))
}

/// Deletes the document of a job that has printed. Renaming it needs no room on the disk, as a new record would.
pub(in crate::server) fn note_completion(store: &Store, id: JobId) {
    if fs::rename(document_path(store, id), completion_path(store, id)).is_ok() {
        let _ = File::create(completion_path(store, id));
    }
}

fn save(store: &Store, job: &Job) -> io::Result<()> {
    store.write(&record_path(store, job.id), &serde_json::to_vec_pretty(job)?)
}

impl Queue {
    /// A job that was printing waits again, and the backend then passes over its confirmed pages.
    pub(in crate::server) fn load(store: &Store, spool: &Spool) -> io::Result<Self> {
        let mut queue = Self { jobs: BTreeMap::new(), ended: VecDeque::new(), last_id: 0 };
        for path in fs::read_dir(store.jobs())?.map(|entry| entry.map(|entry| entry.path())) {
            let path = path?;
            let Some(id) = path.file_stem().and_then(|stem| stem.to_str()?.parse().ok()) else { continue };
            queue.last_id = queue.last_id.max(id);
            if path == record_path(store, id) {
                match serde_json::from_slice::<Job>(&fs::read(&path)?) {
                    Ok(job) => queue.restore(Job { id, ..job }, store, spool),
                    Err(error) => {
                        report(&format_args!("warning: {path:?} is damaged, so its job is left out: {error}"))
                    }
                }
            } else if path == document_path(store, id) && !record_path(store, id).exists() {
                // Its client was never told that the job was accepted.
                fs::remove_file(path)?;
            }
        }
        let mut ended: Vec<_> =
            queue.jobs().filter(|job| job.state.has_ended()).map(|job| (job.ended, job.id)).collect();
        ended.sort_unstable();
        queue.ended = ended.into_iter().map(|(_, id)| id).collect();
        Ok(queue)
    }

    fn restore(&mut self, mut job: Job, store: &Store, spool: &Spool) {
        let (path, had_ended) = (document_path(store, job.id), job.state.has_ended());
        match fs::metadata(&path) {
            _ if had_ended => _ = fs::remove_file(path),
            _ if job.content.is_none() => job.open_since = Some(Instant::now()),
            Ok(document) => job.space = Some(spool.occupy(document.len())),
            Err(_) if completion_path(store, job.id).exists() => {
                (job.state, job.ended) = (JobState::Completed, Some(now()))
            }
            Err(_) => {
                (job.state, job.ended) = (JobState::Aborted, Some(now()));
                job.message =
                    translatable("The server no longer has the document. Print it again").to_owned();
            }
        }
        if job.state == JobState::Processing {
            job.state = JobState::Pending;
        }
        if !had_ended && job.state.has_ended() {
            record_end(store, &job);
        }
        self.jobs.insert(job.id, job);
    }

    /// Those that have ended, from the last to do so.
    pub(in crate::server) fn ended(&self) -> impl Iterator<Item = &Job> {
        self.ended.iter().rev().filter_map(|id| self.jobs.get(id))
    }

    /// From the oldest.
    pub(in crate::server) fn jobs(&self) -> impl DoubleEndedIterator<Item = &Job> {
        self.jobs.values()
    }

    pub(in crate::server) fn get(&self, id: JobId) -> Result<&Job, QueueError> {
        self.jobs.get(&id).ok_or(QueueError::NotFound(id))
    }

    pub(in crate::server) fn get_mut(&mut self, id: JobId) -> Result<&mut Job, QueueError> {
        self.jobs.get_mut(&id).ok_or(QueueError::NotFound(id))
    }

    pub(in crate::server) fn count_waiting(&self) -> usize {
        self.jobs().filter(|job| !job.state.has_ended()).count()
    }

    pub(in crate::server) fn check_room(&self) -> Result<(), QueueError> {
        if self.count_waiting() < QUEUED_JOBS && self.last_id < JobId::MAX {
            Ok(())
        } else {
            Err(QueueError::Full)
        }
    }

    /// The job that is printing, or else the next one to print.
    pub(in crate::server) fn next(&self) -> Option<JobId> {
        let in_state = |state| self.jobs().find(|job| job.state == state && job.open_since.is_none());
        in_state(JobState::Processing).or_else(|| in_state(JobState::Pending)).map(|job| job.id)
    }

    pub(in crate::server) fn is_printing(&self) -> bool {
        self.jobs().any(|job| job.state == JobState::Processing)
    }

    pub(in crate::server) fn is_idle(&self) -> bool {
        self.next().is_none()
    }

    /// A job without a `document` stays open for one.
    pub(in crate::server) fn add(
        &mut self,
        store: &Store,
        NewJob { name, sender, ticket, is_held, warnings }: NewJob,
        document: Option<Document>,
    ) -> Result<JobId, QueueError> {
        self.check_room()?;
        self.last_id += 1;
        let mut job = Job {
            id: self.last_id,
            uuid: new_uuid()?,
            name,
            sender,
            ticket,
            content: None,
            state: if is_held { JobState::Held } else { JobState::Pending },
            created: now(),
            started: None,
            ended: None,
            printed: 0,
            pages: None,
            message: String::new(),
            warnings: Vec::new(),
            open_since: document.is_none().then(Instant::now),
            is_cancelling: false,
            space: None,
        };
        warnings.iter().for_each(|warning| job.warn(warning));
        match document {
            Some(document) => keep(store, &mut job, document)?,
            None => save(store, &job)?,
        }
        self.jobs.insert(job.id, job);
        Ok(self.last_id)
    }

    /// Checks that a job is open, and keeps it so for as long as its document may take to arrive.
    pub(in crate::server) fn expect_document(&mut self, id: JobId) -> Result<(), QueueError> {
        let job = self.get_mut(id)?;
        let since = job.open_since.as_mut().ok_or(if job.state.has_ended() {
            QueueError::NotPossible(id)
        } else {
            QueueError::HasDocument
        })?;
        *since = Instant::now();
        Ok(())
    }

    pub(in crate::server) fn add_document(
        &mut self,
        store: &Store,
        id: JobId,
        document: Document,
    ) -> Result<(), QueueError> {
        self.expect_document(id)?;
        let job = self.get_mut(id)?;
        if job.content.is_some() {
            return Err(QueueError::HasDocument);
        }
        Ok(keep(store, job, document)?)
    }

    pub(in crate::server) fn change(
        &mut self,
        store: &Store,
        id: JobId,
        change: Change,
    ) -> Result<(), QueueError> {
        let job = self.get_mut(id)?;
        match (change, job.state) {
            (_, state) if state.has_ended() => return Err(QueueError::NotPossible(id)),
            (Change::Cancel, JobState::Processing) => {
                job.is_cancelling = true;
                // If the server dies before the printer has stopped, the job must not go on.
                job.state = JobState::Canceled;
                let _ = save(store, job);
                job.state = JobState::Processing;
            }
            (Change::Cancel, _) => self.end(store, id, JobState::Canceled, None),
            (Change::Hold, JobState::Pending | JobState::Held) => set_state(store, job, JobState::Held)?,
            (Change::Release, JobState::Held) => {
                job.message.clear();
                set_state(store, job, JobState::Pending)?;
            }
            (Change::Close, _) if job.content.is_some() => job.open_since = None,
            (Change::Close, _) => {
                let message = translatable("No document came. Print it again");
                self.end(store, id, JobState::Aborted, Some(message.to_owned()))
            }
            (Change::Hold | Change::Release, _) => return Err(QueueError::NotPossible(id)),
        }
        Ok(())
    }

    pub(in crate::server) fn close_abandoned(&mut self, store: &Store) {
        let is_abandoned = |job: &&Job| job.open_since.is_some_and(|since| since.elapsed() > OPEN_JOB);
        for id in self.jobs().filter(is_abandoned).map(|job| job.id).collect::<Vec<_>>() {
            let _ = self.change(store, id, Change::Close);
        }
    }

    /// Holds or ends a job. That needs no room on the disk: a record that cannot be written stays as it was.
    pub(in crate::server) fn end(
        &mut self,
        store: &Store,
        id: JobId,
        state: JobState,
        message: Option<String>,
    ) {
        let Ok(job) = self.get_mut(id) else { return };
        (job.state, job.open_since, job.is_cancelling) = (state, None, false);
        job.message = message.unwrap_or(std::mem::take(&mut job.message));
        if !state.has_ended() {
            return record_end(store, job);
        }
        if state == JobState::Completed {
            note_completion(store, id);
            job.pages.get_or_insert(job.printed);
        }
        let _ = fs::remove_file(document_path(store, id));
        (job.ended, job.space) = (Some(now()), None);
        record_end(store, job);
        self.ended.push_back(id);
        while self.ended.len() > ENDED_JOBS {
            // The newest job's record stays, so that no number is given twice after a restart.
            let index = usize::from(self.ended[0] == self.last_id);
            let Some(old) = self.ended.remove(index) else { break };
            self.jobs.remove(&old);
            let _ = [record_path, completion_path].map(|path| fs::remove_file(path(store, old)));
        }
    }
}

/// Saves and logs a job that has ended or is held.
fn record_end(store: &Store, job: &Job) {
    let Job { id, name, sender, state, printed, message, .. } = job;
    match save(store, job) {
        Ok(()) => _ = fs::remove_file(completion_path(store, *id)),
        Err(error) => report(&format_args!("warning: cannot record the end of job {id}: {error}")),
    }
    let (name, user, address) = (Quoted(name), Quoted(&sender.user), sender.address);
    report(&format_args!(
        "job {id}, {name} from {user} at {address}: {state:?}, pages printed: {printed}. {message}"
    ));
}

fn set_state(store: &Store, job: &mut Job, state: JobState) -> io::Result<()> {
    let before = std::mem::replace(&mut job.state, state);
    save(store, job).inspect_err(|_| job.state = before)
}

/// The document is in place before the record names it.
fn keep(store: &Store, job: &mut Job, Document { file, space, content }: Document) -> io::Result<()> {
    let path = document_path(store, job.id);
    file.persist(&path)?;
    (job.content, job.space) = (Some(content), Some(space));
    save(store, job).inspect_err(|_| {
        (job.content, job.space) = (None, None);
        let _ = fs::remove_file(path);
    })
}
