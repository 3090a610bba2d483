//! Answers that are not statuses.

use super::status::Status;

const STATUS_BYTES: usize = size_of::<Status>();

/// How to tell where an answer ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Framing {
    /// Its length comes first, in so many bytes, low byte first.
    Counted(usize),
    /// It ends when the printer falls silent.
    Bare,
}

impl Framing {
    pub(crate) fn wrap(self, payload: &[u8]) -> Vec<u8> {
        match self {
            Self::Counted(width) => [&payload.len().to_le_bytes()[..width], payload].concat(),
            Self::Bare => payload.to_vec(),
        }
    }

    /// The payload at the start of `bytes` and what follows it, once all of it is there.
    pub(crate) fn split(self, bytes: &[u8]) -> Option<(&[u8], &[u8])> {
        let Self::Counted(width) = self else { return Some((bytes, &[])) };
        let (len, rest) = bytes.split_at_checked(width)?;
        rest.split_at_checked(len.iter().rev().fold(0, |sum, &byte| sum << 8 | usize::from(byte)))
    }

    /// Takes an answer out of `received`, along with any statuses that came before it.
    pub(crate) fn take(self, received: &mut Vec<u8>, is_quiet: bool) -> Option<Vec<u8>> {
        while received.get(..STATUS_BYTES).and_then(Status::find).is_some() {
            received.drain(..STATUS_BYTES);
        }
        if received.is_empty() || self == Self::Bare && !is_quiet {
            return None;
        }
        let (payload, rest) =
            self.split(received).map(|(payload, rest)| (payload.to_vec(), rest.to_vec()))?;
        *received = rest;
        Some(payload)
    }
}

/// The payload of a bare answer whose form the manual leaves open: it may have a length, or none.
pub(crate) fn without_length(answer: &[u8]) -> &[u8] {
    match Framing::Counted(2).split(answer) {
        Some((payload @ [_, ..], [])) => payload,
        _ => answer,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::bytes;

    #[test]
    fn an_answer_is_found_behind_statuses_however_it_is_cut() {
        let mut received = Vec::new();
        let mut answers = Vec::new();
        for byte in bytes("80 20 42 00*29  05 00 53 54 41 52 54  80 20 42 00*29  00 00  02 00 F4 01") {
            received.push(byte);
            answers.extend(Framing::Counted(2).take(&mut received, false));
        }
        assert_eq!(answers, [&b"START"[..], b"", b"\xF4\x01"]);
    }

    #[test]
    fn a_bare_answer_ends_in_silence() {
        let mut received = bytes("01 96");
        assert_eq!(Framing::Bare.take(&mut received, false), None);
        assert_eq!(Framing::Bare.take(&mut received, true), Some(bytes("01 96")));
        assert_eq!(without_length(&bytes("01 00 03")), [3]);
        assert_eq!(without_length(&bytes("03")), [3]);
    }
}
