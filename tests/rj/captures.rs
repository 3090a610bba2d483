//! Streams in the form that Brother's own software writes: its paper files, and its drivers' jobs.

use crate::support::backend::Backend;
use crate::support::filter::file_of;
use crate::support::printer::VirtualPrinter;
use crate::support::{hex, program, succeed, text};

/// The figures of the 102 mm roll, with the names left out.
const RECORD: &str = "3F 03 66 00 00 66 16 00 14 03 00*11 9F 01 00*92 18 00*11";

fn listing(stream: &str) -> Vec<String> {
    let output = succeed(program("pjctl").arg("decode").arg(file_of(&hex(stream)).path()));
    assert_eq!(text(&output.stderr), "");
    let words = |line: &str| line.trim_start_matches(|c: char| c.is_ascii_digit() || c == ' ').to_owned();
    text(&output.stdout).lines().map(words).collect()
}

fn paper_file(model_code: &str, records: usize) -> String {
    let list = format!("{RECORD} ").repeat(records);
    format!("1B 69 55 4F 10 37 {model_code} 00 84 00*7  1B 69 55 77 {records:02X} {list}")
}

#[test]
fn a_paper_file_names_its_model_and_its_paper() {
    let roll = "media information: 102 mm roll paper, pins 22 to 809, energy rank 3";
    assert_eq!(listing(&paper_file("32", 1)), ["paper file for the RJ-4040", roll]);
    assert_eq!(
        listing(&format!("1B 69 61 01 {} 1B 69 61 FF", paper_file("44", 9))),
        [
            "switch command mode: raster",
            "paper file for the RJ-4250WB",
            "media information: 9 records",
            "switch command mode: as at power-on"
        ]
    );
    assert_eq!(
        listing(&format!("1B 69 61 01 {}", paper_file("7A", 1)))[1],
        "paper file for the unknown model 37 7A"
    );
}

#[test]
fn a_paper_file_that_is_sent_as_a_job_sets_the_printers_paper() {
    for (model, file) in [
        ("RJ-4040", paper_file("32", 1)),
        ("RJ-4250WB", format!("1B 69 61 01 {} 1B 69 61 FF", paper_file("44", 1))),
    ] {
        let printer = VirtualPrinter::with(model, "--stored-paper 60x92mm");
        assert_eq!(
            Backend::piped(&printer.uri, &hex(&file)).finish(&["WARNING", "ERROR"]),
            (0, String::new())
        );
        let status = text(&succeed(program("pjctl").args(["status", &printer.uri])).stdout);
        assert!(status.contains("set for 102 mm roll paper") && printer.complaints().is_empty(), "{status}");
    }
}

/// The commands and their order are those of Brother's driver for the QL-820NWB, with an RJ's paper and line.
#[test]
fn a_job_with_commands_that_we_never_send_is_listed_and_prints() {
    let job = "00*400  1B 40  1B 69 61 01  1B 69 21 00  1B 69 55 4A 00 0C 01 02 03 04 05 06 00 00 0B 00 00 00  \
               1B 69 7A 86 0A 66 00 64 00*5  1B 69 4D 40  1B 69 41 01  1B 69 4B 08  1B 69 64 23 00  4D 02  \
               67 00 06 CE 00 00 80 CD 00  5A*99  1A";
    let lines = listing(job);
    assert_eq!(lines[4], "job id: 00 0C 01 02 03 04 05 06 00 00 0B 00 00 00");
    assert_eq!(lines[7], "cut after every 1 label");
    assert_eq!(lines.last().unwrap(), "printed 832 x 170 dots at 203 dpi");

    let printer = VirtualPrinter::start("RJ-4250WB");
    assert_eq!(Backend::piped(&printer.uri, &hex(job)).finish(&["PAGE", "ERROR"]), (0, "PAGE: 1 1\n".into()));
    assert_eq!(printer.take_sheets()[0].black, [(831 - 51 * 8, 35)]);
}

#[test]
fn a_command_that_nobody_has_described_is_refused_by_its_bytes() {
    let file = file_of(&hex(&format!("{} 1B 69 55 01 02", paper_file("32", 1))));
    let output = program("pjctl").arg("decode").arg(file.path()).output().unwrap();
    assert_eq!(text(&output.stderr), "pjctl: rejected at byte 148: 1B 69 55 01 is not a raster command\n");
}
