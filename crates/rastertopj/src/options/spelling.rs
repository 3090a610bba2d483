//! Warns of an option whose name is nearly one of ours. cupsd adds many names of its own, so others pass.

use log::warn;
use pj::cups::{Options, Quoted};
use pj::model::Model;
use pj::tr;

use super::catalog::{foreign_keywords, groups};
use super::document::STOCK_OPTIONS;

/// What the filters and the backend read, apart from the PPD's menus and the options of CUPS's own filters.
const READ: &str = "Collate columns copies cpi crop-to-fit document-charset fit-to-page fitplot landscape lpi \
    media multiple-document-handling orientation-requested outputorder page-bottom page-left page-ranges \
    page-right page-set page-top PageSize pdfAutoRotate prettyprint print-scaling Resume wrap";
/// Names from CUPS and from applications that are near one of ours, and no mistake.
const OTHERS: &str = "compression contrast input-slot media-col media-type mirrorprint output-order \
    page-delivery page-size pages-per-sheet print-speed";
/// In a shorter name, one changed letter makes another word.
const SHORTEST: usize = 5;
/// From this length on, two letters may be wrong.
const LONG: usize = 9;

pub(super) fn check(options: &Options, model: &Model) {
    let menus = groups(model).into_iter().flat_map(|group| group.menus).map(|menu| menu.keyword);
    let stock = STOCK_OPTIONS.iter().map(|option| option.0);
    let known: Vec<&str> = menus.chain(READ.split(' ')).chain(stock).collect();
    let foreign = foreign_keywords(model);
    for given in options.names().filter(|given| !foreign.iter().any(|it| it.eq_ignore_ascii_case(given))) {
        if let Some(meant) = likely_meant(given, &known) {
            warn!(
                "{}",
                tr!(
                    "There is no option {name}, so it is ignored. Did you mean {meant}?",
                    name = Quoted(given),
                    meant
                )
            );
        }
    }
}

fn likely_meant<'a>(given: &str, known: &[&'a str]) -> Option<&'a str> {
    let given = given.to_ascii_lowercase();
    if given.len() < SHORTEST || OTHERS.split(' ').any(|other| other == given) {
        return None;
    }
    let most = if given.len() < LONG { 1 } else { 2 };
    let distance = |name: &str| {
        let name = name.to_ascii_lowercase();
        let is_unprefixed = name.strip_prefix("br") == Some(&given);
        let is_near = name.len().abs_diff(given.len()) <= most;
        if is_unprefixed { Some(1) } else { is_near.then(|| strsim::osa_distance(&name, &given)) }
    };
    let (distance, name) = known.iter().filter_map(|&name| Some((distance(name)?, name))).min()?;
    (1..=most).contains(&distance).then_some(name)
}
