//! Byte 6 of a status, which each series codes in its own way.

use std::fmt;

use Charge::{Empty, Full, Half, Low};

use crate::model::BatteryCoding;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Charge {
    Full,
    Half,
    Low,
    Empty,
}

impl Charge {
    pub(crate) const ALL: [Self; 4] = [Full, Half, Low, Empty];

    pub(crate) fn keyword(self) -> &'static str {
        match self {
            Full => "full",
            Half => "half",
            Low => "low",
            Empty => "empty",
        }
    }

    /// The printer names four steps and no figures, so these are nominal.
    pub(crate) fn percent(self) -> u8 {
        match self {
            Full => 100,
            Half => 50,
            Low => 15,
            Empty => 0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Battery {
    /// `None` when no battery is fitted, and on a PJ-700 whenever it is on mains power.
    pub(crate) charge: Option<Charge>,
    pub(crate) on_mains: bool,
}

/// Each code, with its charge and whether the adapter is connected.
fn codes(coding: BatteryCoding) -> &'static [(u8, Option<Charge>, bool)] {
    match coding {
        BatteryCoding::Absent => &[],
        BatteryCoding::Level => &[
            (0x00, Some(Full), false),
            (0x01, Some(Half), false),
            (0x02, Some(Low), false),
            (0x03, Some(Empty), false),
            (0x04, None, true),
        ],
        BatteryCoding::LevelAndMains => &[
            (0x20, Some(Full), false),
            (0x22, Some(Half), false),
            (0x23, Some(Low), false),
            (0x24, Some(Empty), false),
            (0x30, Some(Full), true),
            (0x32, Some(Half), true),
            (0x33, Some(Low), true),
            (0x34, Some(Empty), true),
            (0x37, None, true),
        ],
    }
}

impl Battery {
    pub(super) fn decode(coding: BatteryCoding, code: u8) -> Option<Self> {
        let &(_, charge, on_mains) = codes(coding).iter().find(|row| row.0 == code)?;
        Some(Self { charge, on_mains })
    }

    pub(super) fn encode(self, coding: BatteryCoding) -> u8 {
        let says_this = |&&(_, charge, on_mains): &&(u8, Option<Charge>, bool)| {
            on_mains == self.on_mains && (charge == self.charge || charge.is_none())
        };
        codes(coding).iter().find(says_this).map_or(0, |row| row.0)
    }

    pub(crate) fn is_running_low(self) -> bool {
        !self.on_mains && self.charge == Some(Low)
    }

    pub(crate) fn is_exhausted(self) -> bool {
        !self.on_mains && self.charge == Some(Empty)
    }
}

impl fmt::Display for Battery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.charge {
            Some(charge) if self.on_mains => write!(f, "{}, on mains power", charge.keyword()),
            Some(charge) => f.write_str(charge.keyword()),
            None => f.write_str("on mains power"),
        }
    }
}
