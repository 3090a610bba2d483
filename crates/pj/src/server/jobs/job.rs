//! One job, as it is stored and as IPP shows it.

use std::net::IpAddr;
use std::time::Instant;

use serde::{Deserialize, Serialize};

use super::spool::{Content, Space};
use crate::cups::one_line;
use crate::server::access::Client;
use crate::server::ipp::{Attributes, Syntax, Value};
use crate::server::printer::{RESOURCE, Ticket};
use crate::tr;

pub(in crate::server) type JobId = i32;

/// The numbers are IPP's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(in crate::server) enum JobState {
    Pending = 3,
    Held = 4,
    Processing = 5,
    Canceled = 7,
    Aborted = 8,
    Completed = 9,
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
    pub(super) uuid: String,
    pub(in crate::server) name: String,
    pub(in crate::server) sender: Sender,
    pub(super) ticket: Ticket,
    /// `None` until the document has come.
    pub(super) content: Option<Content>,
    pub(in crate::server) state: JobState,
    /// Seconds since 1970.
    pub(super) created: u64,
    pub(super) started: Option<u64>,
    pub(super) ended: Option<u64>,
    /// The pages that the printer has confirmed, and all of them once the filter has counted them.
    pub(in crate::server) printed: u32,
    pub(in crate::server) pages: Option<u32>,
    /// Why it is held or has failed, or else its last warning.
    pub(in crate::server) message: String,
    /// When a job that still awaits its document, or Close-Job, last heard from its client.
    #[serde(skip)]
    pub(super) open_since: Option<Instant>,
    #[serde(skip)]
    pub(super) is_cancelling: bool,
    /// What its document takes of the spool.
    #[serde(skip)]
    pub(super) space: Option<Space>,
}

impl Job {
    /// Whether `client` is the job's sender, or may act for any.
    pub(in crate::server) fn is_open_to(&self, client: &Client) -> bool {
        client.is_keeper || self.sender.address == client.address
    }

    /// A name can say much about a document, so others see only the job's number.
    pub(in crate::server) fn name_for(&self, client: &Client) -> String {
        if self.is_open_to(client) { self.name.clone() } else { tr!("Job {id}", id = self.id) }
    }

    fn reason(&self, is_printer_stopped: bool) -> &'static str {
        match self.state {
            JobState::Pending | JobState::Held if self.open_since.is_some() => "job-incoming",
            JobState::Pending => "none",
            JobState::Held if self.message.is_empty() => "job-hold-until-specified",
            JobState::Held => "job-held-for-review",
            JobState::Processing if self.is_cancelling => "processing-to-stop-point",
            JobState::Processing if is_printer_stopped => "printer-stopped",
            JobState::Processing => "job-printing",
            JobState::Canceled => "job-canceled-by-user",
            JobState::Aborted => "aborted-by-system",
            JobState::Completed if self.message.is_empty() => "job-completed-successfully",
            JobState::Completed => "job-completed-with-warnings",
        }
    }

    /// `printer` is the printer's message, and whether it needs attention.
    pub(in crate::server) fn describe(&self, client: &Client, printer: (&str, bool), now: u64) -> Attributes {
        let printer_uri =
            format!("{}://{}{RESOURCE}", if client.is_secure { "ipps" } else { "ipp" }, client.authority);
        let count = |pages: u32| Value::Integer(pages.try_into().unwrap_or(i32::MAX));
        let mut group = Attributes::default();
        group.add("job-id", Value::Integer(self.id));
        group.add("job-uri", Syntax::URI.of(format!("{printer_uri}/{}", self.id)));
        group.add("job-state", Value::Enum(self.state as i32));
        group.add_keywords("job-state-reasons", [self.reason(printer.1)]);
        let message = if self.state == JobState::Processing { printer.0 } else { &self.message };
        group.add("job-state-message", Syntax::TEXT.of(message));
        group.add("job-uuid", Syntax::URI.of(format!("urn:uuid:{}", self.uuid)));
        group.add("job-printer-uri", Syntax::URI.of(printer_uri));
        group.add("job-printer-up-time", Value::up_time(now));
        group.add("job-name", Syntax::NAME.of(self.name_for(client)));
        group.add("job-originating-user-name", Syntax::NAME.of(&self.sender.user));
        group.add("job-impressions", self.pages.map_or(Value::NO_VALUE, count));
        group.add("job-impressions-completed", count(self.printed));
        group.add("job-media-sheets-completed", count(self.printed));
        for (event, time) in
            [("creation", Some(self.created)), ("processing", self.started), ("completed", self.ended)]
        {
            group.add(&format!("time-at-{event}"), time.map_or(Value::NO_VALUE, Value::up_time));
            group.add(&format!("date-time-at-{event}"), time.map_or(Value::NO_VALUE, Value::date_time));
        }
        group.add("copies", Value::Integer(self.ticket.copies));
        group.add_keywords(
            "job-hold-until",
            [if self.state == JobState::Held { "indefinite" } else { "no-hold" }],
        );
        group
    }
}
