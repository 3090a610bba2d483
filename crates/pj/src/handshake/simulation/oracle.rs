//! Judges a job by the paper that came out.

use super::job::Job;
use super::setup::Setup;
use super::world::{Ending, Happening};
use crate::handshake::{Event, Outcome};
use crate::protocol::status::StatusChannel;

/// Checks one job's story, which ends with `ending`, and names what was notable in it.
///
/// On a printer that `is_undisturbed`, nothing but its habits has happened so far.
pub(super) fn judge(
    job: &Job,
    story: &[&Happening],
    ending: Ending,
    setup: &Setup,
    is_undisturbed: bool,
) -> Vec<&'static str> {
    let pages = job.pages.len();
    // For each page: how often it came out, how often it may, and whether the user was told that it may be missing.
    let (mut copies, mut allowed, mut is_warned) =
        (vec![0; pages + 2], vec![1; pages + 2], vec![false; pages + 2]);
    let mut findings = vec![if setup.is_rj() { "jobs on an RJ" } else { "jobs on a PocketJet" }];
    let mut is_one_way_known = setup.asks == StatusChannel::Off;
    for happening in story {
        match **happening {
            Happening::CameOut { page } => {
                let page = page as usize;
                copies[page] += 1;
                assert!(copies[page] <= allowed[page], "page {page} was repeated without a warning");
                findings.extend((copies[page] > 1).then_some("pages repeated after a warning"));
            }
            Happening::Told(Event::MayRepeat { page, .. } | Event::WasInDoubt { page }) => {
                allowed[page as usize] += 1
            }
            Happening::Told(Event::Changed { page }) => panic!("page {page} was taken for another"),
            Happening::Told(Event::Printed { page } | Event::Skipped { page }) => {
                assert!(copies[page as usize] > 0, "page {page} was confirmed before it printed");
            }
            Happening::Told(Event::Unseen { page }) => {
                is_warned[page as usize] = true;
                findings.push("pages that could not be confirmed");
            }
            Happening::Told(Event::Taken { page }) => {
                assert!(is_one_way_known, "page {page} went one-way without a word");
                is_warned[page as usize] = true;
            }
            Happening::Told(Event::OneWay) => is_one_way_known = true,
            Happening::Told(Event::Resumed { .. }) => findings.push("jobs resumed"),
            Happening::Told(Event::Peeling) => findings.push("waits for peeling"),
            Happening::Told(Event::Failed { .. }) => findings.push("pages sent again"),
            _ => {}
        }
    }

    let Ending::Ended(outcome) = ending else { return [findings, vec!["killed"]].concat() };
    let is_done = matches!(outcome, Outcome::Confirmed | Outcome::Sent | Outcome::CutShort { .. });
    if is_done {
        let lost = (1..=pages).find(|&page| copies[page] == 0 && !is_warned[page]);
        assert_eq!(lost, None, "a page was lost in silence");
        assert_eq!(matches!(outcome, Outcome::CutShort { .. }), job.is_cut_short);
    }
    if is_undisturbed {
        assert!(is_done && copies[1..=pages].iter().all(|&count| count == 1), "habits alone spoilt the job");
    }
    findings.push(match outcome {
        Outcome::Confirmed if setup.gives == StatusChannel::Snmp => "confirmed by SNMP",
        Outcome::Confirmed => "confirmed in band",
        Outcome::Sent => "sent one-way",
        Outcome::CutShort { .. } => "cut short",
        Outcome::Cancelled => "cancelled",
        Outcome::Unconfirmed { .. } | Outcome::Interrupted | Outcome::KeepsFailing { .. } => "held",
        Outcome::WrongModel(misfit) => panic!("{misfit}"),
    });
    findings
}
