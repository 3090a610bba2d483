//! Passes each input to the part that it concerns, and each part's answer on to the next.

use std::time::{Duration, Instant};

use super::blind::Blind;
use super::channel::Channel;
use super::gate::{Admission, Gate};
use super::ledger::{Decision, Doubt, Ledger, Place};
use super::limits::{LAST_RESULT, LINGERING, NOTICEABLE, OVERRUN, SETTLING};
use super::news::News;
use super::poller::Poller;
use super::printer::Printer;
use super::requests::Requests;
use super::resume::{Memory, Resume};
use super::sender::Sender;
use super::spool::{PageEnd, Part};
use super::stage::{Stage, State};
use super::timetable::Timetable;
use super::{Cause, Event, LinkKind, Misfit, Outcome, Recorded, Sign, TopSpeed, Witness};
use crate::model::{Identity, Model};
use crate::protocol::snmp::{Answer, RequestId};
use crate::protocol::status::{Fault, Status, StatusChannel, StatusType};

#[derive(Debug)]
pub(crate) struct Handshake {
    stage: Stage,
    channel: Channel,
    requests: Requests,
    poller: Poller,
    printer: Printer,
    sender: Sender,
    ledger: Ledger,
    blind: Blind,
    resume: Resume,
    news: News,
    top_speed: Option<TopSpeed>,
}

/// What the backend calls.
impl Handshake {
    /// `made_for` is the model of the queue's PPD.
    pub(crate) fn new(channel: StatusChannel, made_for: Option<&'static Model>, now: Instant) -> Self {
        Self {
            stage: Stage::new(now),
            channel: Channel::new(channel),
            requests: Requests::default(),
            poller: Poller::new(now),
            printer: Printer::new(made_for),
            sender: Sender::new(made_for),
            ledger: Ledger::default(),
            blind: Blind::default(),
            resume: Resume::default(),
            news: News::default(),
            top_speed: None,
        }
    }

    pub(crate) fn with_top_speed(self, top_speed: Option<TopSpeed>) -> Self {
        Self { top_speed, ..self }
    }

    #[cfg(test)]
    pub(super) fn set_probe_bytes(&mut self, count: usize) {
        self.sender.set_probe_bytes(count);
    }

    pub(super) fn now(&self) -> Instant {
        self.stage.now()
    }

    /// The job's pages are not sent as long as they equal these and have printed.
    pub(crate) fn resume_after(&mut self, earlier: Vec<Recorded>) {
        self.resume = Resume::after(earlier);
    }

    /// A page to store for [`Self::resume_after`], as [`Recorded::enter`] says.
    pub(crate) fn poll_record(&mut self) -> Option<(u64, Recorded)> {
        self.resume.poll_record()
    }

    /// Reading the job only while this holds keeps at most two pages of it in memory.
    pub(crate) fn wants_job_data(&self) -> bool {
        self.poll_outcome().is_none() && self.stage.stop_by().is_none() && self.sender.spool().wants_data()
    }

    pub(crate) fn handle_job_data(&mut self, bytes: &[u8], now: Instant) {
        self.at(now, |this| this.sender.spool_mut().push(bytes));
    }

    pub(crate) fn handle_job_end(&mut self, now: Instant) {
        self.at(now, |this| this.sender.spool_mut().end_job());
    }

    /// Sends the commands that are held back, for a filter that waits for them to arrive.
    pub(crate) fn handle_flush(&mut self, now: Instant) {
        self.at(now, |this| this.sender.spool_mut().flush());
    }

    /// A job with nothing left to send needs no printer.
    pub(crate) fn wants_link(&self) -> bool {
        !self.sender.is_connected()
            && self.stage.state() == State::BetweenParts
            && !self.sender.spool().is_empty()
    }

    pub(crate) fn handle_connected(&mut self, kind: LinkKind, now: Instant) {
        self.at(now, |this| {
            this.channel.handle_connected(kind);
            this.sender.handle_connected(kind);
        });
    }

    /// An orderly close means that the printer had read all that it had taken.
    pub(crate) fn handle_link_lost(&mut self, was_orderly: bool, now: Instant) {
        self.at(now, |this| this.lose_link(was_orderly));
    }

    pub(crate) fn poll_transmit(&self) -> &[u8] {
        self.sender.unsent()
    }

