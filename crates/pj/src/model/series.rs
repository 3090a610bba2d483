//! One row per series: all that its models share. Other code asks a row, and never which series it has.

use super::listed::{self, Listed};
use super::{Dots, EnergyRank, Family, Resolution};
use crate::language::translatable;

use Feature::{
    AutomaticStatus, Cancel, CustomRollCase, DeafWhilePrinting, Peeler, RollCase, StartsInEscP, Templates,
    WaitAfterPage,
};

/// A command or a trait that only some models have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Feature {
    /// The P-touch Template mode.
    Templates,
    /// The Bluetooth settings of the oldest settings table.
    BluetoothSettings,
    /// `1B 7E 65 52`
    RollCase,
    /// That command's value for a user's own case.
    CustomRollCase,
    /// It ignores a status request in the middle of a page.
    DeafWhilePrinting,
    /// `1B 69 18`
    Cancel,
    /// `1B 69 21`
    AutomaticStatus,
    /// The peeler's bit of `1B 69 4D`.
    Peeler,
    /// `1B 69 77`
    WaitAfterPage,
    /// An RJ that starts in ESC/P mode, and not in template mode.
    StartsInEscP,
}

/// How byte 6 of a status is coded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BatteryCoding {
    Absent,
    /// One code for each level, and one for mains power.
    Level,
    /// The level and mains power in one byte.
    LevelAndMains,
}

/// The command mode in which we leave a printer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RestingMode {
    Raster,
    /// By `1B 69 61 FF`, which Brother's own files send only to some series.
    AsAtPowerOn,
}

/// A column of the table of settings, named after the first series that had it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SettingsTable {
    Pj600,
    Pj700,
    Pj800,
    Rj,
}

/// Bounds on the speed of the paper, in millimetres a second. The handshake times pages by them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PaperSpeed {
    pub(crate) top: u16,
    pub(crate) lowest: u16,
}

/// An RJ's head, which each raster line covers, and the paper that passes it.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Mechanism {
    pub(crate) pins: Dots,
    /// The widest paper that a user may describe.
    pub(crate) widest: Dots,
    /// The shortest and the longest page.
    pub(crate) lengths: [Dots; 2],
    /// The least and the most that `1B 69 64` takes on a roll.
    pub(crate) margins: [u16; 2],
    /// The highest that Brother's paper tool allows.
    pub(crate) top_rank: EnergyRank,
    pub(super) papers: &'static [Listed],
    /// The id of a listed paper to which the manual gives another size.
    pub(super) disputed_paper: Option<u16>,
}

/// Models that share their commands, status codings and paper.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Series {
    /// Byte 3 of a status.
    pub(crate) status_code: u8,
    /// Byte 15 of a status, which only the virtual printer heeds.
    pub(crate) status_mode: u8,
    pub(crate) battery: BatteryCoding,
    /// A model's row can name another one, if its head and paper are a PocketJet's.
    pub(super) resolution: Resolution,
    pub(crate) speed: PaperSpeed,
    /// The choices of speed in words, indexed by their code.
    pub(super) speed_names: &'static [&'static str],
    /// The NUL bytes that begin a job.
    pub(crate) flush_bytes: usize,
    pub(super) features: &'static [Feature],
    pub(crate) resting_mode: RestingMode,
    pub(crate) settings: SettingsTable,
    /// `None` on a PocketJet, whose paper follows from its resolution.
    pub(crate) mechanism: Option<Mechanism>,
}

impl Series {
    pub(crate) fn family(&self) -> Family {
        if self.mechanism.is_some() { Family::Rj } else { Family::PocketJet }
    }
}

/// No raster line of a PocketJet is this long. It serves before a printer is known.
pub(crate) const POCKETJET_FLUSH_BYTES: usize = 700;

/// The speeds are the fastest and the slowest that Brother states for any PocketJet.
const POCKETJET: Series = Series {
    status_code: 0x36,
    status_mode: 1,
    battery: BatteryCoding::Absent,
    resolution: Resolution::Dpi300,
    speed: PaperSpeed { top: 90, lowest: 27 },
    speed_names: &[],
    flush_bytes: POCKETJET_FLUSH_BYTES,
    features: &[],
    resting_mode: RestingMode::Raster,
    settings: SettingsTable::Pj600,
    mechanism: None,
};

pub(super) static PJ_600: Series = Series { status_mode: 0, ..POCKETJET };

pub(super) static PJ_700: Series = Series {
    battery: BatteryCoding::Level,
    speed_names: &["65 mm/s", "48 mm/s", "41 mm/s", "27 mm/s"],
    features: &[Templates, RollCase],
    settings: SettingsTable::Pj700,
    ..POCKETJET
};

