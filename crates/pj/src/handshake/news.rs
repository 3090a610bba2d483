//! The events for the user, and what the user already knows that the job waits for.

use std::collections::VecDeque;

use super::{Event, Witness};
use crate::protocol::status::{Status, StatusType};

#[derive(Debug, Default)]
pub(super) struct News {
    events: VecDeque<Event>,
    /// The wait that was told last, while it lasts.
    notice: Option<Event>,
    is_cooling: bool,
    is_peeling: bool,
}

impl News {
    pub(super) fn poll(&mut self) -> Option<Event> {
        self.events.pop_front()
    }

    pub(super) fn tell(&mut self, event: Event) {
        self.events.push_back(event);
    }

    /// Tells of a wait, unless the user knows of it already.
    pub(super) fn notify(&mut self, notice: Event) {
        if self.notice.replace(notice) != Some(notice) {
            self.tell(notice);
        }
    }

    pub(super) fn has_notice(&self) -> bool {
        self.notice.is_some()
    }

    pub(super) fn end_wait(&mut self) {
        self.notice = None;
    }

    /// Ends the wait if it is `over`, and says so if a `page` is in flight.
    pub(super) fn resume(&mut self, is_over: impl FnOnce(&mut Event) -> bool, page: Option<u64>) {
        if self.notice.take_if(is_over).is_some() {
            self.events.extend(page.map(|page| Event::Printing { page }));
        }
    }

    /// Passes a status on, and returns whether a pause has begun or ended with it.
    pub(super) fn hear(&mut self, status: Status, witness: Witness, page: Option<u64>) -> bool {
        use StatusType::{
            CoolingFinished, CoolingStarted, Error, PhasePrinting, PrintingCompleted, WaitingForPeeling,
        };
        self.tell(Event::Status(status));
        let before = (self.is_cooling, self.is_peeling);
        match status.status_type() {
            _ if witness == Witness::Poll => {
                (self.is_cooling, self.is_peeling) = (status.is_cooling(), status.is_peeling())
            }
            Some(kind @ (CoolingStarted | CoolingFinished)) => self.is_cooling = kind == CoolingStarted,
            Some(WaitingForPeeling) => self.is_peeling = status.is_peeling(),
            // The manual has no notice of the end of the wait for the peeler.
            Some(PhasePrinting | PrintingCompleted | Error) => self.is_peeling = false,
            _ => {}
        }
        for (pause, was, is) in
            [(Event::Cooling, before.0, self.is_cooling), (Event::Peeling, before.1, self.is_peeling)]
        {
            match (was, is) {
                (false, true) => self.notify(pause),
                (true, false) => self.resume(|notice| *notice == pause, page),
                _ => {}
            }
        }
        before != (self.is_cooling, self.is_peeling)
    }

    /// The pause that the printer has reported, if it is in one.
    pub(super) fn pause(&self) -> Option<Event> {
        self.is_peeling.then_some(Event::Peeling).or(self.is_cooling.then_some(Event::Cooling))
    }

    pub(super) fn handle_link_lost(&mut self) {
        (self.is_cooling, self.is_peeling, self.notice) = (false, false, None);
    }
}
