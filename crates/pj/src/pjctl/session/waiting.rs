//! Waiting for paper before a print, and for the result after it.

use std::time::{Duration, Instant};

use super::remote::Remote;
use super::{Session, SessionError};
use crate::handshake::limits::{NOTICEABLE, QUICK_POLL, SILENCE};
use crate::handshake::{Cause, Evidence, Ruling, Sign, Witness};
use crate::link::QueryError;
use crate::pjctl::{Failure, complain};
use crate::protocol::pocketjet::{Command, CommandMode, encode_all};
use crate::protocol::status::{Fault, Status, StatusChannel};
use crate::protocol::template::{self, error_in, is_busy, obstacle_in};

const POLL: Duration = Duration::from_millis(500);
/// A request that has had no answer for this long may have been dropped.
const REPEAT: Duration = Duration::from_secs(10);

impl Session {
    pub(in crate::pjctl) fn has_status(&mut self) -> bool {
        self.remote().is_some_and(|remote| remote.uri.status != StatusChannel::Off)
    }

    /// Says once what it waits for. Without status it does not wait.
    pub(in crate::pjctl) fn wait_until_ready(&mut self) -> Result<(), Failure> {
        let (family, mut told, mut last_heard) = (self.machine.family, None, Instant::now());
        let mut busy_notice = Some(last_heard + NOTICEABLE);
        while self.has_status() {
            if let Some(status) = self.status()? {
                let obstacle = obstacle_in(status, family);
                match &obstacle {
                    None if !is_busy(status, family) => break,
                    None if busy_notice.take_if(|due| *due <= Instant::now()).is_some() => {
                        complain(&"the printer is still printing; waiting (Ctrl-C stops)")
                    }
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
        self.reconnect_if_closed()
    }

    /// A printer that gives its status by SNMP may close the connection after each print.
    fn reconnect_if_closed(&mut self) -> Result<(), Failure> {
        if self.remote().is_some_and(|remote| remote.uri.status == StatusChannel::Snmp) {
            self.overhear(QUICK_POLL)?;
        }
        if self.remote().map_or(Ok(false), Remote::reopen)? {
            self.mode = None;
        }
        Ok(())
    }

    /// Returns whether the printer has confirmed the print. Call it once the printer has all of it.
    pub(in crate::pjctl) fn wait_until_printed(&mut self) -> Result<bool, Failure> {
        let (family, mut asked) = (self.machine.family, None);
        let witness = if self.can_read() { Witness::InBand } else { Witness::Poll };
        let mut evidence = Evidence::of_template(witness, self.habits, Instant::now());
        while self.has_status() {
            let status = match witness {
                Witness::InBand => self.listen_or_ask(&evidence, &mut asked)?,
                Witness::Poll => self.overhear(evidence.poll_interval()).and_then(|_| self.status())?,
            };
            let Some(status) = status else {
                self.check_heard(evidence.last_heard())?;
                continue;
            };
            let trouble = error_in(status, family);
            let sign = match Sign::of(status, witness) {
                _ if trouble.is_some() => Sign::Fault(Cause::Fault(status.error().unwrap_or(Fault::System))),
                Sign::Idle | Sign::PaperGone if is_busy(status, family) => Sign::Busy,
                sign => sign,
            };
            asked = asked.filter(|_| !status.is_answer());
            evidence.note(sign, Instant::now(), Duration::ZERO);
            if let Some(ruling) = evidence.ruling() {
                self.habits = evidence.habits(ruling);
                let failure = trouble.filter(|_| ruling != Ruling::Printed).map(SessionError::Stopped);
                return failure.map_or(Ok(ruling == Ruling::Printed), |failure| Err(failure.into()));
            }
        }
        Ok(false)
    }

    /// Asks on whichever channel works. `None` if no answer comes.
    pub(in crate::pjctl) fn status(&mut self) -> Result<Option<Status>, Failure> {
        self.post_status_request();
        let Some(remote) = self.remote() else { return Ok(None) };
        match remote.uri.status {
            StatusChannel::InBand => remote.talk(|dialogue| dialogue.ask_status(&[])),
            StatusChannel::Snmp => Ok(remote.ask_by_snmp().ok()),
            StatusChannel::Auto | StatusChannel::Off => Ok(None),
        }
    }

    /// In band, every status counts, so the answer is left for the next call to hear.
    fn listen_or_ask(
        &mut self,
        evidence: &Evidence,
        asked: &mut Option<Instant>,
    ) -> Result<Option<Status>, Failure> {
        let due = evidence.next_question().max(asked.map(|asked| asked + REPEAT));
        let heard = self.overhear(
            due.map_or(POLL, |due| due.saturating_duration_since(Instant::now())).max(QUICK_POLL),
        )?;
        if heard.is_none() {
            *asked = Some(Instant::now());
            if let Some(0) =
                self.remote().map(|remote| remote.talk(|dialogue| dialogue.backlog())).transpose()?
            {
                self.post_status_request();
            }
        }
        Ok(heard)
    }

    fn post_status_request(&mut self) {
        match self.mode {
            _ if !self.can_read() => {}
            Some(CommandMode::Template) => self.append(&template::Command::StatusRequest.bytes(self.prefix)),
            _ => self.post(self.machine.status_mode(), &encode_all(&[Command::StatusRequest])),
        }
    }

    /// A status that comes unasked.
    fn overhear(&mut self, patience: Duration) -> Result<Option<Status>, Failure> {
        let deadline = Instant::now() + patience;
        self.remote().map_or(Ok(None), |remote| remote.overhear(deadline))
    }

    fn check_heard(&mut self, last_heard: Instant) -> Result<(), Failure> {
        let silent = self.remote().filter(|_| last_heard.elapsed() > SILENCE);
        silent.map_or(Ok(()), |remote| Err(remote.failure(QueryError::Silence)))
    }
}
