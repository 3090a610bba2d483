//! An error as a user needs it.

use crate::tr;

/// Both parts are whole sentences without their full stops, so that a program can show them apart.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", tr!("{cause}. {cure}", cause, cure))]
pub struct Problem {
    pub cause: String,
    pub cure: String,
}

impl Problem {
    pub fn new(cause: impl Into<String>, cure: impl Into<String>) -> Self {
        Self { cause: cause.into(), cure: cure.into() }
    }
}
