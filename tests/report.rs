//! `pjctl report` against the virtual printer, and the replay of the reports in `fixtures/reports`.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use nix::sys::signal::Signal;
use serde_json::Value;
use tempfile::{TempDir, tempdir};

use crate::support::filter::file_of;
use crate::support::manual::Area;
use crate::support::printer::VirtualPrinter;
use crate::support::{Running, program, project, text, wait_for, wait_for_text};

/// After the paper's name: one page came out, the four checks pass, and nothing was measured.
const ALL_WELL: &str = "1\ny\ny\ny\ny\n\n\n\n\n";

pub struct Report {
    dir: TempDir,
    pub json: Value,
    said: String,
}

impl Report {
    /// `pjctl` is the program, and `answers` what the owner types.
    #[track_caller]
    pub fn make(pjctl: Command, printer: &str, answers: &str) -> Self {
        Self::make_with(pjctl, printer, answers, |_| {})
    }

    /// `meanwhile` gets the file with what the program says.
    #[track_caller]
    fn make_with(mut pjctl: Command, printer: &str, answers: &str, meanwhile: impl FnOnce(&Path)) -> Self {
        let (dir, log) = (tempdir().unwrap(), file_of(b""));
        pjctl.args(["report", printer, "--output"]).arg(dir.path().join("report.json"));
        pjctl.stdin(File::open(file_of(answers.as_bytes())).unwrap()).stdout(File::create(&log).unwrap());
        let mut run = Running::start(&mut pjctl);
        meanwhile(log.path());
        assert!(run.exit().success());
        Self::read(dir, fs::read_to_string(log).unwrap())
    }

    fn read(dir: TempDir, said: String) -> Self {
        Self {
            json: serde_json::from_slice(&fs::read(dir.path().join("report.json")).unwrap()).unwrap(),
            dir,
            said,
        }
    }

    fn path(&self) -> PathBuf {
        self.dir.path().join("report.json")
    }

    /// The ids of the points with this result.
    pub fn points(&self, result: &str) -> Vec<&str> {
        let points = self.json["points"].as_array().unwrap().iter();
        points.filter(|point| point["result"] == result).map(|point| point["id"].as_str().unwrap()).collect()
    }
}

fn decode(flags: &[&str], file: &Path) -> (bool, String) {
    let output = program("pjctl").arg("decode").args(flags).arg(file).output().unwrap();
    (output.status.success(), text(&[output.stdout, output.stderr].concat()))
}

#[test]
fn the_test_page_frames_the_print_area_and_its_barcodes_scan() {
    let a4 = Area::of(300, "A4", "CutSheet");
    for (model, size, frame) in [
        ("PJ-763", "A4", [a4.sheet[0] - 2 * a4.side, a4.sheet[1] - a4.top - a4.bottom]),
        ("PJ-822", "letter", [1632, 2133]),
        ("RJ-4250WB", "102x152mm", [788, 1123]),
        ("RJ-2150", "51x26mm", [382, 157]),
        ("RJ-2150", "Roll58mm", [432, 959]),
    ] {
        let printer = VirtualPrinter::start(model);
        Report::make(program("pjctl"), &printer.uri, &format!("y\n{size}\n"));
        let [sheet] = &printer.take_sheets()[..] else { panic!("{model} {size}: not one page") };
        assert_eq!(sheet.ink_size(), frame, "{model} {size}");
        assert_eq!(sheet.scan(), ["CODE-128:PJ-TEST", "QR-Code:PJ-TEST"], "{model} {size}");
    }
}

#[test]
fn no_paper_is_used_without_a_yes() {
    let printer = VirtualPrinter::start("PJ-763");
    for answers in ["", "n\nno\n\n"] {
        let report = Report::make(program("pjctl"), &printer.address, answers);
        assert_eq!(report.points("confirmed"), ["model-code", "status-in-band", "firmware-version"]);
        assert!(
            printer.take_sheets().is_empty()
                && decode(&["--replay"], &report.path()).1.contains("nothing to replay")
        );
    }
}

