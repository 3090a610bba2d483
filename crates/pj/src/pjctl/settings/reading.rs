//! `pjctl settings get`: values from the printer, or why there are none.

use std::fmt;
use std::mem::discriminant;

use serde_json::{Map, json};

use super::{Scope, SettingsError, check_spelling, split_printer};
use crate::pjctl::session::{Destination, Session, SessionError};
use crate::pjctl::target::{PrinterName, is_uri};
use crate::pjctl::{Failure, print_line};
use crate::protocol::machine::Machine;
use crate::protocol::settings::{Query, Setting};

#[derive(Debug, clap::Args)]
pub(in crate::pjctl) struct Get {
    #[command(flatten)]
    printer: PrinterName,
    /// The settings to read [default: all that the model has]
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    /// Print a JSON object
    #[arg(long, conflicts_with = "output")]
    json: bool,
    /// Also read and show the Bluetooth PIN
    #[arg(long)]
    show_pin: bool,
    #[command(flatten)]
    destination: Destination,
}

/// Why a setting has no value to show.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Unread {
    NoCommand,
    NoAnswer,
    Hidden,
    Undefined(Vec<u8>),
}

impl Unread {
    fn keyword(&self) -> &'static str {
        match self {
            Self::NoCommand => "not-readable",
            Self::NoAnswer => "no-answer",
            Self::Hidden => "hidden",
            Self::Undefined(_) => "undefined",
        }
    }
}

impl fmt::Display for Unread {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoCommand => f.write_str("cannot be read from this model"),
            Self::NoAnswer => f.write_str("the printer did not answer"),
            Self::Hidden => f.write_str("hidden"),
            Self::Undefined(bytes) if bytes.is_empty() => {
                f.write_str("an answer that the manual does not define")
            }
            Self::Undefined(bytes) => write!(f, "code {bytes:02X?}, which the manual does not define"),
        }
    }
}

pub(super) type Reading = (&'static Setting, Result<String, Unread>);

/// Asks each question once.
#[derive(Debug, Default)]
pub(in crate::pjctl) struct Reader(Vec<(Query, Option<Vec<u8>>)>);

impl Reader {
    /// A setting's bytes, if there is a printer that can be asked and it answers.
    pub(in crate::pjctl) fn stored(
        &mut self,
        session: &mut Session,
        name: &str,
    ) -> Result<Option<Vec<u8>>, Failure> {
        let setting = Setting::of(session.machine).find(|setting| setting.name == name && session.can_read());
        setting.map_or(Ok(None), |setting| Ok(self.value(session, setting)?.ok()))
    }

    pub(super) fn read(
        &mut self,
        session: &mut Session,
        setting: &Setting,
    ) -> Result<Result<String, Unread>, Failure> {
        let show = |value: Vec<u8>| {
            setting
                .values
                .show(&value)
                .ok_or_else(|| Unread::Undefined(if setting.is_secret() { Vec::new() } else { value }))
        };
        Ok(self.value(session, setting)?.and_then(show))
    }

    fn value(
        &mut self,
        session: &mut Session,
        setting: &Setting,
    ) -> Result<Result<Vec<u8>, Unread>, Failure> {
        let Some(query) = setting.query() else { return Ok(Err(Unread::NoCommand)) };
        // Silence takes seconds, so after one, no more of its kind are tried.
        let settles = |(asked, answer): &&(Query, Option<Vec<u8>>)| {
            *asked == query
                || answer.is_none() && session.can_read() && discriminant(asked) == discriminant(&query)
        };
        let answer = match self.0.iter().find(settles) {
            Some((_, answer)) => answer.clone(),
            None => {
                let answer = session.ask(query)?;
                self.0.push((query, answer.clone()));
                answer
            }
        };
        Ok(answer
            .ok_or(Unread::NoAnswer)
            .and_then(|answer| setting.value_in(&answer).ok_or(Unread::Undefined(Vec::new()))))
    }
}

/// It fails if the printer answers none of the questions.
pub(super) fn read_all(
    session: &mut Session,
    settings: Vec<&'static Setting>,
    shows_secrets: bool,
) -> Result<Vec<Reading>, Failure> {
    session.must_read()?;
    let mut reader = Reader::default();
    let read = |setting: &'static Setting| match setting.is_secret() && !shows_secrets {
        true => Ok((setting, Err(Unread::Hidden))),
        false => Ok((setting, reader.read(session, setting)?)),
    };
    let readings = settings.into_iter().map(read).collect::<Result<_, Failure>>()?;
    let is_mute = !reader.0.is_empty() && reader.0.iter().all(|asked| asked.1.is_none());
    if is_mute && !session.is_file() { Err(SessionError::NoAnswer.into()) } else { Ok(readings) }
}

impl Get {
    pub(in crate::pjctl) fn run(self, scope: Scope) -> Result<(), Failure> {
        let (printer, names) = split_printer(self.printer, self.names, self.destination.output.is_none());
        check_spelling(&printer)?;
        let named = |machine| -> Result<Vec<_>, Failure> {
            names.iter().map(|name| Ok(scope.check(Setting::find(name, machine)?[0])?)).collect()
        };
        named(self.destination.model)?;
        let place = self.destination.find(&printer).map_err(|failure| match (failure, &printer.printer) {
            (Failure::Target(error), Some(word)) if !is_uri(word) => {
                SettingsError::NoSuchWord(word.to_owned(), error).into()
            }
            (failure, _) => failure,
        })?;
        let (machine, readings) = place.run(|session| {
            scope.check_model(session.machine)?;
            let settings = match names[..] {
                [] => Setting::of(session.machine).filter(|setting| scope.includes(setting)).collect(),
                _ => named(Some(session.machine))?,
            };
            Ok((session.machine, read_all(session, settings, self.show_pin)?))
        })?;
        match self.destination.output {
            Some(_) => Ok(()),
            None if self.json => print_line(as_json(machine, &readings)),
            None => in_words(&readings).try_for_each(print_line),
        }
    }
}

fn in_words(readings: &[Reading]) -> impl Iterator<Item = String> {
    let width = readings.iter().map(|reading| reading.0.name.len()).max().unwrap_or(0);
    readings.iter().map(move |(setting, value)| match value {
        Ok(value) if value.is_empty() => format!("{:width$}  (empty)", setting.name),
        Ok(value) => format!("{:width$}  {value}", setting.name),
        Err(Unread::Hidden) => format!("{:width$}  (hidden; --show-pin shows it)", setting.name),
        Err(unread) => format!("{:width$}  ({unread})", setting.name),
    })
}

fn as_json(machine: Machine, readings: &[Reading]) -> serde_json::Value {
    let (mut settings, mut unread) = (Map::new(), Map::new());
    for (setting, value) in readings {
        settings.insert(setting.name.to_owned(), json!(value.as_ref().ok()));
        unread.extend(value.as_ref().err().map(|reason| (setting.name.to_owned(), json!(reason.keyword()))));
    }
    json!({ "model": machine.name, "settings": settings, "unread": unread })
}
