//! Reads the fields of one command.

pub(super) const ESC: u8 = 0x1B;

/// Why the start of a byte string is no command.
use super::hex;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum ParseError {
    #[error("the data ends inside a command")]
    Incomplete,
    #[error("{} is not a raster command", hex(.0))]
    Unknown(Vec<u8>),
    #[error("{} has a value that the manual does not define", hex(.0))]
    BadValue(Vec<u8>),
}

pub(super) struct Cursor<'a> {
    bytes: &'a [u8],
    len: usize,
}

impl<'a> Cursor<'a> {
    /// The run of NUL bytes or the command at the start of `bytes`, and its length.
    pub(super) fn read<T>(
        bytes: &'a [u8],
        nuls: impl FnOnce(usize) -> T,
        command: impl FnOnce(&mut Self) -> Result<T, ParseError>,
    ) -> Result<(T, usize), ParseError> {
        let count = bytes.iter().take_while(|&&byte| byte == 0).count();
        if count > 0 {
            return Ok((nuls(count), count));
        }
        let mut cursor = Self { bytes, len: 0 };
        Ok((command(&mut cursor)?, cursor.len))
    }

    pub(super) fn take(&mut self, len: usize) -> Result<&'a [u8], ParseError> {
        let taken = self.bytes.get(self.len..self.len + len).ok_or(ParseError::Incomplete)?;
        self.len += len;
        Ok(taken)
    }

    pub(super) fn array<const N: usize>(&mut self) -> Result<&'a [u8; N], ParseError> {
        self.take(N)?.first_chunk().ok_or(ParseError::Incomplete)
    }

    pub(super) fn byte(&mut self) -> Result<u8, ParseError> {
        Ok(self.take(1)?[0])
    }

    pub(super) fn word(&mut self) -> Result<u16, ParseError> {
        self.array().copied().map(u16::from_le_bytes)
    }

    pub(super) fn one_of<T: Copy>(&mut self, by_code: &[T]) -> Result<T, ParseError> {
        let code = self.byte()?;
        by_code.get(usize::from(code)).copied().ok_or_else(|| self.bad_value())
    }

    pub(super) fn flag(&mut self) -> Result<bool, ParseError> {
        self.one_of(&[false, true])
    }

    pub(super) fn fixed(&mut self, value: u8) -> Result<(), ParseError> {
        if self.byte()? == value { Ok(()) } else { Err(self.bad_value()) }
    }

    pub(super) fn unknown(&self) -> ParseError {
        ParseError::Unknown(self.bytes[..self.len].to_vec())
    }

    pub(super) fn bad_value(&self) -> ParseError {
        ParseError::BadValue(self.bytes[..self.len].to_vec())
    }
}