pub(super) static PJ_800: Series = Series {
    battery: BatteryCoding::LevelAndMains,
    speed_names: &[
        "90 mm/s",
        "70 mm/s",
        "48 mm/s",
        "27 mm/s",
        translatable("Draft (Rules and Bold Text)"),
        translatable("Draft (Bold Text)"),
    ],
    features: &[Templates, RollCase, CustomRollCase, DeafWhilePrinting],
    settings: SettingsTable::Pj800,
    ..POCKETJET
};

/// The battery codings and the lowest speed are inferred. The top speed is the fastest stated for any RJ.
const RJ: Series = Series {
    status_code: 0x37,
    status_mode: 1,
    battery: BatteryCoding::Level,
    resolution: Resolution::Dpi203,
    speed: PaperSpeed { top: 152, lowest: 25 },
    speed_names: &[],
    flush_bytes: 350,
    features: &[Templates],
    resting_mode: RestingMode::Raster,
    settings: SettingsTable::Rj,
    mechanism: None,
};

pub(super) static RJ_2000: Series = Series {
    flush_bytes: 200,
    mechanism: Some(Mechanism {
        pins: Dots(432),
        widest: Dots(464),
        lengths: [Dots(96), Dots(7992)],
        margins: [24, 1015],
        top_rank: EnergyRank(10),
        papers: listed::RJ_2000,
        disputed_paper: None,
    }),
    ..RJ
};

pub(super) static RJ_3000: Series = Series {
    mechanism: Some(Mechanism {
        pins: Dots(576),
        widest: Dots(640),
        lengths: [Dots(96), Dots(7992)],
        margins: [24, 1015],
        top_rank: EnergyRank(10),
        papers: listed::RJ_3000,
        disputed_paper: None,
    }),
    ..RJ
};

pub(super) static RJ_3200: Series = Series {
    battery: BatteryCoding::LevelAndMains,
    features: &[Templates, Cancel, AutomaticStatus, Peeler, WaitAfterPage],
    resting_mode: RestingMode::AsAtPowerOn,
    mechanism: Some(Mechanism {
        pins: Dots(576),
        widest: Dots(640),
        lengths: [Dots(96), Dots(23977)],
        margins: [24, 1015],
        top_rank: EnergyRank(20),
        papers: listed::RJ_3200,
        // 50 x 25 mm in the manual, and 51 x 26 in the SDK.
        disputed_paper: Some(422),
    }),
    ..RJ
};

/// The RJ-4030, RJ-4030Ai and RJ-4040. Their templates and settings are inferred from the other RJs.
pub(super) static RJ_4000: Series = Series {
    features: &[Templates, StartsInEscP],
    mechanism: Some(Mechanism {
        pins: Dots(832),
        widest: Dots(918),
        // The manual's least is 204. Brother's SDK takes 203, which is a label of one inch.
        lengths: [Dots(203), Dots(24094)],
        margins: [24, 1020],
        top_rank: EnergyRank(10),
        papers: listed::RJ_4000,
        disputed_paper: None,
    }),
    ..RJ
};

/// Its peeler is inferred, and Brother's SDK speaks against it.
pub(super) static RJ_4200: Series = Series {
    battery: BatteryCoding::LevelAndMains,
    features: &[Templates, Cancel, AutomaticStatus, Peeler],
    resting_mode: RestingMode::AsAtPowerOn,
    mechanism: Some(Mechanism {
        pins: Dots(832),
        widest: Dots(912),
        lengths: [Dots(96), Dots(23977)],
        margins: [24, 1015],
        top_rank: EnergyRank(10),
        papers: listed::RJ_4200,
        disputed_paper: None,
    }),
    ..RJ
};

/// The figures of Brother's TD-2130N, for the tests that nothing assumes 203 dpi.
#[cfg(test)]
pub(super) static AT_300_DPI: Series = Series {
    resolution: Resolution::Dpi300,
    flush_bytes: 200,
    mechanism: Some(Mechanism {
        pins: Dots(672),
        widest: Dots(744),
        lengths: [Dots(142), Dots(11811)],
        margins: [35, 1500],
        top_rank: EnergyRank(10),
        papers: &[
            (426, [58, 0], [684, 0], [12, 648], [0, 0, 35, 35], 58, 4),
            (431, [30, 30], [354, 354], [177, 318], [283, 390, 35, 35], 34, 5),
        ],
        disputed_paper: None,
    }),
    ..RJ
};
