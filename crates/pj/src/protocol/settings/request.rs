//! Utility commands to and from bytes.

use std::fmt;

use super::table::{NEWER, OLDER, POCKETJET};
use super::{Assignment, Group, Setting, Write};
use crate::protocol::ParseError;
use crate::protocol::machine::Machine;
use crate::protocol::pocketjet::CommandMode;
use crate::protocol::reply::Framing;

const STATIC: &[u8] = b"\x1BiX";
const STATIC_LENGTH: Framing = Framing::Counted(2);
const TEXT_LENGTH: Framing = Framing::Counted(1);

/// A request for the value of one setting, or of all that are in the block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Query {
    Block,
    Speed,
    /// By the item's number.
    Bluetooth(u8),
    /// By the setting's letter, and the bytes that lead its value.
    Static(u8, &'static [u8]),
}

impl Query {
    pub(crate) fn framing(self) -> Framing {
        match self {
            Self::Block | Self::Static(..) => STATIC_LENGTH,
            // The PIN and the name.
            Self::Bluetooth(0 | 1) => TEXT_LENGTH,
            Self::Bluetooth(_) | Self::Speed => Framing::Bare,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Save,
    Calibrate,
    FactoryReset,
    DeviceReset,
    DeleteTemplates,
    /// Other models have `^VR`.
    Version,
}

impl Action {
    const ALL: [Self; 6] = [
        Self::Save,
        Self::Calibrate,
        Self::FactoryReset,
        Self::DeviceReset,
        Self::DeleteTemplates,
        Self::Version,
    ];

    fn row(self) -> (&'static [u8], &'static [Group], &'static str) {
        match self {
            Self::Save => (b"\x1B~S", POCKETJET, "save the settings"),
            Self::Calibrate => (b"\x1B~eC\x01", OLDER, "calibrate the paper sensor"),
            Self::FactoryReset => (b"\x1B~R", OLDER, "return to the factory settings"),
            Self::DeviceReset => (b"\x1BiUZ", NEWER, "reset the device settings"),
            Self::DeleteTemplates => (b"\x1BiUY", NEWER, "delete all templates"),
            Self::Version => (b"\x1Bi\x11IV\x00\x01\x00\x00", &[Group::Pj800], "give the firmware version"),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Request {
    Set(Assignment),
    Ask(Query),
    Do(Action),
}

impl Request {
    /// The command mode in which it works.
    pub(crate) fn mode(&self) -> CommandMode {
        match self {
            Self::Set(assignment) if assignment.setting.is_static() => CommandMode::Maintenance,
            Self::Ask(Query::Static(..)) => CommandMode::Maintenance,
            _ => CommandMode::Raster,
        }
    }

    pub(crate) fn exists_on(&self, machine: Machine) -> bool {
        match self {
            Self::Set(assignment) => assignment.setting.exists_on(machine),
            Self::Ask(query) => Setting::of(machine).any(|setting| setting.query() == Some(*query)),
            Self::Do(action) => Group::any_includes(action.row().1, machine),
        }
    }

    pub(crate) fn bytes(&self) -> Vec<u8> {
        match self {
            Self::Set(Assignment { setting, value }) => match setting.write {
                Write::Between(before, after) if setting.values.is_text() => {
                    [before, &TEXT_LENGTH.wrap(value), after].concat()
                }
                Write::Between(before, after) => [before, value, after].concat(),
                Write::Static(letter, lead) => {
                    [STATIC, &[letter, b'2'], &STATIC_LENGTH.wrap(&[lead, value].concat())].concat()
                }
                Write::Never => Vec::new(),
            },
            Self::Ask(Query::Block) => b"\x1B~eU\x00".to_vec(),
            // If reading takes no value, the last byte is a NUL, which does nothing.
            Self::Ask(Query::Speed) => b"\x1B~eV\x00\x00".to_vec(),
            Self::Ask(Query::Bluetooth(item)) => [&b"\x1B~eB\x00"[..], &[*item]].concat(),
            Self::Ask(Query::Static(letter, lead)) => {
                [STATIC, &[*letter, b'1'], &STATIC_LENGTH.wrap(lead)].concat()
            }
            Self::Do(action) => action.row().0.to_vec(),
        }
    }

    /// The request at the start of `bytes` and its length, as `machine` reads it or else as another
    /// model would. `None` if the bytes begin no utility command.
    pub(crate) fn parse(bytes: &[u8], machine: Machine) -> Option<Result<(Self, usize), ParseError>> {
        let queries = Setting::all().filter_map(Setting::query).map(Self::Ask);
        let fixed = queries.chain(Action::ALL.map(Self::Do)).filter_map(|request| {
            Some(after(bytes, &request.bytes())?.map(|rest| (request, bytes.len() - rest.len())))
        });
        let assignments =
            Setting::of(machine).chain(Setting::all()).filter_map(|setting| parse_set(setting, bytes));
        fixed.chain(assignments).min_by_key(|result| match result {
            Ok(_) => 0,
            Err(ParseError::Incomplete) => 1,
            Err(_) => 2,
        })
    }
}

/// What follows `start`. `None` if `bytes` begin otherwise.
fn after<'a>(bytes: &'a [u8], start: &[u8]) -> Option<Result<&'a [u8], ParseError>> {
    bytes.strip_prefix(start).map(Ok).or(start.starts_with(bytes).then_some(Err(ParseError::Incomplete)))
}

fn parse_set(setting: &'static Setting, bytes: &[u8]) -> Option<Result<(Request, usize), ParseError>> {
    let (start, lead, end) = match setting.write {
        Write::Between(before, after) => (before.to_vec(), &[][..], after),
        Write::Static(letter, lead) => ([STATIC, &[letter, b'2']].concat(), lead, &[][..]),
        Write::Never => return None,
    };
    let parsed = after(bytes, &start)?.and_then(|rest| {
        let split = match setting.values.width() {
            _ if setting.is_static() => STATIC_LENGTH.split(rest),
            Some(width) => rest.split_at_checked(width),
            None => TEXT_LENGTH.split(rest),
        };
        let (payload, rest) = split.ok_or(ParseError::Incomplete)?;
        let ending = rest.get(..end.len()).ok_or(ParseError::Incomplete)?;
        let len = bytes.len() - rest.len() + end.len();
        match payload.strip_prefix(lead).filter(|value| ending == end && setting.values.show(value).is_some())
        {
            Some(value) => Ok((Request::Set(Assignment { setting, value: value.to_vec() }), len)),
            // Text may be a secret.
            None if setting.values.is_text() => Err(ParseError::BadValue(start.clone())),
            None => Err(ParseError::BadValue(bytes[..len].to_vec())),
        }
    });
    // Where the value is the command's letter, another letter is another command.
    Some(parsed).filter(|parsed| start.len() > 1 || !matches!(parsed, Err(ParseError::BadValue(_))))
}

impl fmt::Display for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Set(assignment) => write!(f, "set {assignment}"),
            Self::Ask(Query::Block) => f.write_str("get the settings block"),
            Self::Ask(query) => {
                let setting = Setting::all().find(|setting| setting.query() == Some(*query));
                write!(f, "get {}", setting.map_or("a setting", |setting| setting.name))
            }
            Self::Do(action) => f.write_str(action.row().2),
        }
    }
}

#[cfg(test)]
impl Setting {
    /// How it is set and how it is read, for the reference page.
    pub(crate) fn bytes_in_words(&self) -> (String, String) {
        use super::Slot;
        let hex = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02X} ")).collect::<String>();
        let code = |text: String| format!("`{}`", text.trim_end());
        let value = self.values.width().map_or("text ".to_owned(), |width| "n ".repeat(width));
        let set = match self.write {
            Write::Between(before, _) if self.values.is_text() => code(hex(before) + "length text"),
            Write::Between(before, after) => code(hex(before) + &value + &hex(after)),
            Write::Static(letter, lead) => {
                let length = self.values.width().map_or("length ".to_owned(), |width| hex(&[width as u8]));
                code(hex(&[STATIC, &[letter, b'2']].concat()) + &length + "00 " + &hex(lead) + &value)
            }
            Write::Never => "Nothing".to_owned(),
        };
        let read = match (self.slot(), self.query()) {
            (Some(Slot::Byte(offset) | Slot::Word(offset) | Slot::Switch { offset, .. }), _) => {
                format!("Block, {offset}")
            }
            (None, Some(query)) => code(hex(&Request::Ask(query).bytes())),
            (None, None) => "Nothing".to_owned(),
        };
        (set, read)
    }
}
