//! The handshake against the virtual printer, with random faults, on a fake clock.

mod job;
mod world;

use std::collections::BTreeMap;

use fastrand::Rng;
use job::Job;
use world::{Ending, Happening, Setup, World};

use super::{Cause, Event, Outcome};
use crate::model::Family;
use crate::protocol::status::Fault;

/// The faults that end a page with an error.
const ERRORS: [&str; 8] = [
    "no-paper",
    "paper-end",
    "battery-empty",
    "unknown-error",
    "cover-open",
    "wrong-media",
    "overheating",
    "buffer-full",
];
const PRINTERS: u64 = 5_000;
/// On one printer, so that each meets what the last has left behind.
const JOBS_EACH: usize = 4;

#[test]
fn no_page_is_lost_or_silently_repeated() {
    let mut tally = BTreeMap::new();
    for seed in 0..PRINTERS {
        let mut rng = Rng::with_seed(seed);
        let setup = Setup::random(&mut rng);
        let jobs: Vec<Job> = (0..JOBS_EACH).map(|_| Job::random(setup.model, &mut rng)).collect();
        let mut world = World::new(seed, setup, &jobs, rng);
        let endings: Vec<Ending> = (0..JOBS_EACH).map(|index| world.run(index)).collect();
        let log = world.finish();
        for (index, ending) in endings.into_iter().enumerate() {
            let story: Vec<&Happening> = log.iter().filter(|it| it.0 == index).map(|it| &it.1).collect();
            let context = format!("seed {seed}, job {index}, {setup:?}, {ending:?}: {story:?}");
            let is_error = |it: &Happening| matches!(it, Happening::Struck(note) if ERRORS.iter().any(|name| note.ends_with(name)));
            // It may have struck in an earlier job, and last into this one.
            let had_error = log.iter().any(|it| is_error(&it.1));
            for finding in check(&jobs[index], &story, ending, setup, had_error, &context) {
                *tally.entry(finding).or_insert(0) += 1;
            }
        }
    }
    println!("{tally:#?}");
    assert_eq!(tally["jobs"], 20_000);
    // Every path must have been taken often, or the checks above prove little.
    assert_eq!(tally.len(), 15, "{tally:?}");
    assert!(tally.values().all(|&count| count >= 20), "{tally:?}");
}

/// Checks one job's story, and names what was notable in it.
fn check(
    job: &Job,
    story: &[&Happening],
    ending: Ending,
    setup: Setup,
    had_error: bool,
    context: &str,
) -> Vec<&'static str> {
    let has = |wanted: &dyn Fn(&Happening) -> bool| story.iter().any(|it| wanted(it));
    let is_one_way = setup.is_one_way() || has(&|it| *it == Happening::Told(Event::OneWay));
    let is_rj = setup.model.family() == Family::Rj;
    let mut findings = if is_rj { vec!["jobs", "jobs on an RJ"] } else { vec!["jobs"] };
    // An RJ drops the job on an error, and one-way nobody hears of it.
    if is_rj && is_one_way && had_error {
        let pages = story
            .iter()
            .filter_map(|it| if let Happening::CameOut { page } = it { Some(page) } else { None });
        assert!(pages.is_sorted_by(|a, b| a < b), "pages repeated or out of order: {context}");
        findings.push("errors one-way on an RJ");
        return findings;
    }
    let (mut printed, mut confirmed) = (0, 0);
    // Since the last page came out.
    let (mut was_in_doubt, mut was_warned) = (false, false);
    for happening in story {
        match **happening {
            Happening::CameOut { page } if page == printed => {
                assert!(page > confirmed, "a confirmed page was printed again: {context}");
                assert!(
                    was_in_doubt && was_warned,
                    "a page was repeated without cause or warning: {context}"
                );
                findings.push("pages repeated with a warning");
                (was_in_doubt, was_warned) = (false, false);
            }
            Happening::CameOut { page } => {
                assert_eq!(page, printed + 1, "pages out of order: {context}");
                (printed, was_in_doubt, was_warned) = (page, false, false);
            }
            Happening::LinkDied => was_in_doubt = true,
            Happening::Told(Event::MayRepeat { cause, .. }) => {
                // SNMP does not show whether such an error came before the end of the page or after it.
                was_in_doubt |= setup.has_snmp()
                    && matches!(cause, Cause::Fault(fault) if is_rj || fault != Fault::NoPaper);
                was_warned = true;
            }
            Happening::Told(Event::Peeling) => findings.push("waits for peeling"),
            Happening::Told(Event::Failed { .. }) => findings.push("pages sent again"),
            Happening::Told(Event::Printing { page }) => {
                assert_eq!(page, confirmed + 1, "the wrong page was sent: {context}");
            }
            Happening::Told(Event::Printed { page }) => {
                assert_eq!(page, confirmed + 1, "a page was miscounted: {context}");
                assert!(is_one_way || page == printed, "a page was confirmed before it printed: {context}");
                confirmed = page;
            }
            _ => {}
        }
    }

    let faults = |names: &[&str]| {
        let is_named = |it: &&&Happening| matches!(it, Happening::Struck(note) if names.iter().any(|name| note.ends_with(name)));
        story.iter().filter(is_named).count()
    };
    let is_whole = printed == job.pages.len() as u64 && confirmed == printed;
    let (finding, is_justified) = match ending {
        Ending::Killed => ("killed", true),
        Ending::Ended(Outcome::Cancelled) => ("cancelled", has(&|it| *it == Happening::Cancelled)),
        Ending::Ended(Outcome::Confirmed) if setup.has_snmp() => {
            ("confirmed by SNMP", is_whole && !job.is_cut_short)
        }
        Ending::Ended(Outcome::Confirmed) => ("confirmed in band", is_whole && !job.is_cut_short),
        Ending::Ended(Outcome::Sent) => ("sent one-way", is_whole && is_one_way && !job.is_cut_short),
        Ending::Ended(Outcome::CutShort { page }) => {
            ("cut short", job.is_cut_short && page == job.pages.len() as u64 + 1)
        }
        Ending::Ended(Outcome::Interrupted) => {
            ("held: one-way link lost", is_one_way && has(&|it| *it == Happening::LinkDied))
        }
        Ending::Ended(Outcome::Unconfirmed { page, .. }) => (
            "held: no result",
            page == confirmed + 1 && (setup.may_hide_results || faults(&["withheld"]) > 0),
        ),
        Ending::Ended(Outcome::KeepsFailing { page, .. }) => {
            ("held: three errors", page == confirmed + 1 && faults(&ERRORS) >= 3)
        }
        Ending::Ended(Outcome::WrongModel(_)) => ("wrong model", false),
    };
    assert!(is_justified, "{finding}: {context}");
    findings.push(finding);
    findings
}
