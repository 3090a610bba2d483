//! Finds the labels on a sheet that also holds cut lines, instructions or further labels.

use super::cut_lines::{CutLines, spans, union};
use super::plan::fitting_zoom;
use super::{Outline, Zooms};
use crate::analyse::{Barcode, Line, Mark};
use crate::geometry::{Axis, Dpi, Rect, Scale, Size, Turn, extent, is_about};
use crate::paper::Target;

/// A page under this gets a warning, since its 10-point type is then under 7. On a label it may be taken apart instead.
pub(crate) const SMALLEST_WHOLE: Scale = Scale(0.7);
/// A page that is not much wider than the label is one long label.
const LONG_LABEL_WIDTH: Scale = Scale(0.85);
const GUTTER_MM: f64 = 5.0;
const SPECK_MM: f64 = 2.5;
/// The ink of an A6 label, which is the smallest that carriers use, has at least these sides.
const PARCEL_LABEL_MM: [f64; 2] = [70.0, 90.0];
/// Carriers' barcodes cover 8 to 40% of their labels, and a packing slip's under 4% of the text around them.
const LEAST_BARCODE_PERCENT: i64 = 5;
/// A sheet has at most a cross of cut lines. More lines are the rules of a document.
const MOST_CUT_LINES: usize = 2;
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
    /// A label lies in a dashed frame.
    pub(crate) has_cut_frame: bool,
}

/// What has been found on a page.
#[derive(Clone, Copy)]
pub(crate) struct Found<'a> {
    pub(crate) marks: &'a [Mark],
    pub(crate) lines: &'a [Line],
    pub(crate) barcodes: &'a [Barcode],
}

fn is_narrow(outline: &Outline, zooms: Zooms, target: &Target) -> bool {
    (zooms.natural * LONG_LABEL_WIDTH).of(short_and_long(outline.page.size())[0])
        <= short_and_long(target.sheet)[0]
}

fn short_and_long([width, height]: Size) -> Size {
    [width.min(height), width.max(height)]
}

/// The share of its true size that the ink keeps if it goes on one label.
pub(crate) fn whole_scale(outline: &Outline, zooms: Zooms, target: &Target) -> Scale {
    // The gutters of a sheet must not pass for gaps that can be shortened.
    let measured = if is_narrow(outline, zooms, target) {
        outline.clone()
    } else {
        Outline::new(outline.page, outline.ink)
    };
    let zoom = |turn| fitting_zoom(&measured, turn, zooms, target);
    zoom(Turn::None).max(zoom(Turn::Left)) / zooms.natural
}

/// Whether the page was made for much larger paper than the label.
pub(crate) fn may_be_sheet(outline: &Outline, zooms: Zooms, target: &Target) -> bool {
    let full = Outline::new(outline.page, Some(outline.page));
    whole_scale(if is_narrow(outline, zooms, target) { outline } else { &full }, zooms, target)
        < SMALLEST_WHOLE
}

/// Gives no labels if the page may be a document. `room` is the label's print area, in the pixels of `page`.
pub(crate) fn divide(page: Rect, found: Found<'_>, room: Size, dpi: Dpi) -> Division {
    let Found { marks, lines, barcodes } = found;
    let cut_lines = CutLines::find(page, marks, lines, dpi);
    let kept = marks.iter().filter(|mark| !cut_lines.has(mark)).map(|mark| mark.bounds);
    let mut blocks =
        between_gutters(kept.chain(barcodes.iter().map(|code| code.bounds)).collect(), &cut_lines, dpi);
    blocks.retain(|block| block.width().max(block.height()) > dpi.mm(SPECK_MM));
    if blocks.len() > MOST_BLOCKS {
        return Division::default();
    }
    let sheet = Sheet { page, marks, barcodes, cut_lines, room, dpi };
    let mut labels = sheet.group(&blocks);
    labels.retain(|&group| sheet.barcodes_in(group).next().is_some());
    let outer = labels.clone();
    labels.retain(|&inner| outer.iter().all(|&other| other == inner || !other.contains(inner)));
    blocks.retain(|&block| labels.iter().all(|label| !label.contains(block)));
    if !sheet.are_labels(&labels, &blocks) {
        return Division::default();
    }
    let has_cut_frame = labels.iter().any(|&label| sheet.is_in_cut_frame(label));
    Division { labels: in_reading_order(labels), left_out: blocks, has_cut_frame }
}

