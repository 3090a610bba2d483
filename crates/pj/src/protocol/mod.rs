//! Typed commands and statuses to and from bytes, with no I/O. One module per printer family.

pub(crate) mod battery;
pub(crate) mod machine;
pub mod pocketjet;
pub(crate) mod reply;
pub(crate) mod settings;
pub(crate) mod snmp;
pub(crate) mod status;
pub(crate) mod template;
