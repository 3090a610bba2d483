//! Reading text as people save it, and writing a file without risk to the one that it replaces.

use std::fs::{self, File, Permissions};
use std::io::{self, Read, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Failure;

/// About a million rows.
const MAX_TEXT_BYTES: u64 = 32 << 20;
const PIECE_BYTES: usize = 64 * 1024;
/// DOS pads the end of a file with fewer Ctrl-Z than this.
const MOST_HELD_BYTES: usize = 512;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum DecodeError {
    #[error("it is larger than {} MiB. Split it", MAX_TEXT_BYTES >> 20)]
    TooLarge,
    #[error("it is not text. If it is a workbook, save it as CSV; else save it as UTF-8")]
    Binary,
    #[error("it is not valid {0}. Save it again as UTF-8")]
    Invalid(&'static str),
    #[error(
        "line {0} is not UTF-8 and other text in it is, so its encoding is ambiguous. Save it again as UTF-8"
    )]
    Mixed(usize),
}

/// Valid text as it was saved. It is decoded piece by piece, since UTF-8 can take three times the room.
#[derive(Debug)]
pub(super) struct Text {
    bytes: Vec<u8>,
    encoding: &'static Encoding,
    /// Nothing marked its encoding, and it is not UTF-8.
    pub(super) is_guessed: bool,
}

fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub(super) fn read_text(path: &Path, encoding: Option<&'static Encoding>) -> Result<Text, Failure> {
    // Room that is never filled takes no memory, and a vector that grows may be copied.
    let mut bytes = Vec::with_capacity(MAX_TEXT_BYTES as usize + 1);
    let mut read = |input: &mut dyn Read| input.take(MAX_TEXT_BYTES + 1).read_to_end(&mut bytes);
    let result = if is_standard_stream(path) {
        read(&mut io::stdin())
    } else {
        File::open(path).and_then(|mut file| read(&mut file))
    };
    result.map_err(|error| Failure::Read(path.to_owned(), error))?;
    Text::new(bytes, encoding).map_err(|error| Failure::Text(path.to_owned(), error))
}

impl Text {
    pub(super) fn new(bytes: Vec<u8>, named: Option<&'static Encoding>) -> Result<Self, DecodeError> {
        if bytes.len() as u64 > MAX_TEXT_BYTES {
            return Err(DecodeError::TooLarge);
        }
        let (encoding, is_guessed) = match Encoding::for_bom(&bytes).map(|found| found.0).or(named) {
            Some(encoding) => (encoding, false),
            None => detect(&bytes).map(|encoding| (encoding, encoding == WINDOWS_1252))?,
        };
        let text = Self { bytes, encoding, is_guessed };
        if text.decoded().any(|(piece, _)| piece.contains('\0')) {
            Err(DecodeError::Binary)
        } else if text.decoded().any(|(_, is_invalid)| is_invalid) {
            Err(DecodeError::Invalid(encoding.name()))
        } else {
            Ok(text)
        }
    }

    /// The text in pieces, in which every line ends in LF alone.
    pub(super) fn pieces(&self) -> impl Iterator<Item = String> {
        let (mut held, count) = (String::new(), self.bytes.chunks(PIECE_BYTES).len());
        (1..).zip(self.decoded()).map(move |(number, (piece, _))| {
            let mut piece = std::mem::take(&mut held) + &piece;
            // What follows decides what these are.
            let plain = piece.trim_end_matches(['\r', '\x1A']).len();
            if number < count {
                held = piece.split_off(plain.max(piece.len().saturating_sub(MOST_HELD_BYTES)));
            }
            let piece = if number == 1 { piece.trim_start_matches('\u{FEFF}') } else { &piece };
            // DOS ends a file with Ctrl-Z, and a program that writes CRLF in text mode doubles the CR.
            let piece = if number == count { piece.trim_end_matches('\x1A') } else { piece };
            piece.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
        })
    }

    /// Each piece, and whether some of it is invalid.
    fn decoded(&self) -> impl Iterator<Item = (String, bool)> {
        let (mut decoder, mut left) = (self.encoding.new_decoder_with_bom_removal(), self.bytes.len());
        self.bytes.chunks(PIECE_BYTES).map(move |bytes| {
            left -= bytes.len();
            let mut piece = String::with_capacity(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(0));
            let (_, _, is_invalid) = decoder.decode_to_string(bytes, &mut piece, left == 0);
            (piece, is_invalid)
        })
    }
}

fn detect(bytes: &[u8]) -> Result<&'static Encoding, DecodeError> {
    let zeros = |first| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    // In UTF-16, every other byte of Latin text is zero.
    match [zeros(0), zeros(1)] {
        [0, 0] => {}
        [even, odd] if odd > even * 4 => return Ok(UTF_16LE),
        [even, odd] if even > odd * 4 => return Ok(UTF_16BE),
        _ => return Err(DecodeError::Binary),
    }
    let Err(error) = std::str::from_utf8(bytes) else { return Ok(UTF_8) };
    // Some Windows-1252 text is valid UTF-8 by chance, but hardly for a Latin letter or a European sign.
    let is_telling = |character| matches!(character, '\u{A0}'..='\u{17F}' | '\u{2010}'..='\u{20AC}');
    if bytes.utf8_chunks().any(|chunk| chunk.valid().contains(is_telling)) {
        let line = 1 + bytes[..error.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count();
        return Err(DecodeError::Mixed(line));
    }
    Ok(WINDOWS_1252)
}

pub(super) fn is_same_file(first: &Path, second: &Path) -> bool {
    let identity =
        |path| fs::metadata(path).ok().filter(fs::Metadata::is_file).map(|it| (it.dev(), it.ino()));
    identity(first).is_some_and(|first| Some(first) == identity(second))
}

/// A file is replaced in one step. A private one is for its owner only.
pub(super) fn write_whole(path: &Path, mut content: impl Read, is_private: bool) -> Result<(), Failure> {
    // Behind that link there may be a file that the shell appends to.
    if is_standard_stream(path) || path == Path::new("/dev/stdout") {
        return io::copy(&mut content, &mut io::stdout())
            .and_then(|_| io::stdout().flush())
            .map_err(Failure::Output);
    }
    replace(path, &mut content, is_private).map_err(|error| Failure::Write(path.to_owned(), error))
}

fn replace(path: &Path, content: &mut dyn Read, is_private: bool) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if let Some(old) = &old {
        // This also refuses a file that the user has made read-only.
        let mut file = File::options().write(true).open(path)?;
        if !old.is_file() {
            return io::copy(content, &mut file).map(drop);
        }
    }
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let mode = if is_private { 0o600 } else { old.map_or(0o666, |old| old.mode() & 0o777) };
    let mut file = tempfile::Builder::new()
        .permissions(Permissions::from_mode(mode))
        .tempfile_in(path.parent().unwrap_or(&path))?;
    io::copy(content, &mut file).and_then(|_| file.as_file().sync_all())?;
    file.persist(&path).map(drop).map_err(|failure| failure.error)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stray_byte_in_utf_8_is_told_from_windows_1252() {
        assert_eq!(Text::new(b"\x84Fu\xDF\x93".into(), None).unwrap().pieces().collect::<String>(), "„Fuß“");
        assert_eq!(Text::new(b"A\nZo\xC3\xAB \xEB".into(), None).unwrap_err(), DecodeError::Mixed(2));
    }
}
