//! Puts upright rectangles on whole dots.
//!
//! A rule keeps its thickness, so that like rules print alike. The bars of a barcode and the cells of a table keep their
//! edges instead, so that those that touch leave no gap and the spaces stay true.

use hayro_interpret::kurbo;

use super::scan::{dot_at, snapped};
use crate::geometry::{Axis, Rect};

/// In a thicker rule, a dot more or less does not show.
const THICKEST_RULE: f64 = 6.0;
/// The longest run of a QR code is seldom this many modules.
const RULE_SLENDERNESS: f64 = 20.0;
/// The widest space of a barcode is 4 modules. Rules stand much further apart than this many times their thickness.
const BAR_SPACING: f64 = 6.0;

fn edges(rectangle: kurbo::Rect, axis: Axis) -> [f64; 2] {
    if axis == Axis::Across { [rectangle.x0, rectangle.x1] } else { [rectangle.y0, rectangle.y1] }
}

fn len(rectangle: kurbo::Rect, axis: Axis) -> f64 {
    let [from, to] = edges(rectangle, axis);
    to - from
}

/// The dots of `rectangle`, and whether it is a rule. `neighbours` are those that were drawn just before and after it.
pub(super) fn snap(rectangle: kurbo::Rect, neighbours: &[Option<kurbo::Rect>]) -> (Rect, bool) {
    let is_rule = |axis: Axis| {
        let thickness = len(rectangle, axis);
        thickness <= THICKEST_RULE
            && len(rectangle, axis.other()) >= RULE_SLENDERNESS * thickness
            && !neighbours.iter().flatten().any(|&other| stands_beside(rectangle, other, axis))
    };
    let rules = Axis::BOTH.map(is_rule);
    let [columns, rows] = Axis::BOTH.map(|axis| {
        let [from, to] = edges(rectangle, axis);
        match (snapped(from), snapped(to)) {
            _ if rules[axis as usize] => centred((from + to) / 2.0, to - from),
            (start, end) if start < end => start..end,
            _ => dot_at((from + to) / 2.0)..dot_at((from + to) / 2.0) + 1,
        }
    });
    (Rect::new(columns, rows), rules.contains(&true))
}

/// The dots of a stroke around `middle`, which are at least one.
pub(super) fn centred(middle: f64, thickness: f64) -> std::ops::Range<i32> {
    let dots = snapped(thickness).max(1);
    let start = snapped(middle - f64::from(dots) / 2.0);
    start..start + dots
}

/// Whether `other` is a bar that runs alongside, a little further on `axis`.
fn stands_beside(bar: kurbo::Rect, other: kurbo::Rect, axis: Axis) -> bool {
    let gap = |axis| {
        let ([from, to], [other_from, other_to]) = (edges(bar, axis), edges(other, axis));
        from.max(other_from) - to.min(other_to)
    };
    let reach = BAR_SPACING * len(bar, axis).max(1.0);
    gap(axis) <= reach && len(other, axis) <= reach && -gap(axis.other()) > len(bar, axis.other()) / 2.0
}

#[cfg(test)]
mod tests {
    use super::*;

    fn upright(left: f64, width: f64) -> kurbo::Rect {
        kurbo::Rect::new(left, 0.0, left + width, 200.0)
    }

    #[test]
    fn a_rule_has_one_thickness_wherever_it_lies() {
        for (width, dots) in [(0.0, 1), (0.1, 1), (1.4, 1), (2.1, 2), (2.6, 3)] {
            assert!((0..20).all(|step| snap(upright(f64::from(step) * 0.13, width), &[]).0.width() == dots));
        }
    }

    #[test]
    fn bars_that_touch_leave_no_gap() {
        let bar = |index: i32| upright(f64::from(index) * 1.4, 1.4);
        let dots = |index| snap(bar(index), &[Some(bar(index - 1)), Some(bar(index + 1))]).0;
        assert!((0..20).all(|index| dots(index).right == dots(index + 1).left));
    }
}
