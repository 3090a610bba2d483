//! The 32-byte status.

use std::fmt;

use crate::model::{Model, Series};

const LEN: usize = 32;
/// The only bytes that are checked, because reserved ones vary between series.
const HEAD: [u8; 3] = [0x80, 0x20, 0x42];

const SERIES_CODE: usize = 3;
const MODEL_CODE: usize = 4;
const BATTERY: usize = 6;
const ERRORS: usize = 8;
const PAPER_WIDTH: usize = 10;
const PAPER_TYPE: usize = 11;
const STATUS_TYPE: usize = 18;
const PHASE_TYPE: usize = 19;
const NOTIFICATION: usize = 22;

/// Why a status was sent: its type, with the phase or notification that goes with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StatusType {
    Reply,
    PrintingCompleted,
    Error,
    TurnedOff,
    CoolingStarted,
    CoolingFinished,
    PhaseReceiving,
    PhasePrinting,
}

/// Each type's code, and the offset and value of the byte that narrows it down.
type Coding = (StatusType, u8, Option<(usize, u8)>);
const CODINGS: [Coding; 8] = [
    (StatusType::Reply, 0x00, None),
    (StatusType::PrintingCompleted, 0x01, None),
    (StatusType::Error, 0x02, None),
    (StatusType::TurnedOff, 0x04, None),
    (StatusType::CoolingStarted, 0x05, Some((NOTIFICATION, 0x03))),
    (StatusType::CoolingFinished, 0x05, Some((NOTIFICATION, 0x04))),
    (StatusType::PhaseReceiving, 0x06, Some((PHASE_TYPE, 0x00))),
    (StatusType::PhasePrinting, 0x06, Some((PHASE_TYPE, 0x01))),
];

/// What keeps a printer from printing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    NoPaper,
    NeedsCharging,
    TurnedOff,
    /// Error bytes 1 and 2, with no bit that the manual defines.
    Unknown([u8; 2]),
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoPaper => f.write_str("the printer is out of paper"),
            Self::NeedsCharging => f.write_str("the battery is empty"),
            Self::TurnedOff => f.write_str("the printer was turned off"),
            Self::Unknown([first, second]) => write!(f, "the printer reports error {first:02X} {second:02X}"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Status(pub(crate) [u8; LEN]);

impl Status {
    /// The status of a healthy `model` on mains power, with paper in.
    pub(crate) fn healthy(model: &Model, status_type: StatusType) -> Self {
        let mut bytes = [0; LEN];
        bytes[..HEAD.len()].copy_from_slice(&HEAD);
        bytes[SERIES_CODE] = b'6';
        bytes[MODEL_CODE] = model.status_code;
        // Two reserved bytes that are not zero.
        bytes[5] = b'0';
        bytes[15] = (model.series != Series::Pj600).into();
        bytes[BATTERY] = match model.series {
            Series::Pj600 => 0x00,
            Series::Pj700 => 0x04,
            Series::Pj800 => 0x30,
        };
        bytes[PAPER_WIDTH] = 0xD2;
        bytes[PAPER_TYPE] = 0x01;
        if let Some((_, code, detail)) = CODINGS.into_iter().find(|coding| coding.0 == status_type) {
            bytes[STATUS_TYPE] = code;
            if let Some((offset, value)) = detail {
                bytes[offset] = value;
            }
        }
        Self(bytes)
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

    pub(crate) fn fault(&self) -> Option<Fault> {
        const PAPER_END: u8 = 0x02;
        const NEEDS_CHARGING: u8 = 0x08;
        let errors = [self.0[ERRORS], self.0[ERRORS + 1]];
        // The paper-end bit is set only while printing. An idle printer shows it in the paper bytes.
        let has_paper = self.0[PAPER_WIDTH] != 0 || self.0[PAPER_TYPE] != 0;
        match self.status_type() {
            Some(StatusType::TurnedOff) => Some(Fault::TurnedOff),
            _ if errors[0] & NEEDS_CHARGING != 0 => Some(Fault::NeedsCharging),
            _ if errors[0] & PAPER_END != 0 || !has_paper => Some(Fault::NoPaper),
            Some(StatusType::Error) => Some(Fault::Unknown(errors)),
            _ => None,
        }
    }
}

/// Finds statuses in bytes that arrive in pieces or among noise.
#[derive(Debug, Default)]
pub(crate) struct StatusReader {
    partial: Vec<u8>,
}

impl StatusReader {
    pub(crate) fn push(&mut self, byte: u8) -> Option<Status> {
        self.partial.push(byte);
        while !self.partial.iter().zip(HEAD).all(|(&got, expected)| got == expected) {
            self.partial.remove(0);
        }
        let status = Status(self.partial.as_slice().try_into().ok()?);
        self.partial.clear();
        Some(status)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::bytes;

    #[test]
    fn a_reply_has_the_manuals_layout() {
        let reply = |name| Status::healthy(Model::named(name).unwrap(), StatusType::Reply).0.to_vec();
        assert_eq!(reply("PJ-623"), bytes("80 20 42 36 32 30 00 00 00 00 D2 01 00*20"));
        assert_eq!(reply("PJ-763MFi"), bytes("80 20 42 36 41 30 04 00 00 00 D2 01 00 00 00 01 00*16"));
        assert_eq!(reply("PJ-883"), bytes("80 20 42 36 47 30 30 00 00 00 D2 01 00 00 00 01 00*16"));
    }

    #[test]
    fn model_codes_run_in_the_order_of_the_names() {
        let codes: Vec<u8> = Model::ALL.iter().map(|model| model.status_code).collect();
        assert_eq!(codes, b"123456789ABCDEFG");
    }

    #[test]
    fn a_status_is_found_after_noise_and_false_starts() {
        let mut reader = StatusReader::default();
        let found: Vec<Status> = bytes("FF 80 80 20 80 20 42 36 39 30 04 00 02 00 00*8 02 00*13 80 20")
            .into_iter()
            .filter_map(|byte| reader.push(byte))
            .collect();
        assert_eq!(found.len(), 1);
        assert_eq!(found[0].status_type(), Some(StatusType::Error));
        assert_eq!(found[0].fault(), Some(Fault::NoPaper));
    }
}
