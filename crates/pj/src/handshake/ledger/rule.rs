//! The one rule that says whether a page has printed. `protocol.md` has it as a table.

use std::time::Duration;

use super::{Habits, Pace, Sign, Waits, Witness};
use crate::handshake::Cause;
use crate::handshake::limits::{
    ABSENCE, GAP, IDLE_AFTER_GAP, LEAST_START, OVERRUN, PEELING, POLL_TRAVEL, SECOND_ANSWER, STOPPED,
    UNSURE_PEELING, WATCH,
};
use crate::protocol::status::Fault;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ruling {
    Printed,
    Failed(Cause),
    InDoubt(Doubt),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Doubt {
    /// The printer showed no work on the page.
    NoWork,
    /// It showed no end of its work.
    NoEnd,
    /// It showed work that may have been cut short, or have been something else.
    Unclear,
}

/// The record of one attempt at a page, as of its last sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Facts {
    pub(super) witness: Witness,
    pub(super) habits: Habits,
    /// The printer starts a page only once it has all of it, as an RJ does.
    pub(super) starts_whole: bool,
    /// A fault has struck the page, and the question is whether the printer has kept it.
    pub(super) is_kept: bool,
    /// The link has the page's last byte.
    pub(super) is_sent: bool,
    /// The printer had the last byte before the last sign.
    pub(super) is_delivered: bool,
    pub(super) is_link_closed: bool,
    pub(super) state: Option<Sign>,
    /// Since the delivery, or since the last pause.
    pub(super) waited: Duration,
    pub(super) idle_for: Duration,
    /// The longest that the printer can have worked. `None` if it has shown no work.
    pub(super) work: Option<Duration>,
    /// Since the earliest moment at which the work can have begun.
    pub(super) since_start: Duration,
    /// From the delivery to the first sign of work.
    pub(super) start_delay: Option<Duration>,
    pub(super) was_seen_working: bool,
    pub(super) was_paused: bool,
    /// The three announcements. The ends have the time for which they vouch.
    pub(super) has_begun: bool,
    pub(super) completed_after: Option<Duration>,
    pub(super) received_after: Option<Duration>,
    /// An answer has shown that the printer was still at work after it had announced the end.
    pub(super) is_belied: bool,
    /// The printer has begun the next page.
    pub(super) has_successor: bool,
    pub(super) longest_gap: Duration,
    /// The longest time that a poll took.
    pub(super) lag: Duration,
}

impl Facts {
    pub(super) fn has_whole_chart(&self) -> bool {
        self.has_begun && self.completed_after.is_some() && self.received_after.is_some()
    }

    pub(super) fn announced_end(&self) -> Option<Duration> {
        self.completed_after.or(self.received_after)
    }

    /// How long the job's own settings let the printer stay idle before this page.
    pub(super) fn explained_wait(&self, pace: Pace, waits: Waits) -> Duration {
        let would_have_shown = self.habits.shows_work() && self.longest_gap < pace.least;
        match waits.peels && !self.was_paused {
            true if would_have_shown => PEELING,
            true => waits.rest + UNSURE_PEELING,
            false => waits.rest,
        }
    }
}

/// `None` means that the page is still open.
pub(super) fn rule(facts: &Facts, pace: Pace, waits: Waits) -> Option<Ruling> {
    let Facts { habits, witness, .. } = *facts;
    let is_completed = facts.completed_after >= Some(pace.least);
    let is_trusted = !habits.boasts() && !facts.is_belied;
    let is_too_soon = facts.work.unwrap_or(facts.since_start) + facts.lag < pace.least;
    let overrun = if habits.stays_busy() { STOPPED } else { OVERRUN };
    Some(match facts.state? {
        Sign::Fault(_) if is_completed && is_trusted => Ruling::Printed,
        Sign::Fault(cause) => Ruling::Failed(cause),
        _ if facts.is_link_closed && facts.longest_gap > ABSENCE => Ruling::Failed(Cause::LinkLost),
        Sign::PaperGone if witness == Witness::Poll && (!facts.is_sent || is_too_soon) => {
            Ruling::Failed(Cause::Fault(Fault::NoPaper))
        }
        _ if !facts.is_delivered => return None,
        _ if facts.has_successor => Ruling::Printed,
        _ if is_completed && facts.starts_whole && facts.has_whole_chart() && habits.keeps_chart() => {
            Ruling::Printed
        }
        Sign::Busy if is_completed && habits.stays_busy() => Ruling::Printed,
        Sign::Busy if facts.waited < pace.most + waits.rest + overrun => return None,
        Sign::Busy if is_completed => Ruling::Printed,
        // A PocketJet that has closed the connection in mid-page waits for data that is lost.
        Sign::Busy if facts.is_link_closed && !facts.starts_whole => Ruling::Failed(Cause::LinkLost),
        Sign::Busy => Ruling::InDoubt(Doubt::NoEnd),
        state if state.is_idle() && facts.announced_end().is_some() => {
            return after_announced_end(facts, pace);
        }
        state if state.is_idle() => return while_idle(facts, pace, waits),
        _ => return None,
    })
}

/// An end that is announced too soon says nothing of the paper, so the page then has to have had all of its time.
fn after_announced_end(facts: &Facts, pace: Pace) -> Option<Ruling> {
    if facts.is_kept && facts.completed_after.is_none() {
        return while_idle(facts, pace, Waits::default());
    }
    let is_end_known = facts.announced_end() >= Some(pace.least) || facts.is_belied;
    // After a pause, a single answer may be a late one to an earlier request.
    let is_steady =
        !facts.was_paused || facts.idle_for >= SECOND_ANSWER || facts.announced_end() >= Some(pace.least);
    (is_steady && facts.since_start >= if is_end_known { pace.least } else { pace.slow })
        .then_some(Ruling::Printed)
}

fn while_idle(facts: &Facts, pace: Pace, waits: Waits) -> Option<Ruling> {
    let Facts { habits, witness, .. } = *facts;
    let after = |idle_time: Duration, ruling: Ruling| (facts.idle_for >= idle_time).then_some(ruling);
    let unclear = Ruling::InDoubt(Doubt::Unclear);
    // Only the printer's own word can tell a kept label from a feed to the next gap.
    if facts.is_kept {
        let would_have_said = witness == Witness::InBand && habits.announces_end() != Some(false);
        let may_be_label = facts.work >= Some(pace.least) && !would_have_said;
        return after(WATCH, if may_be_label { unclear } else { Ruling::Failed(Cause::TooSoon) });
    }
    let Some(work) = facts.work else {
        let allowed = habits.start_allowance() + facts.explained_wait(pace, waits) + pace.most;
        return (facts.waited >= allowed).then_some(Ruling::InDoubt(Doubt::NoWork));
    };
    let is_polled = witness == Witness::Poll;
    match () {
        () if work + facts.lag < pace.least && !habits.may_be_faster() => {
            after(STOPPED, Ruling::Failed(Cause::TooSoon))
        }
        () if work + facts.lag.min(POLL_TRAVEL) < pace.least => after(STOPPED, unclear),
        () if facts.longest_gap > GAP => after(IDLE_AFTER_GAP, unclear),
        () if is_polled && habits.stays_busy() => Some(unclear),
        () if is_polled && habits.keeps_paper() && facts.state == Some(Sign::PaperGone) => Some(unclear),
        // The work may have been that of the page before, in which case more of it follows.
        () if habits.has_stray_page() => after(LEAST_START + waits.rest, Ruling::Printed),
        () if is_polled => Some(Ruling::Printed),
        () => after(SECOND_ANSWER, Ruling::Printed),
    }
}
