//! The server's log, which is its standard error.

use std::io::{self, Write};

use crate::cups::one_line;

/// Writes one line, whatever a user has put into `message`.
pub(super) fn report(message: &dyn std::fmt::Display) {
    let line = format!("pj-server: {}", one_line(&message.to_string()));
    // The test harness captures only `eprintln!`, which panics on a closed pipe.
    if cfg!(test) { eprintln!("{line}") } else { _ = writeln!(io::stderr(), "{line}") }
}
