//! The system interfaces that no crate offers safely.
#![allow(unsafe_code)]

use std::io;
use std::os::fd::{AsRawFd, BorrowedFd, RawFd};
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::time::Duration;

use nix::libc;
use nix::sys::prctl::set_pdeathsig;
use nix::sys::resource::{Resource, getrlimit, setrlimit};
use nix::sys::signal::Signal;
use nix::unistd::{getpid, getppid};
use socket2::{SockAddr, SockAddrStorage};

nix::ioctl_read_bad!(tiocoutq, libc::TIOCOUTQ, libc::c_int);
nix::ioctl_read_bad!(fionread, libc::FIONREAD, libc::c_int);

/// The bytes that a terminal has not sent, or that a TCP peer has not acknowledged.
pub(crate) fn output_queue(fd: BorrowedFd<'_>) -> io::Result<usize> {
    let mut len = 0;
    // SAFETY: the call writes one int, and the descriptor is open.
    unsafe { tiocoutq(fd.as_raw_fd(), &mut len) }?;
    Ok(len.try_into().unwrap_or(0))
}

/// The bytes in a pipe that its reader has not taken. Linux answers at either end.
pub(crate) fn unread_bytes(pipe: BorrowedFd<'_>) -> io::Result<usize> {
    let mut len = 0;
    // SAFETY: the call writes one int, and the descriptor is open.
    unsafe { fionread(pipe.as_raw_fd(), &mut len) }?;
    Ok(len.try_into().unwrap_or(0))
}

/// For how long a TCP peer has left our repeated segments or probes unanswered. A closed window is an answer.
pub(crate) fn tcp_silence(fd: BorrowedFd<'_>) -> Duration {
    let mut len = size_of::<libc::tcp_info>() as libc::socklen_t;
    // SAFETY: the structure holds only integers, and the call writes at most `len` bytes of it.
    let info = unsafe {
        let mut info: libc::tcp_info = std::mem::zeroed();
        libc::getsockopt(fd.as_raw_fd(), libc::IPPROTO_TCP, libc::TCP_INFO, (&raw mut info).cast(), &mut len);
        info
    };
    let is_unanswered = info.tcpi_retransmits.max(info.tcpi_probes) >= 2;
    Duration::from_millis(if is_unanswered { info.tcpi_last_ack_recv.into() } else { 0 })
}

/// Caps TCP's pause between retransmissions and between window probes. Linux before 6.15 ignores it.
pub(crate) fn limit_retransmission_pause(fd: BorrowedFd<'_>, limit: Duration) {
    const TCP_RTO_MAX_MS: libc::c_int = 44;
    let (ms, len) = (limit.as_millis() as libc::c_int, size_of::<libc::c_int>() as libc::socklen_t);
    // SAFETY: the call reads one int, and the descriptor is open.
    unsafe {
        libc::setsockopt(fd.as_raw_fd(), libc::IPPROTO_TCP, TCP_RTO_MAX_MS, (&raw const ms).cast(), len)
    };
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

/// Gives a child `limits`, and has it sent SIGTERM when the thread that starts it ends, even by SIGKILL.
pub(crate) fn bind_to_parent(command: &mut Command, limits: Vec<(Resource, u64)>) {
    let parent = getpid();
    let prepare = move || {
        set_pdeathsig(Signal::SIGTERM)?;
        for &(resource, limit) in &limits {
            let limit = getrlimit(resource)?.1.min(limit as libc::rlim_t);
            setrlimit(resource, limit, limit)?;
        }
        if getppid() == parent { Ok(()) } else { Err(io::ErrorKind::NotFound.into()) }
    };
    // SAFETY: between fork and exec it makes only system calls, and allocates nothing.
    unsafe { command.pre_exec(prepare) };
}
