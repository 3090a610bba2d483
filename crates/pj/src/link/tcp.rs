//! A raw TCP connection to the printer.

use std::fmt;
use std::io::{self, Write};
use std::net::{Shutdown, SocketAddr, TcpStream, ToSocketAddrs};
use std::os::fd::AsFd;
use std::time::Duration;

use socket2::{SockRef, TcpKeepalive};

use super::{Link, dnssd, receive_from, stream_interest};
use crate::sys::output_queue;
use crate::wait::{Interest, zero_if_not_ready};

pub(super) const DEFAULT_PORT: u16 = 9100;
const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
/// A reset has to wait behind these.
const MAX_UNSENT_BYTES: u32 = 16 * 1024;
/// A printer that loses power sends nothing. Probes find it gone, or restarted.
const KEEPALIVE_INTERVAL: Duration = Duration::from_secs(1);
const KEEPALIVE_PROBES: u32 = 30;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TcpAddress {
    pub(crate) host: String,
    pub(crate) port: u16,
}

impl TcpAddress {
    /// Discovery gives `.local` names, which not every system can look up.
    pub(super) fn resolve(&self) -> io::Result<Vec<SocketAddr>> {
        let look_up = |host: &str| (host, self.port).to_socket_addrs().map(Iterator::collect);
        look_up(&self.host).or_else(|error| look_up(&dnssd::resolve(&self.host).ok_or(error)?))
    }
}

impl fmt::Display for TcpAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, port {}", self.host, self.port)
    }
}

#[derive(Debug)]
pub(super) struct TcpLink(TcpStream);

impl TcpLink {
    /// Tries each address of the host once.
    pub(super) fn connect(address: &TcpAddress) -> io::Result<Self> {
        let mut failure = io::Error::other("the name has no address");
        for candidate in address.resolve()? {
            match TcpStream::connect_timeout(&candidate, CONNECT_TIMEOUT) {
                Ok(stream) => return Self::new(stream),
                Err(error) => failure = error,
            }
        }
        Err(failure)
    }

    fn new(stream: TcpStream) -> io::Result<Self> {
        // Status requests are short, and each one holds up a page.
        stream.set_nodelay(true)?;
        stream.set_nonblocking(true)?;
        let socket = SockRef::from(&stream);
        let probes = TcpKeepalive::new().with_time(KEEPALIVE_INTERVAL).with_interval(KEEPALIVE_INTERVAL);
        socket.set_tcp_keepalive(&probes.with_retries(KEEPALIVE_PROBES))?;
        // Without it a cancel is only slower.
        let _ = socket.set_tcp_notsent_lowat(MAX_UNSENT_BYTES);
        Ok(Self(stream))
    }
}

impl Link for TcpLink {
    fn interest(&self, has_data: bool) -> Interest<'_> {
        stream_interest(self.0.as_fd(), has_data)
    }

    fn send(&mut self, bytes: &[u8]) -> io::Result<usize> {
        zero_if_not_ready(self.0.write(bytes))
    }

    fn receive(&mut self, bytes: &mut Vec<u8>) -> io::Result<()> {
        receive_from(&self.0, bytes)
    }

    fn backlog(&mut self) -> io::Result<usize> {
        output_queue(self.0.as_fd())
    }

    fn make_room(&mut self) {
        let _ = SockRef::from(&self.0).set_tcp_notsent_lowat(u32::MAX);
    }

    fn finish(&mut self) -> bool {
        // If the connection is gone, the next read says how.
        let _ = self.0.shutdown(Shutdown::Write);
        true
    }

    fn peer(&self) -> Option<SocketAddr> {
        self.0.peer_addr().ok()
    }
}
