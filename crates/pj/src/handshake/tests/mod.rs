//! The exact bytes and events, in scripts. Bytes are typed in from the manual.

mod faults;
mod polling;
mod rj;
mod streams;

use std::time::{Duration, Instant};

use super::*;
use crate::model::Model;
use crate::protocol::snmp::Answer;
use crate::protocol::status::{Fault, Status, StatusChannel};
use crate::testing::{A4_OPENING, bytes};

const RESYNC: &str = "00*700  1B 69 61 00  1B 40";
const REQUEST: &str = "1B 69 53";
const GREETING: &str = "00*700  1B 69 61 00  1B 40  1B 69 53";
const TWO_WAY: &str = "1B 7E 65 44 01";
const ASK: &str = "1B 7E 65 44 01  1B 69 53";
const LINE: &str = "1B 7E 24 10 00  1B 7E 2A 02 00 1F F8  1B 7E 4A 01";
const PAGE: &str = "1B 7E 24 10 00  1B 7E 2A 02 00 1F F8  1B 7E 4A 01  1B 7E 0C";
const ONE_WAY: &str = "1B 7E 65 44 00";
const RESET_BYTES: &str = "1B 7E 65 44 00  00*700 1B 40";

// Statuses from byte 8, the first error byte, on.
const READY: &str = "00 00 D2 01 00*20";
const NO_PAPER: &str = "00*24";
const PAPER_END: &str = "02 00 00*8 02 00*13";
const NEEDS_CHARGING: &str = "08 00 D2 01 00*6 02 00*13";
const PRINTING: &str = "00 00 D2 01 00*6 06 01 00*12";
const COMPLETED: &str = "00 00 D2 01 00*6 01 00*13";
const RECEIVING: &str = "00 00 D2 01 00*6 06 00*13";
const COOLING: &str = "00 00 D2 01 00*6 05 00 00 00 03 00*9";
const COOLED: &str = "00 00 D2 01 00*6 05 00 00 00 04 00*9";

const TURNED_OFF: &str = "00 00 D2 01 00*6 04 00*13";

const OUT_OF_PAPER: Cause = Cause::Fault(Fault::NoPaper);

/// A handshake with a clock that the test owns.
struct Script {
    handshake: Handshake,
    now: Instant,
    /// Bytes 3 and 4 of each status.
    codes: &'static str,
}

impl Script {
    fn new(job: &str) -> Self {
        Self::with(StatusChannel::Auto, job)
    }

    fn with(channel: StatusChannel, job: &str) -> Self {
        Self::for_queue("PJ-763", channel, job)
    }

    fn for_queue(model: &str, channel: StatusChannel, job: &str) -> Self {
        Self::on_link(LinkKind::Direct, model, channel, job)
    }

    fn on_link(link: LinkKind, model: &str, channel: StatusChannel, job: &str) -> Self {
        let now = Instant::now();
        let mut handshake = Handshake::new(channel, Model::named(model), now);
        handshake.handle_job_data(&bytes(job), now);
        handshake.handle_job_end(now);
        handshake.handle_connected(link, now);
        Self { handshake, now, codes: "36 39" }
    }

    /// A job whose first page has been sent.
    fn after_first_page(job: &str) -> Self {
        let mut script = Self::new(job);
        script.greets().sends(ASK).hears(&[READY]).sends(PAGE).tells(&[Event::Printing { page: 1 }]);
        script
    }

    #[track_caller]
    fn greets(&mut self) -> &mut Self {
        self.sends(GREETING).hears(&[READY]).sends("").waits(1)
    }

    #[track_caller]
    fn sends(&mut self, expected: &str) -> &mut Self {
        let mut sent = Vec::new();
        while let data @ [_, ..] = self.handshake.poll_transmit() {
            let len = data.len();
            sent.extend_from_slice(data);
            self.handshake.handle_transmitted(len, 0, self.now);
        }
        assert_eq!(sent, bytes(expected));
        self
    }

    fn status(&self, from_byte_8: &str) -> Status {
        Status(bytes(&format!("80 20 42 {} 30 04 00 {from_byte_8}", self.codes)).try_into().unwrap())
    }

    /// Each status takes long enough for these pages of a line or two to print.
    fn hears(&mut self, statuses: &[&str]) -> &mut Self {
        for status in statuses {
            self.now += Duration::from_millis(2);
            self.handshake.handle_printer_data(&self.status(status).0, self.now);
        }
        self
    }

    /// The printer announces that it has printed, and answers that it is idle.
    #[track_caller]
    fn prints(&mut self) -> &mut Self {
        self.hears(&[PRINTING, COMPLETED, RECEIVING]).waits(0).sends(REQUEST).hears(&[READY])
    }

    #[track_caller]
    fn polls(&mut self, status: &str) -> &mut Self {
        self.now += Duration::from_millis(250);
        let id = self.handshake.poll_snmp_request(self.now).expect("no request is due");
        self.handshake.handle_snmp_answer(Answer { id, status: Some(self.status(status)) }, self.now);
        self
    }

    fn reconnects(&mut self) -> &mut Self {
        self.handshake.handle_link_lost(false, self.now);
        if self.handshake.wants_link() {
            self.handshake.handle_connected(LinkKind::Direct, self.now);
        }
        self
    }

    fn waits(&mut self, seconds: u64) -> &mut Self {
        self.now += Duration::from_secs(seconds);
        self.handshake.handle_timeout(self.now);
        self
    }

    fn events(&mut self) -> Vec<Event> {
        std::iter::from_fn(|| self.handshake.poll_event())
            .filter(|it| !matches!(it, Event::Status(_)))
            .collect()
    }

    #[track_caller]
    fn tells(&mut self, expected: &[Event]) -> &mut Self {
        assert_eq!(self.events(), expected);
        self
    }

    #[track_caller]
    fn ends(&mut self, expected: Outcome) {
        assert_eq!(self.handshake.poll_outcome(), Some(expected));
    }
}

fn a4_settings() -> &'static str {
    A4_OPENING.strip_prefix(RESYNC).unwrap()
}