    /// The link has taken the first `len` bytes of [`Self::poll_transmit`], and holds `backlog` in all.
    pub(crate) fn handle_transmitted(&mut self, len: usize, backlog: usize, now: Instant) {
        self.at(now, |this| {
            // Our own questions about a page are no progress, and must not put off the news that it takes long.
            if this.sender.mark_sent(len, backlog) && !this.ledger.is_delivered() {
                this.stage.note_activity();
                this.news.resume(|notice| matches!(notice, Event::Stalled { .. }), this.page_in_flight());
            }
        });
    }

    /// Whether the printer has taken all that there is to send for now.
    pub(crate) fn is_drained(&self) -> bool {
        self.sender.is_drained()
    }

    /// Whether the printer has taken all of the job so far.
    pub(crate) fn has_passed_on_all(&self) -> bool {
        self.is_drained() && self.sender.spool().wants_data() && !self.sender.spool().holds_back()
    }

    pub(crate) fn handle_printer_data(&mut self, bytes: &[u8], now: Instant) {
        for &byte in bytes {
            if let Some(status) = self.printer.read(byte, self.channel.is_one_way(), self.stage.is_in_page())
            {
                self.at(now, |this| this.hear(status, Witness::InBand, now));
            }
        }
    }

    pub(crate) fn poll_snmp_request(&mut self, now: Instant) -> Option<RequestId> {
        self.poller.poll_request(self.timetable().poll_interval()?, now)
    }

    pub(crate) fn handle_snmp_answer(&mut self, answer: Answer, now: Instant) {
        let asked = self.poller.accept(answer.id).filter(|_| self.timetable().poll_interval().is_some());
        if let Some((asked, status)) = asked.zip(answer.status) {
            self.at(now, |this| this.hear(status, Witness::Poll, asked));
        }
    }

    /// Stops the job. If the whole of a page has gone, that takes until its result, or a few seconds.
    pub(crate) fn handle_cancel(&mut self, now: Instant) {
        self.at(now, |this| match this.stage.state() {
            State::Ended(_) => {}
            State::AwaitingResult if !this.ledger.is_unwatched() => this.stage.stop_within(LAST_RESULT),
            _ => this.abort(Outcome::Cancelled),
        });
    }

    /// When to call [`Self::handle_timeout`] and [`Self::poll_snmp_request`].
    pub(crate) fn poll_timeout(&self) -> Option<Instant> {
        let pause = self.timetable().pause().map(|_| self.stage.last_activity() + NOTICEABLE);
        let poll = self.timetable().poll_interval().map(|interval| self.poller.due(interval));
        let stop = self.stage.stop_by().filter(|_| self.poll_outcome().is_none());
        [self.timetable().deadline(), pause, self.timetable().next_question(), poll, stop]
            .into_iter()
            .flatten()
            .min()
    }

    pub(crate) fn handle_timeout(&mut self, now: Instant) {
        self.at(now, |this| {
            if this.timetable().deadline().is_some_and(|deadline| deadline <= now) {
                this.stop_waiting();
            } else if let Some(pause) =
                this.timetable().pause().filter(|_| this.stage.last_activity() + NOTICEABLE <= now)
            {
                this.news.notify(pause);
            }
            if this.timetable().next_question().is_some_and(|due| due <= now) {
                this.request_status();
            }
        });
    }

    pub(crate) fn poll_event(&mut self) -> Option<Event> {
        self.news.poll()
    }

    /// Once this is set, [`Self::poll_transmit`] has the last bytes for the printer.
    pub(crate) fn poll_outcome(&self) -> Option<Outcome> {
        self.stage.outcome()
    }

    /// Applies a change, and then takes every step that has become possible.
    fn at(&mut self, now: Instant, change: impl FnOnce(&mut Self)) {
        self.stage.set_time(now, self.sender.is_drained());
        change(self);
        while self.poll_outcome().is_none() && self.step() {}
        if self.sender.note_time(now) && self.stage.state() == State::AwaitingAnswer {
            self.poller.hurry();
        }
    }

