//! `pjctl doctor` against a real cupsd. `guest/usb` covers a missing device and its permissions.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;

use crate::support::cupsd::Queue;
use crate::support::documents::{A4_POINTS, pdf};
use crate::support::filter::file_of;
use crate::support::printer::VirtualPrinter;
use crate::support::{ppd, program, succeed, text};

/// Each failure must have all the texts of its entry: the cause, and the cure.
#[track_caller]
fn assert_failures(queue: &Queue, expected: &[[&str; 2]]) {
    let output = queue.server.adopt(program("pjctl")).args(["doctor", "q"]).output().unwrap();
    let report = text(&output.stdout);
    let failures: Vec<_> = report.lines().filter(|line| line.starts_with("FAIL")).collect();
    assert_eq!(failures.len(), expected.len(), "{report}");
    for (failure, texts) in failures.iter().zip(expected) {
        assert!(texts.iter().all(|text| failure.contains(text)), "{report}");
    }
    assert_eq!(output.status.success(), expected.is_empty());
}

#[test]
fn a_paused_queue_and_a_held_job_are_found() {
    let queue = Queue::new("PJ-763");
    assert_failures(&queue, &[]);
    queue.server.run("cupsdisable q");
    queue.start(&[pdf(A4_POINTS, &[&[]]).path()], "job-hold-until=indefinite");
    queue.server.run("cupsreject q");
    assert_failures(
        &queue,
        &[["paused", "cupsenable q"], ["refuses", "cupsaccept q"], ["held", "lp -i q-1 -H resume"]],
    );
}

#[test]
fn missing_files_and_unsafe_modes_are_found() {
    let queue = Queue::new("PJ-763");
    fs::remove_file(queue.server.path("bin/filter/commandtopj")).unwrap();
    fs::set_permissions(queue.server.path("bin/backend/pj"), Permissions::from_mode(0o775)).unwrap();
    assert_failures(&queue, &[["commandtopj\" is missing", "make install"], ["0775", "chmod 755"]]);
}

#[test]
fn a_ppd_for_the_wrong_model_is_found_and_the_cure_works() {
    let queue = Queue::of(VirtualPrinter::start("PJ-822"), "PJ-763", "pj");
    let cure = "setup --name q --model PJ-822";
    assert_failures(&queue, &[["PPD of the PJ-763", cure]]);
    assert!(
        queue.server.adopt(program("pjctl")).args(cure.split(' ')).arg("--yes").status().unwrap().success()
    );
    assert_failures(&queue, &[]);
}

#[test]
fn no_paper_is_found_before_and_during_a_job() {
    let queue = Queue::of(VirtualPrinter::with("PJ-763", "--fault no-paper:for=600"), "PJ-763", "pj");
    assert_failures(&queue, &[["paper", "insert a sheet"]]);
    queue.start(&[pdf(A4_POINTS, &[&[]]).path()], "");
    queue.shows(&["media-empty"]);
    assert_failures(&queue, &[["a job is waiting", "insert a sheet"]]);
}

#[test]
fn a_printer_that_is_off_is_found() {
    let queue = Queue::new("PJ-763");
    queue.server.run("lpadmin -p q -v pj://127.0.0.1:1");
    assert_failures(&queue, &[["port 1", "Check that it is on"]]);
}

#[test]
fn a_stopped_cups_is_found() {
    let output =
        program("pjctl").args(["doctor", "q"]).env("CUPS_SERVER", "/nonexistent/socket").output().unwrap();
    assert!(!output.status.success());
    assert!(text(&output.stdout).starts_with("FAIL  CUPS is not running; start it with"));
}

#[test]
fn a_job_that_a_filter_has_stopped_is_found_with_its_message() {
    let queue = Queue::new("PJ-763");
    queue.start(&[file_of(b"%PDF-1.4 junk").path()], "");
    queue.shows(&["job-completed-with-errors", "is idle"]);
    assert_failures(&queue, &[["the PDF file is damaged", "cancel q-1"]]);
}

#[test]
fn a_driverless_queue_is_no_failure() {
    let queue = Queue::new("PJ-763");
    let ours = fs::read_to_string(ppd("PJ-883")).unwrap();
    let driverless = file_of(ours.replace(", printer-driver-pj", " - IPP Everywhere").as_bytes());
    queue.server.add_queue("van", "ipp://127.0.0.1:1/ipp/print", driverless.path());
    succeed(queue.server.adopt(program("pjctl")).arg("doctor"));
}
