//! The bytes for the printer: the job's own, and our commands around them.

use std::time::Instant;

use super::LinkKind;
use super::spool::{PageEnd, Part, SentPage, Spool};
use crate::model::{Family, Model};
use crate::protocol::pocketjet::{Command, FLUSH, encode_all};
use crate::protocol::rj::PrintInformation;

/// More than a network stack is expected to accept for a connection that its program does not read.
const PROBE_BYTES: usize = 160 * 1024;
/// An RJ's print command.
const PRINT_BYTES: usize = 1;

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

/// How much of the spool's part may go out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Flow {
    Nothing,
    /// All but the print command.
    Ahead,
    All,
}

#[derive(Debug)]
pub(super) struct Sender {
    spool: Spool,
    /// The page that has gone whole and is not decided.
    sent_page: Option<SentPage>,
    model: Option<&'static Model>,
    flow: Flow,
    readiness: Readiness,
    /// Our own commands, which go out ahead of the spool's bytes.
    outbox: Vec<u8>,
    /// Bytes that the link has taken and the printer has not.
    backlog: usize,
    /// When the printer had taken all that there was to send, if it still has.
    drained_since: Option<Instant>,
    probe_bytes: usize,
    /// The printer has yet to show that it reads this connection.
    needs_probe: bool,
    /// We have turned bidirectional mode on.
    is_two_way: bool,
    /// We have put an RJ in raster mode.
    has_switched_mode: bool,
    /// A printer that has closed one connection may close the next one under a label that was sent ahead.
    has_lost_link: bool,
}

impl Sender {
    pub(super) fn new(model: Option<&'static Model>) -> Self {
        Self {
            spool: Spool::new(model.map_or(Family::PocketJet, Model::family)),
            sent_page: None,
            model,
            flow: Flow::Nothing,
            readiness: Readiness::Disconnected,
            outbox: Vec::new(),
            backlog: 0,
            drained_since: None,
            probe_bytes: PROBE_BYTES,
            needs_probe: false,
            is_two_way: false,
            has_switched_mode: false,
            has_lost_link: false,
        }
    }

    #[cfg(test)]
    pub(super) fn set_probe_bytes(&mut self, count: usize) {
        self.probe_bytes = count;
    }

    pub(super) fn set_model(&mut self, model: Option<&'static Model>) {
        self.model = model;
    }

    pub(super) fn spool(&self) -> &Spool {
        &self.spool
    }

    pub(super) fn spool_mut(&mut self) -> &mut Spool {
        &mut self.spool
    }

    /// What the RJ page in flight, or else the next one, says of itself.
    pub(super) fn print_information(&self) -> Option<PrintInformation> {
        self.sent_page.as_ref().map_or_else(|| self.spool.print_information(), SentPage::print_information)
    }

    pub(super) fn is_rj(&self) -> bool {
        self.sent_page.as_ref().map_or(self.spool.family(), SentPage::family) == Family::Rj
    }

    pub(super) fn handle_connected(&mut self, kind: LinkKind) {
        (self.readiness, self.needs_probe) = (Readiness::Unknown, kind == LinkKind::Network);
    }

    pub(super) fn handle_link_lost(&mut self) {
        if std::mem::replace(&mut self.flow, Flow::Nothing) != Flow::Nothing {
            self.spool.rewind();
        }
        self.outbox.clear();
        (self.readiness, self.backlog, self.has_lost_link) = (Readiness::Disconnected, 0, true);
    }

    pub(super) fn is_connected(&self) -> bool {
        self.readiness != Readiness::Disconnected
    }

    pub(super) fn is_initialized(&self) -> bool {
        !matches!(self.readiness, Readiness::Disconnected | Readiness::Unknown)
    }

    pub(super) fn is_opened(&self) -> bool {
        self.readiness == Readiness::Opened
    }

    pub(super) fn unsent(&self) -> &[u8] {
        let unsent = self.spool.unsent();
        match (self.flow, self.spool.part()) {
            _ if !self.outbox.is_empty() => &self.outbox,
            (Flow::Nothing, _) => &[],
            (Flow::Ahead, Part::Page(Some(PageEnd::FormFeed))) => {
                &unsent[..unsent.len().saturating_sub(PRINT_BYTES)]
            }
            _ => unsent,
        }
    }

