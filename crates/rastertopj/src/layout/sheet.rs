//! Finds the labels on a sheet that also holds cut lines, instructions or further labels.

use super::plan::fitting_zoom;
use super::{Outline, Zooms};
use crate::analyse::Mark;
use crate::geometry::{Axis, Dpi, Rect, Scale, Size, Turn, extent, is_about};
use crate::paper::Target;

/// A page that would fall under this on a label is searched for labels.
pub(crate) const SMALLEST_WHOLE: Scale = Scale(0.7);
/// A page that is not much wider than the label is one long label.
const LONG_LABEL_WIDTH: Scale = Scale(0.85);
const GUTTER_MM: f64 = 5.0;
const SPECK_MM: f64 = 2.5;
/// A cut line is this thin on average, with its scissors at most this thick, and its dashes at most this far apart.
const CUT_LINE_MM: f64 = 1.5;
const SCISSORS_MM: f64 = 8.0;
const DASH_SPACING_MM: f64 = 30.0;
/// A page with more blocks than this is a pattern, and would take long to group.
const MOST_BLOCKS: usize = 1000;

/// Blocks are first joined while they fit a label nearly as they are. Near ones may then make a long label.
const ROUNDS: [Round; 2] = [
    Round { least: [Scale(0.9), Scale(0.88)], furthest_mm: 150.0 },
    Round { least: [LONG_LABEL_WIDTH, Scale(0.66)], furthest_mm: 25.0 },
];

struct Round {
    /// The scales that the short and the long side of a group may need.
    least: [Scale; 2],
    furthest_mm: f64,
}

/// What a sheet holds.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Division {
    /// In reading order.
    pub(crate) labels: Vec<Rect>,
    /// Blocks without a barcode. Cut lines and specks are not among them.
    pub(crate) left_out: Vec<Rect>,
}

/// Whether the page is too large to print whole on a label.
pub(crate) fn may_be_sheet(outline: &Outline, zooms: Zooms, target: &Target) -> bool {
    let short_side = |size: Size| size[0].min(size[1]);
    let is_narrow =
        (zooms.natural * LONG_LABEL_WIDTH).of(short_side(outline.page.size())) <= short_side(target.sheet);
    // The gutters of a sheet must not pass for gaps that can be shortened.
    let measured = if is_narrow { outline.clone() } else { Outline::new(outline.page, outline.ink) };
    let zoom = |turn| fitting_zoom(&measured, turn, zooms, target);
    zoom(Turn::None).max(zoom(Turn::Left)) < zooms.natural * SMALLEST_WHOLE
}

/// `room` is the label's print area, in the pixels of `page`.
pub(crate) fn divide(page: Rect, marks: &[Mark], barcodes: &[Rect], room: Size, dpi: Dpi) -> Division {
    let cut_lines = cut_lines(page, marks, dpi);
    let is_cut_line =
        |mark: &Mark| is_lattice(mark, page, dpi) || cut_lines.iter().any(|line| line.contains(mark.bounds));
    let kept = marks.iter().filter(|mark| !is_cut_line(mark)).map(|mark| mark.bounds);
    let mut blocks = between_gutters(kept.chain(barcodes.iter().copied()).collect(), &cut_lines, dpi);
    blocks.retain(|block| block.width().max(block.height()) > dpi.mm(SPECK_MM));
    if blocks.len() > MOST_BLOCKS {
        return Division::default();
    }
    let sheet = Sheet { page, marks, barcodes, cut_lines, room, dpi };
    let mut labels = sheet.group(&blocks);
    labels.retain(|&group| sheet.has_barcode(group));
    let outer = labels.clone();
    labels.retain(|&inner| outer.iter().all(|&other| other == inner || !other.contains(inner)));
    blocks.retain(|&block| labels.iter().all(|label| !label.contains(block)));
    Division { labels: in_reading_order(labels), left_out: blocks }
}

