//! The prefixed lines that cupsd reads from standard error.

use std::fmt;
use std::io::{self, Write};

use log::{Level, LevelFilter, Log, Metadata, Record};

/// cupsd splits a line at 2048 bytes, and would take the rest for a new message.
const MAX_LINE_BYTES: usize = 2000;

/// Sends the `log` macros to cupsd, and turns a panic into an `ERROR:` line and exit status 1.
pub fn start_logging() {
    if log::set_logger(&CupsLogger).is_ok() {
        log::set_max_level(LevelFilter::Debug);
    }
    std::panic::set_hook(Box::new(|panic| {
        log::error!("Internal error, please report it: {panic}");
        std::process::exit(1);
    }));
}

/// Adds one sheet to the job's page count.
pub fn report_page(number: u64) {
    send("PAGE", format_args!("{number} 1"));
}

/// A `printer-state-reasons` keyword that the backend owns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StateReason {
    ConnectingToDevice,
    MediaEmpty,
}

pub(crate) fn report_state(reason: StateReason, present: bool) {
    let keyword = match reason {
        StateReason::ConnectingToDevice => "connecting-to-device",
        StateReason::MediaEmpty => "media-empty-error",
    };
    send("STATE", format_args!("{}{keyword}", if present { '+' } else { '-' }));
}

/// Shows a user's text in quotes, shortened so that the rest of the message survives.
#[derive(Debug)]
pub struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MAX_CHARS: usize = 120;
        match self.0.char_indices().nth(MAX_CHARS) {
            Some((end, _)) => write!(f, "\"{}...\"", &self.0[..end]),
            None => write!(f, "\"{}\"", self.0),
        }
    }
}

struct CupsLogger;

impl Log for CupsLogger {
    fn enabled(&self, _: &Metadata<'_>) -> bool {
        true
    }

    fn log(&self, record: &Record<'_>) {
        let prefix = match record.level() {
            Level::Error => "ERROR",
            Level::Warn => "WARNING",
            Level::Info => "INFO",
            Level::Debug | Level::Trace => "DEBUG",
        };
        send(prefix, *record.args());
    }

    fn flush(&self) {}
}

fn send(prefix: &str, text: fmt::Arguments<'_>) {
    // One write, because a job's processes share the pipe. If it is closed, nobody is left to tell.
    let _ = io::stderr().write_all(line(prefix, &text.to_string()).as_bytes());
}

/// One line, whatever `text` holds.
fn line(prefix: &str, text: &str) -> String {
    let mut line = format!("{prefix}: ");
    for c in text.chars() {
        if line.len() >= MAX_LINE_BYTES {
            break;
        }
        let breaks_lines = c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
        line.push(if breaks_lines { ' ' } else { c });
    }
    line.push('\n');
    line
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_cannot_start_a_second_line() {
        assert_eq!(line("INFO", "a\nERROR: b\r\0c"), "INFO: a ERROR: b  c\n");
    }

    #[test]
    fn a_line_fits_cupsds_buffer() {
        assert!(line("WARNING", &"é".repeat(3000)).len() < 2048);
    }
}
