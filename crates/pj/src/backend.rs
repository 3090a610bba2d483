//! The CUPS backend: it moves bytes between the job, the handshake and the link.

use std::env;
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::os::fd::AsFd;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use log::{error, info, warn};
use nix::poll::PollFlags;

use crate::cups::{self, Cancel, Invocation, Quoted, StateReason, UsageError};
use crate::handshake::{Event, Handshake, Outcome};
use crate::link::{DeviceUri, TcpAddress, TcpLink, UriError};
use crate::protocol::status::Fault;

const BLOCK_BYTES: usize = 64 * 1024;
const RECONNECT_PAUSE: Duration = Duration::from_secs(2);
/// How long a printer gets to take the reset and hang up.
const BRIEF_CLOSE: Duration = Duration::from_millis(500);
/// How long a printer gets to take data that it has not confirmed, as with the stock `socket`.
const PATIENT_CLOSE: Duration = Duration::from_secs(90);

/// The exit codes of `backend(7)` that are used here.
#[derive(Clone, Copy, Debug)]
enum Exit {
    Ok = 0,
    Failed = 1,
    /// The job is kept, and the queue goes on under every error policy.
    Hold = 3,
    Cancel = 5,
}

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Usage(#[from] UsageError),
    #[error("Cannot use the device URI {uri}: {1}. Set it to pj://HOST or pj://HOST:PORT with lpadmin -v, then release the job", uri = Quoted(.0))]
    Uri(String, UriError),
    #[error("Cannot read the job: {0}. Print it again")]
    Input(io::Error),
    #[error(
        "Page {page} is not confirmed: {cause}. Check the printer, then release the job to print it again from the start"
    )]
    Unconfirmed { page: u64, cause: String },
    #[error("The job's data ends in the middle of page {0}. Print the document again")]
    CutShort(u64),
}

impl Failure {
    fn exit(&self) -> Exit {
        match self {
            Self::Usage(_) => Exit::Failed,
            Self::Uri(..) | Self::Input(_) | Self::Unconfirmed { .. } => Exit::Hold,
            Self::CutShort(_) => Exit::Cancel,
        }
    }

    fn link_lost(page: u64, error: &io::Error) -> Self {
        Self::Unconfirmed { page, cause: format!("the connection broke ({error})") }
    }
}

/// Runs the `pj` backend with this process's arguments.
pub fn run_backend() -> ExitCode {
    cups::start_logging();
    if env::args_os().len() == 1 {
        let listed = writeln!(io::stdout(), "network pj \"Unknown\" \"Brother PocketJet (network)\"");
        return ExitCode::from(u8::from(listed.is_err()));
    }
    let exit = print_job().map_or_else(
        |failure| {
            error!("{failure}");
            failure.exit()
        },
        |()| Exit::Ok,
    );
    ExitCode::from(exit as u8)
}

fn print_job() -> Result<(), Failure> {
    let invocation = Invocation::from_args("pj")?;
    let uri = env::var_os("DEVICE_URI").or_else(|| env::args_os().next()).unwrap_or_default();
    let uri = uri.to_string_lossy();
    let DeviceUri::Tcp(address) = uri.parse().map_err(|error| Failure::Uri(uri.to_string(), error))?;

    let mut job = JobData {
        input: invocation.input,
        copies_left: invocation.copies.get(),
        block: vec![0; BLOCK_BYTES],
    };
    // A job whose filter fails before its first byte needs no printer.
    let Some(first_block) = job.read()? else { return Ok(()) };
    let mut handshake = Handshake::new(Instant::now());
    handshake.handle_job_data(first_block);

    // Until here SIGTERM may simply end the process, since the printer has seen nothing.
    let link = connect(&address);
    let cancel = Cancel::watch().map_err(Failure::Input)?;
    let mut transfer = Transfer { job, handshake, link, cancel, replies: [0; 1024] };
    let result = transfer.run();
    cups::report_state(StateReason::MediaEmpty, false);
    result
}

/// Waits for as long as it takes, because these printers are often off or out of range.
fn connect(address: &TcpAddress) -> TcpLink {
    cups::report_state(StateReason::ConnectingToDevice, true);
    let mut told = false;
    loop {
        match TcpLink::connect(address) {
            Ok(link) => {
                cups::report_state(StateReason::ConnectingToDevice, false);
                return link;
            }
            Err(error) if !told => {
                info!("Waiting for the printer at {address}: {error}. Check that it is on and in range");
                told = true;
            }
            Err(_) => {}
        }
        std::thread::sleep(RECONNECT_PAUSE);
    }
}

/// The job's bytes, once for each copy.
struct JobData {
    input: File,
    copies_left: u32,
    block: Vec<u8>,
}

