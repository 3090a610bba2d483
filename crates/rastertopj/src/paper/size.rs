//! The size that a job or a queue asks for.

use pj::model::{Family, Model, PageSize, Points, Stock};

/// The value of the `PageSize` option.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SizeRequest {
    Named(&'static PageSize),
    Stock(Stock),
    /// Width and length.
    Custom([Points; 2]),
}

impl SizeRequest {
    /// The size that the PPD of `model` lists as `name`.
    pub(crate) fn listed(model: &Model, name: &str) -> Option<Self> {
        match model.family() {
            Family::PocketJet => PageSize::named(name).map(Self::Named),
            Family::Rj => Stock::named(model, name).map(Self::Stock),
        }
    }

    /// The width and the length.
    pub(crate) fn points(self, model: &Model) -> [Points; 2] {
        let paper = match self {
            Self::Named(name) => name.paper(model.resolution),
            Self::Stock(stock) => stock.paper(model, None),
            Self::Custom(size) => return size,
        };
        [paper.width, paper.length].map(|side| model.resolution.points(side))
    }
}
