//! Shifts, mirrors and clips rows of dots into raster lines.

use std::ops::Range;

use pj::model::Paper;

use crate::geometry::{Axis, Rect, Size, extent};
use crate::layout::Placement;
use crate::render::halftone::ImageSettings;

/// Places the rows of one bitmap, from the top.
#[derive(Debug)]
pub(super) struct LinePlacer {
    /// The lines of the paper that are sent with dots, and the first line that is sent at all.
    window: Range<i32>,
    first_line: i32,
    /// The line of the paper on which the next row falls, and the number of that row.
    y: i32,
    row: i32,
    /// The rows that are still to be left out, the last first.
    cuts: Vec<Range<i32>>,
    /// The bits of a row that are pixels, and those of them that fall outside the window.
    pixels: Range<usize>,
    outside: Vec<Range<usize>>,
    /// Each stretch of a row's bits that is printed, and the bit of the line that it goes to.
    stretches: Vec<(Range<usize>, usize)>,
    background: u8,
    mirrored: Option<Vec<u8>>,
    blank: Vec<u8>,
    line: Vec<u8>,
    has_lost_ink: bool,
}

impl LinePlacer {
    /// `paper` has the lines that the writer takes, and `size` is the bitmap's.
    pub(super) fn new(paper: &Paper, placement: &Placement, size: Size, settings: &ImageSettings) -> Self {
        let (Placement { window, position, .. }, width) = (placement, size[0]);
        let mirror = |columns: Range<i32>, whole: i32| {
            if settings.mirror { whole - columns.end..whole - columns.start } else { columns }
        };
        let within = |part: Range<i32>, whole: &Range<i32>| {
            let nearest = |edge: i32| edge.min(whole.end).max(whole.start);
            nearest(part.start)..nearest(part.end)
        };
        let area = Rect::of_spans(paper.columns, paper.lines);
        let columns = within(mirror(window.range(Axis::Across), paper.width.0), &area.range(Axis::Across));
        let bits = |range: Range<i32>| range.start as usize..range.end as usize;
        // Reversing a row brings the padding of its last byte to the front.
        let padded = (width + 7) / 8 * 8;

        let (mut stretches, mut outside, mut x) = (Vec::new(), Vec::new(), position.offset[0]);
        for kept in position.kept(Axis::Across, width) {
            let on_paper = mirror(x..x + extent(&kept), paper.width.0);
            x += extent(&kept);
            let (from, printed) = (mirror(kept, padded), within(columns.clone(), &on_paper));
            let start = from.start + printed.start - on_paper.start;
            let end = start + extent(&printed);
            outside.extend([bits(from.start..start), bits(end..from.end)]);
            if start < end {
                stretches.push((bits(start..end), (printed.start - paper.line_origin.0) as usize));
            }
        }
        let mut blank = vec![0; paper.line_bytes.into()];
        let background = vec![settings.background(); blank.len()];
        copy_bits(
            &background,
            bits(0..extent(&columns)),
            &mut blank,
            (columns.start - paper.line_origin.0) as usize,
        );
        Self {
            window: within(window.range(Axis::Along), &area.range(Axis::Along)),
            first_line: area.top,
            y: position.offset[1],
            row: 0,
            cuts: position.cuts[Axis::Along as usize].iter().rev().cloned().collect(),
            pixels: bits(mirror(0..width, padded)),
            outside,
            stretches,
            background: settings.background(),
            mirrored: settings.mirror.then(Vec::new),
            line: blank.clone(),
            blank,
            has_lost_ink: false,
        }
    }

    /// Passes the lines above the first row to `send`.
    pub(super) fn start<E>(&mut self, mut send: impl FnMut(&[u8]) -> Result<(), E>) -> Result<(), E> {
        (self.first_line..self.window.start).try_for_each(|_| send(&[]))?;
        (self.window.start..self.y.min(self.window.end)).try_for_each(|_| send(&self.blank))
    }

    /// The raster line for the next row, or `None` if it is left out or lies above or below the window.
    pub(super) fn place<'a>(&'a mut self, mut row: &'a [u8]) -> Option<&'a [u8]> {
        self.cuts.pop_if(|cut| cut.end <= self.row);
        self.row += 1;
        if self.cuts.last().is_some_and(|cut| cut.start < self.row) {
            return None;
        }
        if let Some(mirrored) = &mut self.mirrored {
            mirrored.clear();
            mirrored.extend(row.iter().rev().map(|byte| byte.reverse_bits()));
            row = mirrored;
        }
        let is_inside = self.window.contains(&self.y);
        self.y += 1;

        let lost = if is_inside { &self.outside[..] } else { std::slice::from_ref(&self.pixels) };
        self.has_lost_ink =
            self.has_lost_ink || lost.iter().any(|bits| has_ink(row, bits.clone(), self.background));
        if !is_inside {
            return None;
        }
        self.stretches.iter().for_each(|(from, to)| copy_bits(row, from.clone(), &mut self.line, *to));
        Some(&self.line)
    }

    /// Passes the lines of the window that lie below the last row to `send`.
    pub(super) fn end<E>(&mut self, mut send: impl FnMut(&[u8]) -> Result<(), E>) -> Result<(), E> {
        (self.y.max(self.window.start)..self.window.end).try_for_each(|_| send(&self.blank))
    }

