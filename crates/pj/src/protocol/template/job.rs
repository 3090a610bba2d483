//! From text to the commands that print it.

use super::command::{MAX_INSERT_BYTES, MAX_STRING_BYTES};
use super::{CodePage, Command, TextError, Trigger};

/// For a whole template, so for any one object too.
const MAX_LINES: usize = 1000;
const LINE_BREAKS: [char; 4] = ['\n', '\r', '\u{2028}', '\u{2029}'];

/// What a printer's stored settings and the user's choices do to the bytes of a job.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dialect {
    pub(crate) prefix: u8,
    pub(crate) code_page: CodePage,
    pub(crate) max_object: u8,
    /// In dots, in place of the template's own.
    pub(crate) line_spacing: Option<u8>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Object {
    Number(u8),
    Name(Vec<u8>),
}

/// An object and its lines, in the printer's code page.
#[derive(Clone, Debug)]
pub(crate) struct Field {
    object: Object,
    lines: Vec<Vec<u8>>,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum FieldError {
    #[error(transparent)]
    Text(#[from] TextError),
    #[error("this model numbers its objects from 1 to {0}")]
    Number(u8),
    #[error(
        "an object's name has 1 to {MAX_STRING_BYTES} characters. Give the name that it has in the template"
    )]
    Name,
    #[error("an object takes at most {MAX_LINES} lines and {MAX_INSERT_BYTES} characters. Shorten the text")]
    TooLong,
}

impl Field {
    pub(crate) fn codes(&self) -> impl Iterator<Item = u8> {
        self.lines.iter().flatten().copied()
    }
}

impl Dialect {
    /// Digits alone are an object's number, and anything else is its name.
    pub(crate) fn object(self, name: &str) -> Result<Object, FieldError> {
        if !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_digit()) {
            let number = name.parse().ok().filter(|number| (1..=self.max_object).contains(number));
            return number.map(Object::Number).ok_or(FieldError::Number(self.max_object));
        }
        let name = self.code_page.encode(name)?;
        if (1..=MAX_STRING_BYTES).contains(&name.len()) {
            Ok(Object::Name(name))
        } else {
            Err(FieldError::Name)
        }
    }

    pub(crate) fn field(self, object: Object, text: &str) -> Result<Field, FieldError> {
        let text = text.replace("\r\n", "\n");
        let lines = text.split(LINE_BREAKS).map(|line| self.code_page.encode(line));
        let field = Field { object, lines: lines.collect::<Result<_, _>>()? };
        if field.lines.len() > MAX_LINES || field.codes().count() > MAX_INSERT_BYTES {
            return Err(FieldError::TooLong);
        }
        Ok(field)
    }

    /// Makes what follows independent of the stored trigger and strings.
    pub(crate) fn opening(self) -> Vec<u8> {
        let [print, new_line] = [Command::Print, Command::NewLine].map(|command| command.bytes(self.prefix));
        self.encode(&[
            Command::Initialize,
            Command::Trigger(Trigger::StartString),
            Command::StartString(&print),
            Command::NewLineString(&new_line),
        ])
    }

    /// Puts the stored settings back in force, for whoever sends data next.
    pub(crate) fn closing(self) -> Vec<u8> {
        Command::Initialize.bytes(self.prefix)
    }

    pub(crate) fn print(self, template: u8, copies: u16, fields: &[Field]) -> Vec<u8> {
        // The number of copies lasts for one print.
        let mut commands = vec![Command::SelectTemplate(template), Command::Copies(copies)];
        // Selecting a template may bring its own spacing back.
        commands.extend(self.line_spacing.map(|dots| Command::LineSpacing { dots }));
        for field in fields {
            commands.push(match &field.object {
                Object::Number(number) => Command::ObjectNumber(*number),
                Object::Name(name) => Command::ObjectName(name),
            });
            for (index, line) in field.lines.iter().enumerate() {
                commands.extend((index > 0).then_some(Command::NewLine));
                commands.extend(self.pieces(line).map(Command::Insert));
            }
        }
        commands.push(Command::Print);
        self.encode(&commands)
    }

    /// The manual does not say that the new-line string is plain data in `^DI`, so it is cut in two.
    fn pieces(self, line: &[u8]) -> impl Iterator<Item = &[u8]> {
        let new_line = Command::NewLine.bytes(self.prefix);
        let cuts = (0..line.len()).filter(move |&at| line[at..].starts_with(&new_line)).map(|at| at + 1);
        cuts.chain([line.len()]).scan(0, |start, end| Some(&line[std::mem::replace(start, end)..end]))
    }

    fn encode(self, commands: &[Command<'_>]) -> Vec<u8> {
        commands.iter().flat_map(|command| command.bytes(self.prefix)).collect()
    }
}
