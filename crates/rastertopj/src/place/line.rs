//! Shifts, mirrors and clips rows of dots into raster lines.

use std::ops::Range;

use pj::model::{Dots, Span};

use super::Layout;
use crate::render::halftone::ImageSettings;

/// Places the rows of one bitmap, from the top.
#[derive(Debug)]
pub(crate) struct LinePlacer {
    print_lines: Span,
    /// Where on the sheet the next row falls.
    y: Dots,
    /// The bits of a row that are pixels, and those of them that fall in the print area.
    pixels: Range<usize>,
    kept: Range<usize>,
    /// The bit of the line that the first kept pixel goes to.
    target: usize,
    background: u8,
    mirrored: Option<Vec<u8>>,
    line: Vec<u8>,
    lost_ink: bool,
}

impl LinePlacer {
    pub(crate) fn new(layout: &Layout, settings: &ImageSettings) -> Self {
        let Layout { paper, mut columns, lines, .. } = *layout;
        let width = columns.len.count();
        let mut first_pixel = 0;
        if settings.mirror {
            columns.start = paper.width - columns.end();
            // Reversing a row brings the padding of its last byte to the front.
            first_pixel = width.next_multiple_of(8) - width;
        }
        let bit_at = |x: Dots| first_pixel + (x - columns.start).count().min(width);
        Self {
            print_lines: paper.lines,
            y: lines.start,
            pixels: first_pixel..first_pixel + width,
            kept: bit_at(paper.columns.start)..bit_at(paper.columns.end()),
            target: (columns.start.max(paper.columns.start) - paper.line_origin).count(),
            background: settings.background(),
            mirrored: settings.mirror.then(Vec::new),
            line: vec![0; paper.line_bytes.into()],
            lost_ink: false,
        }
    }

    /// The lines of the print area that lie above the next row.
    pub(crate) fn lines_above(&self) -> usize {
        (self.y - self.print_lines.start).count()
    }

    /// The raster line for the next row, or `None` if it is above or below the print area.
    pub(crate) fn place<'a>(&'a mut self, mut row: &'a [u8]) -> Option<&'a [u8]> {
        if let Some(mirrored) = &mut self.mirrored {
            mirrored.clear();
            mirrored.extend(row.iter().rev().map(|byte| byte.reverse_bits()));
            row = mirrored;
        }
        let is_inside = (self.print_lines.start..self.print_lines.end()).contains(&self.y);
        self.y = self.y + Dots(1);

        let kept = if is_inside { self.kept.clone() } else { self.pixels.end..self.pixels.end };
        self.lost_ink = self.lost_ink
            || has_ink(row, self.pixels.start..kept.start, self.background)
            || has_ink(row, kept.end..self.pixels.end, self.background);
        if !is_inside {
            return None;
        }
        copy_bits(row, kept, &mut self.line, self.target);
        Some(&self.line)
    }

    /// The raster line for a row of background.
    pub(crate) fn blank_line(&mut self) -> &[u8] {
        let row = vec![self.background; self.pixels.end.div_ceil(8)];
        copy_bits(&row, self.kept.clone(), &mut self.line, self.target);
        &self.line
    }

    /// Whether anything but background has been clipped.
    pub(crate) fn lost_ink(&self) -> bool {
        self.lost_ink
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

/// Copies the bits `from` of `source` to bit `to` of `target`, and clears the rest of the bytes written.
fn copy_bits(source: &[u8], from: Range<usize>, target: &mut [u8], to: usize) {
    if from.is_empty() {
        return;
    }
    let end = to + from.len();
    let target = &mut target[to / 8..end.div_ceil(8)];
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
    target[0] &= first_mask;
    target[target.len() - 1] &= last_mask;
}

#[cfg(test)]
mod tests {
    use pj::model::{FeedAlignment, MediaType, Paper, Resolution};
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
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
            mirror: bool,
        ) {
            let alignment = if at_left { FeedAlignment::Left } else { FeedAlignment::Center };
            let paper = Paper::custom(Resolution::Dpi300, Dots(paper_width), Dots(600), MediaType::CutSheet, alignment);
            let columns = Span { start: Dots(start), len: Dots(width) };
            let layout = Layout { paper, columns, lines: paper.lines, distortion: None };
            let settings = ImageSettings { mirror, ..plain(Pattern::Threshold) };

            let mut placer = LinePlacer::new(&layout, &settings);
            let line = placer.place(&row[..(width as usize).div_ceil(8)]).unwrap().to_vec();

            let printed: Vec<i32> =
                (0..line.len() as i32 * 8).filter(|&x| is_set(&line, x)).map(|x| x + paper.line_origin.0).collect();
            let (mut inside, outside): (Vec<i32>, Vec<i32>) = (0..width)
                .filter(|&x| is_set(&row, x))
                .map(|x| if mirror { paper_width - 1 - (start + x) } else { start + x })
                .partition(|x| (paper.columns.start.0..paper.columns.end().0).contains(x));
            inside.sort_unstable();
            prop_assert_eq!(printed, inside);
            prop_assert_eq!(placer.lost_ink(), !outside.is_empty());
        }
    }
}
