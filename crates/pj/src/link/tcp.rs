//! A raw TCP connection to the printer.

use std::fmt;
use std::io::{self, ErrorKind, Read, Write};
use std::net::{Shutdown, TcpStream, ToSocketAddrs};
use std::os::fd::{AsFd, BorrowedFd};
use std::time::Duration;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct TcpAddress {
    pub(crate) host: String,
    pub(crate) port: u16,
}

impl fmt::Display for TcpAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, port {}", self.host, self.port)
    }
}

/// A connection on which no call blocks, except [`Self::send_last`].
#[derive(Debug)]
pub(crate) struct TcpLink(TcpStream);

impl TcpLink {
    /// Tries each address of the host once.
    pub(crate) fn connect(address: &TcpAddress) -> io::Result<Self> {
        let mut failure = io::Error::other("the name has no address");
        for candidate in (address.host.as_str(), address.port).to_socket_addrs()? {
            match TcpStream::connect_timeout(&candidate, CONNECT_TIMEOUT) {
                Ok(stream) => {
                    // Status requests are short, and each one holds up a page.
                    stream.set_nodelay(true)?;
                    stream.set_nonblocking(true)?;
                    return Ok(Self(stream));
                }
                Err(error) => failure = error,
            }
        }
        Err(failure)
    }

    /// Sends as much of `bytes` as there is room for, and returns how much that was.
    pub(crate) fn send(&mut self, bytes: &[u8]) -> io::Result<usize> {
        zero_if_not_ready(self.0.write(bytes))
    }

    /// Returns what has arrived, or `None` once the printer has closed the connection.
    pub(crate) fn receive<'a>(&mut self, buffer: &'a mut [u8]) -> io::Result<Option<&'a [u8]>> {
        match self.0.read(buffer) {
            Ok(0) => Ok(None),
            result => Ok(Some(&buffer[..zero_if_not_ready(result)?])),
        }
    }

    /// Sends `bytes`, unless the printer stalls for `patience`, and tells it that no more will come.
    pub(crate) fn send_last(&mut self, bytes: &[u8], patience: Duration) -> io::Result<()> {
        self.0.set_nonblocking(false)?;
        self.0.set_write_timeout(Some(patience))?;
        self.0.write_all(bytes)?;
        self.0.set_nonblocking(true)?;
        self.0.shutdown(Shutdown::Write)
    }
}

impl AsFd for TcpLink {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.0.as_fd()
    }
}

fn zero_if_not_ready(result: io::Result<usize>) -> io::Result<usize> {
    match result {
        Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => Ok(0),
        result => result,
    }
}
