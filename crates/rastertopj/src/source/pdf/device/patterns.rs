//! Covers the clip with a shading or with the cells of a tiling pattern.

use hayro_interpret::kurbo::Affine;
use hayro_interpret::pattern::{Pattern, TilingPattern};
use hayro_interpret::{BlendMode, Device, Paint as PdfPaint};

use super::canvas::rows_of;
use super::groups;
use super::marks::{Colour, OPAQUE, bounds_of, columns};
use super::recorder::Recorder;
use super::scan::{dot_at, snapped, to_kurbo};
use super::shadings::shade;
use crate::geometry::Rect;
use crate::pixels::Greymap;
use crate::source::pdf::protocol::Cure;

/// So many cells are each drawn in their place. More are copies of one.
const MOST_DRAWN_CELLS: f64 = 36.0;
/// Copying cells may take this many pixels for each one that is covered, and so many more.
const MOST_OVERLAP: f64 = 16.0;
const FREE_PIXELS: f64 = 1e6;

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
    recorder.add_planes(bounds, [greys, alphas]);
}
