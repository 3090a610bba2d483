//! The UDP socket for status by SNMP.

use std::io::{self, ErrorKind};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, UdpSocket};
use std::os::fd::AsFd;

use crate::protocol::snmp::{self, Answer, MAX_MESSAGE_BYTES, RequestId};
use crate::wait::{Interest, readable};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SnmpOptions {
    pub(super) port: u16,
    pub(crate) community: String,
}

impl Default for SnmpOptions {
    fn default() -> Self {
        Self { port: snmp::DEFAULT_PORT, community: snmp::DEFAULT_COMMUNITY.to_owned() }
    }
}

#[derive(Debug)]
pub(crate) struct SnmpClient {
    socket: UdpSocket,
    community: String,
}

impl SnmpClient {
    pub(crate) fn new(mut printer: SocketAddr, options: &SnmpOptions) -> io::Result<Self> {
        printer.set_port(options.port);
        let any: IpAddr =
            if printer.is_ipv4() { Ipv4Addr::UNSPECIFIED.into() } else { Ipv6Addr::UNSPECIFIED.into() };
        let socket = UdpSocket::bind((any, 0))?;
        socket.connect(printer)?;
        socket.set_nonblocking(true)?;
        Ok(Self { socket, community: options.community.clone() })
    }

    pub(crate) fn interest(&self) -> Interest<'_> {
        readable(self.socket.as_fd())
    }

    /// A request that cannot be sent is as good as lost, and is retried like one.
    pub(crate) fn ask(&self, id: RequestId) {
        let _ = self.socket.send(&snmp::encode_request(id, &self.community));
    }

    /// Fails if the printer has said that nothing listens on the port.
    pub(crate) fn receive(&self) -> io::Result<Option<Answer>> {
        let mut datagram = [0; MAX_MESSAGE_BYTES];
        match self.socket.recv(&mut datagram) {
            Ok(len) => Ok(snmp::parse_answer(&datagram[..len])),
            Err(error) if error.kind() == ErrorKind::ConnectionRefused => Err(error),
            Err(_) => Ok(None),
        }
    }
}
