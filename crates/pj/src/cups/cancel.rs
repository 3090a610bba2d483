//! SIGTERM, which cupsd sends to cancel a job, as something to wait for beside a descriptor.

use std::io;
use std::os::fd::{AsFd, BorrowedFd};
use std::time::Duration;

use nix::errno::Errno;
use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use nix::sys::signal::{SigSet, Signal};
use nix::sys::signalfd::{SfdFlags, SignalFd};

/// Tells whether the job has been cancelled.
///
/// The signal stays blocked and is never consumed. So it cannot tear a write, and it ends every
/// later wait at once.
#[derive(Debug)]
pub struct Cancel(SignalFd);

impl Cancel {
    /// Stops SIGTERM from killing the process. Call it before starting any thread.
    pub fn watch() -> io::Result<Self> {
        let signals = SigSet::from(Signal::SIGTERM);
        signals.thread_block()?;
        Ok(Self(SignalFd::with_flags(&signals, SfdFlags::SFD_CLOEXEC)?))
    }

    /// Whether SIGTERM has arrived.
    pub fn is_requested(&self) -> bool {
        matches!(self.wait([], Some(Duration::ZERO)), Ok(None))
    }

    /// Waits until `input` can be read. Returns false if the job is cancelled instead.
    pub fn wait_readable(&self, input: BorrowedFd<'_>) -> io::Result<bool> {
        Ok(self.wait([Some((input, PollFlags::POLLIN))], None)?.is_some())
    }

    /// Waits for any of `interests` and returns the events of each, or `None` if cancelled.
    pub(crate) fn wait<const N: usize>(
        &self,
        interests: [Option<(BorrowedFd<'_>, PollFlags)>; N],
        timeout: Option<Duration>,
    ) -> io::Result<Option<[PollFlags; N]>> {
        let mut fds = vec![PollFd::new(self.0.as_fd(), PollFlags::POLLIN)];
        fds.extend(interests.iter().flatten().map(|&(fd, flags)| PollFd::new(fd, flags)));
        let timeout = timeout.map_or(PollTimeout::NONE, |timeout| {
            PollTimeout::try_from(timeout.as_micros().div_ceil(1000)).unwrap_or(PollTimeout::MAX)
        });
        loop {
            match poll(&mut fds, timeout) {
                Ok(_) => break,
                Err(Errno::EINTR) => {}
                Err(errno) => return Err(errno.into()),
            }
        }
        let mut events = fds.iter().map(|fd| fd.revents().unwrap_or(PollFlags::POLLERR));
        let cancelled = events.next().is_some_and(|signal| !signal.is_empty());
        Ok((!cancelled).then(|| {
            interests.map(|interest| interest.and_then(|_| events.next()).unwrap_or(PollFlags::empty()))
        }))
    }
}
