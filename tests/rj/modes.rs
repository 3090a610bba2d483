//! The command mode in which each command leaves an RJ. `1B 69 61 00` is its ESC/P mode.

use crate::pjctl::run::{StandIn, fails, pjctl, says, status, writes};
use crate::support::hex;

/// The codes of the mode switches in `bytes`.
fn switches(bytes: &[u8]) -> Vec<u8> {
    bytes.windows(4).filter(|it| it.starts_with(b"\x1Bia")).map(|it| it[3]).collect()
}

/// It answers a status request only after a switch of the mode, and never without an `identity`.
fn deaf_in_template_mode(connections: usize, identity: Option<&'static str>) -> StandIn {
    StandIn::start(connections, move |received| {
        let answers = received.ends_with(b"\x1BiS") && !switches(received).is_empty();
        Some(identity.filter(|_| answers).map(|identity| status(identity, "00 00", "00")).unwrap_or_default())
    })
}

#[test]
fn only_the_series_whose_paper_files_restore_the_mode_get_that_command() {
    for (model, end) in [
        ("RJ-2150", ""),
        ("RJ-3150Ai", ""),
        ("RJ-4040", ""),
        ("RJ-3230B", "1B 69 61 FF"),
        ("RJ-4250WB", "1B 69 61 FF"),
    ] {
        assert_eq!(
            writes(&format!("template get --model {model} trigger")),
            hex(&format!("1B 69 61 01  1B 69 58 54 31 00 00  {end}"))
        );
        let print = writes(&format!("template print --model {model} --number 1 --field Name=x"));
        assert_eq!(switches(&print), [3, if end.is_empty() { 1 } else { 0xFF }], "{model}");
    }
}

#[test]
fn status_leaves_a_printer_that_it_has_switched_in_its_resting_mode() {
    // The third is an RJ that is newer than the driver.
    for (identity, last) in [("37 32", 1), ("37 44", 0xFF), ("37 7A", 1), ("36 39", 0)] {
        let printer = deaf_in_template_mode(2, Some(identity));
        says(&format!("status {}", printer.uri));
        assert_eq!(switches(&printer.all_received()), [1, last], "{identity}");
    }
}

#[test]
fn a_printer_that_stays_silent_is_left_in_template_mode() {
    for (command, connections, first) in [("status", 2, 1), ("template get", 1, 0)] {
        let printer = deaf_in_template_mode(connections, None);
        fails(&mut pjctl(&format!("{command} {}", printer.uri)), "gives no status");
        assert_eq!(switches(&printer.all_received()), [first, 3], "{command}");
    }
}

#[test]
fn a_silent_printer_on_a_network_keeps_its_mode() {
    for (command, complaint) in [("status", "gives no status"), ("template get", "Name it with --model")] {
        let printer = deaf_in_template_mode(1, None);
        // Its TCP port number has nothing behind it in UDP.
        let address = printer.uri.trim_end_matches("/?status=inband");
        let port = address.rsplit(':').next().unwrap();
        fails(&mut pjctl(&format!("{command} {address}/?snmp-port={port}")), complaint);
        assert_eq!(switches(&printer.all_received()), b"", "{command}");
    }
}

#[test]
fn an_rj_that_a_command_refuses_is_not_left_in_escp_mode() {
    for (identity, words, complaint, modes) in [
        ("37 7A", "template get", "unknown model 37 7A", &[0, 1][..]),
        ("37 32", "self-test", "no command to print its settings", &[0, 1]),
        ("37 44", "self-test --model PJ-763", "not a PJ-763", &[0, 0xFF]),
        ("37 32", "self-test --model RJ-4040", "no command to print its settings", &[1]),
    ] {
        let printer = deaf_in_template_mode(1, Some(identity));
        fails(&mut pjctl(&format!("{words} {}", printer.uri)), complaint);
        assert_eq!(switches(&printer.all_received()), modes, "{words}");
    }
}
