//! The options of an RJ.

use std::ops::RangeInclusive;

use pj::model::{Dots, Model, Points};

use super::{Groups, OFF_AND_ON, switch};
use crate::options::menu::Setting;
use crate::place::Trim;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::options) enum MediaChoice {
    Auto,
    Roll,
    Gap,
    BlackMark,
}

#[derive(Debug)]
pub(in crate::options) struct RjOptions {
    pub media_type: Setting<MediaChoice>,
    pub label_gap: Setting<Dots>,
    pub mark_length: Setting<Dots>,
    pub mark_offset: Setting<Dots>,
    pub stored_paper: Setting<bool>,
    pub trim: Setting<Trim>,
    pub feed_margin: Setting<Dots>,
    pub fit_ends: Setting<bool>,
    pub rotate: Setting<bool>,
    pub peeler: Setting<bool>,
    pub wait_tenths: Setting<u8>,
    pub compress: Setting<bool>,
}

impl RjOptions {
    pub fn of(model: &Model) -> Self {
        let length = |keyword, label, default, halves: RangeInclusive<u8>, step| {
            let choices = halves.step_by(step).map(|halves| f32::from(halves) / 2.0);
            let dots = |mm: f32| model.resolution.dots(Points(mm * Points::MM.0));
            Setting::new(keyword, label, default, choices.map(|mm| (mm, format!("{mm} mm"), dots(mm))))
        };
        let peeler = OFF_AND_ON.into_iter().filter(|choice| !choice.2 || model.has_peeler());
        let waits = (0..=u8::MAX).step_by(5).filter(|&tenths| tenths == 0 || model.can_wait_after_page());
        let waits = waits.map(|tenths| (f32::from(tenths) / 10.0, tenths));
        Self {
            media_type: media_type(),
            label_gap: length("LabelGap", "Gap Between Own Labels", "3", 2..=40, 1),
            mark_length: length("MarkLength", "Length of the Black Mark", "4", 2..=40, 1),
            mark_offset: length("MarkOffset", "Offset of the Black Mark", "0", 0..=100, 1),
            stored_paper: switch("StoredPaper", "Keep the Paper Stored in the Printer"),
            trim: trim(),
            feed_margin: length("FeedMargin", "Feed Before and After Roll Pages", "3", 6..=254, 2),
            fit_ends: Setting::new("FitEnds", "Keep Ink in Top and Bottom Margins", "ON", OFF_AND_ON),
            rotate: switch("Rotate180", "Print Bottom First"),
            peeler: Setting::new("Peeler", "Wait for Each Label to Be Peeled", "OFF", peeler),
            wait_tenths: Setting::new(
                "PageWait",
                "Pause After Each Page",
                "0",
                waits.map(|(seconds, tenths)| (seconds, format!("{seconds} s"), tenths)),
            ),
            // Not "Compression", which IPP has for the document.
            compress: Setting::new("Compress", "Compress Data", "ON", OFF_AND_ON),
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
            quality: vec![self.fit_ends.menu, self.compress.menu],
        }
    }
}

fn media_type() -> Setting<MediaChoice> {
    Setting::new(
        "MediaType",
        "Paper Type",
        "Auto",
        [
            ("Auto", "Automatic, by Paper Size", MediaChoice::Auto),
            ("Roll", "Roll", MediaChoice::Roll),
            ("Gap", "Own Labels with Gaps", MediaChoice::Gap),
            ("BlackMark", "Own Labels with Black Marks", MediaChoice::BlackMark),
        ],
    )
}

fn trim() -> Setting<Trim> {
    Setting::new(
        "TrimRoll",
        "Trim Blank Paper on a Roll",
        "ON",
        [
            ("OFF", "Off", Trim::Nothing),
            ("ON", "At the End", Trim::End),
            ("BothEnds", "At Both Ends", Trim::BothEnds),
        ],
    )
}
