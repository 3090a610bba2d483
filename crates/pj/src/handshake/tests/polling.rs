//! Printers that give no status in band.

use super::*;

const BUSY: &str = "00 00 D2 01 00*7 01 00*12";

/// A job whose first page the printer has taken.
fn after_first_page(job: &str) -> Script {
    let mut script = Script::with(StatusChannel::Snmp, job);
    script.sends(RESYNC).polls(READY).sends(&format!("{TWO_WAY} {PAGE}")).events();
    script
}

const PROBE: &str = "00*163840";

#[test]
fn auto_asks_both_ways_at_once_and_prefers_an_answer_in_band() {
    let on_network = || Script::on_link(LinkKind::Network, "PJ-773", StatusChannel::Auto, PAGE);
    on_network().sends(GREETING).polls(READY).sends(PROBE).polls(READY).sends(&format!("{TWO_WAY} {PAGE}"));
    on_network().sends(GREETING).polls(READY).hears(&[READY]).sends(PROBE).waits(1).sends(ASK);
}

#[test]
fn a_mute_printer_gets_its_first_page_after_3_s_and_the_rest_after_8() {
    let mut script = Script::new(&format!("{PAGE} {PAGE}"));
    script.sends(GREETING).waits(2).sends("").waits(1).sends(PAGE).waits(4).sends("").waits(1).sends(PAGE);
    script.tells(&[
        Event::Printing { page: 1 },
        Event::OneWay,
        Event::Taken { page: 1 },
        Event::Printing { page: 2 },
        Event::Taken { page: 2 },
    ]);
    script.ends(Outcome::Sent);
}

#[test]
fn one_way_a_serial_port_stays_open_until_the_page_has_had_its_time() {
    // 1,020 lines are 86 mm, which take 3.2 s at 27 mm/s.
    let job = format!("{RESYNC} {} {PAGE}", "1B 7E 4A FF ".repeat(4));
    let mut script = Script::with(StatusChannel::Off, &job);
    assert_eq!(script.sends(&job).waits(3).handshake.poll_outcome(), None);
    script.waits(1).ends(Outcome::Sent);
}

#[test]
fn with_status_off_a_filters_job_goes_out_as_it_is() {
    let job = format!("{A4_OPENING} {PAGE} {PAGE} {A4_OPENING} {PAGE}");
    Script::with(StatusChannel::Off, &job).sends(&job).ends(Outcome::Sent);
}

#[test]
fn one_way_a_lost_link_cannot_be_mended_once_a_page_has_gone() {
    let mut script = Script::with(StatusChannel::Off, &format!("{PAGE} {PAGE}"));
    script.reconnects();
    for len in [RESYNC, PAGE].map(|part| bytes(part).len()) {
        script.handshake.handle_transmitted(len, 0, script.now);
    }
    script.reconnects().ends(Outcome::Interrupted);
}

#[test]
fn an_error_that_comes_after_pages_went_one_way_holds_the_job() {
    let mut script = Script::new(&format!("{PAGE} {PAGE}"));
    script.sends(GREETING).waits(3).sends(PAGE).waits(5).sends(PAGE).hears(&[READY, PAPER_END]);
    script.ends(Outcome::Unconfirmed { page: 1, cause: OUT_OF_PAPER });
}

#[test]
fn a_page_is_printed_once_the_printer_is_idle_again_even_with_no_paper_left() {
    let mut script = after_first_page(PAGE);
    script.polls(BUSY).polls(BUSY).tells(&[]).polls(NO_PAPER).tells(&[Event::Printed { page: 1 }]);
    script.ends(Outcome::Confirmed);
}

#[test]
fn a_printer_that_is_never_seen_printing_confirms_nothing() {
    let mut script = after_first_page(PAGE);
    (0..40).for_each(|_| _ = script.polls(READY).waits(0));
    script.polls(READY).tells(&[Event::Finishing { page: 1 }, Event::Unseen { page: 1 }]).ends(Outcome::Sent);
}

#[test]
fn cooling_is_no_sign_that_the_page_has_begun() {
    let mut script = after_first_page(PAGE);
    script.polls(COOLING).waits(1).polls(READY).tells(&[Event::Cooling, Event::Printing { page: 1 }]);
}

#[test]
fn an_answer_from_before_the_end_of_the_page_confirms_nothing() {
    let mut script = Script::with(StatusChannel::Snmp, PAGE);
    script.sends(RESYNC).polls(READY).waits(1);
    let early = script.handshake.poll_snmp_request(script.now).unwrap();
    script.sends(&format!("{TWO_WAY} {PAGE}")).polls(BUSY).events();
    script.handshake.handle_snmp_answer(Answer { id: early, status: Some(script.status(READY)) }, script.now);
    script.tells(&[]);
}

#[test]
fn paper_end_by_snmp_sends_the_page_again() {
    let mut script = after_first_page(PAGE);
    script.polls(READY).waits(1).polls(PAPER_END).sends(RESYNC);
    script.tells(&[
        Event::MayRepeat { page: 1, cause: OUT_OF_PAPER },
        Event::Waiting { page: 1, cause: OUT_OF_PAPER },
    ]);
    script.polls(READY).sends(&format!("{TWO_WAY} {PAGE}"));
}

#[test]
fn an_agent_that_falls_silent_confirms_nothing() {
    let mut script = after_first_page(PAGE);
    script.polls(BUSY).waits(180).ends(Outcome::Unconfirmed { page: 1, cause: Cause::Silence });
}
