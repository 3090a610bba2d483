//! What each command does to a PocketJet.

use super::page::{Page, PrintBuffer};
use super::sheet::{Loaded, Setup};
use super::violation::Violation;
use crate::model::{Feature, Model};
use crate::protocol::pocketjet::{Command, CommandMode, PAPER_LENGTHS, max_line_bytes, preset_heights};
use crate::protocol::status::StatusType;

#[derive(Debug)]
pub(super) struct Engine {
    model: &'static Model,
    loaded: Loaded,
    pub(super) mode: CommandMode,
    pub(super) bidirectional: bool,
    /// An error has ended the page, and the rest of it is thrown away.
    is_discarding: bool,
    setup: Setup,
    buffer: PrintBuffer,
}

impl Engine {
    pub(super) fn new(model: &'static Model, loaded: Loaded) -> Self {
        Self {
            model,
            loaded,
            mode: CommandMode::Raster,
            bidirectional: false,
            is_discarding: false,
            setup: Setup::power_on(model.resolution),
            buffer: PrintBuffer::default(),
        }
    }

    /// Printing starts with a page's first data, not with its form feed.
    pub(super) fn is_printing(&self) -> bool {
        self.buffer.has_data()
    }

    pub(super) fn discard_page(&mut self) {
        self.buffer = PrintBuffer::default();
        self.is_discarding = true;
    }

    pub(super) fn forget_paper(&mut self) {
        self.setup = Setup::power_on(self.model.resolution);
    }

    pub(super) fn execute(
        &mut self,
        command: Command<'_>,
        statuses: &mut Vec<StatusType>,
    ) -> Result<Option<Page>, Violation> {
        self.check(command)?;
        let model = self.model;
        let mut send = |status_type| statuses.push(status_type);
        match command {
            Command::LeftMargin { .. } | Command::LineFeed { .. } | Command::RasterData(_)
                if self.is_discarding => {}
            Command::FormFeed if self.is_discarding => self.is_discarding = false,
            Command::SwitchMode(mode) => self.mode = mode,
            Command::Initialize => {
                self.is_discarding = false;
                self.buffer = PrintBuffer::default();
                // The manual is silent on this. Clearing it catches a host that relies on it staying.
                self.bidirectional = false;
            }
            Command::StatusRequest if self.is_printing() && model.has(Feature::DeafWhilePrinting) => {}
            Command::StatusRequest => send(StatusType::Reply),
            Command::Bidirectional(on) => self.bidirectional = on,
            Command::FormFeedMode(mode) => self.setup.form_feed_mode = mode,
            Command::DashLine(on) => self.setup.dash_line = on,
            Command::PaperWidth { bytes } => self.setup.line_bytes = bytes,
            Command::PaperHeight { lines } => (self.setup.lines, self.setup.is_preset) = (lines, true),
            Command::PaperLength { lines } => (self.setup.lines, self.setup.is_preset) = (lines, false),
            Command::LeftMargin { dots } => self.buffer.move_to(dots),
            Command::LineFeed { lines } => self.buffer.feed(lines),
            Command::RasterData(data) => {
                let was_printing = self.is_printing();
                self.buffer.put(data, &self.setup);
                if self.bidirectional && self.is_printing() && !was_printing {
                    send(StatusType::PhasePrinting);
                }
            }
            Command::FormFeed if self.is_printing() => {
                if self.bidirectional {
                    send(StatusType::PrintingCompleted);
                    send(StatusType::PhaseReceiving);
                }
                let sheet = self.setup.sheet(model.resolution, self.loaded);
                return Ok(Some(std::mem::take(&mut self.buffer).print(
                    &self.setup,
                    &sheet,
                    model.resolution,
                )));
            }
            // These leave no trace in a picture of the page.
            Command::FormFeed
            | Command::Invalid { .. }
            | Command::TwoPly(_)
            | Command::Density(_)
            | Command::Speed(_)
            | Command::RollCase(_)
            | Command::EnterCleaningMode
            | Command::PrintUnitSettings => {}
        }
        Ok(None)
    }

    fn check(&self, command: Command<'_>) -> Result<(), Violation> {
        let model = self.model;
        let violation = match command {
            Command::Invalid { .. }
            | Command::SwitchMode(_)
            | Command::Initialize
            | Command::StatusRequest => None,
            _ if self.mode != CommandMode::Raster => Some(Violation::NotInRasterMode(command.to_string(), 0)),
            Command::PaperWidth { .. } | Command::PaperHeight { .. } | Command::PaperLength { .. }
                if self.is_printing() =>
            {
                Some(Violation::MidPage(command.to_string()))
            }
            _ if !command.exists_on(model) => {
                Some(Violation::NotOnModel { model: model.name, command: command.to_string() })
            }
            Command::PaperWidth { bytes } => {
                let max = max_line_bytes(model.resolution);
                (bytes == 0 || bytes > max).then_some(Violation::Width { bytes, max })
            }
            Command::PaperHeight { lines } => {
                let presets = preset_heights(model.resolution).map(|paper| paper.lines.len.0);
                (!presets.contains(&lines.into())).then_some(Violation::Height { lines, presets })
            }
            Command::PaperLength { lines } => {
                (!PAPER_LENGTHS.contains(&lines)).then_some(Violation::Length(lines))
            }
            Command::RasterData(_) => self.buffer.is_left_of_data().then_some(Violation::Backwards),
            _ => None,
        };
        violation.map_or(Ok(()), Err)
    }
}
