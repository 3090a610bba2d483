//! The printer's end of a session: who it is, how it answers, and the last word to it.

use std::io::ErrorKind;
use std::time::{Duration, Instant};

use super::SessionError;
use crate::link::{Address, DeviceUri, Dialogue, OpenError, QueryError, SnmpPoller, parting_with};
use crate::pjctl::{Failure, complain, interrupt};
use crate::protocol::machine::Machine;
use crate::protocol::pocketjet::{Command, CommandMode, FLUSH, encode_all};
use crate::protocol::status::{Status, StatusChannel};

pub(super) struct Remote {
    pub(super) dialogue: Dialogue,
    /// Its `status` is the channel that works, and never `Auto`.
    pub(super) uri: DeviceUri,
    snmp: SnmpPoller,
    /// The printer has closed the connection, and still gives its status by SNMP.
    is_closed: bool,
}

impl Remote {
    /// Also returns the mode that the printer is now in, if that is known.
    pub(super) fn open(
        uri: DeviceUri,
        named: Option<Machine>,
    ) -> Result<(Self, Machine, Option<CommandMode>), Failure> {
        // Every family takes `ESC i S` in mode 0. But where no answer is due, nothing may ever say how to undo that.
        let is_answer_due = uri.status == StatusChannel::InBand;
        let mode = named.map(Machine::status_mode).or(is_answer_due.then_some(CommandMode::Raster));
        let mut dialogue =
            open_in_turn(&uri.address).map_err(|error| Failure::Query(uri.address.clone(), error))?;
        interrupt::watch();
        dialogue.is_interrupted = interrupt::is_requested;
        let mut remote = Self { dialogue, uri, snmp: SnmpPoller::default(), is_closed: false };
        let status = remote.greet(mode);
        let answer = status.as_ref().ok().copied().flatten();
        let found = answer.and_then(|status| Machine::identified(status.identity()));
        let machine = status.and_then(|status| match (found, named) {
            (Some(found), Some(named)) if found != named => {
                Err(SessionError::OtherModel { found: found.name, named: named.name }.into())
            }
            _ => found.or(named).ok_or_else(|| {
                status
                    .map_or(SessionError::Nameless, |status| SessionError::Unknown(status.identity()))
                    .into()
            }),
        });
        match machine {
            Ok(machine) => Ok((remote, machine, mode)),
            Err(failure) => {
                if mode.is_some() {
                    let parting = found.or(named).map(Machine::parting);
                    remote.dialogue.post(&parting.unwrap_or_else(|| parting_with(&remote.dialogue, answer)));
                }
                let _ = remote.dialogue.close();
                Err(failure)
            }
        }
    }

    /// `ESC @` is left out, as it may undo unsaved settings.
    fn greet(&mut self, mode: Option<CommandMode>) -> Result<Option<Status>, Failure> {
        let channel = self.uri.status;
        self.dialogue.post(&encode_all(&[FLUSH]));
        self.dialogue.post(&encode_all(mode.map(Command::SwitchMode).as_slice()));
        if matches!(channel, StatusChannel::Auto | StatusChannel::InBand)
            && let Some(status) =
                self.talk(|dialogue| dialogue.ask_status(&encode_all(&[Command::StatusRequest])))?
        {
            self.uri.status = StatusChannel::InBand;
            return Ok(Some(status));
        }
        match channel {
            StatusChannel::Off => Ok(None),
            StatusChannel::InBand => Err(self.failure(QueryError::Silence)),
            StatusChannel::Snmp => self.ask_by_snmp().map(Some).map_err(|error| self.failure(error)),
            StatusChannel::Auto => {
                let status = self.ask_by_snmp().ok();
                if status.is_none() {
                    complain(&"warning: the printer gives no status, so nothing can be confirmed");
                }
                self.uri.status = status.map_or(StatusChannel::Off, |_| StatusChannel::Snmp);
                Ok(status)
            }
        }
    }

    pub(super) fn ask_by_snmp(&mut self) -> Result<Status, QueryError> {
        self.snmp.ask(&self.uri)
    }

    pub(super) fn is_two_way(&self) -> bool {
        self.uri.status == StatusChannel::InBand
    }

    /// A status that comes unasked before the `deadline`.
    pub(super) fn overhear(&mut self, deadline: Instant) -> Result<Option<Status>, Failure> {
        if self.is_closed {
            std::thread::sleep(deadline.saturating_duration_since(Instant::now()));
            return if interrupt::is_requested() { Err(SessionError::Interrupted.into()) } else { Ok(None) };
        }
        match self.dialogue.next_status(deadline) {
            Err(QueryError::Link(error))
                if error.kind() == ErrorKind::UnexpectedEof && self.uri.status == StatusChannel::Snmp =>
            {
                self.is_closed = true;
                Ok(None)
            }
            result => result.map_err(|error| self.failure(error)),
        }
    }

    /// Connects anew if the printer has closed the connection, and returns whether it had.
    pub(super) fn reopen(&mut self) -> Result<bool, Failure> {
        if self.is_closed {
            // The printer serves one connection at a time, so it has to see the end of the old one.
            let _ = self.dialogue.close();
            self.dialogue = open_in_turn(&self.uri.address).map_err(|error| self.failure(error))?;
            self.dialogue.is_interrupted = interrupt::is_requested;
        }
        Ok(std::mem::take(&mut self.is_closed))
    }

    pub(super) fn talk<T>(
        &mut self,
        exchange: impl FnOnce(&mut Dialogue) -> Result<T, QueryError>,
    ) -> Result<T, Failure> {
        exchange(&mut self.dialogue).map_err(|error| self.failure(error))
    }

    pub(super) fn failure(&self, error: QueryError) -> Failure {
        match error {
            QueryError::Interrupted => SessionError::Interrupted.into(),
            error @ (QueryError::Link(_) | QueryError::Stalled) => {
                SessionError::Lost(self.uri.address.clone(), error).into()
            }
            error => Failure::Query(self.uri.address.clone(), error),
        }
    }

    /// Returns whether the printer got `parting`, on this link or on a new one.
    pub(super) fn close(mut self, parting: &[u8]) -> bool {
        if matches!(self.reopen(), Ok(true)) {
            self.dialogue.post(&encode_all(&[FLUSH]));
        }
        self.dialogue.post(parting);
        if self.dialogue.close().is_ok() || parting.is_empty() {
            return true;
        }
        drop(self.dialogue);
        let second_try = Dialogue::open(&self.uri.address).and_then(|mut dialogue| {
            dialogue.post(&[&encode_all(&[FLUSH]), parting].concat());
            dialogue.close()
        });
        second_try.is_ok()
    }
}

/// Waits for any other program that is using the printer.
fn open_in_turn(address: &Address) -> Result<Dialogue, QueryError> {
    const RETRY: Duration = Duration::from_millis(500);
    let mut has_told = false;
    loop {
        match Dialogue::open(address) {
            Err(QueryError::Open(OpenError::Busy)) => std::thread::sleep(RETRY),
            result => return result,
        }
        if !std::mem::replace(&mut has_told, true) {
            complain(&"another program is using the printer; waiting (Ctrl-C stops)");
        }
    }
}
