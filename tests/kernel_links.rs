//! USB and Bluetooth on a real kernel, in a virtual machine. The checks are in `tests/guest/`.

use std::fs;
use std::process::Command;

use crate::support::manual::{A4_OPENING, numbered_page};
use crate::support::{bin_dir, hex, program, project, succeed, text};

#[track_caller]
fn assert_guest_passes(script: &str, lines_per_page: usize) {
    let files = tempfile::tempdir().unwrap();
    let pages = [1, 2, 3].map(|number| numbered_page(number, lines_per_page)).concat();
    fs::write(files.path().join("job"), hex(&format!("{A4_OPENING} {pages}"))).unwrap();
    succeed(program("pjctl").args(["decode", "job", "--out", "pages"]).current_dir(&files));

    let mut guest = Command::new(project("scripts/run-guest"));
    guest.arg(bin_dir().join("../guest")).arg(bin_dir()).arg(files.path()).arg(script);
    let console = text(&succeed(&mut guest).stdout);
    let checks =
        fs::read_to_string(project("tests/guest").join(script)).unwrap().matches("\npassed ").count();
    assert!(console.contains("all passed") && console.matches("passed: ").count() == checks, "{console}");
}

/// A page has to be larger than the buffers between the host and the printer.
#[test]
fn usb() {
    assert_guest_passes("usb", 1200);
}

#[test]
fn bluetooth() {
    assert_guest_passes("bluetooth", 300);
}
