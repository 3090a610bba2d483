//! Mistakes on the command lines of `pj` and `pjctl`.
//!
//! This file also makes `cargo test` build both programs, which the workspace's `tests/` run.

use std::process::Command;

#[track_caller]
fn assert_fails_with(program: &str, args: &str, message: &str) {
    let output = Command::new(program).args(args.split(' ')).output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(!output.status.success() && errors.contains(message), "{args}: {errors}");
}

#[test]
fn pjctl_names_the_cure() {
    for (args, message) in [
        ("simulate --model PJ-999 --out /dev/null", "PJ-763MFi"),
        ("simulate --model PJ-763 --listen 9100 --out /dev/null", "ADDRESS:PORT"),
        ("simulate --model PJ-763 --listen 127.0.0.1:0 --out /dev/null", "a folder that you can write to"),
        ("simulate --model PJ-763 --out /dev/null --fault jam", "the kinds are no-paper, paper-end"),
        ("simulate --model PJ-763 --out /dev/null --fault stall:page=0", "start at 1"),
        ("simulate --model PJ-763 --out /dev/null --fault stall:for=1e99", "a number of seconds"),
        ("simulate --model PJ-763 --out /dev/null --pty /dev/null", "a new name"),
        ("status ipp://localhost/printer", "none of pj://HOST:PORT"),
        ("decode /no/such/file", "cannot read \"/no/such/file\""),
    ] {
        assert_fails_with(env!("CARGO_BIN_EXE_pjctl"), args, message);
    }
}

#[test]
fn the_backend_shows_its_usage() {
    assert_fails_with(
        env!("CARGO_BIN_EXE_pj"),
        "--help",
        "Usage: pj job-id user title copies options [file]",
    );
}
