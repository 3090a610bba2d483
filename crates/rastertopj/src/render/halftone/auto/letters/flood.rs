//! Follows a seed to all the pixels that are connected to it.

use std::ops::Range;

use super::level::{Level, Side};
use super::shape::THICK;
use crate::render::halftone::auto::ring::Ring;
use crate::render::halftone::auto::window::{Row, Window};

/// A longer run belongs to a rule or to an area.
const LONG_RUN: usize = 600;
/// A shape that is still open after so many thin runs, with few others, is the grid of a table.
const GRID_RUNS: usize = 150;
/// More runs than a whole word of the tallest letters has.
const MOST_RUNS: usize = 8000;
/// Most runs of a letter have their background at one of these distances, and few in a photograph have.
/// A shape is given up when those that lack it lead by so many.
const BESIDE: [isize; 3] = [2, 5, 11];
const MOST_ASTRAY: isize = 40;
/// A row remembers so many refused runs.
const MOST_REFUSALS: usize = 32;
/// Tones that differ by no more than this give the same shapes.
const LIKE_TONE: u8 = 12;
/// The work for a run, in the work for one of its pixels.
const RUN_COST: usize = 32;
/// The work that each pixel of the page pays for, and for how many rows that may be saved up.
const WORK_PER_PIXEL: usize = 12;
const ROWS_SAVED: usize = 1000;

/// Pixels side by side.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    pub(super) y: u32,
    pub(super) left: u32,
    pub(super) right: u32,
}

impl Run {
    /// The one that holds a pixel that passes the `level`.
    #[inline(always)]
    fn at(window: &Window, [x, y]: [usize; 2], level: Level) -> Self {
        let row = window.row(y);
        let (left, right) =
            (level.start_of_run(row, x), level.next(row, Side::Outside, x + 1, window.width()));
        Self { y: y as u32, left: left as u32, right: right as u32 }
    }

    pub(super) fn row(self) -> usize {
        self.y as usize
    }

    pub(super) fn columns(self) -> Range<usize> {
        self.left as usize..self.right as usize
    }

    pub(super) fn len(self) -> usize {
        (self.right - self.left) as usize
    }

    /// Whether most of the pixels that lie too far above it for a rule, or too far below, pass the `level` too.
    #[cold]
    fn is_in_area(self, window: &mut Window, level: Level) -> bool {
        const SAMPLES: usize = 8;
        [self.row().wrapping_sub(THICK), self.row() + THICK].into_iter().any(|y| {
            window.unpack_row(y);
            let samples = window.row(y).pixels()[self.columns()].iter().step_by(self.len() / SAMPLES);
            2 * samples.filter(|&&ink| level.is_passed_by(ink)).count() > SAMPLES
        })
    }

    #[inline(always)]
    fn is_beside(self, tone: u8, row: &Row) -> bool {
        let beside = |x: isize, direction: isize| BESIDE.map(|far| row.pixels_from(x + far * direction)[0]);
        // A letter may lie across the edge between two backgrounds.
        let is_background =
            |inks: [u8; 3]| inks.iter().any(|ink| ink.abs_diff(tone) <= LIKE_TONE) || inks == [inks[0]; 3];
        is_background(beside(self.left as isize - 1, -1)) || is_background(beside(self.right as isize, 1))
    }
}

/// Why a shape is no letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    Form,
    /// It does not stand on the background of its seed, but may on another.
    Background,
}

/// A run that is part of no letter. What contains it is none either.
#[derive(Debug)]
struct Refusal {
    run: Run,
    level: Level,
    fault: Fault,
}

impl Refusal {
    #[inline(always)]
    fn lies_in(&self, run: Run, level: Level) -> bool {
        let (ours, theirs) = (self.level.background, level.background);
        // A letter may stand free at a higher level. Trying only twice the contrast spares a picture many floods.
        let is_alike = ours.ink.abs_diff(theirs.ink) <= LIKE_TONE;
        let leeway = if is_alike { self.level.contrast } else { 0 };
        self.run.left < run.right
            && run.left < self.run.right
            && (is_alike || self.fault == Fault::Form)
            && ours.has_light_letters() == theirs.has_light_letters()
            && level.height() <= self.level.height().saturating_add(leeway.max(LIKE_TONE))
    }
}

/// What is known about a row of the page.
#[derive(Debug, Default)]
struct Notes {
    /// A bit for the first pixel of each run that the current line has taken.
    taken: Vec<u8>,
    refusals: Vec<Refusal>,
}

/// The rows that a shape may lie in.
#[derive(Clone, Debug, Default)]
pub(super) struct Bounds {
    /// A shape that touches a row outside these is too tall, unless the page ends there.
    pub(super) rows: Range<usize>,
    /// The end of the rows that can be read so far, and of the page.
    pub(super) arrived: usize,
    pub(super) height: usize,
}

/// A shape goes on in rows that have not arrived.
pub(super) struct Early;

#[derive(Debug, Default)]
pub(super) struct Flood {
    pub(super) bounds: Bounds,
    width: usize,
    notes: Ring<Notes>,
    /// The work that may still be done, which keeps any page from taking long.
    credit: usize,
    /// Runs whose neighbours have not been looked at.
    open: Vec<Run>,
}

