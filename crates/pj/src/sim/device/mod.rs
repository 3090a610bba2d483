//! The printer as a thing with paper, power and a link, any of which can fail.
//!
//! Like the handshake it does no I/O and reads no clock, so the two can be run against each other.

mod effects;
mod mishaps;
mod paper;
mod voice;

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use super::habit::{Habit, Trait};
use super::script::{Mishap, Scripted};
use super::{Filled, Instruction, Loaded, Page, Printer, Rejection};
use crate::model::{Family, Model};
use crate::protocol::AnyCommand;
use crate::protocol::battery::{Battery, Charge};
use crate::protocol::pocketjet::{Command, CommandMode};
use crate::protocol::rj;
use crate::protocol::settings::Request;
use crate::protocol::status::Fault;
pub(crate) use paper::Speed;
use paper::{Ejection, Print};

/// A command that was broken off has at most this many bytes of its own that can make it invalid.
const MAX_HEADER_BYTES: usize = 5;
/// With NULs up to here, it is taken for a host's reset.
const MIN_FLUSH_BYTES: usize = 64;

#[derive(Debug)]
pub(crate) struct DeviceOptions {
    pub(crate) model: &'static Model,
    pub(crate) loaded: Loaded,
    pub(crate) answers_in_band: bool,
    pub(crate) battery: Battery,
    /// How long it is busy after a form feed.
    pub(crate) page_time: Duration,
    /// The time that a page takes at this speed is added to `page_time`.
    pub(crate) speed: Speed,
    pub(crate) habits: Vec<Habit>,
    /// Data that is no raster job is handed out, not rejected.
    pub(crate) takes_raw_data: bool,
    pub(crate) script: Vec<Scripted>,
}

impl DeviceOptions {
    pub(crate) fn healthy(model: &'static Model) -> Self {
        Self {
            model,
            loaded: Loaded::default(),
            answers_in_band: true,
            battery: Battery { charge: Some(Charge::Full), on_mains: true },
            page_time: Duration::ZERO,
            speed: Speed::Instant,
            habits: Vec::new(),
            takes_raw_data: false,
            script: Vec::new(),
        }
    }
}

#[derive(Debug)]
pub(crate) enum Output {
    /// For the host, in one write.
    Bytes(Vec<u8>),
    /// The start of a status, whose rest comes after a moment.
    Piece(Vec<u8>),
    Page(Page),
    Raw(Vec<u8>),
    /// Something that a person beside the printer would see.
    Note(String),
    Rejected(Rejection),
    HangUp,
    /// It closes the connection in order, and goes on with what it has.
    Close,
}

#[derive(Debug)]
pub(crate) struct Device {
    options: DeviceOptions,
    printer: Printer,
    now: Instant,
    pages_printed: u64,
    /// Bytes since the last page or fault.
    offset: u64,
    /// Faults that last, each with its end.
    outages: Vec<(Mishap, Instant)>,
    /// Faults that wait for a result, a status or a connection.
    armed: Vec<Scripted>,
    /// What ended the last page, until it is put right.
    error: Option<Fault>,
    ejecting: Option<Ejection>,
    /// A whole page behind that one, on a printer that reads on while it prints.
    queued: Option<Ejection>,
    /// A label has come out that was not the last of its job.
    is_in_job: bool,
    /// Answers that a habit holds back, each with its time.
    late_answers: VecDeque<(Instant, Vec<u8>)>,
    has_answered: bool,
    /// A stall has shown it printing, so it does not look idle again before the page is out.
    is_awake: bool,
    has_had_host: bool,
    /// When the host last sent a byte, while there is one.
    last_received: Option<Instant>,
    /// The bytes before a page, which may turn out to be the start of raw data.
    unclaimed: Vec<u8>,
    is_raw: bool,
    outputs: VecDeque<Output>,
    filled: VecDeque<Filled>,
}

impl Device {
    pub(crate) fn new(options: DeviceOptions, now: Instant) -> Self {
        let mut device = Self {
            printer: Printer::new(options.model, options.loaded),
            options,
            now,
            pages_printed: 0,
            offset: 0,
            outages: Vec::new(),
            armed: Vec::new(),
            error: None,
            ejecting: None,
            queued: None,
            is_in_job: false,
            late_answers: VecDeque::new(),
            has_answered: false,
            is_awake: false,
            has_had_host: false,
            last_received: None,
            unclaimed: Vec::new(),
            is_raw: false,
            outputs: VecDeque::new(),
            filled: VecDeque::new(),
        };
        device.printer.console.is_raster_only = device.options.takes_raw_data;
        device.fire_unprompted();
        device
    }

