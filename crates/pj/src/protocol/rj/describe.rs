//! Commands in words.

use std::fmt;

use super::{Command, CommandMode, PEELER};
use crate::protocol::words::{Count, on_or_off};

impl fmt::Display for Command<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Invalid { count } => write!(f, "invalidate: {}", Count(count, "byte")),
            Self::Initialize => f.write_str("initialize"),
            Self::Cancel => f.write_str("cancel"),
            Self::StatusRequest => f.write_str("status request"),
            Self::SwitchMode(mode) => write!(
                f,
                "switch command mode: {}",
                match mode {
                    CommandMode::EscP => "ESC/P",
                    CommandMode::Raster => "raster",
                    CommandMode::Template => "P-touch Template",
                    CommandMode::CpclPage => "CPCL page",
                    CommandMode::CpclLine => "CPCL line",
                    CommandMode::PowerOnDefault => "as at power-on",
                }
            ),
            Self::AutomaticStatus(on) => write!(f, "automatic status: {}", on_or_off(on)),
            Self::MediaInformation(record) => {
                let pins = record.pins();
                write!(
                    f,
                    "media information: {}, pins {} to {}, energy rank {}",
                    record.size(),
                    pins.start.0,
                    pins.end().0 - 1,
                    record.energy_rank().get()
                )
            }
            Self::PrintInformation(page) => write!(
                f,
                "print information: {}, {}{}",
                page.size,
                Count(page.lines as usize, "line"),
                if page.is_first() { ", first page" } else { "" }
            ),
            Self::VariousMode(bits) => {
                write!(f, "various mode: {bits:02X}, peeler {}", on_or_off(bits & PEELER != 0))
            }
            Self::Foreign(command) => command.fmt(f),
            Self::WaitAfterPage { tenths } => {
                write!(f, "wait after printing: {}.{} s", tenths / 10, tenths % 10)
            }
            Self::Margin { dots } => write!(f, "margin: {}", Count(dots.into(), "dot")),
            Self::Compression(on) => write!(f, "compression: {}", on_or_off(on)),
            Self::RasterGraphics(data) => write!(f, "raster graphics: {}", Count(data.len(), "byte")),
            Self::ZeroRasterGraphics => f.write_str("zero raster graphics"),
            Self::Print { is_last: false } => f.write_str("print"),
            Self::Print { is_last: true } => f.write_str("print with feeding"),
        }
    }
}
