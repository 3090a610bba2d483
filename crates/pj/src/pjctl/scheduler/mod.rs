//! cupsd, through CUPS's own client programs, which know where it is and how to sign in.

mod queue_ppd;

use std::env;
use std::io;
use std::process::{Command, Stdio};

use self::queue_ppd::fetch_facts;
pub(super) use self::queue_ppd::{PpdDefault, PpdFacts};
use crate::cups::{Options, QueuePpd, Quoted, one_line};
use crate::link::{Address, DeviceUri};
use crate::model::Model;
use crate::ppd::{DRIVER, Ppd};

#[derive(Debug, thiserror::Error)]
pub(super) enum SchedulerError {
    #[error("cannot run {0}: {1}; install CUPS and its client programs")]
    Missing(&'static str, io::Error),
    #[error("CUPS is not running; start it with \"sudo systemctl enable --now cups\"")]
    NotRunning,
    #[error("CUPS does not let this user change queues; run it again with sudo")]
    Forbidden,
    #[error(
        "CUPS lacks the backend pj; install the package, or run \"sudo make install\" in the source folder"
    )]
    NoBackend,
    #[error("cannot read the PPD of the queue {queue}: {1}; run this on the print server itself", queue = Quoted(.0))]
    NoPpd(String, io::Error),
    #[error("cannot write a temporary file: {0}; set TMPDIR to a folder that you can write to")]
    Temporary(io::Error),
    #[error("{0}")]
    Refused(String),
}

/// A print queue as the server has it, without any user's own `lpoptions`.
#[derive(Debug)]
pub(super) struct Queue {
    pub(super) name: String,
    pub(super) uri: String,
    attributes: Options,
}

impl Queue {
    pub(super) fn all() -> Result<Vec<Self>, SchedulerError> {
        devices()?.into_iter().map(Self::load).collect()
    }

    pub(super) fn load((name, uri): (String, String)) -> Result<Self, SchedulerError> {
        let attributes = run("lpoptions", without_user_settings("lpoptions")?.args(["-p", &name]))?;
        Ok(Self { attributes: Options::parse(&attributes), name, uri })
    }

    pub(super) fn attribute(&self, name: &str) -> &str {
        self.attributes.get(name).unwrap_or_default()
    }

    pub(super) fn driver(&self) -> &str {
        self.attribute("printer-make-and-model")
    }

    pub(super) fn has_our_ppd(&self) -> bool {
        self.driver().ends_with(DRIVER)
    }

    pub(super) fn has_our_backend(&self) -> bool {
        self.uri.starts_with("pj:")
    }

    /// cupsd has found a filter missing, or with an unsafe owner or mode.
    pub(super) fn has_filter_trouble(&self) -> bool {
        self.attribute("printer-state-reasons").contains("-filter")
    }

    pub(super) fn is_raw(&self) -> bool {
        self.driver().contains("Raw Printer")
    }

    /// It prints to an IPP server, such as `pj-server` on another machine, and needs no driver here.
    pub(super) fn is_driverless(&self) -> bool {
        !self.has_our_ppd()
            && ["IPP Everywhere", "driverless"].iter().any(|mark| self.driver().contains(mark))
    }

    /// What `pj` would be given for the same printer.
    pub(super) fn our_uri(&self) -> Option<DeviceUri> {
        DeviceUri::adopt(&self.uri)?.parse().ok()
    }

    /// The model that a USB URI names, or else the PPD.
    pub(super) fn model(&self) -> Option<&'static Model> {
        self.our_uri().and_then(|uri| usb_model(&uri.address)).or(Model::mentioned_in(self.driver()))
    }

    pub(super) fn ppd(&self) -> Result<PpdFacts, SchedulerError> {
        if self.is_raw() {
            return Ok(PpdFacts::default());
        }
        fetch_facts(&server()?, &self.name).map_err(|error| SchedulerError::NoPpd(self.name.clone(), error))
    }

    pub(super) fn replace_ppd(&self, ppd: &QueuePpd) -> Result<(), SchedulerError> {
        lpadmin_with_ppd(&["-p", &self.name], Some(ppd))
    }

    /// The jobs that will not print until someone sees to them.
    pub(super) fn stuck_jobs(&self) -> Result<Vec<StuckJob>, SchedulerError> {
        let listing = run("lpstat", client("lpstat").args(["-l", "-o", &self.name]))?;
        let (mut id, mut message, mut stuck) = ("", "", Vec::new());
        for line in listing.lines() {
            if !line.starts_with('\t') {
                (id, message) = (line.split(' ').next().unwrap_or_default(), "");
            } else if let Some(status) = line.strip_prefix("\tStatus:") {
                message = status.trim();
            } else if let Some(reasons) = line.strip_prefix("\tAlerts:") {
                let is_held = reasons.contains("job-hold-until") || reasons.contains("job-held");
                if is_held || reasons.contains("job-completed-with-errors") || reasons.contains("job-stopped")
                {
                    stuck.push(StuckJob { id: id.to_owned(), message: message.to_owned(), is_held });
                }
            }
        }
        Ok(stuck)
    }
}

