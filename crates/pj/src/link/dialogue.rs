//! Requests and answers on an open link, one at a time.

use std::time::{Duration, Instant};

use super::{Address, BACKLOG_POLL, Link, QueryError, open};
use crate::handshake::{FIRST_REPLY, Tape};
use crate::model::Model;
use crate::protocol::reply::Framing;
use crate::protocol::status::{Status, StatusReader};
use crate::wait::wait;

/// Stale statuses come first, so the answer is the last one before this much silence.
const QUIET: Duration = Duration::from_millis(200);
/// Brother advises waiting at least 60 s for a printer that moves paper or cools.
const STALL: Duration = Duration::from_secs(180);
/// For the last bytes, and then for the printer to close its end.
const PARTING: Duration = Duration::from_secs(5);
/// Far more than any answer.
const MAX_UNREAD_BYTES: usize = 128 * 1024;

pub(crate) struct Dialogue {
    link: Box<dyn Link>,
    unsent: Vec<u8>,
    unread: Vec<u8>,
    last_heard: Instant,
    statuses: StatusReader,
    /// Ends any wait with [`QueryError::Interrupted`].
    pub(crate) is_interrupted: fn() -> bool,
    /// If it is set, it gets the bytes both ways.
    pub(crate) tape: Option<Tape>,
}

impl Dialogue {
    pub(crate) fn open(address: &Address) -> Result<Self, QueryError> {
        Ok(Self {
            link: open(address)?,
            unsent: Vec::new(),
            unread: Vec::new(),
            last_heard: Instant::now(),
            statuses: StatusReader::default(),
            is_interrupted: || false,
            tape: None,
        })
    }

    /// The model that the link's device ID names.
    pub(super) fn model(&self) -> Option<&'static Model> {
        self.link.device_id().and_then(Model::mentioned_in)
    }

    /// The bytes go out during the next wait.
    pub(crate) fn post(&mut self, bytes: &[u8]) {
        self.unsent.extend_from_slice(bytes);
    }

    /// How many bytes have yet to reach the printer.
    pub(crate) fn backlog(&mut self) -> Result<usize, QueryError> {
        Ok(self.unsent.len() + self.link.backlog()?)
    }

    /// Waits until the printer has all that was posted.
    pub(crate) fn deliver(&mut self) -> Result<(), QueryError> {
        self.deliver_within(STALL)
    }

    /// `None` if no answer comes.
    pub(crate) fn ask_status(&mut self, request: &[u8]) -> Result<Option<Status>, QueryError> {
        self.post(request);
        let limit = Instant::now() + FIRST_REPLY;
        let (mut deadline, mut answer) = (limit, None);
        loop {
            match self.next_status(deadline) {
                Ok(Some(status)) if status.is_answer() => {
                    (answer, deadline) = (Some(status), limit.min(Instant::now() + QUIET));
                }
                Ok(Some(_)) => {}
                Err(QueryError::Link(_)) if answer.is_some() => return Ok(answer),
                result => return result.map(|_| answer),
            }
        }
    }

    /// The next status of any type.
    pub(crate) fn next_status(&mut self, deadline: Instant) -> Result<Option<Status>, QueryError> {
        self.wait_for(deadline, |this| {
            let mut unread = this.unread.iter();
            let status = unread.find_map(|&byte| this.statuses.push(byte));
            this.unread = unread.as_slice().to_vec();
            Ok(status)
        })
    }

    /// The payload of the answer to what was posted last.
    pub(crate) fn answer(
        &mut self,
        framing: Framing,
        patience: Duration,
    ) -> Result<Option<Vec<u8>>, QueryError> {
        self.wait_for(Instant::now() + patience, |this| {
            Ok(framing.take(&mut this.unread, this.last_heard.elapsed() >= QUIET))
        })
    }

    /// Sends the rest, even after an interruption, so that no command is left torn.
    pub(crate) fn close(&mut self) -> Result<(), QueryError> {
        self.is_interrupted = || false;
        self.deliver_within(PARTING)?;
        // Closing with a status unread would reset the connection, and the printer might drop our data.
        if self.link.finish() {
            let _ = self.wait_for(Instant::now() + PARTING, |_| Ok(None::<()>));
        }
        Ok(())
    }

    fn deliver_within(&mut self, patience: Duration) -> Result<(), QueryError> {
        while let before @ 1.. = self.backlog()? {
            let has_moved = |this: &mut Self| Ok((this.backlog()? < before).then_some(()));
            self.wait_for(Instant::now() + patience, has_moved)?.ok_or(QueryError::Stalled)?;
        }
        Ok(())
    }

    /// Moves bytes both ways until `check` has a result, or until the deadline.
    fn wait_for<T>(
        &mut self,
        deadline: Instant,
        mut check: impl FnMut(&mut Self) -> Result<Option<T>, QueryError>,
    ) -> Result<Option<T>, QueryError> {
        loop {
            let result = check(self)?;
            if result.is_some() || Instant::now() >= deadline {
                return Ok(result);
            } else if (self.is_interrupted)() {
                return Err(QueryError::Interrupted);
            }
            wait([Some(self.link.interest(!self.unsent.is_empty()))], Some(BACKLOG_POLL))?;
            let before = self.unread.len();
            self.link.receive(&mut self.unread)?;
            if self.unread.len() > before {
                self.last_heard = Instant::now();
                self.unread.truncate(MAX_UNREAD_BYTES);
            }
            let len = if self.unsent.is_empty() { 0 } else { self.link.send(&self.unsent)? };
            let backlog = self.link.backlog();
            if let Some(tape) = &mut self.tape {
                tape.note_received(Instant::now(), &self.unread[before..]);
                tape.note_sent(Instant::now(), &self.unsent[..len], *backlog.as_ref().unwrap_or(&0));
            }
            self.unsent.drain(..len);
            backlog?;
        }
    }
}
