//! One row per model and per paper: the only place for such numbers.

mod identity;
mod media;
mod paper;
mod stock;
mod units;

use crate::language::translatable;
pub(crate) use identity::Identity;
pub use media::{FeedAlignment, MediaType, PageSize, Size};
pub use paper::{Paper, Span};
pub(crate) use stock::{MIN_SIDE, MediaSize};
pub use stock::{Sensor, Stock};
pub use units::{Dots, Points, Resolution};

use Resolution::{Dpi200, Dpi203, Dpi300};
use Series::{Pj600, Pj700, Pj800, Rj2000, Rj3000, Rj3200, Rj4200};

/// `MFG` in the IEEE 1284 ID, and the first word of a PPD's `*ModelName`.
pub const MANUFACTURER: &str = "Brother";
pub(crate) const USB_VENDOR_ID: u16 = 0x04F9;

/// Models that share a raster protocol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// The printers for full pages.
    PocketJet,
    /// The printers for receipts and labels.
    Rj,
}

/// Models that share their commands and status codings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Series {
    Pj600,
    Pj700,
    Pj800,
    Rj2000,
    Rj3000,
    Rj3200,
    Rj4200,
}

/// What a model offers on a network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Network {
    Absent,
    /// It takes data and reports nothing.
    OneWay,
    /// It takes data on TCP and reports by SNMP.
    SnmpStatus,
}

/// A printer model.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Model {
    /// The name on the case, which is also `MDL` in the IEEE 1284 ID.
    pub name: &'static str,
    /// The resolution at which pages are rendered.
    pub resolution: Resolution,
    pub(crate) series: Series,
    /// Byte 4 of a status.
    pub(crate) status_code: u8,
    /// Many are unknown, so a USB device is matched by its name first.
    pub(crate) usb_product_id: Option<u16>,
    pub(crate) network: Network,
}

const fn row(
    name: &'static str,
    series: Series,
    resolution: Resolution,
    status_code: u8,
    usb_product_id: Option<u16>,
    network: Network,
) -> Model {
    Model { name, resolution, series, status_code, usb_product_id, network }
}

impl Model {
    /// Every supported model.
    pub const ALL: &[Model] = &[
        row("PJ-622", Pj600, Dpi200, 0x31, None, Network::Absent),
        row("PJ-623", Pj600, Dpi300, 0x32, Some(0x203E), Network::Absent),
        row("PJ-662", Pj600, Dpi200, 0x33, None, Network::Absent),
        row("PJ-663", Pj600, Dpi300, 0x34, Some(0x2040), Network::Absent),
        row("PJ-673", Pj600, Dpi300, 0x35, Some(0x2052), Network::OneWay),
        row("PJ-722", Pj700, Dpi200, 0x36, None, Network::Absent),
        row("PJ-723", Pj700, Dpi300, 0x37, Some(0x2076), Network::Absent),
        row("PJ-762", Pj700, Dpi200, 0x38, None, Network::Absent),
        row("PJ-763", Pj700, Dpi300, 0x39, Some(0x2078), Network::Absent),
        row("PJ-763MFi", Pj700, Dpi300, 0x41, Some(0x2079), Network::Absent),
        row("PJ-773", Pj700, Dpi300, 0x42, Some(0x207A), Network::SnmpStatus),
        row("PJ-822", Pj800, Dpi200, 0x43, Some(0x20E2), Network::Absent),
        row("PJ-823", Pj800, Dpi300, 0x44, Some(0x20E3), Network::Absent),
        row("PJ-862", Pj800, Dpi200, 0x45, None, Network::Absent),
        row("PJ-863", Pj800, Dpi300, 0x46, Some(0x20E5), Network::Absent),
        row("PJ-883", Pj800, Dpi300, 0x47, Some(0x20E6), Network::SnmpStatus),
        row("RJ-2030", Rj2000, Dpi203, 0x36, None, Network::Absent),
        row("RJ-2050", Rj2000, Dpi203, 0x37, None, Network::SnmpStatus),
        row("RJ-2140", Rj2000, Dpi203, 0x38, None, Network::SnmpStatus),
        row("RJ-2150", Rj2000, Dpi203, 0x39, None, Network::SnmpStatus),
        row("RJ-3050", Rj3000, Dpi203, 0x33, None, Network::SnmpStatus),
        row("RJ-3150", Rj3000, Dpi203, 0x34, None, Network::SnmpStatus),
        row("RJ-3230B", Rj3200, Dpi203, 0x45, None, Network::Absent),
        row("RJ-3250WB", Rj3200, Dpi203, 0x46, None, Network::SnmpStatus),
        row("RJ-4230B", Rj4200, Dpi203, 0x43, None, Network::Absent),
        row("RJ-4250WB", Rj4200, Dpi203, 0x44, None, Network::SnmpStatus),
    ];

