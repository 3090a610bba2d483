//! The paper that a document goes on. Unlike a raster's, it does not depend on the size of the pages.

use crate::model::{Dots, FeedAlignment, Model, PageSize, Paper, Points, Stock};

/// A custom size of this length or more is a way of asking for a page that is as long as it takes.
pub const VERY_LONG: Points = Points(990.0 * Points::MM.0);

/// The kind of paper, as the rules of layout see it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    /// A PocketJet's page, on any type of paper.
    Sheet,
    /// An RJ's roll. Its print area is that of a nominal page, which ink may overrun.
    Roll {
        /// The user has asked for pages of this length.
        has_length: bool,
    },
    /// An RJ's die-cut label.
    Label,
}

/// How long each printed page is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PageLength {
    /// As long as the paper, and on a roll longer if the ink needs it.
    Paper,
    /// It ends after its ink.
    Ink,
    /// As long as the document's page.
    Page,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chosen {
    pub paper: Paper,
    pub medium: Medium,
    pub(super) length: PageLength,
    pub(super) alignment: FeedAlignment,
}

impl Chosen {
    /// The paper for a page whose ink and whose bottom edge end at these lines.
    pub fn paper_for(&self, [ink_end, page_end]: [Dots; 2], model: &Model) -> Paper {
        let paper = self.paper;
        let for_ink = ink_end.max(paper.lines.start + Dots(1)) + paper.length - paper.lines.end();
        let length = match self.length {
            PageLength::Paper => for_ink.max(paper.length),
            PageLength::Ink => for_ink,
            PageLength::Page => for_ink.max(page_end),
        };
        match paper.stock {
            Some(stock) => stock.paper(model, Some(length)),
            None if self.length == PageLength::Paper => paper,
            None => Paper::custom(
                model.resolution,
                paper.width,
                length.min(paper.length),
                paper.media_type,
                self.alignment,
            ),
        }
    }

    /// The value of `PageSize` that makes CUPS's own filters lay a page out for this paper.
    pub fn size_name(&self, model: &Model) -> String {
        let paper = self.paper;
        let sheets = || PageSize::ALL.iter().filter(|name| Some(name.size) == paper.size);
        let sheet = sheets().find(|name| name.paper(model.resolution) == paper).or_else(|| sheets().next());
        let is_listed = |stock: &Stock| {
            Stock::named(model, &stock.name()).is_some_and(|listed| {
                let listed = listed.paper(model, None);
                (listed.width, listed.length) == (paper.width, paper.length)
            })
        };
        let listed =
            sheet.map(|name| name.name.to_owned()).or(paper.stock.filter(is_listed).map(|it| it.name()));
        let [width, length] = [paper.width, paper.length].map(|side| model.resolution.points(side).0);
        listed.unwrap_or_else(|| format!("Custom.{width}x{length}"))
    }
}
