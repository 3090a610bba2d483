//! The settings that a job has made so far, for a printer that has forgotten them.

use crate::protocol::{AnyCommand, Role};

/// The last command of each kind, in the job's order.
///
/// "Initialize" keeps its place among them, so a replay is right whether or not it clears any.
#[derive(Clone, Debug, Default)]
pub(super) struct Settings(Vec<AnyCommand<'static>>);

impl Settings {
    pub(super) fn note(&mut self, command: AnyCommand<'_>) {
        let Some(setting) = command.as_setting() else { return };
        self.0.retain(|earlier| !earlier.is_like(&setting));
        self.0.push(setting);
    }

    /// What to send to a printer that has just been initialized.
    pub(super) fn commands(&self) -> &[AnyCommand<'static>] {
        match &self.0[..] {
            [first, rest @ ..] if first.role() == Role::Reset => rest,
            all => all,
        }
    }
}
