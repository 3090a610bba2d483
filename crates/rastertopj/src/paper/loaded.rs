//! The paper that a document goes on. Unlike a raster's, it does not depend on the size of the pages.

use pj::model::{Dots, Model, Paper};
use pj::paper::Chosen;

use super::target::Target;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Loaded {
    pub(crate) paper: Paper,
    chosen: Chosen,
    /// How far `OffsetY` moves the print down. A page on a roll grows by as much.
    lowered: Dots,
}

impl Loaded {
    pub(crate) fn new(chosen: Chosen, lowered: Dots) -> Self {
        Self { paper: chosen.paper, chosen, lowered }
    }

    pub(crate) fn target(&self, is_mirrored: bool) -> Target {
        Target::new(self.chosen.medium, &self.paper, is_mirrored)
    }

    /// The paper for a page whose ink and whose bottom edge end at these lines.
    pub(crate) fn paper_for(&self, [ink_end, page_end]: [Dots; 2], model: &Model) -> Paper {
        self.chosen.paper_for([ink_end + self.lowered, page_end], model)
    }

    /// The value of `PageSize` that makes CUPS's own filters lay a page out for this paper.
    pub(crate) fn size_name(&self, model: &Model) -> String {
        self.chosen.size_name(model)
    }
}
