//! Every option, with its keyword, choices and labels. The PPDs and the filter both read this.

mod pocketjet;
mod rj;

pub(super) use pocketjet::PocketJetOptions;
pub(super) use rj::{MediaChoice, RjOptions};

use pj::model::{Family, Model};
use pj::tr;

use super::menu::{Menu, Setting};
use crate::render::halftone::{Adjustment, Pattern};

/// A family's own options, as print dialogs group them.
struct Groups {
    general: Vec<Menu>,
    paper: Vec<Menu>,
    quality: Vec<Menu>,
}

/// Options that a dialog shows together.
pub(crate) struct Group {
    pub(crate) keyword: &'static str,
    pub(crate) label: &'static str,
    pub(crate) menus: Vec<Menu>,
}

/// The options that `model` has, apart from the paper size, which belongs in the first group.
pub(crate) fn groups(model: &Model) -> [Group; 4] {
    let Groups { mut general, paper, quality } = family_groups(model, model.family());
    general.extend([page_layout().menu, skip_blank().menu]);
    [
        ("General", tr!("General"), general),
        ("PaperFeed", tr!("Paper Feed"), paper),
        ("Quality", tr!("Print Quality"), quality),
        ("Image", tr!("Image"), ImageOptions::new().menus()),
    ]
    .map(|(keyword, label, mut menus)| {
        menus.retain(Menu::is_offered);
        Group { keyword, label, menus }
    })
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

/// The options of every model.
#[derive(Debug)]
pub(super) struct ImageOptions {
    pub pattern: Setting<Pattern>,
    pub brightness: Setting<Adjustment>,
    pub contrast: Setting<Adjustment>,
    pub negative: Setting<bool>,
    pub mirror: Setting<bool>,
}

impl ImageOptions {
    pub fn new() -> Self {
        Self {
            pattern: pattern(),
            brightness: adjustment("BrBrightness", tr!("Brightness"), [tr!("Darkest"), tr!("Lightest")]),
            contrast: adjustment("BrContrast", tr!("Contrast"), [tr!("Lowest"), tr!("Highest")]),
            negative: switch("BrNegativePrint", tr!("Negative (White on Black)")),
            mirror: switch("BrMirror", tr!("Mirror Image")),
        }
    }

    fn menus(self) -> Vec<Menu> {
        vec![
            self.pattern.menu,
            self.brightness.menu,
            self.contrast.menu,
            self.negative.menu,
            self.mirror.menu,
        ]
    }
}

/// Whether CUPS's own filters lay documents out.
pub(super) fn page_layout() -> Setting<bool> {
    let choices =
        [("Auto", tr!("Automatic (Whole and Upright)"), false), ("Cups", tr!("Standard CUPS Layout"), true)];
    Setting::new("PageLayout", tr!("Page Layout"), "Auto", choices)
}

pub(super) fn skip_blank() -> Setting<bool> {
    switch("SkipBlank", tr!("Leave Out Blank Pages"))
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
    [low, high]: [&str; 2],
    steps: impl Iterator<Item = (i16, T)>,
) -> Setting<T> {
    let mut setting =
        Setting::new(keyword, label, default, steps.map(|(number, value)| (number, number, value)));
    if let [first, .., last] = &mut setting.menu.choices[..] {
        first.label += &format!(" ({low})");
        last.label += &format!(" ({high})");
    }
    setting
}

fn adjustment(keyword: &'static str, label: &'static str, ends: [&str; 2]) -> Setting<Adjustment> {
    scale(keyword, label, "0", ends, Adjustment::all().map(|step| (step.value().into(), step)))
}

fn pattern() -> Setting<Pattern> {
    Setting::new(
        "BrHalftonePattern",
        tr!("Halftone"),
        "Auto",
        [
            ("Auto", tr!("Automatic"), Pattern::Auto),
            ("BrBinary", tr!("Black and White Only"), Pattern::Threshold),
            ("BrDither", tr!("Ordered Dither"), Pattern::Ordered),
            ("BrErrorDiffusion", tr!("Error Diffusion"), Pattern::ErrorDiffusion),
        ],
    )
}