    fn timetable(&self) -> Timetable<'_> {
        let Self { stage, channel, requests, sender, ledger, news, .. } = self;
        Timetable { stage, channel, requests, sender, ledger, news }
    }

    fn page_in_flight(&self) -> Option<u64> {
        self.stage.is_in_page().then(|| self.ledger.page())
    }
}

/// The way through the job.
impl Handshake {
    /// Takes one step that needs no word from the printer. Returns false if there is none.
    fn step(&mut self) -> bool {
        let (state, part, page, now) =
            (self.stage.state(), self.sender.spool().part(), self.ledger.page(), self.now());
        let has_next = state == State::AwaitingResult
            && matches!(part, Part::Page(_))
            && !self.resume.may_know(page + 1);
        let is_stopping = self.stage.stop_by().is_some();
        if let Some(decision) = self.ledger.decide(has_next && !is_stopping, self.sender.is_rj(), now) {
            self.carry_out(decision);
            return true;
        }
        let is_drained = self.sender.is_drained();
        match (state, part) {
            _ if self.stage.stop_by().is_some_and(|by| by <= now || state != State::AwaitingResult) => {
                self.abort(Outcome::Cancelled)
            }
            (State::BetweenParts, Part::LeadIn) => return false,
            (State::BetweenParts, Part::End) => self.end_job(),
            (State::BetweenParts, Part::CutShort) => self.abort(Outcome::CutShort { page }),
            (State::BetweenParts, _) if self.blind.was_reset() => self.abort(Outcome::Interrupted),
            (State::BetweenParts, Part::Page(_)) if self.resume.may_know(page) => {
                self.stage.enter(State::Recalling)
            }
            (State::Recalling, _) => return self.recall_page(),
            (State::BetweenParts, _) if !self.sender.is_connected() => return false,
            (State::BetweenParts, Part::Raw { .. }) => {
                self.sender.start_raw_data();
                self.blind.add(page, Duration::ZERO, now);
                self.stage.enter(State::PassingThrough);
            }
            (State::BetweenParts, Part::Query) if self.channel.is_one_way() => {
                self.tell_of_one_way();
                self.sender.spool_mut().release();
            }
            (State::BetweenParts, Part::Query) => {
                self.sender.prepare_query(self.channel.asks_in_band());
                self.ask();
            }
            (State::BetweenParts, Part::Page(_)) => self.prepare_page(),
            (State::SendingPage, Part::Page(Some(PageEnd::FormFeed))) if self.sender.unsent().is_empty() => {
                self.await_result()
            }
            (State::SendingPage, Part::Page(Some(end))) if is_drained => self.leave_broken_page(end),
            (State::AwaitingResult, _) if is_drained && !self.ledger.is_delivered() => {
                self.ledger.deliver(now)
            }
            (State::AwaitingResult, _) if is_drained && self.ledger.is_unwatched() => {
                if part != Part::End && self.channel.trial_end().is_some_and(|end| now < end) {
                    return false;
                }
                self.leave_unwatched_page();
            }
            (State::AwaitingResult, _) if has_next && !is_stopping && self.may_send_ahead() => {
                self.sender.send_ahead()
            }
            (State::PassingThrough, Part::Raw { is_whole: true }) if is_drained => self.leave_part(),
            _ => return false,
        }
        true
    }

    /// Reads the page to its end without sending it. Returns false if that needs more data.
    fn recall_page(&mut self) -> bool {
        let (page, spool) = (self.ledger.page(), self.sender.spool_mut());
        if spool.part() == Part::Page(None) {
            spool.mark_sent(spool.unsent().len());
            return false;
        }
        let digest = (spool.part() == Part::Page(Some(PageEnd::FormFeed))).then(|| spool.digest());
        spool.rewind();
        match self.resume.recall(page, digest) {
            Memory::Printed => {
                self.news.tell(Event::Skipped { page: self.ledger.pass() });
                self.sender.leave_part();
            }
            Memory::InDoubt => self.news.tell(Event::WasInDoubt { page }),
            Memory::Changed => self.news.tell(Event::Changed { page }),
        }
        self.stage.enter(State::BetweenParts);
        true
    }

    /// A printer that we have not heard from gets no setting, since it may be another model.
    fn prepare_page(&mut self) {
        let is_new = self.sender.initialize(self.channel.asks_in_band());
        if self.channel.is_one_way() {
            return self.start_page();
        } else if self.channel.witness() == Some(Witness::InBand) && !is_new && self.misfit().is_none() {
            self.sender.open_page(true);
        }
        self.ask();
    }

