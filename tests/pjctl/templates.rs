//! `pjctl template`, through the virtual printer and through stand-ins for an MW and an RJ.

use std::fs::{self, File};
use std::net::TcpStream;
use std::process::{Command, Stdio};

use nix::sys::signal::Signal;
use tempfile::NamedTempFile;

use super::exchange;
use super::run::{StandIn, fails, pjctl, says, status, writes};
use crate::support::filter::file_of;
use crate::support::printer::VirtualPrinter;
use crate::support::{Running, bin_dir, hex, succeed, text, tool, wait_for, wait_for_text};

const OPENING: &[u8] = b"\x1Bia\x03^II^PT1^PS03^FF^RC03^CR";
const THREE_ROWS: &[u8] = b"Name\nAda\n\nBo\nCy\n";

fn print(csv: &NamedTempFile, words: &str) -> Command {
    let mut command = pjctl(&format!("template print --number 1 {words} --csv"));
    command.arg(csv.path());
    command
}

fn named(names: &[&str]) -> Vec<String> {
    names.iter().map(|name| format!(r#"{{"copies":1,"fields":{{"Name":"{name}"}},"template":1}}"#)).collect()
}

#[test]
fn each_family_gets_the_same_job_and_its_own_mode_back() {
    for (model, mode) in [("PJ-623", &b"\x1Bia\x00"[..]), ("MW-145BT", b""), ("RJ-3230B", b"\x1Bia\xFF")] {
        assert_eq!(
            writes(&format!(
                "template print --model {model} --number 99 --copies 100 --field TEXT1=é --field 33=x"
            )),
            [OPENING, b"^TS099^CN100^ONTEXT1\0^DI\x01\0\xE9^OS033^DI\x01\0x^FF^II", mode].concat()
        );
    }
    fails(&mut pjctl("template print --number 1 --model PJ-622 --output -"), "has no P-touch Template mode");
    fails(&mut pjctl("template print --number 1 --model MW-260 --field 51=x --output -"), "from 1 to 50");
}

#[test]
fn text_arrives_as_it_is_whatever_the_printer_has_stored() {
    let printer = VirtualPrinter::start("PJ-663");
    let uri = &printer.uri;
    says(&format!(
        "template set {uri} prefix=_ trigger=character-count character-count=2 start-string=go delimiter=, \
         new-line-string=| code-page=windows-1250 copies=9"
    ));
    let mut command = pjctl(&format!("template print {uri} --number 12 --field 2=go,|"));
    succeed(command.args(["--field", "Město=Łódź\t^FF _FF _CR\nsecond"]));
    assert_eq!(
        printer.templates(),
        [r#"{"copies":1,"fields":{"2":"go,|","Město":"Łódź\t^FF _FF _CR\nsecond"},"template":12}"#]
    );
    // The stored trigger is in force again, and raster commands work.
    assert_eq!(exchange(&printer, "1B 7E 4A 01  1B 69 61 03  61 2C 62  1B 69 61 00").len(), 3 * 32);
    assert_eq!(printer.templates()[1], r#"{"copies":9,"fields":{"1":"a","2":"b"},"template":1}"#);
}

#[test]
fn a_csv_file_gives_the_same_job_however_it_was_saved() {
    let plain = "Name,2\nZoë €,\"a \"\"b\"\"\nc\"\n";
    let utf16 = |to_bytes: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(to_bytes).collect();
    let forms: [Vec<u8>; 8] = [
        plain.into(),
        format!("\u{FEFF}{}", plain.replace('\n', "\r\n")).into(),
        plain.replace('\n', "\r").replace(',', ";").trim_end().into(),
        format!("\n{}\n,\n\n", plain.replacen('\n', "\n\n", 1)).into(),
        utf16(u16::to_le_bytes, &format!("\u{FEFF}{}", plain.replace(',', "\t"))),
        utf16(u16::to_be_bytes, plain),
        plain.replace('ë', "e\u{308}").into(),
        b"Name;2\r\nZo\xEB \x80;\"a \"\"b\"\"\nc\"\r\n".to_vec(),
    ];
    let job = b"^TS001^CN001^ONName\0^DI\x05\0Zo\xEB \x80^OS002^DI\x05\0a \"b\"^CR^DI\x01\0c^FF^II\x1Bia\x00";
    for form in forms {
        let bytes = succeed(&mut print(&file_of(&form), "--model PJ-763 --output -")).stdout;
        assert_eq!(bytes, [&[0; 700], OPENING, job].concat(), "{form:?}");
    }
}

#[test]
fn a_title_above_the_header_is_passed_over_with_a_note() {
    let (printer, csv) =
        (VirtualPrinter::start("PJ-763"), file_of(b"Stock report,\n,\nName,City\nAda,Oslo\nBo,Rome\n"));
    let note = String::from_utf8(succeed(&mut print(&csv, &printer.uri)).stderr).unwrap();
    assert!(note.contains("row 1 is passed over as a title, and row 3 names the objects"), "{note}");
    assert_eq!(printer.templates().len(), 2);
}

#[test]
fn a_bad_file_is_refused_before_anything_prints() {
    let printer = VirtualPrinter::start("PJ-763");
    for (content, flags, message) in [
        (
            "Name,City\nAda,Oslo\nBo,Łódź\n".as_bytes(),
            "",
            "row 3, column 2 (\"City\"): 'Ł' (U+0141) is not in",
        ),
        (b"A,B;C\n1,2;3\n", "", "a comma and a semicolon both fit"),
        (b"Name\nZo\xC3\xAB\nZo\xEB\n", "", "line 3 is not UTF-8"),
        (b"Stock list,March\nName,City\nAda,Oslo\n", "", "Give --header-row 2 if it is a title"),
        (b"Name,Name\n1,2\n", "", "\"Name\" is given twice"),
        (b"PK\x03\x04\x14\x00\x00\x00", "", "save it as CSV"),
        (THREE_ROWS, "--from-row 6", "the last row with data, which is 5"),
    ] {
        fails(&mut print(&file_of(content), &format!("{} {flags}", printer.uri)), message);
    }
    assert!(printer.templates().is_empty());
}

#[test]
fn a_legacy_file_for_an_eastern_printer_must_name_its_encoding() {
    let (printer, csv) = (VirtualPrinter::start("PJ-763"), file_of(b"Name\n\xA3\xF3d\x9F\n"));
    says(&format!("template set {} code-page=windows-1250", printer.uri));
    fails(&mut print(&csv, &printer.uri), "Give --encoding windows-1250");
    succeed(print(&csv, &printer.uri).args(["--encoding", "windows-1250"]));
    assert_eq!(printer.templates(), named(&["Łódź"]));
}

#[test]
fn the_output_cannot_replace_the_input() {
    let csv = file_of(THREE_ROWS);
    fails(print(&csv, "--model PJ-763").arg("--output").arg(csv.path()), "names the input file");
    assert_eq!(fs::read(csv.path()).unwrap(), THREE_ROWS);
}

/// Starts a job of three rows, and waits until it asks for paper.
fn start_and_run_dry(printer: &VirtualPrinter, csv: &NamedTempFile) -> (Running, NamedTempFile) {
    let log = NamedTempFile::new().unwrap();
    let file = File::options().append(true).open(&log).unwrap();
    let job = Running::start(print(csv, &printer.uri).stdout(file.try_clone().unwrap()).stderr(file));
    wait_for_text(log.path(), "out of paper; waiting");
    assert_eq!(printer.templates(), named(&["Ada"]));
    (job, log)
}

#[test]
fn it_waits_for_paper_on_each_link() {
    for flags in ["", "--pty tty", "--status snmp --page-time 1"] {
        let printer = VirtualPrinter::with("PJ-883", &format!("--fault no-paper:page=2,for=600 {flags}"));
        let csv = file_of(THREE_ROWS);
        let (mut job, log) = start_and_run_dry(&printer, &csv);
        printer.remedy();
        assert!(job.exit().success());
        assert_eq!(printer.templates(), named(&["Ada", "Bo", "Cy"]));
        assert_eq!(
            fs::read_to_string(log).unwrap(),
            "pjctl: row 1 names the object \"Name\"\nprinted 1 of 3: row 2\npjctl: the printer is out of paper; waiting (Ctrl-C stops)\n\
             printed 2 of 3: row 4\nprinted 3 of 3: row 5\n",
            "{flags}"
        );
    }
}

#[test]
fn ctrl_c_names_the_row_and_leaves_template_mode() {
    let (printer, csv) =
        (VirtualPrinter::with("PJ-763", "--fault no-paper:page=2,for=600"), file_of(THREE_ROWS));
    let (mut job, log) = start_and_run_dry(&printer, &csv);
    job.signal(Signal::SIGINT);
    assert!(!job.exit().success());
    wait_for_text(log.path(), "interrupted. Row 4 was not printed. To resume, add --from-row 4");
    assert_eq!(exchange(&printer, "1B 7E 4A 01  1B 69 53").len(), 32);
}

#[test]
fn a_failed_row_is_named_and_the_job_resumes_there() {
    for (fault, cause) in
        [("paper-end", "out of paper"), ("power-off", "turned off"), ("disconnect", "link broke")]
    {
        let printer = VirtualPrinter::with("PJ-763", &format!("--fault {fault}:page=2,for=600"));
        let csv = file_of(THREE_ROWS);
        let errors = fails(&mut print(&csv, &printer.uri), "Row 4 may not have printed");
        assert!(errors.contains(cause) && errors.contains("--from-row 4"), "{errors}");
        printer.remedy();
        wait_for("the printer", || TcpStream::connect(&printer.address).ok());
        succeed(print(&csv, &printer.uri).args(["--from-row", "4"]));
        assert_eq!(printer.templates(), named(&["Ada", "Bo", "Cy"]), "{fault}");
    }
}

#[test]
fn copies_wait_for_a_sheet_each_and_need_no_result() {
    let printer = VirtualPrinter::with("PJ-623", "--fault no-paper:page=2,for=1 --fault no-result:page=2");
    let output = succeed(&mut pjctl(&format!(
        "template print {} --number 1 --field Name=Ada --copies 2",
        printer.uri
    )));
    assert_eq!(text(&output.stdout), "printed 1 of 2\nprinted 2 of 2\n");
    assert_eq!(printer.templates(), named(&["Ada", "Ada"]));
}

#[test]
fn without_status_rows_are_only_sent() {
    let printer = VirtualPrinter::with("PJ-673", "--status mute");
    let words = format!("{} --model PJ-673 --from-row 5", printer.uri_with("status=off"));
    assert_eq!(text(&succeed(&mut print(&file_of(THREE_ROWS), &words)).stdout), "sent 1 of 1: row 5\n");
    printer.says("Cy");
}

#[test]
fn an_mw_and_an_rj_are_known_by_their_codes_and_read_by_their_bits() {
    for (identity, errors, message, mode) in [
        ("32 34", "01 00", "the paper cassette is missing; waiting", &b""[..]),
        ("37 44", "00 10", "the cover is open; waiting", b"\x1Bia\xFF"),
    ] {
        let mut troubles = vec![errors];
        let printer = StandIn::start(1, move |received| {
            Some(match received {
                [.., 0x1B, b'i', b'S'] => status(identity, "00 00", "00"),
                [.., b'^', b'S', b'R'] => status(identity, troubles.pop().unwrap_or("00 00"), "00"),
                [.., b'X', b'm', b'1', 0, 0] => hex("01 00 01"),
                [.., b'X', b'f', b'1', 0, 0] => hex("01 00 5E"),
                [.., 0xA3, b'^', b'F', b'F'] => status(identity, "00 00", "01"),
                _ => Vec::new(),
            })
        });
        let output = succeed(&mut pjctl(&format!("template print {} --number 1 --field 1=Ł", printer.uri)));
        assert!(text(&output.stderr).contains(message), "{output:?}");
        let questions = b"\x1Bia\x00\x1BiS\x1Bia\x01\x1BiXm1\0\0\x1BiXf1\0\0";
        let job = b"^SR^SR^TS001^CN001^OS001^DI\x01\0\xA3^FF^SR^II";
        assert_eq!(printer.received(), [questions, OPENING, job, mode].concat());
    }
}

#[test]
fn decode_shows_a_template_job() {
    let job = file_of(b"\x1Bia\x03^TS002one\ttwo^CRthree^FF");
    let listing = text(&succeed(pjctl("decode --model PJ-623").arg(job.path())).stdout);
    let expected = [
        "0  switch command mode: P-touch Template",
        "4  select template: 2",
        "10  text: one",
        "13  next object",
        "14  text: two",
        "17  new line",
        "20  text: three",
        "25  start printing",
        r#"printed {"copies":1,"fields":{"1":"one","2":"two\nthree"},"template":2}"#,
    ];
    assert_eq!(listing.lines().map(str::trim).collect::<Vec<_>>(), expected);
}

#[test]
fn the_virtual_printer_rejects_a_command_in_the_wrong_mode_or_model() {
    for (model, stream, message) in [
        ("PJ-623", "1B 69 58 6E 32 01 00 0A", "outside maintenance mode"),
        ("PJ-623", "1B 69 61 01  1B 7E 53", "outside raster mode"),
        ("PJ-623", "1B 69 55 5A", "the PJ-623 does not take"),
        ("PJ-622", "1B 69 61 03  5E 49 49", "the PJ-622 does not take"),
        ("PJ-623", "1B 7E 41 03", "has a value that the manual does not define"),
    ] {
        fails(pjctl(&format!("decode --model {model}")).arg(file_of(&hex(stream)).path()), message);
    }
}

#[test]
fn line_spacing_follows_the_choice_of_the_template() {
    let words = "template print --number 1 --field 1=a --line-spacing 10";
    assert_eq!(
        writes(&format!("{words} --model PJ-623")),
        [OPENING, b"^TS001^CN001^LS010^OS001^DI\x01\0a^FF^II\x1Bia\x00"].concat()
    );
    let printer = VirtualPrinter::start("PJ-763");
    says(&format!("{words} {}", printer.uri));
    assert!(printer.templates()[0].contains("\"line_spacing\":10"));
}

#[test]
fn a_file_at_the_size_limit_takes_less_than_100_mib() {
    // In UTF-8, each of these euro signs of Windows-1252 takes three bytes.
    let row = [&b"A,"[..], &[0x80; 29], b"\n"].concat();
    let rows = (32 << 20) / row.len() - 1;
    let (csv, job) = (file_of(&[b"Name,Sum\n", &row.repeat(rows)[..]].concat()), file_of(b""));
    let mut capped = Command::new("/bin/sh");
    capped.args(["-c", "ulimit -v 102400 && exec \"$@\"", "sh"]).arg(bin_dir().join("pjctl"));
    capped.args("template print --number 1 --model PJ-763 --csv".split(' ')).arg(csv.path());
    succeed(capped.arg("--output").arg(job.path()));
    assert_eq!(fs::read(job).unwrap().windows(6).filter(|bytes| bytes == b"^TS001").count(), rows);
}

#[test]
fn a_long_job_has_a_progress_bar_on_a_terminal() {
    let (printer, csv) =
        (VirtualPrinter::start("PJ-763"), file_of(format!("Name\n{}", "Ada\n".repeat(10)).as_bytes()));
    let line = format!("\"$PJCTL\" template print {} --number 1 --csv \"$CSV\"", printer.uri);
    let mut terminal = tool("script");
    terminal.args(["--quiet", "--return", "--command", &line, "/dev/null"]).stdin(Stdio::null());
    terminal.env("PJCTL", bin_dir().join("pjctl")).env("CSV", csv.path()).env("TERM", "xterm");
    let screen = text(&succeed(&mut terminal).stdout);
    assert!(screen.contains("] 5 of 10, row 6") && !screen.contains("printed 5"), "{screen}");
    assert!(screen.contains("sent all 10, of which the printer has confirmed 10"), "{screen}");
}

#[test]
fn a_printer_that_closes_the_connection_after_each_print_gets_every_row() {
    let printer = VirtualPrinter::with("RJ-3250WB", "--status snmp --habit closes-after-page");
    let output = succeed(&mut print(&file_of(THREE_ROWS), &printer.uri_with("status=snmp")));
    assert_eq!(printer.templates(), named(&["Ada", "Bo", "Cy"]));
    assert_eq!(text(&output.stdout).matches("printed").count(), 3, "{output:?}");
}
