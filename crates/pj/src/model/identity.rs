//! Who sent a status.

use std::fmt;

use super::Model;

const POCKETJET: u8 = b'6';
const RJ: u8 = b'7';

/// They take none of our jobs, but a user who has mixed up two queues needs the name.
const RJ_NAMES: [(u8, &str); 10] = [
    (0x33, "RJ-3050"),
    (0x34, "RJ-3150"),
    (0x36, "RJ-2030"),
    (0x37, "RJ-2050"),
    (0x38, "RJ-2140"),
    (0x39, "RJ-2150"),
    (0x43, "RJ-4230B"),
    (0x44, "RJ-4250WB"),
    (0x45, "RJ-3230B"),
    (0x46, "RJ-3250WB"),
];

/// Bytes 3 and 4 of a status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Identity {
    pub(crate) series_code: u8,
    pub(crate) model_code: u8,
}

impl Identity {
    pub(crate) fn of(model: &Model) -> Self {
        Self { series_code: POCKETJET, model_code: model.status_code }
    }

    pub(crate) fn is_pocketjet(self) -> bool {
        self.series_code == POCKETJET
    }

    pub(crate) fn model(self) -> Option<&'static Model> {
        Model::ALL.iter().find(|model| Self::of(model) == self)
    }

    pub(crate) fn name(self) -> Option<&'static str> {
        let rj = RJ_NAMES.into_iter().find(|&(code, _)| (RJ, code) == (self.series_code, self.model_code));
        self.model().map(|model| model.name).or(rj.map(|row| row.1))
    }
}

impl fmt::Display for Identity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name() {
            Some(name) => f.write_str(name),
            None => write!(f, "unknown model {:02X} {:02X}", self.series_code, self.model_code),
        }
    }
}
