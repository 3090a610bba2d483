//! An RFCOMM connection to a paired printer.

use std::fmt;
use std::io;
use std::os::fd::AsFd;
use std::thread::sleep;
use std::time::Duration;

use nix::errno::Errno;
use nix::libc::AF_BLUETOOTH;
use socket2::{Socket, Type};

use super::{Link, OpenError, receive_from, stream_interest};
use crate::sys::{output_queue, rfcomm_address};
use crate::wait::{Interest, zero_if_not_ready};

/// Where a device with one serial port usually has it.
pub(super) const DEFAULT_CHANNEL: u8 = 1;
const BTPROTO_RFCOMM: i32 = 3;
/// A reset has to wait behind these.
const MAX_UNSENT_BYTES: usize = 8 * 1024;
/// Brother asks for this after opening, and between closing and opening again.
const PAUSE: Duration = Duration::from_millis(500);

/// Pauses when it is made and when it is dropped. As a link's last field, it is dropped after the close.
#[derive(Debug)]
pub(super) struct Pauses(());

impl Pauses {
    pub(super) fn after_opening() -> Self {
        sleep(PAUSE);
        Self(())
    }
}

impl Drop for Pauses {
    fn drop(&mut self) {
        sleep(PAUSE);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct BluetoothAddress {
    pub(super) device: [u8; 6],
    pub(crate) channel: u8,
}

impl fmt::Display for BluetoothAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.device.map(|byte| format!("{byte:02X}")).join(":"))
    }
}

#[derive(Debug)]
pub(super) struct BluetoothLink {
    socket: Socket,
    _pauses: Pauses,
}

impl BluetoothLink {
    pub(super) fn connect(address: &BluetoothAddress) -> Result<Self, OpenError> {
        let socket =
            Socket::new(AF_BLUETOOTH.into(), Type::STREAM, Some(BTPROTO_RFCOMM.into())).map_err(|error| {
                match error.kind() {
                    io::ErrorKind::PermissionDenied => OpenError::Policy(error),
                    _ => OpenError::NoBluetooth(error),
                }
            })?;
        socket.set_send_buffer_size(MAX_UNSENT_BYTES)?;
        socket.connect(&rfcomm_address(address.device, address.channel)).map_err(|error| {
            match error.raw_os_error().map(Errno::from_raw) {
                Some(Errno::EBUSY) => OpenError::Busy,
                Some(Errno::ECONNREFUSED) => OpenError::RefusedChannel(address.channel),
                Some(Errno::EPERM) => OpenError::Policy(error),
                // No adapter is up, or the printer does not know this one.
                Some(Errno::EHOSTUNREACH | Errno::EACCES | Errno::EBADE) => OpenError::NoBluetooth(error),
                _ => error.into(),
            }
        })?;
        socket.set_nonblocking(true)?;
        Ok(Self { socket, _pauses: Pauses::after_opening() })
    }
}

impl Link for BluetoothLink {
    fn interest(&self, has_data: bool) -> Interest<'_> {
        stream_interest(self.socket.as_fd(), has_data)
    }

    fn send(&mut self, bytes: &[u8]) -> io::Result<usize> {
        zero_if_not_ready(self.socket.send(bytes))
    }

    fn receive(&mut self, bytes: &mut Vec<u8>) -> io::Result<()> {
        receive_from(&self.socket, bytes)
    }

    /// A Bluetooth socket reports the room in its queue, not the content.
    fn backlog(&mut self) -> io::Result<usize> {
        Ok(self.socket.send_buffer_size()?.saturating_sub(output_queue(self.socket.as_fd())?))
    }
}
