//! The status exchange around each page, as a state machine.
//!
//! It does no I/O and reads no clock. `handle_*` gives it bytes and time, and `poll_*` takes what
//! to send, what to tell the user and when to call again.

mod event;

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use event::Cause;
pub(crate) use event::{Event, Outcome};

use crate::protocol::pocketjet::{Command, CommandMode, ParseError, RESET, parse};
use crate::protocol::status::{Fault, Status, StatusReader, StatusType};

/// Wi-Fi models may never answer on TCP, so the first request does not wait long.
const FIRST_REPLY: Duration = Duration::from_secs(3);
/// Silence from a printer that has answered before. The longest page takes 94 s at the lowest speed.
const SILENCE: Duration = Duration::from_secs(300);
const FAULT_POLL: Duration = Duration::from_millis(500);
/// The page is printed by then, so a lost change of phase must not hold up the job.
const PHASE_CHANGE: Duration = Duration::from_secs(3);

/// Sent after the job's own settings, since "initialize" may turn bidirectional mode off.
const PAGE_OPENING: [Command<'static>; 3] =
    [Command::SwitchMode(CommandMode::Raster), Command::Bidirectional(true), Command::StatusRequest];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    BetweenPages,
    AwaitingReply,
    AwaitingRemedy,
    SendingPage {
        has_data: bool,
    },
    AwaitingResult,
    AwaitingIdle,
    /// The data is not a raster job, so it has no pages to confirm.
    PassingThrough,
    Ended(Outcome),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Direction {
    Unknown,
    TwoWay,
    OneWay,
}

#[derive(Debug)]
pub(crate) struct Handshake {
    state: State,
    direction: Direction,
    page: u64,
    /// The fault that the user has been told about.
    fault: Option<Fault>,
    cooling: bool,
    connected: bool,
    /// When a status last came in or a byte went out.
    last_activity: Instant,
    job: Vec<u8>,
    job_ended: bool,
    /// Whole commands, less the part that has been sent.
    outbox: Vec<u8>,
    statuses: StatusReader,
    events: VecDeque<Event>,
}

impl Handshake {
    pub(crate) fn new(now: Instant) -> Self {
        Self {
            state: State::BetweenPages,
            direction: Direction::Unknown,
            page: 1,
            fault: None,
            cooling: false,
            connected: true,
            last_activity: now,
            job: Vec::new(),
            job_ended: false,
            outbox: Vec::new(),
            statuses: StatusReader::default(),
            events: VecDeque::new(),
        }
    }

    /// Reading the job only while this holds keeps one block of it in memory.
    pub(crate) fn wants_job_data(&self) -> bool {
        !self.job_ended && self.outbox.is_empty() && self.is_forwarding()
    }

    pub(crate) fn handle_job_data(&mut self, bytes: &[u8]) {
        self.job.extend_from_slice(bytes);
        self.forward();
    }

    pub(crate) fn handle_job_end(&mut self) {
        self.job_ended = true;
        self.forward();
    }

    pub(crate) fn handle_printer_data(&mut self, bytes: &[u8], now: Instant) {
        for &byte in bytes {
            if let Some(status) = self.statuses.push(byte) {
                self.last_activity = now;
                self.handle_status(status);
            }
        }
        self.forward();
    }

    /// Reports that the first `len` bytes of [`Self::poll_transmit`] were sent.
    pub(crate) fn handle_transmitted(&mut self, len: usize, now: Instant) {
        self.outbox.drain(..len);
        self.last_activity = now;
        self.forward();
    }

    pub(crate) fn handle_timeout(&mut self, now: Instant) {
        if self.poll_timeout().is_none_or(|deadline| now < deadline) {
            return;
        }
        match self.state {
            State::AwaitingReply if self.direction == Direction::Unknown => {
                self.direction = Direction::OneWay;
                self.events.push_back(Event::OneWay);
                self.start_page();
            }
            State::AwaitingRemedy => self.ask(&[Command::StatusRequest]),
            State::AwaitingIdle => self.state = State::BetweenPages,
            _ => self.give_up(Cause::Silence),
        }
        self.forward();
    }

    /// The printer has closed the link. After a confirmed page that matters only if more follows.
    pub(crate) fn handle_hang_up(&mut self) {
        self.connected = false;
        if self.state == State::AwaitingIdle {
            self.state = State::BetweenPages;
        }
        self.forward();
    }

    pub(crate) fn is_connected(&self) -> bool {
        self.connected
    }

    pub(crate) fn handle_cancel(&mut self) {
        self.abort(Outcome::Cancelled);
    }

    /// Bytes for the printer. After a failure they hold the reset.
    pub(crate) fn poll_transmit(&self) -> &[u8] {
        &self.outbox
    }

    pub(crate) fn poll_event(&mut self) -> Option<Event> {
        self.events.pop_front()
    }

    /// When to call [`Self::handle_timeout`]. No time runs while the printer stalls or cools.
    pub(crate) fn poll_timeout(&self) -> Option<Instant> {
        let patience = match self.state {
            _ if !self.outbox.is_empty() => return None,
            State::AwaitingReply if self.direction == Direction::Unknown => FIRST_REPLY,
            State::AwaitingReply | State::AwaitingResult if !self.cooling => SILENCE,
            State::AwaitingRemedy => FAULT_POLL,
            State::AwaitingIdle => PHASE_CHANGE,
            _ => return None,
        };
        Some(self.last_activity + patience)
    }

    pub(crate) fn poll_outcome(&self) -> Option<Outcome> {
        match self.state {
            State::Ended(outcome) => Some(outcome),
            _ => None,
        }
    }

    /// The page that is being printed or comes next.
    pub(crate) fn page(&self) -> u64 {
        self.page
    }

    fn is_forwarding(&self) -> bool {
        matches!(self.state, State::BetweenPages | State::SendingPage { .. } | State::PassingThrough)
    }

    /// Moves job data to the outbox, up to the next point at which the printer must speak.
    fn forward(&mut self) {
        let mut job = std::mem::take(&mut self.job);
        let mut rest = &job[..];
        while self.is_forwarding() && !rest.is_empty() {
            let len = match parse(rest) {
                _ if self.state == State::PassingThrough => rest.len(),
                Ok((command, len)) if self.admit(command) => len,
                Ok(_) => break,
                Err(ParseError::Incomplete) if !self.job_ended || self.state != State::BetweenPages => break,
                Err(_) => {
                    self.state = State::PassingThrough;
                    rest.len()
                }
            };
            self.outbox.extend_from_slice(&rest[..len]);
            rest = &rest[len..];
        }
        let forwarded = job.len() - rest.len();
        job.drain(..forwarded);
        self.job = job;
        let is_settled = self.state == State::BetweenPages
            && self.direction == Direction::TwoWay
            && self.outbox.is_empty();
        if !self.connected && !is_settled && self.poll_outcome().is_none() {
            self.give_up(Cause::HangUp);
        } else if self.job_ended && self.outbox.is_empty() {
            self.end_job();
        }
    }

    /// Follows the page structure. Returns false if `command` must wait for a status.
    fn admit(&mut self, command: Command<'_>) -> bool {
        use Command::{FormFeed, Initialize, LeftMargin, LineFeed, RasterData, SwitchMode};
        match (self.state, command) {
            (_, SwitchMode(mode)) if mode != CommandMode::Raster => self.state = State::PassingThrough,
            (State::BetweenPages, LeftMargin { .. } | RasterData(_) | LineFeed { .. }) => {
                if self.direction != Direction::OneWay {
                    self.ask(&PAGE_OPENING);
                    return false;
                }
                self.start_page();
                return self.admit(command);
            }
            (State::SendingPage { .. }, RasterData([_, ..])) => {
                self.state = State::SendingPage { has_data: true }
            }
            (State::SendingPage { has_data: true }, FormFeed) if self.direction == Direction::TwoWay => {
                self.state = State::AwaitingResult;
            }
            (State::SendingPage { has_data: true }, FormFeed) => self.finish_page(State::BetweenPages),
            // The printer ignores a form feed without data, so no result would come.
            (State::SendingPage { .. }, FormFeed | Initialize) => self.state = State::BetweenPages,
            _ => {}
        }
        true
    }

    fn end_job(&mut self) {
        let outcome = match self.state {
            State::SendingPage { has_data } if has_data || !self.job.is_empty() => {
                return self.abort(Outcome::CutShort { page: self.page });
            }
            State::BetweenPages if self.direction == Direction::TwoWay => Outcome::Confirmed,
            _ if self.is_forwarding() => Outcome::Sent,
            _ => return,
        };
        self.state = State::Ended(outcome);
    }

    fn handle_status(&mut self, status: Status) {
        use StatusType::{
            CoolingFinished, CoolingStarted, Error, PhaseReceiving, PrintingCompleted, Reply, TurnedOff,
        };
        let Some(status_type) = status.status_type() else { return };
        match (self.state, status_type, status.fault()) {
            _ if self.direction == Direction::OneWay => {}
            (_, CoolingStarted, _) => {
                self.cooling = true;
                self.events.push_back(Event::Cooling);
            }
            (_, CoolingFinished, _) => self.cooling = false,
            (State::AwaitingReply, Reply | Error, fault) => {
                self.direction = Direction::TwoWay;
                match fault {
                    Some(fault) => self.await_remedy(fault),
                    None => self.start_page(),
                }
            }
            (State::SendingPage { .. } | State::AwaitingResult, Error | TurnedOff, Some(fault)) => {
                self.give_up(Cause::Fault(fault));
            }
            (State::AwaitingResult, PrintingCompleted, _) => self.finish_page(State::AwaitingIdle),
            (State::AwaitingIdle, PhaseReceiving, _) => self.state = State::BetweenPages,
            _ => {}
        }
    }

    fn ask(&mut self, commands: &[Command<'_>]) {
        commands.iter().for_each(|command| command.encode(&mut self.outbox));
        self.state = State::AwaitingReply;
    }

    fn await_remedy(&mut self, fault: Fault) {
        if self.fault.replace(fault) != Some(fault) {
            self.events.push_back(Event::Waiting { page: self.page, fault });
        }
        self.state = State::AwaitingRemedy;
    }

    fn start_page(&mut self) {
        self.fault = None;
        self.events.push_back(Event::Printing { page: self.page });
        self.state = State::SendingPage { has_data: false };
    }

    fn finish_page(&mut self, next: State) {
        self.events.push_back(Event::Printed { page: self.page });
        self.page += 1;
        self.cooling = false;
        self.state = next;
    }

    fn give_up(&mut self, cause: Cause) {
        self.abort(Outcome::Unconfirmed { page: self.page, cause });
    }

    fn abort(&mut self, outcome: Outcome) {
        RESET.iter().for_each(|command| command.encode(&mut self.outbox));
        self.state = State::Ended(outcome);
    }
}

#[cfg(test)]
mod tests;
