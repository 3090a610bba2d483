//! The paper that `pj::paper` has chosen, as the stages see it.

mod loaded;
mod target;

pub(crate) use loaded::Loaded;
pub(crate) use pj::options::catalog::Trim;
pub(crate) use pj::paper::{Medium, NAME_TOLERANCE, SheetRequest, SizeRequest, StockRequest, VERY_LONG};
pub(crate) use target::Target;
