//! `pj-server` and a virtual printer in a network of their own, with a small IPP client that owes nothing to the server's code.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::{TempDir, tempdir};

use super::filter::file_of;
use super::namespace::Namespace;
use super::printer::VirtualPrinter;
use super::sheet::Sheet;
use super::{Running, bin_dir, succeed, text, wait_for, wait_for_text};

pub const URI: &str = "ipp://localhost:8631/ipp/print";
/// The server's address, and two others of its network from which it can be reached.
pub const SERVER: &str = "192.0.2.1";
pub const PHONES: [&str; 2] = ["192.0.2.2", "192.0.2.3"];

/// The operations and job states of RFC 8011.
pub const PRINT_JOB: u16 = 2;
pub const VALIDATE_JOB: u16 = 4;
pub const CREATE_JOB: u16 = 5;
pub const SEND_DOCUMENT: u16 = 6;
pub const CANCEL_JOB: u16 = 8;
pub const GET_JOB_ATTRIBUTES: u16 = 9;
pub const GET_PRINTER_ATTRIBUTES: u16 = 11;
pub const RELEASE_JOB: u16 = 13;
pub const HELD: &str = "4";
pub const STOPPED: &str = "6";
pub const CANCELED: &str = "7";
pub const ABORTED: &str = "8";
pub const COMPLETED: &str = "9";
/// Among a request's fields, this one begins the job's attributes.
pub const JOB_GROUP: &[u8] = &[2];

pub fn field(tag: u8, name: &str, value: impl AsRef<[u8]>) -> Vec<u8> {
    let string = |bytes: &[u8]| [&(bytes.len() as u16).to_be_bytes(), bytes].concat();
    [vec![tag], string(name.as_bytes()), string(value.as_ref())].concat()
}

pub fn keyword(name: &str, value: &str) -> Vec<u8> {
    field(0x44, name, value)
}

pub fn integer(name: &str, value: i32) -> Vec<u8> {
    field(0x21, name, value.to_be_bytes())
}

/// `members` are fields, each of which has the name of a member.
pub fn collection(name: &str, members: &[Vec<u8>]) -> Vec<u8> {
    let member = |field: &Vec<u8>| {
        let (name, value) = field[3..].split_at(field[2].into());
        [self::field(0x4A, "", name), vec![field[0], 0, 0], value.to_vec()].concat()
    };
    [field(0x34, name, ""), members.iter().flat_map(member).collect(), field(0x37, "", "")].concat()
}

pub fn request(operation: u16, fields: &[Vec<u8>], document: &[u8]) -> Vec<u8> {
    let head = [&[2, 0][..], &operation.to_be_bytes(), &[0, 0, 0, 1, 1]].concat();
    let usual = [
        field(0x47, "attributes-charset", "utf-8"),
        field(0x48, "attributes-natural-language", "en"),
        field(0x45, "printer-uri", URI),
    ];
    [head, usual.concat(), fields.concat(), vec![3], document.to_vec()].concat()
}

pub struct Reply {
    pub http: u16,
    pub body: Vec<u8>,
}

impl Reply {
    pub fn text(&self) -> String {
        text(&self.body)
    }

    #[track_caller]
    pub fn status(&self) -> u16 {
        assert!(self.body.len() > 8 && self.body[0] == 2, "HTTP {}: {}", self.http, self.text());
        u16::from_be_bytes([self.body[2], self.body[3]])
    }

    /// The values of an attribute, joined by commas. Numbers are written out.
    pub fn get(&self, name: &str) -> String {
        let (mut rest, mut values, mut last) =
            (&self.body[8..], BTreeMap::<String, Vec<String>>::new(), String::new());
        while let Some((&tag, after)) = rest.split_first() {
            rest = after;
            let mut string = || {
                let string;
                (string, rest) = rest[2..].split_at(u16::from_be_bytes([rest[0], rest[1]]).into());
                string
            };
            if tag >= 0x10 {
                let (name, value) = (text(string()), string());
                last = if name.is_empty() { last } else { name };
                let number = || i32::from_be_bytes(value.try_into().unwrap()).to_string();
                values.entry(last.clone()).or_default().push(if matches!(tag, 0x21 | 0x23) {
                    number()
                } else {
                    text(value)
                });
            }
        }
        values.get(name).map(|values| values.join(",")).unwrap_or_default()
    }

    /// The job that a request has made.
    #[track_caller]
    pub fn job(&self) -> i32 {
        assert_eq!(self.status(), 0, "{}", self.get("status-message"));
        self.get("job-id").parse().unwrap()
    }
}

pub struct Shared {
    pub server: Option<Running>,
    pub printer: VirtualPrinter,
    pub namespace: Namespace,
    pub state: PathBuf,
    pub flags: Vec<String>,
    dir: TempDir,
}

impl Shared {
    /// `flags` are the virtual printer's.
    pub fn start(model: &str, flags: &str) -> Self {
        let mut shared = Self::stopped(model, flags);
        shared.run();
        shared
    }

