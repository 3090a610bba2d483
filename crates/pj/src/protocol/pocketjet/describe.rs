//! Commands in words.

use std::fmt;

use super::{Command, CommandMode, FormFeedMode, RollCase};
use crate::protocol::words::{Count, on_or_off};

impl fmt::Display for Command<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Invalid { count } => write!(f, "invalid (no operation): {}", Count(count, "byte")),
            Self::SwitchMode(mode) => write!(
                f,
                "switch command mode: {}",
                match mode {
                    CommandMode::Raster => "raster",
                    CommandMode::Maintenance => "maintenance",
                    CommandMode::Template => "P-touch Template",
                }
            ),
            Self::Initialize => f.write_str("initialize"),
            Self::StatusRequest => f.write_str("status request"),
            Self::Bidirectional(on) => write!(f, "bidirectional mode: {}", on_or_off(on)),
            Self::TwoPly(on) => write!(f, "2-ply mode: {}", on_or_off(on)),
            Self::Density(density) => write!(f, "density: level {}", density.level()),
            Self::Speed(speed) => write!(f, "print speed: code {}", speed.0),
            Self::RollCase(case) => write!(
                f,
                "roll case: {}",
                match case {
                    RollCase::Off => "off",
                    RollCase::On => "on",
                    RollCase::AntiCurl => "on, anti-curl",
                    RollCase::ShortFeed => "on, short feed",
                    RollCase::Custom => "on, custom feed",
                }
            ),
            Self::FormFeedMode(mode) => write!(
                f,
                "form feed mode: {}",
                match mode {
                    FormFeedMode::NoFeed => "no feed",
                    FormFeedMode::FixedPage => "fixed page",
                    FormFeedMode::EndOfPage => "end of page",
                    FormFeedMode::EndOfPageRetract => "end of page, retract",
                }
            ),
            Self::DashLine(on) => write!(f, "dashed line: {}", on_or_off(on)),
            Self::PaperWidth { bytes } => {
                write!(f, "paper width: {} ({} dots)", Count(bytes.into(), "byte"), u32::from(bytes) * 8)
            }
            Self::PaperHeight { lines } => write!(f, "paper height: {}", Count(lines.into(), "line")),
            Self::PaperLength { lines } => write!(f, "paper length: {}", Count(lines.into(), "line")),
            Self::LeftMargin { dots } => write!(f, "left margin: {}", Count(dots.into(), "dot")),
            Self::RasterData(data) => write!(f, "raster data: {}", Count(data.len(), "byte")),
            Self::LineFeed { lines } => write!(f, "line feed: {}", Count(lines.into(), "line")),
            Self::FormFeed => f.write_str("form feed"),
            Self::EnterCleaningMode => f.write_str("enter cleaning mode"),
            Self::PrintUnitSettings => f.write_str("print unit settings"),
        }
    }
}
