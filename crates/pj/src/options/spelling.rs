//! Warns of an option whose name is nearly one of ours. cupsd adds many names of its own, so others pass.

use crate::cups::{Options, Quoted};
use crate::model::Model;
use crate::tr;
use log::warn;

use super::catalog::menus;
use super::menu::Menu;
use super::standard;

/// The options that are in neither table of the catalogue.
const READ: [&str; 4] = ["copies", "media", "PageRegion", "PageSize"];
/// Names from CUPS and from applications that are near one of ours, and no mistake.
const OTHERS: &str = "compression contrast input-slot media-col media-type mirrorprint output-order \
    page-delivery page-size pages-per-sheet print-speed";
/// In a shorter name, one changed letter makes another word.
const SHORTEST: usize = 5;
/// From this length on, two letters may be wrong.
const LONG: usize = 9;

pub(super) fn check(options: &Options, model: &Model, foreign: &[&str]) {
    let menus = menus(model);
    for given in options.names().filter(|given| !foreign.iter().any(|it| it.eq_ignore_ascii_case(given))) {
        if let Some(meant) = likely_meant(given, &menus) {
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

pub(super) fn likely_meant(given: &str, menus: &[Menu]) -> Option<&'static str> {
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
    let known =
        menus.iter().map(|menu| menu.keyword).chain(READ).chain(standard::ALL.iter().map(|it| it.name));
    let (distance, name) = known.filter_map(|name| Some((distance(name)?, name))).min()?;
    (1..=most).contains(&distance).then_some(name)
}
