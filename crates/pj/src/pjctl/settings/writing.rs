//! `pjctl settings set`: check every value, send them, and read them back.

use super::reading::{Reader, Unread};
use super::{Scope, SettingsError, split_printer, tell};
use crate::pjctl::session::{Destination, Session};
use crate::pjctl::target::PrinterName;
use crate::pjctl::{Failure, complain, interrupt};
use crate::protocol::machine::Machine;
use crate::protocol::settings::{Action, Assignment, Request, Setting};

#[derive(Debug, clap::Args)]
#[group(skip)]
pub(in crate::pjctl) struct Set {
    #[command(flatten)]
    printer: PrinterName,
    /// The settings and their values, at least one. --help lists them
    #[arg(value_name = "NAME=VALUE")]
    assignments: Vec<String>,
    #[command(flatten)]
    destination: Destination,
}

impl Set {
    pub(in crate::pjctl) fn run(self, scope: Scope, saves: bool) -> Result<(), Failure> {
        let words: Vec<_> = self.printer.printer.iter().chain(&self.assignments).cloned().collect();
        // A stray word may be part of a PIN, which must not be looked up as a host.
        let (printer, pairs) = split_printer(self.printer, self.assignments, false);
        let check = |machine: Option<Machine>| -> Result<Vec<Assignment>, SettingsError> {
            machine.map(|machine| scope.check_model(machine)).transpose()?;
            let mut assignments: Vec<Assignment> = Vec::new();
            for pair in &pairs {
                let number = 1 + words.iter().take_while(|word| *word != pair).count();
                let (name, value) = pair.split_once('=').ok_or(SettingsError::Form(number))?;
                let assignment = Assignment::new(name, value, machine)?;
                let name = scope.check(assignment.setting)?.name;
                if assignments.iter().any(|earlier| earlier.setting.name == name) {
                    return Err(SettingsError::Twice(name));
                }
                assignments.push(assignment);
            }
            if assignments.is_empty() { Err(SettingsError::Nothing) } else { Ok(assignments) }
        };
        check(self.destination.model)?;
        self.destination.find(&printer)?.run(|session| apply(session, check(Some(session.machine))?, saves))
    }
}

pub(super) fn apply(
    session: &mut Session,
    mut assignments: Vec<Assignment>,
    saves: bool,
) -> Result<(), Failure> {
    assignments.sort_by_key(|assignment| Setting::all().position(|setting| setting == assignment.setting));
    let (stored, volatile): (Vec<_>, Vec<_>) = assignments.iter().partition(|it| it.setting.is_static());
    let set = |assignment: &&Assignment| Request::Set((*assignment).clone());
    // An RJ or an MW has only settings that need no saving.
    let save = Some(Request::Do(Action::Save)).filter(|save| saves && save.exists_on(session.machine));
    for request in stored.iter().chain(&volatile).map(set).chain(save) {
        session.request(&request)?;
    }
    session.deliver()?;
    let refused = read_back(session, &assignments)?;
    match saves {
        _ if volatile.is_empty() => {}
        true => tell(session, "Saved"),
        false => tell(session, "Not saved: without --save this lasts until the printer is switched off"),
    }
    if refused.is_empty() { Ok(()) } else { Err(SettingsError::NotTaken(refused).into()) }
}

/// Reports each setting, and returns those for which the printer has another value.
fn read_back(session: &mut Session, assignments: &[Assignment]) -> Result<Vec<String>, Failure> {
    let (mut reader, mut can_read, mut refused) = (Reader::default(), session.can_read(), Vec::new());
    for assignment in assignments {
        let Assignment { setting, value } = assignment;
        let reading =
            match (can_read && !setting.is_secret()).then(|| reader.read(session, setting)).transpose() {
                // A wireless setting may well end the link.
                Err(failure) if !interrupt::is_requested() => {
                    complain(&format!("warning: the settings were sent, but not read back: {failure}"));
                    can_read = false;
                    None
                }
                reading => reading?,
            };
        match reading {
            Some(Ok(found)) if Some(&found) == setting.values.show(value).as_ref() => {
                tell(session, &assignment.to_string())
            }
            Some(Ok(found)) => refused.push(format!("{assignment} (it has {found})")),
            Some(Err(unread @ Unread::Undefined(_))) => {
                tell(session, &format!("{assignment} (sent; it shows {unread})"))
            }
            _ => tell(session, &format!("{assignment} (sent, not read back)")),
        }
    }
    Ok(refused)
}
