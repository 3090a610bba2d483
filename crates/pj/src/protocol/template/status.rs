//! What a status means for a template. The MW shares its layout, and not its error bits.

use std::fmt;

use crate::protocol::machine::Family;
use crate::protocol::status::{Fault, Status, StatusType};

/// Error bytes 1 and 2.
const ERRORS: [usize; 2] = [8, 9];
const RJ_BUSY: u16 = 0x1000;

/// Masks for error byte 1, then error byte 2.
const MW_ERRORS: &[(u16, &str)] = &[
    (0x0100, "the paper cassette is missing"),
    (0x0400, "the paper is jammed"),
    (0x0800, "the battery is empty"),
    (0x4000, "the adapter's voltage is too high"),
    (0x0001, "the cassette was changed while printing"),
    (0x0004, "there is a communication fault, or the buffer is full"),
    (0x0020, "the head is too hot"),
    (0x0040, "the paper is out or does not feed"),
    (0x0080, "the printer has a system error"),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Trouble {
    Fault(Fault),
    Bits(Vec<&'static str>),
}

impl fmt::Display for Trouble {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fault(fault) => fault.fmt(f),
            Self::Bits(meanings) => f.write_str(&meanings.join(", and ")),
        }
    }
}

fn error_bits(status: Status) -> u16 {
    u16::from_be_bytes(ERRORS.map(|offset| status.0[offset]))
}

/// What has stopped the printer.
pub(crate) fn error_in(status: Status, family: Family) -> Option<Trouble> {
    let bits = error_bits(status);
    if family != Family::Mw {
        let is_only_busy =
            |fault: &Fault| family == Family::Rj && *fault == Fault::Unknown(RJ_BUSY.to_be_bytes());
        return status.error().filter(|fault| !is_only_busy(fault)).map(Trouble::Fault);
    }
    let meanings: Vec<_> = MW_ERRORS.iter().filter(|row| bits & row.0 != 0).map(|row| row.1).collect();
    match status.status_type() {
        _ if !meanings.is_empty() => Some(Trouble::Bits(meanings)),
        Some(StatusType::TurnedOff) => Some(Trouble::Fault(Fault::TurnedOff)),
        Some(StatusType::Error) if !is_busy(status, family) => {
            Some(Trouble::Fault(Fault::Unknown(bits.to_be_bytes())))
        }
        _ => None,
    }
}

/// What must be put right before a print can start. Only a PocketJet has no error for an empty slot.
pub(crate) fn obstacle_in(status: Status, family: Family) -> Option<Trouble> {
    match family {
        Family::PocketJet => status.fault().map(Trouble::Fault),
        Family::Rj | Family::Mw => error_in(status, family),
    }
}

pub(crate) fn is_busy(status: Status, family: Family) -> bool {
    status.is_printing() || status.is_cooling() || family == Family::Rj && error_bits(status) & RJ_BUSY != 0
}
