//! Decides the roll or label for a page on an RJ, and the bitmap's position on it.

use pj::model::{Dots, FeedAlignment, Model, Points, Sensor, Span, Stock};
use pj::tr;

use super::custom::Distortion;
use super::layout::{Layout, SizeRequest, settle, with_exact_size};
use super::length::Trim;
use super::loaded::{Length, Loaded, VERY_LONG};
use crate::geometry::Turn;
use crate::layout::{Medium, is_about};
use crate::page::{Bitmap, RenderedPage, is_same_size};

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
    pub(crate) job_size: Option<SizeRequest>,
    pub(crate) queue_size: Option<SizeRequest>,
    pub(crate) kind: StockKind,
    /// What the queue's defaults say is in the printer.
    pub(crate) queue_stock: Stock,
    /// The job names another kind of paper than the queue, so its user knows what is loaded.
    pub(crate) has_own_kind: bool,
    pub(crate) trim: Trim,
}

impl StockKind {
    /// The paper of this kind that has `size`.
    pub(crate) fn stock_for(self, size: SizeRequest, model: &Model) -> Option<Stock> {
        let (size, resolution) = (size.points(model), model.resolution);
        let label = listed_label(size, model);
        let roll = Stock::roll_for(model, resolution.dots(Points(size[0].0 - NAME_TOLERANCE.0)));
        match self {
            Self::BySize => label,
            Self::Roll => None,
            Self::OwnLabel(sensor) => label
                .map(|label| label.found_by(sensor))
                .or_else(|| Stock::own_label(model, size.map(|side| resolution.dots(side)), sensor)),
        }
        .or(roll)
    }
}

impl StockRequest {
    fn size(&self) -> Option<SizeRequest> {
        self.job_size.or(self.queue_size)
    }

    /// The paper for a document.
    pub(crate) fn loaded(&self, model: &Model) -> Loaded {
        let asked = self.size().unwrap_or(SizeRequest::Stock(self.queue_stock));
        let stock = self.choose(asked.points(model), model);
        // A size that has given way to the queue's roll says nothing about the length either.
        let asked =
            if is_wider_than_any_roll(asked.points(model), model) { self.queue_size } else { Some(asked) };
        let is_named_roll = |size: &SizeRequest| matches!(size, SizeRequest::Stock(stock) if stock.is_roll());
        let asked_length = asked.filter(|size| !is_named_roll(size)).map(|size| size.points(model)[1]);
        let [shortest, longest] = model.custom_limits().map(|limit| limit.length);
        let dots = asked_length.map(|length| model.resolution.dots(length));
        let length = match self.trim {
            Trim::End | Trim::BothEnds if stock.is_roll() => Length::Ink,
            Trim::Nothing if stock.is_roll() && dots > Some(longest) => Length::Page,
            _ => Length::Paper,
        };
        let has_length = asked_length.is_some_and(|length| length < VERY_LONG);
        Loaded {
            paper: stock.paper(model, dots.map(|dots| dots.clamp(shortest, longest))),
            medium: if stock.is_roll() { Medium::Roll { has_length } } else { Medium::Label },
            length,
            alignment: FeedAlignment::Center,
        }
    }

    pub(crate) fn lay_out(&self, page: &RenderedPage, model: &Model) -> Layout {
        let resolution = model.resolution;
        let (page, distortion) = self.restore(with_exact_size(page, model), model);
        let [width, length] = page.size.map(|side| resolution.dots(side));
        let stock = self.choose(page.size, model);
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
        } else if stock.is_roll() && self.trim != Trim::Nothing && lines.len <= paper.lines.len {
            // A picture on a roll is not to be centred on a page whose length means nothing.
            lines.start = paper.lines.start;
        }
        Layout { paper, columns: place(0, paper.width - width, paper.columns), lines, distortion }
    }

    /// Whether the user has asked for `stock` by its name.
    pub(crate) fn names(&self, stock: &Stock) -> bool {
        [self.job_size, self.queue_size].contains(&Some(SizeRequest::Stock(*stock)))
    }

    /// Advice for a user whose job has changed the paper in a way that they may not expect.
    pub(crate) fn conflict(&self, stock: &Stock, model: &Model) -> Option<String> {
        let is_listed_label = !stock.is_roll() && Stock::all(model).any(|listed| listed == *stock);
        if matches!(self.kind, StockKind::OwnLabel(_)) && stock.is_roll() && !self.names(stock) {
            Some(tr!("A label is 12 to 255 mm long, so this page prints as on a plain roll. Choose the label's size").into())
        } else if matches!(self.job_size, Some(SizeRequest::Custom(_)))
            && *stock != self.queue_stock
            && !(self.has_own_kind || is_listed_label)
        {
            Some(format!(
                "The job's paper size sets the printer to {}, but the queue's paper is {}. \
                 If that is still loaded, choose it as the paper size",
                stock.name(),
                self.queue_stock.name()
            ))
        } else {
            None
        }
    }

    fn restore(&self, page: RenderedPage, model: &Model) -> (RenderedPage, Option<Distortion>) {
        let Some(SizeRequest::Custom(asked)) = self.size() else { return (page, None) };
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

    /// The paper for pages of `size`. Applications do not know what is loaded, so the queue has a say.
    fn choose(&self, size: [Points; 2], model: &Model) -> Stock {
        let loaded = self.queue_stock;
        let by_size = self.kind.stock_for(SizeRequest::Custom(size), model).unwrap_or(loaded);
        let (paper, dots) = (loaded.paper(model, None), size.map(|side| model.resolution.dots(side).0));
        let is_near = |turn: Turn| is_about(turn.apply(dots), [paper.width.0, paper.length.0]);
        let keeps_loaded = match self.job_size {
            _ if self.has_own_kind => false,
            _ if !loaded.is_roll() && is_near(Turn::None) => true,
            Some(SizeRequest::Stock(_)) => false,
            _ if !by_size.is_roll() && listed_label(size, model).is_some() => false,
            _ if !loaded.is_roll() => is_near(Turn::Left) || dots[0] > 8 * i32::from(paper.line_bytes),
            _ if !by_size.is_roll() => false,
            _ if is_wider_than_any_roll(size, model) => true,
            // A receipt of 72 mm is meant for the 80 mm roll as much as for the 76 mm one.
            job_size => {
                let other = by_size.paper(model, None);
                job_size.is_some() && other.columns.len == paper.columns.len && dots[0] < other.width.0
            }
        };
        if keeps_loaded { loaded } else { by_size }
    }
}

fn listed_label(size: [Points; 2], model: &Model) -> Option<Stock> {
    let has_size =
        |label: &Stock| is_same_size(SizeRequest::Stock(*label).points(model), size, NAME_TOLERANCE);
    Stock::all(model).filter(|stock| !stock.is_roll()).find(has_size)
}

fn is_wider_than_any_roll([width, _]: [Points; 2], model: &Model) -> bool {
    model.resolution.dots(width) > model.custom_limits()[1].width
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
