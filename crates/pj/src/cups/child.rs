//! The one runner of child programs. No child outlives its owner, even after SIGKILL.

use std::fs::File;
use std::io;
use std::os::fd::OwnedFd;
use std::os::unix::fs::FileExt;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{self, Command, ExitStatus, Stdio};

use nix::sys::resource::Resource;
use nix::sys::signal::{Signal, kill, killpg};
use nix::unistd::Pid;

use crate::sys::bind_to_parent;

const MOST_MESSAGE_BYTES: u64 = 64 * 1024;

/// What cupsd gives a filter or a backend.
#[derive(Clone, Copy, Debug)]
pub(crate) struct JobArguments<'a> {
    pub(crate) id: i32,
    pub(crate) copies: u32,
    pub(crate) options: &'a str,
    pub(crate) ppd: &'a Path,
}

impl JobArguments<'_> {
    /// The names of the user and the job are left out, since no child needs them.
    pub(crate) fn add_to(self, command: &mut Command) -> &mut Command {
        let (id, copies) = (self.id.to_string(), self.copies.to_string());
        command.args([&id, "user", "job", &copies, self.options]).env("PPD", self.ppd)
    }
}

/// Where a child's standard error goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Messages {
    /// Into a file, which unlike a pipe never blocks the child. [`Child::messages`] reads it.
    Kept,
    /// Into a pipe that the owner has to read. [`Child::take_messages`] gives it.
    Live,
}

/// A program in a process group of its own, which a terminal's Ctrl-C does not reach. Dropping it kills it.
#[derive(Debug)]
pub struct Child {
    process: process::Child,
    log: Option<File>,
    _warden: Option<Warden>,
}

impl Child {
    /// Starts one of our programs. It gets SIGTERM when the calling thread ends, and then ends its own children.
    pub(crate) fn ours(
        command: &mut Command,
        messages: Messages,
        limits: &[(Resource, u64)],
    ) -> io::Result<Self> {
        bind_to_parent(command.process_group(0), limits.to_vec());
        Self::start(command, messages, None)
    }

    /// Starts another project's program, which is killed together with any children of its own.
    pub fn foreign(command: &mut Command) -> io::Result<Self> {
        let warden = Warden::start()?;
        Self::start(command.process_group(warden.group().as_raw()), Messages::Kept, Some(warden))
    }

    fn start(command: &mut Command, messages: Messages, warden: Option<Warden>) -> io::Result<Self> {
        let log = (messages == Messages::Kept).then(tempfile::tempfile).transpose()?;
        let errors = log.as_ref().map(File::try_clone).transpose()?.map_or_else(Stdio::piped, Stdio::from);
        Ok(Self { process: command.stderr(errors).spawn()?, log, _warden: warden })
    }

    /// Its standard output, which the command has to have asked a pipe for.
    pub fn take_output(&mut self) -> io::Result<File> {
        as_file(self.process.stdout.take())
    }

    pub(crate) fn take_messages(&mut self) -> io::Result<File> {
        as_file(self.process.stderr.take())
    }

    /// The end of the messages that were kept.
    pub fn messages(&self) -> String {
        let Some(log) = &self.log else { return String::new() };
        let end = log.metadata().map_or(0, |log| log.len());
        let start = end.saturating_sub(MOST_MESSAGE_BYTES);
        let mut bytes = vec![0; (end - start) as usize];
        let _ = log.read_exact_at(&mut bytes, start);
        String::from_utf8_lossy(&bytes).into_owned()
    }

    /// Asks it to stop as cupsd does, so that it leaves the printer ready.
    pub(crate) fn terminate(&mut self) {
        // Once it has been waited for, its id may be another process's.
        if let Ok(None) = self.process.try_wait() {
            let _ = kill(Pid::from_raw(self.process.id() as i32), Signal::SIGTERM);
        }
    }

    pub(crate) fn kill(&mut self) {
        let _ = self.process.kill();
    }

    pub fn wait(&mut self) -> io::Result<ExitStatus> {
        self.process.wait()
    }

    pub(crate) fn try_wait(&mut self) -> io::Result<Option<ExitStatus>> {
        self.process.try_wait()
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        self.kill();
        let _ = self.process.wait();
    }
}

fn as_file(pipe: Option<impl Into<OwnedFd>>) -> io::Result<File> {
    pipe.map(|pipe| File::from(pipe.into())).ok_or_else(|| io::Error::other("no pipe"))
}

/// A shell that leads a child's process group, and kills the group when this process dies, even by SIGKILL.
///
/// The kernel's own signal for that would miss the child's children, such as Ghostscript.
#[derive(Debug)]
struct Warden(process::Child);

impl Warden {
    fn start() -> io::Result<Self> {
        // Its input ends when the pipe's other end closes with this process.
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", "read -r _; kill -s KILL 0"]).process_group(0);
        shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().map(Self)
    }

    fn group(&self) -> Pid {
        Pid::from_raw(self.0.id() as i32)
    }
}

impl Drop for Warden {
    fn drop(&mut self) {
        let _ = killpg(self.group(), Signal::SIGKILL);
        let _ = self.0.wait();
    }
}
