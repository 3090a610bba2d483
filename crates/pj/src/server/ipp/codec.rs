//! A message's bytes.

use super::{Attribute, Attributes, GroupTag, Syntax, Value};
use crate::server::limits::NESTING;

const HEAD_BYTES: usize = 8;
const END_OF_ATTRIBUTES: u8 = 0x03;
/// Lower tags begin a group.
const FIRST_VALUE_TAG: u8 = 0x10;
const INTEGER: u8 = 0x21;
const BOOLEAN: u8 = 0x22;
const ENUM: u8 = 0x23;
const RESOLUTION: u8 = 0x32;
const RANGE: u8 = 0x33;
const BEGIN_COLLECTION: u8 = 0x34;
const TEXT_WITH_LANGUAGE: u8 = 0x35;
const NAME_WITH_LANGUAGE: u8 = 0x36;
const END_COLLECTION: u8 = 0x37;
const MEMBER_NAME: u8 = 0x4A;
const DOTS_PER_INCH: u8 = 3;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum CodecError {
    #[error("The request ends in the middle of its attributes")]
    CutShort,
    #[error("The request has a value out of place, or of the wrong length")]
    Malformed,
    #[error("The request has collections more than {NESTING} deep")]
    TooDeep,
}

#[derive(Debug, PartialEq)]
pub(super) struct Message {
    pub(super) version: [u8; 2],
    /// The operation of a request, or the status of a response.
    pub(super) code: u16,
    pub(super) request_id: i32,
    pub(super) groups: Vec<(GroupTag, Attributes)>,
}

/// A tag, with its name and value if it has them.
struct Field<'a> {
    tag: u8,
    name: &'a [u8],
    value: &'a [u8],
}

/// Takes a string that has its length before it.
fn take_string<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let (len, rest) = bytes.split_first_chunk()?;
    let string;
    (string, *bytes) = rest.split_at_checked(u16::from_be_bytes(*len).into())?;
    Some(string)
}

/// Leaves `bytes` as they are if the field is not whole.
fn take_field<'a>(bytes: &mut &'a [u8]) -> Option<Field<'a>> {
    let (&tag, mut rest) = bytes.split_first()?;
    let (name, value) = if tag < FIRST_VALUE_TAG {
        (&[][..], &[][..])
    } else {
        (take_string(&mut rest)?, take_string(&mut rest)?)
    };
    *bytes = rest;
    Some(Field { tag, name, value })
}

/// Finds where the attributes end and the document begins, in bytes that are still arriving.
#[derive(Default)]
pub(super) struct Measure {
    /// The bytes of the whole fields so far.
    passed: usize,
}

impl Measure {
    /// `bytes` begin with those of the last call.
    pub(super) fn length(&mut self, bytes: &[u8]) -> Option<usize> {
        let mut rest = bytes.get(self.passed.max(HEAD_BYTES)..)?;
        loop {
            let tag = take_field(&mut rest)?.tag;
            self.passed = bytes.len() - rest.len();
            if tag == END_OF_ATTRIBUTES {
                return Some(self.passed);
            }
        }
    }
}

impl Message {
    /// The fixed fields, with no groups.
    pub(super) fn head(bytes: &[u8]) -> Option<Self> {
        let &[major, minor, high, low, id @ ..] = bytes.first_chunk::<HEAD_BYTES>()?;
        let (code, request_id) = (u16::from_be_bytes([high, low]), i32::from_be_bytes(id));
        Some(Self { version: [major, minor], code, request_id, groups: Vec::new() })
    }

    pub(super) fn decode(bytes: &[u8]) -> Result<Self, CodecError> {
        let mut message = Self::head(bytes).ok_or(CodecError::CutShort)?;
        let mut rest = &bytes[HEAD_BYTES..];
        loop {
            match take_field(&mut rest).ok_or(CodecError::CutShort)? {
                Field { tag: END_OF_ATTRIBUTES, .. } => return Ok(message),
                Field { tag: tag @ ..FIRST_VALUE_TAG, .. } => {
                    message.groups.push((GroupTag(tag), Attributes::default()))
                }
                field => {
                    let (_, group) = message.groups.last_mut().ok_or(CodecError::Malformed)?;
                    let name = Some(field.name).filter(|name| !name.is_empty());
                    add_value(group, name, read_value(&field, &mut rest, 0)?)?;
                }
            }
        }
    }