    /// The link has taken `len` bytes and holds `backlog` in all. Returns whether anything has moved.
    pub(super) fn mark_sent(&mut self, len: usize, backlog: usize) -> bool {
        if self.outbox.is_empty() {
            self.spool.mark_sent(len);
        } else {
            self.outbox.drain(..len);
        }
        std::mem::replace(&mut self.backlog, backlog) != backlog || len > 0
    }

    pub(super) fn is_drained(&self) -> bool {
        self.backlog == 0 && self.unsent().is_empty()
    }

    /// Returns whether the printer has only now taken all that there was to send.
    pub(super) fn note_time(&mut self, now: Instant) -> bool {
        let before = self.drained_since;
        self.drained_since = self.is_drained().then(|| before.unwrap_or(now));
        before.is_none() && self.drained_since.is_some()
    }

    pub(super) fn drained_since(&self) -> Option<Instant> {
        self.drained_since
    }

    /// Resets a printer whose state is unknown, and returns whether it was.
    pub(super) fn initialize(&mut self, asks_in_band: bool) -> bool {
        let is_new = self.readiness == Readiness::Unknown;
        if is_new {
            self.outbox.extend(self.resync());
            self.put_raster_mode(asks_in_band);
            self.spool.mark_page_as_first();
            self.readiness = Readiness::Initialized;
        }
        is_new
    }

    /// Readies a printer for a request without changing its settings.
    pub(super) fn prepare_query(&mut self, asks_in_band: bool) {
        self.put(&[FLUSH]);
        self.put_raster_mode(asks_in_band);
    }

    /// Most RJs start in template mode, whose commands include no `ESC i S`.
    fn put_raster_mode(&mut self, asks_in_band: bool) {
        if asks_in_band && self.spool.family() == Family::Rj {
            self.outbox.extend(Family::Rj.raster_mode());
            self.has_switched_mode = true;
        }
    }

    /// Undoes our switch of the mode where no document follows that would do so. `family` is the printer's.
    pub(super) fn restore_mode(&mut self, family: Option<Family>) {
        let has_switched = std::mem::take(&mut self.has_switched_mode);
        self.outbox.extend(match family.filter(|&family| family != self.spool.family()) {
            // A PocketJet's raster mode is an RJ's ESC/P, and an RJ's is a PocketJet's maintenance mode.
            Some(other) if has_switched || other == Family::Rj && self.spool.part() != Part::Query => {
                other.resting_mode(self.model)
            }
            None if has_switched => Family::Rj.rest_after_raster(self.model),
            _ => Vec::new(),
        });
    }

    pub(super) fn request_status(&mut self) {
        self.put(&[Command::StatusRequest]);
    }

    /// Until the printer reads our data, what a poll shows may be other work.
    pub(super) fn needs_probe(&self) -> bool {
        self.needs_probe && self.spool.part() != Part::Query
    }

    pub(super) fn probe(&mut self) {
        if self.needs_probe() {
            self.needs_probe = false;
            self.put(&[Command::Invalid { count: self.probe_bytes }]);
        }
    }

    /// The printer may hold pages that went one-way.
    pub(super) fn require_probe(&mut self) {
        self.needs_probe = true;
    }

    /// Sends what the printer lacks of the job's settings.
    pub(super) fn open_page(&mut self, is_two_way: bool) {
        let mut lead_in = self.spool.lead_in();
        match self.readiness {
            Readiness::Opened => return,
            Readiness::Initialized if self.spool.settings_before().is_empty() => {
                lead_in = lead_in.strip_prefix(&self.resync()[..]).unwrap_or(lead_in);
            }
            Readiness::Initialized => {
                self.spool.settings_before().iter().for_each(|it| it.encode(&mut self.outbox))
            }
            _ => {}
        }
        self.outbox.extend_from_slice(lead_in);
        // It follows the job's own settings, since "initialize" may turn it off.
        if is_two_way && self.spool.family() == Family::PocketJet {
            self.put(&[Command::Bidirectional(true)]);
            self.is_two_way = true;
        }
        self.readiness = Readiness::Opened;
    }

