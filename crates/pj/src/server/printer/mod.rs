//! The printer as IPP clients see it: its paper, its options and its condition.

mod condition;
mod description;
mod media;
mod ticket;

pub(super) use condition::{Condition, Remark};
pub(super) use description::{Snapshot, describe};
pub(super) use media::Medium;
pub(super) use ticket::Ticket;

use crate::cups::one_line;
use crate::model::{Family, Model};
use crate::ppds::Ppd;

pub(super) const RESOURCE: &str = "/ipp/print";
pub(super) const ICON_SIZES: [u32; 3] = [48, 128, 512];
pub(super) const UNTYPED: &str = "application/octet-stream";
pub(super) const PLAIN_TEXT: &str = "text/plain";
pub(super) const FORMATS: [&str; 9] = [
    UNTYPED,
    "application/pdf",
    "image/gif",
    "image/jpeg",
    "image/png",
    "image/pwg-raster",
    "image/tiff",
    "image/urf",
    PLAIN_TEXT,
];
/// The longest name that DNS-SD takes, less room for the number that settles a clash.
const MOST_NAME_BYTES: usize = 58;

/// What does not change while the server runs.
pub(super) struct Printer {
    pub(super) model: &'static Model,
    pub(super) name: String,
    pub(super) uuid: String,
    /// One for each choice of `PageSize`.
    pub(super) media: Vec<Medium>,
    pub(super) ppd: Ppd,
}

impl Printer {
    pub(super) fn new(model: &'static Model, name: &str, uuid: &str) -> Self {
        let mut name = one_line(name);
        while name.len() > MOST_NAME_BYTES {
            name.pop();
        }
        Self { model, name, uuid: uuid.to_owned(), media: Medium::all(model), ppd: Ppd::of(model) }
    }

    /// The server's own name on the network, which cannot clash with the one that Avahi gives the machine.
    pub(super) fn host_name(&self) -> String {
        format!("{}-{}.local", self.model.name.to_lowercase(), &self.uuid[..4])
    }

    /// The paper that is called `size` in the PPD.
    pub(super) fn medium(&self, size: &str) -> Option<&Medium> {
        self.media.iter().find(|medium| medium.page_size == size)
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

    /// The choices of `BrDensity` from the lightest, and which of them is the default.
    fn densities(&self) -> Option<(Vec<&'static str>, usize)> {
        let choices: Vec<_> = self.ppd.choices("BrDensity").map(|(name, _)| name).collect();
        let default = choices.iter().position(|&name| Some(name) == self.ppd.default("BrDensity"))?;
        Some((choices, default))
    }

    /// The choices of `BrSpeed` that have a figure, in hundredths of a millimetre a second.
    fn speeds(&self) -> impl Iterator<Item = (&'static str, i32)> {
        let speed = |label: &str| label.strip_suffix(" mm/s")?.parse::<i32>().ok();
        self.ppd.choices("BrSpeed").filter_map(move |(name, label)| Some((name, 100 * speed(label)?)))
    }
}
