//! Device URIs, split as `httpSeparateURI` splits them.

use std::net::Ipv6Addr;
use std::str::FromStr;

use super::TcpAddress;

const DEFAULT_PORT: u16 = 9100;

/// Where a queue's printer is.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum DeviceUri {
    Tcp(TcpAddress),
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum UriError {
    #[error("it does not begin with pj://")]
    Scheme,
    #[error("its host is not a name, an IPv4 address or an IPv6 address in brackets")]
    Host,
    #[error("its port is not a number from 1 to 65535")]
    Port,
    #[error("it has a path or options")]
    Resource,
}

impl FromStr for DeviceUri {
    type Err = UriError;

    fn from_str(uri: &str) -> Result<Self, UriError> {
        let rest = uri.strip_prefix("pj://").ok_or(UriError::Scheme)?;
        let (authority, resource) = rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len()));
        if !matches!(resource, "" | "/") {
            return Err(UriError::Resource);
        }
        let (host, port) = match authority.strip_prefix('[') {
            Some(bracketed) => {
                let (address, port) = bracketed.split_once(']').ok_or(UriError::Host)?;
                (ipv6_host(address), port)
            }
            None => {
                let (name, port) = authority.split_at(authority.find(':').unwrap_or(authority.len()));
                (is_name(name).then(|| name.to_owned()), port)
            }
        };
        Ok(Self::Tcp(TcpAddress {
            host: host.ok_or(UriError::Host)?,
            port: parse_port(port).ok_or(UriError::Port)?,
        }))
    }
}

fn is_name(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || "-._~".contains(c))
}

/// CUPS writes a link-local address as `v1.fe80::1+eth0`, RFC 6874 as `fe80::1%25eth0`.
fn ipv6_host(text: &str) -> Option<String> {
    let text = text.strip_prefix("v1.").unwrap_or(text);
    let is_address = |text: &str| text.parse::<Ipv6Addr>().is_ok();
    match text.split_once('+').or_else(|| text.split_once("%25")) {
        Some((address, zone)) => (is_address(address) && is_name(zone)).then(|| format!("{address}%{zone}")),
        None => is_address(text).then(|| text.to_owned()),
    }
}

fn parse_port(text: &str) -> Option<u16> {
    if text.is_empty() {
        return Some(DEFAULT_PORT);
    }
    let digits = text.strip_prefix(':').filter(|digits| !digits.starts_with('+'))?;
    digits.parse().ok().filter(|&port| port != 0)
}

#[cfg(all(test, feature = "libcups-tests"))]
mod conformance;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hosts_and_ports() {
        for (uri, host, port) in [
            ("pj://printer.local", "printer.local", 9100),
            ("pj://192.0.2.7:9101/", "192.0.2.7", 9101),
            ("pj://[::1]:19100", "::1", 19100),
            ("pj://[v1.fe80::1+wlan0]", "fe80::1%wlan0", 9100),
        ] {
            assert_eq!(uri.parse(), Ok(DeviceUri::Tcp(TcpAddress { host: host.into(), port })));
        }
    }

    #[test]
    fn each_mistake_is_named() {
        for (uri, error) in [
            ("socket://printer", UriError::Scheme),
            ("pj://", UriError::Host),
            ("pj://::1", UriError::Host),
            ("pj://printer:0", UriError::Port),
            ("pj://printer:65536", UriError::Port),
            ("pj://Brother/PJ-763?serial=X", UriError::Resource),
        ] {
            assert_eq!(uri.parse::<DeviceUri>(), Err(error), "{uri}");
        }
    }
}
