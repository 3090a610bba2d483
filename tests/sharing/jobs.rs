//! Faults, restarts and load.

use std::fs;

use nix::sys::signal::Signal;

use super::{bands, numbered};
use crate::support::filter::print_document;
use crate::support::sharing::*;
use crate::support::{bin_dir, project, succeed, text, tool, wait_for};

#[test]
fn the_client_sees_paper_out_the_battery_and_the_confirmed_pages() {
    let shared = Shared::start("PJ-822", "--battery low --fault no-paper:page=2,for=600");
    let id = shared.submit(&[], &numbered(3));
    let printer = shared.await_printer("printer-state-message", "Insert a sheet for page 2");
    assert_eq!(
        printer.get("printer-state-reasons"),
        "media-empty-error,media-needed,org.pj.battery-low-warning"
    );
    assert_eq!([printer.get("marker-levels"), shared.job(id).get("job-impressions-completed")], ["15", "1"]);
    let second = shared.submit(&[], &numbered(1));
    shared.printer.remedy();
    shared.await_job(second, COMPLETED);
    assert_eq!(bands(&shared.printer.take_sheets()), [1, 2, 3, 1]);
}

#[test]
fn an_idle_printer_s_status_is_fresh_and_its_absence_is_logged_once() {
    let mut shared = Shared::start("RJ-3150", "--stored-paper 76x44mm --fault cover-open:for=600");
    shared.await_printer("printer-state-reasons", "cover-open");
    shared.printer.remedy();
    shared.await_printer("printer-state-reasons", "none");

    shared.flags[1] = "pj://127.0.0.1:1".to_owned();
    shared.run();
    let first: u64 =
        shared.await_printer("printer-state-reasons", "offline").get("printer-up-time").parse().unwrap();
    wait_for("several more requests", || {
        (shared.ask(GET_PRINTER_ATTRIBUTES, &[]).get("printer-up-time").parse::<u64>().unwrap() > first + 5)
            .then_some(())
    });
    assert_eq!(shared.ask(GET_PRINTER_ATTRIBUTES, &[]).get("media-ready"), "om_label-76-44_76x44mm");
    assert_eq!(shared.log().lines().count(), 1, "{}", shared.log());
}

#[test]
fn after_a_kill_or_a_restart_each_page_prints_once() {
    for signal in [Signal::SIGKILL, Signal::SIGTERM] {
        let mut shared = Shared::start("PJ-822", "--fault no-paper:page=3,for=600");
        let identity = |shared: &Shared| {
            (
                shared.ask(GET_PRINTER_ATTRIBUTES, &[]).get("printer-uuid"),
                fs::read(shared.state.join("key.pem")).unwrap(),
            )
        };
        let before = identity(&shared);
        let [_, second] = [4, 1].map(|pages| shared.submit(&[], &numbered(pages)));
        shared.await_printer("printer-state-message", "page 3");
        let mut server = shared.server.take().unwrap();
        server.signal(signal);
        server.exit();
        shared.printer.remedy();
        shared.run();
        shared.await_job(second, COMPLETED);
        assert_eq!(bands(&shared.printer.take_sheets()), [1, 2, 3, 4, 1], "{signal}");
        assert!(identity(&shared) == before && shared.documents() == 0);
        assert_eq!(shared.submit(&[], b"next"), second + 1);
    }
}

#[test]
fn a_job_that_the_backend_holds_keeps_its_document_though_each_page_was_counted() {
    let shared = Shared::start(
        "RJ-4250WB",
        "--speed 100 --habit slow-first-answer=12 --habit late-start=4 --fault paper-end:for=600",
    );
    let id = shared.submit(&[], &numbered(1));
    wait_for("the job to be held", || (shared.job(id).get("job-state") == "4").then_some(()));
    assert_eq!(shared.documents(), 1);
}