    fn misfit(&self) -> Option<Misfit> {
        let spool = self.sender.spool();
        Misfit::find(spool.family(), self.printer.made_for(), spool.settings(), self.printer.identity()?)
    }

    fn ask(&mut self) {
        if self.channel.asks_in_band() {
            self.request_status();
        } else {
            self.sender.probe();
        }
        self.poller.restart();
        self.stage.enter(State::AwaitingAnswer);
    }

    fn request_status(&mut self) {
        self.sender.request_status();
        self.requests.note(self.now());
        self.channel.note_request(self.now());
    }

    fn start_page(&mut self) {
        let (witness, page) = (self.channel.witness(), self.ledger.page());
        self.sender.start_page(witness.is_some());
        self.ledger.open(witness, self.sender.is_rj(), self.now());
        self.channel.note_page();
        if witness.is_some() {
            self.blind.clear();
            self.requests.let_lapse();
        }
        if self.resume.take_has_skipped() {
            self.news.tell(Event::Resumed { page });
        }
        self.news.end_wait();
        self.news.tell(Event::Printing { page });
        self.stage.enter(State::SendingPage);
    }

    /// The page is recorded as in doubt at once, since the backend may be killed before its result.
    fn await_result(&mut self) {
        let (model, now) = (self.printer.model(), self.now());
        let page = self.sender.keep_page();
        self.resume.record(self.ledger.page(), page.digest(), false);
        self.ledger.send(page.digest(), page.pace(model, self.top_speed), page.waits(), now);
        self.stage.enter(State::AwaitingResult);
    }

    /// Brother's charts for USB and Bluetooth wait for the end of each label.
    fn may_send_ahead(&self) -> bool {
        self.channel.is_network()
            && self.channel.witness().is_some_and(|witness| self.ledger.lets_next_follow(witness))
            && self.sender.can_send_ahead()
    }

    fn leave_unwatched_page(&mut self) {
        let pace = self.sender.forget_page().map(|page| page.pace(self.printer.model(), self.top_speed));
        let page = self.ledger.pass_unwatched();
        self.blind.add(page, pace.unwrap_or_default().printing_time(), self.now());
        self.sender.require_probe();
        self.tell_of_one_way();
        self.news.tell(Event::Taken { page });
        self.news.end_wait();
        self.stage.enter(State::BetweenParts);
    }

    fn tell_of_one_way(&mut self) {
        if self.channel.take_one_way_news() {
            self.news.tell(Event::OneWay);
        }
    }

    fn carry_out(&mut self, decision: Decision) {
        match decision {
            Decision::Settled { page, digest, doubt, place } => {
                if doubt.is_none() {
                    self.resume.record(page, digest, true);
                }
                self.news.tell(if doubt.is_none() {
                    Event::Printed { page }
                } else {
                    Event::Unseen { page }
                });
                match place {
                    Place::Overtaken => {}
                    Place::Current => self.go_on(doubt),
                    Place::Watched => {
                        self.requests.leave();
                        self.news.end_wait();
                        self.leave_part();
                    }
                }
            }
            Decision::Overtaken => self.go_on(None),
            Decision::Again { page, cause, may_be_out: true } => {
                self.news.tell(Event::MayRepeat { page, cause });
                self.take_back(cause);
            }
            Decision::Again { page, cause, may_be_out: false } => {
                self.news.tell(Event::Failed { page, cause });
                self.take_back(cause);
            }
            Decision::Watch { cause } => self.take_back(cause),
            Decision::NotKept { page, cause } => self.news.tell(Event::MayRepeat { page, cause }),
            Decision::End(_) if self.stage.stop_by().is_some() => self.abort(Outcome::Cancelled),
            Decision::End(outcome) => self.abort(outcome),
        }
    }

