//! One job, as it is stored.

use std::net::IpAddr;
use std::time::Instant;

use serde::{Deserialize, Serialize};

use super::spool::{Content, Space};
use super::ticket::Ticket;
use crate::cups::one_line;
use crate::server::access::Client;
use crate::server::limits::WARNINGS;
use crate::tr;

pub(in crate::server) type JobId = i32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(in crate::server) enum JobState {
    Pending,
    Held,
    Processing,
    Canceled,
    Aborted,
    Completed,
}

impl JobState {
    pub(in crate::server) fn has_ended(self) -> bool {
        matches!(self, Self::Canceled | Self::Aborted | Self::Completed)
    }
}

/// Anyone can give any name, so a job also belongs to the address that it came from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(in crate::server) struct Sender {
    pub(in crate::server) user: String,
    pub(in crate::server) address: IpAddr,
}

impl Sender {
    pub(in crate::server) fn new(user: &str, address: IpAddr) -> Self {
        Self { user: shown(user), address }
    }
}

/// A sender's text as one line, and no longer than IPP allows a name to be in most scripts.
pub(super) fn shown(text: &str) -> String {
    const MOST_CHARS: usize = 120;
    one_line(text).chars().take(MOST_CHARS).collect()
}

#[derive(Debug, Serialize, Deserialize)]
pub(in crate::server) struct Job {
    pub(in crate::server) id: JobId,
    pub(in crate::server) uuid: String,
    pub(in crate::server) name: String,
    pub(in crate::server) sender: Sender,
    pub(in crate::server) ticket: Ticket,
    /// `None` until the document has come.
    pub(in crate::server) content: Option<Content>,
    pub(in crate::server) state: JobState,
    /// Seconds since 1970.
    pub(in crate::server) created: u64,
    pub(in crate::server) started: Option<u64>,
    pub(in crate::server) ended: Option<u64>,
    /// The pages that the printer has confirmed, and all of them once the filter has counted them.
    pub(in crate::server) printed: u32,
    pub(in crate::server) pages: Option<u32>,
    /// Why it is held or has failed, or else its last warning. Like the warnings, it is in English.
    pub(in crate::server) message: String,
    #[serde(default)]
    pub(in crate::server) warnings: Vec<String>,
    /// When a job that still awaits its document, or Close-Job, last heard from its client.
    #[serde(skip)]
    pub(in crate::server) open_since: Option<Instant>,
    #[serde(skip)]
    pub(in crate::server) is_cancelling: bool,
    /// What its document takes of the spool.
    #[serde(skip)]
    pub(in crate::server) space: Option<Space>,
}

impl Job {
    /// Whether `client` is the job's sender, or may act for any. Only a request over IPP names a `user`.
    pub(in crate::server) fn is_open_to(&self, client: &Client, user: Option<&str>) -> bool {
        let is_its_user = user.is_none_or(|user| shown(user) == self.sender.user);
        client.is_trusted() || (self.sender.address == client.address && is_its_user)
    }

    /// A name can say much about a document, so others see only the job's number.
    pub(in crate::server) fn name_for(&self, client: &Client, user: Option<&str>) -> String {
        if self.is_open_to(client, user) { self.name.clone() } else { tr!("Job {id}", id = self.id) }
    }

    /// A job that prints again after a stop repeats its warnings, and each is kept once.
    pub(in crate::server) fn warn(&mut self, warning: &str) {
        warning.clone_into(&mut self.message);
        if self.warnings.len() < WARNINGS && !self.warnings.contains(&self.message) {
            self.warnings.push(warning.to_owned());
        }
    }

    /// IPP's number and word for its state.
    pub(in crate::server) fn ipp_state(&self, is_printer_stopped: bool) -> (i32, &'static str) {
        match self.state {
            JobState::Pending => (3, "pending"),
            JobState::Held => (4, "pending-held"),
            JobState::Processing if is_printer_stopped => (6, "processing-stopped"),
            JobState::Processing => (5, "processing"),
            JobState::Canceled => (7, "canceled"),
            JobState::Aborted => (8, "aborted"),
            JobState::Completed => (9, "completed"),
        }
    }
}
