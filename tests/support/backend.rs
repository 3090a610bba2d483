//! `pj`, run as cupsd runs it.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use tempfile::NamedTempFile;

use super::filter::file_of;
use super::{Running, program, wait_for_text};

pub struct Backend {
    pub process: Running,
    log: NamedTempFile,
}

impl Backend {
    /// Standard input stays open until [`Self::finish`] or [`Self::end_job`].
    pub fn piped(uri: &str, job: &[u8]) -> Self {
        let backend = Self::run(&mut program("pj"), uri, None);
        backend.write(job);
        backend
    }

    /// The count of copies that comes with standard input is one that the backend must ignore.
    pub fn run(command: &mut Command, uri: &str, file: Option<&Path>) -> Self {
        let log = file_of(b"");
        let copies = if file.is_some() { "1" } else { "3" };
        command.args(["7", "user", "title", copies, ""]).args(file).env("DEVICE_URI", uri);
        let process = Running::start(command.stdin(Stdio::piped()).stderr(File::create(&log).unwrap()));
        Self { process, log }
    }

    pub fn write(&self, bytes: &[u8]) {
        // A backend that refuses the job may have gone already.
        let _ = self.process.0.stdin.as_ref().unwrap().write_all(bytes);
    }

    pub fn end_job(&mut self) {
        self.process.0.stdin.take();
    }

    #[track_caller]
    pub fn says(&self, text: &str) {
        wait_for_text(self.log.path(), text);
    }

    /// The exit status, and the lines that begin with one of `prefixes`.
    ///
    /// Checks that no state reason is left set, and that an error is the last line.
    #[track_caller]
    pub fn finish(mut self, prefixes: &[&str]) -> (i32, String) {
        self.end_job();
        let code = self.process.exit().code().unwrap();
        let log = fs::read_to_string(&self.log).unwrap();
        let mut reasons = BTreeSet::new();
        for (sign, reason) in log.lines().filter_map(|line| Some(line.strip_prefix("STATE: ")?.split_at(1))) {
            _ = if sign == "+" { reasons.insert(reason) } else { reasons.remove(reason) };
        }
        assert!(
            reasons.is_empty() && log.lines().rev().skip(1).all(|line| !line.starts_with("ERROR")),
            "{log}"
        );
        (
            code,
            log.split_inclusive('\n').filter(|line| prefixes.iter().any(|it| line.starts_with(it))).collect(),
        )
    }
}
