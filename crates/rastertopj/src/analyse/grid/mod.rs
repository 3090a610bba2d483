//! Finds the grid of a sheet of stickers, from the pitch at which its ink repeats.
//!
//! `seams` lists the ways to cut each axis into equal strips without harming a letter or a barcode. Of the grids
//! that those make, `choice` takes the finest whose `cells` are no table and look alike, as `likeness` measures it.

mod cells;
mod choice;
mod likeness;
mod seams;

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::ops::Range;

use super::{Barcode, Line, Mark};
use crate::geometry::{Axis, Dpi, Rect};
use crate::pixels::Mask;
use cells::{Cells, FEW_CELLS};
use choice::{Candidate, choose};
use likeness::Densities;
use seams::{Profile, Strips};

/// A larger page than A3 is no sheet of stickers, and would take long to search.
const LONGEST_SHEET_MM: f64 = 450.0;
/// The outer cells reach this far beyond the ink, which takes in their frames and rules.
const OUTER_MARGIN_MM: f64 = 5.0;
/// A browser adds a line of text at each end of a sheet, and a program may add a title. Each is at most this high.
const TALLEST_HEADING_MM: f64 = 8.0;
/// A line that is nearer to a sticker than this belongs to it.
const HEADING_GAP_MM: f64 = 3.0;
/// How many such lines are tried, at the top and at the bottom.
const HEADINGS: [[usize; 2]; 6] = [[0, 0], [1, 0], [0, 1], [1, 1], [2, 0], [2, 1]];
/// Captions of one length have more than this in common, and a heading has less with any of them.
const LEAST_LIKENESS_OF_CAPTION: f64 = 0.6;
/// Other letters move a caption's edge by the first distance, and a row that a program has pushed onto the page by the second.
const LETTER_SLACK_MM: f64 = 0.7;
const CAPTION_SLACK_MM: f64 = 2.0;
/// A barcode that is too small or too blurred to be recognised is still a mark of this size, and about half ink.
const LEAST_SYMBOL_MM: f64 = 4.0;
/// The smallest QR code has about 5 strokes in a row, and a large letter at most 3.
const LEAST_SYMBOL_STROKES: usize = 3;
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
    /// It has a solid frame of its own.
    pub(crate) is_framed: bool,
    has_barcode: bool,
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
    barcodes: Vec<Barcode>,
    /// The marks that may be barcodes, though they were not recognised.
    symbols: Vec<Rect>,
    dpi: Dpi,
}

pub(super) fn may_have_grid(page: Rect, dpi: Dpi) -> bool {
    page.width().max(page.height()) <= dpi.mm(LONGEST_SHEET_MM)
}

impl<'a> Sheet<'a> {
    pub(super) fn new(
        inked: &Mask,
        lines: &'a [Line],
        marks: &'a [Mark],
        barcodes: &[Barcode],
        dpi: Dpi,
    ) -> Self {
        let content = super::lines::content(inked, lines, dpi);
        // The side of a frame may have passed for a barcode's first bar.
        let trimmed = |code: &Barcode| {
            let bounds = content.ink_box_within(code.bounds.intersection(Rect::of_size(content.size()))?)?;
            Some(Barcode { bounds, ..*code })
        };
        let barcodes: Vec<Barcode> = barcodes.iter().filter_map(trimmed).collect();
        let is_symbol = |mark: &Rect| {
            let strokes = || {
                mark.range(Axis::Along).flat_map(|y| inked.runs_within(y, mark.range(Axis::Across))).count()
            };
            let ink = || {
                mark.range(Axis::Along)
                    .map(|y| i64::from(inked.count(y, mark.range(Axis::Across))))
                    .sum::<i64>()
            };
            mark.width().min(mark.height()) >= dpi.mm(LEAST_SYMBOL_MM)
                && SYMBOL_PERCENT.contains(&(100 * ink() / mark.area()))
                && strokes() >= LEAST_SYMBOL_STROKES * mark.height() as usize
        };
        let symbols = marks.iter().map(|mark| mark.bounds).filter(is_symbol).collect();
        Self { content, lines, marks, barcodes, symbols, dpi }
    }

