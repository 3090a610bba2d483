//! A printer, a link with buffers and delays, and a clock that jumps to the next thing due.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use fastrand::Rng;

use super::job::Job;
use crate::handshake::{Event, Handshake, Outcome};
use crate::model::Model;
use crate::protocol::snmp::Answer;
use crate::protocol::status::StatusChannel;
use crate::sim::{Device, DeviceOptions, Output, Scripted};

/// No job takes this many steps unless it hangs.
const MAX_STEPS: u32 = 1_000_000;
const SECOND: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, Debug)]
pub(super) struct Setup {
    pub(super) model: &'static Model,
    /// The URI's choice, and the one that the printer supports.
    asks: StatusChannel,
    gives: StatusChannel,
    link_buffer: usize,
    printer_buffer: usize,
    snmp_delay: Duration,
    /// Whether the script may stall for longer than a result is waited for, with the page in the printer's buffer.
    pub(super) may_hide_results: bool,
}

impl Setup {
    pub(super) fn random(rng: &mut Rng) -> Self {
        use StatusChannel::{Auto, InBand, Off, Snmp};
        let gives = rng.choice([InBand, InBand, InBand, InBand, Snmp, Snmp, Off]).unwrap();
        Self {
            model: rng.choice(Model::ALL).unwrap(),
            asks: if rng.bool() { Auto } else { gives },
            gives,
            link_buffer: rng.usize(1..5000),
            printer_buffer: rng.choice([1, 64, 512, 8192]).unwrap(),
            snmp_delay: Duration::from_millis(rng.choice([1, 50, 700, 2500]).unwrap()),
            may_hide_results: rng.u8(..10) == 0,
        }
    }

    pub(super) fn is_one_way(self) -> bool {
        self.asks == StatusChannel::Off
    }

    pub(super) fn has_snmp(self) -> bool {
        self.gives == StatusChannel::Snmp
    }

