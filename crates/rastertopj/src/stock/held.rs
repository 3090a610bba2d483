//! A bitmap that reaches outside the print area. It is held until its ink is known, and then moved in.

use pj::model::Dots;

use super::header::Layout;
use crate::analyse::{self, KeptGap};
use crate::geometry::{Axis, Dpi, Rect, Size};
use crate::layout::{Anchor, Outline, Position, position, shorten};
use crate::paper::{Medium, Target};
use crate::pixels::Mask;

/// Ghostscript draws a page that was fitted to the print area up to this many dots beyond it.
const RENDERER_OVERHANG: i32 = 2;

/// What became of a page's ink.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fit {
    InPlace,
    /// It reached into the margins, and is whole all the same.
    MovedIn,
    /// The same, at the cost of some of a barcode's height.
    BarsShortened,
    Clipped,
}

/// The dots of a whole bitmap.
#[derive(Debug)]
pub(crate) struct HeldPage {
    ink: Mask,
    /// What eight dots without ink are.
    background: u8,
}

impl HeldPage {
    pub(crate) fn new(width: Dots, background: u8) -> Self {
        Self { ink: Mask::new(width.0), background }
    }

    pub(crate) fn take(&mut self, dots: &[u8]) {
        self.ink.push(dots, self.background);
    }

    /// Turns the bitmap a quarter anticlockwise.
    pub(crate) fn turn(&mut self) {
        let columns = self.ink.transposed();
        self.ink = Mask::new(columns.size()[0]);
        (0..columns.size()[1]).rev().for_each(|y| self.ink.push(columns.row(y), 0));
    }

    /// Moves the ink into the print area. If it is too long, blank gaps are shortened, and then upright bars.
    pub(crate) fn fit(&self, layout: &Layout, target: &Target, dpi: Dpi) -> (Position, Fit) {
        let mut outline = Outline::new(page_around(layout, target), self.ink.ink_box());
        let place = |outline: &Outline| position(outline, Anchor::Corner, target);
        let mut has_short_bars = false;
        if let Some(ink) = outline.ink.filter(|ink| ink.height() > target.area.height()) {
            let barcodes = analyse::barcodes(&self.ink, dpi);
            let gaps = |kept| analyse::spare_rows(&self.ink, ink, &barcodes, kept, dpi);
            let is_short_enough = |outline: &Outline| !place(outline).cuts[Axis::Along as usize].is_empty();
            outline.gaps[Axis::Along as usize] = gaps(KeptGap::Wide);
            if !is_short_enough(&outline) && target.medium == Medium::Sheet {
                outline.gaps[Axis::Along as usize] = gaps(KeptGap::Narrow);
            } else if !is_short_enough(&outline) {
                let rows = &mut outline.gaps[Axis::Along as usize];
                let lacking =
                    ink.height() - target.area.height() - rows.iter().map(|it| it.len() as i32).sum::<i32>();
                // The bars give no more than the gaps cannot.
                rows.extend(
                    shorten(&analyse::spare_bar_rows(&self.ink, &barcodes, dpi), lacking).unwrap_or_default(),
                );
                rows.sort_by_key(|rows| rows.start);
                has_short_bars = true;
            }
        }
        let position = place(&outline);
        let fit = match () {
            () if !position.is_whole && !self.only_overhangs(&position, target.area) => Fit::Clipped,
            () if has_short_bars => Fit::BarsShortened,
            () if position.is_moved => Fit::MovedIn,
            () => Fit::InPlace,
        };
        (position, fit)
    }

    /// Whether all that is cut off is the outermost dots of strokes that go on inside `area`.
    fn only_overhangs(&self, position: &Position, area: Rect) -> bool {
        let rows: Vec<i32> = position.kept(Axis::Along, self.ink.size()[1]).into_iter().flatten().collect();
        let area = area.moved(position.offset.map(|it| -it));
        let goes_on = |x: i32, y: i32| {
            let (inner_x, inner_y) =
                (x.max(area.left).min(area.right - 1), y.max(area.top).min(area.bottom - 1));
            let inner_row = usize::try_from(inner_y).ok().and_then(|y| rows.get(y));
            (x - inner_x).abs().max((y - inner_y).abs()) <= RENDERER_OVERHANG
                && inner_row.is_some_and(|&row| self.ink.is_set(inner_x, row))
        };
        (0..)
            .zip(&rows)
            .all(|(y, &row)| self.ink.runs(row).all(|run| goes_on(run.start, y) && goes_on(run.end - 1, y)))
    }

    pub(super) fn size(&self) -> Size {
        self.ink.size()
    }

    /// Passes each row of dots to `take`.
    pub(super) fn rows<E>(&self, mut take: impl FnMut(&[u8]) -> Result<(), E>) -> Result<(), E> {
        let [width, height] = self.ink.size();
        let mut dots = vec![0; (width as usize).div_ceil(8)];
        for y in 0..height {
            dots.iter_mut().zip(self.ink.row(y)).for_each(|(dots, ink)| *dots = ink ^ self.background);
            take(&dots)?;
        }
        Ok(())
    }
}

/// The edges of the paper, counted from the bitmap's top left corner.
fn page_around(layout: &Layout, target: &Target) -> Rect {
    Rect::of_size(target.sheet).relative_to(layout.bitmap())
}
