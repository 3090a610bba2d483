//! Faults as a user sees them through a real cupsd.

use tempfile::NamedTempFile;

use crate::support::cupsd::Queue;
use crate::support::documents::{A4_POINTS, Mark, pdf};
use crate::support::printer::VirtualPrinter;
use crate::support::{bin_dir, succeed, text, wait_for};

const IDLE: [&str; 2] = ["is idle.  enabled", "Alerts: none"];

/// Page n has n bars, and more bytes than a pipe holds.
pub fn document(pages: usize) -> NamedTempFile {
    let bar = |index: usize| [50.0, 50.0 + 200.0 * index as f32, 500.0, 200.0 + 200.0 * index as f32];
    let bars: Vec<Mark> = (0..pages).map(bar).collect();
    pdf(A4_POINTS, &(1..=pages).map(|count| &bars[..count]).collect::<Vec<_>>())
}

pub fn queue(flags: &str) -> Queue {
    Queue::of(VirtualPrinter::with("PJ-763", flags), "PJ-763", "pj")
}

#[track_caller]
fn assert_finishes(queue: &Queue, id: &str, pages: &[usize]) {
    let printout = queue.finish(id, "");
    assert_eq!(printout.sheets.iter().map(|sheet| sheet.bands()).collect::<Vec<_>>(), pages);
    queue.shows(&IDLE);
}

#[test]
fn lpstat_shows_why_a_job_waits_and_the_job_goes_on_by_itself() {
    for (flags, shown) in [
        ("--fault no-paper:page=2,for=600", ["Alerts: media-empty-error", "Insert a sheet for page 2"]),
        (
            "--fault paper-end:page=2,for=600 --status snmp",
            ["Alerts: media-empty-error", "Insert a sheet for page 2"],
        ),
        ("--fault power-off:page=2,for=600", ["offline-report", "Waiting for the printer at 127.0.0.1"]),
        (
            "--fault battery-empty:page=2,for=600",
            ["Alerts: org.pj.battery-empty-error", "Connect the charger"],
        ),
    ] {
        let queue = queue(flags);
        let id = queue.start(&[document(3).path()], "");
        queue.shows(&shown);
        queue.printer.remedy();
        assert_finishes(&queue, &id, &[1, 2, 3]);
    }
}

#[test]
fn a_cancel_clears_the_reason_and_the_next_job_prints() {
    for (fault, shown) in [("no-paper", "Alerts: media-empty-error"), ("power-off", "offline-report")] {
        let queue = queue(&format!("--fault {fault}:page=2,for=600"));
        let id = queue.start(&[document(3).path()], "");
        queue.shows(&[shown]);
        succeed(queue.client("cancel").arg(id));
        queue.shows(&IDLE);
        assert_eq!(queue.printer.take_sheets().len(), 1);
        queue.printer.remedy();
        assert_finishes(&queue, &queue.start(&[document(2).path()], ""), &[1, 2]);
    }
}

#[test]
fn no_error_policy_disables_the_queue() {
    let policies = ["stop-printer", "retry-job", "retry-current-job", "abort-job"];
    let too_short = queue("--fault paper-end:times=12,for=0.1");
    let wrong_model = Queue::of(VirtualPrinter::start("PJ-762"), "PJ-763", "pj");
    for (index, policy) in policies.into_iter().enumerate() {
        for queue in [&too_short, &wrong_model] {
            queue.set_defaults(&format!("printer-error-policy={policy}"));
            queue.start(&[document(3).path()], "");
        }
        too_short.shows(&[
            IDLE[0],
            IDLE[1],
            "Status: The paper ran out 3 times on page 1",
            "job-hold-until-specified",
        ]);
        wait_for("the job to end", || (!wrong_model.lpstat().contains("queued for")).then_some(()));
        wrong_model.shows(&IDLE);
        let ended =
            text(&succeed(wrong_model.client("lpstat").args(["-l", "-W", "completed", "-o", "q"])).stdout);
        assert_eq!(
            ended.matches("Status: The job is for a PJ-763, but the printer is the PJ-762").count(),
            index + 1
        );
        succeed(too_short.client("cancel").arg("-a"));
    }
    assert_finishes(&too_short, &too_short.start(&[document(1).path()], ""), &[1]);
}

#[test]
fn pjctl_status_takes_a_queues_name_or_finds_the_only_one() {
    let queue = queue("--battery half");
    let pjctl = || queue.client(bin_dir().join("pjctl").to_str().unwrap());
    for args in [&["status", "q"][..], &["status"]] {
        assert!(text(&succeed(pjctl().args(args)).stdout).contains("Battery: half\n"));
    }
    let output = pjctl().args(["status", "no_such"]).output().unwrap();
    assert!(text(&output.stderr).contains("CUPS has no queue \"no_such\""), "{output:?}");
}
