//! Puts a bitmap where it belongs on the paper.

mod advice;
mod custom;
mod layout;
mod length;
mod line;
mod stock;
mod turn;

pub(crate) use advice::clipping_advice;
pub(crate) use layout::{Layout, PaperRequest, SizeRequest};
pub(crate) use length::{Fit, Lines, Trim};
pub(crate) use line::LinePlacer;
pub(crate) use stock::{StockKind, StockRequest};
pub(crate) use turn::Turner;
