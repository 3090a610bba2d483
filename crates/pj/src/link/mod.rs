//! Ways to reach a printer. One module per kind of link.

mod tcp;
mod uri;

pub(crate) use tcp::{TcpAddress, TcpLink};
pub(crate) use uri::{DeviceUri, UriError};
