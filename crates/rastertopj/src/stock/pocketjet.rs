//! Where on a PocketJet's paper a raster's header puts its bitmap.

use pj::model::{Dots, FeedAlignment, MediaType, Model, Paper, Span};

use super::distortion::Distortion;
use super::header::{Layout, distance, settle, slide_into, with_exact_size};
use crate::page::{RenderedPage, SIZE_TOLERANCE};
use crate::paper::SheetRequest;

pub(crate) fn on_pocketjet(page: &RenderedPage, request: &SheetRequest, model: &Model) -> Layout {
    let (resolution, page) = (model.resolution, &with_exact_size(page, model));
    let distorted =
        request.custom_size().and_then(|asked| Some((Distortion::detect(page, asked, model)?, asked)));
    let restored =
        distorted.map(|(distortion, asked)| distortion.restore(page, asked, request.alignment, model));
    let page = restored.as_ref().unwrap_or(page);
    let distortion = distorted.map(|(distortion, _)| distortion);
    let paper = request.choose(page.size, &page.size_name, resolution);
    // A renderer that is asked for a plain size name uses the print area of a cut sheet.
    let plain = paper.size.map_or(paper, |size| Paper::standard(resolution, size, MediaType::CutSheet));

    let dots = |length| resolution.dots(length);
    let axis = |index: usize, len, sheet, print_area| Axis {
        len,
        page: dots(page.size[index]),
        sheet,
        print_area,
        offset: page.offset.map(|offset| dots(offset[index])),
        offset_error: dots(page.offset_error),
        size_tolerance: dots(SIZE_TOLERANCE),
    };
    let across = axis(0, page.bitmap.width, paper.width, paper.columns);
    let along = axis(1, page.bitmap.height, paper.length, paper.lines);

    let mut left = across.start();
    if request.alignment == FeedAlignment::Center {
        left = left + Dots(across.spare().0 / 2);
    }
    let mut top = along.settle(along.start(), plain.lines);
    if distortion == Some(Distortion::Shrunk) {
        // Its place along the sheet is lost, so it may as well clear the top margin.
        top = slide_into(paper.lines, top, along.len).unwrap_or(top);
    }
    Layout {
        paper,
        columns: Span { start: across.settle(left, plain.columns), len: across.len },
        lines: Span { start: top, len: along.len },
        distortion,
    }
}

/// The bitmap, its page and the paper, seen across or along the sheet.
struct Axis {
    len: Dots,
    page: Dots,
    sheet: Dots,
    print_area: Span,
    offset: Option<Dots>,
    offset_error: Dots,
    size_tolerance: Dots,
}

impl Axis {
    /// With no offset given, a bitmap is either the whole page or the print area.
    fn start(&self) -> Dots {
        let covers_page = self.len + self.size_tolerance >= self.page;
        self.offset.unwrap_or(if covers_page { Dots(0) } else { self.print_area.start })
    }

    /// How much larger than the page the sheet is, where that is more than rounding.
    fn spare(&self) -> Dots {
        Some(self.sheet - self.page).filter(|&spare| spare > self.size_tolerance).unwrap_or_default()
    }

    /// Undoes the rounding in a header, which would otherwise push an edge out of the print area.
    fn settle(&self, start: Dots, rendered_area: Span) -> Dots {
        let size_error = Some(distance(self.page, self.sheet)).filter(|&error| error <= self.size_tolerance);
        let slack = Dots(1) + self.offset_error + size_error.unwrap_or_default();
        let mut areas = [self.print_area, rendered_area].into_iter();
        areas.find_map(|area| settle(area, start, self.len, slack)).unwrap_or(start)
    }
}
