//! The child process that reads a PDF file, so that a crash or an endless page does not take the job with it.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::path::Path;

use nix::sys::resource::{RLIM_INFINITY, Resource, getrlimit, setrlimit};
use nix::sys::signal::{Signal, kill};
use nix::sys::wait::{WaitStatus, waitpid};
use nix::unistd::{Pid, dup2_stderr, dup2_stdout};
use pj::cups::Cancel;
use serde::de::DeserializeOwned;

use super::protocol::{Cure, Doubt, Request};
use super::reader;
use crate::pixels::SharedPages;
use crate::source::error::DocumentError;
use crate::source::program::PATIENCE;
use crate::sys;

/// The child's own memory. With its two pages and its code it stays within the 512 MiB that a filter may have.
const MOST_BYTES: u32 = 384 << 20;

/// The child's answer, or the doubt that its death leaves. An error ends the job.
pub(super) type Answer<T> = Result<Result<T, Doubt>, DocumentError>;

pub(super) struct Worker<'a> {
    /// `None` once it has died.
    child: Option<Pid>,
    socket: BufReader<UnixStream>,
    cancel: &'a Cancel,
}

impl<'a> Worker<'a> {
    /// Its first answer comes unasked.
    pub(super) fn start(path: &Path, pages: &SharedPages, cancel: &'a Cancel) -> io::Result<Self> {
        let (file, (ours, theirs)) = (File::open(path)?, UnixStream::pair()?);
        let child = sys::in_child(|| _ = confine().and_then(|()| reader::serve(&file, &theirs, pages)))?;
        Ok(Self { child: Some(child), socket: BufReader::new(ours), cancel })
    }

    pub(super) fn is_alive(&self) -> bool {
        self.child.is_some()
    }

    pub(super) fn ask<T: DeserializeOwned>(&mut self, request: Request) -> Answer<T> {
        let mut line = serde_json::to_vec(&request).map_err(io::Error::from)?;
        line.push(b'\n');
        // If the child has died, the missing answer tells of that.
        let _ = self.socket.get_mut().write_all(&line);
        self.answer()
    }

    pub(super) fn answer<T: DeserializeOwned>(&mut self) -> Answer<T> {
        if !self.cancel.wait_readable_within(self.socket.get_ref().as_fd(), PATIENCE)? {
            return Err(DocumentError::OutOfTime);
        }
        let mut line = String::new();
        let _ = self.socket.read_line(&mut line);
        match serde_json::from_str(&line) {
            Ok(answer) => Ok(answer),
            Err(_) => match self.end() {
                Some(WaitStatus::Signaled(_, Signal::SIGXCPU, _)) => Err(DocumentError::OutOfTime),
                status => Ok(Err(Cure::Draw.of(format!("the renderer ended with {status:?}")))),
            },
        }
    }

    fn end(&mut self) -> Option<WaitStatus> {
        let child = self.child.take()?;
        let _ = kill(child, Signal::SIGKILL);
        waitpid(child, None).ok()
    }
}

impl Drop for Worker<'_> {
    fn drop(&mut self) {
        self.end();
    }
}

/// Limits the child's memory, and parts it from the printer's data and from cupsd's messages.
fn confine() -> io::Result<()> {
    let nowhere = File::options().write(true).open("/dev/null")?;
    dup2_stdout(&nowhere)?;
    dup2_stderr(&nowhere)?;
    setrlimit(Resource::RLIMIT_CORE, 0, 0)?;
    let (soft, hard) = getrlimit(Resource::RLIMIT_DATA)?;
    setrlimit(Resource::RLIMIT_DATA, soft.min(MOST_BYTES.into()), hard)?;
    // At the hard limit of processor time the kernel sends SIGKILL, which would pass for a lack of memory.
    let (soft, hard) = getrlimit(Resource::RLIMIT_CPU)?;
    if hard != RLIM_INFINITY && hard > 1 {
        setrlimit(Resource::RLIMIT_CPU, soft.min(hard - 1), hard)?;
    }
    Ok(())
}
