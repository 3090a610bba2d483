//! The dynamic commands, to and from bytes.

use std::fmt;
use std::ops::RangeInclusive;

use crate::protocol::ParseError;
use crate::protocol::reply::Framing;
use crate::protocol::settings::escape;

pub(crate) const DEFAULT_PREFIX: u8 = b'^';
pub(crate) const MAX_TEMPLATE: u8 = 99;
pub(crate) const MAX_COPIES: u16 = 999;
/// Of an object's name, and of each string with a meaning.
pub(super) const MAX_STRING_BYTES: usize = 20;
pub(super) const MAX_INSERT_BYTES: usize = 0xFEFF;
const INSERT_LENGTH: Framing = Framing::Counted(2);

/// What starts a print.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trigger {
    StartString = 1,
    AllFilled = 2,
    CharacterCount = 3,
}

impl Trigger {
    /// In the order of the static command's codes.
    pub(crate) const ALL: [Self; 3] = [Self::StartString, Self::AllFilled, Self::CharacterCount];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command<'a> {
    Trigger(Trigger),
    StartString(&'a [u8]),
    CharacterCount(u16),
    Delimiter(&'a [u8]),
    SelectTemplate(u8),
    LineSpacing {
        dots: u8,
    },
    Prefix(u8),
    NewLineString(&'a [u8]),
    Copies(u16),
    Initialize,
    StatusRequest,
    Version,
    NewLine,
    ObjectNumber(u8),
    ObjectName(&'a [u8]),
    Insert(&'a [u8]),
    /// The usual start string.
    Print,
}

impl<'a> Command<'a> {
    pub(crate) fn bytes(self, prefix: u8) -> Vec<u8> {
        let digits = |number: u16| format!("{number:03}").into_bytes();
        let string = |text: &[u8]| [format!("{:02}", text.len()).as_bytes(), text].concat();
        let (name, argument) = match self {
            Self::Trigger(trigger) => (b"PT", vec![b'0' + trigger as u8]),
            Self::StartString(text) => (b"PS", string(text)),
            Self::CharacterCount(count) => (b"PC", digits(count)),
            Self::Delimiter(text) => (b"SS", string(text)),
            Self::SelectTemplate(number) => (b"TS", digits(number.into())),
            Self::LineSpacing { dots } => (b"LS", digits(dots.into())),
            Self::Prefix(prefix) => (b"CC", vec![prefix]),
            Self::NewLineString(text) => (b"RC", string(text)),
            Self::Copies(copies) => (b"CN", digits(copies)),
            Self::Initialize => (b"II", Vec::new()),
            Self::StatusRequest => (b"SR", Vec::new()),
            Self::Version => (b"VR", Vec::new()),
            Self::NewLine => (b"CR", Vec::new()),
            Self::ObjectNumber(number) => (b"OS", digits(number.into())),
            Self::ObjectName(name) => (b"ON", [name, &[0]].concat()),
            Self::Insert(data) => (b"DI", INSERT_LENGTH.wrap(data)),
            Self::Print => (b"FF", Vec::new()),
        };
        [&[prefix][..], name, &argument].concat()
    }

    /// The command at the start of `bytes`, whose first is the prefix, and its length.
    /// `None` if the two letters after the prefix are no command, and so are text.
    pub(crate) fn parse(bytes: &'a [u8]) -> Result<Option<(Self, usize)>, ParseError> {
        let mut cursor = Cursor { bytes, len: 0 };
        let command = match &cursor.take(3)?[1..] {
            b"PT" => Self::Trigger(Trigger::ALL[usize::from(cursor.number(1, 1..=3)?) - 1]),
            b"PS" => Self::StartString(cursor.string()?),
            b"PC" => Self::CharacterCount(cursor.number(3, 1..=999)?),
            b"SS" => Self::Delimiter(cursor.string()?),
            b"TS" => Self::SelectTemplate(cursor.number(3, 1..=MAX_TEMPLATE.into())? as u8),
            b"LS" => Self::LineSpacing { dots: cursor.number(3, 0..=255)? as u8 },
            b"CC" => Self::Prefix(cursor.take(1)?[0]),
            b"RC" => Self::NewLineString(cursor.string()?),
            b"CN" => Self::Copies(cursor.number(3, 1..=MAX_COPIES)?),
            b"II" => Self::Initialize,
            b"SR" => Self::StatusRequest,
            b"VR" => Self::Version,
            b"CR" => Self::NewLine,
            b"OS" => Self::ObjectNumber(cursor.number(3, 1..=200)? as u8),
            b"ON" => Self::ObjectName(cursor.name()?),
            b"DI" => Self::Insert(cursor.data()?),
            b"FF" => Self::Print,
            _ => return Ok(None),
        };
        Ok(Some((command, cursor.len)))
    }
}

struct Cursor<'a> {
    bytes: &'a [u8],
    len: usize,
}

impl<'a> Cursor<'a> {
    fn take(&mut self, len: usize) -> Result<&'a [u8], ParseError> {
        let taken = self.bytes.get(self.len..self.len + len).ok_or(ParseError::Incomplete)?;
        self.len += len;
        Ok(taken)
    }

    fn number(&mut self, digits: usize, range: RangeInclusive<u16>) -> Result<u16, ParseError> {
        let add = |sum, byte: &u8| byte.is_ascii_digit().then(|| sum * 10 + u16::from(byte - b'0'));
        let number = self.take(digits)?.iter().try_fold(0, add);
        number.filter(|number| range.contains(number)).ok_or_else(|| self.bad_value())
    }

    fn string(&mut self) -> Result<&'a [u8], ParseError> {
        let len = self.number(2, 1..=MAX_STRING_BYTES as u16)?;
        self.take(len.into())
    }

    fn name(&mut self) -> Result<&'a [u8], ParseError> {
        let start = self.len;
        while self.take(1)? != [0] && self.len - start <= MAX_STRING_BYTES {}
        match &self.bytes[start..self.len] {
            [name @ .., 0] if !name.is_empty() => Ok(name),
            _ => Err(self.bad_value()),
        }
    }

    fn data(&mut self) -> Result<&'a [u8], ParseError> {
        let len = self.take(2)?;
        match usize::from(u16::from_le_bytes([len[0], len[1]])) {
            len @ ..=MAX_INSERT_BYTES => self.take(len),
            _ => Err(self.bad_value()),
        }
    }

