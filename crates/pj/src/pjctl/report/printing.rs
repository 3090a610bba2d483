//! Prints the test page through the same filter and backend as a queue, and keeps the backend's transcript.

use std::fs;
use std::io::{self, BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

use super::ReportError;
use super::file::Exchange;
use crate::cups::Message;
use crate::cups::child::{Child, JobArguments, Messages};
use crate::handshake::Transcript;
use crate::installation::{TRANSCRIPT_VARIABLE, find_program};
use crate::pjctl::{announce, interrupt};
use crate::ppd::Ppd;
use crate::test_page::TestPage;

const POLL: Duration = Duration::from_millis(50);

/// Ctrl-C cancels the job, and the exchange so far is returned all the same.
pub(super) fn print(name: &str, uri: &str, page: &TestPage, pages: u64) -> Result<Exchange, ReportError> {
    let (folder, ppd) = (tempfile::tempdir()?, Ppd::for_job(&page.queue)?);
    let [document, job] = ["page.pdf", "job"].map(|name| folder.path().join(name));
    fs::write(&document, page.pdf())?;
    let mut filter = job_command(("filter", "doctopj"), ppd.path(), pages, &document)?;
    let mut filter = Child::ours(filter.stdout(fs::File::create(&job)?), Messages::Kept, &[])?;
    if !filter.wait()?.success() {
        let log = filter.messages();
        return Err(ReportError::Drawing(
            Message::first_error(&log).unwrap_or("doctopj has failed").to_owned(),
        ));
    }

    let mut backend = job_command(("backend", "pj"), ppd.path(), 1, &job)?;
    backend.env("DEVICE_URI", uri).env(TRANSCRIPT_VARIABLE, folder.path());
    let mut backend = Child::ours(&mut backend, Messages::Live, &[])?;
    let messages = backend.take_messages()?;
    let relay = thread::Builder::new().spawn(move || relay(messages))?;
    while !relay.is_finished() {
        if interrupt::take() {
            backend.terminate();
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
    JobArguments { id: 1, copies: copies as u32, options: "print-scaling=none", ppd }
        .add_to(&mut command)
        .arg(file);
    // The rest of the report is in English.
    command.env("LC_ALL", "C").env_remove("CUPS_CACHEDIR").stdin(Stdio::null());
    Ok(command)
}

/// Shows what a desktop would show. The backend repeats a message while it waits, and this does not.
fn relay(messages: impl io::Read) {
    let mut last = String::new();
    for line in BufReader::new(messages).lines().map_while(Result::ok) {
        if let Message::Info(text) | Message::Warning(text) | Message::Error(text) = Message::parse(&line)
            && std::mem::replace(&mut last, text.to_owned()) != text
        {
            announce(&format!("    {text}"));
        }
    }
}
