//! One habit at a time: a short job each, with the paper that has to come out.

use std::time::Duration;

use fastrand::Rng;

use super::Context;
use super::job::Job;
use super::oracle::judge;
use super::setup::Setup;
use super::world::{Ending, Happening, World};
use crate::handshake::{Event, Outcome};
use crate::protocol::status::StatusChannel::{self, InBand, Off, Snmp};

const PJ: &str = "PJ-773";
const RJ: &str = "RJ-4250WB";

struct Printout {
    pages: Vec<u64>,
    events: Vec<Event>,
    time: Duration,
}

impl Printout {
    fn doubts(&self) -> Vec<u64> {
        let page = |event: &Event| if let Event::Unseen { page } = *event { Some(page) } else { None };
        self.events.iter().filter_map(page).collect()
    }
}

fn setup(model: &str, gives: StatusChannel, habits: &[&'static str], faults: &str) -> Setup {
    let faults = faults.split_whitespace().map(str::to_owned).collect();
    Setup { habits: habits.to_vec(), faults, ..Setup::plain(model, gives) }
}

/// Runs a job of so many `pages` with an RJ's `settings`, and has the oracle judge it.
#[track_caller]
fn run(setup: &Setup, pages: u8, settings: &str) -> (Printout, Ending) {
    let jobs = [Job::of_long_pages(setup.model, pages, settings)];
    let mut world = World::new(setup, &jobs, Rng::with_seed(3));
    let start = world.now;
    let (ending, time) = (world.run(0, false), world.now - start);
    let log = world.finish();
    let story: Vec<_> = log.iter().map(|it| &it.1).collect();
    let _context = Context(format!("{setup:?}: {story:?}"));
    judge(&jobs[0], &story, ending, setup, false);
    let pages =
        story.iter().filter_map(|it| if let Happening::CameOut { page } = it { Some(*page) } else { None });
    let events =
        story.iter().filter_map(|it| if let Happening::Told(event) = it { Some(*event) } else { None });
    (Printout { pages: pages.collect(), events: events.collect(), time }, ending)
}

/// The job has to end without being held.
#[track_caller]
fn print(model: &str, gives: StatusChannel, habits: &[&'static str], fault: &str) -> Printout {
    let (printout, ending) = run(&setup(model, gives, habits, fault), 3, "");
    let is_sure = gives != Off && printout.doubts().is_empty();
    let wanted = Ending::Ended(if is_sure { Outcome::Confirmed } else { Outcome::Sent });
    assert_eq!(ending, wanted, "{habits:?}: {:?}", printout.events);
    printout
}

#[track_caller]
fn prints_each_once(model: &str, gives: StatusChannel, habits: &[&'static str], fault: &str) -> Printout {
    let printout = print(model, gives, habits, fault);
    assert_eq!(printout.pages, [1, 2, 3], "{habits:?}: {:?}", printout.events);
    printout
}

#[test]
fn by_snmp_a_late_start_is_not_taken_for_the_end() {
    prints_each_once(PJ, Snmp, &["late-start"], "paper-end:page=2,byte=999999");
}

#[test]
fn by_snmp_a_printer_without_phases_gets_no_page_before_its_sheet() {
    let setup = ["no-phase", "hand-fed", "late-start"];
    assert!(
        prints_each_once(PJ, Snmp, &setup, "").events.iter().all(|it| !matches!(it, Event::Failed { .. }))
    );
}

#[test]
fn by_snmp_another_hosts_pages_are_not_taken_for_ours() {
    prints_each_once(RJ, Snmp, &["other-job"], "");
}

#[test]
fn by_snmp_an_orderly_close_is_no_lost_page() {
    prints_each_once(PJ, Snmp, &["closes-after-page"], "");
    prints_each_once(RJ, Snmp, &["closes-after-job"], "");
    prints_each_once(RJ, Snmp, &["closes-when-idle"], "peel:page=2,for=60");
}

#[test]
fn a_first_answer_that_comes_late_is_taken_up() {
    for habit in ["slow-first-answer", "other-job"] {
        prints_each_once(RJ, InBand, &[habit], "paper-end:page=2");
    }
}

#[test]
fn a_printer_that_always_answers_slowly_is_waited_for() {
    prints_each_once(PJ, InBand, &["slow-answers"], "paper-end:page=2");
}

#[test]
fn a_missing_result_is_asked_for_and_waited_for_only_once() {
    for habit in ["no-completed", "completed-at-job-end", "answers-only"] {
        let time = prints_each_once(RJ, InBand, &[habit], "").time;
        assert!(time < Duration::from_secs(25), "{habit}: {time:?}");
    }
}

#[test]
fn a_result_that_comes_too_soon_confirms_nothing() {
    prints_each_once(RJ, InBand, &["early-completed"], "");
}

#[test]
fn a_missing_change_of_phase_costs_no_wait() {
    let usual = prints_each_once(PJ, InBand, &[], "").time;
    for habit in ["no-receiving", "receiving-first"] {
        assert!(
            prints_each_once(PJ, InBand, &[habit], "").time < usual + Duration::from_millis(500),
            "{habit}"
        );
    }
}

#[test]
fn one_way_a_reset_after_the_last_byte_is_no_failure() {
    prints_each_once(PJ, Off, &["resets-at-end"], "");
}

#[test]
fn an_end_of_the_roll_in_place_of_the_result_warns_of_a_second_copy() {
    for model in [PJ, RJ] {
        let printout = print(model, InBand, &[], "end-for-result:page=2");
        assert_eq!(printout.pages, [1, 2, 2, 3]);
        assert!(printout.events.iter().any(|it| matches!(it, Event::MayRepeat { page: 2, .. })), "{model}");
    }
}

#[test]
fn an_rj_is_put_in_raster_mode_before_it_is_asked() {
    prints_each_once(RJ, InBand, &["deaf-in-template-mode"], "");
}

#[test]
fn an_rj_without_paper_is_waited_for_whatever_its_phase_and_its_error_bits() {
    for habit in ["busy-when-empty", "quiet-when-empty"] {
        for (gives, fault) in [
            (InBand, "no-paper:page=1"),
            (InBand, "no-paper:page=2"),
            (InBand, "roll-end:page=2"),
            (Snmp, "no-paper:page=1"),
            (Snmp, "roll-end:page=2"),
        ] {
            prints_each_once("RJ-4040", gives, &[habit], fault);
        }
    }
}

#[test]
fn a_label_that_the_printer_has_kept_is_not_sent_again() {
    for (gives, fault) in
        [(InBand, "cover-open:page=2,byte=999999"), (InBand, "paper-end:page=2"), (Snmp, "paper-end:page=2")]
    {
        prints_each_once(RJ, gives, &["keeps-page"], fault);
    }
}

#[test]
fn no_mode_switch_comes_between_a_pocketjets_settings_and_its_page() {
    prints_each_once(PJ, InBand, &["mode-switch-resets"], "");
}

#[test]
fn work_that_stops_too_soon_has_failed_even_if_no_poll_shows_an_error() {
    assert_eq!(prints_each_once(PJ, Snmp, &["brief-errors"], "roll-end:page=2,at=30").doubts(), [0; 0]);
}

#[test]
fn a_roll_that_is_gone_after_a_page_leaves_that_page_in_doubt() {
    assert_eq!(print(PJ, Snmp, &["brief-errors"], "roll-end:page=2,at=90").doubts(), [2]);
}

#[test]
fn the_jobs_own_waits_explain_a_printer_that_rests() {
    for settings in ["1B 69 77 96", "1B 69 4D 10"] {
        let (printout, _) =
            run(&setup("RJ-3250WB", Snmp, &["hidden-peeler"], "roll-end:page=3"), 4, settings);
        assert_eq!((printout.doubts(), printout.pages), (vec![], vec![1, 2, 3, 4]), "{settings}");
    }
}

#[test]
fn a_page_that_the_printer_never_shows_is_named_and_the_next_is_confirmed() {
    for gives in [InBand, Snmp] {
        let printout = print(RJ, gives, &[], "drop:page=2");
        assert_eq!((printout.doubts(), printout.pages), (vec![2], vec![1, 3]));
    }
}

#[test]
fn a_label_that_is_called_done_at_its_start_is_kept_until_it_has_had_its_time() {
    prints_each_once(RJ, InBand, &["claims-done"], "roll-end:page=1,at=20");
    assert_eq!(print(RJ, InBand, &["claims-done"], "roll-end:page=1,at=90").doubts(), [1]);
    prints_each_once(RJ, InBand, &["claims-done"], "roll-end:page=3,at=90");
}

#[test]
fn a_feed_to_the_next_gap_is_not_taken_for_a_kept_label() {
    for gives in [InBand, Snmp] {
        prints_each_once(RJ, gives, &["feeds-after-reload"], "roll-end:page=2");
        prints_each_once(RJ, gives, &["feeds-after-reload", "keeps-page"], "roll-end:page=2");
    }
}

#[test]
fn an_agent_that_is_silent_at_first_is_asked_until_it_answers() {
    let (printout, ending) = run(&setup(RJ, Snmp, &["late-agent"], "roll-end:page=5,for=60"), 8, "");
    assert!(matches!(ending, Ending::Ended(Outcome::Unconfirmed { .. })), "{:?}", printout.events);
    let (printout, _) = run(&setup(RJ, Snmp, &["late-agent=6"], "roll-end:page=5,for=60"), 8, "");
    assert_eq!(printout.pages, [1, 2, 3, 4, 5, 6, 7, 8]);
}

#[test]
fn a_printer_that_stays_in_its_printing_phase_gets_the_whole_job() {
    for (gives, habit) in
        [(InBand, "busy-until-job-end"), (Snmp, "busy-until-job-end"), (Snmp, "busy-while-receiving")]
    {
        assert!(prints_each_once(RJ, gives, &[habit], "").time < Duration::from_secs(60), "{habit}");
    }
}

#[test]
fn a_label_that_was_sent_ahead_goes_again_whole_after_a_fault() {
    for gives in [InBand, Snmp] {
        let (printout, _) = run(&setup(RJ, gives, &[], "roll-end:page=3 cover-open:page=4,at=10"), 5, "");
        assert_eq!((printout.doubts(), printout.pages), (vec![], vec![1, 2, 3, 4, 5]));
    }
}
