//! The programs that do the server's work on documents and with the printer.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use nix::sys::resource::Resource;
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use tokio::process::{Child, Command};

use super::limits::{CHILD_MEMORY_BYTES, CHILD_PROCESSOR_TIME};
use crate::installation::find_program;
use crate::language::Language;
use crate::protocol::status::Status;
use crate::sys::bind_to_parent;

/// What children may know of our environment. The rest could be taken for words of cupsd's.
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

/// A document and how it is to be printed.
pub(super) struct Work<'a> {
    pub(super) id: i32,
    pub(super) copies: i32,
    pub(super) options: String,
    pub(super) language: Language,
    pub(super) ppd: &'a Path,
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

    /// `doctopj`, with its output and its messages on pipes.
    pub(super) fn filter(&self, work: &Work<'_>, document: &Path, is_text: bool) -> Command {
        let limits = [
            (Resource::RLIMIT_AS, CHILD_MEMORY_BYTES),
            (Resource::RLIMIT_CPU, CHILD_PROCESSOR_TIME.as_secs()),
        ];
        let mut command = job_command(&self.filter, work, limits.to_vec());
        command.arg(document).envs(is_text.then_some(("CONTENT_TYPE", "text/plain"))).stdout(Stdio::piped());
        command
    }

    /// `pj`, with its messages on a pipe.
    pub(super) fn backend(&self, work: &Work<'_>, cache: &Path) -> Command {
        let mut command = job_command(&self.backend, work, Vec::new());
        command.env("DEVICE_URI", &self.uri).env("CUPS_CACHEDIR", cache).env("PRINTER", "pj-server");
        command
    }

    pub(super) fn tool(&self) -> Command {
        command(&self.tool, Vec::new())
    }

    /// A process keeps its turn at a printer until it ends, so the server does not ask by itself.
    pub(super) async fn ask_status(&self) -> Result<Status, NoStatus> {
        let mut command = self.tool();
        command.args(["status", "--json", "--", &self.uri]).stdout(Stdio::piped()).kill_on_drop(true);
        let output = command.output().await.map_err(|_| NoStatus::Silent)?;
        let answer: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap_or_default();
        let digits = answer["raw"].as_str().unwrap_or_default().split(' ');
        let bytes: Vec<u8> = digits.filter_map(|byte| u8::from_str_radix(byte, 16).ok()).collect();
        Status::find(&bytes).ok_or_else(|| match answer["unreachable"].as_str() {
            Some(cause) => NoStatus::Offline { cause: cause.to_owned(), is_absent: answer["absent"] == true },
            None => NoStatus::Silent,
        })
    }
}

fn command(program: &Path, limits: Vec<(Resource, u64)>) -> Command {
    let mut command = Command::new(program);
    let kept = KEPT_VARIABLES.into_iter().filter_map(|name| Some((name, std::env::var_os(name)?)));
    command.env_clear().envs(kept).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::piped());
    // In a group of its own, a child does not get the Ctrl-C that is meant for the server.
    bind_to_parent(command.process_group(0).as_std_mut(), limits);
    command
}

/// The names of the user and the job are the sender's text, and no child needs them.
fn job_command(program: &Path, work: &Work<'_>, limits: Vec<(Resource, u64)>) -> Command {
    let mut command = command(program, limits);
    command
        .args([&work.id.to_string(), "user", "job", &work.copies.to_string(), &work.options])
        .env("PPD", work.ppd)
        .env("LANG", format!("{}.UTF-8", work.language.code()));
    command
}

/// The output of `child`, as the input of another.
pub(super) fn take_output(child: &mut Child) -> io::Result<Stdio> {
    child.stdout.take().ok_or_else(|| io::Error::other("no pipe"))?.try_into()
}

/// Asks a child to stop as cupsd does, so that it leaves the printer ready.
pub(super) fn terminate(child: &Child) {
    if let Some(id) = child.id() {
        let _ = kill(Pid::from_raw(id as i32), Signal::SIGTERM);
    }
}
