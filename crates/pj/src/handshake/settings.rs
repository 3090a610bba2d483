//! The settings that a job has made so far, for a printer that has forgotten them.

use std::mem::discriminant;

use crate::protocol::pocketjet::Command;

/// The last command of each kind, in the job's order.
///
/// "Initialize" keeps its place among them, so a replay is right whether or not it clears any.
#[derive(Clone, Debug, Default)]
pub(super) struct Settings(Vec<Command<'static>>);

impl Settings {
    pub(super) fn note(&mut self, command: Command<'_>) {
        let setting = match command {
            Command::Initialize => Command::Initialize,
            Command::TwoPly(on) => Command::TwoPly(on),
            Command::Density(density) => Command::Density(density),
            Command::Speed(speed) => Command::Speed(speed),
            Command::RollCase(case) => Command::RollCase(case),
            Command::FormFeedMode(mode) => Command::FormFeedMode(mode),
            Command::DashLine(on) => Command::DashLine(on),
            Command::PaperWidth { bytes } => Command::PaperWidth { bytes },
            Command::PaperHeight { lines } => Command::PaperHeight { lines },
            Command::PaperLength { lines } => Command::PaperLength { lines },
            _ => return,
        };
        self.0.retain(|earlier| discriminant(earlier) != discriminant(&setting));
        self.0.push(setting);
    }

    /// What to send to a printer that has just been initialized.
    pub(super) fn commands(&self) -> &[Command<'static>] {
        self.0.strip_prefix(&[Command::Initialize]).unwrap_or(&self.0)
    }
}
