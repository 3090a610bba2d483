//! The ledger of pages: their numbers, the evidence for those in flight, and what follows from each ruling.

mod attempts;
mod evidence;
mod habits;
mod pace;
mod rule;
mod sign;

use std::time::{Duration, Instant};

use attempts::Attempts;
pub(crate) use evidence::Evidence;
pub(crate) use habits::Habits;
pub(crate) use pace::{Pace, TopSpeed, Waits};
pub(crate) use rule::{Doubt, Ruling};
pub(crate) use sign::{Sign, Witness};

use super::{Cause, Outcome, PageDigest};
use crate::protocol::status::Fault;

/// What the rest of the handshake has to do about a page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Decision {
    /// The page is not sent again. `doubt` is `None` if it has printed.
    Settled {
        page: u64,
        digest: PageDigest,
        doubt: Option<Doubt>,
        place: Place,
    },
    /// The page stays open, and the next one may start.
    Overtaken,
    /// The page is broken off and goes again, with this news of it.
    Again {
        page: u64,
        cause: Cause,
        may_be_out: bool,
    },
    /// The page is broken off, and goes again unless the printer turns out to have kept it.
    Watch {
        cause: Cause,
    },
    /// The printer has not kept it.
    NotKept {
        page: u64,
        cause: Cause,
    },
    End(Outcome),
}

/// Where in the ledger a page stood.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Overtaken,
    Current,
    Watched,
}

#[derive(Debug)]
struct Entry {
    page: u64,
    digest: PageDigest,
    evidence: Evidence,
    /// The fault through which the printer may have kept the page.
    kept_through: Option<Cause>,
    /// No status has come since the page was opened one-way.
    is_unwatched: bool,
    /// It was opened one-way. A PocketJet then announces no errors, and an error from an RJ may be a late answer.
    was_one_way: bool,
    /// The printer has refused the page outright, so none of it is out.
    is_refused: bool,
}

#[derive(Debug, Default)]
pub(super) struct Ledger {
    /// The pages that are no longer current.
    passed: u64,
    current: Option<Entry>,
    overtaken: Option<Entry>,
    attempts: Attempts,
    habits: Habits,
    has_doubt: bool,
    /// The first page that the job's own data broke off.
    abandoned: Option<u64>,
}

impl Ledger {
    /// The page that is in flight, or else the next one.
    pub(super) fn page(&self) -> u64 {
        self.passed + 1
    }

    /// Goes on to the next page, and returns the number of this one.
    pub(super) fn pass(&mut self) -> u64 {
        (self.current, self.attempts) = (None, Attempts::default());
        self.passed += 1;
        self.passed
    }

    /// The same for a page that went one-way.
    pub(super) fn pass_unwatched(&mut self) -> u64 {
        (self.habits, self.has_doubt) = (self.habits.after_unwatched_page(), true);
        self.pass()
    }

    /// Drops a page that has no end. It `is_abandoned` if the next document has begun in its middle.
    pub(super) fn drop_page(&mut self, is_abandoned: bool) {
        self.current = None;
        self.abandoned = self.abandoned.or(is_abandoned.then_some(self.page()));
    }

    /// `witness` is `None` one-way.
    pub(super) fn open(&mut self, witness: Option<Witness>, starts_whole: bool, now: Instant) {
        self.current = Some(Entry {
            page: self.page(),
            digest: PageDigest::default(),
            evidence: Evidence::open(witness.unwrap_or(Witness::InBand), self.habits, starts_whole, now),
            kept_through: None,
            is_unwatched: witness.is_none(),
            was_one_way: witness.is_none(),
            is_refused: false,
        });
    }

    pub(super) fn send(&mut self, digest: PageDigest, pace: Pace, waits: Waits, now: Instant) {
        if let Some(entry) = &mut self.current {
            entry.digest = digest;
            entry.evidence.send(pace, waits, now);
        }
    }

