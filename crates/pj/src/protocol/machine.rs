//! All that settings and templates need to know of a model. They reach more models than pages do.

use super::pocketjet::{Command, CommandMode, encode_all};
use crate::model::{Identity, Model};

/// No manual lists these codes. Brother's settings tool names its files after the model code and
/// the series code, which holds for the PocketJets.
const MW_MODELS: [(&str, Identity); 2] = [
    ("MW-145BT", Identity { series_code: 0x32, model_code: 0x35 }),
    ("MW-260", Identity { series_code: 0x32, model_code: 0x34 }),
];
/// PocketJet, RJ and MW.
const SERIES_CODES: [u8; 3] = [0x36, 0x37, 0x32];
const RJ_POWER_ON_MODE: &[u8] = b"\x1Bia\xFF";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    PocketJet(&'static Model),
    Rj,
    Mw,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Machine {
    pub(crate) name: &'static str,
    pub(crate) family: Family,
}

impl Machine {
    pub(crate) fn pocketjet(model: &'static Model) -> Self {
        Self { name: model.name, family: Family::PocketJet(model) }
    }

    pub(crate) fn identified(identity: Identity) -> Option<Self> {
        if identity.is_pocketjet() {
            return identity.model().map(Self::pocketjet);
        }
        let mw = MW_MODELS.into_iter().find(|row| row.1 == identity);
        let mw = mw.map(|(name, _)| Self { name, family: Family::Mw });
        mw.or(identity.name().map(|name| Self { name, family: Family::Rj }))
    }

    /// In the order of their names.
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        let series = |series_code| (0..=u8::MAX).map(move |model_code| Identity { series_code, model_code });
        let mut all: Vec<_> =
            SERIES_CODES.into_iter().flat_map(series).filter_map(Self::identified).collect();
        all.sort_by_key(|machine| machine.name);
        all.into_iter()
    }

    pub(crate) fn has_templates(self) -> bool {
        !matches!(self.name, "PJ-622" | "PJ-662")
    }

    /// The highest number that `^OS` takes.
    pub(crate) fn max_object(self) -> u8 {
        if self.family == Family::Mw { 50 } else { 200 }
    }

    /// Switches to the mode that it prints in.
    pub(crate) fn resting_mode(self) -> Vec<u8> {
        match self.family {
            Family::PocketJet(_) => encode_all(&[Command::SwitchMode(CommandMode::Raster)]),
            Family::Rj => RJ_POWER_ON_MODE.to_vec(),
            Family::Mw => encode_all(&[Command::SwitchMode(CommandMode::Template)]),
        }
    }
}
