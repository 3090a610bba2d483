//! `commandtopj`, alone and through a real cupsd.

use std::process::Output;

use crate::support::cupsd::Queue;
use crate::support::filter::file_of;
use crate::support::printer::VirtualPrinter;
use crate::support::{hex, ppd, program, succeed, text};

const SELF_TEST: &str = "00*700  1B 69 61 00  1B 40  1B 7E 73 01 00";
const CLEAN: &str = "00*700  1B 69 61 00  1B 40  1B 7E 63 01 00";
const REPORT: &str = "00*700  1B 69 53";

fn filter(file: &str) -> Output {
    let file = file_of(file.as_bytes());
    program("commandtopj").args(["7", "user", "title", "1", ""]).arg(file.path()).output().unwrap()
}

fn send(queue: &Queue, command: &str) {
    let file = file_of(format!("#CUPS-COMMAND\n{command}\n").as_bytes());
    let printout = queue.submit(&[file.path()], "");
    assert!(printout.sheets.is_empty() && printout.problems.is_empty(), "{:?}", printout.problems);
}

#[test]
fn each_command_becomes_the_manuals_bytes() {
    for (commands, bytes) in [
        ("PrintSelfTestPage", SELF_TEST),
        ("clean all # a comment", CLEAN),
        ("ReportLevels\r\n\r\n  REPORTSTATUS", REPORT),
        ("# Clean\nReportStatus\nPrintSelfTestPage", &format!("{REPORT} {SELF_TEST}")),
    ] {
        let output = filter(&format!("#CUPS-COMMAND\n{commands}"));
        assert!(output.status.success() && !text(&output.stderr).contains("WARNING"), "{output:?}");
        assert_eq!(output.stdout, hex(bytes), "{commands}");
    }
}

#[test]
fn other_text_never_reaches_the_printer() {
    for (file, code, message) in [
        ("#CUPS-COMMAND\nAutoConfigure\n", 0, "WARNING: The command \"AutoConfigure\" is skipped"),
        ("Clean\n", 1, "ERROR: This is no CUPS command file"),
    ] {
        let output = filter(file);
        assert_eq!((output.status.code(), output.stdout.len()), (Some(code), 0));
        assert!(text(&output.stderr).starts_with(message), "{output:?}");
    }
}

#[test]
fn an_rj_gets_only_the_commands_of_its_manual() {
    let file = file_of(b"#CUPS-COMMAND\nClean\nPrintSelfTestPage\nReportLevels\n");
    let mut command = program("commandtopj");
    let output =
        succeed(command.args(["7", "user", "title", "1", ""]).arg(file.path()).env("PPD", ppd("RJ-3050")));
    assert_eq!(output.stdout, hex(REPORT));
    assert_eq!(text(&output.stderr).matches("This printer takes ReportLevels, ReportStatus").count(), 2);
}

#[test]
fn the_commands_work_under_our_backend_and_a_stock_one() {
    for scheme in ["pj", "socket"] {
        let queue = Queue::with_backend("PJ-863", scheme);
        for command in ["ReportLevels", "PrintSelfTestPage", "Clean"] {
            send(&queue, command);
        }
        queue.printer.says("print unit settings\nenter cleaning mode\n");
    }
}

#[test]
fn a_report_leaves_the_level_and_the_state_with_cupsd_until_the_next_one() {
    for flags in ["", "--status snmp"] {
        let printer =
            VirtualPrinter::with("PJ-883", &format!("--battery half --fault no-paper:for=600 {flags}"));
        let queue = Queue::of(printer, "PJ-883", "pj");
        send(&queue, "ReportStatus");
        queue.shows(&["is idle", "Alerts: media-empty-error"]);
        let attributes = text(&succeed(queue.client("lpoptions").args(["-p", "q"])).stdout);
        for attribute in ["marker-levels=50 ", "marker-names=Battery ", "marker-types=other ", "ReportLevels"]
        {
            assert!(attributes.contains(attribute), "{attributes}");
        }
        queue.printer.remedy();
        send(&queue, "ReportLevels");
        queue.shows(&["is idle", "Alerts: none"]);
    }
}
