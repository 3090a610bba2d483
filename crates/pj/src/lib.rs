//! Everything that knows Brother's mobile printers: their models, protocols and links, the CUPS
//! backend `pj`, the IPP server `pj-server`, the virtual printer and the tool `pjctl`.
//!
//! Only what the `rastertopj` crate and the programs need is public. Items that are hidden from this
//! documentation serve that crate alone, and may change in any release.

// Some helpers serve only the server.
#![cfg_attr(not(feature = "server"), allow(dead_code, unused_imports))]

mod backend;
pub mod cups;
#[cfg(fuzzing)]
pub mod fuzzing;
mod handshake;
mod installation;
pub mod language;
#[doc(hidden)]
pub mod length;
mod link;
pub mod model;
#[doc(hidden)]
pub mod options;
mod origin;
#[doc(hidden)]
pub mod paper;
mod pjctl;
#[doc(hidden)]
pub mod ppd;
#[doc(hidden)]
pub mod problem;
pub mod protocol;
mod quoted;
#[cfg(feature = "server")]
mod server;
mod sim;
mod sys;
mod test_page;
#[cfg(test)]
mod testing;
mod wait;

pub use backend::run_backend;
pub use pjctl::run_pjctl;
#[cfg(feature = "server")]
pub use server::run_server;
