//! From what the user names, a queue or a URI or a host or nothing, to a printer.

use std::net::{Ipv6Addr, ToSocketAddrs};

use super::list::{NONE_FOUND, find_printers};
use super::scheduler::{self, SchedulerError};
use crate::cups::Quoted;
use crate::link::{DeviceUri, UriError};

/// The ways to name a printer, which are the same for every command.
#[derive(Debug, Default, clap::Args)]
pub(super) struct PrinterName {
    /// A CUPS queue, a device URI, or a host name or address [default: the only queue of this driver, or the only printer found]
    #[arg(value_name = "PRINTER")]
    pub(super) printer: Option<String>,
    /// Another way to give PRINTER
    #[arg(long)]
    pub(super) uri: Option<String>,
}

/// What a printer's name has turned out to be.
#[derive(Debug)]
pub(super) struct Named {
    pub(super) uri: String,
    /// As CUPS spells it.
    pub(super) queue: Option<String>,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum TargetError {
    #[error("cannot use the URI {uri}: {1}", uri = Quoted(.0))]
    Uri(String, UriError),
    #[error(transparent)]
    Scheduler(#[from] SchedulerError),
    #[error(
        "CUPS has no queue {}, and no host has that name. Give a queue that \"lpstat -v\" lists, the printer's IP address, or a URI from \"pjctl list\"",
        Quoted(.0)
    )]
    NoQueue(String),
    #[error("the printer is named twice, by an argument and by --uri; keep one")]
    Twice,
    #[error("{NONE_FOUND}")]
    NoPrinter,
    #[error("there are several printers; name one of {}", .0.join(", "))]
    Several(Vec<String>),
}

impl PrinterName {
    pub(super) fn given(&self) -> Result<Option<&str>, TargetError> {
        match (&self.printer, &self.uri) {
            (Some(_), Some(_)) => Err(TargetError::Twice),
            (printer, uri) => Ok(printer.as_deref().or(uri.as_deref())),
        }
    }

    /// `None` if the user has named no printer.
    pub(super) fn look_up(&self) -> Result<Option<Named>, TargetError> {
        self.given()?.map(look_up).transpose()
    }

    /// With no name, this is the only queue that uses `pj`, or else the only printer that is found.
    pub(super) fn find(&self) -> Result<Named, TargetError> {
        self.look_up()?.map_or_else(only_printer, Ok)
    }
}

impl Named {
    pub(super) fn device(&self) -> Result<DeviceUri, TargetError> {
        parse_uri(&self.uri)
    }
}

/// A queue outranks a host of the same name.
fn look_up(name: &str) -> Result<Named, TargetError> {
    let device = |uri| Named { uri, queue: None };
    if is_uri(name) {
        return Ok(device(if name.starts_with('/') { format!("pj:{name}") } else { name.to_owned() }));
    }
    find_queue(name).or_else(|error| {
        let is_host =
            name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-') && name.contains(char::is_alphabetic);
        let of_host = || (is_host && (name, 0).to_socket_addrs().is_ok()).then(|| format!("pj://{name}"));
        address_uri(name).or_else(of_host).map(device).ok_or(error)
    })
}

/// Whether `word` names a printer for certain. No host is looked up.
pub(super) fn is_printer(word: &str) -> bool {
    is_uri(word) || address_uri(word).is_some() || find_queue(word).is_ok()
}

/// No queue's name has a slash.
pub(super) fn is_uri(text: &str) -> bool {
    text.contains('/')
}

/// The URI for an IP or Bluetooth address, or for a host name with a domain or a port.
fn address_uri(text: &str) -> Option<String> {
    let (address, zone) = text.split_once('%').map_or((text, None), |(address, zone)| (address, Some(zone)));
    if address.parse::<Ipv6Addr>().is_ok() {
        return Some(format!(
            "pj://[{address}{}]",
            zone.map(|zone| format!("%25{zone}")).unwrap_or_default()
        ));
    }
    let network = text.contains(['.', ':']).then(|| format!("pj://{text}"));
    std::iter::once(format!("pj://bluetooth/{}", text.replace(':', "-")))
        .chain(network)
        .find(|uri| parse_uri(uri).is_ok())
}

/// It also takes the URIs of the stock `usb` and `socket` backends.
pub(super) fn parse_uri(uri: &str) -> Result<DeviceUri, TargetError> {
    DeviceUri::adopt(uri).unwrap_or_default().parse().map_err(|error| TargetError::Uri(uri.to_owned(), error))
}

fn find_queue(name: &str) -> Result<Named, TargetError> {
    let queue = scheduler::devices()?.into_iter().find(|queue| queue.0.eq_ignore_ascii_case(name));
    let (queue, uri) = queue.ok_or_else(|| TargetError::NoQueue(name.to_owned()))?;
    Ok(Named { uri, queue: Some(queue) })
}

fn only_printer() -> Result<Named, TargetError> {
    let queues = scheduler::devices().unwrap_or_default().into_iter().filter(|it| it.1.starts_with("pj:"));
    let mut choices: Vec<_> = queues.map(|(queue, uri)| Named { uri, queue: Some(queue) }).collect();
    if choices.is_empty() {
        choices =
            find_printers().into_iter().map(|it| Named { uri: it.address.uri(), queue: None }).collect();
    }
    match &choices[..] {
        [] => Err(TargetError::NoPrinter),
        [first, others @ ..] if others.iter().all(|other| other.uri == first.uri) => {
            Ok(choices.swap_remove(0))
        }
        _ => Err(TargetError::Several(choices.into_iter().map(|it| it.queue.unwrap_or(it.uri)).collect())),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_stands_for_its_uri() {
        for (address, uri) in [
            ("192.0.2.7", "pj://192.0.2.7"),
            ("van.local:9101", "pj://van.local:9101"),
            ("2001:db8::7", "pj://[2001:db8::7]"),
            ("fe80::1%wlan0", "pj://[fe80::1%25wlan0]"),
            ("[::1]:9101", "pj://[::1]:9101"),
            ("00:11:22:AA:BB:CC", "pj://bluetooth/00-11-22-AA-BB-CC"),
        ] {
            assert_eq!(address_uri(address).as_deref(), Some(uri));
        }
        assert_eq!(["PJ-763", "1234", "a b.c", "van:port"].map(address_uri), [None, None, None, None]);
    }
}
