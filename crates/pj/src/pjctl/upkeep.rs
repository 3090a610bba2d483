//! `pjctl self-test`, `clean`, `calibrate`, `firmware-version`, `reset` and `template delete-all`.

use std::time::Duration;

use super::session::{Place, Session, SessionError, Target};
use super::settings::{Reader, tell};
use super::{Failure, print_line};
use crate::handshake::FIRST_REPLY;
use crate::protocol::machine::{Family, Machine};
use crate::protocol::pocketjet::{Command, CommandMode, Maintenance, encode_all};
use crate::protocol::reply::{Framing, without_length};
use crate::protocol::settings::{Action, PREFIX, Request, escape};
use crate::protocol::template;

/// The paper may have to move a whole page.
const CALIBRATION: Duration = Duration::from_secs(60);

#[derive(Debug, thiserror::Error)]
pub(super) enum UpkeepError {
    #[error(
        "the sensor found no black mark. Load marked paper with the mark facing the sensor, and try again"
    )]
    NoMark,
}

#[derive(Debug, clap::Args)]
pub(super) struct Calibrate {
    #[command(flatten)]
    target: Target,
    /// Then save all current settings, so that the threshold outlasts switching off
    #[arg(long)]
    save: bool,
}

/// For what cannot be undone.
#[derive(Debug, clap::Args)]
pub(super) struct Confirmed {
    #[command(flatten)]
    target: Target,
    /// Do not ask first
    #[arg(long, short)]
    yes: bool,
}

#[derive(Debug, clap::Args)]
pub(super) struct Reset {
    #[command(flatten)]
    confirmed: Confirmed,
    /// Reset only the device settings of a PJ-700. A PJ-800 has no other reset
    #[arg(long)]
    device_settings: bool,
}

pub(super) fn self_test(target: &Target) -> Result<(), Failure> {
    target.find()?.run(|session| {
        check_pocketjet(session, "print its settings")?;
        session.wait_until_ready()?;
        session.post_job(Maintenance::SelfTest);
        finish(session, "The printer was told to print its settings")
    })
}

pub(super) fn clean(target: &Target) -> Result<(), Failure> {
    target.find()?.run(|session| {
        check_pocketjet(session, "enter cleaning mode")?;
        session.post_job(Maintenance::Clean);
        finish(session, "The printer was told to enter cleaning mode. Feed a cleaning sheet; the Feed button ends the mode")
    })
}

pub(super) fn firmware_version(target: &Target) -> Result<(), Failure> {
    read_version(target.find()?)?.map_or(Ok(()), print_line)
}

/// `None` for a file.
pub(super) fn read_version(place: Place) -> Result<Option<String>, Failure> {
    let version = place.run(|session| {
        session.must_read()?;
        if session.request(&Request::Do(Action::Version)).is_err() {
            if let Some(&[prefix]) = Reader::default().stored(session, PREFIX)?.as_deref() {
                session.prefix = prefix;
            }
            session.post(CommandMode::Template, &template::Command::Version.bytes(session.prefix));
        }
        match session.answer(Framing::Bare, FIRST_REPLY)? {
            None if !session.is_file() => Err(SessionError::NoAnswer.into()),
            answer => Ok(answer),
        }
    })?;
    Ok(version.map(|answer| {
        let text: Vec<_> = without_length(&answer).iter().copied().filter(|&byte| byte != 0).collect();
        escape(text.trim_ascii())
    }))
}

impl Calibrate {
    pub(super) fn run(self) -> Result<(), Failure> {
        self.target.find()?.run(|session| {
            let request = Request::Do(Action::Calibrate);
            session.check(&request)?;
            session.wait_until_ready()?;
            session.request(&request)?;
            let outcome = match session.answer(Framing::Bare, CALIBRATION)?.as_deref() {
                None if !session.can_read() => {
                    "The printer was told to calibrate; its result cannot be read".to_owned()
                }
                Some([1, threshold, ..]) => format!("sensor-threshold = {threshold}"),
                Some([0, ..]) => return Err(UpkeepError::NoMark.into()),
                _ => return Err(SessionError::NoAnswer.into()),
            };
            if self.save {
                session.request(&Request::Do(Action::Save))?;
            }
            finish(session, &outcome)?;
            tell(
                session,
                if self.save {
                    "Saved"
                } else {
                    "Without --save this may last only until it is switched off"
                },
            );
            Ok(())
        })
    }
}

impl Reset {
    pub(super) fn run(self) -> Result<(), Failure> {
        self.confirmed.run("Erase the settings of", |session| {
            if self.device_settings || session.request(&Request::Do(Action::FactoryReset)).is_err() {
                session.request(&Request::Do(Action::DeviceReset))?;
                return finish(session, "The printer was told to reset its device settings");
            }
            // The English manual says that this makes the reset last.
            session.post(CommandMode::Raster, &encode_all(&[Command::Initialize]));
            finish(session, "The printer was told to return to its factory settings")
        })
    }
}

impl Confirmed {
    pub(super) fn delete_templates(&self) -> Result<(), Failure> {
        self.run("Delete every template in", |session| {
            session.request(&Request::Do(Action::DeleteTemplates))?;
            finish(session, "The printer was told to delete all its templates")
        })
    }

    fn run(
        &self,
        question: &str,
        work: impl FnOnce(&mut Session) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        self.target.find()?.confirm(question, self.yes)?.run(work)
    }
}

pub(super) fn is_pocketjet(machine: Machine) -> bool {
    machine.family == Family::PocketJet
}

fn check_pocketjet(session: &Session, deed: &str) -> Result<(), SessionError> {
    if is_pocketjet(session.machine) {
        Ok(())
    } else {
        Err(SessionError::Lacks(session.machine.name, deed.to_owned()))
    }
}

fn finish(session: &mut Session, message: &str) -> Result<(), Failure> {
    session.deliver()?;
    tell(session, message);
    Ok(())
}
