//! Covers the clip with a shading or with the cells of a tiling pattern.

use hayro_interpret::kurbo::{self, Affine, Point};
use hayro_interpret::pattern::{Pattern, ShadingPattern, TilingPattern};
use hayro_interpret::shading::ShadingType;
use hayro_interpret::{BlendMode, Device, Paint as PdfPaint};

use super::canvas::rows_of;
use super::groups;
use super::marks::{Body, Colour, OPAQUE, Paint, Plane, bounds_of, columns, to_byte};
use super::recorder::Recorder;
use super::scan::{dot_at, snapped};
use crate::geometry::Rect;
use crate::pixels::{Greymap, luma};
use crate::source::pdf::protocol::Cure;

/// So many cells are each drawn in their place. More are copies of one.
const MOST_DRAWN_CELLS: f64 = 36.0;
/// Copying cells may take this many pixels for each one that is covered, and so many more.
const MOST_OVERLAP: f64 = 16.0;
const FREE_PIXELS: f64 = 1e6;
/// A shading is sampled at the corners of squares of at most this side, and of at least 32 squares across.
const COARSEST: i32 = 16;
const LEAST_SQUARES: i32 = 32;
/// A square whose corners differ by more than this holds an edge, and is divided.
const SMOOTH: u8 = 4;
/// hayro keeps each pixel of a mesh in a table, so a mesh is sampled at no more than this many.
const MOST_MESH_PIXELS: f64 = 100_000.0;

pub(super) fn cover<'a>(recorder: &mut Recorder<'a, '_, '_>, pattern: &Pattern<'a>, is_stroke: bool) {
    let Some(bounds) = recorder.visible() else { return };
    match pattern {
        Pattern::Shading(shading) => shade(recorder, shading),
        Pattern::Tiling(tiling) => {
            recorder.push_transparency_group(tiling.opacity, None, BlendMode::Normal);
            tile(recorder, tiling, bounds, is_stroke);
            recorder.pop_transparency_group();
        }
    }
}

/// The grey that a pattern has on average within `bounds`. Text and stencils take that in its place.
pub(super) fn mean_colour<'a>(
    recorder: &mut Recorder<'a, '_, '_>,
    paint: &PdfPaint<'a>,
    bounds: Rect,
) -> Colour {
    let PdfPaint::Pattern(pattern) = paint else { return Colour { rgb: [0; 3], alpha: OPAQUE } };
    let (alphas, on_black) =
        groups::coverage(&recorder.collect(bounds, |inner| cover(inner, pattern, false)), bounds);
    let [alphas, greys] =
        [alphas, on_black].map(|it| it.pixels().iter().map(|&value| u64::from(value)).sum::<u64>());
    Colour {
        rgb: [(255 * greys / alphas.max(1)).min(255) as u8; 3],
        alpha: (alphas / bounds.area() as u64) as u8,
    }
}

fn to_kurbo(dots: Rect) -> kurbo::Rect {
    kurbo::Rect::new(dots.left.into(), dots.top.into(), dots.right.into(), dots.bottom.into())
}

fn tile<'a>(recorder: &mut Recorder<'a, '_, '_>, tiling: &TilingPattern<'a>, bounds: Rect, is_stroke: bool) {
    let (covered, cell) = (tiling.matrix.inverse().transform_rect_bbox(to_kurbo(bounds)), tiling.bbox.abs());
    let steps = [tiling.x_step, tiling.y_step].map(|step| f64::from(step).abs());
    let first = [
        ((covered.x0 - cell.x1) / steps[0]).floor() + 1.0,
        ((covered.y0 - cell.y1) / steps[1]).floor() + 1.0,
    ];
    let end = [((covered.x1 - cell.x0) / steps[0]).ceil(), ((covered.y1 - cell.y0) / steps[1]).ceil()];
    let [across, along] = [0, 1].map(|axis| (end[axis] - first[axis]).max(0.0));
    let place = |index: u64| {
        let [column, row] = [index % across as u64, index / across as u64].map(|it| it as f64);
        tiling.matrix * Affine::translate(((first[0] + column) * steps[0], (first[1] + row) * steps[1]))
    };
    let cells = across * along;
    if cells <= MOST_DRAWN_CELLS {
        return (0..cells as u64).for_each(|index| _ = tiling.interpret(recorder, place(index), is_stroke));
    }
    let own = place(0).transform_rect_bbox(cell);
    let work = cells * (own.width() + 1.0) * (own.height() + 1.0);
    if work.is_nan() || work > MOST_OVERLAP * bounds.area() as f64 + FREE_PIXELS {
        return recorder.session.doubt(Cure::Draw.of("a pattern has too many cells"));
    }
    let room = Rect::new(dot_at(own.x0)..dot_at(own.x1) + 1, dot_at(own.y0)..dot_at(own.y1) + 1);
    let marks = recorder.collect(room, |inner| _ = tiling.interpret(inner, place(0), is_stroke));
    let Some(inked) = bounds_of(&marks) else { return };
    let model = groups::isolated(&marks, inked);
    let (mut greys, mut alphas) = (Greymap::black(bounds.size()), Greymap::black(bounds.size()));
    let (mut flat, mut more) = (Vec::new(), Vec::new());
    for index in 0..cells as u64 {
        let shift = place(index).translation() - place(0).translation();
        let shift = [snapped(shift.x), snapped(shift.y)];
        let target = bounds.moved(shift.map(|it| -it));
        for span in inked.intersection(target).into_iter().flat_map(rows_of) {
            let (y, columns) = (span.y - target.top, columns(span, target.left));
            let copies = greys.row_mut(y)[columns.clone()].iter_mut().zip(&mut alphas.row_mut(y)[columns]);
            for ((grey, alpha), (&own_grey, &own_alpha)) in
                copies.zip(model.greys.of(span, &mut flat).iter().zip(model.alphas.of(span, &mut more)))
            {
                if own_alpha >= *alpha {
                    (*grey, *alpha) = (own_grey, own_alpha);
                }
            }
        }
    }
    add_planes(recorder, bounds, [greys, alphas]);
}