/// Splits `marks` at every gutter and cut line, across and along in turn, and returns the bounds of the parts.
fn between_gutters(marks: Vec<Rect>, cut_lines: &CutLines, dpi: Dpi) -> Vec<Rect> {
    let (mut pending, mut blocks) = (vec![marks], Vec::new());
    while let Some(mut marks) = pending.pop().filter(|marks| !marks.is_empty()) {
        let mut split_on = |axis: Axis| {
            marks.sort_by_key(|mark| mark.range(axis).start);
            let (mut parts, mut reach) = (vec![Vec::new()], marks[0]);
            for &mark in &marks {
                let gap = extent(&reach.gap_to(mark, axis));
                if gap >= dpi.mm(GUTTER_MM) || (gap > 0 && cut_lines.part(reach, mark)) {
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
    barcodes: &'a [Barcode],
    cut_lines: CutLines,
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
        let (needed, room) = (short_and_long(a.union(b).size()), short_and_long(self.room));
        let are_near = (0..2).all(|side| round.least[side].of(needed[side]) <= room[side])
            && Axis::BOTH.iter().all(|&axis| extent(&a.gap_to(b, axis)) <= self.dpi.mm(round.furthest_mm));
        (are_near || self.is_in_cut_frame(a.union(b))) && !self.cut_lines.part(a, b) && !self.are_twins(a, b)
    }

    /// Two blocks of one size, each with a barcode and more, are two labels.
    fn are_twins(&self, a: Rect, b: Rect) -> bool {
        let is_label = |block: Rect| {
            let in_barcodes: i64 =
                self.barcodes.iter().filter_map(|it| it.bounds.intersection(block)).map(Rect::area).sum();
            in_barcodes > 0 && 2 * in_barcodes < block.area()
        };
        is_about(a.size(), b.size()) && is_label(a) && is_label(b)
    }

    /// Whether one mark surrounds the block, and the block takes up most of a label.
    fn is_framed_label(&self, block: Rect) -> bool {
        4 * block.area() >= 3 * Rect::of_size(self.room).area() && self.is_framed(block)
    }

    fn is_framed(&self, block: Rect) -> bool {
        let slack = [self.dpi.mm(1.0); 2];
        let surrounds = |mark: Rect| mark.grown(slack).contains(block) && block.contains(mark);
        self.marks.iter().any(|mark| surrounds(mark.bounds) && !self.is_barcode(mark.bounds))
    }

    fn is_barcode(&self, mark: Rect) -> bool {
        self.barcodes
            .iter()
            .filter_map(|code| code.bounds.intersection(mark))
            .any(|shared| 2 * shared.area() > mark.area())
    }

    fn is_in_cut_frame(&self, block: Rect) -> bool {
        self.cut_lines.frames.iter().any(|frame| frame.contains(block))
    }

    fn barcodes_in(&self, block: Rect) -> impl Iterator<Item = &Barcode> {
        self.barcodes.iter().filter(move |code| block.contains(code.bounds))
    }

    /// Whether the `groups` that have a barcode are labels, and not parts of a document along with the `others`.
    fn are_labels(&self, groups: &[Rect], others: &[Rect]) -> bool {
        let is_cut_off = |group: Rect| {
            let rest = groups.iter().chain(others).filter(|&&other| other != group);
            self.cut_lines.lines.len() <= MOST_CUT_LINES
                && rest.into_iter().all(|&it| self.cut_lines.part(group, it))
        };
        // What is as wide as the sheet's text is a table or a letterhead.
        let is_narrow = |group: Rect| !spans(group, self.page, Axis::Across);
        let is_marked_out = |&group: &Rect| {
            let fills_label = 2 * group.area() >= Rect::of_size(self.room).area();
            let (is_framed, is_large) = (self.is_framed(group), fills_label || self.has_parcel_size(group));
            self.is_in_cut_frame(group)
                || is_framed && is_large && is_narrow(group) && self.has_barcode_share(group)
                || is_cut_off(group) && (is_framed || self.is_like_parcel_label(group))
        };
        let is_ruled_label =
            |&group: &Rect| is_narrow(group) && self.is_like_parcel_label(group) && self.is_ruled(group);
        let are_all_alike = || {
            groups.iter().all(|&group| {
                is_about(group.size(), groups[0].size())
                    && self.barcodes_in(group).count() == 1
                    && is_narrow(group)
            })
        };
        groups.iter().any(is_marked_out)
            || groups.iter().all(is_ruled_label)
            || others.is_empty()
                && (groups.len() == 1 && self.cut_lines.lines.len() <= MOST_CUT_LINES || are_all_alike())
    }

    fn has_parcel_size(&self, group: Rect) -> bool {
        (0..2).all(|side| short_and_long(group.size())[side] >= self.dpi.mm(PARCEL_LABEL_MM[side]))
    }

    fn has_barcode_share(&self, group: Rect) -> bool {
        100 * self.barcodes_in(group).map(|code| code.bounds.area()).sum::<i64>()
            >= LEAST_BARCODE_PERCENT * group.area()
    }

    /// A payment slip has only a square code.
    fn is_like_parcel_label(&self, group: Rect) -> bool {
        self.has_parcel_size(group)
            && self.has_barcode_share(group)
            && self.barcodes_in(group).any(|code| code.scan.is_some())
    }

    /// Whether a rule crosses the group, as carriers part their fields. A document's rules reach beyond such a group.
    fn is_ruled(&self, group: Rect) -> bool {
        let crosses = |mark: Rect| Axis::BOTH.iter().any(|&axis| spans(mark, group, axis));
        self.marks
            .iter()
            .any(|mark| group.contains(mark.bounds) && crosses(mark.bounds) && !self.is_barcode(mark.bounds))
    }
}

/// Row by row, and each row from the left.
fn in_reading_order(mut labels: Vec<Rect>) -> Vec<Rect> {
    labels.sort_by_key(|label| label.top);
    let is_same_row = |a: &Rect, b: &Rect| b.top < a.top + a.height() / 2;
    labels.chunk_by_mut(is_same_row).for_each(|row| row.sort_by_key(|label| label.left));
    labels
}
