//! A character device: a terminal such as `/dev/rfcomm0`, or a printer port such as `/dev/usb/lp0`.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::{FileTypeExt, MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::time::Instant;

use nix::fcntl::{FcntlArg, Flock, FlockArg, OFlag, fcntl};
use nix::poll::PollFlags;
use nix::sys::stat::major;
use nix::sys::termios::{
    ControlFlags, FlushArg, InputFlags, SetArg, cfmakeraw, tcflush, tcgetattr, tcsetattr,
};

use super::bluetooth::Pauses;
use super::{Link, OpenError, pause_after_empty_read, receive_from, stream_interest, usb_transfer};
use crate::sys::output_queue;
use crate::tr;
use crate::wait::{Interest, is_ready, zero_if_not_ready};

const RFCOMM_MAJOR: u64 = 216;
/// A slow line must be able to send its queue and a reset when the job is cancelled.
const MAX_TERMINAL_WRITE: usize = 512;

#[derive(Debug)]
pub(super) struct NodeLink {
    /// Locked, so that a status request cannot land in the middle of a job.
    file: Flock<File>,
    last_sent: Instant,
    /// Any terminal may have Bluetooth behind it. `None` for a printer port.
    terminal: Option<Pauses>,
}

impl NodeLink {
    pub(super) fn open(path: &Path) -> Result<Self, OpenError> {
        // Checked before opening, which can have effects of its own, and again on what was opened.
        let is_rfcomm = major(character_device(fs::metadata(path)?)?.rdev()) == RFCOMM_MAJOR;
        // An RFCOMM node connects as it opens. A serial port would wait for a carrier that never comes.
        let flags = if is_rfcomm { OFlag::O_NOCTTY } else { OFlag::O_NOCTTY | OFlag::O_NONBLOCK };
        let file = File::options().read(true).write(true).custom_flags(flags.bits()).open(path);
        let file = file.map_err(|error| open_error(path, error))?;
        character_device(file.metadata()?)?;
        let file = Flock::lock(file, FlockArg::LockExclusiveNonblock).map_err(|_| OpenError::Busy)?;
        fcntl(&*file, FcntlArg::F_SETFL(OFlag::O_NONBLOCK)).map_err(io::Error::from)?;
        let terminal = if file.is_terminal() {
            make_raw(&file, is_rfcomm).map_err(io::Error::from)?;
            Some(Pauses::after_opening())
        } else {
            None
        };
        Ok(Self { file, last_sent: Instant::now(), terminal })
    }

    fn is_writable(&self) -> bool {
        is_ready((self.file.as_fd(), PollFlags::POLLOUT))
    }
}

fn character_device(metadata: Metadata) -> Result<Metadata, OpenError> {
    if metadata.file_type().is_char_device() { Ok(metadata) } else { Err(OpenError::NotADevice) }
}

pub(super) fn denied(path: PathBuf) -> OpenError {
    let node = fs::canonicalize(&path).unwrap_or(path);
    let rule = format!("KERNEL=={:?}", node.file_name().unwrap_or_default());
    OpenError::Permission { node, rule }
}

fn open_error(path: &Path, error: io::Error) -> OpenError {
    match error.kind() {
        ErrorKind::PermissionDenied => denied(path.to_owned()),
        ErrorKind::ResourceBusy => OpenError::Busy,
        _ => error.into(),
    }
}

/// The speed and the hardware flow control stay as `stty` left them.
fn make_raw(file: &File, has_carrier: bool) -> nix::Result<()> {
    let mut settings = tcgetattr(file)?;
    cfmakeraw(&mut settings);
    settings.input_flags.remove(InputFlags::IXOFF);
    settings.control_flags.insert(ControlFlags::CREAD);
    settings.control_flags.set(ControlFlags::CLOCAL, !has_carrier);
    tcsetattr(file, SetArg::TCSANOW, &settings)?;
    tcflush(file, FlushArg::TCIFLUSH)
}

impl Link for NodeLink {
    fn interest(&self, has_data: bool) -> Interest<'_> {
        stream_interest(self.file.as_fd(), has_data)
    }

    fn send(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let piece = match self.terminal {
            _ if !self.is_writable() => return Ok(0),
            Some(_) => &bytes[..bytes.len().min(MAX_TERMINAL_WRITE)],
            None => usb_transfer(bytes),
        };
        self.last_sent = Instant::now();
        zero_if_not_ready(self.file.write(piece))
    }

    fn receive(&mut self, bytes: &mut Vec<u8>) -> io::Result<()> {
        match receive_from(&*self.file, bytes) {
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => match self.terminal {
                Some(_) => Err(io::Error::other(tr!("the line hung up"))),
                None => {
                    pause_after_empty_read(self.last_sent);
                    Ok(())
                }
            },
            result => result,
        }
    }

    /// A printer port shows only that its last write is not done.
    fn backlog(&mut self) -> io::Result<usize> {
        match self.terminal {
            Some(_) => output_queue(self.file.as_fd()),
            None => Ok((!self.is_writable()).into()),
        }
    }
}

impl Drop for NodeLink {
    /// Closing a terminal waits up to 30 s for its queue to empty.
    fn drop(&mut self) {
        if self.backlog().is_ok_and(|len| len > 0) {
            let _ = tcflush(&*self.file, FlushArg::TCOFLUSH);
        }
    }
}
