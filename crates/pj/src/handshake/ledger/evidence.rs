//! Keeps the record of one attempt at a page or a template, and says when the next sign is worth asking for.

use std::time::{Duration, Instant};

use super::rule::{Facts, Ruling, rule};
use super::{Habits, Pace, Sign, Waits, Witness};
use crate::handshake::limits::{
    ASK_IN_PAUSE, DEFERRAL, GAP, JITTER, LAST_LINES, PAIR, POLL, QUICK_POLL, UNANNOUNCED,
};

#[derive(Clone, Debug)]
pub(crate) struct Evidence {
    facts: Facts,
    pace: Pace,
    waits: Waits,
    /// The page cannot have begun before this.
    start: Instant,
    /// When the printer had the last byte, or its last pause ended.
    delivered: Option<Instant>,
    last_sign: Instant,
    idle_since: Option<Instant>,
    is_working: bool,
}

impl Evidence {
    /// The first byte of the page goes out `now`.
    pub(super) fn open(witness: Witness, habits: Habits, starts_whole: bool, now: Instant) -> Self {
        let facts = Facts {
            witness,
            habits,
            starts_whole,
            is_kept: false,
            is_sent: false,
            is_delivered: false,
            is_link_closed: false,
            state: None,
            waited: Duration::ZERO,
            idle_for: Duration::ZERO,
            work: None,
            since_start: Duration::ZERO,
            start_delay: None,
            was_seen_working: false,
            was_paused: false,
            has_begun: false,
            completed_after: None,
            received_after: None,
            is_belied: false,
            has_successor: false,
            longest_gap: Duration::ZERO,
            lag: Duration::ZERO,
        };
        let (pace, waits) = Default::default();
        Self {
            facts,
            pace,
            waits,
            start: now,
            delivered: None,
            last_sign: now,
            idle_since: None,
            is_working: false,
        }
    }

    /// For a template that the printer has `now`. Its length is stored in the printer, so any work will do.
    pub(crate) fn of_template(witness: Witness, habits: Habits, now: Instant) -> Self {
        let mut evidence = Self::open(witness, habits, true, now);
        evidence.send(Pace::default(), Waits::default(), now);
        evidence.deliver(now);
        evidence
    }

    /// A new record of the same page, which the printer may have kept through a fault that it shows `now`.
    pub(super) fn of_kept_page(&self, now: Instant) -> Self {
        let mut evidence = Self::open(self.facts.witness, self.facts.habits, true, now);
        evidence.facts.is_kept = true;
        evidence.send(self.pace, Waits::default(), now);
        evidence.deliver(now);
        evidence
    }

    /// The link has the last byte.
    pub(super) fn send(&mut self, pace: Pace, waits: Waits, now: Instant) {
        (self.pace, self.waits, self.facts.is_sent) = (pace, waits, true);
        if self.facts.starts_whole {
            (self.start, self.last_sign) = (now, now);
        }
    }

    /// The printer has the last byte.
    pub(super) fn deliver(&mut self, now: Instant) {
        // An RJ that took this long to accept its print command was busy with something else until now.
        if self.facts.starts_whole && !self.facts.has_begun && now > self.start + DEFERRAL {
            (self.facts.work, self.is_working, self.start, self.last_sign) = (None, false, now, now);
        }
        self.delivered = Some(now);
        self.facts.is_delivered |= self.facts.completed_after.is_some();
    }

    pub(super) fn set_witness(&mut self, witness: Witness) {
        self.facts.witness = witness;
    }

    pub(super) fn note_closed_link(&mut self) {
        self.facts.is_link_closed = true;
    }

    pub(super) fn note_successor(&mut self) {
        self.facts.has_successor = true;
    }

    /// Takes a sign of how things stood `at` some time. For a poll, that is when it was sent, and it took `lag`.
    pub(crate) fn note(&mut self, sign: Sign, at: Instant, lag: Duration) {
        let is_end = matches!(sign, Sign::Completed | Sign::Receiving);
        if matches!(self.facts.state, Some(Sign::Fault(_))) {
            return;
        } else if let Sign::Fault(_) = sign {
            self.facts.since_start = at.saturating_duration_since(self.start);
            return self.facts.state = Some(sign);
        } else if at < self.last_sign || !self.facts.is_sent && (self.facts.starts_whole || is_end) {
            return;
        }
        let gap = at - self.last_sign;
        if self.facts.witness == Witness::Poll {
            (self.facts.longest_gap, self.facts.lag) =
                (self.facts.longest_gap.max(gap), self.facts.lag.max(lag));
        }
        self.facts.is_delivered = self.delivered.is_some_and(|delivered| delivered <= at);
        self.note_work(sign, at);
        if sign.is_pause() || self.facts.state.is_some_and(Sign::is_pause) {
            self.facts.was_paused = true;
            self.delivered = self.delivered.map(|delivered| delivered.max(at));
        }
        self.idle_since = sign.is_idle().then(|| self.idle_since.unwrap_or(at));
        self.last_sign = at;

        let since =
            |then: Option<Instant>| then.map_or(Duration::ZERO, |then| at.saturating_duration_since(then));
        let facts = &mut self.facts;
        (facts.state, facts.waited, facts.idle_for) =
            (Some(sign), since(self.delivered), since(self.idle_since));
        facts.since_start = since(Some(self.start));
        // An answer that comes sooner than the page can be done has waited for something else.
        let was_at_work =
            sign == Sign::Busy || sign == Sign::Deferred && facts.since_start >= self.pace.least;
        facts.is_belied |= facts.announced_end().is_some() && was_at_work;
        // A PocketJet starts before it has the whole page, so an end that comes with the last byte vouches for nothing.
        let is_prompt = !facts.starts_whole && facts.waited < self.pace.least.min(LAST_LINES);
        let vouched = if is_prompt { Duration::ZERO } else { facts.since_start };
        match sign {
            Sign::Began => facts.has_begun = true,
            Sign::Completed => _ = facts.completed_after.get_or_insert(vouched),
            Sign::Receiving if facts.has_begun || facts.completed_after.is_some() => {
                facts.received_after.get_or_insert(vouched);
            }
            _ => {}
        }
    }

