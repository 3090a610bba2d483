//! Programs on this machine take turns at a network printer, which may accept them all at once.

use std::io::ErrorKind;
use std::net::SocketAddr;
use std::os::linux::net::SocketAddrExt;
use std::os::unix::net::{self, UnixDatagram};
use std::sync::{Mutex, PoisonError};

use super::OpenError;

/// A turn lasts until the process ends, so that nobody gets in while a job reconnects.
static HELD: Mutex<Vec<(SocketAddr, UnixDatagram)>> = Mutex::new(Vec::new());

/// Runs `connect` in this process's turn at `printer`, and keeps the turn if that succeeds.
///
/// The lock is a name among the abstract sockets. Every user can take it, and no crash leaves it behind.
pub(super) fn in_turn<T>(
    printer: SocketAddr,
    connect: impl FnOnce() -> Result<T, OpenError>,
) -> Result<T, OpenError> {
    let mut held = HELD.lock().unwrap_or_else(PoisonError::into_inner);
    if held.iter().any(|turn| turn.0 == printer) {
        return connect();
    }
    let name = net::SocketAddr::from_abstract_name(format!("printer-driver-pj/{printer}"));
    let lock = match name.and_then(|name| UnixDatagram::bind_addr(&name)) {
        Err(error) if error.kind() == ErrorKind::AddrInUse => return Err(OpenError::Busy),
        // A system that forbids the lock can still print.
        lock => lock.ok(),
    };
    connect().inspect(|_| held.extend(lock.map(|lock| (printer, lock))))
}

/// Lets other programs have the printers, such as a backend that this process starts.
pub(crate) fn end_turns() {
    HELD.lock().unwrap_or_else(PoisonError::into_inner).clear();
}
