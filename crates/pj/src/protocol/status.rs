//! The 32-byte status.

use super::battery::Battery;
pub(crate) use super::fault::Fault;
use super::rj;
use crate::model::{Family, Identity, MediaSize, Model};

const LEN: usize = 32;
/// The only bytes that are checked, because reserved ones vary between series.
const HEAD: [u8; 3] = [0x80, 0x20, 0x42];

const SERIES_CODE: usize = 3;
const MODEL_CODE: usize = 4;
const BATTERY: usize = 6;
const ERRORS: usize = 8;
/// Width, then type.
const PAPER: usize = 10;
const STATUS_TYPE: usize = 18;
const PHASE_TYPE: usize = 19;
const NOTIFICATION: usize = 22;

const PAPER_END: u8 = 0x02;
const NEEDS_CHARGING: u8 = 0x08;
const PAPER_LOADED: [u8; 2] = [0xD2, 0x01];
const PHASE_PRINTING: u8 = 0x01;
const COOLING_STARTED: u8 = 0x03;
const WAITING_FOR_PEELING: u8 = 0x05;

/// Where a printer's statuses come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StatusChannel {
    /// The first of the other three that works.
    Auto,
    /// The link that carries the data.
    InBand,
    Snmp,
    Off,
}

impl StatusChannel {
    /// Its value of the URI's option `status`.
    pub(crate) fn keyword(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::InBand => "inband",
            Self::Snmp => "snmp",
            Self::Off => "off",
        }
    }

    pub(crate) fn named(keyword: &str) -> Option<Self> {
        [Self::Auto, Self::InBand, Self::Snmp, Self::Off].into_iter().find(|it| it.keyword() == keyword)
    }
}

/// Why a status was sent: its type, with the phase or notification that goes with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StatusType {
    Reply,
    PrintingCompleted,
    Error,
    TurnedOff,
    CoolingStarted,
    CoolingFinished,
    WaitingForPeeling,
    PhaseReceiving,
    PhasePrinting,
}

/// Each type's code, and the offset and value of the byte that narrows it down.
type Coding = (StatusType, u8, Option<(usize, u8)>);
const CODINGS: [Coding; 9] = [
    (StatusType::Reply, 0x00, None),
    (StatusType::PrintingCompleted, 0x01, None),
    (StatusType::Error, 0x02, None),
    (StatusType::TurnedOff, 0x04, None),
    (StatusType::CoolingStarted, 0x05, Some((NOTIFICATION, COOLING_STARTED))),
    (StatusType::CoolingFinished, 0x05, Some((NOTIFICATION, 0x04))),
    (StatusType::WaitingForPeeling, 0x05, Some((NOTIFICATION, WAITING_FOR_PEELING))),
    (StatusType::PhaseReceiving, 0x06, Some((PHASE_TYPE, 0x00))),
    (StatusType::PhasePrinting, 0x06, Some((PHASE_TYPE, PHASE_PRINTING))),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Status(pub(crate) [u8; LEN]);

/// What a status says of the printer, whatever the reason for sending it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Condition {
    pub(crate) has_paper: bool,
    /// Only an RJ names it.
    pub(crate) media: MediaSize,
    pub(crate) battery: Battery,
    pub(crate) error: Option<Fault>,
    pub(crate) is_printing: bool,
    pub(crate) is_cooling: bool,
    pub(crate) is_peeling: bool,
}

impl Status {
    /// The status that `model` sends in `condition`.
    pub(crate) fn new(model: &Model, status_type: StatusType, condition: Condition) -> Self {
        let mut bytes = [0; LEN];
        let mut put = |offset, values: &[u8]| bytes[offset..][..values.len()].copy_from_slice(values);
        let identity = Identity::of(model);
        put(0, &HEAD);
        put(SERIES_CODE, &[identity.series_code]);
        put(MODEL_CODE, &[identity.model_code]);
        // Two reserved bytes that are not zero.
        put(5, b"0");
        put(15, &[model.series.status_mode]);
        put(BATTERY, &[condition.battery.encode(model.series.battery)]);
        let is_rj = model.family() == Family::Rj;
        match condition.error {
            Some(fault) if is_rj => put(ERRORS, &rj::status::errors(fault)),
            Some(Fault::NoPaper) => put(ERRORS, &[PAPER_END]),
            Some(Fault::NeedsCharging) => put(ERRORS, &[NEEDS_CHARGING]),
            Some(Fault::Unknown(errors)) => put(ERRORS, &errors),
            _ => {}
        }
        if condition.has_paper && !is_rj {
            put(PAPER, &PAPER_LOADED);
        }
        if condition.is_peeling {
            put(NOTIFICATION, &[WAITING_FOR_PEELING]);
        }
        if condition.is_printing {
            put(PHASE_TYPE, &[PHASE_PRINTING]);
        }
        if condition.is_cooling {
            put(NOTIFICATION, &[COOLING_STARTED]);
        }
        if let Some((_, code, detail)) = CODINGS.into_iter().find(|coding| coding.0 == status_type) {
            put(STATUS_TYPE, &[code]);
            if let Some((offset, value)) = detail {
                put(offset, &[value]);
            }
        }
        if condition.has_paper && is_rj {
            rj::status::put_media(condition.media, &mut bytes);
        }
        Self(bytes)
    }

