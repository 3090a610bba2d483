//! The commands of a CUPS command file that the printers take.

use crate::model::Family;
use crate::protocol::pocketjet::Maintenance;

pub type NamedCommand = (&'static str, Maintenance);

const COMMANDS: [NamedCommand; 4] = [
    ("PrintSelfTestPage", Maintenance::SelfTest),
    ("Clean", Maintenance::Clean),
    ("ReportLevels", Maintenance::Report),
    ("ReportStatus", Maintenance::Report),
];

/// The RJ's manual has no command for a test page or for cleaning.
pub fn commands(family: Family) -> impl Iterator<Item = NamedCommand> {
    COMMANDS
        .into_iter()
        .filter(move |command| family == Family::PocketJet || command.1 == Maintenance::Report)
}

pub fn command_names(family: Family) -> Vec<&'static str> {
    commands(family).map(|command| command.0).collect()
}
