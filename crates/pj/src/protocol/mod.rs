//! Typed commands and statuses to and from bytes, with no I/O. One module per printer family.

pub mod pocketjet;
pub(crate) mod status;