    /// Leaves the page in flight for the next one.
    fn go_on(&mut self, doubt: Option<Doubt>) {
        // After an error that no poll has seen, an RJ drops all data until it is initialized.
        if doubt.is_some_and(|doubt| doubt != Doubt::NoEnd) || !self.sender.is_initialized() {
            self.reinitialize();
        }
        self.sender.forget_page();
        self.news.end_wait();
        let lag = self.requests.let_lapse().filter(|_| self.channel.asks_in_band());
        match lag {
            _ if self.sender.is_ahead() && self.stage.stop_by().is_some() => self.abort(Outcome::Cancelled),
            None if self.sender.is_ahead() => self.start_page(),
            None => self.stage.enter(State::BetweenParts),
            Some(lag) => {
                if self.sender.is_ahead() {
                    self.reinitialize();
                }
                self.stage.enter(State::Settling(lag + SETTLING));
            }
        }
    }

    /// Has the printer drop a label that was sent ahead, and resets it before the next page.
    fn reinitialize(&mut self) {
        if self.sender.is_ahead() {
            self.sender.break_off();
        }
        self.sender.distrust();
    }

    fn take_back(&mut self, cause: Cause) {
        self.requests.leave();
        if cause != Cause::TooSoon {
            self.news.notify(Event::Waiting { page: self.ledger.page(), cause });
        }
        self.sender.take_back();
        self.stage.enter(State::BetweenParts);
    }

    fn leave_broken_page(&mut self, end: PageEnd) {
        let page = self.ledger.page();
        self.ledger.drop_page(end == PageEnd::Abandoned);
        match end {
            PageEnd::Abandoned => self.sender.cancel_page(),
            PageEnd::Raw => self.news.tell(Event::LostTrack { page }),
            _ => return self.abort(Outcome::CutShort { page }),
        }
        self.leave_part();
    }

    fn leave_part(&mut self) {
        self.sender.leave_part();
        self.stage.enter(State::BetweenParts);
    }

    /// Closing a serial port may stop the printer, and on a network a late status may yet tell of an error.
    fn end_job(&mut self) {
        self.sender.end_job(self.resume.take_has_skipped());
        let is_worth_staying =
            self.channel.polls() || !self.channel.is_network() && self.sender.is_connected();
        let longest = LINGERING[usize::from(!self.channel.is_network())];
        match self.blind.done_by().filter(|&done| is_worth_staying && done > self.now()) {
            Some(done) => self.stage.enter(State::Lingering((done - self.now()).min(longest))),
            None => self.finish(),
        }
    }

    fn finish(&mut self) {
        self.ledger.close().into_iter().for_each(|decision| self.carry_out(decision));
        let has_blind_data = self.blind.from().is_some() || self.channel.is_one_way();
        self.stage.enter(State::Ended(self.ledger.outcome(has_blind_data)));
    }

    /// Ends the job with the printer reset.
    fn abort(&mut self, outcome: Outcome) {
        self.ledger.close().into_iter().for_each(|decision| self.carry_out(decision));
        self.sender.reset(self.stage.is_in_page());
        self.stage.enter(State::Ended(outcome));
    }

    fn stop_waiting(&mut self) {
        let page = self.ledger.page();
        match self.stage.state() {
            State::AwaitingAnswer if self.channel.is_trying() && self.sender.needs_probe() => {
                self.sender.probe()
            }
            State::AwaitingAnswer if self.channel.is_trying() => {
                self.channel.go_one_way();
                self.stage.enter(State::BetweenParts);
            }
            // No page is at stake, so this is a printer that is off on a link that cannot show it.
            State::AwaitingAnswer => {
                // An RJ that keeps a label may answer nothing until its fault is put right.
                if self.news.pause().is_none() && !self.ledger.is_watching() {
                    self.news.notify(Event::Waiting { page, cause: Cause::Silence });
                }
                self.sender.distrust();
                self.stage.enter(State::BetweenParts);
            }
            State::AwaitingRemedy if self.sender.is_initialized() => self.ask(),
            State::AwaitingResult if self.ledger.is_unwatched() => {}
            State::AwaitingResult => self.abort(Outcome::Unconfirmed { page, cause: Cause::Silence }),
            State::Lingering(_) => self.finish(),
            _ => self.stage.enter(State::BetweenParts),
        }
    }

