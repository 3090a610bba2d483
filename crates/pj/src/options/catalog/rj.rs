//! The options of an RJ.

use super::{Groups, label_ends, length, off_and_on, switch};
use crate::length::Length;
use crate::model::{EnergyRank, Model};
use crate::options::menu::Setting;
use crate::tr;

/// The blank lines that a page on a roll loses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trim {
    Nothing,
    End,
    BothEnds,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MediaChoice {
    Auto,
    Roll,
    Gap,
    BlackMark,
}

#[derive(Debug)]
pub struct RjOptions {
    pub media_type: Setting<MediaChoice>,
    pub label_gap: Setting<Length>,
    pub mark_length: Setting<Length>,
    pub mark_offset: Setting<Length>,
    pub stored_paper: Setting<bool>,
    pub trim: Setting<Trim>,
    pub feed_margin: Setting<Length>,
    pub fit_ends: Setting<bool>,
    pub rotate: Setting<bool>,
    pub peeler: Setting<bool>,
    pub wait_tenths: Setting<u8>,
    pub compress: Setting<bool>,
    /// `None` keeps the rank that Brother gives the paper.
    pub density: Setting<Option<EnergyRank>>,
}

impl RjOptions {
    pub fn of(model: &Model) -> Self {
        let peeler = off_and_on().into_iter().filter(|choice| !choice.2 || model.has_peeler());
        let waits = (0..=u8::MAX).step_by(5).filter(|&tenths| tenths == 0 || model.can_wait_after_page());
        let waits = waits.map(|tenths| (f32::from(tenths) / 10.0, tenths));
        Self {
            media_type: media_type(),
            label_gap: length("LabelGap", tr!("Gap Between Custom Labels (mm)"), "3", 2..=40, 1),
            mark_length: length("MarkLength", tr!("Length of the Black Mark (mm)"), "4", 2..=40, 1),
            mark_offset: length("MarkOffset", tr!("Offset of the Black Mark (mm)"), "0", 0..=100, 1),
            stored_paper: switch("StoredPaper", tr!("Use the Printer's Own Paper Setting")),
            trim: trim(),
            feed_margin: length("FeedMargin", tr!("Margin at Each End of a Roll Page (mm)"), "3", 6..=254, 2),
            fit_ends: Setting::new("FitEnds", tr!("Move Content Out of the End Margins"), "ON", off_and_on()),
            rotate: switch("Rotate180", tr!("Rotate by 180 Degrees")),
            peeler: Setting::new("Peeler", tr!("Wait for Each Label to Be Peeled"), "OFF", peeler),
            wait_tenths: Setting::new(
                "PageWait",
                tr!("Pause After Each Page (s)"),
                "0",
                waits.map(|(seconds, tenths)| (seconds, seconds, tenths)),
            ),
            density: density(model),
            // Not "Compression", which IPP has for the document.
            compress: Setting::new("Compress", tr!("Compress Data"), "ON", off_and_on()),
        }
    }

    pub(super) fn groups(self) -> Groups {
        Groups {
            general: vec![self.media_type.menu],
            paper: vec![
                self.trim.menu,
                self.feed_margin.menu,
                self.rotate.menu,
                self.peeler.menu,
                self.wait_tenths.menu,
                self.label_gap.menu,
                self.mark_length.menu,
                self.mark_offset.menu,
                self.stored_paper.menu,
            ],
            quality: vec![self.density.menu, self.fit_ends.menu, self.compress.menu],
        }
    }
}

fn media_type() -> Setting<MediaChoice> {
    Setting::new(
        "MediaType",
        tr!("Paper Type"),
        "Auto",
        [
            ("Auto", tr!("Automatic, by Paper Size"), MediaChoice::Auto),
            ("Roll", tr!("Roll"), MediaChoice::Roll),
            ("Gap", tr!("Custom Labels with Gaps"), MediaChoice::Gap),
            ("BlackMark", tr!("Custom Labels with Black Marks"), MediaChoice::BlackMark),
        ],
    )
}

/// It has the keyword of a PocketJet's density, so that one script serves both families.
fn density(model: &Model) -> Setting<Option<EnergyRank>> {
    let usual = ("Auto".to_owned(), tr!("Automatic, by Paper Type").to_owned(), None);
    let ranks = model.energy_ranks().map(|rank| (rank.get().to_string(), rank.get().to_string(), Some(rank)));
    let mut setting =
        Setting::new("BrDensity", tr!("Print Density"), "Auto", std::iter::once(usual).chain(ranks));
    label_ends(&mut setting.menu.choices[1..], [tr!("Lightest"), tr!("Darkest")]);
    setting
}

fn trim() -> Setting<Trim> {
    Setting::new(
        "TrimRoll",
        tr!("Trim Blank Paper on a Roll"),
        "ON",
        [
            ("OFF", tr!("Off"), Trim::Nothing),
            ("ON", tr!("At the End"), Trim::End),
            ("BothEnds", tr!("At Both Ends"), Trim::BothEnds),
        ],
    )
}