    /// Counts every stretch between two signs in which the printer may have worked.
    fn note_work(&mut self, sign: Sign, at: Instant) {
        let facts = &mut self.facts;
        let shows_work = matches!(sign, Sign::Began | Sign::Busy | Sign::PausedInWork);
        // A printer that announces or shows its work would have done so before a late answer or an empty slot.
        let implies_work = sign == Sign::Completed
            || sign == Sign::Deferred && facts.habits.announces() != Some(true)
            || sign == Sign::PaperGone && facts.state == Some(Sign::Idle) && !facts.habits.shows_work();
        // An announced start outranks any earlier guess at it.
        facts.work = facts.work.filter(|_| sign != Sign::Began || facts.completed_after.is_some());
        // Whatever an RJ did before it had the page was other work.
        if facts.starts_whole && sign.is_idle() && !facts.is_delivered && facts.witness == Witness::Poll {
            (facts.work, self.is_working) = (None, false);
            return;
        }
        match &mut facts.work {
            Some(work) if self.is_working || shows_work => *work += at - self.last_sign,
            None if shows_work || implies_work => {
                if shows_work {
                    self.start = if sign == Sign::Began { at } else { self.last_sign };
                    facts.start_delay = Some(at.saturating_duration_since(self.delivered.unwrap_or(at)));
                }
                facts.work = Some(at - self.start);
            }
            _ => {}
        }
        facts.was_seen_working |= shows_work;
        self.is_working =
            shows_work || self.is_working && !sign.is_idle() && (!facts.is_kept || sign != Sign::Receiving);
    }

    /// `None` while the page is open.
    pub(crate) fn ruling(&self) -> Option<Ruling> {
        rule(&self.facts, self.pace, self.waits)
    }

    /// The printer's habits, with what this page has added.
    pub(crate) fn habits(&self, ruling: Ruling) -> Habits {
        self.facts.habits.after(&self.facts, ruling)
    }

    pub(super) fn is_sent(&self) -> bool {
        self.facts.is_sent
    }

    pub(super) fn is_delivered(&self) -> bool {
        self.delivered.is_some()
    }

    /// At top speed the page would be out by now.
    pub(super) fn has_had_time(&self) -> bool {
        self.delivered.is_some() && self.facts.since_start >= self.pace.least
    }

    pub(super) fn has_announced_end(&self) -> bool {
        self.facts.announced_end().is_some()
    }

    /// The printer claims to be done, and may be. Only the page's time at the lowest speed is still to run.
    pub(super) fn claims_end(&self) -> bool {
        self.has_announced_end() && self.has_had_time() && self.facts.state.is_some_and(Sign::is_idle)
    }

    /// The printer is idle, and a label in the peeler would explain that.
    pub(super) fn may_wait_for_peeling(&self) -> bool {
        self.waits.peels && self.facts.work.is_none()
    }

    /// An answer that is this much later than usual had to wait for the page.
    pub(super) fn deferral(&self) -> Duration {
        (self.pace.least / 2).clamp(JITTER, DEFERRAL)
    }

    /// When the printer last took part in this page.
    pub(crate) fn last_heard(&self) -> Instant {
        self.delivered.map_or(self.last_sign, |delivered| delivered.max(self.last_sign))
    }

    /// The pause before the next poll: short enough to see the page begin, and shortest when it is about to end.
    pub(crate) fn poll_interval(&self) -> Duration {
        let is_overdue = self.facts.work.is_some() && self.facts.waited > self.pace.most + GAP;
        match self.facts.work {
            _ if !self.facts.is_sent || is_overdue || self.facts.state.is_some_and(Sign::is_pause) => POLL,
            None if self.facts.state.is_none() => QUICK_POLL,
            None => self.pace.least / 3,
            Some(_) if self.idle_since.is_some() => POLL,
            Some(work) => self.pace.least.saturating_sub(work),
        }
        .clamp(QUICK_POLL, POLL)
    }

    /// When to ask in band. Brother advises against it during a print, so a result that is due is waited for.
    pub(crate) fn next_question(&self) -> Option<Instant> {
        let (facts, at, delivered) = (&self.facts, self.last_sign, self.delivered?);
        let soonest = delivered.max(self.start + self.pace.least);
        let overdue = delivered.max(at) + facts.habits.start_allowance() + self.waits.rest;
        Some(match facts.state {
            Some(sign) if sign.is_pause() && !self.has_announced_end() => at + ASK_IN_PAUSE,
            Some(Sign::Idle | Sign::PaperGone) if facts.work.is_none() => at + self.poll_interval(),
            Some(sign) if sign.is_pause() || sign.is_idle() || sign == Sign::Busy => soonest.max(at + POLL),
            _ if facts.completed_after.is_some() && facts.received_after.is_some() => soonest.max(at),
            _ if self.has_announced_end() => soonest.max(at + PAIR),
            _ if facts.has_begun && facts.habits.announces_end() == Some(false) => soonest,
            _ if facts.has_begun => overdue + self.pace.most,
            _ => match facts.habits.announces() {
                Some(true) => overdue,
                Some(false) => delivered.max(at),
                None => delivered.max(at) + (self.pace.least / 2).clamp(UNANNOUNCED[0], UNANNOUNCED[1]),
            },
        })
    }
}
