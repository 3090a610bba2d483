//! Where hosts reach the virtual printer.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::net::SocketAddr;
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};

use nix::fcntl::{FcntlArg, OFlag, fcntl};
use nix::pty::openpty;
use nix::sys::termios::{SetArg, cfmakeraw, tcgetattr, tcsetattr};
use nix::unistd::ttyname;
use socket2::{Domain, Socket, Type};

use crate::wait::{Interest, readable};

pub(crate) trait Port {
    /// Ready when [`Self::accept`] is worth calling. `None` if it always is.
    fn interest(&self) -> Option<Interest<'_>>;

    /// The next host's connection. No read or write on it blocks.
    fn accept(&mut self) -> io::Result<Option<File>>;

    /// Turns hosts away, or lets them in again.
    fn set_open(&mut self, is_open: bool) -> io::Result<()>;
}

#[derive(Debug)]
pub(crate) struct TcpPort {
    address: SocketAddr,
    /// It stays bound while it does not listen, so that nobody else gets the port.
    socket: Option<Socket>,
    is_open: bool,
    buffer_bytes: Option<usize>,
}

impl TcpPort {
    /// A small receive buffer lets the host feel a stall, which the system's large one would hide.
    pub(crate) fn bind(address: SocketAddr, buffer_bytes: Option<usize>) -> io::Result<Self> {
        let mut port = Self { address, socket: None, is_open: false, buffer_bytes };
        port.set_open(true)?;
        Ok(port)
    }

    pub(crate) fn address(&self) -> SocketAddr {
        self.address
    }
}

impl Port for TcpPort {
    fn interest(&self) -> Option<Interest<'_>> {
        self.socket.as_ref().map(|socket| readable(socket.as_fd()))
    }

    fn accept(&mut self) -> io::Result<Option<File>> {
        // A host may have given up before its turn came.
        let Some(Ok((connection, _))) = self.socket.as_ref().map(Socket::accept) else { return Ok(None) };
        connection.set_tcp_nodelay(true).and(connection.set_nonblocking(true))?;
        Ok(Some(OwnedFd::from(connection).into()))
    }

    fn set_open(&mut self, is_open: bool) -> io::Result<()> {
        if std::mem::replace(&mut self.is_open, is_open) == is_open {
            return Ok(());
        }
        self.socket = None;
        let socket = Socket::new(Domain::for_address(self.address), Type::STREAM, None)?;
        socket.set_reuse_address(true).and(socket.set_nonblocking(true))?;
        self.buffer_bytes.into_iter().try_for_each(|len| socket.set_recv_buffer_size(len))?;
        socket.bind(&self.address.into())?;
        self.address = socket.local_addr()?.as_socket().unwrap_or(self.address);
        if is_open {
            socket.listen(128)?;
        }
        self.socket = Some(socket);
        Ok(())
    }
}

/// A symbolic link to a pseudo-terminal, which goes away with the printer as a USB adapter's node does.
#[derive(Debug)]
pub(crate) struct PtyPort {
    link: PathBuf,
    /// Held open, so that the printer's side outlasts each host.
    terminal: Option<OwnedFd>,
}

impl PtyPort {
    /// Replaces only a link that an earlier run has left.
    pub(crate) fn new(link: &Path) -> io::Result<Self> {
        if fs::read_link(link).is_ok_and(|target| target.starts_with("/dev/pts")) {
            fs::remove_file(link)?;
        }
        symlink("/dev/pts/none", link).and_then(|()| fs::remove_file(link))?;
        Ok(Self { link: link.to_owned(), terminal: None })
    }
}

impl Port for PtyPort {
    fn interest(&self) -> Option<Interest<'_>> {
        None
    }

    fn accept(&mut self) -> io::Result<Option<File>> {
        self.set_open(false)?;
        let pty = openpty(None, None)?;
        // Otherwise the terminal would echo the statuses back.
        let mut settings = tcgetattr(&pty.slave)?;
        cfmakeraw(&mut settings);
        tcsetattr(&pty.slave, SetArg::TCSANOW, &settings)?;
        fcntl(&pty.master, FcntlArg::F_SETFL(OFlag::O_NONBLOCK))?;
        symlink(ttyname(&pty.slave)?, &self.link)?;
        self.terminal = Some(pty.slave);
        Ok(Some(pty.master.into()))
    }

    fn set_open(&mut self, is_open: bool) -> io::Result<()> {
        match self.terminal.take_if(|_| !is_open).map(|_| fs::remove_file(&self.link)) {
            Some(Err(error)) if error.kind() != ErrorKind::NotFound => Err(error),
            _ => Ok(()),
        }
    }
}

impl Drop for PtyPort {
    /// The number would go to someone else's terminal.
    fn drop(&mut self) {
        let _ = self.set_open(false);
    }
}
