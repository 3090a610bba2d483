//! Decides the roll or label for a page on an RJ, and the bitmap's position on it.

use pj::model::{Dots, FeedAlignment, Model, Points, Sensor, Span, Stock};

use super::custom::Distortion;
use super::layout::{Layout, SizeRequest, settle};
use crate::page::{Bitmap, RenderedPage, SIZE_TOLERANCE, is_same_size};

/// Names are rounded, as 102 x 152 mm is from 101.6 x 152.4, and Ghostscript allows as much.
const NAME_TOLERANCE: Points = Points(1.5 * Points::MM.0);

/// The value of the `MediaType` option.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum StockKind {
    /// A listed label if the page has its size, or else a roll.
    BySize,
    Roll,
    OwnLabel(Sensor),
}

/// What the options say about the paper. A page's own size still comes first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct StockRequest {
    pub(crate) size: Option<SizeRequest>,
    pub(crate) kind: StockKind,
    /// A picture on a roll is not to be centred on a page whose length means nothing.
    pub(crate) is_receipt: bool,
    pub(crate) widest_roll: Stock,
}

impl StockRequest {
    pub(crate) fn lay_out(&self, page: &RenderedPage, model: &Model) -> Layout {
        let resolution = model.resolution;
        let (page, distortion) = self.restore(with_exact_size(page, model), model);
        let [width, length] = page.size.map(|side| resolution.dots(side));
        let stock = self.choose(&page, model).unwrap_or(self.widest_roll);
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
        } else if stock.is_roll() && self.is_receipt && lines.len <= paper.lines.len {
            lines.start = paper.lines.start;
        }
        Layout { paper, columns: place(0, paper.width - width, paper.columns), lines, distortion }
    }

    /// Whether the user has asked for `stock` by its name.
    pub(crate) fn names(&self, stock: &Stock) -> bool {
        self.size == Some(SizeRequest::Stock(*stock))
    }

    /// Advice for a user whose own label has become a page on a roll.
    pub(crate) fn conflict(&self, stock: &Stock) -> Option<String> {
        (matches!(self.kind, StockKind::OwnLabel(_)) && stock.is_roll() && !self.names(stock)).then(|| {
            "A label is 12 to 255 mm long, so this page prints as on a plain roll. Choose the label's size".into()
        })
    }

    fn restore(&self, page: RenderedPage, model: &Model) -> (RenderedPage, Option<Distortion>) {
        let Some(SizeRequest::Custom(asked)) = self.size else { return (page, None) };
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

    fn choose(&self, page: &RenderedPage, model: &Model) -> Option<Stock> {
        let resolution = model.resolution;
        let label = Stock::all(model).filter(|stock| !stock.is_roll()).find(|label| {
            let paper = label.paper(model, None);
            is_same_size(
                [paper.width, paper.length].map(|it| resolution.points(it)),
                page.size,
                NAME_TOLERANCE,
            )
        });
        let roll = Stock::roll_for(model, resolution.dots(Points(page.size[0].0 - NAME_TOLERANCE.0)));
        match self.kind {
            StockKind::BySize => label,
            StockKind::Roll => None,
            StockKind::OwnLabel(sensor) => label
                .map(|label| label.found_by(sensor))
                .or_else(|| Stock::own_label(model, page.size.map(|side| resolution.dots(side)), sensor)),
        }
        .or(roll)
    }
}

/// A bitmap of the whole page gives its size to the dot, where the header has only whole points.
fn with_exact_size(page: &RenderedPage, model: &Model) -> RenderedPage {
    let size = [page.bitmap.width, page.bitmap.height].map(|side| model.resolution.points(side));
    if page.offset.is_none() && is_same_size(size, page.size, SIZE_TOLERANCE) {
        RenderedPage { size, offset: Some([Points(0.0); 2]), offset_error: Points(0.0), ..page.clone() }
    } else {
        page.clone()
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
