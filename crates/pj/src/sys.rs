//! The three system interfaces that no crate offers safely.
#![allow(unsafe_code)]

use std::io;
use std::os::fd::{AsRawFd, BorrowedFd, RawFd};

use nix::libc;
use socket2::{SockAddr, SockAddrStorage};

nix::ioctl_read_bad!(tiocoutq, libc::TIOCOUTQ, libc::c_int);

/// The bytes that a terminal has not sent, or that a TCP peer has not acknowledged.
pub(crate) fn output_queue(fd: BorrowedFd<'_>) -> io::Result<usize> {
    let mut len = 0;
    // SAFETY: the call writes one int, and the descriptor is open.
    unsafe { tiocoutq(fd.as_raw_fd(), &mut len) }?;
    Ok(len.try_into().unwrap_or(0))
}

/// A descriptor that the parent left open. Call it before this process has opened any file.
pub(crate) fn inherited(fd: RawFd) -> Option<BorrowedFd<'static>> {
    // SAFETY: F_GETFD only reads a flag, and takes any number.
    let is_open = unsafe { libc::fcntl(fd, libc::F_GETFD) } >= 0;
    // SAFETY: it is open, and nothing in this process owns it or closes it.
    is_open.then(|| unsafe { BorrowedFd::borrow_raw(fd) })
}

/// `address` is in the order in which it is written.
pub(crate) fn rfcomm_address(mut address: [u8; 6], channel: u8) -> SockAddr {
    #[repr(C)]
    struct SockaddrRc {
        family: libc::sa_family_t,
        address: [u8; 6],
        channel: u8,
    }
    address.reverse();
    let mut storage = SockAddrStorage::zeroed();
    // SAFETY: this is the kernel's `sockaddr_rc`, with the family and the length that go with it.
    unsafe {
        *storage.view_as() = SockaddrRc { family: libc::AF_BLUETOOTH as libc::sa_family_t, address, channel };
        SockAddr::new(storage, size_of::<SockaddrRc>() as libc::socklen_t)
    }
}
