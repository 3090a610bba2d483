//! The printer's state as cupsd keeps it: reasons and supply levels.

use super::messages::send;
use crate::language::{translatable, translate};
use crate::protocol::battery::Charge;
use crate::tr;

/// A `printer-state-reasons` keyword that the backend owns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StateReason {
    keyword: &'static str,
    /// For a keyword that desktops have no words for.
    text: Option<&'static str>,
}

impl StateReason {
    pub(crate) const CONNECTING: Self = Self { keyword: "connecting-to-device", text: None };
    pub(crate) const OFFLINE: Self = Self { keyword: "offline-report", text: None };
    pub(crate) const MEDIA_EMPTY: Self = Self { keyword: "media-empty-error", text: None };
    pub(crate) const COVER_OPEN: Self = Self { keyword: "cover-open-error", text: None };
    pub(crate) const WRONG_MEDIA: Self =
        Self { keyword: "media-needed-error", text: Some(translatable("Other paper is needed")) };
    pub(crate) const OTHER: Self = Self { keyword: "other-error", text: None };
    // CUPS has no keyword for a battery, and a PPD takes at most 40 characters.
    pub(crate) const BATTERY_LOW: Self =
        Self { keyword: "org.pj.battery-low-warning", text: Some(translatable("The battery is low")) };
    pub(crate) const BATTERY_EMPTY: Self =
        Self { keyword: "org.pj.battery-empty-error", text: Some(translatable("The battery is empty")) };

    pub(crate) const ALL: [Self; 8] = [
        Self::CONNECTING,
        Self::OFFLINE,
        Self::MEDIA_EMPTY,
        Self::COVER_OPEN,
        Self::WRONG_MEDIA,
        Self::OTHER,
        Self::BATTERY_LOW,
        Self::BATTERY_EMPTY,
    ];

    pub(crate) fn keyword(self) -> &'static str {
        self.keyword
    }

    /// The keywords that a PPD has to explain, each with its text.
    pub fn with_own_text() -> impl Iterator<Item = (&'static str, &'static str)> {
        Self::ALL.into_iter().filter_map(|reason| Some((reason.keyword, translate(reason.text?))))
    }
}

pub(crate) fn report_state(reason: StateReason, present: bool) {
    send("STATE", format_args!("{}{}", if present { '+' } else { '-' }, reason.keyword));
}

/// As a marker of type "other". Calling it toner would get it drawn in more places, under a wrong name.
pub(crate) fn report_battery(charge: Option<Charge>) {
    const UNKNOWN: i16 = -2;
    let level = charge.map_or(UNKNOWN, |charge| charge.percent().into());
    let (low, high) = (Charge::Low.percent(), Charge::Full.percent());
    // A space would end the value.
    let name = tr!("Battery").replace(' ', "\u{A0}");
    send(
        "ATTR",
        format_args!(
            "marker-names={name} marker-types=other marker-colors=#00AA00 marker-levels={level} \
             marker-low-levels={low} marker-high-levels={high}"
        ),
    );
}
