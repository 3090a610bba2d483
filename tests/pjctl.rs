//! `pjctl simulate` and `decode`, fed with the manual's bytes, and `pjctl status`.

mod naming;
pub mod run;
mod settings;
mod templates;
mod upkeep;

use std::fs::{self, File};
use std::io::{Read, Write};
use std::net::{Shutdown, TcpStream};

use crate::support::filter::file_of;
use crate::support::manual::{A4_OPENING, DOT_PAGE};
use crate::support::printer::VirtualPrinter;
use crate::support::sheet::Sheet;
use crate::support::{hex, program, succeed, text};

fn exchange(printer: &VirtualPrinter, bytes: &str) -> Vec<u8> {
    let mut connection = TcpStream::connect(&printer.address).unwrap();
    connection.write_all(&hex(bytes)).and_then(|()| connection.shutdown(Shutdown::Write)).unwrap();
    let mut replies = Vec::new();
    connection.read_to_end(&mut replies).unwrap();
    replies
}

#[test]
fn the_virtual_printer_answers_prints_and_survives_a_rejection() {
    let printer = VirtualPrinter::start("pj-763mfi");
    assert_eq!(exchange(&printer, "1B 69 53"), hex("80 20 42 36 41 30 04 00 00 00 D2 01 00 00 00 01 00*16"));
    assert_eq!(exchange(&printer, &format!("{A4_OPENING} {DOT_PAGE}")), b"");
    assert_eq!(printer.take_sheets(), [Sheet { size: [2480, 3507], black: vec![(40, 30)] }]);

    assert_eq!(exchange(&printer, "1B 40  1B 7E 6C 10 00  1B 69 53"), b"");
    assert_eq!(
        printer.complaints(),
        "pjctl: rejected at byte 2: paper length 16 is outside 200 to 65535 lines\n"
    );
    assert_eq!(exchange(&printer, "1B 69 53").len(), 32);
}

#[test]
fn decode_lists_commands_in_words() {
    let stream = file_of(&hex(&format!("{A4_OPENING} {DOT_PAGE}")));
    let output = succeed(program("pjctl").args(["decode", "-"]).stdin(File::open(&stream).unwrap()));
    let expected = [
        "0  invalid (no operation): 700 bytes",
        "700  switch command mode: raster",
        "704  initialize",
        "706  2-ply mode: off",
        "711  density: level 6",
        "716  form feed mode: fixed page",
        "720  dashed line: off",
        "724  paper width: 300 bytes (2400 dots)",
        "729  paper height: 3300 lines",
        "734  left margin: 0 dots",
        "739  raster data: 1 byte",
        "745  line feed: 1 line",
        "749  form feed",
        "printed 2480 x 3507 dots at 300 dpi",
    ];
    assert_eq!(text(&output.stdout).lines().map(str::trim).collect::<Vec<_>>(), expected);
}

#[test]
fn decode_keeps_earlier_files_and_the_pages_before_a_rejection() {
    let out = tempfile::tempdir().unwrap();
    fs::write(out.path().join("page-0001.png"), "earlier").unwrap();
    let stream = file_of(&hex(&format!("{A4_OPENING} {DOT_PAGE} 1B 7E FF")));
    let output =
        program("pjctl").arg("decode").arg(stream.path()).arg("--out").arg(out.path()).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_eq!(text(&output.stderr), "pjctl: rejected at byte 752: 1B 7E FF is not a raster command\n");
    assert_eq!(fs::read(out.path().join("page-0001.png")).unwrap(), b"earlier");
    assert_eq!(Sheet::load(&out.path().join("page-0002.png")).black, [(40, 30)]);
}

fn status(uri: &str, flags: &[&str]) -> String {
    text(&succeed(program("pjctl").args(["status", uri]).args(flags)).stdout)
}

#[test]
fn status_shows_model_paper_battery_and_errors_on_each_link() {
    for flags in ["", "--pty tty", "--status snmp", "--fault stale --fault noise --fault pieces"] {
        let printer =
            VirtualPrinter::with("PJ-883", &format!("--battery low --fault no-paper:for=600 {flags}"));
        assert_eq!(
            status(&printer.uri, &[]),
            "Model:   PJ-883\nState:   not ready\nPaper:   none\nBattery: low\nErrors:  none\n",
            "{flags}"
        );
    }
}

/// The fields are a promise to scripts.
#[test]
fn status_as_json() {
    for (model, flags, expected) in [
        (
            "PJ-623",
            "",
            r#"{"battery":null,"errors":[],"media":null,"model":"PJ-623","paper":true,"raw":"80 20 42 36 32"#,
        ),
        ("PJ-763", "", r#"{"battery":{"charge":null,"on_mains":true,"percent":null},"errors":[],"#),
        (
            "PJ-863",
            "--battery empty",
            r#"{"charge":"empty","on_mains":false,"percent":0},"errors":["battery-empty"]"#,
        ),
    ] {
        let json = status(&VirtualPrinter::with(model, flags).uri, &["--json"]);
        let state = if flags.is_empty() { "ready" } else { "not-ready" };
        assert!(json.contains(expected) && json.ends_with(&format!("\"state\":\"{state}\"}}\n")), "{json}");
    }
}

#[test]
fn status_does_not_wait_for_a_printer_that_is_off_or_mute() {
    for (flags, message) in
        [("--fault power-off:byte=0,for=600", "Check that it is on"), ("--status mute", "gives no status")]
    {
        let printer = VirtualPrinter::with("PJ-773", flags);
        let uri = printer.uri_with(&format!("snmp-port={}", printer.address.rsplit(':').next().unwrap()));
        let output = program("pjctl").args(["status", &uri]).output().unwrap();
        assert!(output.status.code() == Some(1) && text(&output.stderr).contains(message), "{output:?}");
    }
}
