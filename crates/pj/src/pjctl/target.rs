//! From what the user names, a queue or a URI or nothing, to a printer.

use super::list::{NONE_FOUND, find_printers};
use super::scheduler::{self, SchedulerError};
use crate::cups::Quoted;
use crate::link::{DeviceUri, UriError};

#[derive(Debug, thiserror::Error)]
pub(super) enum TargetError {
    #[error("cannot use the URI {uri}: {1}", uri = Quoted(.0))]
    Uri(String, UriError),
    #[error(transparent)]
    Scheduler(#[from] SchedulerError),
    #[error("CUPS has no queue {}; \"lpstat -v\" lists the queues", Quoted(.0))]
    NoQueue(String),
    #[error("{NONE_FOUND}")]
    NoPrinter,
    #[error("there are several printers; name one of {}", .0.join(", "))]
    Several(Vec<String>),
}

/// With no name, this is the only queue that uses `pj`, or else the only printer that is found.
pub(super) fn find_target(name: Option<&str>) -> Result<DeviceUri, TargetError> {
    parse_uri(&match name {
        Some(uri) if is_uri(uri) => uri.to_owned(),
        Some(name) => find_queue(name)?.1,
        None => only_printer()?,
    })
}

/// No queue's name has a slash.
pub(super) fn is_uri(text: &str) -> bool {
    text.contains('/')
}

/// It also takes the URIs of the stock `usb` and `socket` backends.
pub(super) fn parse_uri(uri: &str) -> Result<DeviceUri, TargetError> {
    DeviceUri::adopt(uri).unwrap_or_default().parse().map_err(|error| TargetError::Uri(uri.to_owned(), error))
}

/// Its name as CUPS spells it, and its device URI.
pub(super) fn find_queue(name: &str) -> Result<(String, String), TargetError> {
    let queue = scheduler::devices()?.into_iter().find(|queue| queue.0.eq_ignore_ascii_case(name));
    queue.ok_or_else(|| TargetError::NoQueue(name.to_owned()))
}

fn only_printer() -> Result<String, TargetError> {
    let mut choices = scheduler::devices().unwrap_or_default();
    choices.retain(|(_, uri)| uri.starts_with("pj:"));
    if choices.is_empty() {
        choices =
            find_printers().into_iter().map(|found| (found.address.uri(), found.address.uri())).collect();
    }
    match &choices[..] {
        [] => Err(TargetError::NoPrinter),
        [(_, uri), others @ ..] if others.iter().all(|other| other.1 == *uri) => Ok(uri.clone()),
        _ => Err(TargetError::Several(choices.into_iter().map(|choice| choice.0).collect())),
    }
}
