//! All that is not raster: the utility commands, the stored settings and P-touch Template.

mod filling;
mod memory;

use std::fmt;

pub(crate) use filling::Filled;
use filling::Filling;
use memory::Memory;

use super::engine::Engine;
use super::violation::Violation;
use crate::model::{Family, Model};
use crate::protocol::machine::Machine;
use crate::protocol::pocketjet::{self, CommandMode, encode_all};
use crate::protocol::settings::{Action, Request, escape};
use crate::protocol::status::StatusType;
use crate::protocol::{AnyCommand, ParseError, template};

const ESC: u8 = 0x1B;
/// It has the 16 characters that the manual promises.
pub(crate) const VERSION: &[u8; 16] = b"VIRTUAL VER 1.00";

/// A command of any mode.
#[derive(Debug)]
pub(crate) enum Instruction<'a> {
    Raster(AnyCommand<'a>),
    Utility(Request),
    Template(template::Command<'a>),
    /// Template data outside `^DI`.
    Text(&'a [u8]),
    Delimiter,
}

impl fmt::Display for Instruction<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Raster(command) => command.fmt(f),
            Self::Utility(request) => request.fmt(f),
            Self::Template(command) => command.fmt(f),
            Self::Text(text) => write!(f, "text: {}", escape(text)),
            Self::Delimiter => f.write_str("next object"),
        }
    }
}

/// What a command asks of the device.
#[derive(Debug)]
pub(crate) enum Effect {
    Answer(Vec<u8>),
    Calibrate,
    Print(Filled),
}

type Parsed<T> = Result<(T, usize), ParseError>;

#[derive(Clone, Debug)]
pub(super) struct Console {
    machine: Machine,
    family: Family,
    memory: Memory,
    filling: Filling,
    /// Other data is to be handed out as it came.
    pub(super) is_raster_only: bool,
}

impl Console {
    pub(super) fn new(model: &'static Model) -> Self {
        let machine = Machine::of(model);
        let memory = Memory::new(machine);
        Self {
            machine,
            family: model.family(),
            filling: Filling::new(&memory),
            memory,
            is_raster_only: false,
        }
    }

    /// Forgets what was not saved, and gives a new engine what was.
    pub(super) fn power_on(&mut self, engine: &mut Engine) {
        self.memory.power_on();
        self.filling = Filling::new(&self.memory);
        let Engine::PocketJet(engine) = engine else { return };
        for assignment in self.memory.changed() {
            if let Ok((command, _)) = pocketjet::parse(&Request::Set(assignment).bytes()) {
                // The table holds only values that the engine takes.
                let _ = engine.execute(command, &mut Vec::new());
            }
        }
        if self.memory.get("command-mode") == [CommandMode::Template as u8] {
            engine.mode = CommandMode::Template;
        }
    }

    pub(super) fn parse<'a>(&self, bytes: &'a [u8], mode: CommandMode) -> Parsed<Instruction<'a>> {
        if !self.is_raster_only && mode == CommandMode::Template && !matches!(bytes, [] | [0 | ESC, ..]) {
            return self.filling.parse(bytes);
        }
        match self.family.parse(bytes) {
            Ok((command, len)) => Ok((Instruction::Raster(command), len)),
            Err(error @ ParseError::Unknown(_)) if !self.is_raster_only => {
                let (request, len) = Request::parse(bytes, self.machine).ok_or(error)??;
                Ok((Instruction::Utility(request), len))
            }
            Err(error) => Err(error),
        }
    }

    pub(super) fn execute(
        &mut self,
        instruction: &Instruction<'_>,
        mode: CommandMode,
        statuses: &mut Vec<StatusType>,
    ) -> Result<Option<Effect>, Violation> {
        Ok(match instruction {
            Instruction::Raster(AnyCommand::PocketJet(command)) => {
                self.note(*command);
                None
            }
            Instruction::Raster(_) => None,
            Instruction::Utility(request) if !request.exists_on(self.machine) => {
                return Err(self.lacks(request));
            }
            Instruction::Utility(request) if request.mode() != mode => {
                return Err(match request.mode() {
                    CommandMode::Maintenance => Violation::NotInMaintenanceMode(request.to_string()),
                    _ => Violation::NotInRasterMode(request.to_string(), 0),
                });
            }
            Instruction::Utility(request) => self.serve(request),
            Instruction::Template(template::Command::StatusRequest) => {
                statuses.push(StatusType::Reply);
                None
            }
            Instruction::Template(template::Command::Version) => Some(Effect::Answer(VERSION.to_vec())),
            _ if !self.machine.has_templates() => return Err(self.lacks(instruction)),
            _ => self.filling.execute(instruction, &self.memory).map(Effect::Print),
        })
    }

    /// Returns the threshold that it has found, which is that of the manual's example.
    pub(super) fn calibrate(&mut self) -> u8 {
        const THRESHOLD: u8 = 150;
        self.memory.put("sensor-threshold", vec![THRESHOLD]);
        THRESHOLD
    }

    fn lacks(&self, command: &dyn fmt::Display) -> Violation {
        Violation::NotOnModel { model: self.machine.name, command: command.to_string() }
    }

    /// Some raster commands are settings too.
    fn note(&mut self, command: pocketjet::Command<'_>) {
        use pocketjet::Command::{DashLine, Density, FormFeedMode, PaperHeight, RollCase, Speed};
        if !matches!(
            command,
            DashLine(_) | Density(_) | FormFeedMode(_) | PaperHeight { .. } | RollCase(_) | Speed(_)
        ) {
            return;
        }
        if let Some(Ok((Request::Set(assignment), _))) = Request::parse(&encode_all(&[command]), self.machine)
        {
            self.memory.set(&assignment);
        }
    }

    fn serve(&mut self, request: &Request) -> Option<Effect> {
        match request {
            Request::Ask(query) => {
                return Some(Effect::Answer(query.framing().wrap(&self.memory.answer(*query))));
            }
            Request::Do(Action::Version) => return Some(Effect::Answer(VERSION.to_vec())),
            Request::Do(Action::Calibrate) => return Some(Effect::Calibrate),
            Request::Set(assignment) => self.memory.set(assignment),
            Request::Do(Action::Save) => self.memory.save(),
            Request::Do(Action::FactoryReset | Action::DeviceReset) => {
                self.memory = Memory::new(self.machine)
            }
            // It has no layouts to delete: it takes any template and any object.
            Request::Do(Action::DeleteTemplates) => {}
        }
        self.filling = Filling::new(&self.memory);
        None
    }
}
