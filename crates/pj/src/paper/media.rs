//! The paper that a queue lists, and the one that it has loaded.

use super::choose;
use super::own::{Marking, OwnSize, wide_rolls};
use super::size::SizeRequest;
use super::statement::name_custom_size;
use crate::cups::{Options, QueuePpd};
use crate::language::translate;
use crate::model::{Family, MediaType, Model, PageSize, Paper, Stock};
use crate::options::catalog::PocketJetOptions;
use crate::options::{Sources, refusal};
use crate::problem::Problem;
use crate::tr;

/// A choice of `PageSize`, and the paper that it stands for.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Media {
    pub(crate) name: String,
    pub(crate) paper: Paper,
    pub(crate) own: Option<OwnSize>,
}

impl Media {
    /// The model's sizes, and then the owner's. One of the owner's replaces the model's of the same name.
    pub(crate) fn all(queue: &QueuePpd) -> Vec<Self> {
        let model = queue.model;
        let listed = |name, paper| Self { name, paper, own: None };
        let mut all: Vec<Self> = match model.family() {
            Family::PocketJet => PageSize::ALL
                .iter()
                .map(|size| listed(size.name.to_owned(), size.paper(model.resolution)))
                .collect(),
            Family::Rj => Stock::all(model)
                .chain(wide_rolls(queue))
                .map(|stock| listed(stock.name(), stock.paper(model, None)))
                .collect(),
        };
        for own in OwnSize::all(queue) {
            all.retain(|media| media.name != own.name());
            all.push(Self { name: own.name(), paper: own.paper(model), own: Some(own) });
        }
        all
    }

    /// The paper of a job that has no options.
    pub(crate) fn loaded(queue: &QueuePpd) -> Self {
        let paper = choose(&Sources { options: &Options::default(), ppd: queue }).paper;
        let mut named = queue.clone();
        name_custom_size(&mut named);
        let name = named.default("PageSize").map_or_else(|| factory_size(queue.model), str::to_owned);
        Self { own: OwnSize::all(&named).find(|own| own.name() == name), name, paper }
    }

    /// Its choice of `MediaType`. A listed label has gaps.
    pub(crate) fn media_type(&self) -> &'static str {
        match self.paper.stock {
            None => self.paper.media_type.keyword(),
            Some(stock) if stock.is_roll() => "Roll",
            Some(stock) if stock.black_mark.is_some() => "BlackMark",
            Some(_) => "Gap",
        }
    }

    /// What a print dialog shows.
    pub(crate) fn label(&self) -> String {
        match (self.own, self.paper.stock) {
            (Some(OwnSize { size: [width_mm, length_mm], marking }), _) => match marking {
                Some(_) => tr!("{width_mm} x {length_mm} mm Label", width_mm, length_mm),
                None => format!("{width_mm} x {length_mm} mm"),
            },
            (None, Some(stock)) => stock.label(),
            (None, None) => {
                PageSize::named(&self.name).map_or(self.name.as_str(), |it| translate(it.label)).to_owned()
            }
        }
    }

    /// Its label, with what that does not say of its type.
    pub(crate) fn description(&self, model: &Model) -> String {
        let label = self.label();
        let is_implied = PageSize::named(&self.name).is_some_and(|size| size.media_type.is_some());
        let kind = match (self.own.map(|own| own.marking), self.paper.stock) {
            (Some(Some(Marking::Gap(gap))), _) => tr!("gaps of {gap} mm", gap),
            (Some(Some(Marking::BlackMark { length, offset })), _) => {
                tr!("black marks of {length} mm at an offset of {offset} mm", length, offset)
            }
            (Some(None), Some(roll)) => roll.label(),
            (_, None) if !is_implied && self.paper.media_type != MediaType::CutSheet => {
                let menu = PocketJetOptions::of(model).media_type.menu;
                menu.check(self.media_type()).map(|choice| choice.label.clone()).unwrap_or_default()
            }
            _ => return label,
        };
        tr!("{label} ({kind})", label, kind)
    }
}

/// The paper size of a new PPD. A PocketJet's is that of Brother's driver.
pub(crate) fn factory_size(model: &Model) -> String {
    Stock::default_for(model).map_or_else(|| "Letter".to_owned(), |roll| roll.name())
}

/// Whether the queue's paper is more than the one that it started with, which says nothing of what is loaded.
pub(crate) fn is_known(queue: &QueuePpd) -> bool {
    queue.is_paper_stated || queue.default("PageSize").is_some_and(|size| size != factory_size(queue.model))
}

/// The sizes that `queue` takes, for a message.
pub(super) fn allowed_sizes(queue: &QueuePpd) -> String {
    Media::all(queue).into_iter().map(|media| media.name + ", ").collect::<String>() + "Custom.WxHmm"
}

/// Reads a value of `PageSize` before there is a job, so that a bad one can be refused.
pub(crate) fn check_size(queue: &QueuePpd, given: &str) -> Result<SizeRequest, Problem> {
    SizeRequest::parse(queue.model, given).ok_or_else(|| refusal("PageSize", given, &allowed_sizes(queue)))
}