#[test]
fn a_job_can_be_held_released_and_cancelled_at_any_point() {
    let shared = Shared::start("PJ-822", "--fault no-paper:page=3,for=600");
    let [released, dropped] =
        [1, 2].map(|pages| shared.submit(&[keyword("job-hold-until", "indefinite")], &numbered(pages)));
    assert_eq!(shared.ask(CANCEL_JOB, &[integer("job-id", dropped)]).status(), 0);
    assert_eq!(shared.ask(RELEASE_JOB, &[integer("job-id", dropped)]).status(), 0x0404);
    assert_eq!(shared.ask(RELEASE_JOB, &[integer("job-id", released)]).status(), 0);
    let stuck = shared.submit(&[], &numbered(3));
    shared.await_printer("printer-state-message", "page 2");
    shared.await_printer("printer-state-reasons", "media-empty");
    shared.ask(CANCEL_JOB, &[integer("job-id", stuck)]);
    shared.await_job(stuck, CANCELED);
    assert_eq!((bands(&shared.printer.take_sheets()), shared.documents()), (vec![1, 1], 0));
}

#[test]
fn a_job_that_keeps_failing_is_held_and_goes_on_when_released() {
    let shared = Shared::start("PJ-822", "--speed 85 --fault unknown-error:page=2,for=0.2,times=3");
    let id = shared.submit(&[], &numbered(2));
    assert!(shared.await_job(id, HELD).get("job-state-message").contains("Page 2 failed"));
    shared.ask(RELEASE_JOB, &[integer("job-id", id)]);
    shared.await_job(id, COMPLETED);
    assert_eq!(bands(&shared.printer.take_sheets_despite_warnings()), [1, 2]);
}

#[test]
fn a_document_can_follow_its_job_and_only_one() {
    let shared = Shared::start("RJ-3150", "");
    let id = shared.ask(CREATE_JOB, &[]).job();
    let send = |is_last, document: &[u8]| {
        let fields = [
            integer("job-id", id),
            field(0x22, "last-document", [is_last]),
            field(0x47, "document-charset", "iso-8859-2"),
        ];
        shared.send(SERVER, &[], &request(SEND_DOCUMENT, &fields, document)).status()
    };
    assert_eq!([send(0, b"5 z\xB3"), send(0, b"more"), send(1, b"")], [0, 0x0509, 0]);
    shared.await_job(id, COMPLETED);
    let expected = print_document("RJ-3150", "", crate::support::filter::file_of("5 zł".as_bytes())).sheets();
    assert!(shared.printer.take_sheets() == expected);
}

#[test]
fn two_hundred_jobs_from_twenty_clients_each_print_once() {
    let shared = &Shared::start("RJ-2150", "");
    // A job's number is the length of its bar and the count of its lines.
    let document = |number: usize| format!("{}\n", "█".repeat(1 + number % 20)).repeat(1 + number / 20);
    let ids: Vec<i32> = std::thread::scope(|scope| {
        let client = |client: usize| {
            scope.spawn(move || {
                (0..10)
                    .map(|job| shared.submit(&[], document(job * 20 + client).as_bytes()))
                    .collect::<Vec<_>>()
            })
        };
        (0..20)
            .map(client)
            .collect::<Vec<_>>()
            .into_iter()
            .flat_map(|client| client.join().unwrap())
            .collect()
    });
    (1..=200).step_by(20).chain([200]).for_each(|id| _ = shared.await_job(id, COMPLETED));
    let number = |[width, height]: [usize; 2]| (height / 26 - 1) * 20 + width / 13 - 1;
    let mut printed: Vec<usize> =
        shared.printer.take_sheets().iter().map(|sheet| number(sheet.ink_size())).collect();
    printed.sort();
    assert!(printed.into_iter().eq(0..200) && ids.iter().sum::<i32>() == (1..=200).sum::<i32>());
}

