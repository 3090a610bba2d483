//! The printer's own settings: the utility commands, and the static commands of P-touch Template.
//!
//! One table drives the command line, its help, the reference page and the virtual printer.

mod block;
mod request;
mod table;
mod values;

use std::fmt;

pub(crate) use block::{BLOCK_BYTES, Slot};
pub(crate) use request::{Action, Query, Request};
pub(crate) use table::{CODE_PAGE, LEFT_OUT, NATIONAL_SET, PREFIX, TOPICS};
pub(crate) use values::{Values, escape};

use super::machine::Machine;
use super::reply::without_length;
use crate::model::{Feature, Resolution, SettingsTable};
use crate::quoted::Quoted;

/// Models that share a setting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Group {
    Pj600,
    /// Those of the PJ-600 series with Bluetooth.
    Pj66x,
    /// Those of the PJ-600 series with templates.
    Pj6x3,
    Pj700,
    Pj800,
    /// The PJ-600 and PJ-700 series at one resolution.
    OlderAt(Resolution),
    Mw,
    Rj,
}

impl Group {
    fn any_includes(groups: &[Self], machine: Machine) -> bool {
        groups.iter().any(|group| group.includes(machine))
    }

    fn includes(self, machine: Machine) -> bool {
        let Some(model) = machine.model else { return self == Self::Mw };
        match (self, model.series.settings) {
            (Self::Pj66x, SettingsTable::Pj600) => model.has(Feature::BluetoothSettings),
            (Self::Pj6x3, SettingsTable::Pj600) => model.has(Feature::Templates),
            (Self::OlderAt(resolution), SettingsTable::Pj600 | SettingsTable::Pj700) => {
                model.resolution == resolution
            }
            (group, SettingsTable::Pj600) => group == Self::Pj600,
            (group, SettingsTable::Pj700) => group == Self::Pj700,
            (group, SettingsTable::Pj800) => group == Self::Pj800,
            (group, SettingsTable::Rj) => group == Self::Rj,
        }
    }

    fn label(self) -> String {
        match self {
            Self::Pj600 => "PJ-600".to_owned(),
            Self::Pj66x => "PJ-662, PJ-663".to_owned(),
            Self::Pj6x3 => "PJ-623, PJ-663, PJ-673".to_owned(),
            Self::Pj700 => "PJ-700".to_owned(),
            Self::Pj800 => "PJ-800".to_owned(),
            Self::OlderAt(resolution) => format!("PJ-600 and PJ-700 at {} dpi", resolution.dpi()),
            Self::Mw => "MW".to_owned(),
            Self::Rj => "RJ".to_owned(),
        }
    }
}

/// How a value is sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Write {
    /// Between these bytes. Text has one byte of length before it.
    Between(&'static [u8], &'static [u8]),
    /// By `ESC i X` and this letter, with these bytes before the value. It is stored at once.
    Static(u8, &'static [u8]),
    Never,
}

/// How a value is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Read {
    InBlock(Slot),
    Alone(Query),
    Never,
}

