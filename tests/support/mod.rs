//! Runs the programs, and makes and reads their files.

pub mod backend;
pub mod browser;
pub mod cupsd;
pub mod documents;
pub mod filter;
pub mod manual;
pub mod namespace;
pub mod printer;
pub mod raster;
pub mod reference;
pub mod sharing;
pub mod sheet;

use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Output};
use std::time::{Duration, Instant};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

/// Only a hang takes this long.
pub const PATIENCE: Duration = Duration::from_secs(120);

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

pub fn ppd(model: &str) -> PathBuf {
    project(&format!("ppd/brother-{}.ppd", model.to_lowercase()))
}

pub fn bin_dir() -> &'static Path {
    let dir = Path::new(env!("CARGO_BIN_EXE_rastertopj")).parent().unwrap();
    assert!(dir.join("pjctl").exists(), "pj and pjctl are not built; run `make test`");
    dir
}

pub fn program(name: &str) -> Command {
    Command::new(bin_dir().join(name))
}

/// A program from a Debian package. Some are in a folder that only root has on its path.
pub fn tool(name: &str) -> Command {
    let mut command = Command::new(name);
    command.env("PATH", format!("{}:/usr/sbin", std::env::var("PATH").unwrap())).env("LC_ALL", "C");
    command
}

#[track_caller]
pub fn succeed(command: &mut Command) -> Output {
    let output = command
        .output()
        .unwrap_or_else(|error| panic!("{command:?}: {error}; `make test` installs the tools"));
    assert!(output.status.success(), "{command:?}: {}{}", text(&output.stdout), text(&output.stderr));
    output
}

pub fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

/// Reads hex as the manual prints it. `FF*3` is three bytes.
pub fn hex(text: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    for word in text.split_whitespace() {
        let count: usize = word.get(3..).map_or(1, |count| count.parse().unwrap());
        bytes.resize(bytes.len() + count, u8::from_str_radix(&word[..2], 16).unwrap());
    }
    bytes
}

#[track_caller]
pub fn wait_for_text(file: &Path, text: &str) {
    wait_for(text, || std::fs::read_to_string(file).unwrap().contains(text).then_some(()));
}

#[track_caller]
pub fn wait_for<T>(what: &str, mut check: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(value) = check() {
            return value;
        }
        assert!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// A child process that does not outlive its test.
pub struct Running(pub Child);

impl Running {
    pub fn start(command: &mut Command) -> Self {
        Self(command.spawn().unwrap())
    }

    pub fn terminate(&self) {
        self.signal(Signal::SIGTERM);
    }

    pub fn signal(&self, signal: Signal) {
        kill(Pid::from_raw(self.0.id() as i32), signal).unwrap();
    }

    /// The ids of its children, and of theirs.
    pub fn descendants(&self) -> Vec<u32> {
        let parent = |pid: u32| {
            let status = std::fs::read_to_string(format!("/proc/{pid}/status")).ok()?;
            status.lines().find_map(|line| line.strip_prefix("PPid:")?.trim().parse::<u32>().ok())
        };
        let all =
            std::fs::read_dir("/proc").unwrap().filter_map(|it| it.ok()?.file_name().to_str()?.parse().ok());
        all.filter(|&pid| std::iter::successors(parent(pid), |&it| parent(it)).any(|it| it == self.0.id()))
            .collect()
    }

    pub fn exit(&mut self) -> ExitStatus {
        wait_for("a program to exit", || self.0.try_wait().unwrap())
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if let Ok(None) = self.0.try_wait() {
            self.terminate();
            self.exit();
        }
    }
}
