//! Bytes to commands.

use super::{Command, CommandMode, MediaRecord, PrintInformation};
use crate::protocol::cursor::{Cursor, ESC, ParseError};

/// The command at the start of `bytes`, and its length.
pub(crate) fn parse(bytes: &[u8]) -> Result<(Command<'_>, usize), ParseError> {
    Cursor::read(bytes, |count| Command::Invalid { count }, command)
}

fn command<'a>(cursor: &mut Cursor<'a>) -> Result<Command<'a>, ParseError> {
    Ok(match cursor.byte()? {
        ESC => match cursor.byte()? {
            b'@' => Command::Initialize,
            b'i' => after_i(cursor)?,
            _ => return Err(cursor.unknown()),
        },
        b'M' => Command::Compression(match cursor.byte()? {
            0 => false,
            2 => true,
            _ => return Err(cursor.bad_value()),
        }),
        b'g' => {
            cursor.fixed(0)?;
            let len = cursor.byte()?;
            Command::RasterGraphics(cursor.take(len.into())?)
        }
        b'Z' => Command::ZeroRasterGraphics,
        0x0C => Command::Print { is_last: false },
        0x1A => Command::Print { is_last: true },
        _ => return Err(cursor.unknown()),
    })
}

fn after_i(cursor: &mut Cursor<'_>) -> Result<Command<'static>, ParseError> {
    use CommandMode::{CpclLine, CpclPage, EscP, PowerOnDefault, Raster, Template};
    Ok(match cursor.byte()? {
        0x18 => Command::Cancel,
        b'S' => Command::StatusRequest,
        b'a' => {
            let code = cursor.byte()?;
            let modes = [EscP, Raster, Template, CpclPage, CpclLine, PowerOnDefault];
            Command::SwitchMode(
                modes.into_iter().find(|&it| it as u8 == code).ok_or_else(|| cursor.bad_value())?,
            )
        }
        b'!' => Command::AutomaticStatus(!cursor.flag()?),
        b'U' => {
            cursor.fixed(b'w')?;
            cursor.fixed(1)?;
            Command::MediaInformation(MediaRecord(*cursor.array()?))
        }
        b'z' => Command::PrintInformation(PrintInformation::read(cursor.array()?)),
        b'M' => Command::VariousMode(cursor.byte()?),
        b'K' => Command::ExpandedMode(cursor.byte()?),
        b'w' => Command::WaitAfterPage { tenths: cursor.byte()? },
        b'd' => Command::Margin { dots: cursor.word()? },
        _ => return Err(cursor.unknown()),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::bytes;

    #[test]
    fn each_command_parses_and_encodes_byte_for_byte() {
        for (text, words) in [
            ("1B 40", "initialize"),
            ("1B 69 18", "cancel"),
            ("1B 69 53", "status request"),
            ("1B 69 61 01", "switch command mode: raster"),
            ("1B 69 61 FF", "switch command mode: as at power-on"),
            ("1B 69 21 00", "automatic status: on"),
            (
                "1B 69 55 77 01 3F 04 3A 00 00 3A 44 00 B8 01 00*117",
                "media information: 58 mm roll paper, pins 68 to 507",
            ),
            ("1B 69 7A 0E 0B 66 98 63 04 00 00 01 00", "print information: 102 x 152 mm labels, 1123 lines"),
            (
                "1B 69 7A 06 0A 50 00 F0 02 00 00 00 00",
                "print information: 80 mm roll paper, 752 lines, first page",
            ),
            ("1B 69 4D 10", "various mode: 10, peeler on"),
            ("1B 69 77 FF", "wait after printing: 25.5 s"),
            ("1B 69 64 18 00", "margin: 24 dots"),
            ("4D 02", "compression: on"),
            ("67 00 02 99 FF", "raster graphics: 2 bytes"),
            ("5A", "zero raster graphics"),
            ("0C", "print"),
            ("1A", "print with feeding"),
        ] {
            let expected = bytes(text);
            let (command, len) = parse(&expected).unwrap();
            assert_eq!((command.to_string().as_str(), len), (words, expected.len()));
            let mut encoded = Vec::new();
            command.encode(&mut encoded);
            assert_eq!(encoded, expected, "{text}");
            (0..len)
                .for_each(|len| assert_eq!(parse(&expected[..len]), Err(ParseError::Incomplete), "{text}"));
        }
    }
}
