//! The option defaults in a queue's PPD, whichever driver's it is.
//!
//! `lpoptions -l` will not do: it asks `localhost:631` whatever the server is, and succeeds when that fails.

use std::fmt;
use std::io::{self, Read, Write};
use std::net::TcpStream;
use std::os::unix::net::UnixStream;
use std::time::Duration;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use crate::cups::default_lines;

const MAX_BYTES: u64 = 8 << 20;
const TIMEOUT: Option<Duration> = Some(Duration::from_secs(30));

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
}

/// `server` is a socket's path, or a host and port.
pub(super) fn fetch_facts(server: &str, queue: &str) -> io::Result<PpdFacts> {
    let ppd = if server.starts_with('/') {
        let stream = UnixStream::connect(server)?;
        stream.set_read_timeout(TIMEOUT)?;
        get(stream, "localhost", queue)?
    } else {
        let stream = TcpStream::connect(server)?;
        stream.set_read_timeout(TIMEOUT)?;
        get(stream, server, queue)?
    };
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
    Ok(PpdFacts { defaults: defaults.collect(), is_earlier })
}

fn get(mut stream: impl Read + Write, host: &str, queue: &str) -> io::Result<String> {
    let name = utf8_percent_encode(queue, NON_ALPHANUMERIC);
    stream.write_all(format!("GET /printers/{name}.ppd HTTP/1.0\r\nHost: {host}\r\n\r\n").as_bytes())?;
    let mut answer = Vec::new();
    stream.take(MAX_BYTES).read_to_end(&mut answer)?;
    let answer = String::from_utf8_lossy(&answer);
    match answer.lines().next().and_then(|line| line.split_once(' ')) {
        Some((_, status)) if status.starts_with("200") => Ok(answer.into_owned()),
        status => Err(io::Error::other(format!("CUPS answers {:?}", status.unwrap_or_default().1))),
    }
}
