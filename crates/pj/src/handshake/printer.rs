//! Who the printer is, and which of the bytes from it are its statuses.

use crate::model::{Identity, Model};
use crate::protocol::status::{Status, StatusReader};

#[derive(Debug)]
pub(super) struct Printer {
    /// The model of the queue's PPD.
    made_for: Option<&'static Model>,
    /// The sender of the last answer.
    identity: Option<Identity>,
    /// Some status has come from a model that we can name.
    has_named_itself: bool,
    statuses: StatusReader,
}

impl Printer {
    pub(super) fn new(made_for: Option<&'static Model>) -> Self {
        Self { made_for, identity: None, has_named_itself: false, statuses: StatusReader::default() }
    }

    pub(super) fn made_for(&self) -> Option<&'static Model> {
        self.made_for
    }

    pub(super) fn identity(&self) -> Option<Identity> {
        self.identity
    }

    /// Its model, as far as that is known.
    pub(super) fn model(&self) -> Option<&'static Model> {
        self.identity.map_or(self.made_for, Identity::model)
    }

    /// Takes the sender of an answer for the printer, and returns the one before.
    pub(super) fn identify(&mut self, answer: Status) -> Option<Identity> {
        self.identity.replace(answer.identity())
    }

    /// The status that `byte` completes. Noise can begin like one, but is unlikely to go on with this printer's codes.
    pub(super) fn read(&mut self, byte: u8, is_one_way: bool, is_in_page: bool) -> Option<Status> {
        let status = self.statuses.push(byte)?;
        let is_named = status.identity().name().is_some();
        self.has_named_itself |= is_named;
        let is_noise = !is_named && (self.has_named_itself || is_one_way)
            || is_in_page && self.identity.is_some_and(|identity| identity != status.identity());
        (!is_noise && status.status_type().is_some()).then_some(status)
    }

    pub(super) fn handle_link_lost(&mut self) {
        self.statuses = StatusReader::default();
    }
}
