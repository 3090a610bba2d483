//! The places at which a sheet can be cut into equal strips, along one axis.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::ops::Range;

use crate::analyse::Barcode;
use crate::geometry::{Axis, Dpi, Rect, extent};
use crate::pixels::Mask;

/// The smallest stickers that are sold on sheets are 10 mm high.
const LEAST_PITCH_MM: f64 = 9.0;
/// A stretch of ink this long is a ground or a rule, which may be cut. No letter has one.
const GROUND_MM: f64 = 12.0;
/// No barcode has a space of more than 4 modules. A wider one parts two codes that stand close.
const WIDEST_SPACE_MODULES: f64 = 6.0;
/// A browser rounds each row to a 96th of an inch.
const ROUNDING_MM: f64 = 0.3;

/// A division into rows or into columns.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Strips {
    /// The edges of the strips, which are one more than the strips.
    pub(super) edges: Vec<i32>,
    /// For each strip, the place that is the same on every sticker.
    pub(super) origins: Vec<i32>,
    pub(super) pitch: i32,
    /// Every strip has that pitch. Otherwise it is the largest.
    pub(super) is_even: bool,
}

impl Strips {
    pub(super) fn count(&self) -> usize {
        self.origins.len()
    }

    pub(super) fn range(&self, index: usize) -> Range<i32> {
        self.edges[index]..self.edges[index + 1]
    }
}

/// What each row of a page holds.
pub(super) struct Profile {
    ink: Vec<i32>,
    has_code: Vec<bool>,
    /// A cut along the row would harm no letter and no barcode.
    is_free: Vec<bool>,
    /// For each row that is free or nearly so, the blank rows there. A cut through a ground has none, and stays where it is.
    near_gaps: Vec<Option<Range<i32>>>,
    /// The rows of each row of barcodes.
    codes: Vec<Range<i32>>,
    dpi: Dpi,
}

impl Profile {
    /// Only the ink within `part` counts.
    pub(super) fn new(content: &Mask, barcodes: &[Barcode], part: Rect, dpi: Dpi) -> Self {
        let (height, ground) = (content.size()[1] as usize, dpi.mm(GROUND_MM));
        let (mut ink, mut is_free) = (vec![0; height], vec![true; height]);
        for y in part.range(Axis::Along) {
            ink[y as usize] = content.count(y, part.range(Axis::Across)) as i32;
            is_free[y as usize] =
                content.runs_within(y, part.range(Axis::Across)).all(|run| extent(&run) >= ground);
        }
        let (mut codes, mut has_code) = (Vec::new(), vec![false; height]);
        for code in barcodes {
            let rows = code.bounds.top.max(0) as usize..height.min(code.bounds.bottom as usize);
            let mut y = rows.start;
            has_code[rows.clone()].fill(true);
            for run in ink[rows].chunk_by(|a, b| (*a == 0) == (*b == 0)) {
                let is_wide = run.len() as f64 > WIDEST_SPACE_MODULES * code.module;
                is_free[y..y + run.len()].fill(run[0] == 0 && is_wide && code.scan == Some(Axis::Along));
                y += run.len();
            }
            codes.push(code.bounds.range(Axis::Along));
        }
        codes.sort_by_key(|rows| rows.start);
        codes.dedup_by(|next, kept| {
            let is_joined = next.start < kept.end;
            kept.end = if is_joined { kept.end.max(next.end) } else { kept.end };
            is_joined
        });
        let is_blank: Vec<bool> =
            ink.iter().zip(&is_free).map(|(&ink, &is_free)| ink == 0 && is_free).collect();
        let mut gaps = Vec::with_capacity(height);
        for run in is_blank.chunk_by(|a, b| a == b) {
            let rows = gaps.len() as i32..(gaps.len() + run.len()) as i32;
            gaps.extend(rows.clone().map(|y| if run[0] { rows.clone() } else { y..y }));
        }
        let reach = dpi.mm(ROUNDING_MM) as usize;
        let near = |y: usize| {
            (0..=reach).flat_map(|by| [y.wrapping_sub(by), y + by]).find(|&y| is_free.get(y) == Some(&true))
        };
        let near_gaps = (0..height).map(|y| Some(gaps[near(y)?].clone())).collect();
        Self { ink, has_code, is_free, near_gaps, codes, dpi }
    }

    pub(super) fn is_free(&self, y: i32) -> bool {
        self.is_free.get(y as usize) == Some(&true)
    }

    /// The stretches of rows that have ink.
    pub(super) fn bands(&self) -> Vec<Range<i32>> {
        let inked: Vec<i32> = (0..self.ink.len() as i32).filter(|&y| self.ink[y as usize] > 0).collect();
        // The dot of an i belongs to its line.
        let are_joined = |a: &i32, b: &i32| b - a <= self.dpi.mm(ROUNDING_MM) + 1;
        inked.chunk_by(are_joined).map(|rows| rows[0]..rows[rows.len() - 1] + 1).collect()
    }

