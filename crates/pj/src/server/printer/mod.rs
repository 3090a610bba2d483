//! The shared printer: what it is, what its owner has chosen, and its condition.

mod condition;
mod setup;

pub(super) use condition::{Condition, Remark, for_reader};
pub(super) use setup::{PaperSource, Setup};

use std::sync::{Mutex, PoisonError};

use crate::cups::format::Format;
use crate::cups::format::Picture::{Avif, Heic};
use crate::cups::one_line;
use crate::model::{Family, Model};

pub(super) const RESOURCE: &str = "/ipp/print";
pub(super) const ICON_SIZES: [u32; 3] = [48, 128, 512];
/// The longest name that DNS-SD takes, less room for the number that settles a clash.
const MOST_NAME_BYTES: usize = 58;

/// Who the printer is.
pub(super) struct Printer {
    pub(super) model: &'static Model,
    pub(super) name: String,
    pub(super) uuid: String,
    /// The device URI without its options, which may hold a secret.
    pub(super) device: String,
    /// Which of the printers of its name on the network it is, from 1.
    number: Mutex<u8>,
}

impl Printer {
    /// A `name` that is too long is cut short, and the `suffix` follows it whole.
    pub(super) fn new(
        model: &'static Model,
        (name, suffix): (&str, &str),
        uuid: &str,
        device: String,
    ) -> Self {
        let mut name = one_line(name);
        while name.len() + suffix.len() > MOST_NAME_BYTES && name.pop().is_some() {}
        Self { model, name: name + suffix, uuid: uuid.to_owned(), device, number: Mutex::new(1) }
    }

    /// The name under which it is announced.
    pub(super) fn service_name(&self) -> String {
        match *self.number.lock().unwrap_or_else(PoisonError::into_inner) {
            1 => self.name.clone(),
            number => format!("{} ({number})", self.name),
        }
    }

    /// Call it when another printer has the same name.
    pub(super) fn take_next_name(&self) {
        let mut number = self.number.lock().unwrap_or_else(PoisonError::into_inner);
        *number = *number % 99 + 1;
    }

    /// The server's own name on the network, which cannot clash with the one that Avahi gives the machine.
    pub(super) fn host_name(&self) -> String {
        format!("{}-{}.local", self.model.name.to_lowercase(), &self.uuid[..4])
    }

    /// What Apple's clients need to know of the raster.
    pub(super) fn urf(&self) -> Vec<String> {
        let fixed = ["V1.4", "CP1", "W8", "PQ4", "IS1", "MT1"].map(str::to_owned);
        fixed.into_iter().chain([format!("RS{}", self.model.resolution.dpi())]).collect()
    }

    /// The kinds of things that it prints.
    pub(super) fn kinds(&self) -> &'static [&'static str] {
        match self.model.family() {
            Family::PocketJet => &["document", "roll"],
            Family::Rj => &["labels", "receipt", "roll"],
        }
    }
}

/// The MIME types that clients are offered.
///
/// HEIC and AVIF print only with libheif, so a phone is left to convert those. With `application/vnd.cups-pdf`
/// a CUPS client would send PDF files untouched, but before 2.4.6 it would then hang after a job's first file.
pub(super) fn offered_types() -> impl Iterator<Item = &'static str> {
    let sure = Format::ALL.into_iter().filter(|format| !matches!(format, Format::Picture(Heic | Avif)));
    sure.map(|format| format.mime_types()[0])
}
