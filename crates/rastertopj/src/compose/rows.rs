//! A page that is ready to print, row by row.

use std::borrow::Cow;

use crate::geometry::{Axis, Dpi, Rect};
use crate::layout::{Outline, Position};
use crate::pixels::{Greymap, WHITE};
use crate::render::ground::Cleared;

/// Pixels at their final scale and turn, and their place on the paper.
pub(crate) struct Print<'a> {
    pub(super) pixels: Cow<'a, Greymap>,
    pub(super) outline: Outline,
    pub(super) position: Position,
    pub(super) is_picture: bool,
}

impl Print<'_> {
    /// Pixels that were drawn for the print area itself, and start at its top left corner.
    pub(crate) fn of_area(pixels: Greymap, area: Rect) -> Self {
        let outline = Outline::new(pixels.bounds(), pixels.ink_box());
        let offset = [area.left, area.top];
        let position = Position { offset, cuts: Default::default(), is_whole: true, is_moved: false };
        Self { pixels: Cow::Owned(pixels), outline, position, is_picture: false }
    }

    /// The line of the paper after the last ink, and the one after the page's bottom edge.
    pub(crate) fn ends(&self) -> [i32; 2] {
        let end = |part| self.position.of(part).bottom;
        [self.outline.ink.map_or(0, end), end(self.outline.page)]
    }

    /// The part of the print area that is sent, which is what a negative makes black.
    pub(crate) fn window(&self, area: Rect) -> Rect {
        let picture = self.position.of(self.pixels.bounds()).intersection(area);
        picture.filter(|_| self.is_picture).unwrap_or(area)
    }

    /// Passes each row of `window`, a part of the paper, to `take`.
    ///
    /// Lettering is set clear of its ground if `clearing` gives the printer's resolution.
    pub(crate) fn rows<E>(
        &self,
        window: Rect,
        clearing: Option<Dpi>,
        mut take: impl FnMut(&[u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        let ([width, height], [left, top]) = (self.pixels.size(), self.position.offset);
        // Each stretch of columns that shows, as its place in a row of the pixels and in one of the window.
        let (mut stretches, mut x) = (Vec::new(), left);
        for columns in self.position.kept(Axis::Across, width) {
            let (start, end) = (x.max(window.left), (x + columns.end - columns.start).min(window.right));
            if start < end {
                let (from, len) = ((columns.start + start - x) as usize, (end - start) as usize);
                stretches.push((from..from + len, (start - window.left) as usize));
            }
            x += columns.end - columns.start;
        }
        let (blank, mut row) = (vec![WHITE; window.width() as usize], vec![WHITE; window.width() as usize]);
        let mut pixels =
            clearing.map_or(Cleared::untouched(&self.pixels), |dpi| Cleared::new(&self.pixels, dpi));
        let kept = self.position.kept(Axis::Along, height).into_iter().flatten();
        let mut sources = kept.skip((window.top - top).max(0) as usize);
        for y in window.top..window.bottom {
            let source = if y < top { None } else { sources.next().map(|y| pixels.row(y)) };
            match (source, &stretches[..]) {
                (None, _) => take(&blank)?,
                (Some(source), [(from, _)]) if from.len() == row.len() => take(&source[from.clone()])?,
                (Some(source), _) => {
                    for (from, to) in &stretches {
                        row[*to..][..from.len()].copy_from_slice(&source[from.clone()]);
                    }
                    take(&row)?;
                }
            }
        }
        Ok(())
    }
}
