//! When each scripted fault strikes, and what it does.

use std::time::{Duration, Instant};

use super::{Device, Output};
use crate::protocol::Role;
use crate::protocol::status::{Fault, StatusType};
use crate::sim::habit::Trait;
use crate::sim::script::{Mishap, Scripted, Trigger};

/// An error bit that both manuals leave unused.
const UNKNOWN_ERROR: Fault = Fault::Unknown([0x00, 0x08]);

impl Device {
    /// Puts right all that is wrong, as a person would.
    pub(crate) fn handle_remedy(&mut self, now: Instant) {
        self.end_outages(|_| true);
        self.handle_time(now);
    }

    pub(super) fn suffers(&self, mishap: Mishap) -> bool {
        self.outages.iter().any(|outage| outage.0 == mishap)
    }

    /// What keeps it from printing.
    pub(super) fn obstacle(&self) -> Option<Fault> {
        let faults = [
            (self.battery().is_exhausted(), Fault::NeedsCharging),
            (self.suffers(Mishap::UnknownError), UNKNOWN_ERROR),
            (self.suffers(Mishap::NoPaper), Fault::NoPaper),
        ];
        let of_rj =
            |outage: &(Mishap, Instant)| if let Mishap::Rj(fault) = outage.0 { Some(fault) } else { None };
        (faults.into_iter().find(|fault| fault.0).map(|fault| fault.1))
            .or(self.outages.iter().find_map(of_rj))
            .or(self.printer.engine.has_wrong_media().then_some(Fault::WrongMedia))
    }

    /// Faults between pages that do not wait for the host's next move. The others do, so that their
    /// time does not run out before anyone has seen them.
    pub(super) fn fire_unprompted(&mut self) {
        self.fire(|_, fault| {
            fault.trigger == Trigger::Byte(0)
                && matches!(fault.mishap, Mishap::PowerOff | Mishap::Disconnect | Mishap::Stale)
        });
    }

    /// Faults that are due before the byte `next`, or before a status is read by SNMP.
    pub(super) fn fire_due(&mut self, next: Option<u8>) {
        self.fire(|this, fault| {
            let is_printing = this.printer.engine.is_printing();
            let ends_page = || {
                let pending = this.printer.pending();
                let is_page_end = |next| {
                    let bytes = [pending, &[next]].concat();
                    this.options.model.family().parse(&bytes).is_ok_and(|it| it.0.role() == Role::PageEnd)
                };
                is_printing && pending.len() <= 2 && next.is_some_and(is_page_end)
            };
            match fault.trigger {
                Trigger::Byte(offset) => this.offset >= offset || ends_page(),
                Trigger::FirstData if !this.is_rj() => is_printing,
                Trigger::FirstData | Trigger::FormFeed => ends_page(),
                Trigger::Percent(_) => false,
            }
        });
    }

    pub(super) fn fire(&mut self, is_due: impl Fn(&Self, &Scripted) -> bool) {
        let is_next =
            |this: &Self, fault: &Scripted| fault.page == this.pages_printed + 1 && is_due(this, fault);
        while let Some(index) = self.options.script.iter().position(|fault| is_next(self, fault)) {
            let fault = self.options.script[index];
            if !matches!(fault.trigger, Trigger::Percent(_))
                && (!self.takes_data() || self.ejecting.is_some())
            {
                return;
            }
            self.options.script[index].times -= 1;
            self.options.script.retain(|fault| fault.times > 0);
            self.outputs.push_back(Output::Note(format!("fault on page {}: {}", fault.page, fault.name)));
            self.offset = 0;
            match fault.mishap {
                Mishap::LostResult
                | Mishap::NoResult
                | Mishap::EndForResult
                | Mishap::Drop
                | Mishap::Noise
                | Mishap::Pieces
                | Mishap::Stale => {
                    self.armed.push(fault);
                }
                lasting => self.begin(lasting, fault.duration),
            }
        }
    }

    pub(super) fn begin(&mut self, mishap: Mishap, duration: Duration) {
        self.outages.push((mishap, self.now + duration));
        match mishap {
            Mishap::PowerOff => {
                self.send(StatusType::TurnedOff);
                self.outputs.push_back(Output::HangUp);
                self.forget();
            }
            Mishap::Disconnect => self.outputs.push_back(Output::HangUp),
            Mishap::Cooling if self.printer.engine.is_bidirectional() => {
                self.send(StatusType::CoolingStarted)
            }
            Mishap::Stall => self.is_awake = true,
            Mishap::Peeling => self.send(StatusType::WaitingForPeeling),
            _ => self.fail_page_if_obstructed(),
        }
    }

    pub(super) fn end_outages(&mut self, is_over: impl Fn(Instant) -> bool) {
        let [was_cooling, was_feeding, was_empty] =
            [Mishap::Cooling, Mishap::Feeding, Mishap::NoPaper].map(|mishap| self.suffers(mishap));
        self.outages.retain(|outage| !is_over(outage.1));
        self.error = self.error.and(self.obstacle());
        if was_feeding && !self.suffers(Mishap::Feeding) {
            self.send(StatusType::PhaseReceiving);
        }
        let is_reloaded = was_empty && self.is_rj() && self.obstacle().is_none();
        if let Some(time) = self.habit(Trait::FeedsAfterReload).filter(|_| is_reloaded) {
            self.outages.push((Mishap::Feeding, self.now + time));
            self.send(StatusType::PhasePrinting);
        }
        if was_cooling && !self.suffers(Mishap::Cooling) && self.printer.engine.is_bidirectional() {
            self.send(StatusType::CoolingFinished);
        }
    }

    pub(super) fn disarm(&mut self, mishap: Mishap) -> Option<Scripted> {
        let index = self.armed.iter().position(|fault| fault.mishap == mishap)?;
        Some(self.armed.remove(index))
    }

    /// In bidirectional mode an error discards the page that is being received.
    pub(super) fn fail_page_if_obstructed(&mut self) {
        if self.printer.engine.is_printing()
            && self.printer.engine.is_bidirectional()
            && self.obstacle().is_some()
            && !self.keeps_page()
        {
            self.error = self.obstacle();
            self.printer.engine.discard_page();
            self.send(StatusType::Error);
        }
    }
}
