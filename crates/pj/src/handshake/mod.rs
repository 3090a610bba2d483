//! The status exchange around each page, as a state machine.
//!
//! It does no I/O and reads no clock. `handle_*` gives it bytes and time, and `poll_*` takes what to send, what to
//! tell the user and when to call again. `router` joins the parts, each of which keeps its own state: `ledger`
//! decides whether a page has printed, `gate` whether the next may start, and `sender` what bytes that takes.

mod blind;
mod channel;
mod event;
mod fit;
mod gate;
mod ledger;
pub(crate) mod limits;
mod news;
mod poller;
mod printer;
mod requests;
mod resume;
mod router;
mod sender;
mod settings;
mod spool;
mod stage;
mod timetable;
mod transcript;

pub(crate) use event::{Cause, Event, Outcome};
pub(crate) use fit::Misfit;
pub(crate) use ledger::{Evidence, Habits, Ruling, Sign, TopSpeed, Witness};
pub(crate) use limits::FIRST_REPLY;
pub(crate) use resume::{PageDigest, Recorded};
pub(crate) use router::Handshake;
pub(crate) use transcript::{Divergence, Step, Tape, Taped, Transcript, replay};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LinkKind {
    /// The printer may accept our connection while it serves another host.
    Network,
    Direct,
}

#[cfg(test)]
mod simulation;
#[cfg(test)]
mod tests;
