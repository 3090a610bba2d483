//! What the handshake reports. Pages count from 1.

use std::fmt;

use super::Misfit;
use crate::cups::StateReason;
use crate::model::MediaSize;
use crate::protocol::rj::PrintInformation;
use crate::protocol::status::{Fault, Status};
use crate::tr;

/// News for the user.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Event {
    /// The printer's latest word, for the battery level.
    Status(Status),
    /// The answer to a job that only asks for the status.
    Report(Status),
    /// The page cannot start until someone sees to the printer.
    Waiting { page: u64, cause: Cause },
    /// The page is being sent, or goes on after a pause.
    Printing { page: u64 },
    /// The head is too hot, and the printer pauses.
    Cooling,
    /// The printer pauses until its label is taken.
    Peeling,
    /// The printer takes no data for now.
    Stalled { page: u64 },
    /// The printer has all of the page, and takes its time.
    Finishing { page: u64 },
    /// The page has failed, and will be sent again.
    Failed { page: u64, cause: Cause },
    /// The page may have printed, and will be sent again all the same.
    MayRepeat { page: u64, cause: Cause },
    /// The printer has confirmed the page.
    Printed { page: u64 },
    /// The printer has taken the page one-way.
    Taken { page: u64 },
    /// The printer's status shows neither that the page has printed nor that it has failed.
    Unseen { page: u64 },
    /// An earlier run of the job has printed the page.
    Skipped { page: u64 },
    /// An earlier run of the job has sent the page without a result, and it is sent again.
    WasInDoubt { page: u64 },
    /// An earlier run of the job has sent other pages from here on.
    Changed { page: u64 },
    /// The job goes on here, after pages that were skipped.
    Resumed { page: u64 },
    /// The printer reports an error while data that is no raster job goes to it.
    FaultInRawData(Fault),
    /// The printer gives no status, so the job goes on without it.
    OneWay,
    /// The page turns into data that is no raster job, so its end cannot be found.
    LostTrack { page: u64 },
}

/// How a job ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// The printer has confirmed every page.
    Confirmed,
    /// The printer has taken everything, but could not confirm all of it.
    Sent,
    /// The user gave it up.
    Cancelled,
    /// The page may not have printed, and no later one is confirmed.
    Unconfirmed { page: u64, cause: Cause },
    /// The link broke after data that no status covers and that is no longer in memory.
    Interrupted,
    /// The page failed every time that it was sent.
    KeepsFailing { page: u64, attempts: u8, cause: Cause },
    /// The job's data ended in the middle of the page.
    CutShort { page: u64 },
    /// The job cannot print on this printer.
    WrongModel(Misfit),
}

/// Why a page waits or has failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    Fault(Fault),
    WrongMedia {
        loaded: MediaSize,
        wanted: MediaSize,
    },
    Silence,
    LinkLost,
    /// The printer stopped sooner than its top speed allows.
    TooSoon,
    /// It is printing something else.
    Occupied,
}

impl Cause {
    /// For a `fault` that `status` shows, with the RJ `page` that it may be about.
    pub(super) fn of(fault: Fault, status: Status, page: Option<PrintInformation>) -> Self {
        match (fault, page) {
            (Fault::WrongMedia, Some(page)) => {
                Self::WrongMedia { loaded: status.media().unwrap_or_default(), wanted: page.size }
            }
            _ => Self::Fault(fault),
        }
    }

    pub(crate) fn state_reasons(self) -> &'static [StateReason] {
        match self {
            Self::Fault(Fault::NoPaper) => &[StateReason::MEDIA_EMPTY],
            Self::Fault(Fault::NeedsCharging) => &[StateReason::BATTERY_EMPTY],
            Self::Fault(Fault::CoverOpen) => &[StateReason::COVER_OPEN],
            Self::Fault(Fault::WrongMedia) | Self::WrongMedia { .. } => &[StateReason::WRONG_MEDIA],
            Self::Fault(Fault::TurnedOff) | Self::Silence => &[StateReason::OFFLINE],
            Self::Fault(_) => &[StateReason::OTHER],
            Self::LinkLost => &[StateReason::CONNECTING],
            Self::TooSoon | Self::Occupied => &[],
        }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fault(fault) => fault.fmt(f),
            Self::WrongMedia { loaded, wanted } => {
                f.write_str(&tr!("it needs {wanted}, but the printer has {loaded}", wanted, loaded))
            }
            Self::Silence => f.write_str(tr!("the printer has stopped answering")),
            Self::LinkLost => f.write_str(tr!("the link to the printer was lost")),
            Self::TooSoon => f.write_str(tr!("the printer stopped sooner than the page can take")),
            Self::Occupied => f.write_str(tr!("the printer is still printing something else")),
        }
    }
}
