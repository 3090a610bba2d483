//! The filter's input, read in large blocks.

use std::fs::File;
use std::io::{self, BufRead, Read};
use std::ops::Range;
use std::os::fd::AsFd;

use pj::cups::Cancel;

/// Larger reads save no time, and crowd the halftoner out of the cache.
const BLOCK_BYTES: usize = 128 * 1024;

/// Some processors copy from the kernel's pages much more slowly to an address like that of a `BufReader`.
#[repr(align(4096))]
struct Block([u8; BLOCK_BYTES]);

/// A file whose reads fail once the job is cancelled, and do not block past that.
pub(crate) struct Input<'a> {
    file: &'a File,
    cancel: &'a Cancel,
    block: Box<Block>,
    unread: Range<usize>,
}

impl<'a> Input<'a> {
    pub(crate) fn new(file: &'a File, cancel: &'a Cancel) -> Self {
        Self { file, cancel, block: Box::new(Block([0; BLOCK_BYTES])), unread: 0..0 }
    }

    fn read_block(&mut self) -> io::Result<()> {
        if !self.cancel.wait_readable(self.file.as_fd())? {
            return Err(io::Error::other("cancelled"));
        }
        self.unread = 0..self.file.read(&mut self.block.0)?;
        Ok(())
    }
}

impl BufRead for Input<'_> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.unread.is_empty() {
            self.read_block()?;
        }
        Ok(&self.block.0[self.unread.clone()])
    }

    fn consume(&mut self, len: usize) {
        self.unread.start += len;
    }
}

impl Read for Input<'_> {
    #[inline]
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.fill_buf()?.read(buffer)?;
        self.consume(len);
        Ok(len)
    }
}
