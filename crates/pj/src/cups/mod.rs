//! What CUPS hands to a filter or backend, and what it expects back.

mod cancel;
#[doc(hidden)]
pub mod child;
#[doc(hidden)]
pub mod commands;
#[doc(hidden)]
pub mod format;
mod invocation;
mod job_clock;
mod messages;
mod options;
mod ppd;
mod side_channel;
mod state;

pub use cancel::Cancel;
pub use invocation::{Invocation, UsageError};
pub(crate) use job_clock::JobClock;
#[doc(hidden)]
pub use messages::{Message, wait_until_heard};
pub(crate) use messages::{one_line, start_backend_logging};
pub use messages::{report_page, start_logging};
pub use options::Options;
pub(crate) use ppd::default_lines;
pub use ppd::{PpdError, QueuePpd};
pub(crate) use side_channel::{Facts, SideChannel};
pub use state::StateReason;
pub(crate) use state::{report_battery, report_state};

pub use crate::quoted::Quoted;
