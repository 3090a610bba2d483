use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::model::Model;
use crate::sim::{Loaded, Printer};
use crate::testing::{A4_OPENING, bytes, seeded, stream_like_bytes};

const ASK: &str = "1B 69 61 00  1B 7E 65 44 01  1B 69 53";
const LINE: &str = "1B 7E 24 10 00  1B 7E 2A 02 00 1F F8  1B 7E 4A 01";
const PAGE: &str = "1B 7E 24 10 00  1B 7E 2A 02 00 1F F8  1B 7E 4A 01  1B 7E 0C";
const RESET_BYTES: &str = "00*700 1B 40";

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

/// A handshake with a clock that the test owns.
struct Script {
    handshake: Handshake,
    now: Instant,
}

impl Script {
    fn new(job: &str) -> Self {
        let now = Instant::now();
        let mut handshake = Handshake::new(now);
        handshake.handle_job_data(&bytes(job));
        handshake.handle_job_end();
        Self { handshake, now }
    }

    /// A job whose first page has been sent.
    fn after_first_page(job: &str) -> Self {
        let mut script = Self::new(job);
        script.sends(ASK).hears(&[READY]).sends(PAGE).tells(&[Event::Printing { page: 1 }]);
        script
    }

    #[track_caller]
    fn sends(&mut self, expected: &str) -> &mut Self {
        let expected = bytes(expected);
        assert_eq!(self.handshake.poll_transmit(), expected);
        if !expected.is_empty() {
            self.handshake.handle_transmitted(expected.len(), self.now);
        }
        self
    }

    fn hears(&mut self, statuses: &[&str]) -> &mut Self {
        for status in statuses {
            let status = bytes(&format!("80 20 42 36 39 30 04 00 {status}"));
            assert_eq!(status.len(), 32);
            self.handshake.handle_printer_data(&status, self.now);
        }
        self
    }

    fn waits(&mut self, seconds: u64) -> &mut Self {
        self.now += Duration::from_secs(seconds);
        self.handshake.handle_timeout(self.now);
        self
    }

    #[track_caller]
    fn tells(&mut self, expected: &[Event]) -> &mut Self {
        assert_eq!(std::iter::from_fn(|| self.handshake.poll_event()).collect::<Vec<_>>(), expected);
        self
    }

    #[track_caller]
    fn ends(&mut self, expected: Outcome) {
        assert_eq!(self.handshake.poll_outcome(), Some(expected));
    }
}

#[test]
fn each_page_follows_the_manuals_flow() {
    let mut script = Script::new(&format!("{A4_OPENING} {PAGE} {PAGE}"));
    script.sends(&format!("{A4_OPENING} {ASK}"));
    script.hears(&[READY]).sends(PAGE).hears(&[PRINTING]).tells(&[Event::Printing { page: 1 }]);
    script.hears(&[COMPLETED]).sends("").tells(&[Event::Printed { page: 1 }]);
    script.hears(&[RECEIVING]).sends(ASK).hears(&[READY]).sends(PAGE);
    assert_eq!(script.handshake.poll_outcome(), None);
    script.hears(&[PRINTING, COMPLETED, RECEIVING]).sends("").ends(Outcome::Confirmed);
}

#[test]
fn a_page_waits_for_paper_and_for_a_charged_battery() {
    let mut script = Script::new(PAGE);
    script.sends(ASK).hears(&[NO_PAPER]).sends("");
    script.tells(&[Event::Waiting { page: 1, fault: Fault::NoPaper }]);
    script.waits(1).sends("1B 69 53").hears(&[NO_PAPER]).tells(&[]);
    script.waits(1).sends("1B 69 53").hears(&[NEEDS_CHARGING]);
    script.tells(&[Event::Waiting { page: 1, fault: Fault::NeedsCharging }]);
    script.waits(1).sends("1B 69 53").hears(&[READY]).sends(PAGE);
}

#[test]
fn stale_statuses_neither_start_nor_confirm_a_page() {
    let mut script = Script::new(PAGE);
    script.sends(ASK).hears(&[COMPLETED, RECEIVING]).sends("").tells(&[]);
}

#[test]
fn a_mute_printer_gets_the_job_one_way() {
    let mut script = Script::new(&format!("{PAGE} {PAGE}"));
    script.sends(ASK).waits(2).sends("").waits(1).sends(&format!("{PAGE} {PAGE}"));
    script.tells(&[
        Event::OneWay,
        Event::Printing { page: 1 },
        Event::Printed { page: 1 },
        Event::Printing { page: 2 },
        Event::Printed { page: 2 },
    ]);
    script.ends(Outcome::Sent);
}

#[test]
fn an_error_in_mid_page_is_no_success() {
    let mut script = Script::after_first_page(PAGE);
    script.hears(&[PRINTING, PAPER_END]).sends(RESET_BYTES).tells(&[]);
    script.ends(Outcome::Unconfirmed { page: 1, cause: Cause::Fault(Fault::NoPaper) });
}

