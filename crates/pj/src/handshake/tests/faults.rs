//! Status in band, and what can go wrong with it.

use super::*;

#[test]
fn each_page_follows_the_manuals_flow() {
    let mut script = Script::new(&format!("{A4_OPENING} {PAGE} {PAGE}"));
    script.greets().sends(&format!("{} {ASK}", a4_settings()));
    script.hears(&[READY]).sends(PAGE).hears(&[PRINTING]).tells(&[Event::Printing { page: 1 }]);
    script.hears(&[COMPLETED, RECEIVING]).waits(0).sends(REQUEST).tells(&[]);
    script.hears(&[READY]).tells(&[Event::Printed { page: 1 }]);
    script.sends(ASK).hears(&[READY]).sends(PAGE);
    assert_eq!(script.handshake.poll_outcome(), None);
    script.prints().sends(ONE_WAY).ends(Outcome::Confirmed);
}

#[test]
fn a_page_waits_for_paper_and_for_a_charged_battery() {
    let mut script = Script::new(PAGE);
    script.sends(GREETING).hears(&[NO_PAPER]).sends("");
    script.tells(&[Event::Waiting { page: 1, cause: OUT_OF_PAPER }]);
    script.waits(1).sends(REQUEST).hears(&[NO_PAPER]).tells(&[]);
    script.waits(1).sends(REQUEST).hears(&[NEEDS_CHARGING]);
    script.tells(&[Event::Waiting { page: 1, cause: Cause::Fault(Fault::NeedsCharging) }]);
    script.waits(1).sends(REQUEST).hears(&[READY]).waits(1).sends(ASK).hears(&[READY]).sends(PAGE);
}

#[test]
fn stale_statuses_neither_start_nor_confirm_a_page() {
    let mut script = Script::new(PAGE);
    script
        .sends(GREETING)
        .hears(&[COMPLETED, READY, READY, PRINTING, COMPLETED, RECEIVING])
        .sends("")
        .tells(&[]);
    script.waits(1).sends(ASK).tells(&[]);
}

#[test]
fn after_paper_end_only_that_page_is_sent_again_with_its_settings() {
    let mut script = Script::new(&format!("{A4_OPENING} {PAGE} 1B 7E 4A 09 {PAGE}"));
    let (opening, second) = (format!("{} {ASK}", a4_settings()), format!("1B 7E 4A 09 {PAGE}"));
    script.greets().sends(&opening).hears(&[READY]).sends(PAGE).prints();
    script.sends(ASK).hears(&[READY]).sends(&second).events();
    script.hears(&[PRINTING, PAPER_END]).sends(GREETING).hears(&[PAPER_END]);
    script.tells(&[
        Event::MayRepeat { page: 2, cause: OUT_OF_PAPER },
        Event::Waiting { page: 2, cause: OUT_OF_PAPER },
    ]);
    script
        .waits(1)
        .sends(REQUEST)
        .hears(&[READY])
        .waits(1)
        .sends(&opening)
        .hears(&[READY])
        .sends(&second)
        .waits(1);
    script.prints().ends(Outcome::Confirmed);
}

#[test]
fn the_third_failure_of_a_page_ends_the_job() {
    let mut script = Script::new(PAGE);
    for _ in 0..3 {
        script.greets().sends(ASK).hears(&[READY, PAPER_END]);
    }
    script.sends(RESET_BYTES).ends(Outcome::KeepsFailing { page: 1, attempts: 3, cause: OUT_OF_PAPER });
}

#[test]
fn a_page_that_may_have_printed_is_sent_again_only_once() {
    let mut script = Script::after_first_page(PAGE);
    script.reconnects().greets().sends(ASK).hears(&[READY]).sends(PAGE);
    script.reconnects().ends(Outcome::Unconfirmed { page: 1, cause: Cause::LinkLost });
}

#[test]
fn a_link_may_drop_nine_times_before_the_end_of_a_page() {
    let mut script = Script::new(PAGE);
    for _ in 0..10 {
        script.greets().sends(ASK).hears(&[READY]).reconnects();
    }
    script.ends(Outcome::KeepsFailing { page: 1, attempts: 10, cause: Cause::LinkLost });
}

#[test]
fn a_lost_link_warns_only_if_the_page_may_have_printed() {
    let cause = Cause::LinkLost;
    let mut script = Script::new(PAGE);
    script.greets().sends(ASK).hears(&[READY]).events();
    script.reconnects().tells(&[Event::Failed { page: 1, cause }, Event::Waiting { page: 1, cause }]);
    script.greets().sends(ASK).hears(&[READY]).sends(PAGE).events();
    script.reconnects().tells(&[Event::MayRepeat { page: 1, cause }, Event::Waiting { page: 1, cause }]);
    script.greets().sends(ASK).hears(&[READY]).sends(PAGE).hears(&[COMPLETED]).reconnects();
    script.sends("").ends(Outcome::Confirmed);
}

#[test]
fn a_printer_that_goes_off_on_a_serial_line_is_waited_for() {
    let mut script = Script::after_first_page(PAGE);
    script.hears(&[TURNED_OFF]).events();
    (0..1000).for_each(|_| _ = script.sends(GREETING).waits(5));
    script.tells(&[Event::Waiting { page: 1, cause: Cause::Silence }]);
    script.sends(GREETING).hears(&[READY]).waits(6).sends(ASK).hears(&[READY]).sends(PAGE);
}