/// With `UPDATE_REPORTS=DIR` the files are kept there, for `fixtures/reports`.
#[test]
fn each_habit_gives_a_simulated_report_that_replays() {
    let faults = "--fault no-paper:page=2,for=600 --fault power-off:page=3,for=2";
    let cases = [
        (
            "pj-763-hand-fed",
            "PJ-763",
            "A5",
            "--habit hand-fed=1.2 --habit receiving-first",
            &["page-statuses"][..],
        ),
        ("pj-822-serial", "PJ-822", "A5", "--pty tty --habit early-completed --page-time 1", &[]),
        ("pj-773-snmp", "PJ-773", "A5", "--status snmp --page-time 1", &[]),
        (
            "rj-4230b-completed-at-end",
            "RJ-4230B",
            "102x50mm",
            "--habit completed-at-job-end --habit deaf-in-template-mode",
            &[],
        ),
    ];
    let check = |(name, model, size, habits, refuted): (&str, &str, &str, &str, &[&str])| {
        let printer = VirtualPrinter::with(model, &format!("{faults} {habits}"));
        let last = if model.starts_with("RJ") { 4 } else { 1 };
        let answers = format!("y\n{size}\n{ALL_WELL}y\n1\ny\n{last}\n");
        let report = Report::make_with(program("pjctl"), &printer.uri, &answers, |log| {
            let asks = || fs::read_to_string(log).unwrap().split("2. No paper").nth(1)?.find(" for page 1");
            wait_for("the call for paper", asks);
            printer.remedy();
        });
        assert_eq!(printer.take_sheets_despite_warnings().len(), 2 + last, "{name}: {}", report.said);
        // A link that closes may swallow the printer's last status.
        let found = report.points("refuted").into_iter().filter(|&point| point != "power-off-status");
        assert_eq!(found.collect::<Vec<_>>(), refuted, "{name}");
        for point in ["confirmation", "paper-out-recovery", "power-off-recovery"] {
            assert!(report.points("confirmed").contains(&point), "{name}: {point}");
        }
        assert!(report.json["simulated"] == true && decode(&[], &report.path()).1.starts_with("Simulated"));
        let (has_passed, said) = decode(&["--replay"], &report.path());
        assert!(has_passed && said.matches("job-confirmed").count() == 3, "{name}: {said}");
        if let Some(folder) = std::env::var_os("UPDATE_REPORTS") {
            fs::copy(report.path(), Path::new(&folder).join(format!("simulated-{name}.json"))).unwrap();
        }
    };
    std::thread::scope(|scope| cases.into_iter().for_each(|case| _ = scope.spawn(move || check(case))));
}

#[test]
fn what_the_owner_sees_can_refute_a_point() {
    let printer = VirtualPrinter::start("PJ-862");
    // A head of 203 dpi makes the frame's 203.2 mm into 200.
    let answers = "perhaps\ny\nA3\nA4\n1\ny\nn\ny\ny\n200 mm\n279,5\n3\n9\n";
    let report = Report::make(program("pjctl"), &printer.uri, answers);
    assert_eq!(report.points("refuted"), ["scale-across", "top-edge", "line-order"]);
    assert!(report.said.contains("Answer with y or n") && report.said.contains("REFUTED"));

    let lost = Report::make(program("pjctl"), &printer.uri, "y\n\n0\n");
    assert_eq!(lost.points("refuted"), ["job-commands", "confirmation"]);
    let (has_passed, said) = decode(&["--replay"], &lost.path());
    assert!(!has_passed && said.contains("do not fit the pages that the owner counted"), "{said}");
}

#[test]
fn ctrl_c_ends_a_step_and_then_the_report_and_loses_nothing() {
    let (printer, dir) = (VirtualPrinter::with("PJ-763", "--fault no-paper:for=600"), tempdir().unwrap());
    let (mut command, log) = (program("pjctl"), dir.path().join("log"));
    command.args(["report", &printer.uri, "--output", "report.json"]).current_dir(&dir);
    let mut run = Running::start(command.stdin(Stdio::piped()).stdout(File::create(&log).unwrap()));
    run.0.stdin.as_ref().unwrap().write_all(b"y\n\n").unwrap();
    for moment in ["Insert a sheet", "How many whole pages"] {
        wait_for_text(&log, moment);
        run.signal(Signal::SIGINT);
    }
    assert!(!run.exit().success());
    let report = Report::read(dir, String::new());
    assert_eq!(
        decode(&["--replay"], &report.path()).1,
        "test-page: the same bytes; page 1 waiting, job-cancelled\n"
    );
}

/// The reports are of format 1, and are never regenerated.
#[test]
fn every_kept_report_reads_and_replays() {
    let files: Vec<_> =
        fs::read_dir(project("tests/fixtures/reports")).unwrap().map(|it| it.unwrap().path()).collect();
    assert!(files.len() >= 4);
    for file in files {
        let out = tempdir().unwrap();
        let (has_read, listing) = decode(&["--out", out.path().to_str().unwrap()], &file);
        assert!(has_read && listing.contains("status of the") && out.path().join("page-0001.png").exists());
        let is_named_simulated = file.file_name().unwrap().to_str().unwrap().starts_with("simulated-");
        assert_eq!(listing.starts_with("Simulated"), is_named_simulated, "{file:?}");
        let (has_passed, said) = decode(&["--replay"], &file);
        assert!(has_passed, "{file:?}: {said}");
    }
}

#[test]
fn a_report_that_no_longer_fits_or_is_damaged_is_refused() {
    let good = fs::read_to_string(project("tests/fixtures/reports/simulated-pj-763-hand-fed.json")).unwrap();
    for (changed, complaint) in [
        (good.replace("received 80", "received 81"), "no longer sends the recorded bytes"),
        (good.replace("verdict printed", "verdict unseen"), "no longer those of the report"),
        (good.replace("\"pjctl_report\": 1", "\"pjctl_report\": 2"), "needs a newer pjctl"),
        (good.replace(" job-end", " job-data 99999999999"), "no longer reads the job"),
        (good.replace("\"0.0", "\"1e99"), "is no entry of a transcript"),
        (good[..good.len() / 2].to_owned(), "the report is damaged"),
    ] {
        let (has_passed, said) = decode(&["--replay"], file_of(changed.as_bytes()).path());
        assert!(!has_passed && said.contains(complaint), "{complaint}: {said}");
    }
    let from_windows = format!("\u{FEFF}{}", good.replace('\n', "\r\n"));
    assert!(decode(&["--replay"], file_of(from_windows.as_bytes()).path()).0);
}