    pub(super) fn start_page(&mut self, is_two_way: bool) {
        self.open_page(is_two_way);
        self.flow = Flow::All;
    }

    /// Whether the next part is a label that the printer cannot refuse or reset for, since it is set up like the last.
    pub(super) fn can_send_ahead(&self) -> bool {
        self.flow == Flow::Nothing
            && self.readiness == Readiness::Configured
            && !self.has_lost_link
            && self.sent_page.as_ref().is_some_and(|page| self.spool.continues(page))
    }

    pub(super) fn send_ahead(&mut self) {
        self.open_page(true);
        self.flow = Flow::Ahead;
    }

    pub(super) fn is_ahead(&self) -> bool {
        self.flow == Flow::Ahead
    }

    pub(super) fn start_raw_data(&mut self) {
        self.leave_two_way();
        self.flow = Flow::All;
    }

    /// Sets the page aside, now that the link has all of it, and goes on reading the job.
    pub(super) fn keep_page(&mut self) -> &SentPage {
        self.flow = Flow::Nothing;
        self.set_readiness(Readiness::Configured);
        self.sent_page.insert(self.spool.take_page())
    }

    pub(super) fn forget_page(&mut self) -> Option<SentPage> {
        self.sent_page.take()
    }

    /// Completes the command that is half sent, and has the printer drop the page that it is receiving.
    pub(super) fn break_off(&mut self) {
        let was_sending = std::mem::replace(&mut self.flow, Flow::Nothing) != Flow::Nothing;
        if self.is_connected() {
            let family = if self.is_rj() { Family::Rj } else { Family::PocketJet };
            self.outbox.extend_from_slice(if was_sending { self.spool.rewind() } else { &[] });
            self.outbox.extend(family.cancel(self.model));
        }
    }

    /// Breaks off, and makes the page in flight the next one to send.
    pub(super) fn take_back(&mut self) {
        self.break_off();
        self.sent_page.take().into_iter().for_each(|page| self.spool.put_back(page));
        self.distrust();
    }

    /// Leaves the part, after which the printer's state is unknown.
    pub(super) fn leave_part(&mut self) {
        self.flow = Flow::Nothing;
        self.spool.release();
        self.distrust();
    }

    /// Has the printer drop a page that the job itself has abandoned.
    pub(super) fn cancel_page(&mut self) {
        self.outbox.extend(self.spool.family().cancel(self.model));
    }

    /// The printer may have lost its settings, or hold half a page.
    pub(super) fn distrust(&mut self) {
        self.set_readiness(Readiness::Unknown);
    }

    /// Sends the commands after the last page. An earlier run that `was_cut_off` may have stopped in their middle.
    pub(super) fn end_job(&mut self, was_cut_off: bool) {
        if self.is_connected() {
            if was_cut_off {
                self.outbox.extend(self.resync());
            }
            self.leave_two_way();
            self.outbox.extend_from_slice(self.spool.lead_in());
        }
    }

    /// Ends the job with the printer reset.
    pub(super) fn reset(&mut self, is_in_page: bool) {
        if is_in_page {
            self.break_off();
        }
        self.flow = Flow::Nothing;
        if self.is_connected() {
            self.leave_two_way();
            self.outbox.extend(self.spool.family().reset(self.model));
        }
    }

    fn set_readiness(&mut self, readiness: Readiness) {
        if self.is_connected() {
            self.readiness = readiness;
        }
    }

    /// Left on, bidirectional mode would discard a page of a later sender that reads no status.
    fn leave_two_way(&mut self) {
        if std::mem::take(&mut self.is_two_way) {
            self.put(&[Command::Bidirectional(false)]);
        }
    }

    fn resync(&self) -> Vec<u8> {
        self.spool.family().resync(self.model)
    }

    fn put(&mut self, commands: &[Command<'_>]) {
        self.outbox.extend(encode_all(commands));
    }
}
