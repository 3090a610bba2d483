//! A printer, a link with buffers and delays, and a clock that jumps to the next thing due.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use fastrand::Rng;

use super::job::Job;
use super::setup::Setup;
use crate::handshake::{Event, Handshake, LinkKind, Outcome, Recorded};
use crate::protocol::snmp::Answer;
use crate::protocol::status::StatusChannel;
use crate::sim::{Device, Output};

/// No job takes this many steps unless it hangs.
const MAX_STEPS: u32 = 1_000_000;
const SECOND: Duration = Duration::from_secs(1);

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Happening {
    /// The backend starts on the job, for the first time or again.
    Started,
    CameOut {
        page: u64,
    },
    Struck(String),
    LinkDied,
    Told(Event),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    Ended(Outcome),
    Killed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Wire {
    Down,
    Up,
    /// The host finds out at this time.
    Dead {
        at: Instant,
        is_orderly: bool,
    },
}

pub(super) struct World<'a> {
    setup: &'a Setup,
    jobs: &'a [Job],
    rng: Rng,
    pub(super) now: Instant,
    device: Device,
    wire: Wire,
    /// The link's backlog.
    outbound: VecDeque<u8>,
    /// Acknowledged, and not yet read by the printer. Like unread statuses, these outlast a job.
    buffered: Vec<u8>,
    inbound: VecDeque<u8>,
    answers: VecDeque<(Instant, Answer)>,
    job: usize,
    /// What the backend has stored of the job's confirmed pages.
    record: Vec<Recorded>,
    /// Each with the job that it belongs to.
    log: Vec<(usize, Happening)>,
}

impl<'a> World<'a> {
    pub(super) fn new(setup: &'a Setup, jobs: &'a [Job], rng: Rng) -> Self {
        let now = Instant::now();
        let (outbound, buffered, inbound, answers, record, log) = Default::default();
        let (device, wire) = (Device::new(setup.device_options(), now), Wire::Down);
        Self {
            setup,
            jobs,
            rng,
            now,
            device,
            wire,
            outbound,
            buffered,
            inbound,
            answers,
            job: 0,
            record,
            log,
        }
    }

    /// Runs the backend once. It is killed or cancelled at random if it `may_be_stopped`.
    pub(super) fn run(&mut self, job: usize, may_be_stopped: bool) -> Ending {
        if std::mem::replace(&mut self.job, job) != job {
            self.record.clear();
        }
        self.log.push((job, Happening::Started));
        let mut handshake = Handshake::new(self.setup.asks, Some(self.setup.model), self.now);
        handshake.resume_after(self.record.clone());
        // The real amount would only make this slow.
        handshake.set_probe_bytes(self.setup.printer_buffer + 1);
        let mut input = Some(&self.jobs[job].stream[..]);
        let stop = (may_be_stopped && self.rng.u8(..6) == 0).then(|| (self.rng.u32(..300), self.rng.bool()));
        for step in 0..MAX_STEPS {
            match stop {
                Some((at, true)) if at == step => return self.leave(Ending::Killed),
                Some((at, false)) if at == step => handshake.handle_cancel(self.now),
                _ => {}
            }
            let has_moved = self.feed(&mut handshake, &mut input) | self.carry(&mut handshake);
            handshake.handle_timeout(self.now);
            let events =
                std::iter::from_fn(|| handshake.poll_event()).filter(|it| !matches!(it, Event::Status(_)));
            self.log.extend(events.map(|event| (job, Happening::Told(event))));
            while let Some((page, recorded)) = handshake.poll_record() {
                recorded.enter(page, &mut self.record);
            }

            let has_moved = self.print() || has_moved;
            let is_settled = !has_moved && self.wire == Wire::Down
                || self.wire == Wire::Up
                    && self.buffered.is_empty()
                    && self.inbound.is_empty()
                    && handshake.is_drained()
                    && self.device.takes_data();
            match handshake.poll_outcome() {
                // One-way, the backend stays until the printer has read everything and hung up.
                Some(outcome) if is_settled || outcome != Outcome::Sent && !has_moved => {
                    if self.setup.resets_connections() && self.wire == Wire::Up {
                        handshake.handle_link_lost(false, self.now);
                    }
                    return self.leave(Ending::Ended(handshake.poll_outcome().unwrap_or(outcome)));
                }
                _ if has_moved => self.now += Duration::from_micros(self.rng.u64(..300)),
                _ if handshake.wants_job_data() || self.has_work(&handshake) => {}
                _ => self.jump(handshake.poll_timeout()),
            }
        }
        panic!("job {job} never ends: {:?}", &self.log[..self.log.len().min(60)]);
    }

    /// Lets the printer work through what it still holds.
    pub(super) fn finish(mut self) -> Vec<(usize, Happening)> {
        while self.print() || self.device.poll_timeout().inspect(|&at| self.now = at).is_some() {}
        self.log
    }

    fn leave(&mut self, ending: Ending) -> Ending {
        // A socket delivers its backlog after the process has gone, and USB does not.
        if self.wire == Wire::Up && self.setup.link == LinkKind::Network {
            self.buffered.extend(&self.outbound);
        }
        self.outbound.clear();
        self.answers.clear();
        self.wire = Wire::Down;
        ending
    }

    fn has_work(&self, handshake: &Handshake) -> bool {
        let can_send = !handshake.poll_transmit().is_empty() && self.outbound.len() < self.setup.link_buffer;
        can_send || handshake.wants_link() && self.device.is_reachable()
    }

