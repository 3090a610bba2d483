//! The report's file, which is JSON. Every later release must read format 1.

use std::collections::BTreeMap;
use std::io::Read;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::read::{ZlibDecoder, ZlibEncoder};
use serde::{Deserialize, Serialize};

use crate::handshake::{Step, Transcript};
use crate::protocol::status::{Status, StatusReader};

pub(super) const FORMAT: u32 = 1;
/// Many times the bytes of three test pages.
const MAX_UNPACKED_BYTES: u64 = 64 << 20;

/// The names of the exchanges. The last three print.
pub(super) const IN_BAND: &str = "status-in-band";
pub(super) const IN_RASTER_MODE: &str = "status-in-raster-mode";
pub(super) const BY_SNMP: &str = "status-by-snmp";
pub(super) const TEST_PAGE: &str = "test-page";
pub(super) const PAPER_OUT: &str = "paper-out";
pub(super) const POWER_OFF: &str = "power-off";

pub(super) type Facts = BTreeMap<String, String>;

#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct Report {
    /// The format's number. The field comes first, and tells the file from printer data.
    pub(super) pjctl_report: u32,
    /// The printer was the virtual one, so the report says nothing of hardware.
    pub(super) simulated: bool,
    pub(super) versions: Facts,
    pub(super) printer: Facts,
    pub(super) points: Vec<Point>,
    pub(super) answers: Facts,
    pub(super) exchanges: Vec<Exchange>,
}

/// Something that the driver has had to infer, and what the run showed.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Point {
    pub(super) id: String,
    pub(super) claim: String,
    pub(super) result: Finding,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Finding {
    Confirmed,
    Refuted,
    NotTested,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(into = "StoredExchange", try_from = "StoredExchange")]
pub(super) struct Exchange {
    pub(super) name: String,
    /// How many pages the job has.
    pub(super) pages: u64,
    pub(super) job: Vec<u8>,
    pub(super) transcript: Transcript,
}

/// `job` and `sent` are compressed by zlib, and in base64.
#[derive(Serialize, Deserialize)]
struct StoredExchange {
    name: String,
    pages: u64,
    entries: Vec<String>,
    job: String,
    sent: String,
}

#[derive(Debug, thiserror::Error)]
pub(in crate::pjctl) enum FileError {
    #[error("it has the format {0}, which needs a newer pjctl")]
    Format(u32),
    #[error("the report is damaged ({0}). Ask for the file again, as an attachment")]
    Damaged(#[from] serde_json::Error),
}

impl Report {
    pub(super) fn parse(text: &[u8]) -> Result<Self, FileError> {
        #[derive(Deserialize)]
        struct Head {
            pjctl_report: u32,
        }
        match serde_json::from_slice::<Head>(text)?.pjctl_report {
            FORMAT => Ok(serde_json::from_slice(text)?),
            other => Err(FileError::Format(other)),
        }
    }

    pub(super) fn exchange(&self, name: &str) -> Option<&Exchange> {
        self.exchanges.iter().find(|exchange| exchange.name == name)
    }

    pub(super) fn fact(&self, name: &str) -> Option<&str> {
        self.printer.get(name).map(String::as_str)
    }

    pub(super) fn agrees(&self, question: &str) -> Option<bool> {
        self.answers.get(question).map(|answer| answer == "yes")
    }

    pub(super) fn number(&self, question: &str) -> Option<f32> {
        self.answers.get(question)?.parse().ok()
    }

    /// How many whole pages the owner saw come out in an exchange.
    pub(super) fn pages_out(&self, exchange: &str) -> Option<u64> {
        self.answers.get(&format!("{exchange}-pages"))?.parse().ok()
    }
}

impl Exchange {
    pub(super) fn without_job(name: &str, transcript: Transcript) -> Self {
        Self { name: name.to_owned(), pages: 0, job: Vec::new(), transcript }
    }

    /// Each status that came, on either channel.
    pub(super) fn statuses(&self) -> impl Iterator<Item = Status> {
        let mut reader = StatusReader::default();
        self.transcript.entries.iter().flat_map(move |entry| match &entry.step {
            Step::Received(bytes) => bytes.iter().filter_map(|&byte| reader.push(byte)).collect(),
            Step::SnmpAnswer(answer) => Vec::from_iter(answer.status),
            _ => Vec::new(),
        })
    }
}

impl From<Exchange> for StoredExchange {
    fn from(Exchange { name, pages, job, transcript }: Exchange) -> Self {
        let pack = |bytes: &[u8]| {
            let mut packed = Vec::new();
            // Bytes in memory give it nothing to fail on.
            let _ = ZlibEncoder::new(bytes, Compression::best()).read_to_end(&mut packed);
            BASE64_STANDARD.encode(packed)
        };
        let entries = transcript.entries.iter().map(ToString::to_string).collect();
        Self { name, pages, entries, job: pack(&job), sent: pack(&transcript.sent) }
    }
}

impl TryFrom<StoredExchange> for Exchange {
    type Error = Box<dyn std::error::Error>;

    fn try_from(stored: StoredExchange) -> Result<Self, Self::Error> {
        let unpack = |text: &str| -> Result<_, Self::Error> {
            let (packed, mut bytes) = (BASE64_STANDARD.decode(text)?, Vec::new());
            ZlibDecoder::new(&packed[..]).take(MAX_UNPACKED_BYTES).read_to_end(&mut bytes)?;
            Ok(bytes)
        };
        let entries = stored.entries.iter().map(|line| line.parse()).collect::<Result<_, _>>()?;
        let transcript = Transcript { entries, sent: unpack(&stored.sent)? };
        Ok(Self { job: unpack(&stored.job)?, name: stored.name, pages: stored.pages, transcript })
    }
}
