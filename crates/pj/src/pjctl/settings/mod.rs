//! `pjctl settings`, and `pjctl template get` and `set`, which are the same for twelve of them.

mod file;
mod reading;
mod reference;
mod writing;

#[cfg(fuzzing)]
pub(crate) use file::fuzz_settings_file;

use std::path::PathBuf;

pub(super) use reading::{Get, Reader};
pub(super) use reference::help;
pub(super) use writing::Set;

use super::session::Session;
use super::target::{PrinterName, TargetError, is_printer};
use super::{Failure, announce};
use crate::cups::Quoted;
use crate::protocol::machine::Machine;
use crate::protocol::settings::{Setting, SettingError};

#[derive(Debug, clap::Subcommand)]
pub(super) enum Settings {
    /// List the settings, their values and the models that have them; needs no printer
    List(reference::List),
    /// Read settings from the printer
    Get(Get),
    /// Change settings, after checking every value
    #[command(after_long_help = help(Scope::All))]
    Set {
        #[command(flatten)]
        set: Set,
        /// Then save all current settings, so that they outlast switching off
        #[arg(long)]
        save: bool,
    },
    /// Write the printer's settings as text that can be edited and imported
    Export(file::Export),
    /// Give a printer the settings in an exported file, and save them
    Import(file::Import),
}

impl Settings {
    pub(super) fn run(self) -> Result<(), Failure> {
        match self {
            Self::List(list) => list.run(),
            Self::Get(get) => get.run(Scope::All),
            Self::Set { set, save } => set.run(Scope::All, save),
            Self::Export(export) => export.run(),
            Self::Import(import) => import.run(),
        }
    }
}

#[derive(Debug, thiserror::Error)]
pub(super) enum SettingsError {
    #[error(transparent)]
    Setting(#[from] SettingError),
    #[error("{0} is not a template setting; use \"pjctl settings\" for it")]
    NotTemplate(&'static str),
    #[error("the {0} has no P-touch Template mode")]
    NoTemplates(&'static str),
    // The word itself may be a PIN.
    #[error(
        "word {0} is not of the form NAME=VALUE, as in auto-power-off=30min, and is no queue, address or URI"
    )]
    Form(usize),
    #[error("give at least one NAME=VALUE; \"pjctl settings list\" shows the names")]
    Nothing,
    #[error("{0} is given twice; keep one")]
    Twice(&'static str),
    #[error("the printer did not take {}. Check the limits in \"pjctl settings list\"", .0.join(", nor "))]
    NotTaken(Vec<String>),
    #[error("{word} is not in \"pjctl settings list\", so it is taken for the printer: {1}", word = Quoted(.0))]
    NoSuchWord(String, TargetError),
    #[error("{word} is not in \"pjctl settings list\". Did you mean {1}?", word = Quoted(.0))]
    Misspelt(String, &'static str),
    #[error("cannot import {0:?}: {1}")]
    File(PathBuf, file::FileError),
}

impl From<SettingError> for Failure {
    fn from(error: SettingError) -> Self {
        Self::Settings(error.into())
    }
}

/// Which settings a command is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scope {
    All,
    Template,
}

impl Scope {
    fn includes(self, setting: &Setting) -> bool {
        self == Self::All || setting.is_static()
    }

    fn check(self, setting: &'static Setting) -> Result<&'static Setting, SettingsError> {
        if self.includes(setting) { Ok(setting) } else { Err(SettingsError::NotTemplate(setting.name)) }
    }

    pub(super) fn check_model(self, machine: Machine) -> Result<(), SettingsError> {
        if self == Self::All || machine.has_templates() {
            Ok(())
        } else {
            Err(SettingsError::NoTemplates(machine.name))
        }
    }
}

/// Says what a printer has done. Standard output may be where a file's bytes go.
pub(super) fn tell(session: &Session, line: &str) {
    if !session.is_file() {
        announce(line);
    }
}

/// Takes the printer's name from among the settings, wherever it stands. clap has given the first word to `name`.
///
/// The first word may be any name. A later one must be a queue or an address, unless it `may_be_host`.
fn split_printer(name: PrinterName, others: Vec<String>, may_be_host: bool) -> (PrinterName, Vec<String>) {
    let mut words: Vec<String> = name.printer.into_iter().chain(others).collect();
    let is_no_setting = |word: &str| match word.split_once('=') {
        // Of printers, only a URI has an equals sign, and it has a slash before that.
        Some((start, _)) => start.contains('/'),
        None => matches!(Setting::find(word, None), Err(SettingError::Unknown(_))),
    };
    let candidates = || (0..words.len()).filter(|&index| name.uri.is_none() && is_no_setting(&words[index]));
    let certain = candidates().find(|&index| is_printer(&words[index]));
    let index = certain.or_else(|| candidates().find(|&index| index == 0 || may_be_host));
    (PrinterName { printer: index.map(|index| words.remove(index)), uri: name.uri }, words)
}

/// Refuses a word that is nearly a setting's name, before it is looked up as a host.
fn check_spelling(name: &PrinterName) -> Result<(), SettingsError> {
    const MOST_SLIPS: usize = 2;
    let Some(word) = name.printer.as_ref().filter(|word| !is_printer(word)) else { return Ok(()) };
    let slips = Setting::all().map(|setting| (strsim::osa_distance(setting.name, word), setting.name));
    let nearest = slips.min().filter(|nearest| nearest.0 <= MOST_SLIPS);
    nearest.map_or(Ok(()), |(_, meant)| Err(SettingsError::Misspelt(word.clone(), meant)))
}
