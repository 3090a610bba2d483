//! As much of HTTP as cupsd and `pj-server` need from us.

use std::io::{self, Read, Write};
use std::net::{TcpStream, ToSocketAddrs};
use std::os::unix::net::UnixStream;
use std::time::Duration;

const MAX_BYTES: u64 = 8 << 20;
const CONNECTING: Duration = Duration::from_secs(5);
const READING: Option<Duration> = Some(Duration::from_secs(30));

#[derive(Default)]
pub(super) struct Request<'a> {
    pub(super) method: &'a str,
    pub(super) path: &'a str,
    pub(super) authorization: Option<&'a str>,
    pub(super) body: &'a str,
}

pub(super) struct Answer {
    pub(super) status: u16,
    pub(super) body: String,
}

impl<'a> Request<'a> {
    pub(super) fn get(path: &'a str) -> Self {
        Self { method: "GET", path, ..Self::default() }
    }

    /// `server` is a socket's path, or a host and port.
    pub(super) fn send(&self, server: &str) -> io::Result<Answer> {
        if server.starts_with('/') {
            let stream = UnixStream::connect(server)?;
            stream.set_read_timeout(READING)?;
            return self.exchange(stream, "localhost");
        }
        let mut tries =
            server.to_socket_addrs()?.map(|address| TcpStream::connect_timeout(&address, CONNECTING));
        let first = tries.next().unwrap_or(Err(io::ErrorKind::NotFound.into()));
        let stream = first.or_else(|error| tries.find_map(Result::ok).ok_or(error))?;
        stream.set_read_timeout(READING)?;
        self.exchange(stream, server)
    }

    /// In HTTP/1.0 the answer ends with the connection, and is never chunked.
    fn exchange(&self, mut stream: impl Read + Write, host: &str) -> io::Result<Answer> {
        let Self { method, path, body, .. } = self;
        let authorization =
            self.authorization.map(|it| format!("Authorization: {it}\r\n")).unwrap_or_default();
        let head = format!("{method} {path} HTTP/1.0\r\nHost: {host}\r\nContent-Length: {}\r\n", body.len());
        stream.write_all(format!("{head}{authorization}\r\n{body}").as_bytes())?;
        let mut answer = Vec::new();
        stream.take(MAX_BYTES).read_to_end(&mut answer)?;
        let answer = String::from_utf8_lossy(&answer);
        let parse = |(head, body): (&str, &str)| {
            Some(Answer { status: head.split(' ').nth(1)?.parse().ok()?, body: body.to_owned() })
        };
        answer
            .split_once("\r\n\r\n")
            .and_then(parse)
            .ok_or_else(|| io::Error::other("the answer is not HTTP"))
    }
}
