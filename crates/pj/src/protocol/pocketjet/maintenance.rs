//! Jobs that carry no page.

use super::{Command, QUERY, RESYNC, encode_all};

/// Something to ask of the printer itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Maintenance {
    /// Print the page that lists the printer's settings.
    SelfTest,
    /// Enter cleaning mode, which the Feed button ends.
    Clean,
    /// Send a status.
    Report,
}

impl Maintenance {
    /// The whole job. Nobody has to read the printer's answer.
    pub fn bytes(self) -> Vec<u8> {
        let after_resync = |command| encode_all(&[&RESYNC[..], &[command]].concat());
        match self {
            Self::SelfTest => after_resync(Command::PrintUnitSettings),
            Self::Clean => after_resync(Command::EnterCleaningMode),
            Self::Report => encode_all(&QUERY),
        }
    }
}
