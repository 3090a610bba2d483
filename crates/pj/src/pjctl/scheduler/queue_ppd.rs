//! The option defaults in a queue's PPD, whichever driver's it is.
//!
//! `lpoptions -l` will not do: it asks `localhost:631` whatever the server is, and succeeds when that fails.

use std::fmt;
use std::io;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use crate::cups::{QueuePpd, default_lines};
use crate::pjctl::http::Request;
use crate::ppd::DRIVER;

/// One option of a queue's PPD.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct PpdDefault {
    pub(crate) keyword: String,
    pub(crate) choice: String,
}

impl fmt::Display for PpdDefault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.keyword, self.choice)
    }
}

#[derive(Debug, Default)]
pub(crate) struct PpdFacts {
    pub(crate) defaults: Vec<PpdDefault>,
    /// If it is ours, it is from an earlier release, and may leave to CUPS what `doctopj` now does.
    pub(crate) is_earlier: bool,
    /// `None` for another driver's.
    pub(crate) ours: Option<QueuePpd>,
}

/// `server` is a socket's path, or a host and port.
pub(super) fn fetch_facts(server: &str, queue: &str) -> io::Result<PpdFacts> {
    let path = format!("/printers/{}.ppd", utf8_percent_encode(queue, NON_ALPHANUMERIC));
    let answer = Request::get(&path).send(server)?;
    let ppd = (answer.status == 200).then_some(answer.body);
    let ppd =
        ppd.ok_or_else(|| io::Error::other(format!("CUPS answers with the status {}", answer.status)))?;
    // PageRegion only repeats PageSize.
    let is_menu = |keyword: &str| {
        keyword != "PageRegion"
            && ['/', ':'].iter().any(|end| ppd.contains(&format!("OpenUI *{keyword}{end}")))
    };
    let menus = default_lines(&ppd).filter(|(keyword, _)| is_menu(keyword));
    let defaults =
        menus.map(|(keyword, choice)| PpdDefault { keyword: keyword.into(), choice: choice.into() });
    let numbers =
        |version: &str| version.split('.').map(|number| number.parse().unwrap_or(0)).collect::<Vec<u32>>();
    let version = ppd.lines().find_map(|line| line.strip_prefix("*FileVersion:")?.split('"').nth(1));
    let is_earlier = numbers(version.unwrap_or_default()) < numbers(env!("CARGO_PKG_VERSION"));
    let ours = QueuePpd::parse(&ppd).ok().filter(|_| ppd.contains(DRIVER));
    Ok(PpdFacts { defaults: defaults.collect(), is_earlier, ours })
}
