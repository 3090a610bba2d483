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

pub(super) fn to_kurbo(dots: Rect) -> kurbo::Rect {
    kurbo::Rect::new(dots.left.into(), dots.top.into(), dots.right.into(), dots.bottom.into())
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
        let (rows, columns) =
            (self.stretches(Axis::Across, rule, within), self.stretches(Axis::Along, rule, within));
        let wide = rows.iter().map(|it| Span { y: it.line, left: whole(it.from), right: whole(it.to) });
        let thin = dropouts(&rows).chain(dropouts(&columns).map(|[y, x]| [x, y]));
        let mut spans: Vec<Span> = wide.chain(thin.map(|[x, y]| Span { y, left: x, right: x + 1 })).collect();
        spans.retain_mut(|span| {
            (span.left, span.right) = (span.left.max(within.left), span.right.min(within.right));
            span.left < span.right && (within.top..within.bottom).contains(&span.y)
        });
        Area::new(spans)
    }

    /// By how much the dots miss the true thickness of the polygon's strokes, measured in the direction of `axis`.
    pub(super) fn misfit(&self, axis: Axis, within: Rect) -> i64 {
        let error =
            |it: &Stretch| i64::from(whole(it.to) - whole(it.from)).max(1) * STEPS - (it.to - it.from);
        self.stretches(axis, FillRule::NonZero, within).iter().map(|it| error(it).pow(2)).sum()
    }

    /// The inner stretches of each line of dots that runs in the direction of `axis`, in order.
    fn stretches(&self, axis: Axis, rule: FillRule, within: Rect) -> Vec<Stretch> {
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
        let (mut winding, mut from, mut stretches) = (0, 0, Vec::with_capacity(crossings.len() / 2));
        for crossing in crossings {
            let place = (crossing as i64 & ((1 << 36) - 1)) / 2 + least as i64 * STEPS;
            from = if winding == 0 { place } else { from };
            winding =
                if rule == FillRule::EvenOdd { 1 - winding } else { winding + 2 * (crossing & 1) as i32 - 1 };
            if winding == 0 && place > from {
                stretches.push(Stretch { line: (crossing >> 36) as i32 + lines.start, from, to: place });
            }
        }
        stretches
    }
}

/// A part of a line of dots that lies inside a polygon. Its ends are in [`STEPS`].
#[derive(Clone, Copy)]
struct Stretch {
    line: i32,
    from: i64,
    to: i64,
}

/// The dot and the line for each stretch that holds no dot's centre. The tip of a corner gets none, since that is a speck.
fn dropouts(stretches: &[Stretch]) -> impl Iterator<Item = [i32; 2]> {
    let goes_on = |thin: &Stretch, line: i32| {
        let first = stretches.partition_point(|it| (it.line, it.to) < (line, thin.from - STEPS));
        stretches.get(first).is_some_and(|it| it.line == line && it.from <= thin.to + STEPS)
    };
    let is_tip = move |it: &Stretch| {
        it.to - it.from < STEPS / 2 && goes_on(it, it.line - 1) != goes_on(it, it.line + 1)
    };
    let thin = stretches.iter().filter(move |it| whole(it.from) == whole(it.to) && !is_tip(it));
    thin.map(|it| [middle(it.from, it.to), it.line])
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
    fn a_hairline_between_the_centres_keeps_all_but_its_tips_in_either_direction() {
        assert_eq!(area("M10.6 0H10.7V50H10.6Z", FillRule::NonZero).bounds(), Some(Rect::new(10..11, 1..49)));
        assert_eq!(dots(&area("M0 10.1H50V10.2H0Z", FillRule::NonZero)), 48);
    }

    #[test]
    fn a_path_far_beyond_the_page_covers_just_the_page() {
        assert_eq!(dots(&area("M-1e30 -1e30H1e30V1e30H-1e30Z", FillRule::NonZero)), 100 * 100);
    }
}
