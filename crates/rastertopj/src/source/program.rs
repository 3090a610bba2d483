//! The programs that help to read a document, and the errors that their failures are.

use std::fs::File;
use std::io::{self, Read};
use std::os::fd::AsFd;
use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;

use nix::fcntl::{FcntlArg, fcntl};
use pj::cups::Cancel;
use pj::cups::child::Child;
use pj::tr;

use super::error::DocumentError;

/// The most that Linux allows an ordinary user by default.
const PIPE_BYTES: i32 = 1 << 20;
/// A child that writes nothing for this long is stuck. A small board may need minutes for a hard page.
pub(crate) const PATIENCE: Duration = Duration::from_secs(300);
/// Poppler writes 4 KiB at a time. Waking for each write costs more than drawing the page.
const SHORT_READ: usize = 64 * 1024;
const NAP: Duration = Duration::from_micros(200);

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
}

impl Program {
    /// Also returns the program's standard output.
    pub(crate) fn start(tool: Tool, command: &mut Command) -> Result<(Self, File), DocumentError> {
        let mut child =
            Child::foreign(command.stdout(Stdio::piped())).map_err(|cause| match cause.kind() {
                io::ErrorKind::StorageFull | io::ErrorKind::ReadOnlyFilesystem => {
                    DocumentError::Temporary(cause)
                }
                _ => DocumentError::MissingProgram { program: tool.name, package: tool.package, cause },
            })?;
        let output = child.take_output()?;
        // The usual size works too, only more slowly.
        let _ = fcntl(&output, FcntlArg::F_SETPIPE_SZ(PIPE_BYTES));
        Ok((Self { tool, child }, output))
    }

    /// The end of what it has written to standard error.
    pub(crate) fn messages(&self) -> String {
        self.child.messages()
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
