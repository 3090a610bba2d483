//! On a PocketJet, once a page has shrunk, later pages of its size are no larger.

use crate::geometry::{Scale, Size, Turn};

/// The scale of each size of page that has shrunk.
#[derive(Default)]
pub(super) struct History(Vec<(Size, Scale)>);

impl History {
    /// `size` is the page's true size in dots.
    pub(super) fn note(&mut self, size: Size, scale: Scale) {
        if scale < self.largest(size) {
            self.0.retain(|(other, _)| !is_same_page(*other, size));
            self.0.push((size, scale));
        }
    }

    pub(super) fn largest(&self, size: Size) -> Scale {
        self.0.iter().find(|(other, _)| is_same_page(*other, size)).map_or(Scale::FULL, |(_, scale)| *scale)
    }
}

/// Whether two sizes are within 1% of each other, either way round.
fn is_same_page(a: Size, b: Size) -> bool {
    [Turn::None, Turn::Left]
        .iter()
        .any(|turn| (0..2).all(|axis| (turn.apply(a)[axis] - b[axis]).abs() <= b[axis] / 100))
}
