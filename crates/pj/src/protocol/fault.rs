//! What keeps a printer from printing.

use std::fmt;

use crate::tr;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    NoPaper,
    NeedsCharging,
    TurnedOff,
    CoverOpen,
    WrongMedia,
    Overheated,
    BufferFull,
    Communication,
    System,
    /// Error bytes 1 and 2, with no bit that the manual defines.
    Unknown([u8; 2]),
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoPaper => f.write_str(tr!("the printer is out of paper")),
            Self::NeedsCharging => f.write_str(tr!("the battery is empty")),
            Self::TurnedOff => f.write_str(tr!("the printer was turned off")),
            Self::CoverOpen => f.write_str(tr!("the cover is open")),
            Self::WrongMedia => f.write_str(tr!("the wrong paper is loaded")),
            Self::Overheated => f.write_str(tr!("the printer has overheated")),
            Self::BufferFull => f.write_str(tr!("the printer's buffer is full")),
            Self::Communication => f.write_str(tr!("the printer reports a communication error")),
            Self::System => f.write_str(tr!("the printer reports a system error")),
            Self::Unknown([first, second]) => f.write_str(&tr!(
                "the printer reports error {code}",
                code = format!("{first:02X} {second:02X}")
            )),
        }
    }
}
