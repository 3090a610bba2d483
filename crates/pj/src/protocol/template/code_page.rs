//! Text to and from the printer's code pages.

use encoding_rs::{Encoding, WINDOWS_1250, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

/// The signs that a national set replaces.
pub(crate) const NATIONAL_CODES: &[u8] = b"#$@[\\]^`{|}~";
/// It parts the fields of a GS1 bar code.
const GROUP_SEPARATOR: char = '\x1D';
/// Marks of width 0, which come along when text is copied.
const INVISIBLE: [char; 4] = ['\u{200B}', '\u{200E}', '\u{2060}', '\u{FEFF}'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CodePage {
    /// Its table was not available, so only ASCII is known to fit.
    Brother,
    Windows1250,
    Windows1252,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum TextError {
    #[error(
        "{0:?} (U+{code:04X}) is not in {page}. Replace it, or change the printer's with \"pjctl template set code-page=...\"",
        code = u32::from(*.0),
        page = .1.description()
    )]
    NoFit(char, CodePage),
    #[error("it has the control character U+{:04X}, which cannot be printed. Remove it", u32::from(*.0))]
    Control(char),
}

impl CodePage {
    /// In the order of the static command's codes.
    pub(crate) const ALL: [Self; 3] = [Self::Brother, Self::Windows1250, Self::Windows1252];

    /// A code that the manual does not define is a code page of which nothing is known.
    pub(crate) fn stored_as(value: &[u8]) -> Self {
        value.first().and_then(|&code| Self::ALL.get(usize::from(code))).copied().unwrap_or(Self::Brother)
    }

    pub(crate) fn keyword(self) -> &'static str {
        match self {
            Self::Brother => "brother",
            Self::Windows1250 => "windows-1250",
            Self::Windows1252 => "windows-1252",
        }
    }

    fn description(self) -> String {
        match self {
            Self::Brother => "ASCII, which is all that is known of the printer's code page".to_owned(),
            _ => format!("the code page {}", self.keyword()),
        }
    }

    fn encoding(self) -> &'static Encoding {
        if self == Self::Windows1250 { WINDOWS_1250 } else { WINDOWS_1252 }
    }

    /// A letter and its accent, as macOS writes them, become one character.
    pub(super) fn encode(self, line: &str) -> Result<Vec<u8>, TextError> {
        if line.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_control()) {
            return Ok(line.into());
        }
        let shown = line.nfc().filter(|character| !INVISIBLE.contains(character));
        shown.map(|it| self.code(it).or_else(|error| look_alike(it).ok_or(error))).collect()
    }

    fn code(self, character: char) -> Result<u8, TextError> {
        if character.is_control() && !matches!(character, '\t' | GROUP_SEPARATOR) {
            return Err(TextError::Control(character));
        }
        match *self.encoding().encode(character.encode_utf8(&mut [0; 4])).0 {
            [code] if code.is_ascii() || self != Self::Brother => Ok(code),
            // The encoder writes a character that it lacks as "&#NUMBER;".
            _ => Err(TextError::NoFit(character, self)),
        }
    }

    pub(crate) fn decode(self, bytes: &[u8]) -> String {
        let is_known = |character: char| character.is_ascii() || self != Self::Brother;
        let text = self.encoding().decode_without_bom_handling(bytes).0;
        text.chars().map(|it| if is_known(it) { it } else { char::REPLACEMENT_CHARACTER }).collect()
    }
}

/// Spreadsheets put narrow spaces and true minus signs into numbers, dates and times.
fn look_alike(character: char) -> Option<u8> {
    match character {
        '\u{2010}' | '\u{2011}' | '\u{2212}' => Some(b'-'),
        _ => (character.is_whitespace() && !character.is_control()).then_some(b' '),
    }
}
