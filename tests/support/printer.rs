//! `pjctl simulate` on a free loopback port or a pseudo-terminal.

use std::fs::{self, File};
use std::process::Command;

use nix::sys::signal::Signal;
use tempfile::{TempDir, tempdir};

use super::sheet::Sheet;
use super::{Running, program, wait_for, wait_for_text};

fn with_option(uri: &str, option: &str) -> String {
    match () {
        () if uri.contains('?') => format!("{uri}&{option}"),
        // CUPS needs a slash after a host.
        () if uri.starts_with("pj://") => format!("{uri}/?{option}"),
        () => format!("{uri}?{option}"),
    }
}

/// Unless it has a `--speed`, a page takes no time, and its `uri` tells the backend so.
pub struct VirtualPrinter {
    pub address: String,
    pub uri: String,
    process: Running,
    dir: TempDir,
}

impl VirtualPrinter {
    pub fn start(model: &str) -> Self {
        Self::with(model, "")
    }

    /// Paths in `flags` are in the printer's own folder.
    pub fn with(model: &str, flags: &str) -> Self {
        Self::by(program("pjctl"), model, flags)
    }

    /// `command` runs `pjctl`.
    pub fn by(mut command: Command, model: &str, flags: &str) -> Self {
        let dir = tempdir().unwrap();
        let create = |name| File::create(dir.path().join(name)).unwrap();
        command
            .args(["simulate", "--model", model, "--out", "pages"])
            .args(flags.split_whitespace())
            .current_dir(&dir);
        if !flags.contains("--pty") && !flags.contains("--listen") {
            command.args(["--listen", "127.0.0.1:0", "--snmp-port", "0"]);
        }
        let is_instant = !flags.contains("--speed");
        if is_instant {
            command.args(["--speed", "65535"]);
        }
        if is_instant && flags.contains("--status snmp") && !flags.contains("--page-time") {
            command.args(["--page-time", "0.4"]);
        }
        let process = Running::start(command.stdout(create("out")).stderr(create("errors")));
        let out = wait_for("the virtual printer", || {
            fs::read_to_string(dir.path().join("out")).ok().filter(|out| out.ends_with('\n'))
        });
        let line = |prefix| out.lines().find_map(|line| line.strip_prefix(prefix)).map(str::to_owned);
        let address = line("listening on ").unwrap();
        let uri = match line("use ") {
            Some(uri) => uri,
            None if flags.contains("--pty") => format!("pj:{}", dir.path().join(&address).display()),
            None => format!("pj://{address}"),
        };
        let uri = if is_instant { with_option(&uri, "top-speed=65535") } else { uri };
        Self { address, uri, process, dir }
    }

    pub fn uri_with(&self, option: &str) -> String {
        with_option(&self.uri, option)
    }

    #[track_caller]
    pub fn says(&self, text: &str) {
        wait_for_text(&self.dir.path().join("out"), text);
    }

    /// Ends the faults that are under way.
    pub fn remedy(&self) {
        self.process.signal(Signal::SIGUSR1);
    }

    /// Switches it off and on.
    pub fn restart(&self) {
        let count = || self.notes().matches("switched off and on").count();
        let before = count();
        self.process.signal(Signal::SIGUSR2);
        wait_for("the restart", || (count() > before).then_some(()));
    }

    /// All that it has said.
    pub fn notes(&self) -> String {
        fs::read_to_string(self.dir.path().join("out")).unwrap()
    }

    /// A line of JSON for each template that it has printed.
    #[track_caller]
    pub fn templates(&self) -> Vec<String> {
        assert_eq!(self.complaints(), "");
        let record = fs::read_to_string(self.dir.path().join("pages/templates.jsonl")).unwrap_or_default();
        record.lines().map(str::to_owned).collect()
    }

    pub fn file(&self, name: &str) -> Vec<u8> {
        fs::read(self.dir.path().join(name)).unwrap()
    }

    pub fn complaints(&self) -> String {
        fs::read_to_string(self.dir.path().join("errors")).unwrap()
    }

    /// Takes the pages printed since the last call.
    #[track_caller]
    pub fn take_sheets(&self) -> Vec<Sheet> {
        assert_eq!(self.complaints(), "");
        self.take_sheets_despite_warnings()
    }

    /// For a printer whose host has gone in mid-page.
    #[track_caller]
    pub fn take_sheets_despite_warnings(&self) -> Vec<Sheet> {
        assert!(!self.complaints().contains("rejected"), "{}", self.complaints());
        let pages = self.dir.path().join("pages");
        let sheets = Sheet::load_all(&pages);
        fs::read_dir(pages).unwrap().for_each(|entry| fs::remove_file(entry.unwrap().path()).unwrap());
        sheets
    }
}
