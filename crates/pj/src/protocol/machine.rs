//! All that settings and templates need to know of a model. They reach more models than pages do.

use super::pocketjet::{Command, CommandMode, encode_all};
use crate::model::{self, Feature, Identity, Model};

/// No manual lists these codes. Brother's settings tool names its files after the model code and
/// the series code, which holds for the PocketJets.
const MW_MODELS: [(&str, Identity); 2] = [
    ("MW-145BT", Identity { series_code: 0x32, model_code: 0x35 }),
    ("MW-260", Identity { series_code: 0x32, model_code: 0x34 }),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    PocketJet,
    Rj,
    Mw,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Machine {
    pub(crate) name: &'static str,
    pub(crate) family: Family,
    /// `None` for an MW, which prints no pages of ours.
    pub(crate) model: Option<&'static Model>,
}

impl Machine {
    pub(crate) fn of(model: &'static Model) -> Self {
        let family = if model.family() == model::Family::Rj { Family::Rj } else { Family::PocketJet };
        Self { name: model.name, family, model: Some(model) }
    }

    fn mw(name: &'static str) -> Self {
        Self { name, family: Family::Mw, model: None }
    }

    pub(crate) fn identified(identity: Identity) -> Option<Self> {
        let mw = MW_MODELS.into_iter().find(|row| row.1 == identity);
        identity.model().map(Self::of).or(mw.map(|(name, _)| Self::mw(name)))
    }

    pub(crate) fn all() -> impl Iterator<Item = Self> {
        let mw = MW_MODELS.into_iter().map(|(name, _)| Self::mw(name));
        mw.chain(Model::ALL.iter().map(Self::of))
    }

    pub(crate) fn has_templates(self) -> bool {
        self.model.is_none_or(|model| model.has(Feature::Templates))
    }

    /// The highest number that `^OS` takes.
    pub(crate) fn max_object(self) -> u8 {
        if self.family == Family::Mw { 50 } else { 200 }
    }

    /// The mode in which it takes `ESC i S`. An RJ's mode 0 is ESC/P, and its mode 1 is raster.
    pub(crate) fn status_mode(self) -> CommandMode {
        if self.family == Family::Rj { CommandMode::Maintenance } else { CommandMode::Raster }
    }

    /// Switches to the mode that it is to be left in. An MW is used only for its templates.
    pub(crate) fn parting(self) -> Vec<u8> {
        match self.model {
            Some(model) => model.family().resting_mode(Some(model)),
            None => encode_all(&[Command::SwitchMode(CommandMode::Template)]),
        }
    }
}
