//! Makes fills and strokes into upright rectangles where they are such, and into polygons otherwise.

use hayro_interpret::kurbo::{
    self, Affine, BezPath, Cap, Join, PathEl, Point, Shape as _, Stroke, StrokeOpts,
};
use hayro_interpret::util::x_y_advances;
use hayro_interpret::{DrawMode, FillRule, StrokeProps};

use super::bars::centred;
use super::scan::{Polygon, TOLERANCE, snapped};

/// An edge that leans by less than this many dots is upright.
const LEANING: f64 = 0.02;
/// In a stroke of up to so many dots, round ends and corners look square.
const SQUARE_UP_TO: f64 = 3.5;
/// A stroke with more dashes than this, or with dashes that repeat within a dot, is drawn solid.
const MOST_DASHES: f64 = 200_000.0;
/// A stroke that reaches further than this many dots is no real one, and outlining it may never end.
const FURTHEST_STROKE: f64 = 1e7;

/// In dots.
pub(super) enum Shape {
    Rectangles(Vec<kurbo::Rect>),
    Polygon(Polygon, FillRule),
}

/// The shapes that `mode` makes of a path.
pub(super) fn shapes(path: &BezPath, transform: Affine, mode: &DrawMode) -> impl Iterator<Item = Shape> {
    let (rule, pen) = match mode {
        DrawMode::Fill(rule) => (Some(*rule), None),
        DrawMode::Stroke(pen) => (None, Some(pen)),
        DrawMode::FillAndStroke(rule, pen) => (Some(*rule), Some(pen)),
        DrawMode::Invisible => (None, None),
    };
    let filled = rule.map(|rule| filled(&(transform * path), rule));
    filled.into_iter().chain(pen.and_then(|pen| stroked(path, transform, pen)))
}

/// `path` is in dots.
pub(super) fn filled(path: &BezPath, rule: FillRule) -> Shape {
    rectangles(path, rule).map_or_else(|| Shape::Polygon(Polygon::new(path), rule), Shape::Rectangles)
}

/// The path's parts, if all are upright rectangles and none can cut a hole in another.
pub(super) fn rectangles(path: &BezPath, rule: FillRule) -> Option<Vec<kurbo::Rect>> {
    let (mut found, mut directions) = (Vec::new(), [false; 2]);
    for (corners, _) in upright_parts(path)? {
        let ([a, b, c, d] | [a, b, c, d, _]) = corners[..] else { return None };
        let (rectangle, twice_area) = (kurbo::Rect::from_points(a, c), (c - a).cross(d - b));
        let is_level = |from: Point, to: Point| (from.y - to.y).abs() <= LEANING;
        let is_closed = corners.get(4).is_none_or(|last| last.distance_squared(a) <= LEANING * LEANING);
        let is_box = (is_level(a, b) && is_level(c, d) && is_upright(d, a) && !is_level(b, c))
            || (is_level(b, c)
                && is_level(d, a)
                && (a.x - b.x).abs() <= LEANING
                && (c.x - d.x).abs() <= LEANING)
            || rectangle.height() <= LEANING;
        if !is_closed || !is_box {
            return None;
        }
        directions[usize::from(twice_area > 0.0)] = true;
        found.push(rectangle);
    }
    (found.len() == 1 || (rule == FillRule::NonZero && directions != [true; 2])).then_some(found)
}

fn is_upright(from: Point, to: Point) -> bool {
    (from.x - to.x).abs() <= LEANING || (from.y - to.y).abs() <= LEANING
}

/// The corners of each part of a path, and whether it is closed. `None` if it has a curve or a slope.
fn upright_parts(path: &BezPath) -> Option<Vec<(Vec<Point>, bool)>> {
    let mut parts: Vec<(Vec<Point>, bool)> = Vec::new();
    for element in path {
        match (element, parts.last_mut()) {
            (PathEl::MoveTo(point), _) => parts.push((vec![point], false)),
            (PathEl::LineTo(point), Some((corners, false))) if is_upright(*corners.last()?, point) => {
                corners.push(point)
            }
            (PathEl::ClosePath, Some((corners, is_closed))) if is_upright(*corners.last()?, corners[0]) => {
                *is_closed = true
            }
            _ => return None,
        }
    }
    parts.retain(|(corners, _)| corners.len() > 1);
    Some(parts)
}