impl JobData {
    /// The next block, or `None` at the end of the last copy.
    fn read(&mut self) -> Result<Option<&[u8]>, Failure> {
        let mut len = self.input.read(&mut self.block).map_err(Failure::Input)?;
        if len == 0 && self.copies_left > 1 {
            self.copies_left -= 1;
            len = self
                .input
                .rewind()
                .and_then(|()| self.input.read(&mut self.block))
                .map_err(Failure::Input)?;
        }
        Ok((len > 0).then(|| &self.block[..len]))
    }
}

struct Transfer {
    job: JobData,
    handshake: Handshake,
    link: TcpLink,
    cancel: Cancel,
    replies: [u8; 1024],
}

impl Transfer {
    fn run(&mut self) -> Result<(), Failure> {
        let outcome = loop {
            if let Some(outcome) = self.handshake.poll_outcome() {
                break outcome;
            }
            let step = self.step();
            std::iter::from_fn(|| self.handshake.poll_event()).for_each(report);
            step?;
        };
        let closed = self.close(if outcome == Outcome::Sent { PATIENT_CLOSE } else { BRIEF_CLOSE });
        match outcome {
            Outcome::Confirmed | Outcome::Cancelled => Ok(()),
            Outcome::Sent => closed
                .map_err(|error| Failure::link_lost(self.handshake.page().saturating_sub(1).max(1), &error)),
            Outcome::Unconfirmed { page, cause } => {
                Err(Failure::Unconfirmed { page, cause: cause.to_string() })
            }
            Outcome::CutShort { page } => Err(Failure::CutShort(page)),
        }
    }

    /// Waits for the next thing that can happen, and passes it to the handshake.
    fn step(&mut self) -> Result<(), Failure> {
        let page = self.handshake.page();
        let link_lost = |error| Failure::link_lost(page, &error);

        let mut link_interest = PollFlags::POLLIN;
        link_interest.set(PollFlags::POLLOUT, !self.handshake.poll_transmit().is_empty());
        let interests = [
            self.handshake.is_connected().then(|| (self.link.as_fd(), link_interest)),
            self.handshake.wants_job_data().then(|| (self.job.input.as_fd(), PollFlags::POLLIN)),
        ];
        let timeout = self.handshake.poll_timeout().map(|at| at.saturating_duration_since(Instant::now()));
        let Some([link, input]) = self.cancel.wait(interests, timeout).map_err(link_lost)? else {
            self.handshake.handle_cancel();
            return Ok(());
        };

        let now = Instant::now();
        if link.intersects(!PollFlags::POLLOUT) {
            match self.link.receive(&mut self.replies).map_err(link_lost)? {
                Some(bytes) => self.handshake.handle_printer_data(bytes, now),
                None => self.handshake.handle_hang_up(),
            }
        } else if link.contains(PollFlags::POLLOUT) {
            let len = self.link.send(self.handshake.poll_transmit()).map_err(link_lost)?;
            self.handshake.handle_transmitted(len, now);
        } else if !input.is_empty() {
            match self.job.read()? {
                Some(block) => self.handshake.handle_job_data(block),
                None => self.handshake.handle_job_end(),
            }
        }
        self.handshake.handle_timeout(now);
        Ok(())
    }

    /// Waits for the printer to hang up, since closing over unread statuses would drop unsent data.
    fn close(&mut self, patience: Duration) -> io::Result<()> {
        self.link.send_last(self.handshake.poll_transmit(), BRIEF_CLOSE)?;
        let deadline = Instant::now() + patience;
        while let Some(left) = deadline.checked_duration_since(Instant::now()) {
            let cancelled =
                self.cancel.wait([Some((self.link.as_fd(), PollFlags::POLLIN))], Some(left))?.is_none();
            if self.link.receive(&mut self.replies)?.is_none() || cancelled {
                break;
            }
        }
        Ok(())
    }
}

fn report(event: Event) {
    match event {
        Event::Waiting { page, fault } => {
            cups::report_state(StateReason::MediaEmpty, fault == Fault::NoPaper);
            match fault {
                Fault::NoPaper => info!("Insert a sheet for page {page}"),
                Fault::NeedsCharging => info!("Connect the charger to print page {page}"),
                _ => info!("Page {page} is waiting: {fault}"),
            }
        }
        Event::Printing { page } => {
            cups::report_state(StateReason::MediaEmpty, false);
            info!("Printing page {page}");
        }
        Event::Cooling => info!("The print head is cooling; printing goes on by itself"),
        Event::Printed { page } => cups::report_page(page),
        Event::OneWay => warn!("The printer sends no status, so pages are not confirmed. Check the printout"),
    }
}
