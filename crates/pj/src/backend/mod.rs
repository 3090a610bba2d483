//! The CUPS backend: its command line, and the exit status for each way that a job can end.

mod job_data;
mod listing;
mod paper_watch;
mod record;
mod reporter;
mod transfer;

use std::env;
use std::io;
use std::path::Path;
use std::process::ExitCode;
use std::time::Duration;

use job_data::JobData;
use log::{debug, error};
use record::Record;
use transfer::Transfer;

use crate::cups::{self, Cancel, Invocation, JobClock, QueuePpd, Quoted, SideChannel, UsageError};
use crate::handshake::{Cause, Misfit, Outcome};
use crate::link::{Address, DeviceUri, OpenError, UriError, check_access};
use crate::protocol::status::Fault;
use crate::tr;
use crate::wait::wait;

/// How long the filters get to finish, since their last progress line would replace our error.
const LAST_WORDS: Duration = Duration::from_secs(1);

/// cupsd tries the members of a class in turn without a pause, so each absent one adds this.
const CLASS_PAUSE: Duration = Duration::from_secs(2);
/// The backend's last line about a job that it has sent to its end. It forgets the job's pages only after this.
pub(crate) const FINISHED: &str = "The job is finished";

/// The exit codes of `backend(7)` that are used here.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Exit {
    Ok = 0,
    /// cupsd passes a class's job on to another member. Any other job it may answer by disabling the queue.
    Failed = 1,
    /// The job is kept, and the queue goes on under every error policy.
    Hold = 3,
    Cancel = 5,
}

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Usage(#[from] UsageError),
    #[error("{}", tr!("Cannot use the device URI {uri}: {cause}. Correct it with lpadmin -v, then release the job", uri = Quoted(.0), cause = .1))]
    Uri(String, UriError),
    #[error("{}", tr!("Cannot print to {device}: {cause}. Correct the URI with lpadmin -v, then release the job", device = .0, cause = .1))]
    Device(String, OpenError),
    #[error("{}", tr!("The printer is absent, so the job goes to another printer of the class"))]
    Absent,
    #[error("{}", tr!("Cannot read the job: {cause}. Print it again", cause = .0))]
    Input(io::Error),
    #[error("{}", tr!("The system refused a request: {cause}. Release the job to try again", cause = .0))]
    System(#[from] io::Error),
    #[error("{}", tr!("Page {page} is not confirmed: {cause}. Check the printer and the printout, then release the job to print what is not confirmed", page, cause))]
    Unconfirmed { page: u64, cause: Cause },
    #[error("{}", tr!("The link to the printer was lost, and no status says how much has printed. Check the printout, then release the job to print what is not confirmed"))]
    Interrupted,
    #[error("{}", tr!("The paper ran out {attempts} times on page {page}, so it may be too short. Check the paper size, then release the job to print what is not confirmed", attempts, page))]
    PaperTooShort { page: u64, attempts: u8 },
    #[error("{}", tr!("Page {page} failed {attempts} times: {cause}. Check the printer, then release the job to print what is not confirmed", page, attempts, cause))]
    KeepsFailing { page: u64, attempts: u8, cause: Cause },
    #[error("{}", tr!("The job's data ends in the middle of page {page}. Print the document again", page = .0))]
    CutShort(u64),
    #[error("{}", tr!("{cause}. Print it on a queue that has this printer's PPD", cause = .0))]
    WrongModel(Box<Misfit>),
}

impl Failure {
    fn check(outcome: Outcome) -> Result<(), Self> {
        Err(match outcome {
            Outcome::Confirmed | Outcome::Sent | Outcome::Cancelled => return Ok(()),
            Outcome::Unconfirmed { page, cause } => Self::Unconfirmed { page, cause },
            Outcome::Interrupted => Self::Interrupted,
            Outcome::KeepsFailing { page, attempts, cause: Cause::Fault(Fault::NoPaper) } => {
                Self::PaperTooShort { page, attempts }
            }
            Outcome::KeepsFailing { page, attempts, cause } => Self::KeepsFailing { page, attempts, cause },
            Outcome::CutShort { page } => Self::CutShort(page),
            Outcome::WrongModel(misfit) => Self::WrongModel(Box::new(misfit)),
        })
    }

    fn exit(&self) -> Exit {
        match self {
            Self::Usage(UsageError::ArgumentCount(_)) | Self::Absent => Exit::Failed,
            Self::CutShort(_) | Self::WrongModel(_) => Exit::Cancel,
            _ => Exit::Hold,
        }
    }
}

/// Runs the `pj` backend with this process's arguments.
pub fn run_backend() -> ExitCode {
    let side_channel = SideChannel::inherit();
    cups::start_backend_logging(Exit::Hold as u8);
    if env::args_os().len() == 1 {
        listing::list_devices();
        return ExitCode::SUCCESS;
    }
    // The error comes last, because any later message would replace it on the printer.
    let exit = print_job(side_channel).map_or_else(
        |failure| {
            error!("{failure}");
            failure.exit()
        },
        |()| Exit::Ok,
    );
    ExitCode::from(exit as u8)
}

fn print_job(side_channel: SideChannel) -> Result<(), Failure> {
    let cancel = Cancel::watch()?;
    let invocation = Invocation::from_args("pj")?;
    let cache = env::var_os("CUPS_CACHEDIR");
    let job_id = invocation.arguments[0].to_string_lossy().parse().unwrap_or(0);
    let mut record = cache.and_then(|cache| {
        Record::open(Path::new(&cache), job_id, &invocation.options, invocation.job_copies.get())
    });
    let clock = JobClock::start(&invocation.options);
    let mut job = JobData::from(invocation);
    let result = device_uri().and_then(|uri| {
        // A raw queue has no PPD.
        let queue = QueuePpd::from_env().ok();
        let address = uri.address.clone();
        let mut transfer = Transfer::new(uri, queue.as_ref(), &mut job, side_channel, &cancel, clock);
        record.iter_mut().for_each(|record| transfer.keep_record(record));
        transfer.run()?;
        if cancel.is_requested() {
            keep_hotplug_message(&address);
        }
        Ok(())
    });
    let goes_on = result.as_ref().is_err_and(|failure| matches!(failure.exit(), Exit::Hold | Exit::Failed));
    let is_finished = !goes_on && !cancel.is_requested();
    if is_finished && result.is_ok() {
        debug!("{FINISHED}");
    }
    record.into_iter().for_each(|record| record.close(is_finished));
    if result.is_err() {
        // cupsd aborts a job whose backend ends before its last document, in place of holding it.
        job.skip_rest(&cancel, (!goes_on).then_some(LAST_WORDS));
    }
    if matches!(result, Err(Failure::Absent)) {
        wait([Some(cancel.interest())], Some(CLASS_PAUSE))?;
    }
    result
}

fn device_uri() -> Result<DeviceUri, Failure> {
    let uri = env::var_os("DEVICE_URI").or_else(|| env::args_os().next()).unwrap_or_default();
    let uri = uri.to_string_lossy();
    // The options may hold an SNMP community, which is a password.
    uri.parse().map_err(|error| Failure::Uri(uri.split('?').next().unwrap_or_default().to_owned(), error))
}

/// The desktop pauses an unplugged printer's queue with this message, and resumes only a queue that still has it.
fn keep_hotplug_message(address: &Address) {
    if matches!(address, Address::Usb(_)) && matches!(check_access(address), Err(OpenError::Absent(_))) {
        // cupsd erases the message as it stops the job, and takes it back only if it is a change.
        error!("The printer is not connected");
        error!("Unplugged or turned off");
    }
}
