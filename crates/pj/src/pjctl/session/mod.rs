//! A conversation with one printer, or with a file in its place. It ends in the printer's usual mode.

mod remote;
mod waiting;

use std::io::{self, BufWriter, Read, Seek, Write};
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::TypedValueParser;
use remote::Remote;
use tempfile::SpooledTempFile;

use super::files::write_whole;
use super::target::PrinterName;
use super::{Failure, complain, one_of};
use crate::cups::one_line;
use crate::handshake::{FIRST_REPLY, Habits};
use crate::link::{Address, DeviceUri, QueryError};
use crate::model::Identity;
use crate::protocol::machine::Machine;
use crate::protocol::pocketjet::{Command, CommandMode, FLUSH, Maintenance, encode_all};
use crate::protocol::reply::Framing;
use crate::protocol::settings::{Query, Request};
use crate::protocol::template::{DEFAULT_PREFIX, Trouble};

/// More bytes for a file than this wait in a temporary file.
const HELD_BYTES: usize = 1 << 20;

#[derive(Debug, thiserror::Error)]
pub(super) enum SessionError {
    #[error("the printer gives no status, so its model is unknown. Name it with --model")]
    Nameless,
    #[error("the printer is an {0}. If it takes the commands of another model, name that with --model")]
    Unknown(Identity),
    #[error("the printer is a {found}, not a {named}. Leave --model out, or name another printer")]
    OtherModel { found: &'static str, named: &'static str },
    #[error("--output writes a file in place of asking a printer; leave out either it or the printer's name")]
    PrinterAndOutput,
    #[error("--output names the input file, which would be lost; give it another name")]
    OutputIsInput,
    #[error("Brother's manual gives the {0} no command to {1}")]
    Lacks(&'static str, String),
    #[error(
        "the printer does not answer on this link, as is usual on Wi-Fi and with status=off. To read from it, use USB or Bluetooth"
    )]
    OneWay,
    #[error(
        "the printer gives its status, but does not answer this request. Switch it off and on, and try again"
    )]
    NoAnswer,
    #[error("lost the printer at {0}: {1}")]
    Lost(Address, QueryError),
    #[error("cannot use a temporary file: {0}; make room, or set TMPDIR to a folder that has some")]
    Temporary(io::Error),
    #[error("interrupted")]
    Interrupted,
    #[error("{0}")]
    Stopped(Trouble),
    #[error("nothing was done. Answer yes, or give --yes")]
    Declined,
}

#[derive(Debug, clap::Args)]
pub(super) struct Destination {
    /// The model, for --output or for a printer that does not say what it is
    #[arg(long, ignore_case = true, value_parser = machine_parser())]
    pub(super) model: Option<Machine>,
    /// Write the commands to this file, or - for standard output, and use no printer
    #[arg(long, value_name = "FILE", requires = "model")]
    pub(super) output: Option<PathBuf>,
}

#[derive(Debug, clap::Args)]
pub(super) struct Target {
    #[command(flatten)]
    pub(super) printer: PrinterName,
    #[command(flatten)]
    pub(super) destination: Destination,
}

pub(super) fn machine_parser() -> impl TypedValueParser<Value = Machine> {
    one_of(Machine::all().map(|machine| (machine.name, machine)))
}

impl Target {
    pub(super) fn find(&self) -> Result<Place, Failure> {
        self.destination.find(&self.printer)
    }
}

impl Destination {
    pub(super) fn find(&self, printer: &PrinterName) -> Result<Place, Failure> {
        match (&self.output, self.model) {
            (Some(_), _) if printer.given()?.is_some() => Err(SessionError::PrinterAndOutput.into()),
            (Some(path), Some(machine)) => Ok(Place::File(path.clone(), machine)),
            _ => Ok(Place::Printer(printer.find()?.device()?, self.model)),
        }
    }
}

#[derive(Debug)]
pub(super) enum Place {
    File(PathBuf, Machine),
    Printer(DeviceUri, Option<Machine>),
}

impl Place {
    /// Asks the user before something that cannot be undone. Writing a file undoes nothing.
    pub(super) fn confirm(self, question: &str, is_answered: bool) -> Result<Self, Failure> {
        if let (Self::Printer(uri, _), false) = (&self, is_answered) {
            let _ = write!(
                io::stderr(),
                "{question} the printer at {}? [y/N] ",
                one_line(&uri.address.to_string())
            );
            let mut answer = String::new();
            if !matches!(io::stdin().read_line(&mut answer), Ok(1..)) {
                let _ = writeln!(io::stderr());
            }
            if !matches!(&answer.trim().to_lowercase()[..], "y" | "yes") {
                return Err(SessionError::Declined.into());
            }
        }
        Ok(self)
    }

