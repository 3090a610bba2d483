//! The jobs: their documents, their records on disk, and the task that prints them.

mod job;
mod queue;
mod runner;
mod spool;

pub(super) use job::{Job, JobId, JobState, Sender};
pub(super) use queue::{Change, Queue, QueueError};
pub(super) use runner::run;
pub(super) use spool::{Compression, Document, Spool, SpoolError, Upload};
