//! The jobs: their options, their documents, their records on disk, and how they end.

mod job;
mod outcome;
mod queue;
mod spool;
mod ticket;

pub(super) use job::{Job, JobId, JobState, Sender};
pub(super) use outcome::{Outcome, Progress};
pub(super) use queue::{Change, NewJob, Queue, QueueError, document_path, note_completion};
pub(super) use spool::{Compression, Content, Document, Spool, SpoolError, Upload};
pub(super) use ticket::{Ticket, Work};

#[cfg(test)]
mod tests;
