//! Finds the dots whose centres lie inside a path, as TrueType's scan converter does.
//!
//! A part that is too thin to hold a centre gets its nearest dots, so no hairline is lost. The result is spans and not a
//! mask of the path's bounds, so a frame around a page costs no more than its ink.

use hayro_interpret::FillRule;
use hayro_interpret::kurbo::{self, Line, PathEl, Point};

use super::marks::{Area, Span};
use crate::geometry::{Axis, Rect};

/// Curves are flattened to within this share of a dot.
pub(super) const TOLERANCE: f64 = 0.05;
/// Crossings are kept in so many parts of a dot.
const STEPS: i64 = 256;
/// No edge lies further out than this, in dots, so that sums of edges fit an `i32`.
const FURTHEST: f64 = 4e6;
/// Edges that a file puts half way between two dots all go one way, whatever the error of arithmetic.
const BIAS: f64 = 1.0 / 512.0;

/// The nearest boundary between two dots.
pub(super) fn snapped(edge: f64) -> i32 {
    dot_at(edge + 0.5 - BIAS)
}

/// The dot in which a point lies.
pub(super) fn dot_at(position: f64) -> i32 {
    // Truncating is much quicker than `floor` on processors without an instruction for that.
    (position.clamp(-FURTHEST, FURTHEST) + FURTHEST) as i32 - FURTHEST as i32
}

/// A path as straight edges, each of its parts closed.
pub(super) struct Polygon(Vec<Line>);

impl Polygon {
    pub(super) fn new(path: impl IntoIterator<Item = PathEl>) -> Self {
        let (mut edges, mut start, mut last) = (Vec::new(), Point::ZERO, Point::ZERO);
        let near = |point: Point| {
            let near = |it: f64| if it.is_nan() { 0.0 } else { it.clamp(-FURTHEST, FURTHEST) };
            Point::new(near(point.x), near(point.y))
        };
        let bounded = path.into_iter().chain([PathEl::ClosePath]).map(|element| match element {
            PathEl::MoveTo(a) => PathEl::MoveTo(near(a)),
            PathEl::LineTo(a) => PathEl::LineTo(near(a)),
            PathEl::QuadTo(a, b) => PathEl::QuadTo(near(a), near(b)),
            PathEl::CurveTo(a, b, c) => PathEl::CurveTo(near(a), near(b), near(c)),
            PathEl::ClosePath => PathEl::ClosePath,
        });
        kurbo::flatten(bounded, TOLERANCE, |element| {
            let next = if let PathEl::LineTo(point) = element { point } else { start };
            if next != last {
                edges.push(Line::new(last, next));
            }
            last = next;
            if let PathEl::MoveTo(point) = element {
                (start, last) = (point, point);
            }
        });
        Self(edges)
    }

    pub(super) fn moved(&self, by: kurbo::Vec2) -> Self {
        Self(self.0.iter().map(|&edge| edge + by).collect())
    }

    /// The dots of the polygon that lie `within` a rectangle.
    pub(super) fn area(&self, rule: FillRule, within: Rect) -> Area {
        let mut spans = Vec::new();
        self.stretches(Axis::Across, rule, within, |y, from, to| {
            let (left, right) = if whole(from) < whole(to) {
                (whole(from), whole(to))
            } else {
                (middle(from, to), middle(from, to) + 1)
            };
            spans.push(Span { y, left: left.max(within.left), right: right.min(within.right) });
        });
        self.stretches(Axis::Along, rule, within, |x, from, to| {
            if whole(from) == whole(to) && (within.top..within.bottom).contains(&middle(from, to)) {
                spans.push(Span { y: middle(from, to), left: x, right: x + 1 });
            }
        });
        spans.retain(|span| span.left < span.right);
        Area::new(spans)
    }

    /// By how much the dots miss the true thickness of the polygon's strokes, measured in the direction of `axis`.
    pub(super) fn misfit(&self, axis: Axis, within: Rect) -> i64 {
        let mut sum = 0;
        self.stretches(axis, FillRule::NonZero, within, |_, from, to| {
            sum += (i64::from(whole(to) - whole(from)).max(1) * STEPS - (to - from)).pow(2);
        });
        sum
    }