    pub(super) fn encode(&self) -> Vec<u8> {
        let mut bytes =
            [&self.version[..], &self.code.to_be_bytes(), &self.request_id.to_be_bytes()].concat();
        for (tag, group) in &self.groups {
            bytes.push(tag.0);
            for Attribute { name, values } in &group.0 {
                for (index, value) in values.iter().enumerate() {
                    put_value(&mut bytes, if index == 0 { name } else { "" }, value);
                }
            }
        }
        bytes.push(END_OF_ATTRIBUTES);
        bytes
    }
}

/// A value without a name is a further one of the attribute before it.
fn add_value(attributes: &mut Attributes, name: Option<&[u8]>, value: Value) -> Result<(), CodecError> {
    match name {
        Some(name) => attributes.add(&String::from_utf8_lossy(name), value),
        None => attributes.0.last_mut().ok_or(CodecError::Malformed)?.values.push(value),
    }
    Ok(())
}

fn read_value(field: &Field<'_>, rest: &mut &[u8], depth: usize) -> Result<Value, CodecError> {
    let number = |at: usize| field.value[at..].first_chunk().map_or(0, |bytes| i32::from_be_bytes(*bytes));
    let string = |syntax, bytes| Value::String(syntax, String::from_utf8_lossy(bytes).into_owned());
    Ok(match (field.tag, field.value) {
        (INTEGER, [_, _, _, _]) => Value::Integer(number(0)),
        (ENUM, [_, _, _, _]) => Value::Enum(number(0)),
        (BOOLEAN, [value]) => Value::Boolean(*value != 0),
        (RANGE, value) if value.len() == 8 => Value::Range(number(0), number(4)),
        (RESOLUTION, value @ [.., DOTS_PER_INCH]) if value.len() == 9 => {
            Value::Resolution(number(0), number(4))
        }
        (TEXT_WITH_LANGUAGE | NAME_WITH_LANGUAGE, mut value) => {
            let text =
                take_string(&mut value).and_then(|_| take_string(&mut value)).ok_or(CodecError::Malformed)?;
            string(if field.tag == TEXT_WITH_LANGUAGE { Syntax::TEXT } else { Syntax::NAME }, text)
        }
        (BEGIN_COLLECTION, _) if depth == NESTING => return Err(CodecError::TooDeep),
        (BEGIN_COLLECTION, _) => Value::Collection(read_members(rest, depth + 1)?),
        (..FIRST_VALUE_TAG | INTEGER | ENUM | BOOLEAN | RANGE | END_COLLECTION | MEMBER_NAME, _) => {
            return Err(CodecError::Malformed);
        }
        (tag @ 0x41..=0x49, value) => string(Syntax(tag), value),
        (tag, value) => Value::Other(tag, value.to_vec()),
    })
}

fn read_members(rest: &mut &[u8], depth: usize) -> Result<Attributes, CodecError> {
    let (mut members, mut name) = (Attributes::default(), None);
    loop {
        match take_field(rest).ok_or(CodecError::CutShort)? {
            Field { tag: END_COLLECTION, .. } => return Ok(members),
            Field { tag: MEMBER_NAME, value, .. } => name = Some(value),
            field => add_value(&mut members, name.take(), read_value(&field, rest, depth)?)?,
        }
    }
}

fn put_field(bytes: &mut Vec<u8>, tag: u8, name: &str, value: &[u8]) {
    bytes.push(tag);
    for string in [name.as_bytes(), value] {
        let len = string.len().min(i16::MAX as usize);
        bytes.extend((len as u16).to_be_bytes());
        bytes.extend(&string[..len]);
    }
}

