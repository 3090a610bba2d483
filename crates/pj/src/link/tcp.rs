//! A raw TCP connection to the printer.

use std::fmt;
use std::io::{self, Write};
use std::net::{Shutdown, SocketAddr, TcpStream, ToSocketAddrs};
use std::os::fd::AsFd;
use std::time::Duration;

use socket2::{SockRef, TcpKeepalive};

use super::turn::in_turn;
use super::{Link, OpenError, dnssd, receive_from, stream_interest};
use crate::sys::{limit_retransmission_pause, output_queue, tcp_silence};
use crate::tr;
use crate::wait::{Interest, zero_if_not_ready};

pub(super) const DEFAULT_PORT: u16 = 9100;
const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
/// A reset has to wait behind these.
const MAX_UNSENT_BYTES: u32 = 16 * 1024;
/// A printer that loses power sends nothing. Probes find it gone, or restarted.
const KEEPALIVE_INTERVAL: Duration = Duration::from_secs(1);
const KEEPALIVE_PROBES: u32 = 30;
const UNREACHABLE: Duration = Duration::from_secs(3);
/// TCP's pauses grow past 10 s from here on, so a new connection finds the printer sooner.
const GONE: Duration = Duration::from_secs(20);
const LONGEST_OUTAGE: Duration = Duration::from_secs(24 * 60 * 60);
const MAX_RETRANSMISSION_PAUSE: Duration = Duration::from_secs(3);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TcpAddress {
    pub(crate) host: String,
    pub(crate) port: u16,
}

impl TcpAddress {
    /// Discovery gives `.local` names, which not every system can look up.
    pub(crate) fn resolve(&self) -> io::Result<Vec<SocketAddr>> {
        let look_up = |host: &str| (host, self.port).to_socket_addrs();
        look_up(&self.host).map(Iterator::collect).or_else(|error| {
            let addresses = dnssd::resolve(&self.host).ok_or(error)?;
            Ok(addresses.iter().filter_map(|address| look_up(address).ok()).flatten().collect())
        })
    }
}

impl fmt::Display for TcpAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&tr!("{host}, port {port}", host = self.host, port = self.port))
    }
}

#[derive(Debug)]
pub(super) struct TcpLink(TcpStream);

impl TcpLink {
    /// Tries each address of the host once.
    pub(super) fn connect(address: &TcpAddress) -> Result<Self, OpenError> {
        let mut failure = io::Error::other(tr!("the name has no address")).into();
        for candidate in address.resolve()? {
            let connect = || {
                TcpStream::connect_timeout(&candidate, CONNECT_TIMEOUT).map_err(|error| match error.kind() {
                    io::ErrorKind::PermissionDenied => OpenError::Policy(error),
                    _ => error.into(),
                })
            };
            match in_turn(candidate, connect) {
                Ok(stream) => return Ok(Self::new(stream)?),
                Err(OpenError::Busy) => return Err(OpenError::Busy),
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
        limit_retransmission_pause(stream.as_fd(), MAX_RETRANSMISSION_PAUSE);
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

    fn is_unreachable(&self) -> io::Result<bool> {
        let silence = tcp_silence(self.0.as_fd());
        if silence < GONE {
            return Ok(silence >= UNREACHABLE);
        }
        // The socket has to outlast the outage, so that closing it then resets the printer's end.
        let socket = SockRef::from(&self.0);
        socket.set_tcp_user_timeout(Some(LONGEST_OUTAGE))?;
        socket.set_linger(Some(Duration::ZERO))?;
        Err(io::ErrorKind::TimedOut.into())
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