    /// The model called `name`, in either letter case.
    pub fn named(name: &str) -> Option<&'static Model> {
        Self::ALL.iter().find(|model| model.name.eq_ignore_ascii_case(name))
    }

    /// The model whose name is a word of `text`, as in "(Brother PJ-773)" or "Brother PJ773 CUPS".
    pub(crate) fn mentioned_in(text: &str) -> Option<&'static Model> {
        let is_named = |model: &Model, word: &str| {
            model.name.replace('-', "").eq_ignore_ascii_case(&word.replace('-', ""))
        };
        let mut words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '-');
        words.find_map(|word| Self::ALL.iter().find(|model| is_named(model, word)))
    }

    /// The IEEE 1284 device ID, as far as PPD matching needs it.
    pub fn device_id(&self) -> String {
        format!("MFG:{MANUFACTURER};MDL:{};", self.name)
    }

    /// The print speeds in words, indexed by their code. Empty when the speed is fixed.
    pub fn speeds(&self) -> &'static [&'static str] {
        match self.series {
            Pj600 | Rj2000 | Rj3000 | Rj3200 | Rj4200 => &[],
            Pj700 => &["65 mm/s", "48 mm/s", "41 mm/s", "27 mm/s"],
            Pj800 => {
                const {
                    &[
                        "90 mm/s",
                        "70 mm/s",
                        "48 mm/s",
                        "27 mm/s",
                        translatable("Draft (Rules and Bold Text)"),
                        translatable("Draft (Bold Text)"),
                    ]
                }
            }
        }
    }

    /// Whether the model takes the roll-case command.
    pub fn has_roll_case(&self) -> bool {
        matches!(self.series, Pj700 | Pj800)
    }

    /// The raster protocol that it speaks.
    pub fn family(&self) -> Family {
        if self.head_pins().is_some() { Family::Rj } else { Family::PocketJet }
    }

    /// Whether the model takes the command that turns a label peeler on.
    pub fn has_peeler(&self) -> bool {
        matches!(self.series, Rj3200 | Rj4200) || self.name == "RJ-3150"
    }

    /// Whether the model can pause after each page.
    pub fn can_wait_after_page(&self) -> bool {
        self.series == Rj3200
    }

    /// The smallest and the largest custom paper.
    pub fn custom_limits(&self) -> [Paper; 2] {
        Stock::custom_limits(self)
            .unwrap_or_else(|| Paper::custom_limits(self.resolution, MediaType::CutSheet))
    }

    /// The width of an RJ's head, which each of its raster lines covers.
    pub(crate) fn head_pins(&self) -> Option<Dots> {
        match self.series {
            Pj600 | Pj700 | Pj800 => None,
            Rj2000 => Some(Dots(432)),
            Rj3000 | Rj3200 => Some(Dots(576)),
            Rj4200 => Some(Dots(832)),
        }
    }

    /// The longest page of an RJ, with its margins.
    pub(crate) fn max_length(&self) -> Option<Dots> {
        match self.series {
            Pj600 | Pj700 | Pj800 => None,
            Rj2000 | Rj3000 => Some(Dots(7992)),
            Rj3200 | Rj4200 => Some(Dots(23977)),
        }
    }
}
