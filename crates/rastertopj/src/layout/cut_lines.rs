//! The lines and the frames on a sheet that show where to cut it.

use crate::analyse::{Line, Mark};
use crate::geometry::{Axis, Dpi, Rect, extent};

/// A cut line is this thin on average, with its scissors at most this thick, and its dashes at most this far apart.
const CUT_LINE_MM: f64 = 1.5;
const SCISSORS_MM: f64 = 8.0;
const DASH_SPACING_MM: f64 = 30.0;
/// The sides of a dashed frame end this near its corners, which may be round or fall in a gap.
const CORNER_MM: f64 = 6.0;
const SMALLEST_FRAME_MM: f64 = 20.0;

pub(super) struct CutLines {
    /// Lines that cross most of the sheet.
    pub(super) lines: Vec<Rect>,
    pub(super) frames: Vec<Rect>,
    page: Rect,
    dpi: Dpi,
}

impl CutLines {
    pub(super) fn find(page: Rect, marks: &[Mark], lines: &[Line], dpi: Dpi) -> Self {
        Self { lines: crossing_lines(page, marks, dpi), frames: dashed_frames(lines, dpi), page, dpi }
    }

    /// Whether `mark` is one of the lines, a part of one, or the scissors on a frame.
    pub(super) fn has(&self, mark: &Mark) -> bool {
        let (bounds, thickness) = (mark.bounds, self.dpi.mm(CUT_LINE_MM));
        let is_on = |frame: &Rect| {
            let (outer, inner) = (frame.grown([thickness; 2]), frame.grown([-thickness / 2; 2]));
            let is_small = bounds.width().max(bounds.height()) <= self.dpi.mm(SCISSORS_MM);
            let is_piece = is_thin(mark, self.dpi) && outer.contains(bounds);
            !inner.contains(bounds) && frame.intersection(bounds).is_some() && (is_small || is_piece)
        };
        // A cross of cut lines, or a border around the whole sheet.
        let is_lattice =
            Axis::BOTH.iter().all(|&axis| spans(bounds, self.page, axis)) && is_thin(mark, self.dpi);
        is_lattice || self.lines.iter().any(|line| line.contains(bounds)) || self.frames.iter().any(is_on)
    }

    /// Whether a cut line or the side of a frame runs between the two.
    pub(super) fn part(&self, a: Rect, b: Rect) -> bool {
        let is_between = |line: &Rect| {
            let axis = if line.width() < line.height() { Axis::Across } else { Axis::Along };
            let gap = a.gap_to(b, axis);
            (gap.start..=gap.end).contains(&(line.range(axis).start + line.len(axis) / 2))
        };
        self.lines.iter().any(is_between)
            || self.frames.iter().any(|frame| frame.contains(a) != frame.contains(b))
    }
}

fn is_thin(Mark { bounds, area }: &Mark, dpi: Dpi) -> bool {
    *area <= i64::from(3 * (bounds.width() + bounds.height())) * i64::from(dpi.mm(CUT_LINE_MM))
}

/// Two dashed upright lines of one length, with dashed lines between their ends.
fn dashed_frames(lines: &[Line], dpi: Dpi) -> Vec<Rect> {
    let (level, upright) = (dashed_lines(lines, Axis::Across, dpi), dashed_lines(lines, Axis::Along, dpi));
    let corner = dpi.mm(CORNER_MM);
    let frame_from = |left: &Rect| {
        let is_opposite = |right: &&Rect| {
            right.left - left.left >= dpi.mm(SMALLEST_FRAME_MM)
                && (right.top - left.top).abs().max((right.bottom - left.bottom).abs()) <= corner
        };
        let sides = left.union(*upright.iter().filter(is_opposite).min_by_key(|right| right.left)?);
        let joins = |end: i32| {
            let span = Rect::new(sides.range(Axis::Across), end - corner..end + corner);
            let covers =
                |line: &Rect| line.intersection(span).filter(|it| it.width() >= span.width() - 2 * corner);
            level.iter().find_map(covers)
        };
        Some(sides.union(joins(sides.top)?).union(joins(sides.bottom)?))
    };
    upright.iter().filter_map(frame_from).collect()
}

/// The dashed lines along `axis`, joined across scissors and words such as "cut here".
fn dashed_lines(lines: &[Line], axis: Axis, dpi: Dpi) -> Vec<Rect> {
    let mut pieces: Vec<Rect> =
        lines.iter().filter(|it| it.is_dashed && it.axis == axis).map(|it| it.bounds).collect();
    let mut joined = Vec::new();
    for_each_chain(&mut pieces, axis, dpi, |chain| joined.push(union(chain)));
    joined.retain(|line| line.len(axis) >= dpi.mm(SMALLEST_FRAME_MM));
    joined
}

/// Visits each run of `dashes` that follow each other on one line.
fn for_each_chain(dashes: &mut [Rect], axis: Axis, dpi: Dpi, mut visit: impl FnMut(&[Rect])) {
    let middle = |dash: &Rect| dash.range(axis.other()).start + dash.len(axis.other()) / 2;
    dashes.sort_by_key(middle);
    for row in dashes.chunk_by_mut(|a, b| middle(b) - middle(a) <= dpi.mm(CUT_LINE_MM / 3.0)) {
        row.sort_by_key(|dash| dash.range(axis).start);
        row.chunk_by(|a, b| extent(&a.gap_to(*b, axis)) <= dpi.mm(DASH_SPACING_MM)).for_each(&mut visit);
    }
}

pub(super) fn spans(line: Rect, page: Rect, axis: Axis) -> bool {
    4 * line.len(axis) >= 3 * page.len(axis)
}

/// Solid or dashed lines that cross most of the sheet, and touch nothing.
fn crossing_lines(page: Rect, marks: &[Mark], dpi: Dpi) -> Vec<Rect> {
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
        for_each_chain(&mut dashes, axis, dpi, |chain| {
            let (line, inked) = (union(chain), chain.iter().map(|dash| dash.len(axis)).sum::<i32>());
            let is_straight = line.len(axis.other()) <= dpi.mm(SCISSORS_MM);
            if is_straight && spans(line, page, axis) && 6 * inked >= line.len(axis) {
                found.push(line);
            }
        });
    }
    found
}

pub(super) fn union(parts: &[Rect]) -> Rect {
    parts.iter().copied().reduce(Rect::union).unwrap_or(Rect::of_size([0, 0]))
}
