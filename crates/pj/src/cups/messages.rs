//! The prefixed lines that cupsd reads from standard error.

use std::fmt;
use std::io::{self, Write};
use std::os::fd::AsFd;
use std::time::{Duration, Instant};

use log::{Level, LevelFilter, Log, Metadata, Record};
use nix::sys::stat::{SFlag, fstat};
use syslog::{Facility, Formatter3164, LoggerBackend};

use crate::language::Language;
use crate::sys::unread_bytes;
use crate::tr;

/// cupsd splits a line at 2048 bytes, and would take the rest for a new message.
const MAX_LINE_BYTES: usize = 2000;

/// Sends the `log` macros to cupsd in the job's language, and turns a panic into an `ERROR:` line and exit status 1.
pub fn start_logging() {
    install(&CupsLogger { copies_to_syslog: false }, 1);
}

/// The same, with warnings and errors also in the system log, which outlasts the job.
pub(crate) fn start_backend_logging(panic_status: u8) {
    install(&CupsLogger { copies_to_syslog: true }, panic_status);
}

fn install(logger: &'static CupsLogger, panic_status: u8) {
    Language::follow_environment();
    if log::set_logger(logger).is_ok() {
        log::set_max_level(LevelFilter::Debug);
    }
    std::panic::set_hook(Box::new(move |panic| {
        log::error!("{}", tr!("Internal error, please report it: {cause}", cause = panic));
        std::process::exit(panic_status.into());
    }));
}

/// Adds one sheet to the job's page count.
pub fn report_page(number: u64) {
    send("PAGE", format_args!("{number} 1"));
}

/// Waits until cupsd has read the messages so far. If it learns of a filter's failure first, the job's message
/// is "Filter failed" for good, and the user never sees the cause.
pub fn wait_until_heard() {
    const PATIENCE: Duration = Duration::from_secs(2);
    let (start, stream) = (Instant::now(), io::stderr());
    let is_pipe =
        fstat(&stream).is_ok_and(|file| file.st_mode & SFlag::S_IFMT.bits() == SFlag::S_IFIFO.bits());
    while is_pipe && start.elapsed() < PATIENCE && unread_bytes(stream.as_fd()).is_ok_and(|len| len > 0) {
        std::thread::sleep(Duration::from_millis(1));
    }
}

/// A line from a filter or a backend, as cupsd reads it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Message<'a> {
    Error(&'a str),
    Warning(&'a str),
    Info(&'a str),
    Page,
    State(&'a str),
    Attr(&'a str),
    /// A line with no prefix is one too.
    Debug(&'a str),
}

impl<'a> Message<'a> {
    /// Reads one line, without its end.
    pub fn parse(line: &'a str) -> Self {
        match line.split_once(": ") {
            Some(("ERROR", text)) => Self::Error(text),
            Some(("WARNING", text)) => Self::Warning(text),
            Some(("INFO", text)) => Self::Info(text),
            Some(("PAGE", _)) => Self::Page,
            Some(("STATE", text)) => Self::State(text),
            Some(("ATTR", text)) => Self::Attr(text),
            Some(("DEBUG", text)) => Self::Debug(text),
            _ => Self::Debug(line),
        }
    }

    /// The first error in a program's messages, which is the cause of any later one.
    pub fn first_error(log: &'a str) -> Option<&'a str> {
        log.lines().find_map(|line| if let Self::Error(text) = Self::parse(line) { Some(text) } else { None })
    }
}

struct CupsLogger {
    copies_to_syslog: bool,
}

impl Log for CupsLogger {
    /// What a library calls an error, such as a busy USB interface, is no news for the user.
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        matches!(metadata.target().split("::").next(), Some("pj" | "rastertopj"))
    }

    fn log(&self, record: &Record<'_>) {
        let prefix = match record.level() {
            _ if !self.enabled(record.metadata()) => return,
            Level::Error => "ERROR",
            Level::Warn => "WARNING",
            Level::Info => "INFO",
            Level::Debug | Level::Trace => "DEBUG",
        };
        send(prefix, *record.args());
        if self.copies_to_syslog && record.level() <= Level::Warn {
            let _ = send_to_syslog(record);
        }
    }

    fn flush(&self) {}
}

fn send_to_syslog(record: &Record<'_>) -> syslog::Result<()> {
    let (process, pid) = ("pj".to_owned(), std::process::id());
    let mut logger =
        syslog::unix(Formatter3164 { facility: Facility::LOG_LPR, hostname: None, process, pid })?;
    // A stuck log daemon must not hold up the job.
    if let LoggerBackend::Unix(socket) = &logger.backend {
        socket.set_nonblocking(true)?;
    }
    let queue = std::env::var("PRINTER").unwrap_or_else(|_| "no queue".to_owned());
    let text = one_line(&format!("{queue}: {}", record.args()));
    if record.level() == Level::Error { logger.err(text) } else { logger.warning(text) }
}

pub(super) fn send(prefix: &str, text: fmt::Arguments<'_>) {
    // One write, because a job's processes share the pipe. If it is closed, nobody is left to tell.
    let _ = io::stderr().write_all(line(prefix, &text.to_string()).as_bytes());
}

fn line(prefix: &str, text: &str) -> String {
    format!("{prefix}: {}\n", one_line(text))
}

/// One line of a length that cupsd takes, whatever `text` holds.
pub(crate) fn one_line(text: &str) -> String {
    let breaks_lines = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
    let kept = text.char_indices().take_while(|&(offset, _)| offset < MAX_LINE_BYTES);
    kept.map(|(_, c)| if breaks_lines(c) { ' ' } else { c }).collect()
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
