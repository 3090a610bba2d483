//! The server's log, which is its standard error.

use std::io::{self, Write};

use crate::cups::one_line;

/// Writes one line, whatever a user has put into `message`.
pub(super) fn report(message: &dyn std::fmt::Display) {
    let _ = writeln!(io::stderr(), "pj-server: {}", one_line(&message.to_string()));
}
