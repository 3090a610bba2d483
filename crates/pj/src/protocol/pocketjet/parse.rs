//! Bytes to commands.

use byteorder::{ByteOrder, LittleEndian};

use super::{Command, CommandMode, Density, FormFeedMode, RollCase, Speed};

const ESC: u8 = 0x1B;

/// Why the start of a byte string is no command.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum ParseError {
    #[error("the data ends inside a command")]
    Incomplete,
    #[error("{} is not a raster command", hex(.0))]
    Unknown(Vec<u8>),
    #[error("{} has a value that the manual does not define", hex(.0))]
    BadValue(Vec<u8>),
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
}

/// The command at the start of `bytes`, and its length.
pub(crate) fn parse(bytes: &[u8]) -> Result<(Command<'_>, usize), ParseError> {
    let count = bytes.iter().take_while(|&&byte| byte == 0).count();
    if count > 0 {
        return Ok((Command::Invalid { count }, count));
    }
    let mut cursor = Cursor { bytes, len: 0 };
    let command = cursor.command()?;
    Ok((command, cursor.len))
}

struct Cursor<'a> {
    bytes: &'a [u8],
    len: usize,
}

impl<'a> Cursor<'a> {
    fn command(&mut self) -> Result<Command<'a>, ParseError> {
        if self.byte()? != ESC {
            return Err(self.unknown());
        }
        match self.byte()? {
            b'@' => Ok(Command::Initialize),
            b'i' => self.after_i(),
            b'~' => self.after_tilde(),
            _ => Err(self.unknown()),
        }
    }

    fn after_i(&mut self) -> Result<Command<'a>, ParseError> {
        match self.byte()? {
            b'S' => Ok(Command::StatusRequest),
            b'a' => Ok(Command::SwitchMode(match self.byte()? {
                0 => CommandMode::Raster,
                1 => CommandMode::Maintenance,
                3 => CommandMode::Template,
                _ => return Err(self.bad_value()),
            })),
            _ => Err(self.unknown()),
        }
    }

    fn after_tilde(&mut self) -> Result<Command<'a>, ParseError> {
        Ok(match self.byte()? {
            b'p' => {
                let on = self.flag()?;
                self.fixed(0)?;
                Command::TwoPly(on)
            }
            b'd' => {
                let density = Density(self.byte()?);
                self.fixed(0)?;
                Command::Density(density)
            }
            b'e' => self.after_e()?,
            b'f' => Command::FormFeedMode(self.one_of(&FormFeedMode::BY_CODE)?),
            b'-' => Command::DashLine(self.flag()?),
            b'w' => Command::PaperWidth { bytes: self.word()? },
            b'h' => Command::PaperHeight { lines: self.word()? },
            b'l' => Command::PaperLength { lines: self.word()? },
            b'$' => Command::LeftMargin { dots: self.word()? },
            b'*' => {
                let len = self.word()?;
                Command::RasterData(self.take(len.into())?)
            }
            b'J' => Command::LineFeed { lines: self.byte()? },
            0x0C => Command::FormFeed,
            b'c' => self.switched_on(Command::EnterCleaningMode)?,
            b's' => self.switched_on(Command::PrintUnitSettings)?,
            _ => return Err(self.unknown()),
        })
    }

    fn after_e(&mut self) -> Result<Command<'a>, ParseError> {
        match self.byte()? {
            b'D' => Ok(Command::Bidirectional(self.flag()?)),
            b'V' if self.byte()? == 1 => Ok(Command::Speed(Speed(self.byte()?))),
            b'R' if self.byte()? == 1 => Ok(Command::RollCase(self.one_of(&RollCase::BY_CODE)?)),
            _ => Err(self.unknown()),
        }
    }

    fn switched_on(&mut self, command: Command<'a>) -> Result<Command<'a>, ParseError> {
        self.fixed(1)?;
        self.fixed(0)?;
        Ok(command)
    }

    fn take(&mut self, len: usize) -> Result<&'a [u8], ParseError> {
        let taken = self.bytes.get(self.len..self.len + len).ok_or(ParseError::Incomplete)?;
        self.len += len;
        Ok(taken)
    }

    fn byte(&mut self) -> Result<u8, ParseError> {
        Ok(self.take(1)?[0])
    }

    fn word(&mut self) -> Result<u16, ParseError> {
        self.take(2).map(LittleEndian::read_u16)
    }

    fn one_of<T: Copy>(&mut self, by_code: &[T]) -> Result<T, ParseError> {
        let code = self.byte()?;
        by_code.get(usize::from(code)).copied().ok_or_else(|| self.bad_value())
    }

    fn flag(&mut self) -> Result<bool, ParseError> {
        self.one_of(&[false, true])
    }

    fn fixed(&mut self, value: u8) -> Result<(), ParseError> {
        if self.byte()? == value { Ok(()) } else { Err(self.bad_value()) }
    }

    fn unknown(&self) -> ParseError {
        ParseError::Unknown(self.bytes[..self.len].to_vec())
    }

    fn bad_value(&self) -> ParseError {
        ParseError::BadValue(self.bytes[..self.len].to_vec())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{bytes, seeded, stream_like_bytes};

    #[test]
    fn the_manuals_examples_parse_and_encode_byte_for_byte() {
        let examples = [
            ("00 00 00", Command::Invalid { count: 3 }),
            ("1B 69 61 00", Command::SwitchMode(CommandMode::Raster)),
            ("1B 69 61 03", Command::SwitchMode(CommandMode::Template)),
            ("1B 40", Command::Initialize),
            ("1B 69 53", Command::StatusRequest),
            ("1B 7E 65 44 01", Command::Bidirectional(true)),
            ("1B 7E 70 00 00", Command::TwoPly(false)),
            ("1B 7E 64 80 00", Command::Density(Density::from_level(5))),
            ("1B 7E 65 56 01 03", Command::Speed(Speed(3))),
            ("1B 7E 65 52 01 02", Command::RollCase(RollCase::AntiCurl)),
            ("1B 7E 66 01", Command::FormFeedMode(FormFeedMode::FixedPage)),
            ("1B 7E 2D 00", Command::DashLine(false)),
            ("1B 7E 77 2C 01", Command::PaperWidth { bytes: 300 }),
            ("1B 7E 77 CF 00", Command::PaperWidth { bytes: 207 }),
            ("1B 7E 68 E4 0C", Command::PaperHeight { lines: 3300 }),
            ("1B 7E 6C E4 0C", Command::PaperLength { lines: 3300 }),
            ("1B 7E 24 44 00", Command::LeftMargin { dots: 68 }),
            ("1B 7E 2A 02 00 1F F8", Command::RasterData(&[0x1F, 0xF8])),
            ("1B 7E 4A 03", Command::LineFeed { lines: 3 }),
            ("1B 7E 0C", Command::FormFeed),
            ("1B 7E 63 01 00", Command::EnterCleaningMode),
            ("1B 7E 73 01 00", Command::PrintUnitSettings),
        ];
        for (text, command) in examples {
            let expected = bytes(text);
            assert_eq!(parse(&expected), Ok((command, expected.len())), "{text}");
            let mut encoded = Vec::new();
            command.encode(&mut encoded);
            assert_eq!(encoded, expected, "{text}");
            if expected[0] != 0 {
                for len in 0..expected.len() {
                    assert_eq!(parse(&expected[..len]), Err(ParseError::Incomplete), "{text}");
                }
            }
        }
    }

    #[test]
    fn each_density_level_is_inside_the_manuals_band() {
        let band_starts = [0x00, 0x18, 0x30, 0x48, 0x60, 0x78, 0x90, 0xA8, 0xC0, 0xD8, 0xF0, 0x100];
        for (level, band) in (0..).zip(band_starts.windows(2)) {
            assert!((band[0]..band[1]).contains(&u16::from(Density::from_level(level).0)));
        }
    }

    proptest! {
        #![proptest_config(seeded(4000))]

        #[test]
        fn whatever_parses_encodes_to_the_same_bytes(input in stream_like_bytes()) {
            if let Ok((command, len)) = parse(&input) {
                let mut encoded = Vec::new();
                command.encode(&mut encoded);
                prop_assert_eq!(&encoded[..], &input[..len]);
            }
        }
    }
}
