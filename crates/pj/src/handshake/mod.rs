//! The status exchange around each page, as a state machine.
//!
//! It does no I/O and reads no clock. `handle_*` gives it bytes and time, and `poll_*` takes what
//! to send, what to tell the user and when to call again. `channel` knows how status arrives,
//! `verdict` decides whether a page has printed, and `flow` and `recovery` decide what is sent next.

mod channel;
mod event;
mod fit;
mod flow;
mod hearing;
mod poller;
mod recovery;
mod resume;
mod settings;
mod spool;
mod timers;
mod transcript;
mod verdict;

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use channel::Channel;
pub(crate) use channel::{FIRST_REPLY, FIRST_SNMP_REPLY};
pub(crate) use event::{Cause, Event, Outcome};
pub(crate) use fit::Misfit;
use recovery::Failures;
pub(crate) use resume::PageDigest;
use resume::Progress;
use spool::Spool;
pub(crate) use transcript::{Divergence, Step, Tape, Taped, Transcript, replay};
pub(crate) use verdict::{Habits, Pace, Ruling, Sign, Standing, Verdict, Witness};

use crate::model::{Family, Identity, Model};
use crate::protocol::snmp::RequestId;
use crate::protocol::status::{StatusChannel, StatusReader};

/// More than a network stack is expected to accept for a connection that its program does not read.
const PROBE_BYTES: usize = 160 * 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LinkKind {
    /// The printer may accept our connection while it serves another host.
    Network,
    Direct,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    BetweenParts,
    /// The page is read only to see whether an earlier run has printed it.
    Recalling,
    AwaitingAnswer,
    /// Statuses that were waiting in the link run out meanwhile.
    Settling(Duration),
    AwaitingRemedy,
    SendingPage,
    /// The link has the form feed, and the printer may not.
    DeliveringPage,
    AwaitingResult,
    PassingThrough,
    Ended(Outcome),
}

/// How far the printer has been prepared for the next page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Readiness {
    Disconnected,
    /// It may hold half a command, or another job's settings.
    Unknown,
    Initialized,
    /// It has the settings of the pages before.
    Configured,
    /// It has this page's lead-in too.
    Opened,
}

#[derive(Debug)]
pub(crate) struct Handshake {
    state: State,
    channel: Channel,
    readiness: Readiness,
    made_for: Option<&'static Model>,
    /// The sender of the last answer.
    printer: Option<Identity>,
    /// Some status has come from a model that we can name.
    has_heard_known_model: bool,
    page: u64,
    verdict: Verdict,
    failures: Failures,
    progress: Progress,
    /// The first page that the job's own data broke off.
    abandoned: Option<u64>,
    /// Since this page, data has gone out that no status covers and that cannot be sent again.
    blind_from: Option<u64>,
    /// That is harmless only if the job has no more to print.
    was_reset_in_blind_data: bool,
    has_unconfirmed_page: bool,
    probe_bytes: usize,
    /// The printer has yet to show that it reads this connection.
    needs_probe: bool,
    /// What the user has been told that the job waits for.
    notice: Option<Event>,
    /// We have turned bidirectional mode on.
    is_two_way: bool,
    /// We have put an RJ in raster mode.
    has_switched_mode: bool,
    is_cooling: bool,
    is_peeling: bool,
    now: Instant,
    /// When the printer last took a byte or gave a sign of life.
    last_activity: Instant,
    spool: Spool,
    /// Our own commands, which go out ahead of the spool's bytes.
    outbox: Vec<u8>,
    /// Bytes that the link has taken and the printer has not.
    backlog: usize,
    statuses: StatusReader,
    /// When the printer had taken all that there was to send, if it still has.
    drained_since: Option<Instant>,
    events: VecDeque<Event>,
}

impl Handshake {
    /// `made_for` is the model of the queue's PPD.
    pub(crate) fn new(channel: StatusChannel, made_for: Option<&'static Model>, now: Instant) -> Self {
        Self {
            state: State::BetweenParts,
            channel: Channel::new(channel, now),
            readiness: Readiness::Disconnected,
            made_for,
            printer: None,
            has_heard_known_model: false,
            page: 1,
            verdict: Verdict::open(Witness::InBand, now),
            failures: Failures::default(),
            progress: Progress::default(),
            abandoned: None,
            blind_from: None,
            was_reset_in_blind_data: false,
            has_unconfirmed_page: false,
            probe_bytes: PROBE_BYTES,
            needs_probe: false,
            notice: None,
            is_two_way: false,
            has_switched_mode: false,
            is_cooling: false,
            is_peeling: false,
            now,
            last_activity: now,
            spool: Spool::new(made_for.map_or(Family::PocketJet, Model::family)),
            outbox: Vec::new(),
            backlog: 0,
            statuses: StatusReader::default(),
            drained_since: None,
            events: VecDeque::new(),
        }
    }

