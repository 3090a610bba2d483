//! Which pages of a document are printed, and in what order.

use std::ops::RangeInclusive;

use pj::cups::{Options, Quoted};
use pj::options::{standard, values};
use pj::tr;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum OptionError {
    #[error("{}", tr!("page-ranges cannot be {value}. Give pages and ranges, such as 1,3-5", value = Quoted(.0)))]
    PageRanges(String),
}

#[derive(Debug)]
pub(crate) struct Selection {
    /// In rising order, and apart from each other.
    ranges: Vec<RangeInclusive<u32>>,
    /// What a page's number leaves when divided by 2, if only odd or even pages are wanted.
    parity: Option<u32>,
    is_reversed: bool,
}

impl Selection {
    pub(crate) fn of(options: &Options) -> Result<Self, OptionError> {
        let value = |name| standard::get(options, name);
        let text = options.get("page-ranges").unwrap_or("1-");
        let ranges = values::page_ranges(text).ok_or_else(|| OptionError::PageRanges(text.to_owned()))?;
        let parity = match value("page-set").as_deref() {
            Some("odd") => Some(1),
            Some("even") => Some(0),
            _ => None,
        };
        let order = ["outputorder", "output-order", "page-delivery"].into_iter().find_map(value);
        Ok(Self { ranges, parity, is_reversed: order.is_some_and(|order| order.starts_with("reverse")) })
    }

    pub(crate) fn is_reversed(&self) -> bool {
        self.is_reversed
    }

    /// The wanted pages of a document that has at most `count`.
    pub(crate) fn pages(&self, count: u32) -> Box<dyn Iterator<Item = u32> + '_> {
        let pages = self.ranges.iter().flat_map(move |range| *range.start()..=count.min(*range.end()));
        let pages = pages.filter(|page| self.parity.is_none_or(|parity| page % 2 == parity));
        if self.is_reversed { Box::new(pages.rev()) } else { Box::new(pages) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pages(options: &str) -> Vec<u32> {
        Selection::of(&Options::parse(options)).unwrap().pages(6).collect()
    }

    #[test]
    fn ranges_sets_and_order_combine() {
        assert_eq!(pages(""), [1, 2, 3, 4, 5, 6]);
        assert_eq!(pages("page-ranges=5-2147483647,-2,2"), [1, 2, 5, 6]);
        assert_eq!(pages("page-ranges=2-5 page-set=odd"), [3, 5]);
        assert_eq!(pages("page-set=even OutputOrder=Reverse"), [6, 4, 2]);
        assert!(pages("page-ranges=0,7,4-3").is_empty());
    }

    #[test]
    fn a_range_that_is_no_number_is_refused() {
        for text in ["x", "1,,2", "1-2-3", "99999999999"] {
            let options = Options::parse(&format!("page-ranges={text}"));
            assert_eq!(Selection::of(&options).unwrap_err(), OptionError::PageRanges(text.to_owned()));
        }
    }
}
