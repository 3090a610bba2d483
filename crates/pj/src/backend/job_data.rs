//! The job's bytes, once for each copy.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::os::fd::AsFd;
use std::time::{Duration, Instant};

use log::warn;

use crate::cups::format::Content;
use crate::cups::{Cancel, Invocation};
use crate::wait::{Interest, readable, wait};

const BLOCK_BYTES: usize = 64 * 1024;

pub(super) struct JobData {
    input: File,
    copies_left: u32,
    block: Vec<u8>,
    has_begun: bool,
}

impl From<Invocation> for JobData {
    fn from(invocation: Invocation) -> Self {
        Self {
            input: invocation.input,
            copies_left: invocation.copies.get(),
            block: vec![0; BLOCK_BYTES],
            has_begun: false,
        }
    }
}

impl JobData {
    pub(super) fn interest(&self) -> Interest<'_> {
        readable(self.input.as_fd())
    }

    /// Reads on to the end of the input, or until a cancel or the `limit`.
    pub(super) fn skip_rest(&mut self, cancel: &Cancel, limit: Option<Duration>) {
        // A warning would replace the job's error.
        (self.copies_left, self.has_begun) = (1, true);
        let deadline = limit.map(|limit| Instant::now() + limit);
        while deadline.is_none_or(|deadline| Instant::now() < deadline) {
            let left = deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
            let ready = wait([Some(cancel.interest()), Some(self.interest())], left);
            if !matches!(ready, Ok([false, true])) || !matches!(self.read(), Ok(Some(_))) {
                break;
            }
        }
    }

    /// The next block, or `None` at the end of the last copy.
    pub(super) fn read(&mut self) -> io::Result<Option<&[u8]>> {
        let mut len = self.input.read(&mut self.block)?;
        if len == 0 && self.copies_left > 1 {
            self.copies_left -= 1;
            self.input.rewind()?;
            len = self.input.read(&mut self.block)?;
        }
        if !std::mem::replace(&mut self.has_begun, true) {
            warn_of_foreign_format(&self.block[..len]);
        }
        Ok((len > 0).then(|| &self.block[..len]))
    }
}

/// cupsd runs no filter for a file that begins as ESC/POS or PCL does, so only the backend can name those.
fn warn_of_foreign_format(head: &[u8]) {
    if let Content::Foreign(foreign) | Content::Source(foreign) = Content::of(head, None)
        && let Some(warning) = foreign.raw_warning(head)
    {
        warn!("{warning}");
    }
}
