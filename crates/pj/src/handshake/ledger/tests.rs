//! The rule against every short sequence of signs.

use super::Sign::*;
use super::*;
use crate::model::{Dots, Family};

const NO_PAPER: Sign = Sign::Fault(Cause::Fault(crate::protocol::status::Fault::NoPaper));
/// 1,216 lines are 152 mm. They take 1 s at an RJ's top speed, less 20 ms for the clock, and 6.1 s at its lowest.
const TOP_SPEED_MS: u64 = 980;

/// Signs with their times in milliseconds after the delivery.
type Story = [(u64, Sign)];

fn label(witness: Witness, start: Instant) -> Evidence {
    let mut evidence = Evidence::open(witness, Habits::default(), true, start);
    evidence.send(Pace::of(Family::Rj, None, [Dots(1216); 2], None), Waits::default(), start);
    evidence.deliver(start);
    evidence
}

/// Calls `check` with each story of up to `depth` signs, as far as its first ruling.
fn enumerate(
    witness: Witness,
    signs: &[Sign],
    steps: &[u64],
    depth: usize,
    check: impl Fn(&Story, Option<Ruling>),
) {
    let start = Instant::now();
    let mut open = vec![(label(witness, start), Vec::new())];
    while let Some((evidence, story)) = open.pop() {
        for (&sign, step) in signs.iter().flat_map(|sign| steps.iter().map(move |step| (sign, step))) {
            let ms = story.last().map_or(0, |&(ms, _)| ms) + step;
            let (mut evidence, story) = (evidence.clone(), [&story[..], &[(ms, sign)]].concat());
            evidence.note(sign, start + Duration::from_millis(ms), Duration::ZERO);
            check(&story, evidence.ruling());
            if evidence.ruling().is_none() && story.len() < depth {
                open.push((evidence, story));
            }
        }
    }
}

fn check_any_witness(story: &Story, ruling: Option<Ruling>) {
    let (end, last) = story[story.len() - 1];
    let is_work = |sign| matches!(sign, Began | Completed | Busy | PausedInWork | Deferred);
    let first_work = story.iter().position(|&(_, sign)| is_work(sign));
    let has = |wanted| story.iter().any(|&(_, sign)| sign == wanted);
    if ruling == Some(Ruling::Printed) {
        let first = first_work.unwrap_or_else(|| panic!("time alone has confirmed {story:?}"));
        let earliest = if story[first].1 == Began { story[first].0 } else { 0 };
        assert!(end - earliest >= TOP_SPEED_MS, "too fast: {story:?}");
        assert!(last.is_idle() || has(Completed), "no end: {story:?}");
    }
    if last == NO_PAPER && !has(Completed) {
        assert!(matches!(ruling, Some(Ruling::Failed(_))), "a fault was passed over: {story:?}");
    }
    if matches!(ruling, Some(Ruling::Failed(_))) {
        assert!(last == NO_PAPER || first_work.is_some(), "silence is no failure: {story:?}");
    }
    // A printer that gives the same answer for a minute has said all that it will say.
    if let [.., (before, earlier), _] = *story
        && earlier == last
        && end - before >= 60_000
        && matches!(last, Idle | Busy)
        && !story.iter().any(|(_, sign)| sign.is_pause())
        && story.iter().rev().take(3).filter(|(_, sign)| *sign == last).count() == 3
    {
        assert!(ruling.is_some(), "an endless wait: {story:?}");
    }
}

#[test]
fn in_band_no_story_confirms_a_page_without_work_time_and_an_end() {
    let signs = [Began, Completed, Receiving, Busy, Paused, Idle, Deferred, NO_PAPER];
    enumerate(Witness::InBand, &signs, &[10, 1100, 60_000], 5, check_any_witness);
}

#[test]
fn by_polls_neither_and_a_gap_confirms_nothing() {
    enumerate(
        Witness::Poll,
        &[Busy, Paused, PausedInWork, Idle, NO_PAPER],
        &[25, 600, 60_000],
        6,
        |story, ruling| {
            check_any_witness(story, ruling);
            let times = || [0].into_iter().chain(story.iter().map(|&(ms, _)| ms));
            let has_gap = times().zip(times().skip(1)).any(|(before, after)| after - before > 1000);
            assert!(!(has_gap && ruling == Some(Ruling::Printed)), "{story:?}");
        },
    );
}

/// The first ruling with its time, from a poll every 50 ms.
fn polled(mut evidence: Evidence, start: Instant, answer: impl Fn(u64) -> Sign) -> Option<(u64, Ruling)> {
    (0..100_000).step_by(50).find_map(|ms| {
        evidence.note(answer(ms), start + Duration::from_millis(ms), Duration::ZERO);
        Some((ms, evidence.ruling()?))
    })
}

#[test]
fn polled_work_prints_fails_or_stays_in_doubt_by_its_length() {
    let start = Instant::now();
    for (busy, expected) in [
        (2000..3200, (3200, Ruling::Printed)),
        (2000..2500, (3500, Ruling::Failed(Cause::TooSoon))),
        (0..0, (16_100, Ruling::InDoubt(Doubt::NoWork))),
        (0..100_000, (36_100, Ruling::InDoubt(Doubt::NoEnd))),
    ] {
        let answer = |ms| if busy.contains(&ms) { Busy } else { Idle };
        assert_eq!(polled(label(Witness::Poll, start), start, answer), Some(expected));
    }
}

#[test]
fn a_printer_that_is_too_fast_twice_gets_no_third_copy() {
    let (start, mut habits) = (Instant::now(), Habits::default());
    for expected in
        [Ruling::Failed(Cause::TooSoon), Ruling::InDoubt(Doubt::Unclear), Ruling::InDoubt(Doubt::Unclear)]
    {
        let mut evidence = Evidence::open(Witness::Poll, habits, true, start);
        evidence.send(Pace::of(Family::Rj, None, [Dots(1216); 2], None), Waits::default(), start);
        evidence.deliver(start);
        for (ms, sign) in [(100, Busy), (500, Idle), (1000, Idle), (1500, Idle)] {
            evidence.note(sign, start + Duration::from_millis(ms), Duration::ZERO);
        }
        assert_eq!(evidence.ruling(), Some(expected));
        habits = evidence.habits(expected);
    }
}
