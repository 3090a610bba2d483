//! The one catalogue of options. The filters, the PPDs, the IPP attributes, the web page and `pjctl` derive from it.
//!
//! `catalog` has the options that a PPD lists, and `standard` those of CUPS that `doctopj` takes over.
//! A filter reads them through [`Sources`], which warns of a bad value. [`check`] refuses one instead.

pub mod catalog;
mod check;
mod menu;
mod sources;
mod spelling;
pub mod standard;
pub mod values;

pub(crate) use check::check;
pub(crate) use menu::refusal;
pub use menu::{Menu, Setting};
pub use sources::Sources;
pub(crate) use sources::warn_of_value;
