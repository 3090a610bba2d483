//! The command line that cupsd gives to filters and backends.

use std::ffi::OsString;
use std::fs::File;
use std::io;
use std::num::NonZeroU32;
use std::os::fd::AsFd;
use std::path::PathBuf;

use super::{Options, Quoted};
use crate::tr;

/// A command line that cupsd would not have written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum UsageError {
    /// Too few or too many arguments.
    #[error("{}", tr!("CUPS runs this program. Usage: {program} job-id user title copies options [file]", program = .0))]
    ArgumentCount(&'static str),
    /// The fourth argument is no count.
    #[error("{}", tr!("The number of copies is {value}; give a whole number from 1 up", value = Quoted(.0)))]
    Copies(String),
    /// The job's data cannot be opened.
    #[error("{}", tr!("Cannot open {file}: {cause}; check the name and its permissions", file = Quoted(.0), cause = .1))]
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
    /// The copies that the job asks for, whoever makes them.
    pub job_copies: NonZeroU32,
    /// The name of `input`, unless that is standard input.
    pub path: Option<PathBuf>,
    /// The job's id, user, title, copies and options as they came, for another filter.
    pub arguments: [OsString; 5],
}

impl Invocation {
    /// Reads this process's arguments and opens the job's data.
    pub fn from_args(program: &'static str) -> Result<Self, UsageError> {
        let mut args: Vec<OsString> = std::env::args_os().skip(1).collect();
        let path = if args.len() == 6 { args.pop().map(PathBuf::from) } else { None };
        let arguments: [OsString; 5] = args.try_into().map_err(|_| UsageError::ArgumentCount(program))?;
        let [_id, _user, _title, copies, options] = arguments.each_ref().map(|it| it.to_string_lossy());
        let job_copies = copies.parse().map_err(|_| UsageError::Copies(copies.to_string()))?;
        let (input, copies) = match &path {
            Some(path) => (File::open(path), job_copies),
            None => (io::stdin().as_fd().try_clone_to_owned().map(File::from), NonZeroU32::MIN),
        };
        let input = input.map_err(|error| {
            UsageError::Input(
                path.as_ref().map_or("standard input".into(), |path| path.display().to_string()),
                error,
            )
        })?;
        Ok(Self { options: Options::parse(&options), input, copies, job_copies, path, arguments })
    }
}
