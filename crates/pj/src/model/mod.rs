//! One row per model, per series and per paper: the only place for such numbers.

mod energy;
mod identity;
mod listed;
mod media;
mod paper;
mod series;
mod stock;
mod units;

pub use energy::EnergyRank;
pub(crate) use identity::Identity;
pub use media::{FeedAlignment, MediaType, PageSize, Size};
pub use paper::{Paper, Span};
pub(crate) use series::{
    BatteryCoding, Feature, Mechanism, POCKETJET_FLUSH_BYTES, RestingMode, Series, SettingsTable,
};
pub(crate) use stock::MediaSize;
pub use stock::{Sensor, Stock};
pub use units::{Dots, Points, Resolution};

use std::fmt;

use Feature::{BluetoothSettings, Peeler, Templates};
use Network::{OneWay, SnmpStatus};
use Resolution::Dpi200;
use series::{PJ_600, PJ_700, PJ_800, RJ_2000, RJ_3000, RJ_3200, RJ_4000, RJ_4200};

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

impl Family {
    /// Its models, from the oldest series to the newest.
    pub(crate) fn models(self) -> impl DoubleEndedIterator<Item = &'static Model> {
        Model::ALL.iter().filter(move |model| model.family() == self)
    }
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
#[derive(PartialEq, Eq)]
#[non_exhaustive]
pub struct Model {
    /// The name on the case, which is also `MDL` in the IEEE 1284 ID.
    pub name: &'static str,
    /// The resolution at which pages are rendered.
    pub resolution: Resolution,
    pub(crate) series: &'static Series,
    /// Byte 4 of a status.
    pub(crate) status_code: u8,
    /// Many are unknown, so a USB device is matched by its name first.
    pub(crate) usb_product_id: Option<u16>,
    pub(crate) network: Network,
    /// What it has beyond its series.
    extras: &'static [Feature],
}

const fn row(name: &'static str, series: &'static Series, status_code: u8) -> Model {
    let resolution = series.resolution;
    Model {
        name,
        resolution,
        series,
        status_code,
        usb_product_id: None,
        network: Network::Absent,
        extras: &[],
    }
}

impl Model {
    /// Every supported model.
    pub const ALL: &[Model] = &[
        row("PJ-622", &PJ_600, 0x31).at(Dpi200),
        row("PJ-623", &PJ_600, 0x32).usb(0x203E).with(&[Templates]),
        row("PJ-662", &PJ_600, 0x33).at(Dpi200).with(&[BluetoothSettings]),
        row("PJ-663", &PJ_600, 0x34).usb(0x2040).with(&[Templates, BluetoothSettings]),
        row("PJ-673", &PJ_600, 0x35).usb(0x2052).on(OneWay).with(&[Templates]),
        row("PJ-722", &PJ_700, 0x36).at(Dpi200),
        row("PJ-723", &PJ_700, 0x37).usb(0x2076),
        row("PJ-762", &PJ_700, 0x38).at(Dpi200),
        row("PJ-763", &PJ_700, 0x39).usb(0x2078),
        row("PJ-763MFi", &PJ_700, 0x41).usb(0x2079),
        row("PJ-773", &PJ_700, 0x42).usb(0x207A).on(SnmpStatus),
        row("PJ-822", &PJ_800, 0x43).at(Dpi200).usb(0x20E2),
        row("PJ-823", &PJ_800, 0x44).usb(0x20E3),
        row("PJ-862", &PJ_800, 0x45).at(Dpi200),
        row("PJ-863", &PJ_800, 0x46).usb(0x20E5),
        row("PJ-883", &PJ_800, 0x47).usb(0x20E6).on(SnmpStatus),
        row("RJ-2030", &RJ_2000, 0x36),
        row("RJ-2050", &RJ_2000, 0x37).on(SnmpStatus),
        row("RJ-2140", &RJ_2000, 0x38).on(SnmpStatus),
        row("RJ-2150", &RJ_2000, 0x39).on(SnmpStatus),
        row("RJ-3050", &RJ_3000, 0x33).on(SnmpStatus),
        row("RJ-3150", &RJ_3000, 0x34).on(SnmpStatus).with(&[Peeler]),
        // The codes of these two are from Brother's paper files. Their SNMP is inferred.
        row("RJ-3050Ai", &RJ_3000, 0x41).on(SnmpStatus),
        row("RJ-3150Ai", &RJ_3000, 0x42).on(SnmpStatus).with(&[Peeler]),
        row("RJ-3230B", &RJ_3200, 0x45),
        row("RJ-3250WB", &RJ_3200, 0x46).on(SnmpStatus),
        row("RJ-4030", &RJ_4000, 0x31),
        row("RJ-4030Ai", &RJ_4000, 0x35),
        // Its SNMP is inferred.
        row("RJ-4040", &RJ_4000, 0x32).on(SnmpStatus),
        row("RJ-4230B", &RJ_4200, 0x43),
        row("RJ-4250WB", &RJ_4200, 0x44).on(SnmpStatus),
    ];

    #[cfg(test)]
    pub(crate) const AT_300_DPI: &Model = &row("RJ at 300 dpi", &series::AT_300_DPI, 0);

    const fn at(self, resolution: Resolution) -> Self {
        Self { resolution, ..self }
    }

    const fn usb(self, product_id: u16) -> Self {
        Self { usb_product_id: Some(product_id), ..self }
    }

    const fn on(self, network: Network) -> Self {
        Self { network, ..self }
    }

    const fn with(self, extras: &'static [Feature]) -> Self {
        Self { extras, ..self }
    }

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
        self.series.speed_names
    }

    pub(crate) fn has(&self, feature: Feature) -> bool {
        self.series.features.contains(&feature) || self.extras.contains(&feature)
    }

    /// Whether the model takes the roll-case command.
    pub fn has_roll_case(&self) -> bool {
        self.has(Feature::RollCase)
    }

    /// The raster protocol that it speaks.
    pub fn family(&self) -> Family {
        self.series.family()
    }

    /// Whether the model takes the command that turns a label peeler on.
    pub fn has_peeler(&self) -> bool {
        self.has(Peeler)
    }

    /// Whether the model can pause after each page.
    pub fn can_wait_after_page(&self) -> bool {
        self.has(Feature::WaitAfterPage)
    }

    /// The smallest and the largest custom paper.
    pub fn custom_limits(&self) -> [Paper; 2] {
        Stock::custom_limits(self)
            .unwrap_or_else(|| Paper::custom_limits(self.resolution, MediaType::CutSheet))
    }

    /// `None` on a PocketJet.
    pub(crate) fn mechanism(&self) -> Option<&'static Mechanism> {
        self.series.mechanism.as_ref()
    }

    /// The width of an RJ's head, which each of its raster lines covers.
    pub(crate) fn head_pins(&self) -> Option<Dots> {
        self.mechanism().map(|mechanism| mechanism.pins)
    }

    /// The longest page of an RJ, with its margins.
    pub(crate) fn max_length(&self) -> Option<Dots> {
        self.mechanism().map(|mechanism| mechanism.lengths[1])
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}
