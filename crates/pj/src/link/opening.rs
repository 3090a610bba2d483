//! Opens a link on a thread, because name look-ups and Bluetooth cannot be interrupted.

use std::io;
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::thread::{self, JoinHandle};

use super::{Address, Link, OpenError, open};
use crate::wait::{Interest, readable};

/// One attempt. Dropping it abandons the thread.
pub(crate) struct Opening {
    /// The thread closes the other end when it is done.
    done: UnixStream,
    thread: JoinHandle<Result<Box<dyn Link>, OpenError>>,
}

impl Opening {
    pub(crate) fn start(address: Address) -> io::Result<Self> {
        let (done, working) = UnixStream::pair()?;
        let thread = thread::Builder::new().spawn(move || {
            let _working = working;
            open(&address)
        })?;
        Ok(Self { done, thread })
    }

    /// Ready once [`Self::finish`] will not block.
    pub(crate) fn interest(&self) -> Interest<'_> {
        readable(self.done.as_fd())
    }

    pub(crate) fn finish(self) -> Result<Box<dyn Link>, OpenError> {
        self.thread.join().unwrap_or_else(|_| Err(io::Error::other("the attempt crashed").into()))
    }
}
