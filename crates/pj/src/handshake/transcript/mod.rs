//! What passed between us and a printer, and when. A hardware report holds these, and they can be replayed.

mod replay;
mod taped;

use std::fmt;
use std::fs;
use std::io;
use std::path::Path;
use std::str::FromStr;
use std::time::{Duration, Instant};

pub(crate) use replay::{Divergence, replay};
pub(crate) use taped::Taped;

use super::{Event, LinkKind, Outcome};
use crate::protocol::snmp::{Answer, RequestId};
use crate::protocol::status::Status;
use crate::protocol::{hex, parse_hex};

/// No exchange of a report takes this long.
const LONGEST: Duration = Duration::from_secs(30 * 24 * 60 * 60);

#[derive(Clone, Debug, Default)]
pub(crate) struct Transcript {
    pub(crate) entries: Vec<Entry>,
    /// The bytes of all `Sent` entries.
    pub(crate) sent: Vec<u8>,
}

/// As text, it is the seconds since the start and then the words of its step. Reports store that text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Entry {
    pub(crate) at: Duration,
    pub(crate) step: Step,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// So many more bytes of the job were read.
    JobData(usize),
    JobEnd,
    Connected(LinkKind),
    LinkLost {
        was_orderly: bool,
    },
    Sent {
        len: usize,
        backlog: usize,
    },
    Received(Vec<u8>),
    SnmpAsked,
    SnmpAnswer(Answer),
    Timeout,
    Cancel,
    /// What the handshake made of it: a word, and a page or 0 for the whole job.
    Verdict(String, u64),
}

/// Writes a transcript as things happen.
#[derive(Debug)]
pub(crate) struct Tape {
    start: Instant,
    backlog: usize,
    pub(crate) transcript: Transcript,
}

impl Tape {
    pub(crate) fn start(now: Instant) -> Self {
        Self { start: now, backlog: 0, transcript: Transcript::default() }
    }

    pub(crate) fn note(&mut self, now: Instant, step: Step) {
        self.transcript.entries.push(Entry { at: now.saturating_duration_since(self.start), step });
    }

    pub(crate) fn note_sent(&mut self, now: Instant, bytes: &[u8], backlog: usize) {
        if std::mem::replace(&mut self.backlog, backlog) != backlog || !bytes.is_empty() {
            self.transcript.sent.extend_from_slice(bytes);
            self.note(now, Step::Sent { len: bytes.len(), backlog });
        }
    }

    pub(crate) fn note_received(&mut self, now: Instant, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.note(now, Step::Received(bytes.to_vec()));
        }
    }
}

impl Transcript {
    pub(crate) fn save(&self, folder: &Path) -> io::Result<()> {
        fs::write(folder.join("sent"), &self.sent)?;
        fs::write(folder.join("entries"), self.entries.iter().map(|it| format!("{it}\n")).collect::<String>())
    }

    pub(crate) fn load(folder: &Path) -> io::Result<Self> {
        let entries =
            fs::read_to_string(folder.join("entries"))?.lines().map(str::parse).collect::<Result<_, _>>();
        Ok(Self { entries: entries.map_err(io::Error::other)?, sent: fs::read(folder.join("sent"))? })
    }

    pub(crate) fn verdicts(&self) -> impl Iterator<Item = (&str, u64)> {
        self.entries.iter().filter_map(|entry| match &entry.step {
            Step::Verdict(word, page) => Some((word.as_str(), *page)),
            _ => None,
        })
    }
}

impl Step {
    /// `None` for news that says nothing of a page's fate.
    fn of_event(event: Event) -> Option<Self> {
        let (word, page) = match event {
            Event::Waiting { page, .. } => ("waiting", page),
            Event::Failed { page, .. } => ("failed", page),
            Event::MayRepeat { page, .. } => ("may-repeat", page),
            Event::Printed { page } => ("printed", page),
            Event::Taken { page } => ("taken", page),
            Event::Unseen { page } => ("unseen", page),
            Event::OneWay => ("one-way", 0),
            _ => return None,
        };
        Some(Self::Verdict(word.to_owned(), page))
    }

    fn of_outcome(outcome: Outcome) -> Self {
        let word = match outcome {
            Outcome::Confirmed => "job-confirmed",
            Outcome::Sent => "job-sent",
            Outcome::Cancelled => "job-cancelled",
            _ => "job-failed",
        };
        Self::Verdict(word.to_owned(), 0)
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{:06} ", self.at.as_secs(), self.at.subsec_micros())?;
        match &self.step {
            Step::JobData(len) => write!(f, "job-data {len}"),
            Step::JobEnd => f.write_str("job-end"),
            Step::Connected(LinkKind::Network) => f.write_str("connected network"),
            Step::Connected(LinkKind::Direct) => f.write_str("connected direct"),
            Step::LinkLost { was_orderly: true } => f.write_str("closed"),
            Step::LinkLost { was_orderly: false } => f.write_str("link-lost"),
            Step::Sent { len, backlog } => write!(f, "sent {len} backlog {backlog}"),
            Step::Received(bytes) => write!(f, "received {}", hex(bytes)),
            Step::SnmpAsked => f.write_str("snmp-asked"),
            Step::SnmpAnswer(Answer { id, status: None }) => write!(f, "snmp-answer {}", id.0),
            Step::SnmpAnswer(Answer { id, status: Some(status) }) => {
                write!(f, "snmp-answer {} {}", id.0, hex(&status.0))
            }
            Step::Timeout => f.write_str("timeout"),
            Step::Cancel => f.write_str("cancel"),
            Step::Verdict(word, page) => write!(f, "verdict {word} {page}"),
        }
    }
}

#[derive(Debug, thiserror::Error)]
#[error("{} is no entry of a transcript", crate::quoted::Quoted(&.0.escape_debug().to_string()))]
pub(crate) struct BadEntry(String);

impl FromStr for Entry {
    type Err = BadEntry;

    fn from_str(line: &str) -> Result<Self, BadEntry> {
        let parse = || {
            let words: Vec<&str> = line.split(' ').collect();
            let (seconds, words) = words.split_first()?;
            let at = Duration::try_from_secs_f64(seconds.parse().ok()?).ok().filter(|at| *at < LONGEST)?;
            let step = match *words {
                ["job-data", len] => Step::JobData(len.parse().ok()?),
                ["job-end"] => Step::JobEnd,
                ["connected", "network"] => Step::Connected(LinkKind::Network),
                ["connected", "direct"] => Step::Connected(LinkKind::Direct),
                [word @ ("closed" | "link-lost")] => Step::LinkLost { was_orderly: word == "closed" },
                ["sent", len, "backlog", backlog] => {
                    Step::Sent { len: len.parse().ok()?, backlog: backlog.parse().ok()? }
                }
                ["received", ref bytes @ ..] => Step::Received(parse_hex(bytes)?),
                ["snmp-asked"] => Step::SnmpAsked,
                ["snmp-answer", id, ref bytes @ ..] => {
                    let status = parse_hex(bytes)?.try_into().ok().map(Status);
                    Step::SnmpAnswer(Answer { id: RequestId(id.parse().ok()?), status })
                }
                ["timeout"] => Step::Timeout,
                ["cancel"] => Step::Cancel,
                ["verdict", word, page] => Step::Verdict(word.to_owned(), page.parse().ok()?),
                _ => return None,
            };
            Some(Self { at, step })
        };
        parse().ok_or_else(|| BadEntry(line.to_owned()))
    }
}
