//! `pjctl template`: the templates that are stored in the printer.

mod cells;
mod print;
mod records;
mod rows;
mod title;

use std::path::PathBuf;

use super::Failure;
use super::settings::{Get, Scope, Set, help};
use super::upkeep::Confirmed;
use crate::cups::Quoted;
use crate::protocol::template::FieldError;

#[derive(Debug, clap::Subcommand)]
pub(super) enum Template {
    /// Put text in a template's objects and print it, once or for each row of a CSV file
    Print(print::Print),
    /// Read the twelve stored template settings
    Get(Get),
    /// Change stored template settings; they need no saving
    #[command(after_long_help = help(Scope::Template))]
    Set(Set),
    /// Delete every template in a PJ-700 or PJ-800
    DeleteAll(Confirmed),
}

impl Template {
    pub(super) fn run(self) -> Result<(), Failure> {
        match self {
            Self::Print(print) => print.run(),
            Self::Get(get) => get.run(Scope::Template),
            Self::Set(set) => set.run(Scope::Template, false),
            Self::DeleteAll(confirmed) => confirmed.delete_templates(),
        }
    }
}

#[derive(Debug, thiserror::Error)]
pub(super) enum TemplateError {
    #[error("cannot use {0:?}: {1}")]
    Csv(PathBuf, rows::CsvError),
    #[error("{place}: {cause}. Nothing was printed")]
    Field { place: String, cause: FieldError },
    #[error("the object {} is given twice; keep one", Quoted(.0))]
    Twice(String),
    #[error("--from-row {from} is past the last row with data, which is {last}")]
    PastEnd { from: usize, last: usize },
    #[error(
        "{0:?} is not UTF-8, and the printer's code page is windows-1250, so the file's encoding is ambiguous. Give --encoding windows-1250 or windows-1252"
    )]
    Ambiguous(PathBuf),
    #[error("{cause}. {advice}")]
    Stopped { cause: Box<Failure>, advice: String },
}