    fn lose_link(&mut self, was_orderly: bool) {
        let (was_drained, was_ahead, is_blind) =
            (self.is_drained(), self.sender.is_ahead(), self.blind.from().is_some());
        let is_polled = self.channel.witness() == Some(Witness::Poll) && self.ledger.is_delivered();
        self.sender.handle_link_lost();
        self.requests.handle_link_lost();
        self.printer.handle_link_lost();
        self.news.handle_link_lost();
        match self.stage.state() {
            // Some printers end every connection with a reset.
            State::Ended(Outcome::Sent) | State::Lingering(_) if is_blind && !was_orderly && !was_drained => {
                self.stage.enter(State::Ended(Outcome::Interrupted))
            }
            State::Ended(_) | State::Lingering(_) => return,
            State::BetweenParts | State::Recalling if was_drained && is_blind && !was_orderly => {
                self.blind.note_reset()
            }
            State::BetweenParts | State::Recalling if was_drained && was_orderly => {}
            _ if is_blind => return self.stage.enter(State::Ended(Outcome::Interrupted)),
            State::AwaitingResult if was_orderly && was_drained && self.ledger.is_unwatched() => {
                self.leave_unwatched_page()
            }
            // A printer that has closed the connection answers a label that is sent ahead with a reset.
            State::AwaitingResult if is_polled && (was_orderly || was_ahead) => {
                self.ledger.note_closed_link()
            }
            state => {
                self.ledger.note(Sign::Fault(Cause::LinkLost), self.now(), Duration::ZERO);
                if let Some(decision) = was_orderly.then(|| self.ledger.settle_claimed()).flatten() {
                    self.carry_out(decision);
                } else if !self.stage.is_in_page() && state != State::Recalling {
                    if !self.sender.spool().is_empty() && !was_orderly {
                        self.news.notify(Event::Waiting { page: self.ledger.page(), cause: Cause::LinkLost });
                    }
                    self.stage.enter(State::BetweenParts);
                }
            }
        }
        self.blind.clear();
    }
}

/// Statuses.
impl Handshake {
    /// Takes a status that shows how things stood `at` some time.
    fn hear(&mut self, status: Status, witness: Witness, at: Instant) {
        let is_route = self.channel.hear(witness);
        let is_announced = matches!(status.status_type(), Some(StatusType::Error | StatusType::TurnedOff));
        let error = status.error().filter(|_| witness == Witness::Poll || is_announced);
        let is_heeded = is_route || error.is_some() && self.stage.is_in_page();
        if self.channel.is_one_way() || !is_heeded {
            return;
        } else if let Some((fault, from)) = error.zip(self.blind.from())
            && !self.hear_error_in_blind_data(fault, from)
        {
            return;
        }
        if self.news.hear(status, witness, self.page_in_flight()) {
            self.stage.note_activity();
        }
        if self.blind.from().is_none() && is_route {
            self.ledger.watch_by(witness);
        }
        if let Some(sign) = self.sign_of(status, witness, error).filter(|_| !self.ledger.is_unwatched()) {
            self.ledger.note(sign, at, self.now() - at);
        }
        match (self.stage.state(), witness) {
            // The page may count as printed all the same, and the next one must then not follow it.
            (State::AwaitingResult, _) if error.is_some() => self.sender.distrust(),
            (State::Ended(_) | State::PassingThrough | State::SendingPage | State::AwaitingResult, _) => {}
            (_, Witness::InBand) if error == Some(Fault::TurnedOff) => {
                self.sender.distrust();
                if self.stage.is_asking() {
                    self.await_remedy(Cause::Fault(Fault::TurnedOff));
                }
            }
            (_, Witness::InBand) if self.stage.is_asking() && status.is_answer() => {
                match self.requests.note_answer(self.now()) {
                    None => self.hear_answer(status),
                    // The answers to our repeated requests must not be taken for later news.
                    Some(lag) => self.stage.enter(State::Settling(lag + SETTLING)),
                }
            }
            (State::AwaitingAnswer, Witness::Poll) => self.hear_poll_before_page(status, at),
            _ => {}
        }
    }

