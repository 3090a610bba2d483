//! The options of every model.

use super::{length, scale, switch};
use crate::length::Length;
use crate::options::menu::Setting;
use crate::tr;

/// A halftone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    Auto,
    Threshold,
    Ordered,
    ErrorDiffusion,
}

/// A brightness or contrast setting.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Adjustment(pub i8);

impl Adjustment {
    pub const LIMIT: i8 = 50;

    pub fn all() -> impl Iterator<Item = Self> {
        (-Self::LIMIT..=Self::LIMIT).map(Self)
    }
}

#[derive(Debug)]
pub struct CommonOptions {
    pub leaves_layout_to_cups: Setting<bool>,
    pub skips_blank: Setting<bool>,
    /// To the right, and down.
    pub offset: [Setting<Length>; 2],
    pub pattern: Setting<Pattern>,
    pub brightness: Setting<Adjustment>,
    pub contrast: Setting<Adjustment>,
    pub negative: Setting<bool>,
    pub mirror: Setting<bool>,
}

impl CommonOptions {
    #[expect(clippy::new_without_default, reason = "its labels depend on the language that is spoken")]
    pub fn new() -> Self {
        let offsets =
            [("OffsetX", tr!("Move the Print Right (mm)")), ("OffsetY", tr!("Move the Print Down (mm)"))];
        Self {
            leaves_layout_to_cups: page_layout(),
            skips_blank: switch("SkipBlank", tr!("Leave Out Blank Pages")),
            offset: offsets.map(|(keyword, label)| length(keyword, label, "0", -20..=20, 1)),
            pattern: pattern(),
            brightness: adjustment("BrBrightness", tr!("Brightness"), [tr!("Darkest"), tr!("Lightest")]),
            contrast: adjustment("BrContrast", tr!("Contrast"), [tr!("Lowest"), tr!("Highest")]),
            negative: switch("BrNegativePrint", tr!("Negative (White on Black)")),
            mirror: switch("BrMirror", tr!("Mirror Image")),
        }
    }
}

fn page_layout() -> Setting<bool> {
    let choices =
        [("Auto", tr!("Automatic (Whole and Upright)"), false), ("Cups", tr!("Standard CUPS Layout"), true)];
    Setting::new("PageLayout", tr!("Page Layout"), "Auto", choices)
}

fn adjustment(keyword: &'static str, label: &'static str, ends: [&str; 2]) -> Setting<Adjustment> {
    scale(keyword, label, "0", ends, Adjustment::all().map(|step| (step.0.into(), step)))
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
