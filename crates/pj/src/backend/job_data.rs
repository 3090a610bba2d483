//! The job's bytes, once for each copy.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::os::fd::AsFd;
use std::time::{Duration, Instant};

use crate::cups::Invocation;
use crate::wait::{Interest, readable, wait};

const BLOCK_BYTES: usize = 64 * 1024;

pub(super) struct JobData {
    input: File,
    copies_left: u32,
    block: Vec<u8>,
}

impl From<Invocation> for JobData {
    fn from(invocation: Invocation) -> Self {
        Self { input: invocation.input, copies_left: invocation.copies.get(), block: vec![0; BLOCK_BYTES] }
    }
}

impl JobData {
    pub(super) fn interest(&self) -> Interest<'_> {
        readable(self.input.as_fd())
    }

    /// Reads on to the end of the job, or for `limit`.
    pub(super) fn skip_rest(&mut self, limit: Duration) {
        let deadline = Instant::now() + limit;
        while let Some(left) = deadline.checked_duration_since(Instant::now()) {
            if !matches!(wait([Some(self.interest())], Some(left)), Ok([true]))
                || !matches!(self.read(), Ok(Some(_)))
            {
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
        Ok((len > 0).then(|| &self.block[..len]))
    }
}
