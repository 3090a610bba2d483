//! The programs that do the server's work on documents and with the printer.

use std::io;
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};

use nix::sys::resource::Resource;
use tokio::io::{AsyncBufReadExt, AsyncReadExt, BufReader, Lines};
use tokio::net::unix::pipe::Receiver;
use tokio::signal::unix::{SignalKind, signal};

use super::limits::{CHILD_MEMORY_BYTES, CHILD_PROCESSOR_TIME};
use crate::cups::child::{Child, JobArguments, Messages};
use crate::installation::find_program;
use crate::model::Model;
use crate::protocol::status::Status;

/// What children may know of our environment. The rest could be taken for words of cupsd's.
/// With no locale they speak English, which is translated for each reader.
const KEPT_VARIABLES: [&str; 5] = ["PATH", "TMPDIR", "HOME", "FONTCONFIG_FILE", "CUPS_SERVERBIN"];

#[derive(Debug, thiserror::Error)]
#[error("cannot find {0} beside pj-server or among CUPS's programs; install the whole package")]
pub(super) struct MissingProgram(&'static str);

/// Why there is no status.
pub(super) enum NoStatus {
    /// The printer cannot be opened. If it `is_absent`, it is off or out of range.
    Offline { cause: String, is_absent: bool },
    /// It is there, but is busy or never answers.
    Silent,
}

pub(super) struct Programs {
    filter: PathBuf,
    backend: PathBuf,
    tool: PathBuf,
    uri: String,
}

impl Programs {
    pub(super) fn find(uri: String) -> Result<Self, MissingProgram> {
        let find = |folder, name| find_program(folder, name).ok_or(MissingProgram(name));
        Ok(Self {
            filter: find("filter", "doctopj")?,
            backend: find("backend", "pj")?,
            tool: find("", "pjctl")?,
            uri,
        })
    }

    /// `doctopj`, with its output on a pipe. It keeps its temporary files in `scratch`, if that is given.
    pub(super) fn filter(
        &self,
        arguments: JobArguments<'_>,
        (document, content_type): (&Path, Option<&str>),
        scratch: Option<&Path>,
    ) -> io::Result<Running> {
        let limits = [
            (Resource::RLIMIT_AS, CHILD_MEMORY_BYTES),
            (Resource::RLIMIT_CPU, CHILD_PROCESSOR_TIME.as_secs()),
        ];
        let mut command = command(&self.filter);
        arguments.add_to(&mut command).arg(document).stdout(Stdio::piped());
        command.envs(content_type.map(|it| ("CONTENT_TYPE", it))).envs(scratch.map(|it| ("TMPDIR", it)));
        Running::start(&mut command, &limits)
    }

    /// `pj`, which prints what `filter` makes.
    pub(super) fn backend(
        &self,
        arguments: JobArguments<'_>,
        cache: &Path,
        filter: &mut Running,
    ) -> io::Result<Running> {
        let mut command = command(&self.backend);
        arguments.add_to(&mut command).stdin(filter.child.take_output()?);
        command.env("DEVICE_URI", &self.uri).env("CUPS_CACHEDIR", cache).env("PRINTER", "pj-server");
        Running::start(&mut command, &[])
    }

    /// The virtual printer, which saves what `filter` makes in `folder`.
    pub(super) fn virtual_printer(
        &self,
        model: &Model,
        folder: &Path,
        filter: &mut Running,
    ) -> io::Result<Running> {
        let mut command = command(&self.tool);
        command.args(["decode", "-", "--model", model.name, "--out"]).arg(folder);
        Running::start(command.stdin(filter.child.take_output()?), &[])
    }

    /// A process keeps its turn at a printer until it ends, so the server does not ask by itself.
    pub(super) async fn ask_status(&self) -> Result<Status, NoStatus> {
        let ask = async {
            let arguments = ["status", "--json", "--", &self.uri];
            let mut tool = Running::start(command(&self.tool).args(arguments).stdout(Stdio::piped()), &[])?;
            let mut output = Vec::new();
            Receiver::from_file(tool.child.take_output()?)?.read_to_end(&mut output).await?;
            tool.finish().await;
            io::Result::Ok(output)
        };
        let output = ask.await.map_err(|_| NoStatus::Silent)?;
        let answer: serde_json::Value = serde_json::from_slice(&output).unwrap_or_default();
        let digits = answer["raw"].as_str().unwrap_or_default().split(' ');
        let bytes: Vec<u8> = digits.filter_map(|byte| u8::from_str_radix(byte, 16).ok()).collect();
        Status::find(&bytes).ok_or_else(|| match answer["unreachable"].as_str() {
            Some(cause) => NoStatus::Offline { cause: cause.to_owned(), is_absent: answer["absent"] == true },
            None => NoStatus::Silent,
        })
    }
}

fn command(program: &Path) -> Command {
    let mut command = Command::new(program);
    let kept = KEPT_VARIABLES.into_iter().filter_map(|name| Some((name, std::env::var_os(name)?)));
    command.env_clear().envs(kept).stdin(Stdio::null()).stdout(Stdio::null());
    command
}

/// A child whose messages are read without blocking the server.
pub(super) struct Running {
    pub(super) child: Child,
    messages: Option<Lines<BufReader<Receiver>>>,
    pub(super) exit: Option<ExitStatus>,
}

impl Running {
    fn start(command: &mut Command, limits: &[(Resource, u64)]) -> io::Result<Self> {
        let mut child = Child::ours(command, Messages::Live, limits)?;
        let messages = BufReader::new(Receiver::from_file(child.take_messages()?)?).lines();
        Ok(Self { child, messages: Some(messages), exit: None })
    }

    /// Returns its next line, or `None` when it has ended.
    pub(super) async fn next(&mut self) -> Option<String> {
        if let Some(messages) = &mut self.messages {
            if let Ok(Some(line)) = messages.next_line().await {
                return Some(line);
            }
            self.messages = None;
        }
        self.exit = Some(self.wait().await.unwrap_or(ExitStatus::from_raw(-1)));
        None
    }

    /// Waits for its end, and returns all of its messages.
    pub(super) async fn finish(&mut self) -> String {
        let mut log = String::new();
        while let Some(line) = self.next().await {
            log.extend([&line, "\n"]);
        }
        log
    }

    async fn wait(&mut self) -> io::Result<ExitStatus> {
        let mut any_ended = signal(SignalKind::child())?;
        loop {
            if let Some(exit) = self.child.try_wait()? {
                return Ok(exit);
            }
            any_ended.recv().await;
        }
    }
}
