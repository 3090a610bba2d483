//! Faults that happen at a chosen point of a job.

use std::str::FromStr;
use std::time::Duration;

use crate::model::{Family, Model};
use crate::protocol::status::Fault;

const DEFAULT_DURATION: Duration = Duration::from_secs(3);
const MAX_DURATION: Duration = Duration::from_secs(7 * 24 * 60 * 60);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mishap {
    NoPaper,
    BatteryEmpty,
    UnknownError,
    PowerOff,
    Disconnect,
    Cooling,
    Stall,
    /// The page prints, and the link drops before the printer can say so.
    LostResult,
    /// The page prints, and the printer says nothing.
    NoResult,
    /// The page prints, and the printer reports the end of its paper in place of the result.
    EndForResult,
    Noise,
    Pieces,
    Stale,
    /// An error that only an RJ has.
    Rj(Fault),
    /// No page comes out until the label is taken.
    Peeling,
    /// It throws a whole page away, and shows nothing.
    Drop,
    /// Its SNMP agent gives no answer.
    AgentGap,
    /// It starts no label, because of the job's wait after each or a label in the peeler. No script brings this or the rest.
    Resting,
    /// It moves blank paper.
    Feeding,
    /// It has the start of a page, and does nothing about it yet.
    Dozing,
    /// It prints for another host.
    Occupied,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Trigger {
    /// So many bytes after the previous page or fault, and before the form feed at the latest.
    Byte(u64),
    /// When the page begins to print, which on an RJ is at its print command.
    FirstData,
    FormFeed,
    /// When the paper has moved by this share of the page.
    Percent(u8),
}

const KINDS: [(&str, Mishap, Trigger); 22] = [
    ("no-paper", Mishap::NoPaper, Trigger::Byte(0)),
    ("paper-end", Mishap::NoPaper, Trigger::FirstData),
    ("battery-empty", Mishap::BatteryEmpty, Trigger::Byte(0)),
    ("unknown-error", Mishap::UnknownError, Trigger::FirstData),
    ("power-off", Mishap::PowerOff, Trigger::FirstData),
    ("disconnect", Mishap::Disconnect, Trigger::FirstData),
    ("cooling", Mishap::Cooling, Trigger::FirstData),
    ("stall", Mishap::Stall, Trigger::FirstData),
    ("lost-result", Mishap::LostResult, Trigger::FormFeed),
    ("no-result", Mishap::NoResult, Trigger::FormFeed),
    ("end-for-result", Mishap::EndForResult, Trigger::FormFeed),
    ("noise", Mishap::Noise, Trigger::Byte(0)),
    ("pieces", Mishap::Pieces, Trigger::Byte(0)),
    ("stale", Mishap::Stale, Trigger::Byte(0)),
    ("roll-end", Mishap::NoPaper, Trigger::Percent(40)),
    ("agent-gap", Mishap::AgentGap, Trigger::FirstData),
    ("drop", Mishap::Drop, Trigger::FormFeed),
    ("cover-open", Mishap::Rj(Fault::CoverOpen), Trigger::Byte(0)),
    ("wrong-media", Mishap::Rj(Fault::WrongMedia), Trigger::FirstData),
    ("overheating", Mishap::Rj(Fault::Overheated), Trigger::FirstData),
    ("buffer-full", Mishap::Rj(Fault::BufferFull), Trigger::FirstData),
    ("peel", Mishap::Peeling, Trigger::FormFeed),
];

/// `KIND[:page=N,byte=N,at=PERCENT,for=SECONDS,times=N]`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Scripted {
    pub(crate) name: &'static str,
    pub(super) mishap: Mishap,
    /// Counts the pages that have printed since the printer was started, from 1.
    pub(super) page: u64,
    pub(super) trigger: Trigger,
    pub(super) duration: Duration,
    pub(super) times: u32,
}

impl Scripted {
    pub(crate) fn kinds() -> [&'static str; KINDS.len()] {
        KINDS.map(|kind| kind.0)
    }

    pub(crate) fn can_strike(&self, model: &Model) -> bool {
        model.family() == Family::Rj || !matches!(self.mishap, Mishap::Rj(_) | Mishap::Peeling | Mishap::Drop)
    }
}

impl FromStr for Scripted {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (kind, details) = text.split_once(':').unwrap_or((text, ""));
        let known = KINDS.into_iter().find(|known| known.0 == kind);
        let (name, mishap, trigger) =
            known.ok_or_else(|| format!("the kinds are {}", Self::kinds().join(", ")))?;
        let mut fault = Self { name, mishap, page: 1, trigger, duration: DEFAULT_DURATION, times: 1 };
        for detail in details.split(',').filter(|detail| !detail.is_empty()) {
            let bad = || {
                format!(
                    "{detail:?} is none of page=N, byte=N, at=PERCENT, for=SECONDS and times=N; pages and times start at 1"
                )
            };
            match detail.split_once('=').ok_or_else(bad)? {
                ("page", page) => fault.page = page.parse().ok().filter(|&page| page > 0).ok_or_else(bad)?,
                ("byte", byte) => fault.trigger = Trigger::Byte(byte.parse().map_err(|_| bad())?),
                ("at", share) => {
                    fault.trigger =
                        Trigger::Percent(share.parse().ok().filter(|&it| it < 100).ok_or_else(bad)?)
                }
                ("for", seconds) => fault.duration = parse_seconds(seconds)?,
                ("times", times) => {
                    fault.times = times.parse().ok().filter(|&times| times > 0).ok_or_else(bad)?
                }
                _ => return Err(bad()),
            }
        }
        Ok(fault)
    }
}

pub(crate) fn parse_seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration
        .filter(|&duration| duration <= MAX_DURATION)
        .ok_or_else(|| format!("{text:?} is not a number of seconds from 0 to {}", MAX_DURATION.as_secs()))
}
