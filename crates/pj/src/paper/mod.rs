//! The names of paper, what an owner says is loaded, and the one chooser of a job's paper.

mod asked;
mod chosen;
mod media;
mod own;
mod pocketjet;
mod rj;
mod size;
mod statement;
mod system;

pub use chosen::{Chosen, Medium, VERY_LONG};
pub(crate) use media::{Media, check_size, factory_size, is_known};
pub use pocketjet::SheetRequest;
pub use rj::{NAME_TOLERANCE, StockKind, StockRequest};
pub(crate) use size::dimensions_in_name;
pub use size::{SIZE_TOLERANCE, SizeRequest, is_same_size};
pub(crate) use statement::{Statement, adopt_reported, name_custom_size};
pub(crate) use system::usual_queue;

use crate::model::Family;
use crate::options::Sources;
use crate::options::catalog::{PocketJetOptions, RjOptions};

/// The paper that a document gets, by the job's options and the queue's defaults.
pub(crate) fn choose(sources: &Sources<'_>) -> Chosen {
    let model = sources.ppd.model;
    match model.family() {
        Family::PocketJet => SheetRequest::of(sources, &PocketJetOptions::of(model)).for_document(model),
        Family::Rj => StockRequest::of(sources, &RjOptions::of(model)).for_document(model),
    }
}

#[cfg(test)]
mod tests;