    fn bad_value(&self) -> ParseError {
        ParseError::BadValue(self.bytes[..self.len].to_vec())
    }
}

impl fmt::Display for Command<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Trigger(Trigger::StartString) => f.write_str("trigger: the start string"),
            Self::Trigger(Trigger::AllFilled) => f.write_str("trigger: all objects filled"),
            Self::Trigger(Trigger::CharacterCount) => f.write_str("trigger: the character count"),
            Self::StartString(text) => write!(f, "start string: {}", escape(text)),
            Self::CharacterCount(count) => write!(f, "character count: {count}"),
            Self::Delimiter(text) => write!(f, "delimiter: {}", escape(text)),
            Self::SelectTemplate(number) => write!(f, "select template: {number}"),
            Self::LineSpacing { dots } => write!(f, "line spacing in dots: {dots}"),
            Self::Prefix(prefix) => write!(f, "prefix: {}", escape(&[prefix])),
            Self::NewLineString(text) => write!(f, "new-line string: {}", escape(text)),
            Self::Copies(copies) => write!(f, "copies: {copies}"),
            Self::Initialize => f.write_str("initialize the template settings"),
            Self::StatusRequest => f.write_str("status request"),
            Self::Version => f.write_str("version request"),
            Self::NewLine => f.write_str("new line"),
            Self::ObjectNumber(number) => write!(f, "select object number: {number}"),
            Self::ObjectName(name) => write!(f, "select object: {}", escape(name)),
            Self::Insert(data) => write!(f, "insert: {}", escape(data)),
            Self::Print => f.write_str("start printing"),
        }
    }
}
