//! Chooses a job's paper, from its options and its queue's defaults.

mod loaded;
mod pocketjet;
mod rj;
mod size;
mod target;

pub(crate) use loaded::{Loaded, VERY_LONG};
pub(crate) use pocketjet::PaperRequest;
pub(crate) use rj::{NAME_TOLERANCE, StockKind, StockRequest, Trim};
pub(crate) use size::SizeRequest;
pub(crate) use target::{Medium, Target};
