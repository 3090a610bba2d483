//! Waiting for paper before a print, and for the result after it.

use std::time::{Duration, Instant};

use super::{Session, SessionError};
use crate::link::{QueryError, query_by_snmp};
use crate::pjctl::{Failure, complain};
use crate::protocol::pocketjet::{Command, CommandMode, encode_all};
use crate::protocol::status::{Status, StatusChannel, StatusType};
use crate::protocol::template::{self, error_in, is_busy, obstacle_in};

const POLL: Duration = Duration::from_millis(500);
/// Brother asks for no requests during a print, so one that announces itself is left alone this long.
const POLL_WHILE_PRINTING: Duration = Duration::from_secs(10);
/// A printer that looks idle right after taking a print may not have begun it.
const IDLE_WITHOUT_PRINTING: Duration = Duration::from_secs(2);
/// A PJ-800 does not answer while it prints, and the longest page takes 94 s.
const SILENCE: Duration = Duration::from_secs(180);

impl Session {
    pub(in crate::pjctl) fn has_status(&mut self) -> bool {
        self.remote().is_some_and(|remote| remote.uri.status != StatusChannel::Off)
    }

    /// Says once what it waits for. Without status it does not wait.
    pub(in crate::pjctl) fn wait_until_ready(&mut self) -> Result<(), Failure> {
        let (family, mut told, mut last_heard) = (self.machine.family, None, Instant::now());
        while self.has_status() {
            if let Some(status) = self.status()? {
                let obstacle = obstacle_in(status, family);
                match &obstacle {
                    None if !is_busy(status, family) => break,
                    Some(trouble) if told != obstacle => {
                        complain(&format!("{trouble}; waiting (Ctrl-C stops)"))
                    }
                    _ => {}
                }
                (told, last_heard) = (obstacle, Instant::now());
            }
            self.check_heard(last_heard)?;
            self.overhear(POLL)?;
        }
        Ok(())
    }

    /// The manual promises a status after a template print, and not which. So a printer that is
    /// idle and free of errors has printed too.
    pub(in crate::pjctl) fn wait_until_printed(&mut self) -> Result<(), Failure> {
        let (family, mut last_heard) = (self.machine.family, Instant::now());
        let (mut pause, mut was_printing, mut idle_since) = (POLL, false, None);
        while self.has_status() {
            let Some(status) = self.listen_or_ask(pause)? else {
                self.check_heard(last_heard)?;
                continue;
            };
            last_heard = Instant::now();
            if let Some(trouble) = error_in(status, family) {
                return Err(SessionError::Stopped(trouble).into());
            }
            match status.status_type() {
                Some(StatusType::PrintingCompleted) => break,
                Some(StatusType::PhasePrinting) => (was_printing, pause) = (true, POLL_WHILE_PRINTING),
                _ if is_busy(status, family) => (was_printing, idle_since) = (!status.is_cooling(), None),
                Some(StatusType::Reply | StatusType::PhaseReceiving) if was_printing => break,
                Some(StatusType::Reply)
                    if idle_since.get_or_insert(last_heard).elapsed() >= IDLE_WITHOUT_PRINTING =>
                {
                    break;
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Asks on whichever channel works. `None` if no answer comes.
    pub(in crate::pjctl) fn status(&mut self) -> Result<Option<Status>, Failure> {
        self.post_status_request();
        let Some(remote) = self.remote() else { return Ok(None) };
        match remote.uri.status {
            StatusChannel::InBand => remote.talk(|dialogue| dialogue.ask_status(&[])),
            StatusChannel::Snmp => Ok(query_by_snmp(&remote.uri).ok()),
            StatusChannel::Auto | StatusChannel::Off => Ok(None),
        }
    }

    /// In band, every status counts, so the answer is left for the next call to hear.
    fn listen_or_ask(&mut self, pause: Duration) -> Result<Option<Status>, Failure> {
        let heard = self.overhear(pause)?;
        if heard.is_some() || !self.can_read() {
            return heard.map_or_else(|| self.status(), |status| Ok(Some(status)));
        }
        if let Some(0) = self.remote().map(|remote| remote.talk(|dialogue| dialogue.backlog())).transpose()? {
            self.post_status_request();
        }
        Ok(None)
    }

    fn post_status_request(&mut self) {
        match self.mode {
            _ if !self.can_read() => {}
            Some(CommandMode::Template) => self.append(&template::Command::StatusRequest.bytes(self.prefix)),
            _ => self.post(CommandMode::Raster, &encode_all(&[Command::StatusRequest])),
        }
    }

    /// A status that comes unasked.
    fn overhear(&mut self, patience: Duration) -> Result<Option<Status>, Failure> {
        let deadline = Instant::now() + patience;
        self.remote().map_or(Ok(None), |remote| remote.talk(|dialogue| dialogue.next_status(deadline)))
    }

    fn check_heard(&mut self, last_heard: Instant) -> Result<(), Failure> {
        let silent = self.remote().filter(|_| last_heard.elapsed() > SILENCE);
        silent.map_or(Ok(()), |remote| Err(remote.failure(QueryError::Silence)))
    }
}
