//! What the handshake reports. Pages count from 1.

use std::fmt;

use crate::protocol::status::Fault;

/// News for the user.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Event {
    /// The page cannot start until someone clears the fault.
    Waiting { page: u64, fault: Fault },
    /// The page is being sent.
    Printing { page: u64 },
    /// The head is too hot, and the printer pauses.
    Cooling,
    /// The printer has confirmed the page or, one-way, the page is on its way.
    Printed { page: u64 },
    /// The printer gives no status, so the job goes on without it.
    OneWay,
}

/// How a job ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// The printer has confirmed every page.
    Confirmed,
    /// Everything is sent, but not all of it could be confirmed.
    Sent,
    /// The user gave it up.
    Cancelled,
    /// The page may not have printed, and no later one was sent.
    Unconfirmed { page: u64, cause: Cause },
    /// The job's data ended in the middle of the page.
    CutShort { page: u64 },
}

/// Why a page was not confirmed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    Fault(Fault),
    Silence,
    HangUp,
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fault(fault) => fault.fmt(f),
            Self::Silence => f.write_str("the printer has stopped answering"),
            Self::HangUp => f.write_str("the printer closed the connection"),
        }
    }
}
