//! `pjctl settings export` and `import`, and their file. Every later release must read format 1.

use std::path::PathBuf;

use super::SettingsError;
use super::reading::{Reading, Unread, read_all};
use super::writing::apply;
use crate::pjctl::files::{is_same_file, read_text, write_whole};
use crate::pjctl::session::{Destination, SessionError, Target, machine_parser};
use crate::pjctl::target::PrinterName;
use crate::pjctl::{Failure, complain};
use crate::protocol::machine::Machine;
use crate::protocol::settings::{Assignment, Setting, SettingError};

const FORMAT: &str = "1";
/// Copied to a fleet, it would leave nobody able to tell the printers apart.
const INDIVIDUAL: &str = "bluetooth-name";

#[derive(Debug, clap::Args)]
pub(in crate::pjctl) struct Export {
    #[command(flatten)]
    printer: PrinterName,
    /// Use no printer, and write this model's settings without values, to be filled in
    #[arg(long, ignore_case = true, conflicts_with_all = ["printer", "uri"], value_parser = machine_parser())]
    model: Option<Machine>,
    /// Write the text to this file
    #[arg(long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
}

#[derive(Debug, clap::Args)]
pub(in crate::pjctl) struct Import {
    /// The settings file, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    target: Target,
    /// Pass over settings that this model lacks, for a file from another model
    #[arg(long)]
    skip_missing: bool,
    /// Save the settings, so that they outlast switching off [default]
    #[arg(long, overrides_with = "no_save")]
    save: bool,
    /// Only try them until the printer is switched off. Template settings are stored all the same
    #[arg(long)]
    no_save: bool,
}

#[derive(Debug, thiserror::Error)]
pub(in crate::pjctl) enum FileError {
    #[error("it has no line \"format = {FORMAT}\". Add one, or start from \"pjctl settings export\"")]
    NoFormat,
    #[error("line {0} names a format other than {FORMAT}. It needs a newer pjctl")]
    Format(usize),
    // The line itself may hold a PIN.
    #[error(
        "line {0} is not of the form NAME = VALUE. Put # before a comment, and quotes on both sides or none"
    )]
    Form(usize),
    #[error("line {0} sets {1} again. Keep one of the two")]
    Twice(usize, &'static str),
    #[error("line {0}: {1}")]
    Setting(usize, SettingError),
    #[error("line {0}: {1}. --skip-missing passes over such lines")]
    Missing(usize, SettingError),
    #[error("it sets nothing on this printer. Take the # from the lines that you want, and give them values")]
    Empty,
}

impl Export {
    pub(super) fn run(self) -> Result<(), Failure> {
        let writable =
            |machine| Setting::of(machine).filter(|setting| setting.is_writable()).collect::<Vec<_>>();
        let (machine, readings) = match self.model {
            Some(machine) => {
                (machine, writable(machine).into_iter().map(|it| (it, Err(Unread::NoCommand))).collect())
            }
            None => Destination { model: None, output: None }
                .find(&self.printer)?
                .run(|session| Ok((session.machine, read_all(session, writable(session.machine), false)?)))?,
        };
        write_whole(&self.output, render(machine, &readings, self.model.is_some()).as_bytes(), false)?;
        let unread = readings.iter().filter(|reading| reading.1.is_err()).count();
        if unread > 0 && self.model.is_none() {
            let total = readings.len();
            complain(&format!(
                "{unread} of the {total} settings could not be exported, and are comments to fill in"
            ));
        }
        Ok(())
    }
}

#[cfg(fuzzing)]
pub(crate) fn fuzz_settings_file(text: &str) {
    let _ = parse(text, None, true).map_err(|error| error.to_string());
}

fn render(machine: Machine, readings: &[Reading], is_blank: bool) -> String {
    let mut text =
        format!("# Settings of a {}, for \"pjctl settings import\".\nformat = {FORMAT}\n", machine.name);
    for (setting, value) in readings {
        let name = setting.name;
        let quote = if setting.values.is_text() { "\"" } else { "" };
        let line = match value {
            Ok(value) if name == INDIVIDUAL => {
                format!("# Not copied: each printer has its own.\n# {name} = \"{value}\"")
            }
            Ok(value) => format!("{name} = {quote}{value}{quote}"),
            Err(_) if is_blank => format!("# {name} ="),
            Err(unread) => format!("# Not copied: {unread}.\n# {name} ="),
        };
        text += &format!("\n# {}.\n# Values: {}\n{line}\n", setting.help, setting.values);
    }
    text
}

impl Import {
    pub(super) fn run(self) -> Result<(), Failure> {
        let Destination { model, output } = &self.target.destination;
        if output.as_ref().is_some_and(|output| is_same_file(output, &self.file)) {
            return Err(SessionError::OutputIsInput.into());
        }
        let text = read_text(&self.file, None)?.pieces().collect::<String>();
        let check = |machine| {
            parse(&text, machine, self.skip_missing)
                .map_err(|error| SettingsError::File(self.file.clone(), error))
        };
        check(*model)?;
        self.target.find()?.run(|session| {
            let Parsed { assignments, skipped } = check(Some(session.machine))?;
            if !skipped.is_empty() {
                complain(&format!(
                    "passing over what the {} lacks: {}",
                    session.machine.name,
                    skipped.join(", ")
                ));
            }
            apply(session, assignments, !self.no_save)
        })
    }
}

