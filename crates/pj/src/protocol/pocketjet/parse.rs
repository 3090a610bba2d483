//! Bytes to commands.

use super::{Command, CommandMode, Density, FormFeedMode, RollCase, Speed};
use crate::protocol::cursor::{Cursor, ESC, ParseError};

/// The command at the start of `bytes`, and its length.
pub(crate) fn parse(bytes: &[u8]) -> Result<(Command<'_>, usize), ParseError> {
    Cursor::read(bytes, |count| Command::Invalid { count }, command)
}

fn command<'a>(cursor: &mut Cursor<'a>) -> Result<Command<'a>, ParseError> {
    if cursor.byte()? != ESC {
        return Err(cursor.unknown());
    }
    match cursor.byte()? {
        b'@' => Ok(Command::Initialize),
        b'i' => after_i(cursor),
        b'~' => after_tilde(cursor),
        _ => Err(cursor.unknown()),
    }
}

fn after_i<'a>(cursor: &mut Cursor<'a>) -> Result<Command<'a>, ParseError> {
    match cursor.byte()? {
        b'S' => Ok(Command::StatusRequest),
        b'a' => Ok(Command::SwitchMode(match cursor.byte()? {
            0 => CommandMode::Raster,
            1 => CommandMode::Maintenance,
            3 => CommandMode::Template,
            _ => return Err(cursor.bad_value()),
        })),
        _ => Err(cursor.unknown()),
    }
}

fn after_tilde<'a>(cursor: &mut Cursor<'a>) -> Result<Command<'a>, ParseError> {
    Ok(match cursor.byte()? {
        b'p' => {
            let on = cursor.flag()?;
            cursor.fixed(0)?;
            Command::TwoPly(on)
        }
        b'd' => {
            let density = Density(cursor.byte()?);
            cursor.fixed(0)?;
            Command::Density(density)
        }
        b'e' => after_e(cursor)?,
        b'f' => Command::FormFeedMode(cursor.one_of(&FormFeedMode::BY_CODE)?),
        b'-' => Command::DashLine(cursor.flag()?),
        b'w' => Command::PaperWidth { bytes: cursor.word()? },
        b'h' => Command::PaperHeight { lines: cursor.word()? },
        b'l' => Command::PaperLength { lines: cursor.word()? },
        b'$' => Command::LeftMargin { dots: cursor.word()? },
        b'*' => {
            let len = cursor.word()?;
            Command::RasterData(cursor.take(len.into())?)
        }
        b'J' => Command::LineFeed { lines: cursor.byte()? },
        0x0C => Command::FormFeed,
        b'c' => switched_on(cursor, Command::EnterCleaningMode)?,
        b's' => switched_on(cursor, Command::PrintUnitSettings)?,
        _ => return Err(cursor.unknown()),
    })
}

fn after_e<'a>(cursor: &mut Cursor<'a>) -> Result<Command<'a>, ParseError> {
    match cursor.byte()? {
        b'D' => Ok(Command::Bidirectional(cursor.flag()?)),
        b'V' if cursor.byte()? == 1 => Ok(Command::Speed(Speed(cursor.byte()?))),
        b'R' if cursor.byte()? == 1 => Ok(Command::RollCase(cursor.one_of(&RollCase::BY_CODE)?)),
        _ => Err(cursor.unknown()),
    }
}

fn switched_on<'a>(cursor: &mut Cursor<'a>, command: Command<'a>) -> Result<Command<'a>, ParseError> {
    cursor.fixed(1)?;
    cursor.fixed(0)?;
    Ok(command)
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
