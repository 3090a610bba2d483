//! Waiting for several descriptors at once.

use std::io;
use std::os::fd::BorrowedFd;
use std::time::Duration;

use nix::errno::Errno;
use nix::poll::{PollFd, PollFlags, PollTimeout, poll};

/// A descriptor, and what to wait for on it.
pub(crate) type Interest<'a> = (BorrowedFd<'a>, PollFlags);

pub(crate) fn readable(fd: BorrowedFd<'_>) -> Interest<'_> {
    (fd, PollFlags::POLLIN)
}

/// Waits for any of `interests`, and tells which are ready. One that has failed counts as ready.
pub(crate) fn wait<const N: usize>(
    interests: [Option<Interest<'_>>; N],
    timeout: Option<Duration>,
) -> io::Result<[bool; N]> {
    let mut fds: Vec<_> = interests.iter().flatten().map(|&(fd, flags)| PollFd::new(fd, flags)).collect();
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
    let mut ready = fds.iter().map(|fd| fd.any().unwrap_or(true));
    Ok(interests.map(|interest| interest.and_then(|_| ready.next()).unwrap_or(false)))
}

pub(crate) fn is_ready(interest: Interest<'_>) -> bool {
    matches!(wait([Some(interest)], Some(Duration::ZERO)), Ok([true]))
}

/// The result of a read or write that must not block.
pub(crate) fn zero_if_not_ready(result: io::Result<usize>) -> io::Result<usize> {
    match result {
        Err(error) if matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted) => Ok(0),
        result => result,
    }
}
