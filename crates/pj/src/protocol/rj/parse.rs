//! Bytes to commands.

use super::{Command, CommandMode, Foreign, MediaRecord, PrintInformation};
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

fn after_i<'a>(cursor: &mut Cursor<'a>) -> Result<Command<'a>, ParseError> {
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
        b'U' => match cursor.byte()? {
            b'w' => match usize::from(cursor.byte()?) {
                1 => Command::MediaInformation(MediaRecord(*cursor.array()?)),
                count => Command::Foreign(Foreign::MediaList(cursor.take(count * MediaRecord::LEN)?)),
            },
            b'O' => Command::Foreign(Foreign::PaperFile(cursor.array()?)),
            b'J' => Command::Foreign(Foreign::JobId(cursor.array()?)),
            _ => return Err(cursor.unknown()),
        },
        b'A' => Command::Foreign(Foreign::CutEvery { labels: cursor.byte()? }),
        b'z' => Command::PrintInformation(PrintInformation::read(cursor.array()?)),
        b'M' => Command::VariousMode(cursor.byte()?),
        b'K' => Command::Foreign(Foreign::ExpandedMode(cursor.byte()?)),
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
                "media information: 58 mm roll paper, pins 68 to 507, energy rank 4",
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
            ("1B 69 55 4F 10 37 42 00 84 00*7", "paper file for the RJ-3150Ai"),
            ("1B 69 55 77 09 3F*1143", "media information: 9 records"),
            ("1B 69 55 4A 00 0C 1A*12", "job id: 00 0C 1A 1A 1A 1A 1A 1A 1A 1A 1A 1A 1A 1A"),
            ("1B 69 41 01", "cut after every 1 label"),
            ("1B 69 4B 08", "expanded mode (of the QL series): 08"),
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
