//! The command line that cupsd gives to filters and backends.

use std::ffi::OsString;
use std::fs::File;
use std::io;
use std::num::NonZeroU32;
use std::os::fd::AsFd;
use std::path::PathBuf;

use super::{Options, Quoted};

/// A command line that cupsd would not have written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum UsageError {
    /// Too few or too many arguments.
    #[error("CUPS runs this program. Usage: {0} job-id user title copies options [file]")]
    ArgumentCount(&'static str),
    /// The fourth argument is no count.
    #[error("The number of copies is {}; give a whole number from 1 up", Quoted(.0))]
    Copies(String),
    /// The job's data cannot be opened.
    #[error("Cannot open {}: {}; check the name and its permissions", Quoted(.0), .1)]
    Input(String, io::Error),
}

/// A job as cupsd hands it over.
#[derive(Debug)]
#[non_exhaustive]
pub struct Invocation {
    /// The job's options, without the queue's PPD defaults.
    pub options: Options,
    /// The named file, or else standard input.
    pub input: File,
    /// The copies that this program must make. Whoever fed standard input has made them already.
    pub copies: NonZeroU32,
}

impl Invocation {
    /// Reads this process's arguments and opens the job's data.
    pub fn from_args(program: &'static str) -> Result<Self, UsageError> {
        let args: Vec<OsString> = std::env::args_os().skip(1).collect();
        let (copies, options, path) = match &args[..] {
            [_id, _user, _title, copies, options] => (copies, options, None),
            [_id, _user, _title, copies, options, path] => (copies, options, Some(PathBuf::from(path))),
            _ => return Err(UsageError::ArgumentCount(program)),
        };
        let copies = copies.to_string_lossy();
        let copies = copies.parse().map_err(|_| UsageError::Copies(copies.to_string()))?;
        let (input, copies) = match &path {
            Some(path) => (File::open(path), copies),
            None => (io::stdin().as_fd().try_clone_to_owned().map(File::from), NonZeroU32::MIN),
        };
        let input = input.map_err(|error| {
            UsageError::Input(path.map_or("standard input".into(), |path| path.display().to_string()), error)
        })?;
        Ok(Self { options: Options::parse(&options.to_string_lossy()), input, copies })
    }
}