fn stroked(path: &BezPath, transform: Affine, pen: &StrokeProps) -> Option<Shape> {
    let (across, along) = x_y_advances(&transform);
    let (width, scales) = (f64::from(pen.line_width).abs(), [across.length(), along.length()]);
    let (scale, reach) = (scales[0].max(scales[1]), transform.transform_rect_bbox(path.control_box()));
    let extents = [reach.x0, reach.y0, reach.x1, reach.y1, width * scale];
    if scale <= 0.0 || !extents.iter().all(|it| it.abs() < FURTHEST_STROKE) {
        return None;
    }
    let dashed = dashed(path, pen, scale);
    let path = dashed.as_ref().unwrap_or(path);
    let in_dots = transform * path;

    let is_square =
        width * scale <= SQUARE_UP_TO || (pen.line_cap != Cap::Round && pen.line_join == Join::Miter);
    let keeps_axes = [across, along].iter().all(|it| it.x.abs().min(it.y.abs()) <= 1e-6 * scale);
    if let Some(parts) = upright_parts(&in_dots).filter(|_| is_square && keeps_axes) {
        let pen_size = [(across.x + along.x).abs() * width, (across.y + along.y).abs() * width];
        let sides = parts
            .iter()
            .flat_map(|(corners, is_closed)| upright_stroke(corners, *is_closed, pen_size, pen.line_cap));
        return Some(Shape::Rectangles(sides.collect()));
    }
    let outline = |path: &BezPath, width, tolerance| {
        let style = Stroke::new(width).with_caps(pen.line_cap).with_join(pen.line_join);
        kurbo::stroke(
            path,
            &style.with_miter_limit(pen.miter_limit.into()),
            &StrokeOpts::default(),
            tolerance,
        )
    };
    let is_round_pen = (scales[0] - scales[1]).abs() + across.dot(along).abs() / scale <= 0.01 * scale;
    let outline = if is_round_pen || width * scale <= 1.0 {
        // A width of whole dots makes the straight sides of a rounded frame alike.
        outline(&in_dots, snapped(width * scale).max(1).into(), 2.0 * TOLERANCE)
    } else {
        transform * outline(path, width, TOLERANCE / scale)
    };
    Some(Shape::Polygon(Polygon::new(outline), FillRule::NonZero))
}

fn dashed(path: &BezPath, pen: &StrokeProps, scale: f64) -> Option<BezPath> {
    let dashes: Vec<f64> = pen.dash_array.iter().map(|&len| f64::from(len).abs()).collect();
    let period: f64 = dashes.iter().sum();
    let is_visible = period.is_finite()
        && period * scale >= 1.0
        && path.perimeter(1.0 / scale) / period * (dashes.len() as f64) < MOST_DASHES;
    let offset = Some(f64::from(pen.dash_offset).rem_euclid(2.0 * period)).filter(|it| it.is_finite());
    is_visible.then(|| kurbo::dash(path.iter(), offset.unwrap_or(0.0), &dashes).collect())
}

/// The sides of one part of a path. `pen` is the stroke's thickness across and along the page.
fn upright_stroke(corners: &[Point], is_closed: bool, pen: [f64; 2], cap: Cap) -> Vec<kurbo::Rect> {
    let ends = |index: usize| [corners[index], corners[(index + 1) % corners.len()]];
    let count = if is_closed && corners.len() > 2 { corners.len() } else { corners.len() - 1 };
    let side = |index: usize| {
        let [from, to] = ends(index);
        let is_level = (from.y - to.y).abs() <= (from.x - to.x).abs();
        let is_cut = |is_end: bool| is_end && !is_closed && cap == Cap::Butt;
        // A lone line may be a bar of a barcode, so only a frame is put on the dots here, which closes its corners.
        let nib = |point: Point, is_cut: bool| {
            let range = |middle: f64, thickness: f64, is_cut: bool| match centred(middle, thickness) {
                _ if is_cut => (middle, middle),
                _ if count == 1 => (middle - thickness / 2.0, middle + thickness / 2.0),
                dots => (dots.start.into(), dots.end.into()),
            };
            let (x0, x1) = range(point.x, pen[0], is_cut && is_level);
            let (y0, y1) = range(point.y, pen[1], is_cut && !is_level);
            kurbo::Rect::new(x0, y0, x1, y1)
        };
        nib(from, is_cut(index == 0)).union(nib(to, is_cut(index + 1 == count)))
    };
    // hayro lengthens a line of no length a little, for the sake of its caps.
    let is_void = count == 1 && cap == Cap::Butt && corners[0].distance_squared(corners[1]) < 1e-5;
    (0..count).filter(|_| !is_void).map(side).collect()
}