#[test]
fn a_result_that_never_comes_is_no_success() {
    let mut script = Script::after_first_page(PAGE);
    script
        .waits(299)
        .sends("")
        .waits(1)
        .sends(RESET_BYTES)
        .ends(Outcome::Unconfirmed { page: 1, cause: Cause::Silence });
}

#[test]
fn a_hang_up_fails_the_job_only_if_a_page_is_outstanding() {
    let unconfirmed = |page| Outcome::Unconfirmed { page, cause: Cause::HangUp };
    for (pages, last_status, outcome) in
        [(1, COMPLETED, Outcome::Confirmed), (1, PRINTING, unconfirmed(1)), (2, COMPLETED, unconfirmed(2))]
    {
        let mut script = Script::after_first_page(&format!("{PAGE} ").repeat(pages));
        script.hears(&[last_status]).handshake.handle_hang_up();
        script.ends(outcome);
    }
}

#[test]
fn cooling_stops_the_clock() {
    let mut script = Script::after_first_page(PAGE);
    script.hears(&[COOLING]).waits(3600).tells(&[Event::Cooling]);
    script.hears(&[COOLED]).waits(299).hears(&[COMPLETED, RECEIVING]).ends(Outcome::Confirmed);
}

#[test]
fn a_lost_change_of_phase_only_delays_the_next_page() {
    let mut script = Script::after_first_page(&format!("{PAGE} {PAGE}"));
    script.hears(&[COMPLETED]).waits(3).sends(ASK);
}

#[test]
fn a_form_feed_without_data_is_no_page() {
    let mut script = Script::new("1B 7E 0C  1B 7E 4A 01  1B 7E 0C");
    script.sends(&format!("1B 7E 0C {ASK}")).hears(&[READY]).sends("1B 7E 4A 01  1B 7E 0C");
    script.tells(&[Event::Printing { page: 1 }]).ends(Outcome::Confirmed);
}

#[test]
fn a_job_that_ends_in_mid_page_resets_the_printer() {
    let mut script = Script::new(&format!("{LINE} 1B 7E 2A 02 00 FF"));
    script.sends(ASK).hears(&[READY]).sends(LINE).sends(RESET_BYTES).ends(Outcome::CutShort { page: 1 });
}

#[test]
fn a_cancel_completes_the_command_and_resets_the_printer() {
    let mut script = Script::new(LINE);
    script.sends(ASK).hears(&[READY]);
    script.handshake.handle_transmitted(14, script.now);
    script.handshake.handle_cancel();
    script.sends(&format!("4A 01 {RESET_BYTES}")).ends(Outcome::Cancelled);
}

#[test]
fn data_that_is_no_raster_job_passes_unchanged() {
    for job in ["1B 40 48 69 0D 0A 0C", &format!("1B 69 61 03 {PAGE}"), "00 1B"] {
        Script::new(job).sends(job).tells(&[]).ends(Outcome::Sent);
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn every_page_prints_however_the_bytes_are_cut(pages in 1..5usize, cuts in vec(1..60usize, 1..20)) {
        let job = bytes(&format!("{A4_OPENING} {}", format!("{PAGE} ").repeat(pages)));
        let mut printer = Printer::new(Model::named("PJ-883").unwrap(), Loaded::default());
        let now = Instant::now();
        let mut handshake = Handshake::new(now);
        let (mut rest, mut replies, mut printed) = (&job[..], Vec::new(), 0);
        for &cut in cuts.iter().cycle().take(10_000) {
            if handshake.wants_job_data() {
                let (piece, after) = rest.split_at(cut.min(rest.len()));
                if piece.is_empty() { handshake.handle_job_end() } else { handshake.handle_job_data(piece) }
                rest = after;
            }
            let len = cut.min(handshake.poll_transmit().len());
            printer.receive(&handshake.poll_transmit()[..len]);
            handshake.handle_transmitted(len, now);
            while let Some(step) = printer.step().unwrap() {
                printed += usize::from(step.page.is_some());
                replies.extend(step.statuses.iter().flat_map(|status| status.0));
            }
            let piece: Vec<u8> = replies.drain(..cut.min(replies.len())).collect();
            handshake.handle_printer_data(&piece, now);
        }
        prop_assert_eq!((printed, handshake.poll_outcome()), (pages, Some(Outcome::Confirmed)));
    }

    #[test]
    fn any_job_and_any_noise_come_to_an_end(job in stream_like_bytes(), noise in vec(any::<u8>(), 0..80)) {
        let mut now = Instant::now();
        let mut handshake = Handshake::new(now);
        handshake.handle_job_data(&job);
        handshake.handle_job_end();
        for _ in 0..10 {
            handshake.handle_transmitted(handshake.poll_transmit().len(), now);
            handshake.handle_printer_data(&noise, now);
            now += SILENCE;
            handshake.handle_timeout(now);
        }
        prop_assert!(handshake.poll_outcome().is_some());
    }
}
