//! Where on an RJ's roll or label a raster's header puts its bitmap.

use pj::model::{Dots, FeedAlignment, Model, Points, Span};

use super::distortion::Distortion;
use super::header::{Layout, settle, with_exact_size};
use crate::page::{Bitmap, RenderedPage, is_same_size};
use crate::paper::{NAME_TOLERANCE, SizeRequest, StockRequest, Trim};

pub(crate) fn on_rj(page: &RenderedPage, request: &StockRequest, model: &Model) -> Layout {
    let resolution = model.resolution;
    let (page, distortion) = restore(with_exact_size(page, model), request, model);
    let [width, length] = page.size.map(|side| resolution.dots(side));
    let stock = request.choose(page.size, model);
    let paper = stock.paper(model, Some(length));

    let bitmap = [page.bitmap.width, page.bitmap.height];
    let error = Dots(1) + resolution.dots(page.offset_error);
    let place = |axis: usize, spare: Dots, area: Span| {
        let start = page.offset.map_or(area.start, |it| resolution.dots(it[axis]) + Dots(spare.0 / 2));
        Span { start: settle(area, start, bitmap[axis], error).unwrap_or(start), len: bitmap[axis] }
    };
    let mut lines = place(1, paper.length - length, paper.lines);
    if !stock.is_roll() && distortion == Some(Distortion::Shrunk) {
        lines.start = paper.lines.start + Dots((paper.lines.len - lines.len).0 / 2);
    } else if stock.is_roll() && request.trim != Trim::Nothing && lines.len <= paper.lines.len {
        // A picture on a roll is not to be centred on a page whose length means nothing.
        lines.start = paper.lines.start;
    }
    Layout { paper, columns: place(0, paper.width - width, paper.columns), lines, distortion }
}

fn restore(page: RenderedPage, request: &StockRequest, model: &Model) -> (RenderedPage, Option<Distortion>) {
    let Some(SizeRequest::Custom(asked)) = request.size() else { return (page, None) };
    let widest = model.resolution.points(model.custom_limits()[1].width);
    match Distortion::detect(&page, asked, model) {
        // Turned, it is a label that fits. As asked for, it would not.
        Some(Distortion::Turned) if asked[0] > widest => (page, None),
        Some(Distortion::Turned) if is_same_size(page.size, [asked[1], asked[0]], NAME_TOLERANCE) => {
            (turned_back(page, model), Some(Distortion::TurnedBack))
        }
        Some(distortion) => {
            (distortion.restore(&page, asked, FeedAlignment::Center, model), Some(distortion))
        }
        None => (page, None),
    }
}

/// The page as it was before Ghostscript turned it clockwise.
fn turned_back(page: RenderedPage, model: &Model) -> RenderedPage {
    let Bitmap { width, height, format } = page.bitmap;
    let from_right = |left: Points| Points(page.size[0].0 - left.0 - model.resolution.points(width).0);
    RenderedPage {
        bitmap: Bitmap { width: height, height: width, format },
        size: [page.size[1], page.size[0]],
        offset: page.offset.map(|[left, top]| [top, from_right(left)]),
        ..page
    }
}
