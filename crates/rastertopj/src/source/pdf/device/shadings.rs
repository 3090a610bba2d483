//! Covers the clip with a shading. hayro works out each sample slowly, so most pixels are interpolated.

use hayro_interpret::Device;
use hayro_interpret::kurbo::{Affine, Point};
use hayro_interpret::pattern::ShadingPattern;
use hayro_interpret::shading::ShadingType;

use super::marks::to_byte;
use super::recorder::Recorder;
use super::scan::to_kurbo;
use crate::geometry::Rect;
use crate::pixels::{Greymap, luma};
use crate::source::pdf::protocol::Cure;

/// A shading is sampled at the corners of squares of at most this side, and of at least 32 squares across.
const COARSEST: i32 = 32;
const LEAST_SQUARES: i32 = 32;
/// A square is divided if its middle differs by more than this from the mean of its corners.
const LARGEST_ERROR: u16 = 2;
/// hayro keeps each pixel of a mesh in a table, so a mesh is sampled at no more than this many.
const MOST_MESH_PIXELS: f64 = 100_000.0;

pub(super) fn shade(recorder: &mut Recorder<'_, '_, '_>, pattern: &ShadingPattern) {
    let own_bounds = pattern.shading.clip_path.as_ref().map(|path| path.control_box());
    own_bounds.iter().for_each(|bounds| recorder.push_clip_rect(bounds));
    if let Some(bounds) = recorder.visible() {
        match mesh_scale(pattern, bounds) {
            Some(scale) => recorder.add_planes(bounds, sampled(pattern, bounds, scale)),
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
    let (half, [top_left, top_right, bottom_left, bottom_right]) = (side / 2, corners);
    let middle = if side == 1 { top_left } else { sample(x + half, y + half) };
    let is_even = |plane: usize| {
        let mean = corners.iter().map(|it| u16::from(it[plane])).sum::<u16>() / 4;
        mean.abs_diff(middle[plane].into()) <= LARGEST_ERROR
    };
    if side == 1 || (is_even(0) && is_even(1)) {
        for (plane, values) in planes.iter_mut().enumerate() {
            interpolate(values, Rect::of_size([side; 2]).moved([x, y]), corners.map(|it| it[plane].into()));
        }
        return;
    }
    let [top, left, right, bottom] =
        [[1, 0], [0, 1], [2, 1], [1, 2]].map(|[across, down]| sample(x + across * half, y + down * half));
    fill_square(planes, [x, y], half, [top_left, top, left, middle], sample);
    fill_square(planes, [x + half, y], half, [top, top_right, middle, right], sample);
    fill_square(planes, [x, y + half], half, [left, middle, bottom_left, bottom], sample);
    fill_square(planes, [x + half, y + half], half, [middle, right, bottom, bottom_right], sample);
}

/// The side of the `square` is a power of two.
fn interpolate(
    values: &mut Greymap,
    square: Rect,
    [top_left, top_right, bottom_left, bottom_right]: [i32; 4],
) {
    let (side, Some(part)) = (square.width(), square.intersection(values.bounds())) else { return };
    let shift = 2 * side.ilog2();
    for (down, y) in (0..).zip(part.top..part.bottom) {
        let left = top_left * side + (bottom_left - top_left) * down;
        let right = top_right * side + (bottom_right - top_right) * down;
        for (across, value) in (0..).zip(&mut values.row_mut(y)[part.left as usize..part.right as usize]) {
            *value = ((left * side + (right - left) * across) >> shift) as u8;
        }
    }
}
