//! A size that an owner has added to the list of a queue or a shared printer.

use std::fmt;

use super::rj::{label_of_size, listed_labels, named_wide_roll, roll_of_width};
use super::size::parse_dimensions;
use crate::cups::QueuePpd;
use crate::length::Length;
use crate::model::{FeedAlignment, MediaType, Model, Paper, Sensor, Span, Stock};
use crate::options::catalog::RjOptions;

/// More would crowd a print dialog, and a size that was mistyped should not stay for ever.
const MOST_KEPT: usize = 12;

/// What parts one label from the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Marking {
    Gap(Length),
    BlackMark { length: Length, offset: Length },
}

impl Marking {
    pub(super) fn sensor(self, model: &Model) -> Sensor {
        match self {
            Self::Gap(gap) => Sensor::Gap(gap.dots(model)),
            Self::BlackMark { length, offset } => {
                Sensor::BlackMark(Span { start: offset.dots(model), len: length.dots(model) })
            }
        }
    }
}

/// It is stored as it displays: `70x30mm Gap 3`, `70x30mm BlackMark 4 0` or `110x200mm`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct OwnSize {
    pub(crate) size: [Length; 2],
    /// `None` for a PocketJet's sheet, and for a page on an RJ's roll.
    pub(crate) marking: Option<Marking>,
}

impl OwnSize {
    /// Those of `queue`, from the oldest.
    pub(super) fn all(queue: &QueuePpd) -> impl Iterator<Item = Self> {
        queue.own_sizes.iter().filter_map(|text| Self::parse(text, queue.model))
    }

    fn parse(text: &str, model: &Model) -> Option<Self> {
        let words: Vec<&str> = text.split_whitespace().collect();
        let catalog = || RjOptions::of(model);
        let marking = match *words.get(1..)? {
            [] => None,
            ["Gap", gap] => Some(Marking::Gap(catalog().label_gap.find(gap)?.1)),
            ["BlackMark", length, offset] => Some(Marking::BlackMark {
                length: catalog().mark_length.find(length)?.1,
                offset: catalog().mark_offset.find(offset)?.1,
            }),
            _ => return None,
        };
        Some(Self { size: parse_dimensions(words[0])?.map(Length::of_points), marking })
    }

    pub(super) fn add_to(self, queue: &mut QueuePpd) {
        remember(&self.name(), self.to_string(), queue);
    }

    /// Its name as a choice of `PageSize`.
    pub(crate) fn name(self) -> String {
        format!("{}x{}mm", self.size[0], self.size[1])
    }

    /// A label of a listed size keeps Brother's margins.
    pub(super) fn label(self, model: &Model) -> Option<Stock> {
        let sensor = self.marking?.sensor(model);
        let listed = label_of_size(listed_labels(model), self.size.map(Length::points), model);
        let unlisted = || Stock::own_label(model, self.size.map(|side| side.dots(model)), sensor);
        listed.map(|label| label.found_by(sensor)).or_else(unlisted)
    }

    /// The paper that its name stands for when nothing else is known.
    pub(super) fn paper(self, model: &Model) -> Paper {
        let [width, length] = self.size.map(|side| side.dots(model));
        match self.label(model).or_else(|| roll_of_width(self.size[0].points(), model)) {
            Some(stock) => stock.paper(model, Some(length)),
            None => {
                Paper::custom(model.resolution, width, length, MediaType::CutSheet, FeedAlignment::Center)
            }
        }
    }
}

/// The rolls in the list of `queue` that are wider than Brother's. Each is stored as its name, such as `Roll112mm`.
pub(super) fn wide_rolls(queue: &QueuePpd) -> impl Iterator<Item = Stock> {
    queue.own_sizes.iter().filter_map(|name| named_wide_roll(name, queue.model))
}

/// Puts `entry` last in the queue's list, in place of any size of that `name`.
pub(super) fn remember(name: &str, entry: String, queue: &mut QueuePpd) {
    forget(name, queue);
    queue.own_sizes.push(entry);
    queue.own_sizes.drain(..queue.own_sizes.len().saturating_sub(MOST_KEPT));
}

pub(super) fn forget(name: &str, queue: &mut QueuePpd) {
    queue.own_sizes.retain(|text| text.split(' ').next() != Some(name));
}

impl fmt::Display for OwnSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name())?;
        match self.marking {
            None => Ok(()),
            Some(Marking::Gap(gap)) => write!(f, " Gap {gap}"),
            Some(Marking::BlackMark { length, offset }) => write!(f, " BlackMark {length} {offset}"),
        }
    }
}
