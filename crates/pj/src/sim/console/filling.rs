//! A template being filled, and the dynamic settings that say how.

use serde_json::{Map, Value, json};

use super::memory::Memory;
use super::{ESC, Instruction, Parsed};
use crate::protocol::ParseError;
use crate::protocol::settings::{CODE_PAGE, PREFIX};
use crate::protocol::template::{CodePage, Command, Trigger};

/// A template as it was printed.
#[derive(Debug)]
pub(crate) struct Filled {
    template: u16,
    copies: u16,
    line_spacing: Option<u8>,
    /// Each object's name or number, and its text.
    fields: Map<String, Value>,
}

impl Filled {
    pub(crate) fn to_json(&self) -> Value {
        let mut filled = json!({ "template": self.template, "copies": self.copies, "fields": self.fields });
        if let Some(dots) = self.line_spacing {
            filled["line_spacing"] = dots.into();
        }
        filled
    }
}

#[derive(Clone, Debug)]
pub(super) struct Filling {
    prefix: u8,
    trigger: Trigger,
    start_string: Vec<u8>,
    character_count: usize,
    delimiter: Vec<u8>,
    new_line_string: Vec<u8>,
    template: u16,
    copies: u16,
    line_spacing: Option<u8>,
    object: Vec<u8>,
    /// Where a delimiter counts on from. With no layout, a name does not tell.
    object_number: u16,
    fields: Vec<(Vec<u8>, Vec<u8>)>,
    characters: usize,
}

fn number(memory: &Memory, name: &str) -> u16 {
    memory.get(name).iter().rev().fold(0, |sum, &byte| sum << 8 | u16::from(byte))
}

impl Filling {
    pub(super) fn new(memory: &Memory) -> Self {
        Self {
            prefix: number(memory, PREFIX) as u8,
            trigger: Trigger::ALL[usize::from(number(memory, "trigger"))],
            start_string: memory.get("start-string"),
            character_count: number(memory, "character-count").into(),
            delimiter: memory.get("delimiter"),
            new_line_string: memory.get("new-line-string"),
            template: number(memory, "template-number"),
            copies: number(memory, "copies"),
            line_spacing: None,
            object: b"1".to_vec(),
            object_number: 1,
            fields: Vec::new(),
            characters: 0,
        }
    }

    pub(super) fn parse<'a>(&self, bytes: &'a [u8]) -> Parsed<Instruction<'a>> {
        let strings = [
            (&self.start_string, Instruction::Template(Command::Print)),
            (&self.new_line_string, Instruction::Template(Command::NewLine)),
            (&self.delimiter, Instruction::Delimiter),
        ];
        let firsts = [0, ESC, self.prefix, strings[0].0[0], strings[1].0[0], strings[2].0[0]];
        for (string, instruction) in strings {
            if bytes.starts_with(string) {
                return Ok((instruction, string.len()));
            } else if string.starts_with(bytes) {
                return Err(ParseError::Incomplete);
            }
        }
        if bytes[0] == self.prefix {
            // "^FF" is text once the start string is another.
            if let Some((command, len)) = Command::parse(bytes)?.filter(|parsed| parsed.0 != Command::Print) {
                return Ok((Instruction::Template(command), len));
            }
        }
        let room = match self.trigger {
            Trigger::CharacterCount => self.character_count.saturating_sub(self.characters + 1),
            _ => usize::MAX,
        };
        let len = 1 + bytes[1..].iter().take(room).take_while(|byte| !firsts.contains(byte)).count();
        Ok((Instruction::Text(&bytes[..len]), len))
    }

    pub(super) fn execute(&mut self, instruction: &Instruction<'_>, memory: &Memory) -> Option<Filled> {
        match *instruction {
            Instruction::Text(text) => self.insert(text),
            Instruction::Delimiter => self.select(self.object_number.saturating_add(1)),
            Instruction::Template(command) => match command {
                Command::Trigger(trigger) => self.trigger = trigger,
                Command::StartString(text) => self.start_string = text.to_vec(),
                Command::CharacterCount(count) => self.character_count = count.into(),
                Command::Delimiter(text) => self.delimiter = text.to_vec(),
                Command::SelectTemplate(number) => self.template = number.into(),
                Command::Prefix(prefix) => self.prefix = prefix,
                Command::NewLineString(text) => self.new_line_string = text.to_vec(),
                Command::Copies(copies) => self.copies = copies,
                Command::Initialize => *self = Self::new(memory),
                Command::NewLine => self.text().push(b'\n'),
                Command::ObjectNumber(number) => self.select(number.into()),
                Command::ObjectName(name) => self.object = name.to_vec(),
                Command::Insert(data) => self.insert(data),
                Command::Print => return Some(self.print(memory)),
                Command::LineSpacing { dots } => self.line_spacing = Some(dots),
                Command::StatusRequest | Command::Version => {}
            },
            Instruction::Raster(_) | Instruction::Utility(_) => {}
        }
        let is_full = self.trigger == Trigger::CharacterCount && self.characters >= self.character_count;
        is_full.then(|| self.print(memory))
    }

    fn select(&mut self, number: u16) {
        (self.object_number, self.object) = (number, number.to_string().into_bytes());
    }

    fn text(&mut self) -> &mut Vec<u8> {
        let index = self.fields.iter().position(|field| field.0 == self.object).unwrap_or_else(|| {
            self.fields.push((self.object.clone(), Vec::new()));
            self.fields.len() - 1
        });
        &mut self.fields[index].1
    }

    fn insert(&mut self, data: &[u8]) {
        self.characters += data.len();
        self.text().extend(data.iter().filter(|byte| !b"\r\n".contains(byte)));
    }

    fn print(&mut self, memory: &Memory) -> Filled {
        let code_page = CodePage::stored_as(&memory.get(CODE_PAGE));
        let dropped = code_page.decode(&memory.get("non-printed"));
        let decode = |(object, text): (Vec<u8>, Vec<u8>)| {
            (code_page.decode(&object), code_page.decode(&text).replace(&dropped, "").into())
        };
        let fields = self.fields.drain(..).map(decode).collect();
        self.select(1);
        self.characters = 0;
        Filled {
            line_spacing: self.line_spacing,
            template: self.template,
            copies: std::mem::replace(&mut self.copies, number(memory, "copies")),
            fields,
        }
    }
}
