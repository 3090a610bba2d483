//! One warning for each topic in a job. What spoils one page usually spoils them all.

use std::ops::RangeInclusive;

use log::{info, warn};

use pj::tr;

/// So many stretches of pages fit into a message.
const MOST_STRETCHES: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Topic {
    Distortion,
    Conflict,
    Blank,
    TornRows,
    Small,
    ShortBars,
    FineBars,
    Damage,
    LeftOut,
    Clipping,
}

#[derive(Default)]
pub(super) struct Warnings {
    given: Vec<Topic>,
    pending: Vec<Pending>,
}

/// A warning that waits for the end of the job, so that it can name every page.
struct Pending {
    topic: Topic,
    message: String,
    first: u64,
    others: Vec<RangeInclusive<u64>>,
    has_more: bool,
}

impl Warnings {
    /// Warns at once, about the job as a whole.
    pub(super) fn once(&mut self, topic: Topic, message: Option<String>) {
        if let Some(message) = message.filter(|_| !self.given.contains(&topic)) {
            warn!("{message}");
            self.given.push(topic);
        }
    }

    /// Notes that `topic` concerns `page`. The first page's `message` is shown at once, and repeated as the warning.
    pub(super) fn about(&mut self, page: u64, topic: Topic, message: impl FnOnce() -> String) {
        match self.pending.iter_mut().find(|pending| pending.topic == topic) {
            Some(pending) => pending.add(page),
            None => {
                let message = message();
                info!("{message}");
                self.pending.push(Pending {
                    topic,
                    message,
                    first: page,
                    others: Vec::new(),
                    has_more: false,
                });
            }
        }
    }

    /// The gravest comes last, since cupsd shows only the last message.
    pub(super) fn finish(mut self) {
        self.pending.sort_by_key(|pending| pending.topic as u8);
        self.pending.iter().for_each(|pending| warn!("{}", pending.text()));
    }
}

impl Pending {
    fn add(&mut self, page: u64) {
        let touches =
            |pages: &&mut RangeInclusive<u64>| (*pages.start()..=pages.end() + 2).contains(&(page + 1));
        if page == self.first {
            return;
        }
        if let Some(pages) = self.others.iter_mut().find(touches) {
            *pages = page.min(*pages.start())..=page.max(*pages.end());
        } else if self.others.len() < MOST_STRETCHES {
            self.others.push(page..=page);
        } else {
            self.has_more = true;
        }
    }

    fn text(&self) -> String {
        let stretch = |pages: &RangeInclusive<u64>| match (pages.start(), pages.end()) {
            (first, last) if first == last => first.to_string(),
            (first, last) => format!("{first}-{last}"),
        };
        let (message, more) = (&self.message, self.has_more.then(|| "…".to_owned()));
        let pages = self.others.iter().map(stretch).chain(more).collect::<Vec<_>>().join(", ");
        match &self.others[..] {
            [] => message.clone(),
            [only] if only.start() == only.end() => {
                tr!("{message}. This also concerns page {page}", message, page = pages)
            }
            _ => tr!("{message}. This also concerns pages {pages}", message, pages),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(pages: &[u64]) -> String {
        let mut warnings = Warnings::default();
        pages.iter().for_each(|&page| warnings.about(page, Topic::Clipping, || format!("Page {page}")));
        warnings.pending[0].text()
    }

    #[test]
    fn every_page_is_named_once_in_any_order_and_over_copies() {
        assert_eq!(text(&[2, 2]), "Page 2");
        assert_eq!(text(&[2, 4]), "Page 2. This also concerns page 4");
        assert_eq!(text(&[1, 2, 3, 4, 9, 1, 2, 3, 4, 9]), "Page 1. This also concerns pages 2-4, 9");
        assert_eq!(text(&[9, 8, 7, 2]), "Page 9. This also concerns pages 7-8, 2");
    }
}
