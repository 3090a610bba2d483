//! What is known of the printer just now: from the backend during a job, and from a status between jobs.

use std::collections::BTreeSet;

use crate::cups::{Options, StateReason};
use crate::handshake::Cause;
use crate::language::retell;
use crate::model::MediaSize;
use crate::protocol::battery::Charge;
use crate::protocol::status::{Fault, Status};
use crate::tr;

/// What there is to say of the printer. It is put into words for each reader, in the reader's language.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::server) enum Remark {
    /// The backend's last message, in English.
    OfBackend(String),
    Fault(Fault),
    /// `cause` is in English. It adds nothing if the printer is just off.
    Unreachable {
        cause: String,
        is_absent: bool,
    },
}

impl Remark {
    pub(in crate::server) fn text(&self) -> String {
        match self {
            Self::OfBackend(text) => for_reader(text),
            Self::Fault(fault) => capitalised(&fault.to_string()),
            Self::Unreachable { is_absent: true, .. } => {
                tr!("Check that the printer is on, and plugged in or in range").to_owned()
            }
            Self::Unreachable { cause, .. } => {
                tr!("The printer cannot be reached: {cause}", cause = for_reader(cause))
            }
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::server) struct Condition {
    /// The keywords of [`StateReason`].
    reasons: BTreeSet<&'static str>,
    pub(in crate::server) remark: Option<Remark>,
    /// In per cent.
    pub(in crate::server) battery: Option<u8>,
    pub(in crate::server) is_on_mains: bool,
    /// The paper that an RJ says it is set for.
    pub(in crate::server) reported: Option<MediaSize>,
}

impl Condition {
    pub(in crate::server) fn of_status(status: Status) -> Self {
        let fault = status.fault().or((!status.has_paper()).then_some(Fault::NoPaper));
        let reasons = fault.map_or(&[][..], |fault| Cause::Fault(fault).state_reasons());
        let low = status.has_low_battery().then_some(&StateReason::BATTERY_LOW);
        Self {
            reasons: reasons.iter().chain(low).map(|reason| reason.keyword()).collect(),
            remark: fault.map(Remark::Fault),
            battery: status.battery().and_then(|battery| battery.charge).map(Charge::percent),
            is_on_mains: status.battery().is_some_and(|battery| battery.on_mains),
            reported: status.media(),
        }
    }

    pub(in crate::server) fn offline(remark: Remark) -> Self {
        Self { reasons: [StateReason::OFFLINE.keyword()].into(), remark: Some(remark), ..Self::default() }
    }

    /// What the idle printer said may be old, and the backend now finds out for itself.
    pub(in crate::server) fn start_job(&mut self) {
        self.reasons.retain(|reason| *reason == StateReason::BATTERY_LOW.keyword());
        self.remark = None;
    }

    /// Empty when there is nothing to say.
    pub(in crate::server) fn message(&self) -> String {
        self.remark.as_ref().map(Remark::text).unwrap_or_default()
    }

    /// Takes the rest of a `STATE:` line.
    pub(in crate::server) fn change_reason(&mut self, change: &str) {
        let Some(reason) = StateReason::ALL.into_iter().find(|it| change.get(1..) == Some(it.keyword()))
        else {
            return;
        };
        if change.starts_with('+') {
            self.reasons.insert(reason.keyword());
        } else {
            self.reasons.remove(reason.keyword());
        }
    }

    /// Takes the rest of an `ATTR:` line.
    pub(in crate::server) fn change_markers(&mut self, attributes: &str) {
        if let Some(level) = Options::parse(attributes).get("marker-levels") {
            self.battery = level.parse().ok();
        }
    }

    pub(in crate::server) fn has(&self, reason: StateReason) -> bool {
        self.reasons.contains(reason.keyword())
    }

    /// Whether someone has to see to the printer.
    pub(in crate::server) fn needs_attention(&self) -> bool {
        self.has(StateReason::OFFLINE) || self.reasons.iter().any(|reason| reason.ends_with("-error"))
    }

    /// The values of `printer-state-reasons`.
    pub(in crate::server) fn keywords(&self, is_idle: bool) -> Vec<&'static str> {
        let mut keywords = self.reasons.clone();
        // An empty slot is usual for a printer that is fed by hand, and an error would keep clients from sending.
        if is_idle && keywords.remove(StateReason::MEDIA_EMPTY.keyword()) {
            keywords.insert("media-empty-warning");
        }
        // IPP Everywhere has a job that waits for paper say so by this word.
        if keywords.contains(StateReason::MEDIA_EMPTY.keyword()) {
            keywords.insert("media-needed");
        }
        // Android knows no reason for a battery.
        keywords.extend(self.has(StateReason::BATTERY_EMPTY).then_some(StateReason::OTHER.keyword()));
        if keywords.is_empty() { vec!["none"] } else { keywords.into_iter().collect() }
    }
}

/// A child's English message in the reader's language, without the numbers of the system's errors.
pub(in crate::server) fn for_reader(message: &str) -> String {
    let mut parts = message.split(" (os error ");
    let first = parts.next().unwrap_or_default();
    let others = parts.map(|part| part.split_once(')').map_or(part, |(_, rest)| rest));
    retell(&std::iter::once(first).chain(others).collect::<String>())
}

fn capitalised(sentence: &str) -> String {
    let mut letters = sentence.chars();
    letters.next().map(|first| first.to_uppercase().chain(letters).collect()).unwrap_or_default()
}
