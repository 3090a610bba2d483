//! What one status says about the printer's work.

use crate::handshake::Cause;
use crate::protocol::status::{Status, StatusType};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    /// It announces the printing phase.
    Began,
    /// It announces "printing completed".
    Completed,
    /// It announces the receiving phase.
    Receiving,
    /// It answers that it is printing.
    Busy,
    /// It cools, or waits for its label to be taken. That can come before the page has begun.
    Paused,
    /// The same, in its printing phase.
    PausedInWork,
    /// It announces that its head has cooled.
    Resumed,
    /// It answers that it is idle.
    Idle,
    /// The same, but the answer had to wait for the page.
    Deferred,
    /// A PocketJet answers that it is idle and has no paper.
    PaperGone,
    Fault(Cause),
}

/// How the answers come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Witness {
    /// A request queues behind the page, and errors are announced.
    InBand,
    /// A poll shows one moment, whether or not the printer has read the page.
    Poll,
}

impl Sign {
    /// For a status that shows no error.
    pub(crate) fn of(status: Status, witness: Witness) -> Self {
        let is_paused = status.is_cooling() || status.is_peeling();
        match status.status_type().filter(|_| witness == Witness::InBand) {
            Some(StatusType::PhasePrinting) => Self::Began,
            Some(StatusType::PrintingCompleted) => Self::Completed,
            Some(StatusType::PhaseReceiving) => Self::Receiving,
            Some(StatusType::CoolingFinished) => Self::Resumed,
            _ if is_paused && status.is_printing() => Self::PausedInWork,
            _ if is_paused => Self::Paused,
            _ if status.is_printing() => Self::Busy,
            _ if status.is_rj() || status.has_paper() => Self::Idle,
            _ => Self::PaperGone,
        }
    }

    pub(crate) fn is_idle(self) -> bool {
        matches!(self, Self::Idle | Self::Deferred | Self::PaperGone)
    }

    pub(crate) fn is_pause(self) -> bool {
        matches!(self, Self::Paused | Self::PausedInWork)
    }
}
