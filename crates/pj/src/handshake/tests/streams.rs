//! Jobs that are not one well-formed document.

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::testing::{seeded, stream_like_bytes};

#[test]
fn a_form_feed_without_data_is_no_page() {
    let empty = "1B 7E 0C  1B 7E 4A 01  1B 7E 0C";
    let mut script = Script::new(&format!("{empty} {PAGE} {empty}"));
    script.greets().sends(&format!("{empty} {ASK}")).hears(&[READY]).sends(PAGE).prints();
    script
        .sends(&format!("{ONE_WAY} {empty}"))
        .tells(&[Event::Printing { page: 1 }, Event::Printed { page: 1 }])
        .ends(Outcome::Confirmed);
}

#[test]
fn a_job_that_ends_in_mid_page_resets_the_printer() {
    let mut script = Script::new(&format!("{LINE} 1B 7E 2A 02 00 FF"));
    script.greets().sends(ASK).hears(&[READY]).sends(&format!("{LINE} {RESET_BYTES}"));
    script.ends(Outcome::CutShort { page: 1 });
}

#[test]
fn a_cut_anywhere_in_the_next_page_is_noticed() {
    let words: Vec<&str> = PAGE.split_whitespace().collect();
    for len in 1..words.len() {
        let mut script = Script::after_first_page(&format!("{PAGE} {}", words[..len].join(" ")));
        for _ in 0..4 {
            script.hears(&[COMPLETED, RECEIVING, READY]).waits(0);
            script.handshake.handle_transmitted(script.handshake.poll_transmit().len(), 0, script.now);
        }
        script.ends(Outcome::CutShort { page: 2 });
    }
}

#[test]
fn a_document_that_is_cut_short_fails_the_job_but_spares_the_next() {
    let mut script = Script::new(&format!("{LINE} {RESYNC} {PAGE}"));
    script.greets().sends(ASK).hears(&[READY]).sends(&format!("{LINE} 00*700 1B 69 61 00 {GREETING}"));
    script.hears(&[READY]).waits(1).sends(&format!("1B 40 {ASK}")).hears(&[READY]).sends(PAGE);
    script.prints().ends(Outcome::CutShort { page: 1 });
}

#[test]
fn data_that_is_no_raster_job_passes_unchanged() {
    for job in
        ["1B 40 48 69 0D 0A 0C", &format!("1B 69 61 03 {PAGE}"), "00 1B", "00*200000", "1B 7E 73 01 00"]
    {
        Script::new(job).sends(job).tells(&[]).ends(Outcome::Sent);
    }
}

#[test]
fn a_raster_document_after_raw_data_is_confirmed() {
    let mut script = Script::new(&format!("48 69 0C {RESYNC} {PAGE}"));
    script.sends(&format!("48 69 0C 00*700 {GREETING}")).hears(&[READY]).waits(1);
    script.sends(&format!("1B 69 61 00  1B 40 {ASK}")).hears(&[READY]).sends(PAGE);
    script.prints().ends(Outcome::Confirmed);
}

#[test]
fn a_page_that_turns_into_other_data_is_passed_on_with_a_warning() {
    let mut script = Script::new(&format!("{LINE} 1B 7E FF"));
    script.greets().sends(ASK).hears(&[READY]).sends(&format!("{LINE} {ONE_WAY} 1B 7E FF"));
    script.tells(&[Event::Printing { page: 1 }, Event::LostTrack { page: 1 }]).ends(Outcome::Sent);
}

#[test]
fn a_status_request_alone_is_answered_without_waiting_for_paper() {
    let query = "00*700 1B 69 53";
    let mut script = Script::new(query);
    let report = Event::Report(script.status(NO_PAPER));
    script.sends(query).hears(&[READY]).waits(1).sends(query).hears(&[NO_PAPER]).tells(&[report]);
    script.ends(Outcome::Confirmed);
}

#[test]
fn only_the_start_of_the_next_page_is_read_while_one_is_unconfirmed() {
    let now = Instant::now();
    let mut script =
        Script { handshake: Handshake::new(StatusChannel::Auto, None, now), now, codes: "36 39" };
    script.handshake.handle_job_data(&bytes(LINE), now);
    script.handshake.handle_connected(LinkKind::Direct, now);
    assert!(!script.handshake.wants_job_data());
    assert!(script.greets().sends(ASK).hears(&[READY]).sends(LINE).handshake.wants_job_data());
    script.handshake.handle_job_data(&bytes("1B 7E 0C"), script.now);
    assert!(script.sends("1B 7E 0C").handshake.wants_job_data());
    script.handshake.handle_job_data(&bytes(LINE), script.now);
    assert!(!script.sends("").handshake.wants_job_data());
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn any_job_and_any_noise_come_to_an_end(job in stream_like_bytes(), noise in vec(any::<u8>(), 0..80)) {
        let mut now = Instant::now();
        let mut handshake = Handshake::new(StatusChannel::Auto, None, now);
        handshake.handle_job_data(&job, now);
        handshake.handle_job_end(now);
        handshake.handle_connected(LinkKind::Direct, now);
        for _ in 0..60 {
            handshake.handle_transmitted(handshake.poll_transmit().len(), 0, now);
            handshake.handle_printer_data(&noise, now);
            now += Duration::from_secs(10);
            handshake.handle_timeout(now);
        }
        prop_assert!(handshake.poll_outcome().is_some());
    }
}
