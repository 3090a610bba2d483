//! What a printer has shown of itself on earlier pages of the job.

use std::time::Duration;

use super::rule::{Doubt, Facts, Ruling};
use super::{Sign, Witness};
use crate::handshake::Cause;
use crate::handshake::limits::{FIRST_START, GAP, LEAST_START};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Habits {
    /// The longest time from a page's delivery to the first sign of work.
    longest_start: Option<Duration>,
    shows_work: bool,
    /// Whether the last page had "printing completed", and whether any had an announcement at all.
    announces_end: Option<bool>,
    announces: Option<bool>,
    /// It has announced the end of a page too soon.
    boasts: bool,
    /// An answer has borne out all three statuses of the manual's chart.
    keeps_chart: bool,
    stays_busy: bool,
    /// Work has stopped too soon, and no page has taken its proper time since.
    may_be_faster: bool,
    /// A PocketJet still had paper after a page, so it has a roll.
    keeps_paper: bool,
    /// An earlier page may still be waiting in the printer.
    has_stray_page: bool,
}

impl Habits {
    /// No manual says which status follows a template, so none is waited for.
    pub(crate) fn with_templates() -> Self {
        Self { announces_end: Some(false), announces: Some(false), ..Self::default() }
    }

    pub(super) fn after(self, facts: &Facts, ruling: Ruling) -> Self {
        let is_printed = ruling == Ruling::Printed;
        let is_settled = !matches!(ruling, Ruling::Failed(_)) && !facts.is_kept;
        let has_announced = facts.has_begun || facts.completed_after.is_some();
        let boasts = self.boasts || facts.is_belied;
        let start = facts.start_delay.map(|delay| delay.min(FIRST_START));
        Self {
            longest_start: self.longest_start.max(start).max(is_settled.then_some(Duration::ZERO)),
            shows_work: self.shows_work || facts.was_seen_working,
            announces_end: is_settled.then_some(facts.completed_after.is_some()).or(self.announces_end),
            announces: self.announces.max(is_settled.then_some(has_announced)),
            boasts,
            keeps_chart: !boasts && (self.keeps_chart || is_printed && facts.has_whole_chart()),
            stays_busy: is_settled && facts.state == Some(Sign::Busy),
            may_be_faster: !is_printed && (self.may_be_faster || ruling == Ruling::Failed(Cause::TooSoon)),
            keeps_paper: self.keeps_paper
                || is_printed && facts.witness == Witness::Poll && facts.state == Some(Sign::Idle),
            has_stray_page: matches!(ruling, Ruling::InDoubt(Doubt::NoWork | Doubt::NoEnd))
                || self.has_stray_page && !is_printed,
        }
    }

    /// After a page that went without any status.
    pub(super) fn after_unwatched_page(self) -> Self {
        Self { has_stray_page: true, ..self }
    }

    /// After a printing phase between two pages that has not ended.
    pub(super) fn after_endless_phase(self) -> Self {
        Self { stays_busy: true, ..self }
    }

    pub(super) fn start_allowance(self) -> Duration {
        self.longest_start.map_or(FIRST_START, |start| LEAST_START.max(2 * start + GAP))
    }

    pub(super) fn shows_work(self) -> bool {
        self.shows_work
    }

    /// `None` until a page has shown it.
    pub(super) fn announces_end(self) -> Option<bool> {
        self.announces_end
    }

    pub(super) fn announces(self) -> Option<bool> {
        self.announces
    }

    pub(super) fn boasts(self) -> bool {
        self.boasts
    }

    pub(super) fn keeps_chart(self) -> bool {
        self.keeps_chart
    }

    pub(super) fn stays_busy(self) -> bool {
        self.stays_busy
    }

    pub(super) fn may_be_faster(self) -> bool {
        self.may_be_faster
    }

    pub(super) fn keeps_paper(self) -> bool {
        self.keeps_paper
    }

    pub(super) fn has_stray_page(self) -> bool {
        self.has_stray_page
    }
}
