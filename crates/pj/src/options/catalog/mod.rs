//! The options that a PPD lists, with their keywords, choices and labels.

mod common;
mod pocketjet;
mod rj;

pub use common::{Adjustment, CommonOptions, Pattern};
pub use pocketjet::PocketJetOptions;
pub(crate) use pocketjet::paper_speed;
pub use rj::{MediaChoice, RjOptions, Trim};

use std::ops::RangeInclusive;

use super::menu::{Choice, Menu, Setting};
use crate::length::Length;
use crate::model::{Family, Model};
use crate::tr;

/// A family's own options, as print dialogs group them.
struct Groups {
    general: Vec<Menu>,
    paper: Vec<Menu>,
    quality: Vec<Menu>,
}

/// Options that a dialog shows together.
pub struct Group {
    pub keyword: &'static str,
    pub label: &'static str,
    pub menus: Vec<Menu>,
}

/// The options that `model` has, apart from the paper size, which belongs in the first group.
pub fn groups(model: &Model) -> [Group; 4] {
    let Groups { mut general, mut paper, quality } = family_groups(model, model.family());
    let common = CommonOptions::new();
    general.extend([common.leaves_layout_to_cups.menu, common.skips_blank.menu]);
    paper.extend(common.offset.map(|offset| offset.menu));
    let image = vec![
        common.pattern.menu,
        common.brightness.menu,
        common.contrast.menu,
        common.negative.menu,
        common.mirror.menu,
    ];
    [
        ("General", tr!("General"), general),
        ("PaperFeed", tr!("Paper Feed"), paper),
        ("Quality", tr!("Print Quality"), quality),
        ("Image", tr!("Image"), image),
    ]
    .map(|(keyword, label, mut menus)| {
        menus.retain(Menu::is_offered);
        Group { keyword, label, menus }
    })
}

/// The same options in one list.
pub(crate) fn menus(model: &Model) -> Vec<Menu> {
    groups(model).into_iter().flat_map(|group| group.menus).collect()
}

/// The family's own options for feeding paper, which the PPD of every release has.
pub(super) fn feed_menus(model: &Model) -> Vec<Menu> {
    family_groups(model, model.family()).paper.into_iter().filter(Menu::is_offered).collect()
}

/// The keywords that only the other family has.
pub(super) fn foreign_keywords(model: &Model) -> Vec<&'static str> {
    let keywords = |family| {
        let Groups { general, paper, quality } = family_groups(model, family);
        [general, paper, quality].into_iter().flatten().map(|menu| menu.keyword)
    };
    let own: Vec<_> = keywords(model.family()).collect();
    let others = [Family::PocketJet, Family::Rj].into_iter().filter(|&family| family != model.family());
    others.flat_map(keywords).filter(|keyword| !own.contains(keyword)).collect()
}

fn family_groups(model: &Model, family: Family) -> Groups {
    match family {
        Family::PocketJet => PocketJetOptions::of(model).groups(),
        Family::Rj => RjOptions::of(model).groups(),
    }
}

fn off_and_on() -> [(&'static str, &'static str, bool); 2] {
    [("OFF", tr!("Off"), false), ("ON", tr!("On"), true)]
}

fn switch(keyword: &'static str, label: &'static str) -> Setting<bool> {
    Setting::new(keyword, label, "OFF", off_and_on())
}

/// Numbered choices, whose first and last say which way the numbers run.
fn scale<T: Copy>(
    keyword: &'static str,
    label: &'static str,
    default: &str,
    ends: [&str; 2],
    steps: impl Iterator<Item = (i16, T)>,
) -> Setting<T> {
    let mut setting =
        Setting::new(keyword, label, default, steps.map(|(number, value)| (number, number, value)));
    label_ends(&mut setting.menu.choices, ends);
    setting
}

fn label_ends(choices: &mut [Choice], [low, high]: [&str; 2]) {
    if let [first, .., last] = choices {
        first.label += &format!(" ({low})");
        last.label += &format!(" ({high})");
    }
}

/// A length in millimetres, whose choices are counted in halves.
///
/// The unit is in the option's label, since a PPD needs no translation of a bare number.
fn length(
    keyword: &'static str,
    label: &'static str,
    default: &str,
    halves: RangeInclusive<i32>,
    step: usize,
) -> Setting<Length> {
    let lengths = halves.step_by(step).map(|halves| Length(halves * Length::of_mm(1).0 / 2));
    Setting::new(keyword, label, default, lengths.map(|length| (length, length, length)))
}
