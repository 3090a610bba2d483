//! When each wait ends, and when the printer is next to be asked. It only reads the other parts.

use std::time::{Duration, Instant};

use super::Event;
use super::channel::Channel;
use super::ledger::Ledger;
use super::limits::{
    AFTER_PROBE, BEFORE_PROBE, COOLING, FAULT_POLL, FIRST_REPLY, PEELING, POLL, SILENCE, SNMP_REPLY,
};
use super::news::News;
use super::requests::Requests;
use super::sender::Sender;
use super::stage::{Stage, State};

pub(super) struct Timetable<'a> {
    pub(super) stage: &'a Stage,
    pub(super) channel: &'a Channel,
    pub(super) requests: &'a Requests,
    pub(super) sender: &'a Sender,
    pub(super) ledger: &'a Ledger,
    pub(super) news: &'a News,
}

impl Timetable<'_> {
    /// `None` while nothing is asked by SNMP.
    pub(super) fn poll_interval(&self) -> Option<Duration> {
        let is_waiting = self.stage.is_asking()
            || self.stage.is_in_page()
            || matches!(self.stage.state(), State::Lingering(_));
        (self.channel.polls() && is_waiting).then(|| self.ledger.poll_interval().unwrap_or(POLL))
    }

    /// When to ask in band what has become of the page.
    pub(super) fn next_question(&self) -> Option<Instant> {
        let may_ask = self.stage.state() == State::AwaitingResult
            && self.channel.asks_in_band()
            && self.sender.is_drained();
        let due = self.ledger.evidence().filter(|_| may_ask)?.next_question()?;
        Some(self.requests.repeat_at().map_or(due, |repeat| repeat.max(due)))
    }

    /// When the present wait ends. No time runs while the printer has data to take, unless polls can tell of its page.
    pub(super) fn deadline(&self) -> Option<Instant> {
        let since = self.stage.last_activity();
        let reply = if self.channel.asks_in_band() { self.requests.limit() } else { SNMP_REPLY };
        Some(match self.stage.state() {
            _ if !(self.sender.is_drained() || self.ledger.is_delivered() && self.channel.polls()) => {
                return None;
            }
            State::AwaitingAnswer if self.channel.is_trying() && self.sender.needs_probe() => {
                since + BEFORE_PROBE
            }
            State::AwaitingAnswer if self.channel.is_trying() => {
                (self.stage.now() - self.stage.held_for() + FIRST_REPLY).max(since + AFTER_PROBE)
            }
            State::AwaitingAnswer => since + reply,
            State::Settling(time) | State::Lingering(time) => since + time,
            State::AwaitingRemedy => since + FAULT_POLL,
            State::AwaitingResult if self.ledger.is_unwatched() => self.channel.trial_end()?,
            State::AwaitingResult => {
                let limit = match self.news.pause() {
                    Some(Event::Peeling) => PEELING,
                    Some(_) => COOLING,
                    None => SILENCE,
                };
                (self.ledger.evidence()?.last_heard() + limit).max(since + reply)
            }
            _ => return None,
        })
    }

    /// What to tell the user if nothing happens for a while.
    pub(super) fn pause(&self) -> Option<Event> {
        let page = self.ledger.page();
        match self.stage.state() {
            _ if self.news.has_notice() || self.stage.outcome().is_some() => None,
            State::AwaitingResult if self.ledger.is_delivered() && self.ledger.may_wait_for_peeling() => {
                Some(Event::Peeling)
            }
            State::AwaitingResult if self.ledger.is_delivered() => Some(Event::Finishing { page }),
            _ if !self.sender.is_drained() => Some(Event::Stalled { page }),
            _ => None,
        }
    }
}
