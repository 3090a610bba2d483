//! The system interfaces that no crate offers safely.
#![allow(unsafe_code)]

use std::fs::File;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use memmap2::{Mmap, MmapMut, MmapOptions, UncheckedAdvice};
use nix::libc;
use nix::sys::prctl::set_pdeathsig;
use nix::sys::signal::Signal;
use nix::unistd::{ForkResult, Pid, fork, getpid, getppid};

/// Runs `work` in a copy of this process, which the kernel kills when this one dies. Call it with no other thread.
pub(crate) fn in_child(work: impl FnOnce()) -> io::Result<Pid> {
    let parent = getpid();
    // SAFETY: the filters have one thread, so the copy inherits no lock that is held.
    if let ForkResult::Parent { child } = unsafe { fork() }? {
        return Ok(child);
    }
    let is_bound = set_pdeathsig(Signal::SIGKILL).is_ok() && getppid() == parent;
    let is_done = is_bound && catch_unwind(AssertUnwindSafe(work)).is_ok();
    // SAFETY: it takes any number. It runs no destructor, which would remove the parent's temporary files.
    unsafe { libc::_exit((!is_done).into()) }
}

/// Maps all of a memory file that only this process and its child have.
pub(crate) fn map_shared(file: &File) -> io::Result<MmapMut> {
    // SAFETY: the file never shrinks, and the parent waits while the child writes.
    unsafe { MmapOptions::new().populate().map_mut(file) }
}

/// Maps a document. Only a child may do that, since it dies if another program shortens the file.
pub(crate) fn map_document(file: &File) -> io::Result<Mmap> {
    // SAFETY: a spooled document is not written to while it prints.
    unsafe { Mmap::map(file) }
}

/// Gives back the memory of the parts of a document that have been read.
pub(crate) fn release(document: &Mmap) {
    // SAFETY: the map is a file's and is never written to, so its bytes come back the same.
    let _ = unsafe { document.unchecked_advise(UncheckedAdvice::DontNeed) };
}
