//! Typed commands and statuses to and from bytes, with no I/O. One module per printer family.

pub(crate) mod battery;
pub mod pocketjet;
pub(crate) mod snmp;
pub(crate) mod status;