fn put_value(bytes: &mut Vec<u8>, name: &str, value: &Value) {
    let pair = |first: &i32, second: &i32| [first.to_be_bytes(), second.to_be_bytes()].concat();
    match value {
        Value::Integer(number) => put_field(bytes, INTEGER, name, &number.to_be_bytes()),
        Value::Enum(number) => put_field(bytes, ENUM, name, &number.to_be_bytes()),
        Value::Boolean(value) => put_field(bytes, BOOLEAN, name, &[u8::from(*value)]),
        Value::Range(low, high) => put_field(bytes, RANGE, name, &pair(low, high)),
        Value::Resolution(across, along) => {
            put_field(bytes, RESOLUTION, name, &[pair(across, along), vec![DOTS_PER_INCH]].concat());
        }
        Value::String(syntax, text) => put_field(bytes, syntax.0, name, text.as_bytes()),
        Value::Other(tag, value) => put_field(bytes, *tag, name, value),
        Value::Collection(members) => {
            put_field(bytes, BEGIN_COLLECTION, name, &[]);
            for member in &members.0 {
                put_field(bytes, MEMBER_NAME, "", member.name.as_bytes());
                member.values.iter().for_each(|value| put_value(bytes, "", value));
            }
            put_field(bytes, END_COLLECTION, "", &[]);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    /// A Print-Job laid out by RFC 8010, with a collection whose first member has two values.
    const REQUEST: &[u8] = b"\x02\x00\x00\x02\x00\x00\x00\x07\x01\x47\x00\x01a\x00\x05utf-8\
        \x36\x00\x01n\x00\x08\x00\x02de\x00\x02hi\x02\x33\x00\x01r\x00\x08\x00\x00\x00\x01\x00\x00\x00\x03\
        \x34\x00\x01c\x00\x00\x4A\x00\x00\x00\x01k\x44\x00\x00\x00\x01x\x44\x00\x00\x00\x01y\
        \x4A\x00\x00\x00\x01i\x21\x00\x00\x00\x04\xFF\xFF\xFF\xFE\x37\x00\x00\x00\x00\x03";

    #[test]
    fn a_request_is_read_and_written_as_the_standard_lays_it_out() {
        let message = Message::decode(REQUEST).unwrap();
        let [(GroupTag::OPERATION, operation), (GroupTag::JOB, job)] = &message.groups[..] else { panic!() };
        assert_eq!((message.code, message.request_id, operation.text("n")), (2, 7, Some("hi")));
        let members = job.get("c").and_then(Value::members).unwrap();
        assert_eq!(
            (job.get("r"), members.values("k").len(), members.number("i")),
            (Some(&Value::Range(1, 3)), 2, Some(-2))
        );
        let job_group = REQUEST.windows(2).position(|bytes| bytes == b"\x02\x33").unwrap();
        assert!(message.encode().ends_with(&REQUEST[job_group..]));
    }

    #[test]
    fn the_end_of_the_attributes_is_found_byte_by_byte() {
        let (bytes, mut measure) = ([REQUEST, b"\x03%PDF"].concat(), Measure::default());
        assert_eq!((0..bytes.len()).find_map(|len| measure.length(&bytes[..len])), Some(REQUEST.len()));
    }

    #[test]
    fn deep_nesting_is_refused() {
        let nested = [&REQUEST[..9], &b"\x34\x00\x01c\x00\x00".repeat(10_000)].concat();
        assert_eq!(Message::decode(&nested), Err(CodecError::TooDeep));
    }

    proptest! {
        #![proptest_config(seeded(3000))]

        #[test]
        fn a_damaged_request_is_refused_or_can_be_written_again(at in 0..REQUEST.len(), byte: u8) {
            let mut bytes = REQUEST.to_vec();
            bytes[at] = byte;
            if let Ok(message) = Message::decode(&bytes) {
                prop_assert_eq!(Message::decode(&message.encode()), Ok(message));
            }
        }
    }
}
