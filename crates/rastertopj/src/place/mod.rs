//! Puts a bitmap where it belongs on the paper.

mod advice;
mod custom;
mod layout;
mod line;

pub(crate) use advice::clipping_advice;
pub(crate) use layout::{Layout, PaperRequest, SizeRequest};
pub(crate) use line::LinePlacer;
