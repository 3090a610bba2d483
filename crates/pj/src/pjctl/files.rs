//! Reading text as people save it, and writing a file without risk to the one that it replaces.

use std::fs::{self, File, Permissions};
use std::io::{self, Read, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Failure;

/// Hundreds of thousands of rows.
const MAX_TEXT_BYTES: u64 = 32 << 20;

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

#[derive(Debug)]
pub(super) struct Text {
    /// Every line ends in LF alone.
    pub(super) content: String,
    /// Nothing marked its encoding, and it is not UTF-8.
    pub(super) is_guessed: bool,
}

fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub(super) fn read_text(path: &Path, encoding: Option<&'static Encoding>) -> Result<Text, Failure> {
    let mut bytes = Vec::new();
    let mut read = |input: &mut dyn Read| input.take(MAX_TEXT_BYTES + 1).read_to_end(&mut bytes);
    let result = if is_standard_stream(path) {
        read(&mut io::stdin())
    } else {
        File::open(path).and_then(|mut file| read(&mut file))
    };
    result.map_err(|error| Failure::Read(path.to_owned(), error))?;
    decode(&bytes, encoding).map_err(|error| Failure::Text(path.to_owned(), error))
}

fn decode(bytes: &[u8], named: Option<&'static Encoding>) -> Result<Text, DecodeError> {
    if bytes.len() as u64 > MAX_TEXT_BYTES {
        return Err(DecodeError::TooLarge);
    }
    let (encoding, is_guessed) = match Encoding::for_bom(bytes).map(|found| found.0).or(named) {
        Some(encoding) => (encoding, false),
        None => detect(bytes).map(|encoding| (encoding, encoding == WINDOWS_1252))?,
    };
    let (text, is_invalid) = encoding.decode_with_bom_removal(bytes);
    if text.contains('\0') {
        return Err(DecodeError::Binary);
    } else if is_invalid {
        return Err(DecodeError::Invalid(encoding.name()));
    }
    // DOS ends a file with Ctrl-Z, and a program that writes CRLF in text mode doubles the CR.
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\x1A').replace("\r\r\n", "\n");
    Ok(Text { content: text.replace("\r\n", "\n").replace('\r', "\n"), is_guessed })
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
pub(super) fn write_whole(path: &Path, bytes: &[u8], is_private: bool) -> Result<(), Failure> {
    // Behind that link there may be a file that the shell appends to.
    if is_standard_stream(path) || path == Path::new("/dev/stdout") {
        return io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()).map_err(Failure::Output);
    }
    replace(path, bytes, is_private).map_err(|error| Failure::Write(path.to_owned(), error))
}

fn replace(path: &Path, bytes: &[u8], is_private: bool) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if let Some(old) = &old {
        // This also refuses a file that the user has made read-only.
        let mut file = File::options().write(true).open(path)?;
        if !old.is_file() {
            return file.write_all(bytes);
        }
    }
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let mode = if is_private { 0o600 } else { old.map_or(0o666, |old| old.mode() & 0o777) };
    let mut file = tempfile::Builder::new()
        .permissions(Permissions::from_mode(mode))
        .tempfile_in(path.parent().unwrap_or(&path))?;
    file.write_all(bytes).and_then(|()| file.as_file().sync_all())?;
    file.persist(&path).map(drop).map_err(|failure| failure.error)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stray_byte_in_utf_8_is_told_from_windows_1252() {
        assert_eq!(decode(b"\x84Fu\xDF\x93", None).unwrap().content, "„Fuß“");
        assert_eq!(decode(b"A\nZo\xC3\xAB \xEB", None).unwrap_err(), DecodeError::Mixed(2));
    }
}
