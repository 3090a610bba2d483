//! `commandtopj`: CUPS command files to printer commands that any backend can carry.

use std::io::{self, Read, Write};
use std::process::ExitCode;

use log::{error, info, warn};
use pj::cups::commands::{command_names, commands};
use pj::cups::{self, Invocation, QueuePpd, Quoted, UsageError};
use pj::model::Family;
use pj::protocol::pocketjet::Maintenance;
use pj::tr;

const MAX_BYTES: usize = 64 * 1024;

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Usage(#[from] UsageError),
    #[error("{}", tr!("Cannot read the command file: {cause}. Send it again", cause = .0))]
    Input(io::Error),
    #[error("{}", tr!("This is no CUPS command file. One begins with #CUPS-COMMAND and is under 64 KiB"))]
    NoCommandFile,
    #[error("{}", tr!("Cannot pass the command on to the printer: {cause}", cause = .0))]
    Output(io::Error),
}

/// Runs the `commandtopj` filter with this process's arguments.
pub fn run_command_filter() -> ExitCode {
    cups::start_logging();
    filter_commands().map_or_else(
        |failure| {
            error!("{failure}");
            cups::wait_until_heard();
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn filter_commands() -> Result<(), Failure> {
    let mut file = Vec::new();
    let input = Invocation::from_args("commandtopj")?.input;
    input.take(MAX_BYTES as u64).read_to_end(&mut file).map_err(Failure::Input)?;
    let text = String::from_utf8_lossy(&file);
    let text = text.trim_start_matches('\u{FEFF}');
    if file.len() == MAX_BYTES || !text.starts_with("#CUPS-COMMAND") {
        return Err(Failure::NoCommandFile);
    }
    // A command's arguments, such as the "all" of "Clean all", choose among inks.
    let words = text.split(['\r', '\n']).filter_map(|line| line.split('#').next()?.split_whitespace().next());
    let family = QueuePpd::from_env().map_or(Family::PocketJet, |ppd| ppd.model.family());
    let mut jobs: Vec<Maintenance> = words.filter_map(|word| look_up(word, family)).collect();
    jobs.dedup();
    if jobs.contains(&Maintenance::Clean) {
        info!("{}", tr!("Feed the cleaning sheet through the printer. The Feed button ends cleaning mode"));
    }
    let bytes: Vec<u8> = jobs.into_iter().flat_map(Maintenance::bytes).collect();
    io::stdout().write_all(&bytes).and_then(|()| io::stdout().flush()).map_err(Failure::Output)
}

fn look_up(word: &str, family: Family) -> Option<Maintenance> {
    let found = commands(family).find(|command| command.0.eq_ignore_ascii_case(word));
    if found.is_none() {
        warn!(
            "{}",
            tr!(
                "The command {command} is skipped. This printer takes {commands}",
                command = Quoted(word),
                commands = command_names(family).join(", ")
            )
        );
    }
    found.map(|command| command.1)
}