#[test]
fn a_result_that_never_comes_is_no_success() {
    let mut script = Script::after_first_page(PAGE);
    script
        .hears(&[PRINTING])
        .waits(9)
        .sends("")
        .tells(&[Event::Finishing { page: 1 }])
        .waits(2)
        .sends(REQUEST);
    script.waits(169).sends(RESET_BYTES);
    script.ends(Outcome::Unconfirmed { page: 1, cause: Cause::Silence });
}

#[test]
fn no_time_runs_while_the_link_holds_data() {
    let mut script = Script::new(PAGE);
    script.greets().sends(ASK).hears(&[READY]).events();
    script.handshake.handle_transmitted(bytes(PAGE).len(), 4, script.now);
    script.waits(5).tells(&[Event::Stalled { page: 1 }]);
    assert_eq!(script.handshake.poll_timeout(), None);
    script.waits(100_000);
    script.handshake.handle_transmitted(0, 0, script.now);
    script.waits(179).sends(REQUEST).hears(&[COMPLETED, READY]).ends(Outcome::Confirmed);
}

#[test]
fn cooling_stops_the_clock() {
    let mut script = Script::after_first_page(PAGE);
    script.hears(&[COOLING]).waits(3600).sends(REQUEST).tells(&[Event::Cooling]);
    script
        .hears(&[COOLED])
        .waits(179)
        .sends(REQUEST)
        .hears(&[COMPLETED, READY])
        .waits(1)
        .ends(Outcome::Confirmed);
}

#[test]
fn a_lost_change_of_phase_is_asked_for() {
    let mut script = Script::after_first_page(&format!("{PAGE} {PAGE}"));
    script.hears(&[COMPLETED]).waits(1).sends(REQUEST).hears(&[READY]).sends(ASK);
}

#[test]
fn another_model_gets_no_setting_and_no_dot() {
    for (codes, job, message) in [
        (
            "36 38",
            A4_OPENING,
            "for a PJ-763, but the printer is the PJ-762, which prints at 200 dpi, not 300",
        ),
        ("36 38", "", "for a PJ-763, but the printer is the PJ-762"),
        (
            "36 39",
            "1B 7E 68 98 08",
            "for a PocketJet, but the printer is the PJ-763, which prints at 300 dpi, not 200",
        ),
        ("36 34", "1B 7E 65 56 01 02", "the PJ-663, which does not take \"print speed: code 2\""),
        ("37 44", A4_OPENING, "for a PJ-763, but the printer is the RJ-4250WB, which takes other commands"),
    ] {
        let mut script = Script { codes, ..Script::new(&format!("{job} {PAGE}")) };
        // The greeting has put an RJ in its ESC/P mode.
        script.sends(GREETING).hears(&[READY]).sends(if codes == "37 44" { "1B 69 61 FF" } else { "" });
        let Some(Outcome::WrongModel(misfit)) = script.handshake.poll_outcome() else { panic!("{codes}") };
        assert!(misfit.to_string().contains(message), "{misfit}");
    }
}

#[test]
fn a_model_that_fits_prints_and_unknown_codes_have_to_come_twice() {
    Script { codes: "36 47", ..Script::new(PAGE) }.greets().sends(ASK).hears(&[READY]).sends(PAGE);
    let mut newer = Script { codes: "36 5A", ..Script::new(PAGE) };
    newer.greets().sends(REQUEST).hears(&[READY]).waits(1).sends(ASK).hears(&[READY]).sends(PAGE);
    let mut foreign = Script { codes: "34 39", ..Script::new(PAGE) };
    foreign.greets().sends(REQUEST).hears(&[READY]);
    assert!(matches!(foreign.handshake.poll_outcome(), Some(Outcome::WrongModel(_))));
}

#[test]
fn noise_that_looks_like_another_printer_is_ignored_once_the_real_one_has_spoken() {
    let mut script = Script::new(PAGE);
    let noise = bytes("80 20 42 00*29");
    for status in [COOLING, COOLED] {
        script.handshake.handle_printer_data(&noise, script.now);
        script.hears(&[status]);
    }
    script.greets().sends(ASK).hears(&[READY]).sends(PAGE);
}

#[test]
fn a_cancel_completes_the_command_and_resets_the_printer() {
    let mut script = Script::new(&format!("{LINE} {PAGE}"));
    script.greets().sends(ASK).hears(&[READY]);
    script.handshake.handle_transmitted(14, 0, script.now);
    script.handshake.handle_cancel(script.now);
    script.sends(&format!("4A 01 {RESET_BYTES}")).ends(Outcome::Cancelled);
}

#[test]
fn a_job_that_is_stopped_waits_5_s_for_the_result_of_a_page_that_has_gone() {
    for has_result in [true, false] {
        let mut script = Script::after_first_page(&format!("{PAGE} {PAGE}"));
        script.hears(&[PRINTING]);
        script.handshake.handle_cancel(script.now);
        assert_eq!(script.waits(4).sends("").handshake.poll_outcome(), None);
        if has_result { script.prints() } else { script.waits(1) }
            .sends(RESET_BYTES)
            .ends(Outcome::Cancelled);
        let (page, recorded) = std::iter::from_fn(|| script.handshake.poll_record()).last().unwrap();
        assert_eq!((page, recorded.is_printed), (1, has_result));
    }
}