    /// A last sheet may have too few stickers to show its grid, so that of an `earlier` sheet is tried too.
    pub(super) fn grid(&self, earlier: Option<&Grid>) -> Option<Grid> {
        let (page, transposed) = (self.page(), self.content.transposed());
        let sideways: Vec<Barcode> = self.barcodes.iter().map(|code| code.transposed()).collect();
        let columns = |part: Rect| Profile::new(&transposed, &sideways, part.transposed(), self.dpi);
        let rows = Profile::new(&self.content, &self.barcodes, page, self.dpi);
        let densities = OnceCell::new();
        let densities = || densities.get_or_init(|| Densities::new(&self.content, &self.barcodes, self.dpi));

        let parts = self.parts_between_headings(page, &rows).into_iter();
        let grids = parts.filter_map(|(part, headings)| {
            self.grid_within(part, headings, [&columns(part), &rows], &densities)
        });
        let is_better = |next: &(Grid, f64), best: &(Grid, f64)| {
            // With fewer cuts, a last line that may be a sticker without a barcode would be lost.
            let [ours, theirs] = [next, best].map(|(it, _)| &it.strips[1].edges[1..it.strips[1].count()]);
            let loses_row = ours.len() < theirs.len() && theirs.starts_with(ours);
            // A heading that is taken for a caption moves every cut, and leaves a row without barcodes.
            let merit = |(grid, likeness): &(Grid, f64)| {
                let with_barcode = grid.stickers.iter().filter(|sticker| sticker.has_barcode).count();
                (with_barcode, Reverse(grid.stickers.len()), *likeness)
            };
            merit(next) > merit(best) && !loses_row
        };
        let found = grids
            .reduce(|best, next| if is_better(&next, &best) { next } else { best })
            .map(|(grid, _)| grid);

        let fits = |earlier: &&Grid| {
            let [across, along] = earlier.strips.each_ref().map(|it| it.edges[0]..it.edges[it.count()]);
            let are_free =
                |profile: &Profile, it: &Strips| it.edges[1..it.count()].iter().all(|&y| profile.is_free(y));
            earlier.page == page
                && self.content.ink_box_within(page).is_some_and(|ink| Rect::new(across, along).contains(ink))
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

    fn page(&self) -> Rect {
        Rect::of_size(self.content.size())
    }

    /// The grid in the `part` of the page that lies between so many `headings`, and how alike its rows are.
    fn grid_within<'d>(
        &self,
        part: Rect,
        headings: usize,
        profiles: [&Profile; 2],
        densities: &dyn Fn() -> &'d Densities,
    ) -> Option<(Grid, f64)> {
        let ink = self.content.ink_box_within(part)?;
        let outer = ink.grown([self.dpi.mm(OUTER_MARGIN_MM); 2]).intersection(part)?;
        let [across, along] =
            Axis::BOTH.map(|axis| profiles[axis as usize].divisions(ink.range(axis), outer.range(axis)));
        let grids = across.iter().flat_map(|a| along.iter().map(move |b| [a, b]));
        // Under a heading, a few cells are the sections of a document.
        let grids = grids.filter(|[a, b]| a.count() * b.count() > if headings == 0 { 1 } else { FEW_CELLS });
        let Candidate { strips, likeness } = choose(self, grids, densities)?;
        let grid = Cells::new(self, strips).into_grid(self.page(), headings);

        let (bands, pitch) = (profiles[1].bands(), strips[1].pitch);
        let is_caption = |band: &Range<i32>| {
            let step = if band.end <= part.top {
                pitch
            } else if band.start >= part.bottom {
                -pitch
            } else {
                return false;
            };
            self.is_caption(
                Rect::new(part.range(Axis::Across), band.clone()),
                step,
                &bands,
                strips[0],
                densities(),
            )
        };
        (!bands.iter().any(is_caption)).then_some((grid, likeness[1]))
    }

    /// Whether a `line` that was taken for a heading belongs to the stickers, which would put every cut in the wrong place.
    ///
    /// It then comes again among the `bands` of ink a `step` further on, and looks the same there or has the same `columns`.
    fn is_caption(
        &self,
        line: Rect,
        step: i32,
        bands: &[Range<i32>],
        columns: &Strips,
        densities: &Densities,
    ) -> bool {
        let next = line.moved([0, step]);
        let offsets = bands.iter().flat_map(|band| [band.start - next.top, band.end - next.bottom]);
        let offset =
            offsets.min_by_key(|offset| offset.abs()).filter(|it| it.abs() <= self.dpi.mm(CAPTION_SLACK_MM));
        let Some(offset) = offset else { return false };
        let has_ink = |column| {
            self.content.ink_box_within(Rect::new(columns.range(column), line.range(Axis::Along))).is_some()
        };
        // The last row may be part used.
        let is_used = |&column: &usize| {
            let row = line.union(line.moved([0, step / 2])).intersection(self.page()).unwrap_or(line);
            self.content.ink_box_within(Rect::new(columns.range(column), row.range(Axis::Along))).is_some()
        };
        let [ours, theirs] = [line, next.moved([0, offset])].map(|it| densities.look(it, it));
        offset.abs() <= self.dpi.mm(LETTER_SLACK_MM) && (0..columns.count()).filter(is_used).all(has_ink)
            || densities.likeness(&ours, &theirs).share >= LEAST_LIKENESS_OF_CAPTION
    }

    /// The whole page, and if it has barcodes, what is left without some first and last lines, with their number.
    fn parts_between_headings(&self, page: Rect, rows: &Profile) -> Vec<(Rect, usize)> {
        let bands = rows.bands();
        let is_heading = |band: &Range<i32>| {
            let band = Rect::new(page.range(Axis::Across), band.clone());
            (self.barcodes.len() + self.symbols.len() > 0)
                && band.height() <= self.dpi.mm(TALLEST_HEADING_MM)
                && self.barcodes.iter().all(|code| code.bounds.intersection(band).is_none())
        };
        let part = |[top, bottom]: [usize; 2]| {
            let end = bands.len().checked_sub(bottom).filter(|&end| end > top)?;
            let rows =
                bands[..top].last().map_or(0, |it| it.end)..bands.get(end).map_or(page.bottom, |it| it.start);
            let stands_apart = |index: usize| {
                index == 0
                    || index == bands.len()
                    || bands[index].start - bands[index - 1].end >= self.dpi.mm(HEADING_GAP_MM)
            };
            let are_headings = bands[..top].iter().chain(&bands[end..]).all(is_heading)
                && stands_apart(top)
                && stands_apart(end);
            are_headings.then(|| (Rect::new(page.range(Axis::Across), rows), top + bottom))
        };
        HEADINGS.into_iter().filter_map(part).collect()
    }
}
