//! Lifts letters off the page before it is halftoned, so that each gets one texture as a whole.
//!
//! `seeds` finds the places where something stands out from a flat background. `flood` follows it to a
//! connected shape, and `shape` tells what kind that is. `line` gathers the shapes beside it, and chooses
//! their textures. If `surroundings` finds that they are no part of a picture, `lift` cuts their dots into
//! the `overlay`, and leaves the background in their place.
//!
//! Black type and sharp thin strokes on white paper are not lifted, since the rules for single pixels print them
//! solid. The numbers here were chosen on the tuning samples and the specimens of `make quality`.

mod flood;
mod level;
mod lift;
mod line;
mod overlay;
mod seeds;
mod shape;
mod stencil;
mod surroundings;
mod words;

use super::SPAN;
use super::ring::SLOTS;
use super::window::{Greys, Window};
use flood::{Bounds, Early, Fault, Flood};
use overlay::Overlay;
use seeds::Seeds;

/// The pixels in a word of bits. The first is in the top bit.
const WORD: usize = 64;
/// How far the background keeps away from a letter, in dots.
const RIM: usize = 12;
/// How far above its seed a shape may start. A capital may be found only at the height of its neighbours.
const ABOVE: usize = 48;
/// How far below its seed a shape may end: 51 mm at 300 dpi. A taller one is screened as an area.
const BELOW: usize = 600;
/// Fewer rows are held of a page that is wider than any printer, to keep within this many pixels.
const MOST_HELD: usize = BELOW * 2600;
/// Every letter is taller than this, so only one in so many rows is searched.
const SEED_STEP: usize = 3;
/// The rows that a search first waits for. Few letters are taller, and few rows stay in the processor's cache.
const FIRST_WAIT: usize = 48;
const _: () = assert!(ABOVE + BELOW + 2 * lift::REACH + SPAN < SLOTS);

#[derive(Debug, Default)]
pub(super) struct Letters {
    height: usize,
    below: usize,
    /// The first row that has not been searched, and how many rows below it the search waits for.
    next: usize,
    awaited: usize,
    seeds: Seeds,
    flood: Flood,
    overlay: Overlay,
}

impl Letters {
    pub(super) fn start_page(&mut self, width: usize, height: usize) {
        (self.height, self.next, self.awaited) = (height, 0, FIRST_WAIT);
        self.below = (MOST_HELD / width.max(1)).clamp(FIRST_WAIT, BELOW);
        self.flood.reset(width);
        self.overlay.reset(width);
    }

    /// Searches the rows whose shapes have arrived. Returns how many rows of the page will not change again.
    pub(super) fn advance(&mut self, window: &mut Window) -> usize {
        let arrived =
            if window.end() < self.height { window.end().saturating_sub(lift::REACH) } else { self.height };
        while self.next < arrived {
            let y = self.next;
            if y.is_multiple_of(SEED_STEP) && window.row(y).greys != Greys::None {
                if arrived < self.height.min(y + self.awaited) {
                    break;
                }
                let rows = y.saturating_sub(ABOVE)..self.height.min(y + self.below);
                self.flood.drop_before(rows.start);
                self.flood.bounds = Bounds { rows, arrived, height: self.height };
                if self.search(window, y).is_err() {
                    self.awaited = self.below.min(2 * (arrived - y));
                    break;
                }
                self.awaited = FIRST_WAIT;
            }
            self.flood.earn(1);
            self.next += 1;
        }
        if self.next == self.height { self.height } else { self.next.saturating_sub(ABOVE + lift::REACH) }
    }

    fn search(&mut self, window: &mut Window, y: usize) -> Result<(), Early> {
        for outlook in self.seeds.outlooks(window, y) {
            let seed = self.seeds.seed(window, outlook).filter(|([_, y], _)| *y < self.height);
            let Some((at, level)) = seed else { continue };
            let mut line = line::gather(window, &mut self.flood, at, level)?;
            // A line that ran on over another background has left its own there, in the shape of its letters.
            line.retain(|(shape, _)| {
                let is_lifted = self.overlay.has_stroke_in(shape.runs[shape.runs.len() / 2]);
                if is_lifted {
                    self.flood.refuse(&shape.runs, level, Fault::Background);
                }
                !is_lifted
            });
            if !line.is_empty() && !lift::lift(window, &line, level, &mut self.overlay) {
                line.iter().for_each(|(shape, _)| self.flood.refuse(&shape.runs, level, Fault::Background));
            }
        }
        Ok(())
    }

    /// Row `y` of the page, from the `dots` of what was left of it. The rows come in order.
    pub(super) fn put_back<'a>(&'a mut self, y: usize, dots: &'a [u8]) -> &'a [u8] {
        self.overlay.apply(y, dots)
    }
}

#[cfg(test)]
mod tests;