#[test]
fn a_full_disk_refuses_new_jobs_and_loses_no_accepted_one() {
    let mut shared = Shared::stopped("PJ-822", "--fault no-paper:page=2,for=600");
    fs::create_dir(&shared.state).unwrap();
    succeed(
        shared.namespace.command("mount").args(["-t", "tmpfs", "-o", "size=2m", "small"]).arg(&shared.state),
    );
    shared.run();
    let [_, second] = [2, 1].map(|pages| shared.submit(&[], &numbered(pages)));
    shared.await_printer("printer-state-reasons", "media-empty");
    let refusal = shared.send(SERVER, &[], &request(PRINT_JOB, &[], &vec![b'x'; 3 << 20]));
    assert!(refusal.status() == 0x0505 && refusal.get("status-message").contains("no room"));
    let filling =
        shared.namespace.command("cp").arg("/dev/zero").arg(shared.state.join("filler")).output().unwrap();
    assert!(text(&filling.stderr).contains("No space"));
    let validation = shared.ask(VALIDATE_JOB, &[]);
    assert_eq!(
        (validation.status(), validation.get("printer-state-reasons")),
        (0x0505, "spool-area-full".into())
    );
    shared.await_printer("printer-state-reasons", "spool-area-full");
    shared.printer.remedy();
    shared.await_job(second, COMPLETED);
    shared.run();
    assert_eq!(shared.job(second).get("job-state"), COMPLETED);
    assert_eq!(bands(&shared.printer.take_sheets()), [1, 2, 1]);
}

/// The fixture is a state folder of format 1, without its key. It is never regenerated.
#[test]
fn a_state_folder_of_format_1_opens_whole_and_a_later_one_is_left_alone() {
    let mut shared = Shared::stopped("RJ-3150", "");
    succeed(tool("cp").arg("-r").arg(project("tests/fixtures/server-state-1")).arg(&shared.state));
    shared.run();
    let printer = shared.ask(GET_PRINTER_ATTRIBUTES, &[]);
    assert_eq!(
        [printer.get("printer-uuid"), printer.get("media-ready")],
        ["urn:uuid:5f0c2d1e-8a47-4b39-9c60-3e7d1a2b4c58", "om_roll-58_58x297mm"]
    );
    // Clients know the printer by its name, so that gains no digits.
    assert!(!printer.get("printer-dns-sd-name").contains("5f0c"));
    assert!(printer.get("printer-up-time").parse::<u32>().unwrap() < 3600);
    assert_eq!(shared.await_job(7, HELD).get("job-name"), "Receipt");
    shared.ask(RELEASE_JOB, &[integer("job-id", 7)]);
    shared.await_job(7, COMPLETED);
    assert_eq!(bands(&shared.printer.take_sheets()), [2, 2]);

    let complaint = |shared: &Shared| {
        let mut server = shared.namespace.command(bin_dir().join("pj-server"));
        text(&server.args(&shared.flags).arg("--state").arg(&shared.state).output().unwrap().stderr)
    };
    assert!(complaint(&shared).contains("another pj-server"));
    shared.server = None;
    fs::write(shared.state.join("server.json"), r#"{"format": 3}"#).unwrap();
    assert!(complaint(&shared).contains("install the later release"));
}

/// The fixture is a state folder of format 2, without its key. It is never regenerated.
#[test]
fn a_state_folder_of_format_2_opens_whole() {
    let mut shared = Shared::stopped("RJ-3150", "");
    succeed(tool("cp").arg("-r").arg(project("tests/fixtures/server-state-2")).arg(&shared.state));
    shared.run();
    let printer = shared.api(SERVER, "GET /printer", b"").1;
    assert_eq!(
        [&printer["paper"]["label"], &printer["options"]["OffsetX"]],
        ["70 x 30 mm Label (gaps of 2 mm)", "1.5"]
    );
    assert!(
        printer["name"].as_str().unwrap().ends_with("(5f0c)")
            && printer["sizes"].to_string().contains("50x40mm")
    );
    let [held, printed] = [7, 8].map(|id| shared.api(SERVER, &format!("GET /jobs/{id}"), b"").1);
    assert_eq!(
        [&held["state"], &held["warnings"][0], &printed["state"]],
        ["pending-held", "Check page 1", "completed"]
    );
    assert_eq!(shared.api(SERVER, "POST /jobs/7/release?wait=true", b"").1["printed"], 2);
}
