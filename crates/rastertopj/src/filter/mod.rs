//! The CUPS side of the two filters: arguments, messages, the page count and cancelling.

mod document;
mod findings;
mod pages;
mod raster;
mod raw;
mod state;
mod text;
mod warnings;

use std::fs::File;
use std::io;
use std::os::fd::AsFd;
use std::process::ExitCode;

use log::error;
use pj::cups::{self, Cancel, Invocation, QueuePpd};

use crate::options::Settings;
use crate::source::{Kind, Spool};
use state::{Failure, Filter};

/// Runs the `rastertopj` filter with this process's arguments.
pub fn run_filter() -> ExitCode {
    run("rastertopj", raster::print)
}

/// Runs the `doctopj` filter with this process's arguments.
pub fn run_document_filter() -> ExitCode {
    run("doctopj", print_any)
}

fn print_any(filter: &mut Filter<'_>, invocation: &Invocation) -> Result<(), Failure> {
    // Once glibc has freed a block this large it keeps smaller ones, so strips of pixels cause no page faults.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(4 << 20)));
    let spool = Spool::new(&invocation.input, invocation.path.as_deref(), filter.progress.cancel)?;
    match spool.kind() {
        Kind::Text(language) => text::print(filter, &spool, language, invocation),
        Kind::Commands | Kind::Untyped => raw::print(filter, &spool, invocation),
        _ => document::print(filter, &spool, invocation),
    }
}

type PrintJob = fn(&mut Filter<'_>, &Invocation) -> Result<(), Failure>;

fn run(program: &'static str, print: PrintJob) -> ExitCode {
    cups::start_logging();
    match filter_job(program, print) {
        Ok(()) | Err(Failure::Cancelled) => ExitCode::SUCCESS,
        // Our backend has said why it left, and a later error would replace its message.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe && has_our_backend() => {
            ExitCode::FAILURE
        }
        Err(failure) => {
            error!("{failure}");
            cups::wait_until_heard();
            ExitCode::FAILURE
        }
    }
}

fn has_our_backend() -> bool {
    std::env::var_os("DEVICE_URI").is_some_and(|uri| uri.as_encoded_bytes().starts_with(b"pj:"))
}

fn filter_job(program: &'static str, print: PrintJob) -> Result<(), Failure> {
    let invocation = Invocation::from_args(program)?;
    let settings = Settings::resolve(&invocation.options, &QueuePpd::from_env()?);
    let cancel = Cancel::watch()?;
    // `Stdout` would look for line ends in binary data.
    let output = File::from(io::stdout().as_fd().try_clone_to_owned()?);
    // cupsd adds up the counts of all of a job's processes, and our backend counts confirmed pages.
    let mut filter = Filter::new(settings, output, &cancel, !has_our_backend());
    let printed = print(&mut filter, &invocation);
    let ended = filter.job.end().map_err(Failure::from);
    // A cancel also ends the programs on both sides, so errors after it mean nothing.
    if cancel.is_requested() {
        return Err(Failure::Cancelled);
    }
    let has_lost_backend = matches!(printed, Err(Failure::Output(_)));
    if !has_lost_backend {
        filter.warnings.finish();
    }
    printed.and(ended)
}
