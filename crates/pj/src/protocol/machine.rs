//! All that settings and templates need to know of a model. They reach more models than pages do.

use super::pocketjet::{Command, CommandMode, encode_all};
use crate::model::{self, Identity, Model};

/// No manual lists these codes. Brother's settings tool names its files after the model code and
/// the series code, which holds for the PocketJets.
const MW_MODELS: [(&str, Identity); 2] = [
    ("MW-145BT", Identity { series_code: 0x32, model_code: 0x35 }),
    ("MW-260", Identity { series_code: 0x32, model_code: 0x34 }),
];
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
    pub(crate) fn of(model: &'static Model) -> Self {
        let family = if model.family() == model::Family::Rj { Family::Rj } else { Family::PocketJet(model) };
        Self { name: model.name, family }
    }

    pub(crate) fn identified(identity: Identity) -> Option<Self> {
        let mw = MW_MODELS.into_iter().find(|row| row.1 == identity);
        identity.model().map(Self::of).or(mw.map(|(name, _)| Self { name, family: Family::Mw }))
    }

    pub(crate) fn all() -> impl Iterator<Item = Self> {
        let mw = MW_MODELS.into_iter().map(|(name, _)| Self { name, family: Family::Mw });
        mw.chain(Model::ALL.iter().map(Self::of))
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