pub(super) struct StuckJob {
    pub(super) id: String,
    /// The last word of its filters or its backend. It may be empty.
    pub(super) message: String,
    /// If not, an error has stopped it.
    pub(super) is_held: bool,
}

pub(super) fn usb_model(address: &Address) -> Option<&'static Model> {
    if let Address::Usb(usb) = address { Model::named(&usb.model) } else { None }
}

pub(super) fn check_running() -> Result<(), SchedulerError> {
    let is_running = run("lpstat", client("lpstat").arg("-r"))?.contains("is running");
    if is_running { Ok(()) } else { Err(SchedulerError::NotRunning) }
}

/// Each queue's name and device URI.
pub(super) fn devices() -> Result<Vec<(String, String)>, SchedulerError> {
    check_running()?;
    let entry = |line: &str| {
        let (name, uri) = line.strip_prefix("device for ")?.split_once(": ")?;
        // A user's instances of a queue are listed too.
        (!name.contains('/')).then(|| (name.to_owned(), uri.to_owned()))
    };
    // It fails if there are none.
    Ok(run("lpstat", client("lpstat").arg("-v")).unwrap_or_default().lines().filter_map(entry).collect())
}

pub(super) fn has_default_queue() -> Result<bool, SchedulerError> {
    Ok(run("lpstat", without_user_settings("lpstat")?.arg("-d"))?.starts_with("system default destination"))
}

pub(super) fn lpadmin(args: &[&str]) -> Result<(), SchedulerError> {
    run("lpadmin", client("lpadmin").args(args)).map(drop)
}

/// In one request, so that a refusal leaves the queue as it was.
pub(super) fn lpadmin_with_ppd(args: &[&str], ppd: Option<&QueuePpd>) -> Result<(), SchedulerError> {
    let file = ppd.map(|ppd| Ppd::new(ppd).file()).transpose().map_err(SchedulerError::Temporary)?;
    let path = file.as_ref().map(|file| file.path().to_string_lossy());
    lpadmin(&args.iter().copied().chain(path.iter().flat_map(|path| ["-P", path])).collect::<Vec<_>>())
}

fn server() -> Result<String, SchedulerError> {
    Ok(run("lpstat", client("lpstat").arg("-H"))?.trim().to_owned())
}

/// The folders that hold `lpoptions` also name the server, so that is looked up first.
fn without_user_settings(program: &str) -> Result<Command, SchedulerError> {
    let mut command = client(program);
    command.env("CUPS_SERVER", server()?).env("HOME", "/nonexistent").env("CUPS_SERVERROOT", "/nonexistent");
    command.env_remove("LPDEST").env_remove("PRINTER");
    Ok(command)
}

/// One of CUPS's programs, speaking English. Some are in a folder that only root has on its path.
pub(super) fn client(program: &str) -> Command {
    let mut path = env::var_os("PATH").unwrap_or_else(|| "/usr/bin".into());
    path.push(":/usr/sbin");
    let mut command = Command::new(program);
    command.env("PATH", path).env("LC_ALL", "C.UTF-8").env("LC_MESSAGES", "C").stdin(Stdio::null());
    command
}

fn run(program: &'static str, command: &mut Command) -> Result<String, SchedulerError> {
    let output = command.output().map_err(|error| SchedulerError::Missing(program, error))?;
    let errors = String::from_utf8_lossy(&output.stderr);
    let complaint = errors.lines().rfind(|line| !line.contains("deprecated")).unwrap_or("it failed");
    match complaint {
        _ if output.status.success() => Ok(String::from_utf8_lossy(&output.stdout).into_owned()),
        _ if complaint.ends_with("Forbidden") || complaint.ends_with("Unauthorized") => {
            Err(SchedulerError::Forbidden)
        }
        _ if complaint.contains("Bad device-uri scheme") => Err(SchedulerError::NoBackend),
        _ => Err(SchedulerError::Refused(one_line(complaint))),
    }
}