    fn jump(&mut self, timeout: Option<Instant>) {
        let death = if let Wire::Dead { at, .. } = self.wire { Some(at) } else { None };
        let due = [timeout, death, self.device.poll_timeout(), self.answers.front().map(|answer| answer.0)];
        let next = due.into_iter().flatten().min();
        self.now = self.now.max(next.unwrap_or_else(|| panic!("nothing is due: {:?}", self.log)));
    }

    fn some_of(&mut self, len: usize) -> usize {
        len.min(1 << self.rng.u8(..13))
    }

    fn feed(&mut self, handshake: &mut Handshake, input: &mut Option<&[u8]>) -> bool {
        let Some(rest) = input.filter(|_| handshake.wants_job_data()) else { return false };
        let (block, rest) = rest.split_at(self.some_of(rest.len()));
        *input = (!block.is_empty()).then_some(rest);
        if block.is_empty() {
            handshake.handle_job_end(self.now)
        } else {
            handshake.handle_job_data(block, self.now)
        }
        true
    }

    /// The backend's part. Returns whether anything moved.
    fn carry(&mut self, handshake: &mut Handshake) -> bool {
        match self.wire {
            Wire::Down if handshake.wants_link() && self.device.is_reachable() => {
                self.wire = Wire::Up;
                // Only a device keeps the statuses that an earlier host has not read.
                if self.setup.link == LinkKind::Network {
                    self.inbound.clear();
                }
                self.device.handle_connected(self.now);
                handshake.handle_connected(self.setup.link, self.now);
                return true;
            }
            Wire::Down => return self.carry_snmp(handshake),
            Wire::Dead { at, is_orderly } if at <= self.now && self.inbound.is_empty() => {
                self.wire = Wire::Down;
                self.log.extend((!is_orderly).then_some((self.job, Happening::LinkDied)));
                // Bytes that come after a close are answered with a reset.
                handshake.handle_link_lost(is_orderly && self.outbound.is_empty(), self.now);
                self.outbound.clear();
                return true;
            }
            _ => {}
        }
        let heard = self.some_of(self.inbound.len());
        handshake.handle_printer_data(&Vec::from_iter(self.inbound.drain(..heard)), self.now);
        let room = self.setup.link_buffer - self.outbound.len();
        let sent = self.some_of(handshake.poll_transmit().len().min(room));
        self.outbound.extend(&handshake.poll_transmit()[..sent]);
        let room = if self.wire == Wire::Up {
            self.setup.printer_buffer.saturating_sub(self.buffered.len())
        } else {
            0
        };
        let taken = self.some_of(self.outbound.len().min(room));
        self.buffered.extend(self.outbound.drain(..taken));
        handshake.handle_transmitted(sent, self.outbound.len(), self.now);
        self.carry_snmp(handshake) || heard + sent + taken > 0
    }

    fn carry_snmp(&mut self, handshake: &mut Handshake) -> bool {
        match handshake.poll_snmp_request(self.now) {
            Some(id) if self.setup.gives == StatusChannel::Snmp => {
                let is_lost = self.rng.u8(..100) < self.setup.snmp_loss_percent;
                let status = self.device.read_status(self.now).filter(|_| !is_lost);
                let answer = status.map(|status| Answer { id, status: Some(status) });
                self.answers.extend(answer.map(|answer| (self.now + self.setup.snmp_delay, answer)));
            }
            _ => {}
        }
        let has_arrived = self.answers.front().is_some_and(|answer| answer.0 <= self.now);
        if has_arrived {
            handshake.handle_snmp_answer(self.answers.pop_front().unwrap().1, self.now);
        }
        has_arrived
    }

    /// The printer's part. Returns whether anything moved.
    fn print(&mut self) -> bool {
        let taken = self.device.receive(&self.buffered, self.now);
        self.buffered.drain(..taken);
        let has_moved = taken > 0 || self.device.has_output();
        while let Some(output) = self.device.poll_output() {
            match output {
                Output::Bytes(bytes) | Output::Piece(bytes) => self.inbound.extend(bytes),
                Output::Page(page) => {
                    let mut places =
                        self.jobs.iter().map(|job| job.pages.iter().position(|it| *it == page)).enumerate();
                    let place = places.find_map(|(job, index)| Some((job, index? as u64 + 1)));
                    let (job, page) = place.unwrap_or_else(|| panic!("a spoilt page: {:?}", self.log));
                    self.log.push((job, Happening::CameOut { page }));
                }
                Output::Note(note) => self.log.push((self.job, Happening::Struck(note))),
                Output::HangUp => self.cut_wire(),
                // What the printer has acknowledged, it still reads.
                Output::Close if self.wire == Wire::Up => {
                    self.wire = Wire::Dead { at: self.now, is_orderly: true }
                }
                Output::Close => {}
                Output::Raw(_) | Output::Rejected(_) => panic!("{output:?}: {:?}", self.log),
            }
        }
        has_moved
    }

    /// The last statuses may be lost, and the host may notice only by its keepalive probes.
    fn cut_wire(&mut self) {
        self.buffered.clear();
        self.inbound.truncate(self.rng.usize(..=self.inbound.len() * 2));
        let back = self.device.poll_timeout().unwrap_or(self.now);
        let at = if self.rng.bool() { self.now } else { (back + SECOND).min(self.now + 30 * SECOND) };
        if self.wire == Wire::Up {
            self.wire = Wire::Dead { at, is_orderly: false };
        }
    }
}