    pub(crate) fn is_reachable(&self) -> bool {
        !self.suffers(Mishap::PowerOff) && !self.suffers(Mishap::Disconnect)
    }

    /// In one-way mode it keeps a page that it cannot print, and goes on when it can.
    pub(crate) fn takes_data(&self) -> bool {
        let is_held_up = self.printer.engine.is_printing() && self.obstacle().is_some() && !self.keeps_page();
        let pauses = [Mishap::Stall, Mishap::Cooling, Mishap::Dozing, Mishap::Occupied];
        self.is_reachable()
            && (self.ejecting.is_none() || self.has(Trait::ClaimsDone) && self.queued.is_none())
            && !(is_held_up || pauses.into_iter().any(|pause| self.suffers(pause)))
    }

    pub(crate) fn handle_connected(&mut self, now: Instant) {
        (self.now, self.last_received, self.has_answered) = (now, Some(now), false);
        self.late_answers.clear();
        if !std::mem::replace(&mut self.has_had_host, true) {
            for (habit, mishap) in [(Trait::OtherJob, Mishap::Occupied), (Trait::LateAgent, Mishap::AgentGap)]
            {
                self.habit(habit).into_iter().for_each(|time| self.begin(mishap, time));
            }
        }
        self.printer.restart_offsets();
        self.send_stale_statuses();
    }

    /// Settings and half-sent commands outlast a connection. The error names what is unfinished.
    pub(crate) fn handle_disconnected(&mut self) -> Result<(), Rejection> {
        self.unclaimed.clear();
        (self.is_raw, self.last_received) = (false, None);
        self.printer.check_complete()
    }

    /// Takes as many bytes as it can for now, and returns how many.
    pub(crate) fn receive(&mut self, bytes: &[u8], now: Instant) -> usize {
        self.handle_time(now);
        let mut rest = bytes;
        while let Some(&next) = rest.first() {
            self.fire_due(Some(next));
            if !self.takes_data() || self.is_hanging_up() {
                break;
            }
            let is_eventful = !(self.options.script.is_empty()
                && self.options.habits.is_empty()
                && self.outages.is_empty());
            self.last_received = self.last_received.and(Some(now));
            let (piece, after) = rest.split_at(if is_eventful { 1 } else { rest.len() });
            rest = after;
            self.offset += piece.len() as u64;
            self.take(piece);
        }
        bytes.len() - rest.len()
    }

    pub(crate) fn handle_time(&mut self, now: Instant) {
        self.now = now;
        self.end_outages(|end| end <= now);
        self.send_late_answers();
        self.work();
        if self.idle_limit().is_some_and(|limit| limit <= now) {
            self.close();
        }
    }

    pub(crate) fn poll_timeout(&self) -> Option<Instant> {
        let others = [self.page_due(), self.idle_limit(), self.late_answers.front().map(|answer| answer.0)];
        self.outages.iter().map(|outage| outage.1).chain(others.into_iter().flatten()).min()
    }

    pub(crate) fn poll_output(&mut self) -> Option<Output> {
        self.outputs.pop_front()
    }

    pub(crate) fn has_output(&self) -> bool {
        !self.outputs.is_empty() || !self.filled.is_empty()
    }

    /// The time of a habit, if it has that habit.
    fn habit(&self, kind: Trait) -> Option<Duration> {
        self.options.habits.iter().find(|habit| habit.kind == kind).map(|habit| habit.time)
    }

    fn has(&self, kind: Trait) -> bool {
        self.habit(kind).is_some()
    }

    fn is_rj(&self) -> bool {
        self.options.model.family() == Family::Rj
    }

    /// When it gives up on a silent host. It does not while it has data of that host's to work on.
    fn idle_limit(&self) -> Option<Instant> {
        let is_waiting =
            self.takes_data() && !self.printer.engine.is_printing() || self.suffers(Mishap::Peeling);
        Some(self.last_received? + self.habit(Trait::ClosesWhenIdle).filter(|_| is_waiting)?)
    }

    fn close(&mut self) {
        self.last_received = None;
        self.outputs.push_back(Output::Close);
    }

    fn is_hanging_up(&self) -> bool {
        self.outputs.iter().any(|output| matches!(output, Output::HangUp))
    }

    fn take(&mut self, bytes: &[u8]) {
        if self.is_raw {
            return self.outputs.push_back(Output::Raw(bytes.to_vec()));
        }
        if self.options.takes_raw_data {
            self.unclaimed.extend_from_slice(bytes);
        }
        self.printer.receive(bytes);
        self.work();
    }

