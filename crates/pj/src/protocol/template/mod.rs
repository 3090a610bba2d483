//! P-touch Template: text goes into the objects of a layout that the printer has stored.
//!
//! Its static commands are in [`super::settings`], and its models in [`super::machine`].

mod code_page;
mod command;
mod job;
mod status;

pub(crate) use code_page::{CodePage, NATIONAL_CODES, TextError};
pub(crate) use command::{Command, DEFAULT_PREFIX, MAX_COPIES, MAX_TEMPLATE, Trigger};
pub(crate) use job::{Dialect, Field, FieldError, Object};
pub(crate) use status::{Trouble, error_in, is_busy, obstacle_in};

#[cfg(test)]
mod tests;
