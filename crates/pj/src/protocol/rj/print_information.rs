//! The ten bytes that begin a page: its paper and its length.

use byteorder::{ByteOrder, LittleEndian};

use crate::model::MediaSize;

const CHECK_TYPE: u8 = 0x02;
const CHECK_WIDTH: u8 = 0x04;
const CHECK_LENGTH: u8 = 0x08;
const ROLL: u8 = 0x0A;
const LABEL: u8 = 0x0B;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PrintInformation {
    flags: u8,
    media_type: u8,
    pub(crate) size: MediaSize,
    pub(crate) lines: u32,
    /// 0 on the first page.
    page: u8,
    reserved: u8,
}

/// What the printer is to compare with its paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Check {
    Nothing,
    Type,
    TypeAndSize,
}

impl PrintInformation {
    pub(super) const LEN: usize = 10;

    /// "Recovery" stays off: a printer that repeats a page by itself would double the one that we send again.
    pub(super) fn new(size: MediaSize, check: Check, lines: u32, is_first: bool) -> Self {
        let is_roll = size.length_mm == 0;
        let flags = match check {
            Check::Nothing => 0,
            Check::Type => CHECK_TYPE,
            Check::TypeAndSize if is_roll => CHECK_TYPE | CHECK_WIDTH,
            Check::TypeAndSize => CHECK_TYPE | CHECK_WIDTH | CHECK_LENGTH,
        };
        let media_type = if is_roll { ROLL } else { LABEL };
        Self { flags, media_type, size, lines, page: (!is_first).into(), reserved: 0 }
    }

    pub(super) fn read(bytes: &[u8; Self::LEN]) -> Self {
        let [flags, media_type, width_mm, length_mm, .., page, reserved] = *bytes;
        let lines = LittleEndian::read_u32(&bytes[4..]);
        Self { flags, media_type, size: MediaSize { width_mm, length_mm }, lines, page, reserved }
    }

    pub(super) fn bytes(self) -> [u8; Self::LEN] {
        let [a, b, c, d] = self.lines.to_le_bytes();
        let MediaSize { width_mm, length_mm } = self.size;
        [self.flags, self.media_type, width_mm, length_mm, a, b, c, d, self.page, self.reserved]
    }

    pub(crate) fn is_first(self) -> bool {
        self.page == 0
    }

    /// The same page as the first of a job.
    pub(crate) fn as_first(self) -> Self {
        Self { page: 0, ..self }
    }

    /// Whether `loaded` passes the checks that this page asks for.
    pub(crate) fn accepts(self, loaded: MediaSize) -> bool {
        [
            (CHECK_TYPE, (self.media_type == ROLL) == (loaded.length_mm == 0)),
            (CHECK_WIDTH, self.size.width_mm == loaded.width_mm),
            (CHECK_LENGTH, self.size.length_mm == loaded.length_mm),
        ]
        .into_iter()
        .all(|(flag, agrees)| agrees || self.flags & flag == 0)
    }
}
