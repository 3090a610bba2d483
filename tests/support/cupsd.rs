//! A private cupsd, bare or with one queue that leads to a virtual printer.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use tempfile::{TempDir, tempdir};

use super::namespace::Namespace;
use super::printer::VirtualPrinter;
use super::sheet::Sheet;
use super::{Running, bin_dir, ppd, project, succeed, text, tool, wait_for};

pub struct Server {
    cupsd: Running,
    dir: TempDir,
}

impl Server {
    pub fn start() -> Self {
        Self::by(Command::new(project("scripts/private-cupsd")))
    }

    /// It runs as an ordinary user there, since root's would hand its filters to a user that the namespace lacks.
    pub fn within(namespace: &Namespace) -> Self {
        let mut command = namespace.command("unshare");
        command.args(["--map-user=65534", "--map-group=65534"]).arg(project("scripts/private-cupsd"));
        Self::by(command)
    }

    fn by(mut command: Command) -> Self {
        let dir = tempdir().unwrap();
        fs::set_permissions(&dir, Permissions::from_mode(0o755)).unwrap();
        let cupsd = Running::start(command.arg(dir.path()).arg(bin_dir()));
        let server = Self { cupsd, dir };
        server.wait_until_running();
        server
    }

    /// `SIGKILL` also ends the filters and the backend, as a power cut does.
    pub fn restart(&mut self, signal: Signal) {
        let children = fs::read_to_string(format!("/proc/{0}/task/{0}/children", self.cupsd.0.id())).unwrap();
        self.cupsd.signal(signal);
        for child in children.split_whitespace().filter(|_| signal == Signal::SIGKILL) {
            let _ = kill(Pid::from_raw(child.parse().unwrap()), signal);
        }
        self.cupsd.exit();
        let mut command = Command::new(self.path("bin/cupsd"));
        command
            .arg("-f")
            .arg("-c")
            .arg(self.path("etc/cupsd.conf"))
            .arg("-s")
            .arg(self.path("etc/cups-files.conf"));
        command.env("DBUS_SYSTEM_BUS_ADDRESS", format!("unix:path={}", self.path("no-bus").display()));
        self.cupsd = Running::start(&mut command);
        self.wait_until_running();
    }

    fn wait_until_running(&self) {
        wait_for("cupsd", || {
            let answer = self.client("lpstat").arg("-r").output().expect("`make test` installs CUPS");
            answer.stdout.starts_with(b"scheduler is running").then_some(())
        });
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.dir.path().join(name)
    }

    pub fn client(&self, name: &str) -> Command {
        self.adopt(tool(name))
    }

    /// Makes `command` a client of this server, on a system whose paper is A4.
    pub fn adopt(&self, mut command: Command) -> Command {
        command.env("CUPS_SERVER", self.path("socket")).env("CUPS_SERVERBIN", self.path("bin"));
        command.env("HOME", self.dir.path()).env("PAPERSIZE", "a4");
        command
    }

    /// Runs a client whose words have no spaces, and returns its output.
    #[track_caller]
    pub fn run(&self, line: &str) -> String {
        let (name, args) = line.split_once(' ').unwrap();
        text(&succeed(self.client(name).args(args.split(' '))).stdout)
    }

    pub fn add_queue(&self, name: &str, uri: &str, ppd: &Path) {
        succeed(
            self.client("lpadmin").args(["-p", name, "-E", "-v", uri, "-o", "PageSize=A4", "-P"]).arg(ppd),
        );
    }
}

pub struct Queue {
    pub server: Server,
    pub printer: VirtualPrinter,
}

pub struct Printout {
    pub sheets: Vec<Sheet>,
    /// The job's warnings and errors in cupsd's log.
    pub problems: Vec<String>,
}

impl Queue {
    pub fn new(model: &str) -> Self {
        Self::with_backend(model, "pj")
    }

    /// The RJ is set for `paper` already, so a job for that paper gets no warning.
    pub fn set_for(model: &str, paper: &str) -> Self {
        Self::of(VirtualPrinter::with(model, &format!("--stored-paper {paper}")), model, "pj")
    }

    pub fn with_backend(model: &str, scheme: &str) -> Self {
        Self::of(VirtualPrinter::start(model), model, scheme)
    }

    /// `model` chooses the PPD.
    pub fn of(printer: VirtualPrinter, model: &str, scheme: &str) -> Self {
        let server = Server::start();
        server.add_queue("q", &printer.uri.replacen("pj", scheme, 1), &ppd(model));
        Self { server, printer }
    }

    pub fn client(&self, name: &str) -> Command {
        self.server.client(name)
    }

    pub fn set_defaults(&self, options: &str) {
        succeed(self.client("lpadmin").args(["-p", "q", "-o", options]));
    }

    /// Prints a job that must give no warning.
    #[track_caller]
    pub fn print(&self, file: &Path, options: &str) -> Vec<Sheet> {
        let printout = self.submit(&[file], options);
        assert!(printout.problems.is_empty(), "{options}: {:?}", printout.problems);
        printout.sheets
    }

    /// Prints a job to its end, and checks that cupsd counted each sheet once.
    #[track_caller]
    pub fn submit(&self, files: &[&Path], options: &str) -> Printout {
        self.finish(&self.start(files, options), options)
    }

    /// Returns the job's number.
    pub fn start(&self, files: &[&Path], options: &str) -> String {
        let receipt = text(&succeed(self.client("lp").args(["-d", "q", "-o", options]).args(files)).stdout);
        receipt.split(['-', ' ']).nth(4).unwrap().to_owned()
    }

    /// The queue's and the unfinished jobs' state, with reasons and messages.
    pub fn lpstat(&self) -> String {
        text(&succeed(self.client("lpstat").args(["-l", "-p", "q", "-o", "q"])).stdout)
    }

    #[track_caller]
    pub fn shows(&self, texts: &[&str]) {
        wait_for(&texts.join(", "), || {
            Some(self.lpstat()).filter(|it| texts.iter().all(|text| it.contains(text)))
        });
    }

    #[track_caller]
    pub fn finish(&self, id: &str, context: &str) -> Printout {
        let log = |name| fs::read_to_string(self.server.path("log").join(name)).unwrap_or_default();
        let tag = format!("[Job {id}] ");
        let problems = || -> Vec<String> {
            log("error_log")
                .lines()
                .filter(|line| line.starts_with(['W', 'E']) && line.contains(&tag))
                .map(str::to_owned)
                .collect()
        };
        let counted: usize = wait_for("the job to end", || {
            assert!(!problems().iter().any(|line| line.starts_with('E')), "{context}: {:?}", problems());
            log("page_log").lines().find_map(|line| line.strip_prefix(&format!("{id} "))?.parse().ok())
        });
        let sheets = self.printer.take_sheets();
        assert_eq!(counted, sheets.len(), "{context}: cupsd's page count");
        Printout { sheets, problems: problems() }
    }
}