    pub fn stopped(model: &str, flags: &str) -> Self {
        let (namespace, dir) = (Namespace::new(), tempdir().unwrap());
        for phone in PHONES {
            succeed(namespace.command("ip").args(["address", "add", phone, "dev", "lo"]));
        }
        let printer = VirtualPrinter::by(namespace.command(bin_dir().join("pjctl")), model, flags);
        let flags =
            ["--uri", &printer.uri, "--model", model, "--listen", "[::]:8631"].map(str::to_owned).to_vec();
        Self { server: None, printer, namespace, state: dir.path().join("state"), flags, dir }
    }

    /// Starts the server, or starts it again.
    pub fn run(&mut self) {
        self.server = None;
        let (out, log) = (self.dir.path().join("out"), self.dir.path().join("log"));
        let mut command = self.namespace.command(bin_dir().join("pj-server"));
        command.args(&self.flags).arg("--state").arg(&self.state).env("PAPERSIZE", "a4");
        command.stdout(File::create(&out).unwrap()).stderr(File::create(log).unwrap());
        self.server = Some(Running::start(&mut command));
        wait_for_text(&out, "listening on");
    }

    pub fn log(&self) -> String {
        fs::read_to_string(self.dir.path().join("log")).unwrap()
    }

    /// `curl` from the address `from`, which is the server's own machine or a phone.
    pub fn curl(&self, from: &str, path: &str) -> Command {
        let mut command = self.namespace.command("curl");
        command.args(["--silent", "--noproxy", "*", "--interface", from, "--write-out", "%{http_code}"]);
        command.arg(format!("http://{SERVER}:8631{path}"));
        command
    }

    pub fn fetch(command: &mut Command) -> Reply {
        let mut body = command.output().expect("`make test` installs curl").stdout;
        let http = text(&body.split_off(body.len() - 3)).parse().unwrap();
        Reply { http, body }
    }

    pub fn post(&self, from: &str, path: &str, flags: &[&str], body: &[u8]) -> Reply {
        let file = file_of(body);
        Self::fetch(
            self.curl(from, path).args(flags).arg("--data-binary").arg(format!("@{}", file.path().display())),
        )
    }

    /// `request` is a method, and a path below `/api`. Returns the HTTP status and the JSON.
    #[track_caller]
    pub fn api(&self, from: &str, request: &str, body: &[u8]) -> (u16, serde_json::Value) {
        self.api_with(from, request, &[], body)
    }

    #[track_caller]
    pub fn api_with(
        &self,
        from: &str,
        request: &str,
        flags: &[&str],
        body: &[u8],
    ) -> (u16, serde_json::Value) {
        let (method, path) = request.split_once(' ').unwrap();
        let reply = self.post(from, &format!("/api{path}"), &[&["--request", method], flags].concat(), body);
        (reply.http, serde_json::from_slice(&reply.body).unwrap_or_else(|_| panic!("{}", reply.text())))
    }

    /// Runs `pjctl` on the server's machine, and returns its output.
    #[track_caller]
    pub fn pjctl(&self, line: &str) -> String {
        text(&succeed(self.namespace.command(bin_dir().join("pjctl")).args(line.split(' '))).stdout)
    }

    pub fn send(&self, from: &str, flags: &[&str], request: &[u8]) -> Reply {
        self.post(
            from,
            "/ipp/print",
            &[&["--header", "Content-Type: application/ipp"], flags].concat(),
            request,
        )
    }

    pub fn ask(&self, operation: u16, fields: &[Vec<u8>]) -> Reply {
        self.send(SERVER, &[], &request(operation, fields, b""))
    }

    /// `attributes` are the job's.
    #[track_caller]
    pub fn submit(&self, attributes: &[Vec<u8>], document: &[u8]) -> i32 {
        self.send(SERVER, &[], &request(PRINT_JOB, &[&[JOB_GROUP.to_vec()], attributes].concat(), document))
            .job()
    }

    pub fn job(&self, id: i32) -> Reply {
        self.ask(GET_JOB_ATTRIBUTES, &[integer("job-id", id)])
    }

    #[track_caller]
    pub fn await_job(&self, id: i32, state: &str) -> Reply {
        wait_for(&format!("job {id} to reach state {state}"), || {
            let job = self.job(id);
            let found = job.get("job-state");
            assert!(
                found == state || found.as_str() < CANCELED,
                "state {found}: {}",
                job.get("job-state-message")
            );
            (found == state).then_some(job)
        })
    }

    #[track_caller]
    pub fn await_printer(&self, name: &str, part: &str) -> Reply {
        wait_for(part, || {
            Some(self.ask(GET_PRINTER_ATTRIBUTES, &[])).filter(|reply| reply.get(name).contains(part))
        })
    }

    #[track_caller]
    pub fn print(&self, attributes: &[Vec<u8>], document: impl AsRef<Path>) -> Vec<Sheet> {
        let job = self.await_job(self.submit(attributes, &fs::read(document).unwrap()), COMPLETED);
        let sheets = self.printer.take_sheets();
        assert_eq!(job.get("job-impressions-completed"), sheets.len().to_string());
        sheets
    }

    /// The documents in the state folder, wherever they are.
    pub fn documents(&self) -> usize {
        let count = |folder, ending| {
            let names =
                fs::read_dir(self.state.join(folder)).unwrap().map(|entry| entry.unwrap().file_name());
            names.filter(|name| name.to_string_lossy().ends_with(ending)).count()
        };
        count("jobs", ".document") + count("scratch", "")
    }
}