/// A cross of cut lines, or a border around the whole sheet.
fn is_lattice(mark: &Mark, page: Rect, dpi: Dpi) -> bool {
    let Mark { bounds, area } = *mark;
    Axis::BOTH.iter().all(|&axis| spans(bounds, page, axis))
        && area <= i64::from(3 * (bounds.width() + bounds.height())) * i64::from(dpi.mm(CUT_LINE_MM))
}

fn spans(line: Rect, page: Rect, axis: Axis) -> bool {
    4 * line.len(axis) >= 3 * page.len(axis)
}

/// Solid or dashed lines that cross most of the sheet, and touch nothing.
fn cut_lines(page: Rect, marks: &[Mark], dpi: Dpi) -> Vec<Rect> {
    let mut found = Vec::new();
    for axis in Axis::BOTH {
        let is_dash = |mark: &&Mark| {
            let (len, thickness) = (mark.bounds.len(axis), mark.bounds.len(axis.other()));
            let is_solid_line = spans(mark.bounds, page, axis)
                && thickness <= dpi.mm(SCISSORS_MM)
                && mark.area <= i64::from(len) * i64::from(dpi.mm(CUT_LINE_MM));
            thickness <= dpi.mm(CUT_LINE_MM) || is_solid_line
        };
        let mut dashes: Vec<Rect> = marks.iter().filter(is_dash).map(|mark| mark.bounds).collect();
        let middle = |dash: &Rect| dash.range(axis.other()).start + dash.len(axis.other()) / 2;
        dashes.sort_by_key(middle);
        for row in dashes.chunk_by_mut(|a, b| middle(b) - middle(a) <= dpi.mm(CUT_LINE_MM / 3.0)) {
            row.sort_by_key(|dash| dash.range(axis).start);
            for chain in row.chunk_by(|a, b| extent(&a.gap_to(*b, axis)) <= dpi.mm(DASH_SPACING_MM)) {
                let (line, inked) = (union(chain), chain.iter().map(|dash| dash.len(axis)).sum::<i32>());
                let is_straight = line.len(axis.other()) <= dpi.mm(SCISSORS_MM);
                if is_straight && spans(line, page, axis) && 6 * inked >= line.len(axis) {
                    found.push(line);
                }
            }
        }
    }
    found
}

fn union(parts: &[Rect]) -> Rect {
    parts.iter().copied().reduce(Rect::union).unwrap_or(Rect::of_size([0, 0]))
}

/// Whether a cut line runs between the two.
fn are_parted(a: Rect, b: Rect, cut_lines: &[Rect]) -> bool {
    cut_lines.iter().any(|line| {
        let axis = if line.width() < line.height() { Axis::Across } else { Axis::Along };
        let gap = a.gap_to(b, axis);
        (gap.start..=gap.end).contains(&(line.range(axis).start + line.len(axis) / 2))
    })
}

/// Splits `marks` at every gutter and cut line, across and along in turn, and returns the bounds of the parts.
fn between_gutters(marks: Vec<Rect>, cut_lines: &[Rect], dpi: Dpi) -> Vec<Rect> {
    let (mut pending, mut blocks) = (vec![marks], Vec::new());
    while let Some(mut marks) = pending.pop().filter(|marks| !marks.is_empty()) {
        let mut split_on = |axis: Axis| {
            marks.sort_by_key(|mark| mark.range(axis).start);
            let (mut parts, mut reach) = (vec![Vec::new()], marks[0]);
            for &mark in &marks {
                let gap = extent(&reach.gap_to(mark, axis));
                if gap >= dpi.mm(GUTTER_MM) || (gap > 0 && are_parted(reach, mark, cut_lines)) {
                    parts.push(Vec::new());
                }
                reach = reach.union(mark);
                parts.last_mut()?.push(mark);
            }
            (parts.len() > 1).then_some(parts)
        };
        match split_on(Axis::Along).or_else(|| split_on(Axis::Across)) {
            Some(parts) => pending.extend(parts),
            None => blocks.push(union(&marks)),
        }
    }
    blocks
}