    pub(super) fn deliver(&mut self, now: Instant) {
        self.current.iter_mut().for_each(|entry| entry.evidence.deliver(now));
    }

    /// The printer has begun to give its status after all.
    pub(super) fn watch_by(&mut self, witness: Witness) {
        if let Some(entry) = self.current.as_mut().filter(|entry| entry.is_unwatched) {
            entry.is_unwatched = false;
            entry.evidence.set_witness(witness);
        }
    }

    pub(super) fn note(&mut self, sign: Sign, at: Instant, lag: Duration) {
        let is_of_current = self.current.is_some() && matches!(sign, Sign::Began | Sign::Completed);
        match &mut self.overtaken {
            Some(entry) if is_of_current => entry.evidence.note_successor(),
            Some(entry) => entry.evidence.note(sign, at, lag),
            None => {}
        }
        match (&mut self.current, sign) {
            (Some(Entry { evidence, kept_through: Some(_), .. }), Sign::Fault(cause))
                if cause != Cause::LinkLost =>
            {
                *evidence = evidence.of_kept_page(at);
            }
            (Some(entry), _) => entry.evidence.note(sign, at, lag),
            (None, _) => {}
        }
    }

    pub(super) fn note_refusal(&mut self) {
        self.current.iter_mut().for_each(|entry| entry.is_refused = !entry.was_one_way);
    }

    /// The polls go on without the connection.
    pub(super) fn note_closed_link(&mut self) {
        self.current.iter_mut().for_each(|entry| entry.evidence.note_closed_link());
    }

    /// The next thing to be done. `has_next` says whether another page waits.
    pub(super) fn decide(&mut self, has_next: bool, is_rj: bool, now: Instant) -> Option<Decision> {
        if let Some(ruling) = self.overtaken.as_ref().and_then(|entry| entry.evidence.ruling()) {
            return self.settle_overtaken((ruling != Ruling::Printed).then_some(Doubt::Unclear));
        }
        let entry = self.current.as_ref()?;
        let Some(ruling) = entry.evidence.ruling() else {
            let may_overtake = has_next && self.overtaken.is_none() && entry.kept_through.is_none();
            return (may_overtake && entry.evidence.claims_end()).then(|| {
                self.overtaken = self.current.take();
                self.pass();
                Decision::Overtaken
            });
        };
        let entry = self.current.take()?;
        if entry.kept_through.is_none() {
            self.habits = entry.evidence.habits(ruling);
        }
        Some(match ruling {
            Ruling::Printed => self.settle(&entry, (entry.was_one_way && !is_rj).then_some(Doubt::Unclear)),
            Ruling::InDoubt(doubt) => self.settle(&entry, Some(doubt)),
            Ruling::Failed(cause) => self.fail(entry, cause, is_rj, now),
        })
    }

    /// Gives up the page that was overtaken, since no more signs will come.
    pub(super) fn close(&mut self) -> Option<Decision> {
        self.settle_overtaken(Some(Doubt::Unclear))
    }

    /// The printer has closed the link in order after it announced the end, so no answer can bear that out.
    pub(super) fn settle_claimed(&mut self) -> Option<Decision> {
        let entry = self.current.take_if(|entry| entry.evidence.has_announced_end())?;
        let is_printed = entry.evidence.ruling() == Some(Ruling::Printed);
        Some(self.settle(&entry, (!is_printed).then_some(Doubt::Unclear)))
    }

    fn settle_overtaken(&mut self, doubt: Option<Doubt>) -> Option<Decision> {
        let Entry { page, digest, .. } = self.overtaken.take()?;
        self.has_doubt |= doubt.is_some();
        Some(Decision::Settled { page, digest, doubt, place: Place::Overtaken })
    }

    fn settle(&mut self, entry: &Entry, doubt: Option<Doubt>) -> Decision {
        self.has_doubt |= doubt.is_some();
        let place = if entry.kept_through.is_some() { Place::Watched } else { Place::Current };
        Decision::Settled { page: self.pass(), digest: entry.digest, doubt, place }
    }

