//! The job's bytes, once for each copy.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::os::fd::AsFd;

use crate::cups::Invocation;
use crate::wait::{Interest, readable};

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
