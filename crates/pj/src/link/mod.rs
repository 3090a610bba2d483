//! Ways to reach a printer. One module per kind of link.

mod access;
mod bluetooth;
mod dialogue;
mod discovery;
mod dnssd;
mod node;
mod opening;
mod query;
mod snmp;
mod tcp;
mod turn;
mod uri;
mod usb;

use std::io;
use std::net::SocketAddr;
use std::os::fd::BorrowedFd;
use std::path::PathBuf;
use std::time::{Duration, Instant};

pub(crate) use access::check_access;
pub(crate) use dialogue::Dialogue;
pub(crate) use discovery::{Found, discover};
pub(crate) use dnssd::announcement;
use nix::poll::PollFlags;
pub(crate) use opening::Opening;
pub(crate) use query::{
    QueryError, SnmpPoller, ask_in_raster_mode, parting_with, query_by_snmp, query_status,
};
pub(crate) use snmp::SnmpClient;
pub(crate) use turn::end_turns;
pub(crate) use uri::{Address, DeviceUri, UriError};
pub(crate) use usb::UsbPrinter;

use crate::tr;
use crate::wait::{Interest, zero_if_not_ready};

/// No system tells us when a backlog shrinks, so it is looked at this often.
pub(crate) const BACKLOG_POLL: Duration = Duration::from_millis(20);
/// A full-speed USB packet. Faster devices have multiples of it.
const USB_PACKET_BYTES: usize = 64;

/// An open connection to a printer. No call blocks, and any error means that the link is lost.
pub(crate) trait Link: Send {
    /// What to wait for before the next call.
    fn interest(&self, has_data: bool) -> Interest<'_>;

    /// Takes as much of `bytes` as there is room for, and returns how much that was.
    fn send(&mut self, bytes: &[u8]) -> io::Result<usize>;

    /// Appends what has arrived. An orderly close is `UnexpectedEof`.
    fn receive(&mut self, bytes: &mut Vec<u8>) -> io::Result<()>;

    /// Bytes that were sent and have not reached the printer.
    fn backlog(&mut self) -> io::Result<usize>;

    /// Whether the printer has stopped acknowledging. When that lasts, it is an error.
    fn is_unreachable(&self) -> io::Result<bool> {
        Ok(false)
    }

    /// Lets a job's last bytes queue behind a full backlog, if the system delivers them after we exit.
    fn make_room(&mut self) {}

    /// Says that no more will come. Returns whether the printer then closes its end.
    fn finish(&mut self) -> bool {
        false
    }

    fn peer(&self) -> Option<SocketAddr> {
        None
    }

    fn device_id(&self) -> Option<&str> {
        None
    }
}

/// Why a link did not open, and the cure.
#[derive(Debug, thiserror::Error)]
pub(crate) enum OpenError {
    #[error("{}", tr!("{cause}. Check that it is on, and plugged in or in range", cause = .0))]
    Absent(#[from] io::Error),
    #[error("{}", tr!("another program is using it. Wait for that to finish, or close it"))]
    Busy,
    #[error("{}", tr!("ipp-usb holds it. Put the lines \"[Brother {model}]\" and \"blacklist = true\" in /etc/ipp-usb/quirks/pj.conf, then plug the printer in again", model = .0))]
    IppUsb(String),
    #[error("{}", tr!("permission to open {node} is denied. It must be open to the group lp, and the user in that group: put '{rule}, GROUP=\"lp\", MODE=\"0660\"' in /etc/udev/rules.d/70-pj.rules, then connect the printer again", node = format_args!("{node:?}"), rule))]
    Permission { node: PathBuf, rule: String },
    #[error("{}", tr!("Bluetooth is not available ({cause}). Turn the adapter on, and pair the printer with bluetoothctl", cause = .0))]
    NoBluetooth(io::Error),
    #[error("{}", tr!("it refuses RFCOMM channel {channel}. Close any other connection to it, or find its serial port's channel with sdptool browse and put channel=N in the URI", channel = .0))]
    RefusedChannel(u8),
    #[error("{}", tr!("a security policy denies the connection ({cause}). Look for the denial in the log of AppArmor, SELinux or the firewall, and allow it there", cause = .0))]
    Policy(io::Error),
    #[error("{}", tr!("it is not a character device, such as /dev/rfcomm0 or /dev/usb/lp0"))]
    NotADevice,
}

/// Tries once. It can block for many seconds.
pub(crate) fn open(address: &Address) -> Result<Box<dyn Link>, OpenError> {
    Ok(match address {
        Address::Tcp(address) => Box::new(tcp::TcpLink::connect(address)?),
        Address::Usb(address) => Box::new(usb::UsbLink::open(address)?),
        Address::Node(path) => Box::new(node::NodeLink::open(path)?),
        Address::Bluetooth(address) => Box::new(bluetooth::BluetoothLink::connect(address)?),
    })
}

/// A USB printer with nothing to say may answer a read with no bytes, at once and every time.
///
/// The pause that keeps this from using a processor is left out while data moves.
fn pause_after_empty_read(last_sent: Instant) {
    const MOVING: Duration = Duration::from_millis(100);
    if last_sent.elapsed() > MOVING {
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// One read from a stream whose end means that the printer has closed it.
fn receive_from(mut stream: impl io::Read, bytes: &mut Vec<u8>) -> io::Result<()> {
    let mut buffer = [0; 1024];
    let len = match stream.read(&mut buffer) {
        Ok(0) => return Err(io::ErrorKind::UnexpectedEof.into()),
        result => zero_if_not_ready(result)?,
    };
    bytes.extend_from_slice(&buffer[..len]);
    Ok(())
}

fn stream_interest(fd: BorrowedFd<'_>, has_data: bool) -> Interest<'_> {
    (fd, if has_data { PollFlags::POLLIN | PollFlags::POLLOUT } else { PollFlags::POLLIN })
}

/// The start of `bytes` that makes one USB transfer.
///
/// It ends in a short packet. A device may sit on a full last packet, waiting for more, and not
/// every device takes the empty packet that would otherwise end the transfer.
fn usb_transfer(bytes: &[u8]) -> &[u8] {
    const MAX_BYTES: usize = 4096;
    let len = bytes.len().min(MAX_BYTES);
    &bytes[..if len.is_multiple_of(USB_PACKET_BYTES) { len.saturating_sub(1) } else { len }]
}
