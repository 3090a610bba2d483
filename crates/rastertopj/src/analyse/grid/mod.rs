//! Finds the grid of a sheet of stickers, from the pitch at which its ink repeats.
//!
//! `seams` lists the ways to cut each axis into equal strips without harming a letter or a barcode. Of the grids
//! that those make, the finest is taken whose cells look alike, as `likeness` measures it, and that `cells` finds no table.

mod cells;
mod likeness;
mod seams;

use std::ops::Range;

use super::{Barcode, Line, Mark};
use crate::geometry::{Axis, Dpi, Rect};
use crate::pixels::Mask;
use cells::Cells;
use likeness::Densities;
use seams::{Profile, Strips};

/// A larger page than A3 is no sheet of stickers, and would take long to search.
const LONGEST_SHEET_MM: f64 = 450.0;
/// The outer cells reach this far beyond the ink, which takes in their frames and rules.
const OUTER_MARGIN_MM: f64 = 5.0;
/// A browser adds a line of text at each end of a sheet, and a program may add a title. Each is at most this high.
const TALLEST_HEADING_MM: f64 = 8.0;
/// How many such lines are tried, at the top and at the bottom.
const HEADINGS: [[usize; 2]; 6] = [[0, 0], [1, 0], [0, 1], [1, 1], [2, 0], [2, 1]];
/// Real captions measure 0.8 or more against each other.
const LEAST_LIKENESS_OF_CAPTION: f64 = 0.6;
/// A barcode that is too small or too blurred to be recognised is still a mark of this size, and about half ink.
const LEAST_SYMBOL_MM: f64 = 4.0;
const SYMBOL_PERCENT: Range<i64> = 40..95;

/// A sheet's stickers.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Grid {
    /// In reading order.
    pub(crate) stickers: Vec<Sticker>,
    /// The lines of text above and below the stickers.
    pub(crate) headings: usize,
    page: Rect,
    strips: [Strips; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sticker {
    /// Its ink, with a frame of its own, but without lines that it shares or that are dashed.
    pub(crate) ink: Rect,
    /// The place that is the same on every sticker of the sheet.
    pub(crate) origin: [i32; 2],
    pub(crate) has_barcode: bool,
}

impl Grid {
    /// Whether the two are sheets of one size with stickers of one size.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        let has_same_pitch = |(a, b): (&Strips, &Strips)| {
            a.count().min(b.count()) == 1 || (a.pitch - b.pitch).abs() <= a.pitch / 10
        };
        self.page == other.page && self.strips.iter().zip(&other.strips).all(has_same_pitch)
    }
}

/// What has been found on a page so far.
pub(super) struct Sheet<'a> {
    /// The ink without the `lines`.
    content: Mask,
    lines: &'a [Line],
    marks: &'a [Mark],
    barcodes: &'a [Barcode],
    /// The barcodes, and what may be such.
    symbols: Vec<Rect>,
    dpi: Dpi,
}

/// A grid whose cells may be stickers.
#[derive(Clone, Copy)]
struct Candidate<'a> {
    strips: [&'a Strips; 2],
    likeness: [f64; 2],
}

