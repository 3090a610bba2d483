//! The options of a PocketJet, with the keywords of Brother's driver.

use crate::language::translate;
use crate::length::Length;
use crate::model::{Dots, FeedAlignment, MediaType, Model, Points};
use crate::protocol::pocketjet::{Density, FormFeedMode, RollCase, Speed};
use crate::tr;

use super::{Groups, scale, switch};
use crate::options::menu::Setting;

/// The choice that leaves a setting as it is stored in the printer.
const PRINTER_DEFAULT: &str = "PRD";

#[derive(Debug)]
pub struct PocketJetOptions {
    pub media_type: Setting<Option<MediaType>>,
    pub feed_alignment: Setting<FeedAlignment>,
    pub form_feed_mode: Setting<Option<FormFeedMode>>,
    pub extra_feed: Setting<Dots>,
    pub dash_line: Setting<bool>,
    pub roll_case: Setting<Option<RollCase>>,
    pub density: Setting<Density>,
    pub two_ply: Setting<bool>,
    pub speed: Setting<Option<Speed>>,
}

impl PocketJetOptions {
    pub fn of(model: &Model) -> Self {
        Self {
            media_type: media_type(),
            feed_alignment: feed_alignment(),
            form_feed_mode: form_feed_mode(),
            extra_feed: extra_feed(model),
            dash_line: switch("BrDashLine", tr!("Dashed Line Between Roll Pages")),
            roll_case: roll_case(model),
            density: scale(
                "BrDensity",
                tr!("Print Density"),
                "6",
                [tr!("Lightest"), tr!("Darkest")],
                (0..=Density::MAX_LEVEL).map(|level| (level.into(), Density::from_level(level))),
            ),
            two_ply: switch("Br2PlyMode", tr!("2-Ply Paper")),
            speed: speed(model),
        }
    }

    pub(super) fn groups(self) -> Groups {
        Groups {
            general: vec![self.media_type.menu],
            paper: vec![
                self.feed_alignment.menu,
                self.form_feed_mode.menu,
                self.extra_feed.menu,
                self.dash_line.menu,
                self.roll_case.menu,
            ],
            quality: vec![self.density.menu, self.two_ply.menu, self.speed.menu],
        }
    }
}

/// `None` leaves the type to the paper size, so that a dialog shows nothing that contradicts "A4 on Roll".
fn media_type() -> Setting<Option<MediaType>> {
    let kinds = [
        (MediaType::CutSheet, tr!("Cut Sheets")),
        (MediaType::Roll, tr!("Roll")),
        (MediaType::Perforated, tr!("Perforated Roll")),
        (MediaType::PerforatedRetract, tr!("Perforated Roll, Retract")),
    ];
    let by_size = ("Auto", tr!("Automatic, by Paper Size"), None);
    let choices = kinds.map(|(kind, label)| (kind.keyword(), label, Some(kind)));
    Setting::new("MediaType", tr!("Paper Type"), "Auto", std::iter::once(by_size).chain(choices))
}

fn feed_alignment() -> Setting<FeedAlignment> {
    let choices = [(FeedAlignment::Center, tr!("Centered")), (FeedAlignment::Left, tr!("At the Left Guide"))];
    Setting::new(
        "FeedAlignment",
        tr!("Position of Custom-Size Paper"),
        "Center",
        choices.map(|(side, label)| (side.keyword(), label, side)),
    )
}

fn form_feed_mode() -> Setting<Option<FormFeedMode>> {
    Setting::new(
        "BrFormFeedMode",
        tr!("Feed After Each Page"),
        "Auto",
        [
            ("Auto", tr!("Automatic, by Paper Type"), None),
            ("BrNofeed", tr!("No Feed"), Some(FormFeedMode::NoFeed)),
            ("BrFixed", tr!("Fixed Page Length"), Some(FormFeedMode::FixedPage)),
            ("BrEndofpage", tr!("To End of Page"), Some(FormFeedMode::EndOfPage)),
            ("BrEndofpageretract", tr!("To End of Page, Then Retract"), Some(FormFeedMode::EndOfPageRetract)),
        ],
    )
}

fn extra_feed(model: &Model) -> Setting<Dots> {
    let inches = |count: f32| model.resolution.dots(Points(count * Points::INCH.0));
    Setting::new(
        "BrExtraFeedMode",
        tr!("Final Feed, If Pages Have No Feed"),
        "BrOneinch",
        [
            ("BrNone", tr!("None"), inches(0.0)),
            ("BrHalfinch", tr!("0.5 in (13 mm)"), inches(0.5)),
            ("BrOneinch", tr!("1 in (25 mm)"), inches(1.0)),
            ("BrOneandhalfinch", tr!("1.5 in (38 mm)"), inches(1.5)),
            ("BrTwoinch", tr!("2 in (51 mm)"), inches(2.0)),
        ],
    )
}

/// A setting that the printer stores, and that a job overrides only when asked to.
fn stored<T: Copy>(
    keyword: &'static str,
    label: &'static str,
    choices: impl Iterator<Item = (String, &'static str, T)>,
) -> Setting<Option<T>> {
    let keep = (PRINTER_DEFAULT.to_owned(), tr!("As Set in the Printer"), None);
    let choices = choices.map(|(name, label, value)| (name, label, Some(value)));
    Setting::new(keyword, label, PRINTER_DEFAULT, std::iter::once(keep).chain(choices))
}

fn speed(model: &Model) -> Setting<Option<Speed>> {
    stored(
        "BrSpeed",
        tr!("Print Speed"),
        (0..).zip(model.speeds()).map(|(code, &label)| (format!("{code}sp"), translate(label), Speed(code))),
    )
}

fn roll_case(model: &Model) -> Setting<Option<RollCase>> {
    let choices = [
        ("OFF", tr!("Not in a Case"), RollCase::Off),
        ("ON1", tr!("In the Case"), RollCase::On),
        ("ON2", tr!("In the Case, Anti-Curl"), RollCase::AntiCurl),
        ("ON3", tr!("In the Case, Short Feed"), RollCase::ShortFeed),
    ];
    let offered = choices.into_iter().filter(|_| model.has_roll_case());
    stored("BrCase", tr!("Roll Case"), offered.map(|(name, label, case)| (name.to_owned(), label, case)))
}

/// The length of paper in a second. A draft mode has no figure.
pub(crate) fn paper_speed(model: &Model, Speed(code): Speed) -> Option<Length> {
    model.speeds().get(usize::from(code))?.strip_suffix(" mm/s")?.parse().ok().map(Length::of_mm)
}
