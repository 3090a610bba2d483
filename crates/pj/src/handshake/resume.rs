//! Passing over the pages that an earlier run of the job has confirmed.

use std::collections::VecDeque;

/// Tells a page, with the commands before it, from any other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct PageDigest {
    pub(crate) len: u32,
    pub(crate) crc32: u32,
}

/// A page that has gone to the printer whole. It is in doubt unless it `is_printed`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Recorded {
    pub(crate) digest: PageDigest,
    pub(crate) is_printed: bool,
}

impl Recorded {
    /// Enters it among `pages` as number `page`. Later pages stay only if this one has not changed.
    pub(crate) fn enter(self, page: u64, pages: &mut Vec<Self>) {
        match pages.get_mut(page as usize - 1) {
            Some(known) if known.digest == self.digest => *known = self,
            _ => {
                pages.truncate(page as usize - 1);
                pages.push(self);
            }
        }
    }
}

/// What an earlier run knew of a page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Memory {
    Printed,
    InDoubt,
    /// It sent something else here.
    Changed,
}

#[derive(Debug, Default)]
pub(super) struct Resume {
    earlier: Vec<Recorded>,
    /// The last page that has been looked up.
    recalled: u64,
    /// Pages have been passed over since the last one that was sent.
    has_skipped: bool,
    unrecorded: VecDeque<(u64, Recorded)>,
}

impl Resume {
    pub(super) fn after(earlier: Vec<Recorded>) -> Self {
        Self { earlier, ..Self::default() }
    }

    /// Whether `page` has to be read and looked up before it is sent.
    pub(super) fn may_know(&self, page: u64) -> bool {
        page > self.recalled && page <= self.earlier.len() as u64
    }

    /// `digest` is `None` for a page without a proper end.
    pub(super) fn recall(&mut self, page: u64, digest: Option<PageDigest>) -> Memory {
        self.recalled = page;
        match self.earlier.get(page as usize - 1).filter(|known| Some(known.digest) == digest) {
            Some(known) if known.is_printed => {
                self.has_skipped = true;
                Memory::Printed
            }
            Some(_) => Memory::InDoubt,
            None => {
                self.earlier.clear();
                Memory::Changed
            }
        }
    }

    pub(super) fn take_has_skipped(&mut self) -> bool {
        std::mem::take(&mut self.has_skipped)
    }

    pub(super) fn record(&mut self, page: u64, digest: PageDigest, is_printed: bool) {
        self.unrecorded.push_back((page, Recorded { digest, is_printed }));
    }

    pub(super) fn poll_record(&mut self) -> Option<(u64, Recorded)> {
        self.unrecorded.pop_front()
    }
}