/// The grid with the most cells, among those whose pitch on each axis is the best one or a whole fraction of that.
fn finest(candidates: Vec<Candidate<'_>>) -> Option<Candidate<'_>> {
    let outdoes = |rival: &Candidate<'_>, it: &Candidate<'_>, axis: usize| {
        let (long, short) = (rival.strips[axis].pitch, it.strips[axis].pitch);
        let times = (long + short / 2) / short;
        let is_multiple = times > 1 && (long - times * short).abs() <= short / 12;
        rival.strips[1 - axis] == it.strips[1 - axis]
            && rival.strips[axis].count() > 1
            && rival.likeness[axis] > it.likeness[axis]
            && !is_multiple
    };
    let is_best =
        |it: &Candidate<'_>| candidates.iter().all(|rival| !outdoes(rival, it, 0) && !outdoes(rival, it, 1));
    candidates.iter().copied().filter(is_best).max_by_key(|it| it.strips[0].count() * it.strips[1].count())
}

pub(super) fn may_have_grid(page: Rect, dpi: Dpi) -> bool {
    page.width().max(page.height()) <= dpi.mm(LONGEST_SHEET_MM)
}

impl<'a> Sheet<'a> {
    pub(super) fn new(
        inked: &Mask,
        lines: &'a [Line],
        marks: &'a [Mark],
        barcodes: &'a [Barcode],
        dpi: Dpi,
    ) -> Self {
        let is_symbol = |mark: &Rect| {
            let ink = || {
                mark.range(Axis::Along)
                    .map(|y| i64::from(inked.count(y, mark.range(Axis::Across))))
                    .sum::<i64>()
            };
            mark.width().min(mark.height()) >= dpi.mm(LEAST_SYMBOL_MM)
                && SYMBOL_PERCENT.contains(&(100 * ink() / mark.area()))
        };
        let symbols = marks
            .iter()
            .map(|mark| mark.bounds)
            .filter(is_symbol)
            .chain(barcodes.iter().map(|code| code.bounds));
        Self {
            content: super::lines::content(inked, lines, dpi),
            lines,
            marks,
            barcodes,
            symbols: symbols.collect(),
            dpi,
        }
    }

    /// A last sheet may have too few stickers to show its grid, so that of an `earlier` sheet is tried too.
    pub(super) fn grid(&self, earlier: Option<&Grid>) -> Option<Grid> {
        let (page, transposed) = (Rect::of_size(self.content.size()), self.content.transposed());
        let sideways: Vec<Barcode> = self.barcodes.iter().map(|code| code.transposed()).collect();
        let columns = |part: Rect| Profile::new(&transposed, &sideways, part.transposed(), self.dpi);
        let rows = Profile::new(&self.content, self.barcodes, page, self.dpi);
        let densities = std::cell::LazyCell::new(|| Densities::new(&self.content, self.barcodes, self.dpi));

        let within = |(part, headings): (Rect, usize)| {
            let ink = self.ink_within(part)?;
            let outer = ink.grown([self.dpi.mm(OUTER_MARGIN_MM); 2]).intersection(part)?;
            let [across, along] = [(&columns(part), Axis::Across), (&rows, Axis::Along)]
                .map(|(profile, axis)| profile.divisions(ink.range(axis), outer.range(axis)));
            let mut grids: Vec<_> = across.iter().flat_map(|a| along.iter().map(move |b| [a, b])).collect();
            // Under a heading, one column is a list in a document.
            grids.retain(|[a, b]| {
                a.count() * b.count() > 1 && (headings == 0 || a.count().min(b.count()) > 1)
            });
            let cells = grids.into_iter().map(|strips| (strips, Cells::new(self, strips)));
            let candidates = cells.filter_map(|(strips, cells)| {
                Some(Candidate { strips, likeness: cells.likeness(&densities)? })
            });
            let Candidate { strips, likeness } = finest(candidates.collect())?;
            // A caption that is taken for a heading would move every cut. It looks like what lies a pitch away.
            let is_caption = |rows: Range<i32>, step: i32| {
                let band = Rect::new(page.range(Axis::Across), rows);
                let [ours, theirs] = [band, band.moved([0, step])].map(|it| densities.look(it, it));
                densities.likeness(&ours, &theirs) >= LEAST_LIKENESS_OF_CAPTION
            };
            let (all, pitch) = (self.ink_within(page)?, strips[1].pitch);
            let has_caption = (all.top < part.top && is_caption(all.top..part.top, pitch))
                || (part.bottom < all.bottom && is_caption(part.bottom..all.bottom, -pitch));
            (!has_caption).then(|| (Cells::new(self, strips).into_grid(page, headings), likeness[1]))
        };
        // A heading that is taken for a caption moves every cut too, and leaves a last row without barcodes.
        let lacking = |grid: &Grid| grid.stickers.iter().filter(|sticker| !sticker.has_barcode).count();
        let mut found: Option<(Grid, f64)> = None;
        for part in self.parts_between_headings(page, &rows) {
            if found.as_ref().is_none_or(|best| lacking(&best.0) > 0) {
                let is_better = |it: &(Grid, f64)| {
                    found.as_ref().is_none_or(|best| lacking(&it.0) < lacking(&best.0) && it.1 > best.1)
                };
                found = within(part).filter(is_better).or(found);
            }
        }
        let found = found.map(|(grid, _)| grid);

        let fits = |earlier: &&Grid| {
            let [across, along] = earlier.strips.each_ref().map(|it| it.edges[0]..it.edges[it.count()]);
            let are_free =
                |profile: &Profile, it: &Strips| it.edges[1..it.count()].iter().all(|&y| profile.is_free(y));
            earlier.page == page
                && self.ink_within(page).is_some_and(|ink| Rect::new(across, along).contains(ink))
                && are_free(&rows, &earlier.strips[1])
                && are_free(&columns(page), &earlier.strips[0])
        };
        let as_earlier =
            earlier.filter(fits).map(|it| Cells::new(self, it.strips.each_ref()).into_grid(page, 0));
        [found, as_earlier]
            .into_iter()
            .flatten()
            .filter(|it| !it.stickers.is_empty())
            .max_by_key(|it| it.stickers.len())
    }

    /// The whole page, and if it has barcodes, what is left without some first and last lines, with their number.
    fn parts_between_headings(&self, page: Rect, rows: &Profile) -> Vec<(Rect, usize)> {
        let bands = rows.bands();
        let is_heading = |band: &Range<i32>| {
            let band = Rect::new(page.range(Axis::Across), band.clone());
            !self.symbols.is_empty()
                && band.height() <= self.dpi.mm(TALLEST_HEADING_MM)
                && self.barcodes.iter().all(|code| code.bounds.intersection(band).is_none())
        };
        let part = |[top, bottom]: [usize; 2]| {
            let end = bands.len().checked_sub(bottom).filter(|&end| end > top)?;
            let rows =
                bands[..top].last().map_or(0, |it| it.end)..bands.get(end).map_or(page.bottom, |it| it.start);
            let are_headings = bands[..top].iter().chain(&bands[end..]).all(is_heading);
            are_headings.then(|| (Rect::new(page.range(Axis::Across), rows), top + bottom))
        };
        HEADINGS.into_iter().filter_map(part).collect()
    }

    /// The outer bars of a barcode may have passed for lines.
    fn ink_within(&self, part: Rect) -> Option<Rect> {
        let codes = self.barcodes.iter().map(|code| code.bounds).filter(|&code| part.contains(code));
        codes.chain(self.content.ink_box_within(part)).reduce(Rect::union)
    }
}