    fn fault(self, pages: usize, rng: &mut Rng) -> Scripted {
        let can_strike = |kind: &&str| kind.parse::<Scripted>().unwrap().can_strike(self.model);
        let kind = rng.choice(Vec::from_iter(Scripted::kinds().into_iter().filter(can_strike))).unwrap();
        let byte = if rng.u8(..4) == 0 { String::new() } else { format!(",byte={}", rng.u32(..2500)) };
        let seconds = match kind {
            "stall" if self.may_hide_results => rng.u32(..600),
            "cooling" if rng.u8(..10) == 0 => rng.u32(..3600),
            // What is put right between two polls cannot be seen by SNMP at all.
            _ if self.has_snmp() => rng.u32(20..40),
            _ => rng.u32(..20),
        };
        let times = if kind == "paper-end" && byte.is_empty() { rng.u8(1..=4) } else { 1 };
        format!("{kind}:page={}{byte},for={seconds}.1,times={times}", rng.usize(1..=pages)).parse().unwrap()
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Happening {
    CameOut { page: u64 },
    Struck(String),
    LinkDied,
    Cancelled,
    Told(Event),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Ending {
    Ended(Outcome),
    Killed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Wire {
    Down,
    Up,
    /// The host finds out at this time.
    Dead(Instant),
}

pub(super) struct World<'a> {
    seed: u64,
    setup: Setup,
    jobs: &'a [Job],
    rng: Rng,
    now: Instant,
    device: Device,
    wire: Wire,
    /// The link's backlog.
    outbound: VecDeque<u8>,
    /// Acknowledged, and not yet read by the printer. Like unread statuses, these outlast a job.
    buffered: Vec<u8>,
    inbound: VecDeque<u8>,
    answers: VecDeque<(Instant, Answer)>,
    job: usize,
    /// Each with the job that it belongs to.
    log: Vec<(usize, Happening)>,
}

impl<'a> World<'a> {
    pub(super) fn new(seed: u64, setup: Setup, jobs: &'a [Job], mut rng: Rng) -> Self {
        let pages = jobs.iter().map(|job| job.pages.len()).sum();
        let options = DeviceOptions {
            answers_in_band: setup.gives == StatusChannel::InBand,
            page_time: SECOND * rng.choice([0, 0, 1, 6]).unwrap(),
            script: (0..rng.usize(..=2 * pages)).map(|_| setup.fault(pages, &mut rng)).collect(),
            ..DeviceOptions::healthy(setup.model)
        };
        let now = Instant::now();
        let (outbound, buffered, inbound, answers, log) = Default::default();
        let device = Device::new(options, now);
        Self {
            seed,
            setup,
            jobs,
            rng,
            now,
            device,
            wire: Wire::Down,
            outbound,
            buffered,
            inbound,
            answers,
            job: 0,
            log,
        }
    }

    pub(super) fn run(&mut self, job: usize) -> Ending {
        self.job = job;
        let mut handshake = Handshake::new(self.setup.asks, Some(self.setup.model), self.now);
        let mut input = Some(&self.jobs[job].stream[..]);
        let interruption = (self.rng.u8(..8) == 0).then(|| (self.rng.u32(..150), self.rng.bool()));
        for step in 0..MAX_STEPS {
            match interruption {
                Some((at, true)) if at == step => return self.leave(Ending::Killed),
                Some((at, false)) if at == step => {
                    self.log.push((job, Happening::Cancelled));
                    handshake.handle_cancel();
                }
                _ => {}
            }
            let has_moved = self.feed(&mut handshake, &mut input) | self.carry(&mut handshake) | self.print();
            handshake.handle_timeout(self.now);
            let events =
                std::iter::from_fn(|| handshake.poll_event()).filter(|it| !matches!(it, Event::Status(_)));
            self.log.extend(events.map(|event| (job, Happening::Told(event))));

            let is_settled = !has_moved && self.wire == Wire::Down
                || self.wire == Wire::Up
                    && self.buffered.is_empty()
                    && handshake.is_drained()
                    && self.device.takes_data();
            match handshake.poll_outcome() {
                // One-way, the backend stays until the printer has read everything and hung up.
                Some(outcome) if is_settled || outcome != Outcome::Sent && !has_moved => {
                    return self.leave(Ending::Ended(outcome));
                }
                _ if has_moved => self.now += Duration::from_micros(self.rng.u64(..300)),
                _ if handshake.wants_job_data() || self.has_work(&handshake) => {}
                _ => self.jump(handshake.poll_timeout()),
            }
        }
        panic!("seed {}: job {job} never ends: {:?}", self.seed, self.log);
    }

    /// Lets the printer work through what it still holds.
    pub(super) fn finish(mut self) -> Vec<(usize, Happening)> {
        while self.print() || self.device.poll_timeout().inspect(|&at| self.now = at).is_some() {}
        self.log
    }

    fn leave(&mut self, ending: Ending) -> Ending {
        // A socket delivers its backlog after the process has gone, and USB does not.
        if self.wire == Wire::Up && self.rng.bool() {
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
        let death = if let Wire::Dead(at) = self.wire { Some(at) } else { None };
        let due = [timeout, death, self.device.poll_timeout(), self.answers.front().map(|answer| answer.0)];
        let next = due.into_iter().flatten().min();
        self.now = self
            .now
            .max(next.unwrap_or_else(|| panic!("seed {}: nothing is due: {:?}", self.seed, self.log)));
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
                self.device.handle_connected();
                handshake.handle_connected(self.now);
                return true;
            }
            Wire::Down => return false,
            Wire::Dead(at) if at <= self.now && self.inbound.is_empty() => {
                self.wire = Wire::Down;
                self.outbound.clear();
                self.answers.clear();
                self.log.push((self.job, Happening::LinkDied));
                handshake.handle_link_lost(false, self.now);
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
        if let Some(id) = handshake.poll_snmp_request(self.now).filter(|_| self.setup.has_snmp()) {
            let status = self.device.read_status(self.now).filter(|_| self.rng.u8(..20) != 0);
            let answer = status.map(|status| Answer { id, status: Some(status) });
            self.answers.extend(answer.map(|answer| (self.now + self.setup.snmp_delay, answer)));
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
                    let (job, page) =
                        place.unwrap_or_else(|| panic!("seed {}: a spoilt page: {:?}", self.seed, self.log));
                    self.log.push((job, Happening::CameOut { page }));
                }
                Output::Note(note) => self.log.push((self.job, Happening::Struck(note))),
                Output::HangUp => self.cut_wire(),
                Output::Raw(_) | Output::Rejected(_) => {
                    panic!("seed {}: {output:?}: {:?}", self.seed, self.log)
                }
            }
        }
        has_moved
    }

    /// The last statuses may be lost, and the host may notice only by its keepalive probes.
    fn cut_wire(&mut self) {
        self.buffered.clear();
        self.inbound.truncate(self.rng.usize(..=self.inbound.len() * 2));
        let back = self.device.poll_timeout().unwrap_or(self.now);
        let noticed = if self.rng.bool() { self.now } else { (back + SECOND).min(self.now + 30 * SECOND) };
        if self.wire == Wire::Up {
            self.wire = Wire::Dead(noticed);
        }
    }
}