#[derive(Debug, Default)]
struct Parsed {
    assignments: Vec<Assignment>,
    skipped: Vec<&'static str>,
}

fn parse(text: &str, machine: Option<Machine>, skips_missing: bool) -> Result<Parsed, FileError> {
    let lines = (1..)
        .zip(text.lines().map(str::trim))
        .filter(|(_, line)| !line.is_empty() && !line.starts_with(['#', ';']));
    let entries = lines.map(|(number, line)| (number, entry(line)));
    let is_format =
        |entry: &Option<(&str, &str)>| entry.is_some_and(|(name, _)| name.eq_ignore_ascii_case("format"));
    // The format comes first, since a later one may have other lines.
    let (formats, entries): (Vec<_>, Vec<_>) = entries.partition(|(_, entry)| is_format(entry));
    if let Some(&(number, _)) =
        formats.iter().find(|(_, entry)| entry.is_some_and(|(_, value)| value != FORMAT))
    {
        return Err(FileError::Format(number));
    } else if formats.is_empty() {
        return Err(FileError::NoFormat);
    }
    let mut parsed = Parsed::default();
    for (number, entry) in entries {
        let (name, value) = entry.ok_or(FileError::Form(number))?;
        match Assignment::new(name, value, machine) {
            Ok(new) if parsed.assignments.iter().any(|old| old.setting.name == new.setting.name) => {
                return Err(FileError::Twice(number, new.setting.name));
            }
            Ok(assignment) => parsed.assignments.push(assignment),
            Err(SettingError::NotOnModel { name, .. }) if skips_missing => parsed.skipped.push(name),
            Err(error @ SettingError::NotOnModel { .. }) => return Err(FileError::Missing(number, error)),
            Err(error) => return Err(FileError::Setting(number, error)),
        }
    }
    if parsed.assignments.is_empty() { Err(FileError::Empty) } else { Ok(parsed) }
}

/// A line's name and value, without quotes or comment.
fn entry(line: &str) -> Option<(&str, &str)> {
    let (name, rest) = line.split_once('=')?;
    let (name, rest) = (name.trim_end(), rest.trim_start());
    let is_comment = |text: &str| text.trim_start().starts_with(['#', ';']);
    let value = match rest.chars().next() {
        Some(quote @ ('"' | '\'')) => {
            let (value, after) = rest[1..].split_once(quote)?;
            (after.is_empty() || is_comment(after)).then_some(value)?
        }
        _ => {
            let comment = rest.match_indices(char::is_whitespace).find(|&(at, _)| is_comment(&rest[at..]));
            &rest[..comment.map_or(rest.len(), |found| found.0)]
        }
    };
    name.chars().all(|it| it.is_ascii_alphanumeric() || "-_".contains(it)).then_some((name, value))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<Vec<String>, String> {
        let machine = Machine::all().find(|machine| machine.name == "PJ-663");
        let parsed = parse(text, machine, false).map_err(|error| error.to_string())?;
        Ok(parsed.assignments.iter().map(Assignment::to_string).collect())
    }

    #[test]
    fn lines_are_read_as_people_type_them() {
        let text = "; mine\n  Format=1\n\nAuto_Power_Off\t=  30 MIN  # the van\ndelimiter = \"; #\" ; odd\nprefix = #\nnon-printed = ''";
        assert_eq!(
            read(text).unwrap(),
            ["auto-power-off = 30min", "delimiter = ; #", "prefix = #", "non-printed = "]
        );
    }

    #[test]
    fn a_mistake_is_named_by_its_line_and_never_shows_a_pin() {
        for (text, message) in [
            ("copies = 1", "no line \"format = 1\""),
            ("[new]\nformat = 2", "line 2 names a format other than 1"),
            ("format = 1\n# copies = 1", "it sets nothing"),
            ("format = 1\ncopies = 1\ncopies = 2", "line 3 sets copies again"),
            ("format = 1\n\nspeed = 48mm/s", "line 3: the PJ-663 has no setting speed"),
            ("format = 1\nbluetooth-pin 7351", "line 2 is not of the form"),
            ("format = 1\nbluetooth-pin: 7351=", "line 2 is not of the form"),
            ("format = 1\nbluetooth-pin = \"7351", "line 2 is not of the form"),
            ("format = 1\nbluetooth-pin = 73517351735173517", "line 2: bluetooth-pin cannot be set to that"),
        ] {
            let error = read(text).unwrap_err();
            assert!(error.contains(message) && !error.contains("7351"), "{text}: {error}");
        }
    }
}
