//! `pjctl self-test`, `clean`, `calibrate`, `firmware-version`, `reset` and `template delete-all`.

use std::fs::File;

use super::run::{fails, pjctl, says, writes};
use crate::support::filter::file_of;
use crate::support::printer::VirtualPrinter;
use crate::support::{hex, succeed, text};

#[test]
fn each_command_writes_the_manuals_bytes() {
    for (words, expected) in [
        ("self-test --model PJ-763", "1B 69 61 00  1B 40  1B 7E 73 01 00"),
        ("clean --model PJ-623", "1B 69 61 00  1B 40  1B 7E 63 01 00"),
        ("calibrate --model PJ-623 --save", "1B 69 61 00  1B 7E 65 43 01  1B 7E 53"),
        ("firmware-version --model PJ-623", "1B 69 61 03  5E 56 52  1B 69 61 00"),
        ("firmware-version --model PJ-823", "1B 69 61 00  1B 69 11 49 56 00 01 00 00"),
        ("reset --model PJ-723", "1B 69 61 00  1B 7E 52  1B 40"),
        ("reset --model PJ-723 --device-settings", "1B 69 61 00  1B 69 55 5A"),
        ("reset --model PJ-823", "1B 69 61 00  1B 69 55 5A"),
        ("template delete-all --model PJ-823", "1B 69 61 00  1B 69 55 59"),
    ] {
        assert_eq!(writes(words), hex(expected), "{words}");
    }
    for words in ["clean --model MW-260", "calibrate --model PJ-823", "template delete-all --model PJ-623"] {
        fails(&mut pjctl(&format!("{words} --output -")), "no command to");
    }
}

#[test]
fn the_virtual_printer_carries_them_out() {
    let printer = VirtualPrinter::start("PJ-763");
    let uri = &printer.uri;
    for (words, note) in [
        ("self-test", "print unit settings"),
        ("clean", "enter cleaning mode"),
        ("template delete-all --yes", "delete all templates"),
    ] {
        says(&format!("{words} {uri}"));
        printer.says(note);
    }
    assert_eq!(says(&format!("calibrate {uri} --save")), "sensor-threshold = 150\nSaved\n");
    says(&format!("template set {uri} prefix=_"));
    for uri in [uri, &VirtualPrinter::start("PJ-622").uri, &VirtualPrinter::start("PJ-863").uri] {
        assert_eq!(says(&format!("firmware-version {uri}")), "VIRTUAL VER 1.00\n");
    }
    assert_eq!(printer.complaints(), "");
}

#[test]
fn a_failed_calibration_is_an_error() {
    let printer = VirtualPrinter::with("PJ-623", "--fault paper-end");
    fails(&mut pjctl(&format!("calibrate {} --save", printer.uri)), "found no black mark");
    assert!(!printer.notes().contains("save"));
}

#[test]
fn resetting_and_deleting_ask_first() {
    let printer = VirtualPrinter::start("PJ-723");
    let uri = &printer.uri;
    says(&format!("settings set {uri} pre-feed=on --save"));
    let answering = |words: &str, answer: &[u8]| {
        let mut command = pjctl(&format!("{words} {uri}"));
        command.stdin(File::open(file_of(answer)).unwrap());
        command
    };
    for (words, answer) in [("reset", &b""[..]), ("reset", b"no\n"), ("template delete-all", b"\n")] {
        fails(&mut answering(words, answer), "nothing was done");
    }
    assert!(
        says(&format!("settings get {uri} pre-feed")).ends_with(" on\n")
            && !printer.notes().contains("delete")
    );
    assert!(text(&succeed(&mut answering("reset", b"Y\n")).stderr).contains("[y/N]"));
    printer.restart();
    assert!(says(&format!("settings get {uri} pre-feed")).ends_with(" off\n"));
}
