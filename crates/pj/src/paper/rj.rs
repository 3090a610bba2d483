//! Chooses an RJ's roll or label.

use super::asked::Asked;
use super::chosen::{Chosen, Medium, PageLength, VERY_LONG};
use super::media::is_known;
use super::own::{Marking, OwnSize, wide_rolls};
use super::size::{SizeRequest, is_same_size};
use crate::length::Length;
use crate::model::{FeedAlignment, Model, Points, Sensor, Stock};
use crate::options::Sources;
use crate::options::catalog::{MediaChoice, RjOptions, Trim};
use crate::tr;

/// Names are rounded, as 102 x 152 mm is from 101.6 x 152.4, and Ghostscript allows as much.
pub const NAME_TOLERANCE: Points = Points(1.5 * Points::MM.0);

/// The value of the `MediaType` option.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StockKind {
    /// A listed label if the page has its size, or else a roll.
    BySize,
    Roll,
    OwnLabel(Sensor),
}

/// What the options say about the paper. A page's own size still comes first.
#[derive(Clone, Debug, PartialEq)]
pub struct StockRequest {
    pub job_size: Option<SizeRequest>,
    pub queue_size: Option<SizeRequest>,
    pub kind: StockKind,
    /// What the queue's defaults say is in the printer.
    pub queue_stock: Stock,
    /// Someone has said so, or the printer has.
    pub is_queue_stock_known: bool,
    /// The job names another kind of paper than the queue, so its user knows what is loaded.
    pub has_own_kind: bool,
    /// The paper that counts by its size alone: the owner's labels, then Brother's, and any wide rolls.
    pub named: Vec<Stock>,
    pub trim: Trim,
}

impl StockKind {
    /// The paper of this kind that has `size`.
    fn stock_for(self, size: [Points; 2], named: &[Stock], model: &Model) -> Option<Stock> {
        let label = label_of_size(named.iter().copied(), size, model);
        let has_width = |roll: &Stock| roll.is_roll() && Some(*roll) == wide_roll(size[0], model);
        match self {
            Self::BySize => label,
            Self::Roll => None,
            Self::OwnLabel(sensor) => label
                .map(|label| label.found_by(sensor))
                .or_else(|| Stock::own_label(model, size.map(|side| model.resolution.dots(side)), sensor)),
        }
        .or_else(|| named.iter().copied().find(has_width))
        .or_else(|| roll_of_width(size[0], model))
    }
}

impl StockRequest {
    /// # Panics
    ///
    /// If the queue's model is no RJ.
    pub fn of(sources: &Sources<'_>, catalog: &RjOptions) -> Self {
        let (queue, model) = (sources.ppd, sources.ppd.model);
        let asked = Asked::of(sources, &catalog.media_type);
        let gap = Marking::Gap(sources.choose(&catalog.label_gap));
        let (length, offset) = (sources.choose(&catalog.mark_length), sources.choose(&catalog.mark_offset));
        let kind = |choice| match choice {
            MediaChoice::Auto => StockKind::BySize,
            MediaChoice::Roll => StockKind::Roll,
            MediaChoice::Gap => StockKind::OwnLabel(gap.sensor(model)),
            MediaChoice::BlackMark => {
                StockKind::OwnLabel(Marking::BlackMark { length, offset }.sensor(model))
            }
        };
        let own = OwnSize::all(queue).filter_map(|own| own.label(model));
        let mut named: Vec<Stock> = own.chain(listed_labels(model)).chain(wide_rolls(queue)).collect();
        if let Some(SizeRequest::Stock(stock)) = asked.job_size {
            named.push(stock);
        }
        let widest_roll = Stock::default_for(model).expect("every RJ has a roll");
        let queue_stock = asked
            .queue_size
            .and_then(|size| kind(asked.queue_kind).stock_for(size.points(model), &named, model));
        let queue_stock = queue_stock.unwrap_or(widest_roll);
        Self {
            job_size: asked.job_size,
            queue_size: asked.queue_size,
            kind: kind(asked.kind),
            queue_stock,
            is_queue_stock_known: is_known(queue),
            has_own_kind: asked.kind != asked.queue_kind,
            named,
            trim: sources.choose(&catalog.trim),
        }
    }

    pub fn size(&self) -> Option<SizeRequest> {
        self.job_size.or(self.queue_size)
    }

    /// The paper for a document.
    pub fn for_document(&self, model: &Model) -> Chosen {
        let asked = self.size().unwrap_or(SizeRequest::Stock(self.queue_stock));
        let stock = self.choose(asked.points(model), model);
        // A size that has given way to the queue's roll says nothing about the length either.
        let has_given_way = matches!(asked, SizeRequest::Custom(size) if is_wider_than_any_roll(size, model));
        let asked = if has_given_way { self.queue_size } else { Some(asked) };
        let is_named_roll = |size: &SizeRequest| matches!(size, SizeRequest::Stock(stock) if stock.is_roll());
        let asked_length = asked.filter(|size| !is_named_roll(size)).map(|size| size.points(model)[1]);
        let [shortest, longest] = model.custom_limits().map(|limit| limit.length);
        let dots = asked_length.map(|length| model.resolution.dots(length));
        let length = match self.trim {
            Trim::End | Trim::BothEnds if stock.is_roll() => PageLength::Ink,
            Trim::Nothing if stock.is_roll() && dots > Some(longest) => PageLength::Page,
            _ => PageLength::Paper,
        };
        let has_length = asked_length.is_some_and(|length| length < VERY_LONG);
        Chosen {
            paper: stock.paper(model, dots.map(|dots| dots.clamp(shortest, longest))),
            medium: if stock.is_roll() { Medium::Roll { has_length } } else { Medium::Label },
            length,
            alignment: FeedAlignment::Center,
        }
    }