    /// The raster line for a row of background.
    pub(super) fn blank_line(&self) -> &[u8] {
        &self.blank
    }

    /// Whether anything but background has been clipped.
    pub(super) fn has_lost_ink(&self) -> bool {
        self.has_lost_ink
    }
}

/// Whether any of the `bits` of `row` differs from `background`.
fn has_ink(row: &[u8], bits: Range<usize>, background: u8) -> bool {
    if bits.is_empty() {
        return false;
    }
    let [first_mask, last_mask] = end_masks(&bits);
    let ink = match &row[bits.start / 8..bits.end.div_ceil(8)] {
        [first, middle @ .., last] => {
            let ends = ((first ^ background) & first_mask) | ((last ^ background) & last_mask);
            middle.iter().fold(ends, |ink, byte| ink | (byte ^ background))
        }
        only => (only[0] ^ background) & first_mask & last_mask,
    };
    ink != 0
}

/// The part of its first byte and of its last byte that `bits` covers.
fn end_masks(bits: &Range<usize>) -> [u8; 2] {
    [0xFF >> (bits.start % 8), 0xFF << (bits.end.next_multiple_of(8) - bits.end)]
}

/// Copies the bits `from` of `source` to bit `to` of `target`.
fn copy_bits(source: &[u8], from: Range<usize>, target: &mut [u8], to: usize) {
    if from.is_empty() {
        return;
    }
    let end = to + from.len();
    let target = &mut target[to / 8..end.div_ceil(8)];
    let (old_first, old_last) = (target[0], target[target.len() - 1]);
    // Counted from one byte before the source, since the first target byte may start that early.
    let start = from.start + 8 - to % 8;
    let (first, shift) = (start / 8, start % 8);
    if shift == 0 {
        target.copy_from_slice(&source[first - 1..][..target.len()]);
    } else {
        let byte =
            |index: usize| index.checked_sub(1).and_then(|index| source.get(index)).copied().unwrap_or(0);
        let join = |left: u8, right: u8| (left << shift) | (right >> (8 - shift));
        // Only the two ends can lie outside the source, so the rest needs no check and vectorises.
        for (bits, pair) in target[1..].iter_mut().zip(source[first..].windows(2)) {
            *bits = join(pair[0], pair[1]);
        }
        for end in [0, target.len() - 1] {
            target[end] = join(byte(first + end), byte(first + end + 1));
        }
    }
    let [first_mask, last_mask] = end_masks(&(to..end));
    let last = target.len() - 1;
    target[0] = (target[0] & first_mask) | (old_first & !first_mask);
    target[last] = (target[last] & last_mask) | (old_last & !last_mask);
}

#[cfg(test)]
mod tests {
    use pj::model::{Dots, FeedAlignment, MediaType, Resolution};
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::layout::Position;
    use crate::render::halftone::Pattern;
    use crate::testing::{plain, seeded};

    fn is_set(bits: &[u8], index: i32) -> bool {
        bits[index as usize / 8] << (index % 8) >= 0x80
    }

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn each_dot_lands_on_its_place_or_is_reported_lost(
            paper_width in 1200..=2550,
            at_left: bool,
            start in prop_oneof![-100..100, -3000..3000],
            width in 1..3000,
            row in vec(prop_oneof![20 => Just(0), 1 => any::<u8>()], 375),
            cut in [0..3000_i32, 0..100],
            mirror: bool,
        ) {
            let alignment = if at_left { FeedAlignment::Left } else { FeedAlignment::Center };
            let paper = Paper::custom(Resolution::Dpi300, Dots(paper_width), Dots(600), MediaType::CutSheet, alignment);
            let bitmap = Rect::of_size([width, 1]).moved([start, paper.lines.start.0]);
            let cut = cut[0].min(width)..(cut[0] + cut[1]).min(width);
            let position = Position { cuts: [vec![cut.clone()], Vec::new()], ..Position::at(bitmap) };
            let placement = Placement { paper, window: position.of(Rect::of_size([width, 1])), position };
            let settings = ImageSettings { mirror, ..plain(Pattern::Threshold) };

            let mut placer = LinePlacer::new(&paper, &placement, [width, 1], &settings);
            let line = placer.place(&row[..(width as usize).div_ceil(8)]).unwrap().to_vec();

            let printed: Vec<i32> =
                (0..line.len() as i32 * 8).filter(|&x| is_set(&line, x)).map(|x| x + paper.line_origin.0).collect();
            let (mut inside, outside): (Vec<i32>, Vec<i32>) = (0..width)
                .filter(|x| is_set(&row, *x) && !cut.contains(x))
                .map(|x| if x < cut.start { x } else { x - extent(&cut) })
                .map(|x| if mirror { paper_width - 1 - (start + x) } else { start + x })
                .partition(|x| (paper.columns.start.0..paper.columns.end().0).contains(x));
            inside.sort_unstable();
            prop_assert_eq!(printed, inside);
            prop_assert_eq!(placer.has_lost_ink(), !outside.is_empty());
        }
    }
}
