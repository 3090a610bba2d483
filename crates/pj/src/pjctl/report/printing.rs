//! Prints the test page through the same filter and backend as a queue, and keeps the backend's transcript.

use std::fs;
use std::io::{self, BufRead, BufReader};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use super::ReportError;
use super::file::Exchange;
use super::test_page::TestPage;
use crate::handshake::Transcript;
use crate::installation::{TRANSCRIPT_VARIABLE, find_program};
use crate::model::Model;
use crate::pjctl::{announce, interrupt};
use crate::ppds::Ppd;

const POLL: Duration = Duration::from_millis(50);

/// Ctrl-C cancels the job, and the exchange so far is returned all the same.
pub(super) fn print(
    name: &str,
    (uri, model): (&str, &Model),
    page: &TestPage,
    pages: u64,
) -> Result<Exchange, ReportError> {
    let (folder, ppd) = (tempfile::tempdir()?, Ppd::of(model).file(&page.size)?);
    let [document, job] = ["page.pdf", "job"].map(|name| folder.path().join(name));
    fs::write(&document, page.pdf())?;
    let mut filter = job_command(("filter", "doctopj"), ppd.path(), pages, &document)?;
    let drawn = filter.stdout(fs::File::create(&job)?).output()?;
    if !drawn.status.success() {
        let log = String::from_utf8_lossy(&drawn.stderr);
        let error = log.lines().find_map(|line| line.strip_prefix("ERROR: "));
        return Err(ReportError::Drawing(error.unwrap_or("doctopj has failed").to_owned()));
    }

    let mut backend = job_command(("backend", "pj"), ppd.path(), 1, &job)?;
    let mut backend = backend.env("DEVICE_URI", uri).env(TRANSCRIPT_VARIABLE, folder.path()).spawn()?;
    let (id, messages) = (Pid::from_raw(backend.id() as i32), backend.stderr.take());
    let relay = thread::Builder::new().spawn(move || messages.map(relay))?;
    while !relay.is_finished() {
        if interrupt::take() {
            let _ = kill(id, Signal::SIGTERM);
        }
        thread::sleep(POLL);
    }
    backend.wait()?;
    let transcript = Transcript::load(folder.path()).map_err(|_| ReportError::NoTranscript)?;
    Ok(Exchange { name: name.to_owned(), pages, job: fs::read(job)?, transcript })
}

fn job_command(
    (folder, name): (&str, &'static str),
    ppd: &Path,
    copies: u64,
    file: &Path,
) -> Result<Command, ReportError> {
    let mut command = Command::new(find_program(folder, name).ok_or(ReportError::NoProgram(name))?);
    // The page is drawn for this very paper, so nothing may move or scale it.
    command.args(["1", "user", "report", &copies.to_string(), "print-scaling=none"]).arg(file);
    // The rest of the report is in English. In a group of its own, the child does not get our Ctrl-C.
    command.env("PPD", ppd).env("LC_ALL", "C").env_remove("CUPS_CACHEDIR").process_group(0);
    command.stdin(Stdio::null()).stderr(Stdio::piped());
    Ok(command)
}

/// Shows what a desktop would show. The backend repeats a message while it waits, and this does not.
fn relay(messages: impl io::Read) {
    let mut last = String::new();
    for line in BufReader::new(messages).lines().map_while(Result::ok) {
        if let Some(("INFO" | "WARNING" | "ERROR", text)) = line.split_once(": ")
            && std::mem::replace(&mut last, text.to_owned()) != text
        {
            announce(&format!("    {text}"));
        }
    }
}