/// One row of the table. A name has several if its values or bytes differ between models.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Setting {
    pub(crate) name: &'static str,
    pub(crate) help: &'static str,
    groups: &'static [Group],
    pub(crate) values: Values,
    write: Write,
    read: Read,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum SettingError {
    #[error("there is no setting {}; \"pjctl settings list\" shows them all", Quoted(.0))]
    Unknown(String),
    #[error("{0} is left out, because Brother's manual contradicts itself: {1}. Use Brother's tool for it")]
    LeftOut(&'static str, &'static str),
    #[error("the {model} has no setting {name}; \"pjctl settings list --model {model}\" shows those it has")]
    NotOnModel { model: &'static str, name: &'static str },
    #[error("{0} can only be read")]
    ReadOnly(&'static str),
    #[error("{name} cannot be {given}; it takes {expected}")]
    BadValue { name: &'static str, given: String, expected: String },
}

impl Setting {
    /// In the order in which they must be sent.
    pub(crate) fn all() -> impl Iterator<Item = &'static Self> {
        TOPICS.iter().flat_map(|topic| topic.1)
    }

    pub(crate) fn of(machine: Machine) -> impl Iterator<Item = &'static Self> {
        Self::all().filter(move |setting| setting.exists_on(machine))
    }

    /// The rows called `name`, of which there is at least one. With a model there is exactly one.
    pub(crate) fn find(name: &str, machine: Option<Machine>) -> Result<Vec<&'static Self>, SettingError> {
        let wanted = name.to_ascii_lowercase().replace('_', "-");
        let mut rows: Vec<_> = Self::all().filter(|setting| setting.name == wanted).collect();
        let Some(name) = rows.first().map(|setting| setting.name) else {
            return Err(match LEFT_OUT.iter().find(|row| row.name == wanted) {
                Some(row) => SettingError::LeftOut(row.name, row.reason),
                None => SettingError::Unknown(name.escape_debug().to_string()),
            });
        };
        rows.retain(|setting| machine.is_none_or(|machine| setting.exists_on(machine)));
        match machine {
            Some(machine) if rows.is_empty() => Err(SettingError::NotOnModel { model: machine.name, name }),
            _ => Ok(rows),
        }
    }

    pub(crate) fn exists_on(&self, machine: Machine) -> bool {
        Group::any_includes(self.groups, machine)
    }

    pub(crate) fn models(&self) -> String {
        self.groups.iter().map(|group| group.label()).collect::<Vec<_>>().join(", ")
    }

    /// Whether it is one of the twelve of P-touch Template, which need no saving.
    pub(crate) fn is_static(&self) -> bool {
        matches!(self.write, Write::Static(..))
    }

    pub(crate) fn is_writable(&self) -> bool {
        self.write != Write::Never
    }

    pub(crate) fn is_secret(&self) -> bool {
        matches!(self.values, Values::Secret { .. })
    }

    /// What to ask in order to read it.
    pub(crate) fn query(&self) -> Option<Query> {
        match self.read {
            Read::InBlock(_) => Some(Query::Block),
            Read::Alone(query) => Some(query),
            Read::Never => None,
        }
    }

    pub(crate) fn slot(&self) -> Option<Slot> {
        if let Read::InBlock(slot) = self.read { Some(slot) } else { None }
    }

    /// Its bytes, from the answer to its query.
    pub(crate) fn value_in(&self, answer: &[u8]) -> Option<Vec<u8>> {
        match self.read {
            Read::InBlock(slot) => slot.get(answer, self.values.width()?),
            Read::Alone(Query::Speed) => Some(without_length(answer).to_vec()),
            // The manual shows no answer for these, so a length is allowed for.
            Read::Alone(Query::Bluetooth(2 | 3)) => {
                Some(answer.strip_prefix(&[1]).filter(|rest| !rest.is_empty()).unwrap_or(answer).to_vec())
            }
            _ => Some(answer.to_vec()),
        }
    }
}

/// A setting with a value that it takes.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Assignment {
    pub(crate) setting: &'static Setting,
    pub(crate) value: Vec<u8>,
}

impl Assignment {
    /// Without a model, it checks only that some model would take it.
    pub(crate) fn new(name: &str, text: &str, machine: Option<Machine>) -> Result<Self, SettingError> {
        let rows = Setting::find(name, machine)?;
        let name = rows[0].name;
        if !rows[0].is_writable() {
            return Err(SettingError::ReadOnly(name));
        }
        let accepted =
            rows.iter().find_map(|&setting| Some(Self { setting, value: setting.values.parse(text)? }));
        accepted.ok_or_else(|| {
            let describe = |row: &&Setting| match rows.len() {
                1 => row.values.to_string(),
                _ => format!("{} ({})", row.values, row.models()),
            };
            let given = match rows[0].is_secret() {
                true => "set to that".to_owned(),
                false => Quoted(&text.escape_debug().to_string()).to_string(),
            };
            let expected = rows.iter().map(describe).collect::<Vec<_>>().join("; ");
            SettingError::BadValue { name, given, expected }
        })
    }
}

/// It hides a secret, as `Debug` does.
impl fmt::Display for Assignment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = self.setting.values.show(&self.value).filter(|_| !self.setting.is_secret());
        write!(f, "{} = {}", self.setting.name, value.as_deref().unwrap_or("(hidden)"))
    }
}

impl fmt::Debug for Assignment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests;
