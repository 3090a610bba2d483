//! Sends a raster's page on: as its rows come if it lies in the print area, and otherwise once its ink is known.

use std::io;

use super::header::Layout;
use super::held::{Fit, HeldPage};
use crate::geometry::{Dpi, Rect};
use crate::layout::{Placement, Position};
use crate::output::{Job, Page};
use crate::page::Bitmap;
use crate::paper::{Medium, Target};

/// Takes the rows of dots of one bitmap.
pub(crate) enum RasterSink<'a> {
    Streamed(Page<'a>),
    Held { job: &'a mut Job, dots: HeldPage, layout: Layout, target: Target, may_move: bool },
}

impl<'a> RasterSink<'a> {
    /// If the ink `may_move`, it is moved into the print area and not clipped.
    pub(crate) fn start(
        job: &'a mut Job,
        bitmap: &Bitmap,
        layout: &Layout,
        may_move: bool,
    ) -> io::Result<Self> {
        // The lines that the writer takes are all that a page on a roll has, so here it is like a label.
        let medium = if layout.paper.stock.is_some() { Medium::Label } else { Medium::Sheet };
        let target = Target::new(medium, &job.as_sent(&layout.paper), job.image().mirror);
        let window = layout.bitmap();
        if layout.is_turned() || (may_move && !target.area.contains(window)) {
            let dots = HeldPage::new(bitmap.width, job.image().background());
            return Ok(Self::Held { job, dots, layout: *layout, target, may_move });
        }
        let placement = Placement { paper: layout.paper, window, position: Position::at(window) };
        job.start_page(&placement, window.size()).map(Self::Streamed)
    }

    pub(crate) fn row(&mut self, row: &[u8]) -> io::Result<()> {
        match self {
            Self::Streamed(page) => return page.row(row),
            Self::Held { dots, .. } => dots.take(row),
        }
        Ok(())
    }

    /// Follows the last row, and tells what became of the ink.
    pub(crate) fn end(self, printer: Dpi) -> io::Result<(Page<'a>, Fit)> {
        let (page, fit) = match self {
            Self::Streamed(page) => (page, None),
            Self::Held { job, mut dots, layout, target, may_move } => {
                if layout.is_turned() {
                    dots.turn();
                }
                let (position, fit) = may_move.then(|| dots.fit(&layout, &target, printer)).unzip();
                let position = position.unwrap_or_else(|| Position::at(layout.bitmap()));
                let window = position.of(Rect::of_size(dots.size()));
                let mut page =
                    job.start_page(&Placement { paper: layout.paper, window, position }, dots.size())?;
                dots.rows(|row| page.row(row))?;
                (page, fit)
            }
        };
        let placed = if page.has_lost_ink() { Fit::Clipped } else { Fit::InPlace };
        Ok((page, fit.unwrap_or(placed)))
    }
}
