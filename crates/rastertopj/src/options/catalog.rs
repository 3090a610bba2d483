//! Every option, with its keyword, choices and labels. The PPDs and the filter both read this.

use pj::model::{Dots, FeedAlignment, MediaType, Model, Points};
use pj::protocol::pocketjet::{Density, FormFeedMode, RollCase, Speed};

use super::menu::{Menu, Setting};
use crate::halftone::{Adjustment, Pattern};

/// The choice that leaves a setting as it is stored in the printer.
const PRINTER_DEFAULT: &str = "PRD";

/// The options of one model, apart from the paper size.
#[derive(Debug)]
pub(crate) struct Catalog {
    pub(super) media_type: Setting<MediaType>,
    pub(super) feed_alignment: Setting<FeedAlignment>,
    pub(super) form_feed_mode: Setting<Option<FormFeedMode>>,
    pub(super) extra_feed: Setting<Dots>,
    pub(super) dash_line: Setting<bool>,
    pub(super) roll_case: Setting<Option<RollCase>>,
    pub(super) density: Setting<Density>,
    pub(super) two_ply: Setting<bool>,
    pub(super) speed: Setting<Option<Speed>>,
    pub(super) pattern: Setting<Pattern>,
    pub(super) brightness: Setting<Adjustment>,
    pub(super) contrast: Setting<Adjustment>,
    pub(super) negative: Setting<bool>,
    pub(super) mirror: Setting<bool>,
}

impl Catalog {
    pub(crate) fn of(model: &Model) -> Self {
        Self {
            media_type: media_type(),
            feed_alignment: feed_alignment(),
            form_feed_mode: form_feed_mode(),
            extra_feed: extra_feed(model),
            dash_line: switch("BrDashLine", "Dashed Line Between Roll Pages"),
            roll_case: roll_case(model),
            density: scale(
                "BrDensity",
                "Print Density",
                "6",
                ["Lightest", "Darkest"],
                (0..=Density::MAX_LEVEL).map(|level| (level.into(), Density::from_level(level))),
            ),
            two_ply: switch("Br2PlyMode", "2-Ply Paper"),
            speed: speed(model),
            pattern: pattern(),
            brightness: adjustment("BrBrightness", "Brightness", ["Darkest", "Lightest"]),
            contrast: adjustment("BrContrast", "Contrast", ["Softest", "Hardest"]),
            negative: switch("BrNegativePrint", "Negative (White on Black)"),
            mirror: switch("BrMirror", "Mirror Image"),
        }
    }

    /// The options that print dialogs show beside the paper size.
    pub(crate) fn general(&self) -> [&Menu; 1] {
        [&self.media_type.menu]
    }

    /// The other options, under each group's keyword and label.
    pub(crate) fn groups(&self) -> [(&'static str, &'static str, Vec<&Menu>); 3] {
        [
            (
                "PaperFeed",
                "Paper Feed",
                vec![
                    &self.feed_alignment.menu,
                    &self.form_feed_mode.menu,
                    &self.extra_feed.menu,
                    &self.dash_line.menu,
                    &self.roll_case.menu,
                ],
            ),
            ("Quality", "Print Quality", vec![&self.density.menu, &self.two_ply.menu, &self.speed.menu]),
            (
                "Image",
                "Image",
                vec![
                    &self.pattern.menu,
                    &self.brightness.menu,
                    &self.contrast.menu,
                    &self.negative.menu,
                    &self.mirror.menu,
                ],
            ),
        ]
    }
}

fn switch(keyword: &'static str, label: &'static str) -> Setting<bool> {
    Setting::new(keyword, label, "OFF", [("OFF", "Off", false), ("ON", "On", true)])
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

fn media_type() -> Setting<MediaType> {
    let choices = [
        (MediaType::CutSheet, "Cut Sheets"),
        (MediaType::Roll, "Roll"),
        (MediaType::Perforated, "Perforated Roll"),
        (MediaType::PerforatedRetract, "Perforated Roll, Retract"),
    ];
    Setting::new(
        "MediaType",
        "Paper Type",
        "CutSheet",
        choices.map(|(kind, label)| (kind.keyword(), label, kind)),
    )
}

fn feed_alignment() -> Setting<FeedAlignment> {
    let choices = [(FeedAlignment::Center, "Centered"), (FeedAlignment::Left, "At the Left Guide")];
    Setting::new(
        "FeedAlignment",
        "Position of Custom Paper",
        "Center",
        choices.map(|(side, label)| (side.keyword(), label, side)),
    )
}

fn form_feed_mode() -> Setting<Option<FormFeedMode>> {
    Setting::new(
        "BrFormFeedMode",
        "Feed After Each Page",
        "Auto",
        [
            ("Auto", "Automatic, by Paper Type", None),
            ("BrNofeed", "No Feed", Some(FormFeedMode::NoFeed)),
            ("BrFixed", "Fixed Page Length", Some(FormFeedMode::FixedPage)),
            ("BrEndofpage", "To End of Page", Some(FormFeedMode::EndOfPage)),
            ("BrEndofpageretract", "To End of Page, Then Retract", Some(FormFeedMode::EndOfPageRetract)),
        ],
    )
}

fn extra_feed(model: &Model) -> Setting<Dots> {
    let inches = |count: f32| model.resolution.dots(Points(count * Points::INCH.0));
    Setting::new(
        "BrExtraFeedMode",
        "Extra Feed After a No-Feed Job",
        "BrOneinch",
        [
            ("BrNone", "None", inches(0.0)),
            ("BrHalfinch", "0.5 in (13 mm)", inches(0.5)),
            ("BrOneinch", "1 in (25 mm)", inches(1.0)),
            ("BrOneandhalfinch", "1.5 in (38 mm)", inches(1.5)),
            ("BrTwoinch", "2 in (51 mm)", inches(2.0)),
        ],
    )
}

fn pattern() -> Setting<Pattern> {
    Setting::new(
        "BrHalftonePattern",
        "Halftone",
        "Auto",
        [
            ("Auto", "Automatic", Pattern::Auto),
            ("BrBinary", "Black and White Only", Pattern::Threshold),
            ("BrDither", "Ordered Dither", Pattern::Ordered),
            ("BrErrorDiffusion", "Error Diffusion", Pattern::ErrorDiffusion),
        ],
    )
}

/// A setting that the printer stores, and that a job overrides only when asked to.
fn stored<T: Copy>(
    keyword: &'static str,
    label: &'static str,
    choices: impl Iterator<Item = (String, &'static str, T)>,
) -> Setting<Option<T>> {
    let keep = (PRINTER_DEFAULT.to_owned(), "As Set in the Printer", None);
    let choices = choices.map(|(name, label, value)| (name, label, Some(value)));
    Setting::new(keyword, label, PRINTER_DEFAULT, std::iter::once(keep).chain(choices))
}

fn speed(model: &Model) -> Setting<Option<Speed>> {
    stored(
        "BrSpeed",
        "Print Speed",
        (0..).zip(model.speeds()).map(|(code, &label)| (format!("{code}sp"), label, Speed(code))),
    )
}

fn roll_case(model: &Model) -> Setting<Option<RollCase>> {
    let choices = [
        ("OFF", "Not in a Case", RollCase::Off),
        ("ON1", "In the Case", RollCase::On),
        ("ON2", "In the Case, Anti-Curl", RollCase::AntiCurl),
        ("ON3", "In the Case, Short Feed", RollCase::ShortFeed),
    ];
    let offered = choices.into_iter().filter(|_| model.has_roll_case());
    stored("BrCase", "Roll Case", offered.map(|(name, label, case)| (name.to_owned(), label, case)))
}
