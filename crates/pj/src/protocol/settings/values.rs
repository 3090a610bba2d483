//! Values in human units, to and from the bytes that commands carry.

use std::fmt;

use crate::model::Resolution;
use crate::protocol::pocketjet::{Density, preset_heights};

const MM_PER_INCH: f64 = 25.4;
/// Either way from no adjustment.
const MAX_LENGTH_STEPS: i8 = 0x30;
const MAX_TENTHS_OF_PERCENT: i8 = 50;
/// In the order of [`preset_heights`].
const PAPER_SIZES: [&str; 3] = ["letter", "a4", "legal"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Values {
    Choice(&'static [(&'static str, u8)]),
    PaperSize(Resolution),
    /// From the first to the second. It has two bytes if it needs them.
    Number(u16, u16),
    Density,
    /// A number of steps of so many minutes, where none means never.
    Minutes {
        step: u8,
        max_steps: u8,
    },
    Seconds,
    /// Signed tenths of a percent, away from 100.
    Percent,
    /// A signed number of steps.
    Length {
        steps_per_inch: u16,
    },
    /// From so many bytes to so many.
    Text(usize, usize),
    Secret {
        max: usize,
    },
    Address,
}

impl Values {
    /// How many bytes a value has. `None` if that varies.
    pub(super) fn width(self) -> Option<usize> {
        match self {
            Self::Text(..) | Self::Secret { .. } => None,
            Self::PaperSize(_) | Self::Number(_, 256..) => Some(2),
            Self::Address => Some(6),
            _ => Some(1),
        }
    }

    pub(crate) fn is_text(self) -> bool {
        self.width().is_none()
    }

    pub(crate) fn parse(self, text: &str) -> Option<Vec<u8>> {
        let word = text.trim().to_ascii_lowercase();
        let amount = |unit| number(word.strip_suffix(unit)?);
        let unsigned = |count: f64| Some(vec![u8::try_from(whole(count)?).ok()?]);
        let signed = |count: f64| Some(i8::try_from(whole(count)?).ok()?.to_le_bytes().to_vec());
        let value = match self {
            Self::Choice(_) | Self::PaperSize(_) => {
                self.choices().into_iter().find(|choice| choice.0 == word.replace(' ', ""))?.1
            }
            Self::Number(_, 256..) => word.parse::<u16>().ok()?.to_le_bytes().to_vec(),
            Self::Number(..) => vec![word.parse().ok()?],
            Self::Density => {
                vec![Density::from_level(word.parse().ok().filter(|&level| level <= Density::MAX_LEVEL)?).0]
            }
            Self::Minutes { .. } if matches!(&word[..], "never" | "off" | "0") => vec![0],
            Self::Minutes { step, .. } => {
                unsigned(amount("min").or(amount("h").map(|hours| hours * 60.0))? / f64::from(step))?
            }
            Self::Seconds | Self::Length { .. } if word == "0" => vec![0],
            Self::Seconds => unsigned(amount("s")?)?,
            Self::Percent => signed((amount("%")? - 100.0) * 10.0)?,
            Self::Length { steps_per_inch } => {
                let inches = amount("in").or(amount("mm").map(|mm| mm / MM_PER_INCH))?;
                signed((inches * f64::from(steps_per_inch)).round())?
            }
            Self::Text(..) | Self::Secret { .. } => unescape(text)?,
            Self::Address => {
                word.split(':').map(|byte| u8::from_str_radix(byte, 16).ok()).collect::<Option<_>>()?
            }
        };
        self.show(&value).map(|_| value)
    }

    /// Text that [`Self::parse`] takes. `None` for bytes that the manual does not define.
    pub(crate) fn show(self, value: &[u8]) -> Option<String> {
        if self.width().is_some_and(|width| width != value.len()) {
            return None;
        }
        let [low, high] = [0, 1].map(|index| value.get(index).copied().unwrap_or(0));
        let signed = |max: i8| Some(low as i8).filter(|steps| (-max..=max).contains(steps)).map(f64::from);
        match self {
            Self::Choice(_) | Self::PaperSize(_) => {
                self.choices().into_iter().find(|choice| choice.1 == value).map(|choice| choice.0.to_owned())
            }
            Self::Number(min, max) => {
                let number = u16::from_le_bytes([low, high]);
                (min..=max).contains(&number).then(|| number.to_string())
            }
            Self::Density => Some(Density(low).level().to_string()),
            Self::Minutes { .. } if low == 0 => Some("never".to_owned()),
            Self::Minutes { step, max_steps } => (low <= max_steps).then(|| minutes(step, low)),
            Self::Seconds => Some(format!("{low}s")),
            Self::Percent => Some(format!("{}%", (1000.0 + signed(MAX_TENTHS_OF_PERCENT)?) / 10.0)),
            Self::Length { steps_per_inch } => Some(inches(signed(MAX_LENGTH_STEPS)?, steps_per_inch)),
            Self::Text(min, max) => (min..=max).contains(&value.len()).then(|| escape(value)),
            Self::Secret { max } => Self::Text(1, max).show(value),
            Self::Address => {
                Some(value.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(":"))
            }
        }
    }