    /// Follows each line of dots that runs in the direction of `axis`, and passes its inner stretches to `take`.
    fn stretches(&self, axis: Axis, rule: FillRule, within: Rect, mut take: impl FnMut(i32, i64, i64)) {
        let (lines, reach) = (within.range(axis.other()), within.range(axis));
        let (least, most) = (f64::from(reach.start - 1), f64::from(reach.end + 1));
        let split = |point: Point| if axis == Axis::Across { (point.x, point.y) } else { (point.y, point.x) };
        // Each crossing is one number that sorts by line and then by place. Its lowest bit is its direction.
        let mut crossings: Vec<u64> = Vec::new();
        for edge in &self.0 {
            let ((from, from_line), (to, to_line)) = (split(edge.p0), split(edge.p1));
            let (first, end) = (snapped(from_line.min(to_line)), snapped(from_line.max(to_line)));
            let slope = (to - from) / (to_line - from_line);
            for line in first.max(lines.start)..end.min(lines.end) {
                let place =
                    (from + (f64::from(line) + 0.5 - from_line) * slope).max(from.min(to)).min(from.max(to));
                let steps = ((place.clamp(least, most) - least) * STEPS as f64) as u64;
                crossings
                    .push(((line - lines.start) as u64) << 36 | steps << 1 | u64::from(to_line > from_line));
            }
        }
        crossings.sort_unstable();
        let (mut winding, mut from) = (0, 0);
        for crossing in crossings {
            let place = (crossing as i64 & ((1 << 36) - 1)) / 2 + least as i64 * STEPS;
            from = if winding == 0 { place } else { from };
            winding =
                if rule == FillRule::EvenOdd { 1 - winding } else { winding + 2 * (crossing & 1) as i32 - 1 };
            if winding == 0 && place > from {
                take((crossing >> 36) as i32 + lines.start, from, place);
            }
        }
    }
}

/// The boundary between two dots that is nearest to a crossing.
fn whole(steps: i64) -> i32 {
    (steps + STEPS / 2 - 1).div_euclid(STEPS) as i32
}

/// The dot half way between two crossings.
fn middle(from: i64, to: i64) -> i32 {
    (from + to).div_euclid(2 * STEPS) as i32
}

#[cfg(test)]
mod tests {
    use hayro_interpret::kurbo::{BezPath, Circle, Shape};

    use super::*;

    const PAGE: Rect = Rect { left: 0, top: 0, right: 100, bottom: 100 };

    fn area(path: &str, rule: FillRule) -> Area {
        Polygon::new(BezPath::from_svg(path).unwrap()).area(rule, PAGE)
    }

    fn dots(area: &Area) -> i32 {
        area.spans().iter().map(|span| span.right - span.left).sum()
    }

    #[test]
    fn a_disc_has_its_true_area() {
        let disc =
            Polygon::new(Circle::new((50.3, 50.6), 40.0).path_elements(0.01)).area(FillRule::NonZero, PAGE);
        assert!((dots(&disc) - 5027).abs() < 25, "{}", dots(&disc));
    }

    #[test]
    fn the_two_rules_differ_on_a_square_within_a_square() {
        let path = "M10 10H30V30H10Z M15 15H25V25H15Z";
        assert_eq!([FillRule::NonZero, FillRule::EvenOdd].map(|rule| dots(&area(path, rule))), [400, 300]);
    }

    #[test]
    fn a_hairline_between_the_centres_is_whole_in_either_direction() {
        assert_eq!(area("M10.6 0H10.7V50H10.6Z", FillRule::NonZero).bounds(), Some(Rect::new(10..11, 0..50)));
        assert_eq!(dots(&area("M0 10.1H50V10.2H0Z", FillRule::NonZero)), 50);
    }

    #[test]
    fn a_path_far_beyond_the_page_covers_just_the_page() {
        assert_eq!(dots(&area("M-1e30 -1e30H1e30V1e30H-1e30Z", FillRule::NonZero)), 100 * 100);
    }
}
