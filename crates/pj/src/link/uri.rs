//! Device URIs, split as `httpSeparateURI` splits them.

use std::fmt;
use std::net::Ipv6Addr;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::str::FromStr;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::bluetooth::{BluetoothAddress, DEFAULT_CHANNEL};
use super::snmp::SnmpOptions;
use super::tcp::{DEFAULT_PORT, TcpAddress};
use super::usb::UsbAddress;
use crate::handshake::TopSpeed;
use crate::model::MANUFACTURER;
use crate::protocol::status::StatusChannel;
use crate::quoted::Quoted;
use crate::tr;

const ENCODED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b'/');
const FORMS: &str = "pj://HOST:PORT, pj://Brother/MODEL?serial=X, pj://bluetooth/ADDRESS, pj:/dev/NODE";
const RFCOMM_CHANNELS: RangeInclusive<u8> = 1..=30;

/// Where a queue's printer is, and how to get its status.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct DeviceUri {
    pub(crate) address: Address,
    pub(crate) status: StatusChannel,
    pub(crate) snmp: SnmpOptions,
    /// For a printer that is faster than Brother states.
    pub(crate) top_speed: Option<TopSpeed>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Address {
    Tcp(TcpAddress),
    Usb(UsbAddress),
    Node(PathBuf),
    Bluetooth(BluetoothAddress),
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum UriError {
    #[error("{}", tr!("it is none of {forms}", forms = FORMS))]
    Form,
    #[error("{}", tr!("its host is not a name, an IPv4 address or an IPv6 address in brackets, as in pj://HOST:PORT"))]
    Host,
    #[error("{}", tr!("its port is not a number from 1 to 65535, as in pj://HOST:PORT"))]
    Port,
    #[error("{}", tr!("its Bluetooth address is not of the form AA-BB-CC-DD-EE-FF"))]
    BluetoothAddress,
    #[error("{}", tr!("it has the option {option}, and this link takes only {known}", option = Quoted(.name), known))]
    UnknownOption { name: String, known: &'static str },
    #[error("{}", tr!("its option {name} is not {expected}", name, expected))]
    BadValue { name: String, expected: &'static str },
}

impl FromStr for DeviceUri {
    type Err = UriError;

    fn from_str(uri: &str) -> Result<Self, UriError> {
        let rest = uri.strip_prefix("pj:").ok_or(UriError::Form)?;
        let (place, query) = rest.split_once('?').unwrap_or((rest, ""));
        let address = parse_address(place)?;
        // Every model answers on a direct link, so silence there is a printer that is off.
        let status =
            if matches!(address, Address::Tcp(_)) { StatusChannel::Auto } else { StatusChannel::InBand };
        let mut uri = Self { address, status, snmp: SnmpOptions::default(), top_speed: None };
        for option in query.split('&').filter(|option| !option.is_empty()) {
            let (name, value) = option.split_once('=').unwrap_or((option, ""));
            uri.set(name, decode(value))?;
        }
        Ok(uri)
    }
}

impl DeviceUri {
    /// Our URI for the printer that a `pj`, `usb` or `socket` URI names.
    pub(crate) fn adopt(uri: &str) -> Option<String> {
        match uri.split_once(':')? {
            ("pj" | "usb", rest) => Some(format!("pj:{rest}")),
            // Its options are time-outs that we do not have.
            ("socket", rest) => Some(format!("pj:{}", rest.split('?').next()?)),
            _ => None,
        }
    }

    fn set(&mut self, name: &str, value: String) -> Result<(), UriError> {
        let bad = |expected| UriError::BadValue { name: name.to_owned(), expected };
        match (&mut self.address, name) {
            (address, "status") => {
                let is_possible = |it: &_| *it != StatusChannel::Snmp || matches!(address, Address::Tcp(_));
                let channel = StatusChannel::named(&value).filter(is_possible);
                self.status = channel.ok_or_else(|| bad(tr!("auto, inband, off or, on a network, snmp")))?;
            }
            (_, "top-speed") => {
                self.top_speed = Some(TopSpeed(value.parse().map_err(|_| bad(tr!("from 1 to 65535")))?))
            }
            (Address::Tcp(_), "snmp-port") => {
                self.snmp.port = port_number(&value).ok_or(bad(tr!("from 1 to 65535")))?
            }
            (Address::Tcp(_), "community") => self.snmp.community = value,
            (Address::Usb(usb), "serial") => usb.serial = Some(value),
            (Address::Usb(usb), "interface") => {
                usb.interface = Some(value.parse().map_err(|_| bad(tr!("from 0 to 255")))?)
            }
            (Address::Bluetooth(bluetooth), "channel") => {
                let channel = value.parse().ok().filter(|channel| RFCOMM_CHANNELS.contains(channel));
                bluetooth.channel = channel.ok_or(bad(tr!("from 1 to 30")))?;
            }
            (address, _) => {
                let known = match address {
                    Address::Tcp(_) => tr!("status, snmp-port, community and top-speed"),
                    Address::Usb(_) => tr!("serial, interface, status and top-speed"),
                    Address::Node(_) => tr!("status and top-speed"),
                    Address::Bluetooth(_) => tr!("channel, status and top-speed"),
                };
                return Err(UriError::UnknownOption { name: name.to_owned(), known });
            }
        }
        Ok(())
    }
}

impl Address {
    /// The URI that discovery lists. That of a USB printer is the stock `usb` backend's, but for the scheme.
    pub(crate) fn uri(&self) -> String {
        let encode = |text: &str| utf8_percent_encode(text, ENCODED).to_string();
        match self {
            Self::Tcp(TcpAddress { host, port }) => format!("pj://{host}:{port}"),
            Self::Usb(usb) => {
                let serial = usb.serial.as_deref().map(|serial| format!("serial={}", encode(serial)));
                let interface = usb.interface.map(|number| format!("interface={number}"));
                let query = serial.into_iter().chain(interface).collect::<Vec<_>>().join("&");
                format!("pj://{MANUFACTURER}/{}?{query}", encode(&usb.model)).trim_end_matches('?').to_owned()
            }
            Self::Node(path) => format!("pj:{}", encode(&path.to_string_lossy())),
            Self::Bluetooth(address) => format!("pj://bluetooth/{address}?channel={}", address.channel),
        }
    }

    /// Whether the two lead to one printer. It may look up host names.
    pub(crate) fn is_same_printer(&self, other: &Self) -> bool {
        match (self, other) {
            _ if self == other => true,
            (Self::Usb(one), Self::Usb(other)) => one.admits(other) || other.admits(one),
            (Self::Tcp(one), Self::Tcp(other)) if one.port == other.port => {
                let [one, other] = [one, other].map(|address| address.resolve().unwrap_or_default());
                one.iter().any(|address| other.contains(address))
            }
            _ => false,
        }
    }

    /// Whether [`Self::uri`] leads back to this address.
    pub(super) fn is_spellable(&self) -> bool {
        self.uri().parse().is_ok_and(|uri: DeviceUri| uri.address == *self)
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Tcp(address) => address.fmt(f),
            Self::Usb(address) => address.fmt(f),
            Self::Node(path) => path.display().fmt(f),
            Self::Bluetooth(address) => f.write_str(&tr!("Bluetooth address {address}", address)),
        }
    }
}

fn parse_address(place: &str) -> Result<Address, UriError> {
    let (authority, path) = match place.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/').unwrap_or(rest.len())),
        None => ("", place),
    };
    match path.strip_prefix('/').unwrap_or_default() {
        "" if place.starts_with("//") => parse_host_and_port(authority).map(Address::Tcp),
        "" => Err(UriError::Form),
        _ if authority.is_empty() => Ok(Address::Node(decode(path).into())),
        model if authority.eq_ignore_ascii_case(MANUFACTURER) => {
            Ok(Address::Usb(UsbAddress { model: decode(model), serial: None, interface: None }))
        }
        address if authority.eq_ignore_ascii_case("bluetooth") => {
            let device = parse_bluetooth(address).ok_or(UriError::BluetoothAddress)?;
            Ok(Address::Bluetooth(BluetoothAddress { device, channel: DEFAULT_CHANNEL }))
        }
        _ => Err(UriError::Form),
    }
}

fn parse_host_and_port(authority: &str) -> Result<TcpAddress, UriError> {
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
    let port =
        if port.is_empty() { Some(DEFAULT_PORT) } else { port.strip_prefix(':').and_then(port_number) };
    Ok(TcpAddress { host: host.ok_or(UriError::Host)?, port: port.ok_or(UriError::Port)? })
}

/// With dashes, or with the colons that `bluetoothctl` shows.
fn parse_bluetooth(text: &str) -> Option<[u8; 6]> {
    let byte =
        |pair: &str| u8::from_str_radix(pair, 16).ok().filter(|_| pair.len() == 2 && !pair.starts_with('+'));
    text.split(['-', ':']).map(byte).collect::<Option<Vec<_>>>()?.try_into().ok()
}

fn decode(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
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

fn port_number(digits: &str) -> Option<u16> {
    digits.parse().ok().filter(|&port| port != 0 && !digits.starts_with('+'))
}

#[cfg(all(test, feature = "libcups-tests"))]
mod conformance;
#[cfg(test)]
mod tests;
