//! `pj` against a printer that the test plays, byte by byte.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::Stdio;

use tempfile::NamedTempFile;

use crate::support::filter::file_of;
use crate::support::manual::{A4_OPENING, DOT_PAGE};
use crate::support::{PATIENCE, Running, hex, program, wait_for};

const ASK: &str = "1B 69 61 00  1B 7E 65 44 01  1B 69 53";
const HEAD: &str = "80 20 42 36 39 30 04 00";
const READY: &str = "00 00 D2 01 00*20";
const PRINTED: [&str; 3] =
    ["00 00 D2 01 00*6 06 01 00*12", "00 00 D2 01 00*6 01 00*13", "00 00 D2 01 00*6 06 00*13"];

struct Backend {
    process: Running,
    log: NamedTempFile,
}

impl Backend {
    /// Standard input stays open until [`Self::finish`] or [`Self::end_job`].
    fn start(uri: &str, job: &str) -> Self {
        let log = file_of(b"");
        let mut command = program("pj");
        command.args(["7", "user", "title", "3", ""]).env("DEVICE_URI", uri);
        let process = Running::start(command.stdin(Stdio::piped()).stderr(File::create(&log).unwrap()));
        // A backend that refuses the job may have gone already.
        let _ = process.0.stdin.as_ref().unwrap().write_all(&hex(job));
        Self { process, log }
    }

    fn connected(job: &str) -> (Self, Printer) {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let backend = Self::start(&format!("pj://localhost:{}", listener.local_addr().unwrap().port()), job);
        (backend, Printer::accept(&listener))
    }

    fn end_job(&mut self) {
        self.process.0.stdin.take();
    }

    fn says(&self, text: &str) {
        wait_for(text, || fs::read_to_string(&self.log).unwrap().contains(text).then_some(()));
    }

    /// The exit status, and the lines that begin with one of `prefixes`.
    fn finish(mut self, prefixes: &[&str]) -> (i32, String) {
        self.end_job();
        let code = self.process.exit().code().unwrap();
        let log = fs::read_to_string(&self.log).unwrap();
        (
            code,
            log.split_inclusive('\n').filter(|line| prefixes.iter().any(|it| line.starts_with(it))).collect(),
        )
    }
}

struct Printer(TcpStream);

impl Printer {
    fn accept(listener: &TcpListener) -> Self {
        listener.set_nonblocking(true).unwrap();
        let (stream, _) = wait_for("the backend to connect", || listener.accept().ok());
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        Self(stream)
    }

    #[track_caller]
    fn expects(&mut self, bytes: &str) -> &mut Self {
        let mut received = hex(bytes);
        self.0.read_exact(&mut received).unwrap();
        assert_eq!(received, hex(bytes));
        self
    }

    fn answers(&mut self, statuses: &[&str]) -> &mut Self {
        statuses.iter().for_each(|status| self.0.write_all(&hex(&format!("{HEAD} {status}"))).unwrap());
        self
    }

    #[track_caller]
    fn expects_last(mut self, bytes: &str) {
        let mut received = Vec::new();
        self.0.read_to_end(&mut received).unwrap();
        assert_eq!(received, hex(bytes));
    }
}

#[test]
fn each_page_is_asked_for_and_counted_once_confirmed() {
    let (mut backend, mut printer) = Backend::connected(&format!("{A4_OPENING} {DOT_PAGE} {DOT_PAGE}"));
    backend.end_job();
    printer.expects(A4_OPENING).expects(ASK).answers(&[READY]).expects(DOT_PAGE).answers(&PRINTED);
    printer.expects(ASK).answers(&["00*24"]);
    backend.says("STATE: +media-empty-error\nINFO: Insert a sheet for page 2\n");
    printer.expects("1B 69 53").answers(&[READY]).expects(DOT_PAGE).answers(&PRINTED);
    backend.says("STATE: -media-empty-error\nINFO: Printing page 2\n");
    printer.expects_last("");
    assert_eq!(backend.finish(&["PAGE", "WARNING", "ERROR"]), (0, "PAGE: 1 1\nPAGE: 2 1\n".into()));
}

#[test]
fn a_printer_may_hang_up_right_after_the_last_page() {
    let (backend, mut printer) = Backend::connected(DOT_PAGE);
    printer.expects(ASK).answers(&[READY]).expects(DOT_PAGE).answers(&PRINTED[..2]);
    drop(printer);
    backend.says("PAGE: 1 1");
    assert_eq!(backend.finish(&["ERROR"]), (0, String::new()));
}

#[test]
fn a_mute_printer_is_served_one_way_with_one_warning() {
    let (mut backend, printer) = Backend::connected(&format!("{DOT_PAGE} {DOT_PAGE}"));
    backend.end_job();
    printer.expects_last(&format!("{ASK} {DOT_PAGE} {DOT_PAGE}"));
    let (code, warnings) = backend.finish(&["WARNING"]);
    assert_eq!((code, warnings.lines().count()), (0, 1));
}

#[test]
fn an_unconfirmed_page_holds_the_job() {
    for (last_words, cause) in
        [(&["02 00 00*8 02 00*13"][..], "out of paper"), (&[], "closed the connection")]
    {
        let (backend, mut printer) = Backend::connected(DOT_PAGE);
        printer.expects(ASK).answers(&[READY]).expects(DOT_PAGE).answers(last_words);
        drop(printer);
        let (code, log) = backend.finish(&["PAGE", "ERROR"]);
        assert!(
            code == 3 && log.starts_with("ERROR: Page 1 is not confirmed") && log.contains(cause),
            "{log}"
        );
    }
}

#[test]
fn a_cancel_resets_the_printer() {
    let (mut backend, mut printer) = Backend::connected("1B 7E 2A 01 00 80  1B 7E 2A 05");
    printer.expects(ASK).answers(&[READY]).expects("1B 7E 2A 01 00 80");
    backend.process.terminate();
    printer.expects_last("00*700 1B 40");
    assert!(backend.process.exit().success());
}

#[test]
fn a_job_that_stops_in_mid_page_is_an_error() {
    let (mut backend, mut printer) = Backend::connected("1B 7E 2A 01 00 80");
    backend.end_job();
    printer.expects(ASK).answers(&[READY]);
    printer.expects_last("1B 7E 2A 01 00 80  00*700 1B 40");
    let (code, log) = backend.finish(&["ERROR"]);
    assert!(code == 5 && log.contains("middle of page 1"), "{log}");
}

#[test]
fn it_waits_for_a_printer_that_is_off() {
    // No other test uses this loopback address, so the port stays free meanwhile.
    let address = TcpListener::bind("127.0.0.63:0").unwrap().local_addr().unwrap();
    let mut backend = Backend::start(&format!("pj://{address}/"), "48 69 0C");
    backend.end_job();
    backend.says("STATE: +connecting-to-device\nINFO: Waiting for the printer");
    Printer::accept(&TcpListener::bind(address).unwrap()).expects_last("48 69 0C");
    assert_eq!(backend.finish(&["STATE: -connecting"]), (0, "STATE: -connecting-to-device\n".into()));
}

#[test]
fn a_bad_uri_keeps_the_job_and_names_the_cure() {
    let (code, log) = Backend::start("pj://localhost:99999", DOT_PAGE).finish(&[""]);
    assert!(
        code == 3 && log.starts_with("ERROR:") && log.contains("pj://HOST:PORT") && log.lines().count() == 1,
        "{log}"
    );
}