    /// Whether the user has asked for `stock` by its name.
    pub fn names(&self, stock: &Stock) -> bool {
        [self.job_size, self.queue_size].contains(&Some(SizeRequest::Stock(*stock)))
    }

    /// Advice for a user whose job has changed the paper in a way that they may not expect.
    pub fn conflict(&self, stock: &Stock, model: &Model) -> Option<String> {
        let is_other_kind = stock.is_roll() != self.queue_stock.is_roll();
        let is_by_size_alone = matches!(self.job_size, Some(SizeRequest::Custom(_)))
            && *stock != self.queue_stock
            && !(self.has_own_kind || self.named.contains(stock));
        if matches!(self.kind, StockKind::OwnLabel(_)) && stock.is_roll() && !self.names(stock) {
            let shortest = Length::of_dots(model.custom_limits()[0].length, model).mm().round();
            Some(tr!(
                "A label is {shortest} to 255 mm long, so this page prints as on a plain roll. Choose the label's size",
                shortest
            ))
        } else if is_by_size_alone || (is_other_kind && self.is_queue_stock_known) {
            Some(tr!(
                "The job sets the printer to {chosen}, but the queue's paper is {loaded}. \
                 If that is still loaded, choose it as the paper size. If not, say what is loaded with pjctl paper",
                chosen = stock.name(),
                loaded = self.queue_stock.name()
            ))
        } else {
            None
        }
    }

    /// The paper for pages of `size`. Applications do not know what is loaded, so the queue has a say.
    pub fn choose(&self, size: [Points; 2], model: &Model) -> Stock {
        let loaded = self.queue_stock;
        let by_size = self.kind.stock_for(size, &self.named, model).unwrap_or(loaded);
        let (paper, dots) = (loaded.paper(model, None), size.map(|side| model.resolution.dots(side).0));
        // Applications round sizes, and guess margins. A tenth covers both.
        let is_near = |size: [i32; 2]| {
            size.into_iter().zip([paper.width.0, paper.length.0]).all(|(a, b)| a.abs_diff(b) <= b as u32 / 10)
        };
        let keeps_loaded = match self.job_size {
            _ if self.has_own_kind => false,
            _ if !loaded.is_roll() && is_near(dots) => true,
            Some(SizeRequest::Stock(_)) => false,
            _ if !by_size.is_roll() && label_of_size(self.named.iter().copied(), size, model).is_some() => {
                false
            }
            _ if !loaded.is_roll() => {
                is_near([dots[1], dots[0]]) || dots[0] > 8 * i32::from(paper.line_bytes)
            }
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

pub(super) fn listed_labels(model: &Model) -> impl Iterator<Item = Stock> + use<> {
    Stock::all(model).filter(|stock| !stock.is_roll())
}

/// The one of `labels` that is nearest to `size`, if its name could mean that size.
pub(super) fn label_of_size(
    labels: impl Iterator<Item = Stock>,
    size: [Points; 2],
    model: &Model,
) -> Option<Stock> {
    let size_of = |label: &Stock| SizeRequest::Stock(*label).points(model);
    let distance =
        |label: &Stock| (0..2).map(|axis| (size_of(label)[axis].0 - size[axis].0).abs()).sum::<f32>();
    let near = labels.filter(|label| !label.is_roll() && is_same_size(size_of(label), size, NAME_TOLERANCE));
    near.min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

/// The narrowest roll that holds `width`, or else the widest.
pub(super) fn roll_of_width(width: Points, model: &Model) -> Option<Stock> {
    Stock::roll_for(model, model.resolution.dots(Points(width.0 - NAME_TOLERANCE.0)))
}

/// A roll of `width` in whole millimetres, if the model takes it and Brother lists none so wide.
pub(super) fn wide_roll(width: Points, model: &Model) -> Option<Stock> {
    let width = model.resolution.dots(Points((width.0 / Points::MM.0).round() * Points::MM.0));
    let roll = Stock::own_roll(model, width).filter(|_| width <= model.custom_limits()[1].width)?;
    Stock::is_wider_than_any_roll(model, roll.paper(model, None).width).then_some(roll)
}

/// The [`wide_roll`] of a name such as `Roll112mm`.
pub(super) fn named_wide_roll(name: &str, model: &Model) -> Option<Stock> {
    let mm: u8 = name.to_ascii_lowercase().strip_prefix("roll")?.strip_suffix("mm")?.parse().ok()?;
    wide_roll(Length::of_mm(mm.into()).points(), model)
}

fn is_wider_than_any_roll([width, _]: [Points; 2], model: &Model) -> bool {
    Stock::is_wider_than_any_roll(model, model.resolution.dots(width))
}