    /// Each way to cut the rows of `ink`, the first of which leaves them whole. The outer edges are those of `outer`.
    ///
    /// The first strip begins with the ink, so no cut can fall between a barcode and its own caption.
    pub(super) fn divisions(&self, ink: Range<i32>, outer: Range<i32>) -> Vec<Strips> {
        let strips = |origins: Vec<i32>, cuts: Vec<i32>, pitch| Strips {
            edges: [vec![outer.start], cuts, vec![outer.end]].concat(),
            origins,
            pitch,
            is_even: true,
        };
        let mut found = vec![strips(vec![ink.start], Vec::new(), extent(&ink))];
        let least = self.dpi.mm(LEAST_PITCH_MM);
        let overlaps = vec![OnceCell::new(); extent(&ink) as usize + 1];
        let overlap = |lag: i32| *overlaps[lag as usize].get_or_init(|| self.overlap(&ink, lag as usize));
        for count in 2..=extent(&ink) / least + 1 {
            let Some((pitch, cuts)) =
                self.even_cuts(&ink, count, overlap).filter(|it| it.0 >= f64::from(least))
            else {
                continue;
            };
            let origins = (0..count).map(|index| ink.start + (f64::from(index) * pitch) as i32).collect();
            found.push(strips(origins, cuts, pitch as i32));
        }
        if let Some(cuts) = self.cuts_between_codes(&ink) {
            let lead = self.codes[0].start - ink.start;
            let origins: Vec<i32> = self.codes.iter().map(|code| code.start - lead).collect();
            let steps = || origins.windows(2).map(|pair| pair[1] - pair[0]);
            let (shortest, pitch) = (steps().min().unwrap_or(0), steps().max().unwrap_or(0));
            // A step of nearly two rows has passed over one without a barcode.
            if shortest >= least && 4 * pitch.max(ink.end - origins[origins.len() - 1]) < 7 * shortest {
                found.push(Strips { is_even: false, ..strips(origins, cuts, pitch) });
            }
        }
        found
    }

    /// Among the pitches at which all the cuts are free, the one at which the ink repeats best.
    fn even_cuts(
        &self,
        ink: &Range<i32>,
        count: i32,
        overlap: impl Fn(i32) -> i64,
    ) -> Option<(f64, Vec<i32>)> {
        let len = extent(ink);
        // The strips that lie half the sheet apart fix the pitch to a fraction of a pixel.
        let repeats = |span: i32| -> i64 {
            [1, count / 2].map(|strips| overlap((strips * span + count / 2) / count)).iter().sum()
        };
        // From one span of all the strips to the next, the last cut moves by a pixel.
        let mut spans: Vec<i32> = (len..len * count / (count - 1)).collect();
        spans.sort_by_cached_key(|&span| Reverse(repeats(span)));
        let (span, cuts) =
            spans.into_iter().find_map(|span| Some((span, self.cuts_over(ink, span, count)?)))?;
        cuts.is_sorted_by(|a, b| a < b).then(|| (f64::from(span) / f64::from(count), cuts))
    }

    /// The cuts between `count` strips that together have this `span` and hold the `ink`, if they can all be free.
    fn cuts_over(&self, ink: &Range<i32>, span: i32, count: i32) -> Option<Vec<i32>> {
        let offsets: Vec<i32> = (1..count).map(|index| index * span / count).collect();
        let gaps_from = |start: i32| {
            offsets.iter().map(move |offset| self.near_gaps.get((start + offset) as usize)?.as_ref())
        };
        // A gap between two letters may be free too, but is narrower than a gutter.
        let clearance = |start: i32| gaps_from(start).try_fold(0, |sum, gap| Some(sum + extent(gap?)));
        let (_, start) =
            (ink.end - span..=ink.start).filter_map(|start| Some((clearance(start)?, start))).max()?;
        Some(gaps_from(start).flatten().map(|gap| gap.start + extent(gap) / 2).collect())
    }

    /// How much of the ink meets ink of its own kind when it is moved by `lag`.
    fn overlap(&self, rows: &Range<i32>, lag: usize) -> i64 {
        let rows = rows.start as usize..rows.end as usize;
        let ink = self.ink[rows.clone()].iter().zip(&self.has_code[rows]);
        ink.clone()
            .zip(ink.skip(lag))
            .map(|(a, b)| i64::from(if a.1 == b.1 { *a.0.min(b.0) } else { 0 }))
            .sum()
    }

    /// A web page makes each row as high as its text needs. Such rows part at the widest gap between their barcodes.
    fn cuts_between_codes(&self, ink: &Range<i32>) -> Option<Vec<i32>> {
        let (first, last, margin) = (self.codes.first()?, self.codes.last()?, self.dpi.mm(1.0));
        // The first row shows whether a sticker has text above its barcode, and the last whether it has any below.
        let has_text = [first.start - ink.start > margin, ink.end - last.end > margin];
        let cut = |pair: &[Range<i32>]| {
            let blank: Vec<i32> = (pair[0].end..pair[1].start)
                .filter(|&y| self.is_free(y) && self.ink[y as usize] == 0)
                .collect();
            let gaps = blank.chunk_by(|a, b| a + 1 == *b).map(|rows| rows[0]..rows[rows.len() - 1] + 1);
            let suits = |gap: &Range<i32>| {
                [pair[1].start - gap.end > margin, gap.start - pair[0].end > margin] == has_text
            };
            let mut gaps: Vec<_> = gaps.filter(suits).collect();
            gaps.sort_by_key(extent);
            let widest = gaps.pop()?;
            gaps.last()
                .is_none_or(|next| 2 * extent(&widest) >= 3 * extent(next))
                .then_some((widest.start + widest.end) / 2)
        };
        self.codes.windows(2).map(cut).collect::<Option<Vec<_>>>().filter(|cuts| cuts.len() > 1)
    }
}
