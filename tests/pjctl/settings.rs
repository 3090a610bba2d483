//! `pjctl settings`, there and back through the virtual printer.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;
use std::sync::mpsc;

use nix::sys::signal::Signal;

use super::run::{StandIn, fails, pjctl, says, status, writes};
use crate::support::filter::file_of;
use crate::support::printer::VirtualPrinter;
use crate::support::{PATIENCE, Running, hex, project, succeed, text};

/// The values alone.
fn get(printer: &VirtualPrinter, names: &str) -> Vec<String> {
    let lines = says(&format!("settings get {} {names}", printer.uri));
    lines.lines().map(|line| line.split_once(' ').unwrap().1.trim().to_owned()).collect()
}

#[test]
fn only_saved_and_template_settings_outlast_a_power_cut() {
    let printer = VirtualPrinter::start("PJ-663");
    let (uri, names) = (&printer.uri, "auto-power-off text-bold delimiter");
    assert_eq!(
        says(&format!("settings set {uri} auto-power-off=30min text-bold=on delimiter=;")),
        "auto-power-off = 30min\ntext-bold = on\ndelimiter = ;\n\
         Not saved: without --save this lasts until the printer is switched off\n"
    );
    assert_eq!(get(&printer, names), ["30min", "on", ";"]);
    printer.restart();
    assert_eq!(get(&printer, names), ["never", "off", ";"]);
    says(&format!("settings set {uri} auto-power-off=1h --save"));
    printer.restart();
    assert_eq!(get(&printer, names), ["60min", "off", ";"]);
    assert_eq!(printer.complaints(), "");
}

#[test]
fn get_says_why_a_value_is_missing() {
    let printer = VirtualPrinter::with("PJ-763", "--pty tty --fault pieces --fault stale --fault noise");
    let uri = &printer.uri;
    assert_eq!(
        says(&format!("settings set {uri} speed=27mm/s auto-power-off=45min --save")),
        "auto-power-off = 45min (sent, not read back)\nspeed = 27mm/s\nSaved\n"
    );
    printer.says("set auto-power-off = 45min");
    assert_eq!(get(&printer, "auto-power-off speed"), ["(cannot be read from this model)", "27mm/s"]);
    assert_eq!(
        says(&format!("settings get {uri} --json auto-power-off speed")).trim_end(),
        r#"{"model":"PJ-763","settings":{"auto-power-off":null,"speed":"27mm/s"},"unread":{"auto-power-off":"not-readable"}}"#
    );
}

#[test]
fn a_misspelt_name_is_not_blamed_on_cups_alone() {
    fails(&mut pjctl("settings get auto-poweroff"), "\"auto-poweroff\" is not in \"pjctl settings list\"");
}

#[test]
fn a_file_gets_the_manuals_bytes_in_a_safe_order() {
    assert_eq!(
        writes(
            "settings set --model pj-623 --save text-bottom-margin=2 text-page-length=70 template-number=10"
        ),
        hex("1B 69 61 01  1B 69 58 6E 32 01 00 0A  1B 69 61 00  1B 43 46  1B 4E 02  1B 7E 53")
    );
    assert_eq!(
        writes("template set --model MW-260 copies=100"),
        hex("1B 69 61 01  1B 69 58 43 32 02 00 64 00  1B 69 61 03")
    );
    assert_eq!(
        writes("template get --model RJ-4250WB trigger delimiter"),
        hex("1B 69 61 01  1B 69 58 54 31 00 00  1B 69 58 44 31 00 00  1B 69 61 FF")
    );
}

#[test]
fn one_bad_value_stops_them_all() {
    let printer = VirtualPrinter::start("PJ-623");
    let set = |words: &str| pjctl(&format!("settings set {} pre-feed=on {words}", printer.uri));
    fails(&mut set("speed=48mm/s"), "the PJ-623 has no setting speed");
    fails(&mut set("auto-power-off=90min"), "10min to 60min");
    fails(&mut set("pre-feed=off"), "pre-feed is given twice");
    fails(&mut set("--model PJ-663"), "the printer is a PJ-623, not a PJ-663");
    fails(&mut pjctl(&format!("template set {} pre-feed=on", printer.uri)), "not a template setting");
    assert_eq!(get(&printer, "pre-feed"), ["off"]);

    let old = file_of(b"old");
    fails(pjctl("settings set --model PJ-623 speed=48mm/s --output").arg(old.path()), "no setting speed");
    assert_eq!(fs::read(old.path()).unwrap(), b"old");
}

#[test]
fn the_pin_is_shown_only_on_request() {
    let (printer, dir) = (VirtualPrinter::start("PJ-663"), tempfile::tempdir().unwrap());
    let (uri, file) = (&printer.uri, dir.path().join("pin.prn"));
    succeed(pjctl("settings set --model PJ-663 bluetooth-pin=Pin7351 --output").arg(&file));
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o077, 0);
    let shown = [
        says(&format!("settings set {uri} bluetooth-pin=Pin7351")),
        says(&format!("settings get {uri}")),
        says(&format!("settings export {uri}")),
        text(&succeed(pjctl("decode --model PJ-663").arg(&file)).stdout),
        fails(&mut pjctl(&format!("settings set {uri} bluetooth-pin Pin7351")), "NAME=VALUE"),
        fails(&mut pjctl(&format!("settings set {uri} bluetooth-pin=Pin7351Pin7351Pin7351")), "1 to 16"),
        printer.notes(),
    ];
    assert!(shown.iter().all(|text| !text.contains("Pin7351")), "{shown:#?}");
    assert_eq!(get(&printer, "bluetooth-pin --show-pin"), ["Pin7351"]);
}