    /// The last status in `bytes`.
    pub(crate) fn find(bytes: &[u8]) -> Option<Self> {
        let mut reader = StatusReader::default();
        bytes.iter().filter_map(|&byte| reader.push(byte)).last()
    }

    pub(crate) fn identity(&self) -> Identity {
        Identity { series_code: self.0[SERIES_CODE], model_code: self.0[MODEL_CODE] }
    }

    /// Whether this can be the answer to a request. A printer in error answers with an error.
    pub(crate) fn is_answer(&self) -> bool {
        matches!(self.status_type(), Some(StatusType::Reply | StatusType::Error))
    }

    /// `None` for a code that the manual does not define.
    pub(crate) fn status_type(&self) -> Option<StatusType> {
        CODINGS
            .into_iter()
            .find(|&(_, code, detail)| {
                self.0[STATUS_TYPE] == code && detail.is_none_or(|(offset, value)| self.0[offset] == value)
            })
            .map(|coding| coding.0)
    }

    pub(crate) fn has_paper(&self) -> bool {
        match self.is_rj() {
            true => self.media().is_some() && self.error() != Some(Fault::NoPaper),
            false => self.0[PAPER..][..2] != [0, 0],
        }
    }

    /// What an RJ takes its paper to be. It may only echo the last media record.
    pub(crate) fn media(&self) -> Option<MediaSize> {
        rj::status::media(&self.0).filter(|_| self.is_rj())
    }

    pub(crate) fn is_rj(&self) -> bool {
        self.identity().family() == Some(Family::Rj)
    }

    pub(crate) fn is_peeling(&self) -> bool {
        self.is_rj() && self.0[NOTIFICATION] == WAITING_FOR_PEELING
    }

    pub(crate) fn is_printing(&self) -> bool {
        self.0[PHASE_TYPE] == PHASE_PRINTING
    }

    pub(crate) fn is_cooling(&self) -> bool {
        self.0[NOTIFICATION] == COOLING_STARTED
    }

    /// `None` if the model does not report its battery, or the code is not in the manual.
    pub(crate) fn battery(&self) -> Option<Battery> {
        Battery::decode(self.identity().model()?.series.battery, self.0[BATTERY])
    }

    /// What has stopped the printer. An empty slot after a sheet has come out is no error.
    pub(crate) fn error(&self) -> Option<Fault> {
        let errors = [self.0[ERRORS], self.0[ERRORS + 1]];
        match self.status_type() {
            Some(StatusType::TurnedOff) => Some(Fault::TurnedOff),
            status_type if self.is_rj() => rj::status::fault(errors).or_else(|| {
                let fault = if self.is_exhausted() { Fault::NeedsCharging } else { Fault::Unknown(errors) };
                (status_type == Some(StatusType::Error)).then_some(fault)
            }),
            _ if errors[0] & NEEDS_CHARGING != 0 => Some(Fault::NeedsCharging),
            _ if errors[0] & PAPER_END != 0 => Some(Fault::NoPaper),
            Some(StatusType::Error) if !self.has_paper() => Some(Fault::NoPaper),
            Some(StatusType::Error) => Some(Fault::Unknown(errors)),
            _ => None,
        }
    }

    /// What must be put right before a page can start.
    pub(crate) fn fault(&self) -> Option<Fault> {
        // An RJ's battery coding is inferred, and it may name no paper before it has a media record.
        if self.is_rj() {
            return self.error();
        }
        self.error()
            .or(self.is_exhausted().then_some(Fault::NeedsCharging))
            // The paper-end bit is set only while printing.
            .or((!self.has_paper()).then_some(Fault::NoPaper))
    }

    /// An empty battery counts only where it does not stop the job.
    pub(crate) fn has_low_battery(&self) -> bool {
        self.battery().is_some_and(Battery::is_running_low) || self.is_rj() && self.is_exhausted()
    }

    fn is_exhausted(&self) -> bool {
        self.battery().is_some_and(Battery::is_exhausted)
    }
}

/// Finds statuses in bytes that arrive in pieces or among noise.
#[derive(Debug, Default)]
pub(crate) struct StatusReader {
    /// The last bytes received.
    window: [u8; LEN],
    /// How many of them belong to the status that is arriving.
    len: usize,
}

impl StatusReader {
    /// Every head starts a new status, so one that was cut short does not swallow the next.
    pub(crate) fn push(&mut self, byte: u8) -> Option<Status> {
        self.window.rotate_left(1);
        self.window[LEN - 1] = byte;
        self.len = match self.len {
            _ if self.window.ends_with(&HEAD) => HEAD.len(),
            0 | LEN => 0,
            len => len + 1,
        };
        (self.len == LEN).then_some(Status(self.window))
    }
}

#[cfg(test)]
mod tests;
