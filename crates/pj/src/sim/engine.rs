//! The raster commands' interpreter, of either family.

use std::time::Duration;

use super::page::Page;
use super::sheet::Loaded;
use super::violation::Violation;
use super::{pocketjet, rj};
use crate::model::{Family, MediaSize, Model};
use crate::protocol::pocketjet::CommandMode;
use crate::protocol::status::StatusType;
use crate::protocol::{self, AnyCommand};

#[derive(Debug)]
pub(super) enum Engine {
    PocketJet(pocketjet::Engine),
    Rj(Box<rj::Engine>),
}

impl Engine {
    pub(super) fn new(model: &'static Model, loaded: Loaded) -> Self {
        match model.family() {
            Family::PocketJet => Self::PocketJet(pocketjet::Engine::new(model, loaded)),
            Family::Rj => Self::Rj(Box::new(rj::Engine::new(model, loaded.stored))),
        }
    }

    /// The mode with the same code on a PocketJet, by which settings and templates go.
    pub(super) fn mode(&self) -> CommandMode {
        match self {
            Self::PocketJet(engine) => engine.mode,
            Self::Rj(engine) => match engine.mode {
                protocol::rj::CommandMode::Raster => CommandMode::Maintenance,
                protocol::rj::CommandMode::Template => CommandMode::Template,
                _ => CommandMode::Raster,
            },
        }
    }

    /// Whether it has some of a page's dots.
    pub(super) fn is_printing(&self) -> bool {
        match self {
            Self::PocketJet(engine) => engine.is_printing(),
            Self::Rj(engine) => engine.has_page(),
        }
    }

    /// Whether it sends statuses unasked, and gives up a page on an error.
    pub(super) fn is_bidirectional(&self) -> bool {
        !matches!(self, Self::PocketJet(engine) if !engine.bidirectional)
    }

    pub(super) fn discard_page(&mut self) {
        match self {
            Self::PocketJet(engine) => engine.discard_page(),
            Self::Rj(engine) => engine.discard_job(),
        }
    }

    /// Returns a PocketJet to the paper settings that it starts with.
    pub(super) fn forget_paper(&mut self) {
        if let Self::PocketJet(engine) = self {
            engine.forget_paper();
        }
    }

    pub(super) fn media(&self) -> MediaSize {
        if let Self::Rj(engine) = self { engine.media() } else { MediaSize::default() }
    }

    /// How long it rests after a page, if a label takes `peeling` to be taken.
    pub(super) fn rest(&self, peeling: Duration) -> Duration {
        match self {
            Self::Rj(engine) if engine.peels => engine.wait_after_page + peeling,
            Self::Rj(engine) => engine.wait_after_page,
            Self::PocketJet(_) => Duration::ZERO,
        }
    }

    pub(super) fn has_wrong_media(&self) -> bool {
        matches!(self, Self::Rj(engine) if engine.has_wrong_media)
    }

    pub(super) fn execute(
        &mut self,
        command: AnyCommand<'_>,
        statuses: &mut Vec<StatusType>,
    ) -> Result<Option<Page>, Violation> {
        match (self, command) {
            (Self::PocketJet(engine), AnyCommand::PocketJet(command)) => engine.execute(command, statuses),
            (Self::Rj(engine), AnyCommand::Rj(command)) => engine.execute(command, statuses),
            _ => Err(Violation::NotOnModel { model: "printer", command: command.to_string() }),
        }
    }
}
