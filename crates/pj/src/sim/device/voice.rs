//! The statuses that the device sends, clean or garbled.

use std::time::Instant;

use super::{Device, Output};
use crate::model::MediaSize;
use crate::protocol::battery::{Battery, Charge};
use crate::protocol::status::{Condition, Fault, Status, StatusType};
use crate::sim::habit::Trait;
use crate::sim::script::Mishap;

const PIECE_BYTES: usize = 5;

impl Device {
    /// What SNMP shows, unless the printer cannot be reached.
    pub(crate) fn read_status(&mut self, now: Instant) -> Option<Status> {
        self.handle_time(now);
        self.fire_due(None);
        if self.has(Trait::BriefErrors) && !self.is_rj() {
            self.error = self.error.filter(|&fault| fault != Fault::NoPaper);
        }
        (self.is_reachable() && !self.suffers(Mishap::AgentGap)).then(|| self.status(StatusType::Reply))
    }

    pub(super) fn battery(&self) -> Battery {
        match self.suffers(Mishap::BatteryEmpty) {
            true => Battery { charge: Some(Charge::Empty), on_mains: false },
            false => self.options.battery,
        }
    }

    pub(super) fn send(&mut self, status_type: StatusType) {
        let is_news = !matches!(status_type, StatusType::Reply | StatusType::Error);
        if !self.options.answers_in_band || is_news && self.has(Trait::AnswersOnly) {
            return;
        }
        let status = self.status(status_type).0;
        let mut bytes = if self.disarm(Mishap::Noise).is_some() { noise(status) } else { Vec::new() };
        bytes.extend(status);
        if status_type != StatusType::Reply {
            return self.say(bytes);
        }
        let is_first = !std::mem::replace(&mut self.has_answered, true);
        let delay =
            self.habit(Trait::SlowAnswers).or(self.habit(Trait::SlowFirstAnswer).filter(|_| is_first));
        self.late_answers.push_back((self.now + delay.unwrap_or_default(), bytes));
        self.send_late_answers();
    }

    pub(super) fn send_late_answers(&mut self) {
        while self.late_answers.front().is_some_and(|answer| answer.0 <= self.now) {
            self.late_answers.pop_front().into_iter().for_each(|(_, bytes)| self.say(bytes));
        }
    }

    /// Another host's pages take 2 s each, with a pause of 1 s between them.
    fn prints_for_another(&self) -> bool {
        let end = self.outages.iter().find(|outage| outage.0 == Mishap::Occupied).map(|outage| outage.1);
        end.is_some_and(|end| (end - self.now).as_secs() % 3 != 2)
    }

    fn shows_printing(&self) -> bool {
        let starts_with_data = !self.is_rj() || self.has(Trait::BusyWhileReceiving);
        let has_data = self.printer.engine.is_printing() && (self.is_awake || !self.suffers(Mishap::Dozing));
        let is_moving =
            self.ejecting.as_ref().is_some_and(|page| page.is_moving()) && !self.has(Trait::ClaimsDone);
        let seems_busy = self.suffers(Mishap::Stall)
            || self.suffers(Mishap::Feeding)
            || self.prints_for_another()
            || self.is_rj() && self.suffers(Mishap::NoPaper) && self.has(Trait::BusyWhenEmpty)
            || self.is_in_job && self.has(Trait::BusyUntilJobEnd);
        !self.has(Trait::NoPhase) && (starts_with_data && has_data || is_moving || seems_busy)
    }

    pub(super) fn say(&mut self, bytes: Vec<u8>) {
        if self.armed.iter().any(|fault| fault.mishap == Mishap::Pieces) {
            self.outputs.extend(bytes.chunks(PIECE_BYTES).map(|piece| Output::Piece(piece.to_vec())));
        } else {
            self.outputs.push_back(Output::Bytes(bytes));
        }
    }

    /// What a host that was killed left unread: a page that printed, and one that did not.
    pub(super) fn send_stale_statuses(&mut self) {
        use StatusType::{Error, PhasePrinting, PhaseReceiving, PrintingCompleted, Reply};
        if self.disarm(Mishap::Stale).is_some() && self.options.answers_in_band {
            let condition = |status_type| Condition {
                has_paper: status_type != Error,
                error: (status_type == Error).then_some(Fault::NoPaper),
                ..self.condition()
            };
            let stale =
                [Reply, PhasePrinting, PrintingCompleted, PhaseReceiving, Reply, PhasePrinting, Error];
            let bytes = stale.map(|it| Status::new(self.options.model, it, condition(it)).0).concat();
            self.outputs.push_back(Output::Bytes(bytes));
        }
    }

    fn media(&self) -> MediaSize {
        let media = self.printer.engine.media();
        let other = MediaSize { width_mm: if media.width_mm == 58 { 50 } else { 58 }, length_mm: 0 };
        if self.suffers(Mishap::Rj(Fault::WrongMedia)) { other } else { media }
    }

    fn condition(&self) -> Condition {
        let minds_no_paper = self.is_rj() && !self.has(Trait::QuietWhenEmpty);
        Condition {
            has_paper: !self.suffers(Mishap::NoPaper),
            battery: self.battery(),
            media: self.media(),
            // A PocketJet's empty slot is an error only if a page ran into it.
            error: self.error.or(self.obstacle().filter(|&fault| minds_no_paper || fault != Fault::NoPaper)),
            is_printing: self.shows_printing(),
            is_cooling: self.suffers(Mishap::Cooling),
            is_peeling: self.suffers(Mishap::Peeling),
        }
    }

    /// A printer in error answers a request with an error.
    fn status(&self, status_type: StatusType) -> Status {
        let condition = self.condition();
        let is_error = status_type == StatusType::Reply && condition.error.is_some();
        Status::new(self.options.model, if is_error { StatusType::Error } else { status_type }, condition)
    }
}

/// False starts, a status of an undefined type, two from no printer, and one that is cut short.
fn noise(status: [u8; 32]) -> Vec<u8> {
    let head = &status[..3];
    [&[0xFF, 0x80, 0x80, 0x20], &status[..18], &[0x7F; 14], head, &[0; 29], head, &[1; 29], &status[..11]]
        .concat()
}
