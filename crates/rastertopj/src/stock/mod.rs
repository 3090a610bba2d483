//! What only the route through CUPS's own filters needs: running them, and placing the raster that they make.

mod advice;
mod distortion;
mod filters;
mod header;
mod held;
mod page;
mod pocketjet;
mod rj;

pub(crate) use advice::clipping_advice;
pub(crate) use filters::{StockFilters, text_as_pdf};
pub(crate) use header::Layout;
pub(crate) use held::Fit;
pub(crate) use page::RasterSink;
pub(crate) use pocketjet::on_pocketjet;
pub(crate) use rj::on_rj;
