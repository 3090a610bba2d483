//! The separate marks of a page: words, rules, frames, symbols and specks.

use std::ops::Range;

use crate::geometry::{Dpi, Rect, extent};
use crate::pixels::Mask;

/// Ink that is nearer than this belongs to one mark.
const JOIN_MM: f64 = 0.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mark {
    /// The top and the bottom may lie up to [`JOIN_MM`] outside the ink.
    pub(crate) bounds: Rect,
    /// Roughly how many pixels it covers, with the small holes in it.
    pub(crate) area: i64,
}

/// Works down the page in bands, and joins each stretch of ink to those that it touches in the band above.
pub(crate) fn marks(mask: &Mask, dpi: Dpi) -> Vec<Mark> {
    let (join, height) = (dpi.mm(JOIN_MM), mask.size()[1]);
    let mut forest = Forest::default();
    let mut above: Vec<(Range<i32>, usize)> = Vec::new();
    for top in (0..height).step_by(join as usize) {
        let rows = top..(top + join).min(height);
        let (mut band, mut first) = (Vec::new(), 0);
        for run in bridged(mask.runs_in(rows.clone()), join) {
            let bounds = Rect::new(run.clone(), rows.clone());
            let id = forest.add(Mark { bounds, area: bounds.area() });
            first += above[first..].iter().take_while(|(other, _)| other.end < run.start - 1).count();
            for (_, other) in above[first..].iter().take_while(|(other, _)| other.start <= run.end + 1) {
                forest.join(*other, id);
            }
            band.push((run, id));
        }
        above = band;
    }
    forest.roots()
}

/// Closes the holes between `runs` that are narrower than `least`.
fn bridged(mut runs: Vec<Range<i32>>, least: i32) -> Vec<Range<i32>> {
    runs.dedup_by(|next, kept| {
        let is_joined = extent(&(kept.end..next.start)) < least;
        kept.end = if is_joined { next.end } else { kept.end };
        is_joined
    });
    runs
}

/// Disjoint sets of pieces. The root of each set holds the whole mark.
#[derive(Default)]
struct Forest {
    parents: Vec<usize>,
    marks: Vec<Mark>,
}

impl Forest {
    fn add(&mut self, piece: Mark) -> usize {
        self.parents.push(self.marks.len());
        self.marks.push(piece);
        self.marks.len() - 1
    }

    fn root(&mut self, mut id: usize) -> usize {
        while self.parents[id] != id {
            self.parents[id] = self.parents[self.parents[id]];
            id = self.parents[id];
        }
        id
    }

    fn join(&mut self, kept: usize, other: usize) {
        let (kept, other) = (self.root(kept), self.root(other));
        if kept != other {
            let Mark { bounds, area } = self.marks[other];
            let mark = &mut self.marks[kept];
            *mark = Mark { bounds: mark.bounds.union(bounds), area: mark.area + area };
            self.parents[other] = kept;
        }
    }

    fn roots(self) -> Vec<Mark> {
        (0..self.marks.len()).filter(|&id| self.parents[id] == id).map(|id| self.marks[id]).collect()
    }
}