    /// A file is written only if `work` succeeds. A printer gets its mode back whatever happens.
    pub(super) fn run<T>(self, work: impl FnOnce(&mut Session) -> Result<T, Failure>) -> Result<T, Failure> {
        let (end, machine, mode) = match self {
            Self::File(path, machine) => {
                (End::File(path, Ok(BufWriter::new(SpooledTempFile::new(HELD_BYTES)))), machine, None)
            }
            Self::Printer(uri, named) => {
                let (remote, machine, mode) = Remote::open(uri, named)?;
                (End::Printer(Box::new(remote)), machine, mode)
            }
        };
        let mut session = Session {
            machine,
            prefix: DEFAULT_PREFIX,
            holds_secret: false,
            habits: Habits::with_templates(),
            mode,
            end,
        };
        let result = work(&mut session);
        let is_resting = session.mode.is_some_and(|mode| switch_to(mode) == machine.parting());
        let parting = if is_resting { Vec::new() } else { machine.parting() };
        match session.end {
            End::File(path, held) => result.and_then(|value| {
                let held = held.and_then(|held| Ok(held.into_inner()?));
                let held = held
                    .and_then(|mut held| held.rewind().map(|()| held))
                    .map_err(SessionError::Temporary)?;
                write_whole(&path, held.chain(&parting[..]), session.holds_secret).map(|()| value)
            }),
            End::Printer(remote) => {
                if !remote.close(&parting) {
                    complain(
                        &"warning: the printer may be left in another command mode; switch it off and on",
                    );
                }
                result
            }
        }
    }
}

enum End {
    /// With the bytes so far, or why they could not be kept.
    File(PathBuf, io::Result<BufWriter<SpooledTempFile>>),
    Printer(Box<Remote>),
}

pub(super) struct Session {
    pub(super) machine: Machine,
    /// Of template commands.
    pub(super) prefix: u8,
    holds_secret: bool,
    habits: Habits,
    /// `None` while it is unknown, as at the start of a file.
    mode: Option<CommandMode>,
    end: End,
}

fn switch_to(mode: CommandMode) -> Vec<u8> {
    encode_all(&[Command::SwitchMode(mode)])
}

impl Session {
    pub(super) fn is_file(&self) -> bool {
        matches!(self.end, End::File(..))
    }

    /// Whether answers come back on the link.
    pub(super) fn can_read(&self) -> bool {
        matches!(&self.end, End::Printer(remote) if remote.is_two_way())
    }

    /// A file takes the requests, for whoever sends it.
    pub(super) fn must_read(&self) -> Result<(), SessionError> {
        if self.can_read() || self.is_file() { Ok(()) } else { Err(SessionError::OneWay) }
    }

    /// Queues `bytes`, after a switch to their mode.
    pub(super) fn post(&mut self, mode: CommandMode, bytes: &[u8]) {
        match self.mode.replace(mode) {
            None => self.append(&encode_all(&[FLUSH, Command::SwitchMode(mode)])),
            Some(old) if old != mode => self.append(&switch_to(mode)),
            Some(_) => {}
        }
        self.append(bytes);
    }

    pub(super) fn post_job(&mut self, job: Maintenance) {
        self.mode = Some(CommandMode::Raster);
        self.append(&job.bytes());
    }

    pub(super) fn check(&self, request: &Request) -> Result<(), SessionError> {
        match request.exists_on(self.machine) {
            true => Ok(()),
            false => Err(SessionError::Lacks(self.machine.name, request.to_string())),
        }
    }

    pub(super) fn request(&mut self, request: &Request) -> Result<(), SessionError> {
        self.check(request)?;
        self.holds_secret |= matches!(request, Request::Set(assignment) if assignment.setting.is_secret());
        self.post(request.mode(), &request.bytes());
        Ok(())
    }

    /// Waits until the printer has all that is queued.
    pub(super) fn deliver(&mut self) -> Result<(), Failure> {
        self.remote().map_or(Ok(()), |remote| remote.talk(|dialogue| dialogue.deliver()))
    }

    /// The answer to what was queued last. `None` if none comes, or none can.
    pub(super) fn answer(
        &mut self,
        framing: Framing,
        patience: Duration,
    ) -> Result<Option<Vec<u8>>, Failure> {
        self.deliver()?;
        let Some(remote) = self.remote().filter(|remote| remote.is_two_way()) else { return Ok(None) };
        let answer = remote.talk(|dialogue| dialogue.answer(framing, patience))?;
        if answer.is_none() {
            // An answer that comes late goes by with the status, and is not taken for the next one.
            self.status()?;
        }
        Ok(answer)
    }

    pub(super) fn ask(&mut self, query: Query) -> Result<Option<Vec<u8>>, Failure> {
        self.request(&Request::Ask(query))?;
        self.answer(query.framing(), FIRST_REPLY)
    }

    fn append(&mut self, more: &[u8]) {
        match &mut self.end {
            End::File(_, held) => {
                if let Ok(Err(error)) = held.as_mut().map(|held| held.write_all(more)) {
                    *held = Err(error);
                }
            }
            End::Printer(remote) => remote.dialogue.post(more),
        }
    }

    fn remote(&mut self) -> Option<&mut Remote> {
        match &mut self.end {
            End::File(..) => None,
            End::Printer(remote) => Some(remote),
        }
    }
}
