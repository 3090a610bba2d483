//! Whitens the paper of a photographed or scanned page before the `Auto` halftone, which sees too little of a
//! page to tell grey paper from a grey picture. `sheet` finds the paper, and `paper` whitens it.

mod blocks;
mod extremes;
mod lettering;
mod maps;
mod paper;
mod sheet;

use crate::geometry::Dpi;
use crate::pixels::Greymap;
use paper::Paper;

/// The rows of a page, as they are to be halftoned. They are worked out fastest from the top down.
pub(crate) struct Cleared<'a> {
    page: &'a Greymap,
    paper: Option<Paper>,
}

impl<'a> Cleared<'a> {
    pub(crate) fn new(page: &'a Greymap, dpi: Dpi) -> Self {
        Self { page, paper: sheet::find(page, dpi) }
    }

    pub(crate) fn untouched(page: &'a Greymap) -> Self {
        Self { page, paper: None }
    }

    pub(crate) fn row(&mut self, y: i32) -> &[u8] {
        match &mut self.paper {
            Some(paper) => paper.whiten(self.page, y),
            None => self.page.row(y),
        }
    }
}

#[cfg(test)]
mod tests;
