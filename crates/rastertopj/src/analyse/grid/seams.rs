//! The places at which a sheet can be cut into equal strips, along one axis.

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
    /// A cut along the row would harm no letter and no barcode.
    is_free: Vec<bool>,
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
        let mut codes = Vec::new();
        for code in barcodes {
            let rows = code.bounds.top.max(0) as usize..height.min(code.bounds.bottom as usize);
            let mut y = rows.start;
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
        Self { ink, is_free, codes, dpi }
    }

    pub(super) fn is_free(&self, y: i32) -> bool {
        self.is_free.get(y as usize).copied().unwrap_or(true)
    }

    /// The stretches of rows that have ink.
    pub(super) fn bands(&self) -> Vec<Range<i32>> {
        let inked: Vec<i32> = (0..self.ink.len() as i32).filter(|&y| self.ink[y as usize] > 0).collect();
        inked.chunk_by(|a, b| a + 1 == *b).map(|rows| rows[0]..rows[rows.len() - 1] + 1).collect()
    }

    /// Each way to cut the rows of `ink`, the first of which leaves them whole. The outer edges are those of `outer`.
    ///
    /// The first strip begins with the ink, so no cut can fall between a barcode and its own caption.
    pub(super) fn divisions(&self, ink: Range<i32>, outer: Range<i32>) -> Vec<Strips> {
        let strips = |origins: Vec<i32>, cuts: Vec<i32>, pitch| Strips {
            edges: [vec![outer.start], cuts, vec![outer.end]].concat(),
            origins,
            pitch,
        };
        let mut found = vec![strips(vec![ink.start], Vec::new(), extent(&ink))];
        let least = self.dpi.mm(LEAST_PITCH_MM);
        for count in 2..=extent(&ink) / least + 1 {
            let Some((pitch, cuts)) = self.even_cuts(&ink, count).filter(|it| it.0 >= f64::from(least))
            else {
                continue;
            };
            let origins = (0..count).map(|index| ink.start + (f64::from(index) * pitch) as i32).collect();
            found.push(strips(origins, cuts, pitch as i32));
        }
        if let Some(cuts) = self.cuts_between_codes(&ink) {
            let lead = self.codes[0].start - ink.start;
            let origins: Vec<i32> = self.codes.iter().map(|code| code.start - lead).collect();
            let pitch = origins.windows(2).map(|pair| pair[1] - pair[0]).max().unwrap_or(0);
            // With any even division of as many strips, the rows are not uneven.
            if pitch >= least && found.iter().all(|even| even.count() != origins.len()) {
                found.push(strips(origins, cuts, pitch));
            }
        }
        found
    }

    /// Among the pitches at which all the cuts are free, the one at which the ink repeats best.
    fn even_cuts(&self, ink: &Range<i32>, count: i32) -> Option<(f64, Vec<i32>)> {
        let (len, mut best, mut repeats) = (extent(ink), None::<(i64, f64, Vec<i32>)>, (0, 0));
        // Each step moves the last cut by a pixel.
        for span in len..len * count / (count - 1) {
            let pitch = f64::from(span) / f64::from(count);
            if repeats.0 != pitch.round() as usize {
                repeats = (pitch.round() as usize, self.overlap(ink, pitch.round() as usize));
            }
            if best.as_ref().is_some_and(|best| best.0 >= repeats.1) {
                continue;
            }
            let cuts_from =
                |start: i32| (1..count).map(move |index| self.free_near(start + index * span / count));
            let start =
                (ink.end - span..=ink.start).rfind(|&start| cuts_from(start).all(|cut| cut.is_some()));
            if let Some(start) = start {
                best = Some((
                    repeats.1,
                    pitch,
                    cuts_from(start).flatten().map(|cut| self.middle_of_gap(cut)).collect(),
                ));
            }
        }
        best.map(|(_, pitch, cuts)| (pitch, cuts)).filter(|(_, cuts)| cuts.is_sorted_by(|a, b| a < b))
    }

    /// How much of the ink meets ink when it is moved by `lag`.
    fn overlap(&self, rows: &Range<i32>, lag: usize) -> i64 {
        let ink = &self.ink[rows.start as usize..rows.end as usize];
        ink.iter().zip(ink.iter().skip(lag)).map(|(a, b)| i64::from(*a.min(b))).sum()
    }

    fn free_near(&self, y: i32) -> Option<i32> {
        (0..=self.dpi.mm(ROUNDING_MM))
            .flat_map(|distance| [y - distance, y + distance])
            .find(|&y| self.is_free(y))
    }

    fn is_blank(&self, y: i32) -> bool {
        self.ink.get(y as usize) == Some(&0) && self.is_free(y)
    }

    /// A cut through a ground stays where it is.
    fn middle_of_gap(&self, y: i32) -> i32 {
        let reach =
            |step: i32| (0..).take_while(|distance| self.is_blank(y + step * distance)).count() as i32;
        y + (reach(1) - reach(-1)) / 2
    }

    /// A web page makes each row as high as its text needs. Such rows part at the widest gap between their barcodes.
    fn cuts_between_codes(&self, ink: &Range<i32>) -> Option<Vec<i32>> {
        let (first, last, margin) = (self.codes.first()?, self.codes.last()?, self.dpi.mm(1.0));
        // The first row shows whether a sticker has text above its barcode, and the last whether it has any below.
        let has_text = [first.start - ink.start > margin, ink.end - last.end > margin];
        let cut = |pair: &[Range<i32>]| {
            let blank: Vec<i32> = (pair[0].end..pair[1].start).filter(|&y| self.is_blank(y)).collect();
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