    /// The first choice or the neutral amount, for a printer that has no factory.
    pub(crate) fn plainest(self) -> Vec<u8> {
        match self {
            Self::Choice(_) | Self::PaperSize(_) => self.choices().swap_remove(0).1,
            Self::Number(min, _) => min.to_le_bytes()[..self.width().unwrap_or(0)].to_vec(),
            _ => vec![0; self.width().unwrap_or(0)],
        }
    }

    fn choices(self) -> Vec<(&'static str, Vec<u8>)> {
        match self {
            Self::Choice(choices) => choices.iter().map(|&(word, code)| (word, vec![code])).collect(),
            Self::PaperSize(resolution) => {
                let heights = preset_heights(resolution).map(|paper| paper.lines.len.0 as u16);
                PAPER_SIZES.into_iter().zip(heights.map(|lines| lines.to_le_bytes().to_vec())).collect()
            }
            _ => Vec::new(),
        }
    }
}

/// What it takes, in words.
impl fmt::Display for Values {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Choice(_) | Self::PaperSize(_) => {
                f.write_str(&self.choices().iter().map(|choice| choice.0).collect::<Vec<_>>().join(", "))
            }
            Self::Number(min, max) => write!(f, "{min} to {max}"),
            Self::Density => write!(f, "0 to {}", Density::MAX_LEVEL),
            Self::Minutes { step: 1, max_steps } => write!(f, "never, or 1min to {}", minutes(1, max_steps)),
            Self::Minutes { step, max_steps } => {
                write!(f, "never, or {step}min to {} in steps of {step}min", minutes(step, max_steps))
            }
            Self::Seconds => write!(f, "0s to {}s", u8::MAX),
            Self::Percent => f.write_str("95% to 105% in steps of 0.1%"),
            Self::Length { steps_per_inch } => {
                let max = inches(MAX_LENGTH_STEPS.into(), steps_per_inch);
                write!(f, "-{max} to {max}, or the same in mm, rounded to 1/{steps_per_inch}in")
            }
            Self::Text(1, 1) => f.write_str("one ASCII character, or a byte such as \\09"),
            Self::Text(min, max) => write!(f, "{min} to {max} ASCII characters, or bytes such as \\09"),
            Self::Secret { max } => Self::Text(1, max).fmt(f),
            Self::Address => f.write_str("six bytes in hex"),
        }
    }
}

fn minutes(step: u8, steps: u8) -> String {
    match u16::from(step) * u16::from(steps) {
        minutes if minutes > 60 && minutes % 60 == 0 => format!("{}h", minutes / 60),
        minutes => format!("{minutes}min"),
    }
}

fn inches(steps: f64, steps_per_inch: u16) -> String {
    format!("{}in", (steps * 1e4 / f64::from(steps_per_inch)).round() / 1e4)
}

/// No value reaches a thousand, so a comma can only be a decimal one.
fn number(text: &str) -> Option<f64> {
    text.trim_end().replace(',', ".").parse().ok()
}

fn whole(number: f64) -> Option<i32> {
    ((number - number.round()).abs() < 1e-6).then(|| number.round() as i32)
}

/// As Brother's settings tool writes bytes: `\09` is a tab, and `\\` a backslash.
pub(crate) fn escape(bytes: &[u8]) -> String {
    let one = |(index, &byte): (usize, &u8)| match byte {
        b'\\' => "\\\\".to_owned(),
        // One at either end would not be seen.
        b' ' if index > 0 && index < bytes.len() - 1 => " ".to_owned(),
        b'!' | b'#'..=b'~' => char::from(byte).to_string(),
        _ => format!("\\{byte:02X}"),
    };
    bytes.iter().enumerate().map(one).collect()
}

fn unescape(text: &str) -> Option<Vec<u8>> {
    let digit = |byte: u8| char::from(byte).to_digit(16).map(|digit| digit as u8);
    let (mut rest, mut bytes) = (text.is_ascii().then_some(text.as_bytes())?, Vec::new());
    loop {
        let (byte, len) = match *rest {
            [] => return Some(bytes),
            [b'\\', b'\\', ..] => (b'\\', 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b'r', ..] => (b'\r', 2),
            [b'\\', high, low, ..] => (digit(high)? << 4 | digit(low)?, 3),
            [b'\\', ..] => return None,
            [byte, ..] => (byte, 1),
        };
        bytes.push(byte);
        rest = &rest[len..];
    }
}
