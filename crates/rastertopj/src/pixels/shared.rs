//! Memory for pages that a child process draws and its parent reads. It is used again for each page.

use std::cell::RefCell;
use std::fs::File;
use std::io;
use std::ops::{Deref, DerefMut};
use std::rc::Rc;

use memmap2::MmapMut;
use nix::sys::memfd::{MFdFlags, memfd_create};
use serde::{Deserialize, Serialize};

use crate::sys;

/// One holds the first look at a sheet, while the other holds each of its labels.
const SLOTS: usize = 2;

/// Names one page's memory to the other process.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Slot(usize);

struct Memory {
    file: File,
    map: RefCell<Option<MmapMut>>,
}

/// Make it before the child, which then has it too.
pub(crate) struct SharedPages([Rc<Memory>; SLOTS]);

impl SharedPages {
    pub(crate) fn new() -> io::Result<Self> {
        let memory = || -> io::Result<_> {
            let file = memfd_create("page", MFdFlags::MFD_CLOEXEC)?.into();
            Ok(Rc::new(Memory { file, map: RefCell::new(None) }))
        };
        Ok(Self([memory()?, memory()?]))
    }

    /// For the parent: `len` bytes that no page is using.
    pub(crate) fn lease(&self, len: usize) -> io::Result<(Slot, Lease)> {
        let slot =
            Slot(self.0.iter().position(|it| Rc::strong_count(it) == 1).ok_or(io::ErrorKind::ResourceBusy)?);
        let file = &self.0[slot.0].file;
        if file.metadata()?.len() < len as u64 {
            file.set_len(len as u64)?;
        }
        Ok((slot, self.open(slot, len)?))
    }

    /// For the child: the bytes that the parent has leased.
    pub(crate) fn open(&self, Slot(index): Slot, len: usize) -> io::Result<Lease> {
        let memory = Rc::clone(&self.0[index]);
        let map = memory.map.take().filter(|map| map.len() >= len);
        Ok(Lease { map: Some(map.map_or_else(|| sys::map_shared(&memory.file), Ok)?), len, memory })
    }
}

pub(crate) struct Lease {
    /// It goes back to `memory` at the end.
    map: Option<MmapMut>,
    len: usize,
    memory: Rc<Memory>,
}

impl Deref for Lease {
    type Target = [u8];
    fn deref(&self) -> &[u8] {
        self.map.as_ref().map_or(&[], |map| &map[..self.len])
    }
}

impl DerefMut for Lease {
    fn deref_mut(&mut self) -> &mut [u8] {
        self.map.as_mut().map_or(&mut [], |map| &mut map[..self.len])
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        self.memory.map.replace(self.map.take());
    }
}