/// The fixture is never regenerated.
#[test]
fn a_file_of_format_1_is_imported_and_exported_again() {
    let fixture = project("tests/fixtures/settings-format-1.conf");
    let entries = |text: &str| -> Vec<String> {
        text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(str::to_owned).collect()
    };
    let (first, second) = (VirtualPrinter::start("PJ-663"), VirtualPrinter::start("PJ-663"));
    succeed(pjctl("settings import").arg(&fixture).arg(&first.uri));
    let exported = says(&format!("settings export {}", first.uri));
    let (old, new) = (entries(&fs::read_to_string(&fixture).unwrap()), entries(&exported));
    assert!(old.len() > 40 && old[1..].iter().all(|entry| new.contains(entry)), "{exported}");

    succeed(pjctl("settings import").arg(file_of(exported.as_bytes()).path()).arg(&second.uri));
    second.restart();
    assert_eq!(says(&format!("settings export {}", second.uri)), exported);
}

#[test]
fn a_file_from_another_model_needs_a_flag() {
    let (printer, file) =
        (VirtualPrinter::start("PJ-883"), file_of(b"format = 1\npre-feed = on\ncopies = 3\n"));
    let import = |flags| pjctl(&format!("settings import {} {} {flags}", file.path().display(), printer.uri));
    fails(&mut import(""), "line 2: the PJ-883 has no setting pre-feed");
    assert_eq!(get(&printer, "copies"), ["1"]);
    assert!(text(&succeed(&mut import("--skip-missing")).stderr).contains("lacks: pre-feed"));
    assert_eq!(get(&printer, "copies"), ["3"]);
}

#[test]
fn a_link_without_answers_can_set_and_cannot_get() {
    let printer = VirtualPrinter::with("PJ-883", "--status snmp");
    let uri = format!("{}&status=snmp", printer.uri);
    assert!(
        says(&format!("settings set {uri} cut-pause=5s speed=70mm/s"))
            .contains("70mm/s (sent, not read back)")
    );
    printer.says("set cut-pause = 5s");
    fails(&mut pjctl(&format!("settings get {uri}")), "use USB or Bluetooth");

    let printer = VirtualPrinter::with("PJ-673", "--status mute");
    let set = format!("settings set {} pre-feed=on", printer.uri_with("status=off"));
    fails(&mut pjctl(&set), "Name it with --model");
    says(&format!("{set} --model PJ-673"));
    printer.says("set pre-feed = on");
}

fn pj_663(received: &[u8]) -> Vec<u8> {
    if received.ends_with(b"\x1BiS") { status("36 34", "00 00", "00") } else { Vec::new() }
}

#[test]
fn a_value_that_the_printer_ignores_is_an_error() {
    let printer = StandIn::start(1, |received| {
        Some(match received.ends_with(b"\x1BiXn1\0\0") {
            true => [status("36 34", "00 00", "06"), hex("01 00 01")].concat(),
            false => pj_663(received),
        })
    });
    let mut set = pjctl(&format!("template set {} template-number=7", printer.uri));
    fails(&mut set, "did not take template-number = 7 (it has 1)");
    assert!(printer.received().ends_with(b"\x1Bia\x00"));
}

#[test]
fn maintenance_mode_is_left_after_ctrl_c() {
    let (tell, asked) = mpsc::channel();
    let printer = StandIn::start(1, move |received| {
        if received.ends_with(b"\x1BiXT1\0\0") {
            tell.send(()).unwrap();
        }
        Some(pj_663(received))
    });
    let mut get =
        Running::start(pjctl(&format!("template get {} trigger", printer.uri)).stderr(Stdio::null()));
    asked.recv_timeout(PATIENCE).unwrap();
    get.signal(Signal::SIGINT);
    assert_eq!(get.exit().signal(), Some(Signal::SIGINT as i32));
    assert_eq!(printer.received(), b"\x1Bia\x00\x1BiS\x1Bia\x01\x1BiXT1\0\0\x1Bia\x00");
}

#[test]
fn maintenance_mode_is_left_after_the_link_breaks() {
    let printer =
        StandIn::start(2, |received| (!received.ends_with(b"\x1BiXT1\0\0")).then(|| pj_663(received)));
    fails(&mut pjctl(&format!("template get {} trigger", printer.uri)), "the link broke");
    assert_eq!(printer.received(), b"\x1Bia\x00");
}

#[test]
fn the_list_and_the_help_come_from_the_table() {
    let list = says("settings list --model PJ-883");
    assert!(list.contains("10min to 12h") && !list.contains("pre-feed"), "{list}");
    assert!(says("settings set --help").contains("PJ-700: never, or 1min to 2h"));
    assert!(
        says("settings list --json --model MW-260")
            .starts_with(r#"[{"help":"Command mode at power-on","models":["MW-145BT","MW-260"],"#)
    );
    let blank = says("settings export --model PJ-723");
    assert!(blank.contains("\nformat = 1\n") && blank.contains("\n# power-button =\n"), "{blank}");
}
