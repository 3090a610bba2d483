//! A job that is interrupted goes on at its first unconfirmed page, and jobs take turns.

use std::fs;

use nix::sys::signal::Signal;

use crate::queue_faults::{document, queue};
use crate::support::backend::Backend;
use crate::support::cupsd::Queue;
use crate::support::manual::{A4_OPENING, numbered_page};
use crate::support::printer::VirtualPrinter;
use crate::support::{hex, wait_for};

/// A job of three pages whose second waits for paper, and the job's number.
fn stuck_at_page_2() -> (Queue, String) {
    let queue = queue("--fault no-paper:page=2,for=600");
    let id = queue.start(&[document(3).path()], "");
    queue.shows(&["Insert a sheet for page 2"]);
    (queue, id)
}

fn log(queue: &Queue) -> String {
    fs::read_to_string(queue.server.path("log/error_log")).unwrap()
}

/// Puts paper in, and returns the pages that have come out when the job has ended.
fn printout(queue: &Queue) -> Vec<usize> {
    queue.printer.remedy();
    wait_for("the job to end", || (!queue.lpstat().contains("queued for")).then_some(()));
    queue.printer.take_sheets_despite_warnings().iter().map(|sheet| sheet.bands()).collect()
}

fn hold(queue: &Queue, id: &str) {
    queue.server.run(&format!("lp -i {id} -H hold"));
    queue.shows(&["is idle"]);
}

#[test]
fn each_kind_of_interruption_costs_no_page_and_repeats_none() {
    for kind in ["hold", "pause", "restart", "power cut"] {
        let (mut queue, id) = stuck_at_page_2();
        match kind {
            "hold" => {
                hold(&queue, &id);
                queue.server.run(&format!("lp -i {id} -H resume"));
            }
            "pause" => {
                queue.server.run("cupsdisable q");
                queue.server.run("cupsenable q");
            }
            _ => queue.server.restart(Signal::SIGTERM),
        }
        // cupsd stores a new job only after some time, or as it shuts down.
        if kind == "power cut" {
            queue.shows(&["Insert a sheet for page 2"]);
            queue.server.restart(Signal::SIGKILL);
        }
        assert_eq!(printout(&queue), [1, 2, 3], "{kind}");
        assert!(log(&queue).contains("Going on at page 2"), "{kind}");

        queue.server.run(&format!("lp -i {id} -H restart"));
        assert_eq!(printout(&queue), [1, 2, 3], "{kind}: a finished job prints whole");
        assert_eq!(fs::read_dir(queue.server.path("cache/printer-driver-pj")).unwrap().count(), 0);
    }
}

#[test]
fn a_hold_while_a_page_is_printing_repeats_it_only_with_a_warning() {
    for (is_in_time, pages) in [(true, &[1, 2][..]), (false, &[1, 1, 2])] {
        let queue = queue("--fault stall:byte=9999999,for=600");
        let id = queue.start(&[document(2).path()], "");
        // This fault strikes at the form feed.
        queue.printer.says("fault on page 1");
        queue.server.run(&format!("lp -i {id} -H hold"));
        if is_in_time {
            queue.printer.remedy();
        }
        // The queue is idle once the backend has its result, or has given up on it.
        queue.shows(&["is idle"]);
        queue.printer.remedy();
        queue.printer.says("page-0001");
        queue.server.run(&format!("lp -i {id} -H resume"));
        assert_eq!(printout(&queue), pages);
        assert_eq!(log(&queue).contains("Page 1 may come out twice"), pages.len() == 3);
    }
}

#[test]
fn a_job_for_a_class_leaves_an_absent_printer_for_another_member() {
    let queue = queue("");
    let ppd = crate::support::ppd("PJ-763");
    // No other test uses this loopback address, so the port stays free. cupsd gives each member one of the jobs.
    let address = std::net::TcpListener::bind("127.0.0.64:0").unwrap().local_addr().unwrap();
    queue.server.run(&format!("lpadmin -p absent -E -v pj://{address} -P {}", ppd.display()));
    for command in ["lpadmin -p q -c both", "lpadmin -p absent -c both", "cupsenable both", "cupsaccept both"]
    {
        queue.server.run(command);
    }
    let file = document(1);
    for _ in 0..2 {
        queue.server.run(&format!("lp -d both -o media=A4 {}", file.path().display()));
    }
    queue.printer.says("page-0002");
    assert!(log(&queue).contains("goes to another printer of the class"));
}

#[test]
fn a_job_that_is_changed_while_it_is_held_skips_nothing() {
    for (change, pages) in
        [("-o Resume=OFF", &[1, 1, 2, 3][..]), ("-P 1,3", &[1, 1, 3]), ("-o BrDensity=9", &[1, 1, 2, 3])]
    {
        let (queue, id) = stuck_at_page_2();
        hold(&queue, &id);
        queue.server.run(&format!("lp -i {id} {change} -H resume"));
        assert_eq!(printout(&queue), pages, "{change}");
        assert_eq!(log(&queue).contains("The job has changed since"), change != "-o Resume=OFF", "{change}");
    }
}

#[test]
fn a_job_of_several_documents_is_held_like_any_other() {
    let queue = queue("--fault paper-end:page=2,times=3,for=0.1");
    let id = queue.start(&[document(3).path(), document(2).path(), document(1).path()], "");
    queue.shows(&["is idle", "job-hold-until-specified"]);
    queue.server.run(&format!("lp -i {id} -H resume"));
    assert_eq!(printout(&queue), [1, 2, 3, 1, 2, 1]);
}

#[test]
fn a_job_outlasts_max_job_time() {
    let mut queue = queue("--fault stall:page=2,for=25");
    let configuration = queue.server.path("etc/cupsd.conf");
    fs::write(&configuration, fs::read_to_string(&configuration).unwrap() + "MaxJobTime 6\n").unwrap();
    queue.server.restart(Signal::SIGTERM);
    assert_eq!(queue.submit(&[document(3).path()], "").sheets.len(), 3);
}

#[test]
fn a_second_job_waits_for_its_turn_at_a_network_printer() {
    let printer = VirtualPrinter::with("PJ-763", "--fault no-paper:page=2,for=600");
    let job = hex(&format!("{A4_OPENING} {0} {0}", numbered_page(1, 9)));
    let first = Backend::piped(&printer.uri, &job);
    first.says("Insert a sheet for page 2");
    let second = Backend::piped(&printer.uri, &job);
    second.says("another program is using it");
    printer.remedy();
    assert_eq!([first.finish(&[]).0, second.finish(&[]).0], [0, 0]);
    assert_eq!(printer.take_sheets().len(), 4);
}