fn add_planes(recorder: &mut Recorder<'_, '_, '_>, bounds: Rect, planes: [Greymap; 2]) {
    let [greys, alphas] = planes.map(|values| Plane::Map(values, [bounds.left, bounds.top]));
    recorder.add(bounds, Body::Sheet(Paint { greys, alphas }));
}

fn shade(recorder: &mut Recorder<'_, '_, '_>, pattern: &ShadingPattern) {
    let own_bounds = pattern.shading.clip_path.as_ref().map(|path| path.control_box());
    own_bounds.iter().for_each(|bounds| recorder.push_clip_rect(bounds));
    if let Some(bounds) = recorder.visible() {
        match mesh_scale(pattern, bounds) {
            Some(scale) => add_planes(recorder, bounds, sampled(pattern, bounds, scale)),
            None => recorder.session.doubt(Cure::Draw.of("a mesh reaches far beyond its shape")),
        }
    }
    own_bounds.iter().for_each(|_| recorder.pop_clip());
}

/// The scale at which a shading is evaluated, or `None` if a mesh would be too coarse at that.
fn mesh_scale(pattern: &ShadingPattern, bounds: Rect) -> Option<f64> {
    let points: Vec<Point> = match &*pattern.shading.shading_type {
        ShadingType::TriangleMesh { triangles, .. } => {
            triangles.iter().flat_map(|it| [it.p0.point, it.p1.point, it.p2.point]).collect()
        }
        ShadingType::CoonsPatchMesh { patches, .. } => {
            patches.iter().flat_map(|it| it.control_points).collect()
        }
        ShadingType::TensorProductPatchMesh { patches, .. } => {
            patches.iter().flat_map(|it| it.control_points).collect()
        }
        _ => return Some(1.0),
    };
    let corners = points.into_iter().map(|point| pattern.matrix * point);
    let reach = corners.fold(to_kurbo(bounds), |reach, corner| reach.union_pt(corner));
    Some((MOST_MESH_PIXELS / reach.area()).sqrt().min(1.0)).filter(|scale| scale * f64::from(COARSEST) >= 1.0)
}

/// The greys and the alphas of a shading.
fn sampled(pattern: &ShadingPattern, bounds: Rect, scale: f64) -> [Greymap; 2] {
    let to_samples = Affine::scale(scale) * Affine::translate(-to_kurbo(bounds).origin().to_vec2());
    let shading = ShadingPattern { matrix: to_samples * pattern.matrix, ..pattern.clone() }.encode();
    let sample = |x: i32, y: i32| {
        let point = Point::new((f64::from(x) + 0.5) * scale, (f64::from(y) + 0.5) * scale);
        let rgba = shading.sample(shading.base_transform * point).map(to_byte);
        [luma(&rgba), rgba[3]]
    };
    let [width, height] = bounds.size();
    let side = 1 << (width.max(height) / LEAST_SQUARES).clamp(1, COARSEST).ilog2();
    let mut planes = [Greymap::black(bounds.size()), Greymap::black(bounds.size())];
    let corners_at =
        |y: i32| (0..width + side).step_by(side as usize).map(|x| sample(x, y)).collect::<Vec<_>>();
    let mut above = corners_at(0);
    for top in (0..height).step_by(side as usize) {
        let below = corners_at(top + side);
        for (left, (above, below)) in (0..).step_by(side as usize).zip(above.windows(2).zip(below.windows(2)))
        {
            fill_square(&mut planes, [left, top], side, [above[0], above[1], below[0], below[1]], &sample);
        }
        above = below;
    }
    planes
}

/// `corners` are the samples at the top left, the top right, the bottom left and the bottom right.
fn fill_square(
    planes: &mut [Greymap; 2],
    [x, y]: [i32; 2],
    side: i32,
    corners: [[u8; 2]; 4],
    sample: &impl Fn(i32, i32) -> [u8; 2],
) {
    let spread =
        |plane: usize| corners.iter().map(|it| it[plane].abs_diff(corners[0][plane])).max().unwrap_or(0);
    if side == 1 || spread(0).max(spread(1)) <= SMOOTH {
        let mean =
            |plane: usize| ((corners.iter().map(|it| u16::from(it[plane])).sum::<u16>() + 2) / 4) as u8;
        for (plane, values) in planes.iter_mut().enumerate() {
            values.fill(
                Rect::of_size([side; 2]).moved([x, y]),
                if side == 1 { corners[0][plane] } else { mean(plane) },
            );
        }
        return;
    }
    let (half, [top_left, top_right, bottom_left, bottom_right]) = (side / 2, corners);
    let [top, left, middle, right, bottom] = [[1, 0], [0, 1], [1, 1], [2, 1], [1, 2]]
        .map(|[across, down]| sample(x + across * half, y + down * half));
    fill_square(planes, [x, y], half, [top_left, top, left, middle], sample);
    fill_square(planes, [x + half, y], half, [top, top_right, middle, right], sample);
    fill_square(planes, [x, y + half], half, [left, middle, bottom_left, bottom], sample);
    fill_square(planes, [x + half, y + half], half, [middle, right, bottom, bottom_right], sample);
}
