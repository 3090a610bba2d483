//! What utility and template commands do to the device.

use super::paper::Print;
use super::{Device, Output};
use crate::protocol::status::StatusType;
use crate::sim::{Effect, Filled};

impl Device {
    /// A template that has come out.
    pub(crate) fn poll_filled(&mut self) -> Option<Filled> {
        self.filled.pop_front()
    }

    /// Switches it off and on.
    pub(crate) fn handle_restart(&mut self) {
        (self.ejecting, self.queued) = (None, None);
        self.forget();
        self.outputs.extend([Output::HangUp, Output::Note("switched off and on".to_owned())]);
    }

    pub(super) fn carry_out(&mut self, effect: Effect) {
        let answer = match effect {
            Effect::Print(filled) => return self.print(filled),
            Effect::Answer(bytes) => bytes,
            Effect::Calibrate => {
                self.fire(|_, _| true);
                if self.obstacle().is_some() { vec![0] } else { vec![1, self.printer.console.calibrate()] }
            }
        };
        if self.options.answers_in_band {
            self.say(answer);
        }
    }

    /// A template prints at one go, so every fault that waits for this page strikes now.
    fn print(&mut self, filled: Filled) {
        self.fire(|_, _| true);
        self.error = self.obstacle();
        if self.error.is_some() {
            self.send(StatusType::Error);
        } else if self.is_reachable() {
            let statuses =
                vec![StatusType::PhasePrinting, StatusType::PrintingCompleted, StatusType::PhaseReceiving];
            self.eject(Print::Template(filled), statuses, true);
        }
    }
}
