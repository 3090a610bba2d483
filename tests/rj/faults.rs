//! The backend and a virtual RJ whose faults last until the test puts them right.

use super::manual::Media;
use crate::support::cupsd::Queue;
use crate::support::filter::file_of;
use crate::support::printer::VirtualPrinter;
use crate::support::raster::document;
use crate::support::sheet::Sheet;
use crate::support::{program, succeed, text};

const MODEL: &str = "RJ-4250WB";

/// Each label has one dot, whose column is its number.
fn start_labels(flags: &str, count: usize, options: &str) -> (Queue, String) {
    let stored = if flags.contains("--stored-paper") { "" } else { "--stored-paper 102x26mm" };
    let printer = VirtualPrinter::with(MODEL, &format!("{stored} {flags}"));
    let queue = Queue::of(printer, MODEL, "pj");
    let blank = Media::of(MODEL, "102x26mm").raster(0);
    let labels: Vec<_> = (0..count).map(|number| blank.clone().with(&[(number, 5)])).collect();
    let job = queue.start(&[file_of(&document(&labels)).path()], &format!("media=102x26mm {options}"));
    (queue, job)
}

#[track_caller]
fn assert_each_once_in_order(sheets: &[Sheet], count: usize) {
    assert!(
        sheets.iter().map(|sheet| sheet.black.clone()).eq((0..count).map(|number| vec![(12 + number, 29)]))
    );
}

#[test]
fn five_hundred_labels_survive_a_change_of_roll() {
    let (queue, job) =
        start_labels("--fault paper-end:page=251,for=600 --fault cover-open:page=101,for=600", 500, "");
    queue.shows(&["cover-open-error", "Close the cover to print page 101"]);
    queue.printer.remedy();
    queue.shows(&["media-empty-error", "Load paper for page 251"]);
    queue.printer.remedy();
    let printout = queue.finish(&job, "500 labels");
    assert_each_once_in_order(&printout.sheets, 500);
    let is_told = |problem: &String| {
        ["Page 101 ", "Page 251 "].iter().any(|page| problem.contains(page))
            && problem.contains("will be sent again")
    };
    assert!(
        matches!(printout.problems.len(), 1 | 2) && printout.problems.iter().all(is_told),
        "{:?}",
        printout.problems
    );
}

#[test]
fn each_wait_is_told_in_plain_words_in_band_and_by_snmp() {
    for (fault, shown) in [
        (
            "wrong-media",
            ["media-needed-error", "Load 102 x 26 mm labels for page 2; the printer has 58 mm roll paper"],
        ),
        ("overheating", ["other-error", "The printer has overheated"]),
        ("buffer-full", ["other-error", "the printer's buffer is full"]),
        ("peel", ["now printing", "Take the label from the peeler"]),
    ] {
        std::thread::scope(|scope| {
            for status in ["inband", "snmp"] {
                scope.spawn(move || {
                    let (queue, job) =
                        start_labels(&format!("--status {status} --fault {fault}:page=2,for=600"), 2, "");
                    queue.shows(&shown);
                    queue.printer.remedy();
                    let printout = queue.finish(&job, fault);
                    assert_each_once_in_order(&printout.sheets, 2);
                    assert!(!printout.problems.concat().contains("The job sets the printer"), "{fault}");
                });
            }
        });
    }
}

#[test]
fn stored_paper_of_another_size_is_refused_and_the_job_can_be_cancelled() {
    let (queue, job) = start_labels("--stored-paper 102x152mm", 1, "StoredPaper=ON");
    queue.shows(&["Load 102 x 26 mm labels for page 1; the printer has 102 x 152 mm labels"]);
    queue.server.run(&format!("cancel {job}"));
    let label = file_of(&Media::of(MODEL, "102x26mm").raster(0).with(&[(0, 5)]).bytes());
    assert_each_once_in_order(&queue.print(label.path(), "media=102x26mm"), 1);
}

#[test]
fn status_names_the_paper_and_the_error() {
    let printer =
        VirtualPrinter::with("RJ-3050", "--stored-paper 60x92mm --battery half --fault cover-open:for=600");
    let status =
        |more: &[&str]| text(&succeed(program("pjctl").args(["status", &printer.uri]).args(more)).stdout);
    assert_eq!(
        status(&[]),
        "Model:   RJ-3050\nState:   not ready\nPaper:   loaded; set for 60 x 92 mm labels\nBattery: half\n\
         Errors:  the cover is open\n"
    );
    assert!(
        status(&["--json"]).contains(r#""errors":["cover-open"],"media":{"length_mm":92,"width_mm":60}"#)
    );
}

#[test]
fn a_roll_that_ends_is_waited_for_however_the_printer_shows_it() {
    for habit in ["busy-when-empty", "quiet-when-empty"] {
        let (queue, job) = start_labels(&format!("--habit {habit} --fault no-paper:page=2,for=600"), 2, "");
        queue.shows(&["media-empty-error", "Load paper for page 2"]);
        queue.printer.remedy();
        let printout = queue.finish(&job, habit);
        assert_each_once_in_order(&printout.sheets, 2);
        assert_eq!(printout.problems, [""; 0], "{habit}");
    }
}

#[test]
fn status_shows_an_empty_printer_as_not_ready_however_the_printer_shows_it() {
    for (habit, errors) in [("busy-when-empty", "the printer is out of paper"), ("quiet-when-empty", "none")]
    {
        let printer = VirtualPrinter::with("RJ-3150Ai", &format!("--habit {habit} --fault no-paper:for=600"));
        assert_eq!(
            text(&succeed(program("pjctl").args(["status", &printer.uri])).stdout),
            format!(
                "Model:   RJ-3150Ai\nState:   not ready\nPaper:   none\nBattery: on mains power\nErrors:  {errors}\n"
            )
        );
    }
}

#[test]
fn status_reaches_an_rj_that_answers_only_in_raster_mode() {
    let printer = VirtualPrinter::with(MODEL, "--habit deaf-in-template-mode");
    let uri = printer.uri_with("status=inband");
    assert!(text(&succeed(program("pjctl").args(["status", &uri])).stdout).starts_with("Model:   RJ-4250WB"));
}

#[test]
fn a_template_prints_after_a_raster_job() {
    let (queue, job) = start_labels("", 1, "");
    assert_each_once_in_order(&queue.finish(&job, "before").sheets, 1);
    succeed(program("pjctl").args([
        "template",
        "print",
        &queue.printer.uri,
        "--number",
        "3",
        "--field",
        "Name=x",
    ]));
    assert!(text(&queue.printer.file("pages/templates.jsonl")).contains("Name"));
}
