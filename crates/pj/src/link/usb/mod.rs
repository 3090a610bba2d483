//! The bulk endpoints of a USB printer.

mod devices;

use std::io::{self, Read, Write};
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::path::PathBuf;
use std::sync::Arc;
use std::task::{Context, Poll, Wake, Waker};
use std::time::{Duration, Instant};

use devices::PRINTER_CLASS;
pub(crate) use devices::{UsbAddress, UsbPrinter};
use nusb::descriptors::{InterfaceDescriptor, TransferType};
use nusb::transfer::{Buffer, Bulk, Completion, Direction, EndpointDirection, In, Out, TransferError};
use nusb::{Endpoint, ErrorKind, MaybeFuture};

use super::{Link, OpenError, pause_after_empty_read, usb_transfer};
use crate::model::USB_VENDOR_ID;
use crate::tr;
use crate::wait::{Interest, readable};

const BIDIRECTIONAL: u8 = 2;
const IPP_OVER_USB: u8 = 4;
const CANCEL_TIMEOUT: Duration = Duration::from_millis(200);

/// Dropping it gives the interface back to `usblp`.
pub(super) struct UsbLink {
    output: Endpoint<Bulk, Out>,
    input: Endpoint<Bulk, In>,
    /// The length of the one transfer that is under way.
    backlog: usize,
    last_sent: Instant,
    /// Becomes readable when a transfer ends.
    bell: UnixStream,
    waker: Waker,
    device_id: Option<String>,
}

struct Ring(UnixStream);

impl Wake for Ring {
    fn wake(self: Arc<Self>) {
        // If it is full, it is ringing already.
        let _ = (&self.0).write(&[0]);
    }
}

impl UsbLink {
    /// Takes the first printer at `address` that is free.
    pub(super) fn open(address: &UsbAddress) -> Result<Self, OpenError> {
        let mut failure = absent();
        for printer in UsbPrinter::list().filter(|printer| printer.is_at(address)) {
            match Self::claim(printer, address.interface) {
                Ok(link) => return Ok(link),
                Err(error) => failure = error,
            }
        }
        Err(failure)
    }

    fn claim(printer: UsbPrinter, number: Option<u8>) -> Result<Self, OpenError> {
        let device = printer.info.open().wait().map_err(|error| match error.kind() {
            ErrorKind::PermissionDenied => denied(printer.node()),
            _ => io::Error::from(error).into(),
        })?;
        let configuration = device.active_configuration().map_err(io::Error::other)?;
        let settings = |protocol| {
            let all = configuration.interface_alt_settings();
            all.filter(move |setting| setting.class() == PRINTER_CLASS && setting.protocol() == protocol)
        };
        let setting = settings(BIDIRECTIONAL)
            .find(|setting| number.is_none_or(|number| number == setting.interface_number()))
            .ok_or_else(|| io::Error::other(tr!("it has no two-way printer interface of that number")))?;
        let interface = device.detach_and_claim_interface(setting.interface_number()).wait().map_err(
            |error| match error.kind() {
                ErrorKind::Busy if settings(IPP_OVER_USB).next().is_some() => {
                    OpenError::IppUsb(printer.address.model.clone())
                }
                ErrorKind::Busy => OpenError::Busy,
                _ => io::Error::from(error).into(),
            },
        )?;
        // Some firmware loses the next job after a needless change of setting.
        if setting.alternate_setting() != 0 {
            interface.set_alt_setting(setting.alternate_setting()).wait().map_err(io::Error::from)?;
        }
        let (bell, ring) = UnixStream::pair()?;
        bell.set_nonblocking(true).and(ring.set_nonblocking(true))?;
        let link = Self {
            output: interface.endpoint(bulk_address(&setting, Direction::Out)?).map_err(io::Error::from)?,
            input: interface.endpoint(bulk_address(&setting, Direction::In)?).map_err(io::Error::from)?,
            backlog: 0,
            last_sent: Instant::now(),
            bell,
            waker: Arc::new(Ring(ring)).into(),
            device_id: printer.device_id,
        };
        // The first call submits the first read.
        link.waker.wake_by_ref();
        Ok(link)
    }
}

pub(super) fn absent() -> OpenError {
    io::Error::other(tr!("no such printer is connected")).into()
}

pub(super) fn denied(node: PathBuf) -> OpenError {
    OpenError::Permission {
        node,
        rule: format!("SUBSYSTEM==\"usb\", ATTR{{idVendor}}==\"{USB_VENDOR_ID:04x}\""),
    }
}

fn bulk_address(setting: &InterfaceDescriptor<'_>, direction: Direction) -> io::Result<u8> {
    setting
        .endpoints()
        .find(|it| {
            it.transfer_type() == TransferType::Bulk
                && it.direction() == direction
                && it.max_packet_size() > 0
        })
        .map(|endpoint| endpoint.address())
        .ok_or_else(|| io::Error::other(tr!("its printer interface lacks a bulk endpoint")))
}

/// The endpoint's transfer, if it has ended. If not, `waker` is told when it does.
fn ended<D: EndpointDirection>(
    endpoint: &mut Endpoint<Bulk, D>,
    waker: &Waker,
) -> io::Result<Option<Buffer>> {
    if endpoint.pending() == 0 {
        return Ok(None);
    }
    match endpoint.poll_next_complete(&mut Context::from_waker(waker)) {
        Poll::Pending => Ok(None),
        Poll::Ready(Completion { buffer, status: Ok(()), .. }) => Ok(Some(buffer)),
        Poll::Ready(Completion { status: Err(error), .. }) => {
            // A halt would outlast the link.
            if error == TransferError::Stall {
                let _ = endpoint.clear_halt().wait();
            }
            Err(io::Error::other(error))
        }
    }
}

impl Link for UsbLink {
    fn interest(&self, has_data: bool) -> Interest<'_> {
        if has_data && self.backlog == 0 {
            self.waker.wake_by_ref();
        }
        readable(self.bell.as_fd())
    }

    fn send(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.backlog()? > 0 {
            return Ok(0);
        }
        let transfer = usb_transfer(bytes);
        self.output.submit(transfer.into());
        (self.backlog, self.last_sent) = (transfer.len(), Instant::now());
        Ok(transfer.len())
    }

    /// Reads one packet at a time, since a longer read would hold back a full packet.
    fn receive(&mut self, bytes: &mut Vec<u8>) -> io::Result<()> {
        let _ = self.bell.read(&mut [0; 256]);
        if self.input.pending() == 0 {
            self.input.submit(Buffer::new(self.input.max_packet_size()));
        }
        if let Some(packet) = ended(&mut self.input, &self.waker)? {
            if packet.is_empty() {
                pause_after_empty_read(self.last_sent);
            }
            bytes.extend_from_slice(&packet);
            self.waker.wake_by_ref();
        }
        Ok(())
    }

    fn backlog(&mut self) -> io::Result<usize> {
        if ended(&mut self.output, &self.waker)?.is_some() {
            self.backlog = 0;
        }
        Ok(self.backlog)
    }

    fn device_id(&self) -> Option<&str> {
        self.device_id.as_deref()
    }
}

impl Drop for UsbLink {
    /// A transfer under way keeps the interface claimed.
    fn drop(&mut self) {
        fn cancel<D: EndpointDirection>(endpoint: &mut Endpoint<Bulk, D>) {
            endpoint.cancel_all();
            if endpoint.pending() > 0 {
                endpoint.wait_next_complete(CANCEL_TIMEOUT);
            }
        }
        cancel(&mut self.output);
        cancel(&mut self.input);
    }
}
