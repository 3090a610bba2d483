//! The failed attempts at one page, and when they are too many.

use crate::handshake::Cause;
use crate::protocol::status::Fault;

/// Each attempt spoils a sheet.
const MAX_ERRORS: u8 = 3;
/// A printer in a vehicle may drop out again and again, but a page that crashes it must not loop.
const MAX_INTERRUPTIONS: u8 = 10;
/// A page that may have printed is sent again only once.
const MAX_DOUBTS: u8 = 2;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Attempts {
    errors: u8,
    interruptions: u8,
    doubts: u8,
    last: Option<Cause>,
}

impl Attempts {
    /// Counts a failure, and returns the number of attempts if that is now too many.
    pub(super) fn fail(&mut self, cause: Cause, may_be_whole: bool) -> Option<u8> {
        let (count, limit) = match cause {
            Cause::LinkLost | Cause::Fault(Fault::TurnedOff) => (&mut self.interruptions, MAX_INTERRUPTIONS),
            _ => (&mut self.errors, MAX_ERRORS),
        };
        *count += 1;
        (self.last, self.doubts) = (Some(cause), self.doubts + u8::from(may_be_whole));
        (*count >= limit).then_some(limit)
    }

    pub(super) fn may_repeat(self) -> bool {
        self.doubts < MAX_DOUBTS
    }

    pub(super) fn last_cause(self) -> Option<Cause> {
        self.last
    }
}