impl Flood {
    pub(super) fn reset(&mut self, width: usize) {
        self.width = width;
        self.notes.clear();
        self.earn(ROWS_SAVED);
    }

    pub(super) fn earn(&mut self, rows: usize) {
        let pay = WORK_PER_PIXEL * self.width;
        self.credit = (ROWS_SAVED * pay).min(self.credit + rows * pay);
    }

    pub(super) fn drop_before(&mut self, y: usize) {
        self.notes.drop_before(y);
    }

    /// Returns false if there is no credit for a run of so many `pixels`.
    pub(super) fn pay_for(&mut self, pixels: usize) -> bool {
        self.credit = self.credit.saturating_sub(RUN_COST + pixels);
        self.credit > 0
    }

    /// The runs of the shape at a pixel that passes the `level`, unless they are taken or cannot be a letter.
    ///
    /// They stay taken until they are released.
    #[inline(always)]
    pub(super) fn shape_at(
        &mut self,
        window: &mut Window,
        at: [usize; 2],
        level: Level,
    ) -> Result<Option<Vec<Run>>, Early> {
        let first = Run::at(window, at, level);
        if !self.pay_for(first.len()) || self.is_refused(first, level) || !self.take(first) {
            return Ok(None);
        }
        let mut runs = Vec::with_capacity(64);
        runs.push(first);
        let is_whole = self.spread(window, &mut runs, level);
        if matches!(is_whole, Ok(true)) {
            return Ok(Some(runs));
        }
        self.release(&runs);
        is_whole?;
        self.refuse(&runs, level, Fault::Form);
        Ok(None)
    }

    /// Adds all that touches the one of `runs`. Returns false as soon as that cannot be a letter.
    fn spread(&mut self, window: &mut Window, runs: &mut Vec<Run>, level: Level) -> Result<bool, Early> {
        self.open.clear();
        self.open.push(runs[0]);
        let mut astray = 0;
        while let Some(run) = self.open.pop() {
            astray += if run.is_beside(level.background.ink, window.row(run.row())) { -1 } else { 1 };
            astray = astray.max(-MOST_ASTRAY);
            // White paper lies around the bitmap.
            let is_paper =
                level.background.has_light_letters() && (run.left == 0 || run.right as usize == self.width);
            if is_paper
                || (run.len() > LONG_RUN && run.is_in_area(window, level))
                || astray > MOST_ASTRAY
                || runs.len() > MOST_RUNS
            {
                return Ok(false);
            }
            // The row above is opened first, since a refusal of the same shape lies there.
            for y in [run.row() + 1, run.row().wrapping_sub(1)] {
                match y {
                    _ if y >= self.bounds.height => continue,
                    _ if !self.bounds.rows.contains(&y) => return Ok(false),
                    _ if y >= self.bounds.arrived => {
                        return if is_grid(runs) { Ok(false) } else { Err(Early) };
                    }
                    _ => window.unpack_row(y),
                }
                let (mut x, end) =
                    (run.columns().start.saturating_sub(1), self.width.min(run.columns().end + 1));
                loop {
                    x = level.next(window.row(y), Side::Inside, x, end);
                    if x == end {
                        break;
                    }
                    let found = Run::at(window, [x, y], level);
                    x = found.columns().end;
                    if self.take(found) {
                        runs.push(found);
                        self.open.push(found);
                        if !self.pay_for(found.len()) || self.is_refused(found, level) {
                            return Ok(false);
                        }
                    }
                }
            }
        }
        Ok(true)
    }

    #[inline(always)]
    fn notes(&mut self, run: Run) -> &mut Notes {
        self.notes.get_or_renew(run.row(), |notes| {
            notes.taken.resize(self.width.div_ceil(8), 0);
            notes.refusals.clear();
        })
    }

    /// Returns false if it was taken already.
    #[inline(always)]
    fn take(&mut self, run: Run) -> bool {
        let (byte, bit) = (&mut self.notes(run).taken[run.left as usize / 8], 1 << (run.left % 8));
        std::mem::replace(byte, *byte | bit) & bit == 0
    }

    pub(super) fn release(&mut self, runs: &[Run]) {
        runs.iter().for_each(|&run| self.notes(run).taken[run.left as usize / 8] &= !(1 << (run.left % 8)));
    }

    #[inline(always)]
    fn is_refused(&mut self, run: Run, level: Level) -> bool {
        self.notes(run).refusals.iter().any(|refusal| refusal.lies_in(run, level))
    }

    /// Keeps later seeds from following these runs again.
    pub(super) fn refuse(&mut self, runs: &[Run], level: Level, fault: Fault) {
        for &run in runs {
            let refusals = &mut self.notes(run).refusals;
            if refusals.len() < MOST_REFUSALS {
                refusals.push(Refusal { run, level, fault });
            }
        }
    }
}

fn is_grid(runs: &[Run]) -> bool {
    let thin = runs.iter().filter(|run| run.len() < THICK).count();
    thin > GRID_RUNS && 10 * thin > 9 * runs.len()
}