struct Sheet<'a> {
    page: Rect,
    marks: &'a [Mark],
    barcodes: &'a [Rect],
    cut_lines: Vec<Rect>,
    room: Size,
    dpi: Dpi,
}

impl Sheet<'_> {
    /// A label without a frame has gutters of its own, so blocks are joined again, the nearest first.
    fn group(&self, blocks: &[Rect]) -> Vec<Rect> {
        let free: Vec<usize> =
            (0..blocks.len()).filter(|&index| !self.is_framed_label(blocks[index])).collect();
        let mut pairs: Vec<(usize, usize)> =
            free.iter().flat_map(|&a| free.iter().filter(move |&&b| a < b).map(move |&b| (a, b))).collect();
        pairs.sort_by_cached_key(|&(a, b)| self.distance(blocks[a], blocks[b]));
        let (mut group_of, mut groups): (Vec<usize>, _) = ((0..blocks.len()).collect(), blocks.to_vec());
        for round in &ROUNDS {
            for &(a, b) in &pairs {
                let (kept, joined) = (group_of[a], group_of[b]);
                if kept != joined && self.may_join(groups[kept], groups[joined], round) {
                    groups[kept] = groups[kept].union(groups[joined]);
                    group_of.iter_mut().filter(|group| **group == joined).for_each(|group| *group = kept);
                }
            }
        }
        (0..blocks.len()).filter(|&index| group_of[index] == index).map(|index| groups[index]).collect()
    }

    /// Labels are laid out on the halves and quarters of a sheet, so a gap over its middle counts as wide.
    fn distance(&self, a: Rect, b: Rect) -> i32 {
        let on = |axis: Axis| {
            let (gap, side) = (a.gap_to(b, axis), self.page.range(axis));
            extent(&gap) + if gap.contains(&((side.start + side.end) / 2)) { extent(&side) / 8 } else { 0 }
        };
        on(Axis::Across) + on(Axis::Along)
    }

    fn may_join(&self, a: Rect, b: Rect, round: &Round) -> bool {
        let short_and_long = |[width, height]: Size| [width.min(height), width.max(height)];
        let (needed, room) = (short_and_long(a.union(b).size()), short_and_long(self.room));
        (0..2).all(|side| round.least[side].of(needed[side]) <= room[side])
            && Axis::BOTH.iter().all(|&axis| extent(&a.gap_to(b, axis)) <= self.dpi.mm(round.furthest_mm))
            && !are_parted(a, b, &self.cut_lines)
            && !self.are_twins(a, b)
    }

    /// Two blocks of one size, each with a barcode and more, are two labels.
    fn are_twins(&self, a: Rect, b: Rect) -> bool {
        let is_label = |block: Rect| {
            let in_barcodes: i64 =
                self.barcodes.iter().filter_map(|it| it.intersection(block)).map(Rect::area).sum();
            in_barcodes > 0 && 2 * in_barcodes < block.area()
        };
        is_about(a.size(), b.size()) && is_label(a) && is_label(b)
    }

    /// Whether one mark surrounds the block, and the block takes up most of a label.
    fn is_framed_label(&self, block: Rect) -> bool {
        4 * block.area() >= 3 * Rect::of_size(self.room).area()
            && self.marks.iter().any(|mark| {
                mark.bounds.grown([self.dpi.mm(1.0); 2]).contains(block) && block.contains(mark.bounds)
            })
    }

    fn has_barcode(&self, block: Rect) -> bool {
        self.barcodes.iter().any(|&barcode| block.contains(barcode))
    }
}

/// Row by row, and each row from the left.
fn in_reading_order(mut labels: Vec<Rect>) -> Vec<Rect> {
    labels.sort_by_key(|label| label.top);
    let is_same_row = |a: &Rect, b: &Rect| b.top < a.top + a.height() / 2;
    labels.chunk_by_mut(is_same_row).for_each(|row| row.sort_by_key(|label| label.left));
    labels
}
