//! Passes printer commands on as they are.

use std::fs::File;
use std::io::{self, BufRead, Write};
use std::os::fd::AsFd;

use log::warn;
use pj::cups::Invocation;
use pj::tr;

use super::state::{Failure, Filter};
use crate::input::Input;
use crate::source::{DocumentError, Kind, Spool};

pub(super) fn print(filter: &mut Filter<'_>, spool: &Spool, invocation: &Invocation) -> Result<(), Failure> {
    if spool.kind() == Kind::Untyped {
        warn!(
            "{}",
            tr!("The file's format is unknown, so it was sent to the printer as it is. \
                 If it is a document, save it as a PDF file and print that")
        );
    }
    let mut output = File::from(io::stdout().as_fd().try_clone_to_owned()?);
    // A backend makes no copies of what comes from a filter.
    for _ in 0..invocation.job_copies.get() {
        let file = File::open(spool.path()).map_err(DocumentError::from)?;
        let mut input = Input::new(&file, filter.progress.cancel);
        while let block @ [_, ..] = input.fill_buf().map_err(DocumentError::from)? {
            output.write_all(block)?;
            let len = block.len();
            input.consume(len);
        }
    }
    Ok(())
}