    fn fail(&mut self, entry: Entry, cause: Cause, is_rj: bool, now: Instant) -> Decision {
        let (page, evidence) = (entry.page, &entry.evidence);
        let hold = |cause| Decision::End(Outcome::Unconfirmed { page, cause });
        if let Some(cause) = entry.kept_through {
            return if self.attempts.may_repeat() { Decision::NotKept { page, cause } } else { hold(cause) };
        }
        let may_be_out = evidence.is_sent() && !entry.is_refused;
        // A printer that is cut off from us may go on with the page.
        let may_be_whole =
            may_be_out && (evidence.has_had_time() && cause != Cause::TooSoon || cause == Cause::LinkLost);
        if let Some(attempts) = self.attempts.fail(cause, may_be_whole) {
            Decision::End(Outcome::KeepsFailing { page, attempts, cause })
        } else if may_be_out && is_rj && matches!(cause, Cause::Fault(Fault::NoPaper | Fault::CoverOpen)) {
            self.current =
                Some(Entry { evidence: evidence.of_kept_page(now), kept_through: Some(cause), ..entry });
            Decision::Watch { cause }
        } else if may_be_out && !self.attempts.may_repeat() {
            hold(cause)
        } else {
            Decision::Again { page, cause, may_be_out }
        }
    }

    /// The evidence for the page in flight, unless that is only watched after a fault.
    pub(super) fn evidence(&self) -> Option<&Evidence> {
        self.current.as_ref().filter(|entry| entry.kept_through.is_none()).map(|entry| &entry.evidence)
    }

    pub(super) fn is_delivered(&self) -> bool {
        self.evidence().is_some_and(Evidence::is_delivered)
    }

    pub(super) fn is_unwatched(&self) -> bool {
        self.current.as_ref().is_some_and(|entry| entry.is_unwatched)
    }

    pub(super) fn is_watching(&self) -> bool {
        self.current.as_ref().is_some_and(|entry| entry.kept_through.is_some())
    }

    pub(super) fn may_wait_for_peeling(&self) -> bool {
        self.evidence().is_some_and(Evidence::may_wait_for_peeling)
    }

    /// Whether an answer that came this much later than usual had to wait for the page.
    pub(super) fn is_deferral(&self, delay: Duration) -> bool {
        self.evidence().is_some_and(|evidence| delay >= evidence.deferral())
    }

    pub(super) fn poll_interval(&self) -> Option<Duration> {
        self.current.as_ref().map(|entry| entry.evidence.poll_interval())
    }

    pub(super) fn last_failure(&self) -> Option<Cause> {
        self.attempts.last_cause()
    }

    /// The printer has been busy for too long between two pages. Before the first, that is someone else's work.
    pub(super) fn note_endless_phase(&mut self) {
        if self.passed > 0 {
            self.habits = self.habits.after_endless_phase();
        }
    }

    /// The printer has shown that it stays in its printing phase between pages.
    pub(super) fn stays_busy(&self) -> bool {
        self.habits.stays_busy()
    }

    /// Whether the end of this page will show while the next one is being sent.
    pub(super) fn lets_next_follow(&self, witness: Witness) -> bool {
        self.is_delivered()
            && !self.is_unwatched()
            && self.attempts.last_cause().is_none()
            && !self.habits.has_stray_page()
            && (witness == Witness::Poll || self.habits.keeps_chart())
    }

    /// How the job ends if nothing stops it. It `has_blind_data` if any went out that no status covers.
    pub(super) fn outcome(&self, has_blind_data: bool) -> Outcome {
        match self.abandoned {
            Some(page) => Outcome::CutShort { page },
            None if has_blind_data || self.has_doubt => Outcome::Sent,
            None => Outcome::Confirmed,
        }
    }
}

#[cfg(test)]
mod tests;
