//! Chooses an RJ's roll or label.

use pj::model::{FeedAlignment, Model, Points, Sensor, Stock};
use pj::tr;

use super::loaded::{Length, Loaded, VERY_LONG};
use super::size::SizeRequest;
use super::target::Medium;
use crate::geometry::{Turn, is_about};
use crate::page::is_same_size;

/// Names are rounded, as 102 x 152 mm is from 101.6 x 152.4, and Ghostscript allows as much.
pub(crate) const NAME_TOLERANCE: Points = Points(1.5 * Points::MM.0);

/// The blank lines that a page on a roll loses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trim {
    Nothing,
    End,
    BothEnds,
}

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
    pub(crate) fn size(&self) -> Option<SizeRequest> {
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

    /// The paper for pages of `size`. Applications do not know what is loaded, so the queue has a say.
    pub(crate) fn choose(&self, size: [Points; 2], model: &Model) -> Stock {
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