    /// Carries out the commands that have arrived.
    fn work(&mut self) {
        loop {
            self.move_paper();
            if !self.takes_data() {
                return;
            }
            let (was_printing, was_in_template_mode) =
                (self.printer.engine.is_printing(), self.printer.engine.mode() == CommandMode::Template);
            let (note, page, statuses, effect, command) = match self.printer.step() {
                Ok(Some(step)) => {
                    let is_visible = matches!(
                        step.command,
                        Instruction::Raster(AnyCommand::PocketJet(
                            Command::EnterCleaningMode | Command::PrintUnitSettings
                        )) | Instruction::Utility(Request::Set(_) | Request::Do(_))
                    );
                    let ends_job = matches!(
                        step.command,
                        Instruction::Raster(AnyCommand::PocketJet(Command::Bidirectional(false)))
                    );
                    let note = is_visible.then(|| step.command.to_string());
                    let results =
                        (note, step.page, step.statuses, step.effect, Remarkable::of(&step.command));
                    // On a terminal, no hang-up divides a job from the raw data after it.
                    if ends_job {
                        self.unclaimed = self.printer.pending().to_vec();
                    }
                    results
                }
                Ok(None) => return,
                Err(rejection) => match self.flushed_command() {
                    Some(len) if self.printer.pending().len() >= MIN_FLUSH_BYTES => {
                        self.printer.skip(len);
                        continue;
                    }
                    Some(_) => return,
                    None => return self.reject(rejection),
                },
            };
            self.outputs.extend(note.map(Output::Note));
            match (page, command) {
                (Some(page), _) => {
                    self.eject(Print::Page(page), statuses, command == Some(Remarkable::LastPrint))
                }
                (_, Some(Remarkable::RjStatusRequest))
                    if was_in_template_mode && self.has(Trait::DeafInTemplateMode) => {}
                (_, Some(Remarkable::RjReset)) => self.is_in_job = false,
                (_, Some(Remarkable::ModeSwitch)) if self.has(Trait::ModeSwitchResets) => {
                    self.printer.engine.forget_paper()
                }
                (None, _) => statuses.into_iter().for_each(|status_type| self.send(status_type)),
            }
            if let (Some(time), true) = (
                self.habit(Trait::LateStart),
                self.printer.engine.is_printing() && !was_printing && !self.is_awake,
            ) {
                self.outages.push((Mishap::Dozing, self.now + time));
            }
            effect.into_iter().for_each(|effect| self.carry_out(effect));
            self.fail_page_if_obstructed();
        }
    }

    /// The length of an invalid command, if it may be one that a reset's NULs have completed.
    fn flushed_command(&self) -> Option<usize> {
        let start = self.printer.pending();
        let start = &start[..start.len().min(MIN_FLUSH_BYTES)];
        let len = start.iter().rposition(|&byte| byte != 0)? + 1;
        (len <= MAX_HEADER_BYTES && len < start.len()).then_some(len)
    }

    fn reject(&mut self, rejection: Rejection) {
        if self.options.takes_raw_data {
            self.is_raw = true;
            self.outputs.push_back(Output::Raw(std::mem::take(&mut self.unclaimed)));
        } else {
            self.outputs.extend([Output::Rejected(rejection), Output::HangUp]);
        }
        self.forget();
    }

    /// Returns to the power-on state.
    fn forget(&mut self) {
        self.printer =
            Printer::power_on(self.options.model, self.options.loaded, self.printer.console.clone());
        (self.error, self.is_in_job) = (None, false);
        self.late_answers.clear();
    }
}

/// The commands that a habit takes notice of.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Remarkable {
    LastPrint,
    RjStatusRequest,
    RjReset,
    ModeSwitch,
}

impl Remarkable {
    fn of(instruction: &Instruction<'_>) -> Option<Self> {
        match instruction {
            Instruction::Raster(AnyCommand::Rj(rj::Command::Print { is_last: true })) => {
                Some(Self::LastPrint)
            }
            Instruction::Raster(AnyCommand::Rj(rj::Command::StatusRequest)) => Some(Self::RjStatusRequest),
            Instruction::Raster(AnyCommand::Rj(rj::Command::Initialize)) => Some(Self::RjReset),
            Instruction::Raster(AnyCommand::PocketJet(Command::SwitchMode(_))) => Some(Self::ModeSwitch),
            _ => None,
        }
    }
}
