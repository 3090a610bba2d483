//! Who sent a status.

use std::fmt;

use super::{Family, Model};

/// Bytes 3 and 4 of a status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Identity {
    pub(crate) series_code: u8,
    pub(crate) model_code: u8,
}

impl Identity {
    pub(crate) fn of(model: &Model) -> Self {
        Self { series_code: model.series.status_code, model_code: model.status_code }
    }

    /// It is known also for a model that is newer than the table.
    pub(crate) fn family(self) -> Option<Family> {
        Model::ALL.iter().find(|model| model.series.status_code == self.series_code).map(Model::family)
    }

    pub(crate) fn model(self) -> Option<&'static Model> {
        Model::ALL.iter().find(|model| Self::of(model) == self)
    }

    pub(crate) fn name(self) -> Option<&'static str> {
        self.model().map(|model| model.name)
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