    /// `None` for an answer that is not about the page in flight.
    fn sign_of(&mut self, status: Status, witness: Witness, error: Option<Fault>) -> Option<Sign> {
        let is_answer_in_page = witness == Witness::InBand && status.is_answer() && self.stage.is_in_page();
        if let Some(fault) = error.or(status.error().filter(|_| is_answer_in_page)) {
            // A refusal of the paper comes unasked. In an answer, or with a label sent ahead, it may be about the next page.
            let is_unasked = self.channel.asks_in_band() && self.requests.repeat_at().is_none();
            if fault == Fault::WrongMedia && is_unasked && !self.sender.is_ahead() {
                self.ledger.note_refusal();
            }
            return Some(Sign::Fault(Cause::of(fault, status, self.sender.print_information())));
        }
        let sign = Sign::of(status, witness);
        if !is_answer_in_page {
            return Some(sign);
        }
        let delay = self.requests.note_answer_in_page(self.now())?;
        Some(if sign.is_idle() && self.ledger.is_deferral(delay) { Sign::Deferred } else { sign })
    }

    /// Nothing says which of the pages that went one-way the error has cost. Returns whether the job heeds it further.
    fn hear_error_in_blind_data(&mut self, fault: Fault, from: u64) -> bool {
        match self.stage.state() {
            State::Ended(outcome) if outcome != Outcome::Sent => {}
            _ if from < self.ledger.page() => {
                self.abort(Outcome::Unconfirmed { page: from, cause: Cause::Fault(fault) })
            }
            state => {
                self.news.tell(Event::FaultInRawData(fault));
                if state == State::AwaitingAnswer {
                    self.blind.clear();
                }
            }
        }
        self.blind.from().is_none()
    }

    fn hear_poll_before_page(&mut self, status: Status, asked: Instant) {
        let is_current =
            self.sender.drained_since().is_some_and(|since| since <= asked) && !self.sender.needs_probe();
        let sign = Sign::of(status, Witness::Poll);
        let is_free = sign.is_idle() || sign == Sign::Busy && self.ledger.stays_busy();
        self.sender.probe();
        if status.error().is_some() || self.sender.spool().part() == Part::Query || is_current && is_free {
            self.hear_answer(status);
        } else if is_current {
            self.stage.note_activity();
            self.tell_if_occupied();
        }
    }

    fn hear_answer(&mut self, status: Status) {
        let before = self.printer.identify(status);
        self.sender.set_model(self.printer.model());
        let is_query = self.sender.spool().part() == Part::Query;
        let gate = Gate {
            is_credible: status.identity().name().is_some() || before == Some(status.identity()),
            is_fresh: !self.channel.asks_in_band()
                || if is_query { before.is_some() } else { self.sender.is_opened() },
            is_query,
            is_opened: self.sender.is_opened(),
            misfit: self.misfit(),
            page: self.sender.print_information(),
            last_failure: self.ledger.last_failure(),
            is_watching: self.ledger.is_watching(),
            stays_busy: self.ledger.stays_busy(),
        };
        let family = self.printer.identity().and_then(Identity::family);
        match gate.admit(status) {
            Admission::Start => self.start_page(),
            Admission::Report => {
                self.news.tell(Event::Report(status));
                self.sender.restore_mode(family);
                self.sender.spool_mut().release();
                self.stage.enter(State::BetweenParts);
            }
            Admission::Refuse(misfit) => {
                self.sender.restore_mode(family);
                self.stage.enter(State::Ended(Outcome::WrongModel(misfit)));
            }
            Admission::AskAfresh => self.stage.enter(State::Settling(SETTLING)),
            Admission::SendSettings => {
                self.sender.open_page(true);
                self.stage.enter(State::Settling(SETTLING));
            }
            Admission::Pause => {
                self.tell_if_occupied();
                self.stage.enter(State::AwaitingRemedy);
            }
            Admission::Wait { cause, may_have_forgotten } => {
                if may_have_forgotten {
                    self.sender.distrust();
                }
                self.await_remedy(cause);
            }
        }
    }

    fn tell_if_occupied(&mut self) {
        if self.stage.held_for() >= NOTICEABLE && self.news.pause().is_none() && !self.ledger.is_watching() {
            self.news.notify(Event::Waiting { page: self.ledger.page(), cause: Cause::Occupied });
            if self.stage.held_for() >= OVERRUN {
                self.ledger.note_endless_phase();
            }
        }
    }

    fn await_remedy(&mut self, cause: Cause) {
        self.news.notify(Event::Waiting { page: self.ledger.page(), cause });
        self.stage.enter(State::AwaitingRemedy);
        self.stage.explain_hold();
    }
}
