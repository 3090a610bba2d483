//! Descriptors 3 and 4, on which filters hear the printer and ask the backend.

use std::os::fd::{AsRawFd, BorrowedFd, RawFd};

use nix::errno::Errno;
use nix::poll::PollFlags;
use nix::sys::socket::{MsgFlags, getsockopt, recv, send, sockopt};

use crate::sys::inherited;
use crate::wait::{Interest, is_ready, readable};

const BACK_CHANNEL: RawFd = 3;
const SIDE_CHANNEL: RawFd = 4;
/// Command, status, and the length of the data, high byte first.
const HEADER_BYTES: usize = 4;

const DRAIN_OUTPUT: u8 = 2;
const GET_BIDI: u8 = 3;
const GET_DEVICE_ID: u8 = 4;
const GET_STATE: u8 = 5;
const GET_CONNECTED: u8 = 8;

const STATUS_OK: u8 = 1;
const STATUS_NOT_IMPLEMENTED: u8 = 7;

const STATE_ONLINE: u8 = 1;
const STATE_BUSY: u8 = 2;
const STATE_ERROR: u8 = 4;
const STATE_MEDIA_EMPTY: u8 = 32;

/// What a filter can ask about.
#[derive(Debug)]
pub(crate) struct Facts {
    pub(crate) is_connected: bool,
    pub(crate) is_two_way: bool,
    pub(crate) is_busy: bool,
    pub(crate) has_error: bool,
    pub(crate) lacks_paper: bool,
    /// The printer has all that the filters have written.
    pub(crate) is_drained: bool,
    pub(crate) device_id: Option<String>,
}

#[derive(Debug)]
pub(crate) struct SideChannel {
    /// `None` when run by hand, and once the filters have gone.
    socket: Option<BorrowedFd<'static>>,
    back_channel: Option<BorrowedFd<'static>>,
    requests: Vec<u8>,
}

impl SideChannel {
    /// Call it before opening any file, which would take one of the two numbers if it were free.
    pub(crate) fn inherit() -> Self {
        let socket = inherited(SIDE_CHANNEL).filter(|fd| getsockopt(fd, sockopt::SockType).is_ok());
        Self { socket, back_channel: socket.and(inherited(BACK_CHANNEL)), requests: Vec::new() }
    }

    /// Requests are answered in order, so none is read behind a drain.
    pub(crate) fn interest(&self) -> Option<Interest<'_>> {
        self.socket.filter(|_| !self.awaits_drain()).map(readable)
    }

    pub(crate) fn awaits_drain(&self) -> bool {
        self.first_request().is_some_and(|(command, _)| command == DRAIN_OUTPUT)
    }

    pub(crate) fn receive(&mut self) {
        let Some(socket) = self.socket else { return };
        let mut buffer = [0; 1024];
        match recv(socket.as_raw_fd(), &mut buffer, MsgFlags::MSG_DONTWAIT) {
            Ok(len @ 1..) => self.requests.extend_from_slice(&buffer[..len]),
            Err(Errno::EAGAIN | Errno::EINTR) => {}
            _ => self.socket = None,
        }
    }

    pub(crate) fn answer(&mut self, facts: impl Fn() -> Facts) {
        while let Some((socket, (command, len))) = self.socket.zip(self.first_request()) {
            let facts = facts();
            let data = match command {
                DRAIN_OUTPUT if !facts.is_drained => return,
                DRAIN_OUTPUT => Some(Vec::new()),
                GET_BIDI => Some(vec![facts.is_two_way.into()]),
                GET_STATE => Some(vec![facts.state()]),
                GET_CONNECTED => Some(vec![facts.is_connected.into()]),
                GET_DEVICE_ID => facts.device_id.map(String::into_bytes),
                _ => None,
            };
            let status = if data.is_some() { STATUS_OK } else { STATUS_NOT_IMPLEMENTED };
            let data = data.unwrap_or_default();
            let reply = [&[command, status][..], &(data.len() as u16).to_be_bytes(), &data].concat();
            // A filter that does not read its answers does not get them.
            let _ = send(socket.as_raw_fd(), &reply, MsgFlags::MSG_DONTWAIT);
            self.requests.drain(..len);
        }
    }

    /// Offers the printer's bytes to the filters. Usually nobody reads them.
    pub(crate) fn pass_back(&self, bytes: &[u8]) {
        if let Some(pipe) =
            self.back_channel.filter(|&pipe| !bytes.is_empty() && is_ready((pipe, PollFlags::POLLOUT)))
        {
            let _ = nix::unistd::write(pipe, bytes);
        }
    }

    /// Its command and length, once all of it is here.
    fn first_request(&self) -> Option<(u8, usize)> {
        let &[command, _, high, low] = self.requests.first_chunk()?;
        let len = HEADER_BYTES + usize::from(u16::from_be_bytes([high, low]));
        (self.requests.len() >= len).then_some((command, len))
    }
}

impl Facts {
    fn state(&self) -> u8 {
        let bits = [
            (self.is_connected, STATE_ONLINE),
            (self.is_busy, STATE_BUSY),
            (self.has_error, STATE_ERROR),
            (self.lacks_paper, STATE_MEDIA_EMPTY),
        ];
        bits.into_iter().filter(|bit| bit.0).map(|bit| bit.1).sum()
    }
}
