//! From what the user names, a queue or a URI or nothing, to a printer.

use std::io;
use std::process::{Command, Stdio};

use super::list::{NONE_FOUND, find_printers};
use crate::cups::Quoted;
use crate::link::{DeviceUri, UriError};

#[derive(Debug, thiserror::Error)]
pub(super) enum TargetError {
    #[error("cannot use the URI {uri}: {1}", uri = Quoted(.0))]
    Uri(String, UriError),
    #[error("cannot run lpstat to look up the queue: {0}; install CUPS's client programs, or give a URI")]
    NoLpstat(io::Error),
    #[error("CUPS has no queue {}, or is not running; \"lpstat -v\" lists the queues", Quoted(.0))]
    NoQueue(String),
    #[error("{NONE_FOUND}")]
    NoPrinter,
    #[error("there are several printers; name one of {}", .0.join(", "))]
    Several(Vec<String>),
}

/// With no name, this is the only queue that uses `pj`, or else the only printer that is found.
pub(super) fn find_target(name: Option<&str>) -> Result<DeviceUri, TargetError> {
    let uri = match name {
        // No queue's name has a slash.
        Some(uri) if uri.contains('/') => uri.to_owned(),
        Some(name) => {
            let queue = queues()
                .map_err(TargetError::NoLpstat)?
                .into_iter()
                .find(|it| it.0.eq_ignore_ascii_case(name));
            queue.ok_or_else(|| TargetError::NoQueue(name.to_owned()))?.1
        }
        None => only_printer()?,
    };
    // The stock backends' URIs name the same printers.
    let ours = match uri.split_once(':') {
        Some(("usb", rest)) => format!("pj:{rest}"),
        Some(("socket", rest)) => format!("pj:{}", rest.split('?').next().unwrap_or(rest)),
        _ => uri.clone(),
    };
    ours.parse().map_err(|error| TargetError::Uri(uri, error))
}

fn only_printer() -> Result<String, TargetError> {
    let mut choices = queues().unwrap_or_default();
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

/// Each queue's name and device URI. `lpstat` knows where the user's server is, and how to sign in.
fn queues() -> io::Result<Vec<(String, String)>> {
    let output = Command::new("lpstat").arg("-v").env("LC_ALL", "C").stdin(Stdio::null()).output()?;
    let entry = |line: &str| {
        let (name, uri) = line.strip_prefix("device for ")?.split_once(": ")?;
        Some((name.to_owned(), uri.to_owned()))
    };
    Ok(String::from_utf8_lossy(&output.stdout).lines().filter_map(entry).collect())
}
