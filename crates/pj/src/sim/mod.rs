//! The virtual printer: bytes in, statuses and pages out.
//!
//! It is the oracle for the encoder, so it shares the command syntax and the paper tables with
//! it and nothing else. It finds a dot's place by the manual's rule for the head.

mod console;
mod device;
mod engine;
mod folder;
mod habit;
mod page;
mod pocketjet;
mod port;
mod rj;
mod script;
mod sheet;
mod violation;

pub(crate) use console::{Effect, Filled, Instruction, VERSION};
pub(crate) use device::{Device, DeviceOptions, Output, Speed};
pub(crate) use folder::PageFolder;
pub(crate) use habit::Habit;
pub(crate) use page::Page;
pub(crate) use port::{Port, PtyPort, TcpPort};
pub(crate) use rj::likely_model as likely_rj;
pub(crate) use script::{Scripted, parse_seconds};
pub(crate) use sheet::{Loaded, likely_resolution};

use crate::model::Model;
use crate::protocol::ParseError;
use crate::protocol::status::StatusType;
use console::Console;
use engine::Engine;
use violation::Violation;

/// Something in the stream that the manual does not allow.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("at byte {offset}: {violation}")]
pub(crate) struct Rejection {
    offset: u64,
    violation: Violation,
}

/// One command, and what the printer did about it.
#[derive(Debug)]
pub(crate) struct Step<'a> {
    pub(crate) offset: u64,
    pub(crate) command: Instruction<'a>,
    pub(crate) page: Option<Page>,
    pub(crate) statuses: Vec<StatusType>,
    pub(crate) effect: Option<Effect>,
}

/// The command interpreter. [`Device`] adds paper, power and a link.
#[derive(Debug)]
pub(crate) struct Printer {
    engine: Engine,
    console: Console,
    input: Vec<u8>,
    /// How much of `input` has been carried out.
    done: usize,
    /// Where in the stream the next command begins.
    offset: u64,
}

impl Printer {
    pub(crate) fn new(model: &'static Model, loaded: Loaded) -> Self {
        Self::power_on(model, loaded, Console::new(model))
    }

    fn power_on(model: &'static Model, loaded: Loaded, mut console: Console) -> Self {
        let mut engine = Engine::new(model, loaded);
        console.power_on(&mut engine);
        Self { engine, console, input: Vec::new(), done: 0, offset: 0 }
    }

    pub(crate) fn receive(&mut self, bytes: &[u8]) {
        self.input.drain(..std::mem::take(&mut self.done));
        self.input.extend_from_slice(bytes);
    }

    /// Carries out the next command, if all of it has arrived.
    pub(crate) fn step(&mut self) -> Result<Option<Step<'_>>, Rejection> {
        let offset = self.offset;
        let reject = |violation| Rejection { offset, violation };
        let bytes = &self.input[self.done..];
        let (command, len) = match self.console.parse(bytes, self.engine.mode()) {
            Ok(parsed) => parsed,
            Err(ParseError::Incomplete) => return Ok(None),
            Err(error) => return Err(reject(error.into())),
        };
        let mut statuses = Vec::new();
        let page = match command {
            Instruction::Raster(command) => self.engine.execute(command, &mut statuses).map_err(reject)?,
            _ => None,
        };
        let effect = self.console.execute(&command, self.engine.mode(), &mut statuses).map_err(reject)?;
        self.done += len;
        self.offset += len as u64;
        Ok(Some(Step { offset, command, page, statuses, effect }))
    }

    /// The bytes that have not been carried out.
    fn pending(&self) -> &[u8] {
        &self.input[self.done..]
    }

    fn skip(&mut self, len: usize) {
        self.done += len;
        self.offset += len as u64;
    }

    /// Counts bytes from 0 again, for a new connection.
    fn restart_offsets(&mut self) {
        self.offset = 0;
    }

    /// Checks that the stream so far ends between commands and between pages.
    pub(crate) fn check_complete(&self) -> Result<(), Rejection> {
        let violation = if !self.pending().is_empty() {
            ParseError::Incomplete.into()
        } else if self.engine.is_printing() {
            Violation::NoFormFeed
        } else {
            return Ok(());
        };
        Err(Rejection { offset: self.offset, violation })
    }
}

#[cfg(test)]
mod tests;
