//! What CUPS hands to a filter or backend, and what it expects back.

mod cancel;
mod invocation;
mod messages;
mod options;

pub use cancel::Cancel;
pub use invocation::{Invocation, UsageError};
pub use messages::{Quoted, report_page, start_logging};
pub(crate) use messages::{StateReason, report_state};
pub use options::Options;
