//! Another program, run as a child that never outlives its owner.

use std::fs::File;
use std::io::{self, Read};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::fs::FileExt;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Duration;

use nix::fcntl::{FcntlArg, fcntl};
use nix::sys::signal::{Signal, killpg};
use nix::unistd::Pid;
use pj::cups::Cancel;
use pj::tr;

use super::error::DocumentError;

/// The most that Linux allows an ordinary user by default.
const PIPE_BYTES: i32 = 1 << 20;
/// A child that writes nothing for this long is stuck. A small board may need minutes for a hard page.
pub(crate) const PATIENCE: Duration = Duration::from_secs(300);
/// Poppler writes 4 KiB at a time. Waking for each write costs more than drawing the page.
const SHORT_READ: usize = 64 * 1024;
const NAP: Duration = Duration::from_micros(200);
const MOST_MESSAGE_BYTES: u64 = 64 * 1024;

/// A program, and the Debian package that has it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tool {
    pub(crate) name: &'static str,
    pub(crate) package: &'static str,
}

impl Tool {
    /// The program on the search path, with no input.
    pub(crate) fn command(self) -> Command {
        let mut command = Command::new(self.name);
        command.stdin(Stdio::null());
        command
    }

    /// Runs `command` to its end, and returns its output.
    pub(crate) fn output(self, command: &mut Command, cancel: &Cancel) -> Result<Vec<u8>, DocumentError> {
        let mut output = Vec::new();
        self.run(command, &mut output, cancel).map(|()| output)
    }

    pub(crate) fn run(
        self,
        command: &mut Command,
        output: &mut impl io::Write,
        cancel: &Cancel,
    ) -> Result<(), DocumentError> {
        let (mut program, pipe) = Program::start(self, command)?;
        io::copy(&mut Pipe::new(pipe, cancel), output).map_err(|error| self.failure(error.to_string()))?;
        program.finish()
    }

    pub(crate) fn failure(self, cause: String) -> DocumentError {
        DocumentError::ProgramFailed { program: self.name, cause }
    }
}

pub(crate) struct Program {
    tool: Tool,
    child: Child,
    warden: Warden,
    /// Its standard error. A file, unlike a pipe, never blocks the child.
    log: File,
}

impl Program {
    /// Also returns the program's standard output.
    pub(crate) fn start(tool: Tool, command: &mut Command) -> Result<(Self, File), DocumentError> {
        let log = tempfile::tempfile().map_err(DocumentError::Temporary)?;
        let warden = Warden::start()?;
        command.stdout(Stdio::piped()).stderr(log.try_clone()?).process_group(warden.group().as_raw());
        let mut child = command.spawn().map_err(|cause| DocumentError::MissingProgram {
            program: tool.name,
            package: tool.package,
            cause,
        })?;
        let output = child.stdout.take().map(|pipe| File::from(OwnedFd::from(pipe)));
        let program = Self { tool, child, warden, log };
        let output = output.ok_or_else(|| io::Error::other("no pipe"))?;
        // The usual size works too, only more slowly.
        let _ = fcntl(&output, FcntlArg::F_SETPIPE_SZ(PIPE_BYTES));
        Ok((program, output))
    }

    /// The end of what it has written to standard error.
    pub(crate) fn messages(&self) -> String {
        let end = self.log.metadata().map_or(0, |log| log.len());
        let start = end.saturating_sub(MOST_MESSAGE_BYTES);
        let mut bytes = vec![0; end.saturating_sub(start) as usize];
        let _ = self.log.read_exact_at(&mut bytes, start);
        String::from_utf8_lossy(&bytes).into_owned()
    }

    /// Waits for a program whose output has ended.
    pub(crate) fn wait(&mut self) -> io::Result<ExitStatus> {
        self.child.wait()
    }

    /// As [`Self::wait`], with the program's last message as the cause of a failure.
    pub(crate) fn finish(&mut self) -> Result<(), DocumentError> {
        let (status, messages) = (self.wait()?, self.messages());
        let cause = messages.lines().next_back().map_or(status.to_string(), str::to_owned);
        if status.success() { Ok(()) } else { Err(self.tool.failure(cause)) }
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        self.warden.end_group();
        let _ = self.child.wait();
    }
}

/// A shell that leads a child's process group, and kills the group when this process dies, even by SIGKILL.
///
/// The kernel's own signal for that would miss the child's children, such as Ghostscript.
struct Warden(Child);

impl Warden {
    fn start() -> Result<Self, DocumentError> {
        // Its input ends when the pipe's other end closes with this process.
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", "read -r _; kill -s KILL 0"]).process_group(0);
        let child = shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn();
        child.map(Self).map_err(|cause| DocumentError::MissingProgram {
            program: "sh",
            package: "dash",
            cause,
        })
    }

    fn group(&self) -> Pid {
        Pid::from_raw(self.0.id() as i32)
    }

    fn end_group(&self) {
        let _ = killpg(self.group(), Signal::SIGKILL);
    }
}

impl Drop for Warden {
    fn drop(&mut self) {
        self.end_group();
        let _ = self.0.wait();
    }
}

/// A child's output. A read fails if the job is cancelled or the child is stuck.
pub(crate) struct Pipe<'a> {
    file: File,
    cancel: &'a Cancel,
}

impl<'a> Pipe<'a> {
    pub(crate) fn new(file: File, cancel: &'a Cancel) -> Self {
        Self { file, cancel }
    }
}

impl Read for Pipe<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if !self.cancel.wait_readable_within(self.file.as_fd(), PATIENCE)? {
            let cause = tr!("no progress for {minutes} minutes", minutes = PATIENCE.as_secs() / 60);
            return Err(io::Error::new(io::ErrorKind::TimedOut, cause));
        }
        let len = self.file.read(buffer)?;
        if (1..SHORT_READ).contains(&len) && buffer.len() - len >= SHORT_READ {
            std::thread::sleep(NAP);
        }
        Ok(len)
    }
}