    /// Reading the job only while this holds keeps just one page of it in memory.
    pub(crate) fn wants_job_data(&self) -> bool {
        self.poll_outcome().is_none() && self.spool.wants_data()
    }

    pub(crate) fn handle_job_data(&mut self, bytes: &[u8], now: Instant) {
        self.at(now, |this| this.spool.push(bytes));
    }

    pub(crate) fn handle_job_end(&mut self, now: Instant) {
        self.at(now, |this| this.spool.end_job());
    }

    /// Sends the commands that are held back, for a filter that waits for them to arrive.
    pub(crate) fn handle_flush(&mut self, now: Instant) {
        self.at(now, |this| this.spool.flush());
    }

    /// A job with nothing left to send needs no printer.
    pub(crate) fn wants_link(&self) -> bool {
        self.readiness == Readiness::Disconnected
            && self.state == State::BetweenParts
            && !self.spool.is_empty()
    }

    pub(crate) fn handle_connected(&mut self, kind: LinkKind, now: Instant) {
        self.at(now, |this| {
            (this.readiness, this.needs_probe) = (Readiness::Unknown, kind == LinkKind::Network)
        });
    }

    #[cfg(test)]
    fn set_probe_bytes(&mut self, count: usize) {
        self.probe_bytes = count;
    }

    /// An orderly close means that the printer had read all that it had taken.
    pub(crate) fn handle_link_lost(&mut self, was_orderly: bool, now: Instant) {
        self.at(now, |this| this.lose_link(was_orderly));
    }

    pub(crate) fn poll_transmit(&self) -> &[u8] {
        match self.state {
            State::SendingPage | State::PassingThrough if self.outbox.is_empty() => self.spool.unsent(),
            _ => &self.outbox,
        }
    }

    /// The link has taken the first `len` bytes of [`Self::poll_transmit`], and holds `backlog` in all.
    pub(crate) fn handle_transmitted(&mut self, len: usize, backlog: usize, now: Instant) {
        self.at(now, |this| {
            if this.outbox.is_empty() {
                this.spool.mark_sent(len);
            } else {
                this.outbox.drain(..len);
            }
            if std::mem::replace(&mut this.backlog, backlog) != backlog || len > 0 {
                this.note_progress();
            }
        });
    }

    /// Whether the printer has taken all that there is to send for now.
    pub(crate) fn is_drained(&self) -> bool {
        self.backlog == 0 && self.poll_transmit().is_empty()
    }

    /// Whether the printer has taken all of the job so far.
    pub(crate) fn has_passed_on_all(&self) -> bool {
        self.is_drained() && self.spool.wants_data() && !self.spool.holds_back()
    }

    pub(crate) fn poll_snmp_request(&mut self, now: Instant) -> Option<RequestId> {
        if self.is_polling() { self.channel.poller.poll_request(now) } else { None }
    }

    pub(crate) fn handle_cancel(&mut self) {
        if self.poll_outcome().is_none() {
            self.abort(Outcome::Cancelled);
        }
    }

    pub(crate) fn poll_event(&mut self) -> Option<Event> {
        self.events.pop_front()
    }

    /// Once this is set, [`Self::poll_transmit`] has the last bytes for the printer.
    pub(crate) fn poll_outcome(&self) -> Option<Outcome> {
        match self.state {
            State::Ended(outcome) => Some(outcome),
            _ => None,
        }
    }

    /// Applies a change, and then takes every step that has become possible.
    fn at(&mut self, now: Instant, change: impl FnOnce(&mut Self)) {
        self.now = now;
        // Time in which the printer had nothing to do is not held against it.
        if self.is_drained()
            && matches!(self.state, State::BetweenParts | State::SendingPage | State::PassingThrough)
        {
            self.last_activity = now;
        }
        change(self);
        while self.step() {}
        self.drained_since = self.is_drained().then(|| self.drained_since.unwrap_or(now));
    }

    /// The printer's model, as far as it is known.
    fn model(&self) -> Option<&'static Model> {
        self.printer.map_or(self.made_for, Identity::model)
    }

    fn is_in_page(&self) -> bool {
        matches!(self.state, State::SendingPage | State::DeliveringPage | State::AwaitingResult)
    }

    fn is_polling(&self) -> bool {
        let is_waiting = matches!(self.state, State::AwaitingAnswer | State::AwaitingRemedy);
        self.channel.polls() && (is_waiting || self.is_in_page())
    }

    fn enter(&mut self, state: State) {
        self.state = state;
        self.last_activity = self.now;
    }

    /// Tells of a wait, unless the user knows of it already.
    fn notify(&mut self, notice: Event) {
        if self.notice.replace(notice) != Some(notice) {
            self.events.push_back(notice);
        }
    }
}

#[cfg(test)]
mod simulation;
#[cfg(test)]
mod tests;
