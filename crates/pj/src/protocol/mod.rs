//! Typed commands and statuses to and from bytes, with no I/O. One module per printer family.

pub(crate) mod battery;
mod cursor;
mod family;
mod fault;
pub(crate) mod machine;
pub mod pocketjet;
pub(crate) mod reply;
pub mod rj;
pub(crate) mod settings;
pub(crate) mod snmp;
pub(crate) mod status;
pub(crate) mod template;
mod words;

pub(crate) use cursor::ParseError;
pub(crate) use family::{AnyCommand, Role};
pub(crate) use words::{hex, parse_hex};
