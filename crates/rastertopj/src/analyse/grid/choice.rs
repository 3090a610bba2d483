//! Chooses among the grids whose cuts are free.

use super::Sheet;
use super::cells::Cells;
use super::likeness::Densities;
use super::seams::Strips;

/// Uneven rows are fitted to the ink, so they have to be this much more alike than even ones.
const UNEVEN_HANDICAP: f64 = 0.1;
/// Ink repeats as well at a fraction of a pitch if the likeness falls by less than this.
const NOISE: f64 = 0.05;

/// A grid whose cells look alike.
#[derive(Clone, Copy)]
pub(super) struct Candidate<'a> {
    pub(super) strips: [&'a Strips; 2],
    /// Across and along.
    pub(super) likeness: [f64; 2],
}

impl Candidate<'_> {
    fn count(&self) -> usize {
        self.strips[0].count() * self.strips[1].count()
    }

    /// Whether its pitch on `axis` is a whole multiple of that of the `finer` one, to within a twelfth.
    fn is_multiple_of(&self, finer: &Self, axis: usize) -> bool {
        let (long, short) = (self.strips[axis].pitch, finer.strips[axis].pitch);
        let times = (long + short / 2) / short;
        times > 1 && (long - times * short).abs() <= times * short / 12
    }

    /// Whether the two differ only on `axis`, and both cut it.
    fn rivals(&self, other: &Self, axis: usize) -> bool {
        self.strips[1 - axis] == other.strips[1 - axis]
            && self.strips[axis].count().min(other.strips[axis].count()) > 1
    }

    fn outdoes(&self, other: &Self, axis: usize) -> bool {
        let merit =
            |it: &Self| it.likeness[axis] - if it.strips[axis].is_even { 0.0 } else { UNEVEN_HANDICAP };
        self.rivals(other, axis) && merit(self) > merit(other) && !self.is_multiple_of(other, axis)
    }

    /// Whether each of its cells consists of several of the `finer` one's, which are just as alike.
    fn repeats_within(&self, finer: &Self, axis: usize) -> bool {
        self.rivals(finer, axis)
            && self.is_multiple_of(finer, axis)
            && finer.likeness[axis] >= self.likeness[axis] - NOISE
    }
}

/// The grid with the most cells, among those whose pitch on each axis is the best one or a whole fraction of that.
pub(super) fn choose<'a, 'd>(
    sheet: &Sheet<'_>,
    grids: impl Iterator<Item = [&'a Strips; 2]>,
    densities: &dyn Fn() -> &'d Densities,
) -> Option<Candidate<'a>> {
    let filled =
        grids.map(|strips| (strips, Cells::new(sheet, strips))).filter(|(_, cells)| cells.are_filled());
    let (likely, doubtful): (Vec<_>, Vec<_>) = filled.partition(|(_, cells)| cells.may_be_stickers());
    let measure = |(strips, cells): &([&'a Strips; 2], Cells<'_>)| {
        Some(Candidate { strips: *strips, likeness: cells.likeness(densities())? })
    };
    let candidates: Vec<_> = likely.iter().filter_map(measure).collect();
    let is_best =
        |it: &Candidate<'_>| candidates.iter().all(|rival| !rival.outdoes(it, 0) && !rival.outdoes(it, 1));
    let best = candidates.iter().copied().filter(is_best).max_by_key(Candidate::count)?;

    // Small stickers may pass for the rows of a table, while pairs of them pass for stickers.
    let finer = doubtful
        .iter()
        .filter(|(_, cells)| cells.count() > best.count() && !cells.touch())
        .filter_map(measure);
    finer
        .filter(|it| (0..2).any(|axis| best.repeats_within(it, axis)))
        .chain([best])
        .max_by_key(Candidate::count)
}
