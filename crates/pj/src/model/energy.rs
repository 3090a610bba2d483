//! An RJ's darkness.

use super::{Model, Stock};

/// The energy that an RJ's head puts into the paper. Brother's SDK calls it similar to density.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct EnergyRank(pub(crate) u8);

impl EnergyRank {
    /// The number that Brother's paper tool shows.
    pub fn get(self) -> u8 {
        self.0
    }
}

impl Model {
    /// The ranks that Brother's paper tool allows, from 0 up. A PocketJet has none.
    #[doc(hidden)]
    pub fn energy_ranks(&self) -> impl DoubleEndedIterator<Item = EnergyRank> + Clone + use<> {
        (0..self.mechanism().map_or(0, |mechanism| mechanism.top_rank.0 + 1)).map(EnergyRank)
    }
}

impl Stock {
    /// The rank that Brother gives this paper, which is sent unless the job names another.
    #[doc(hidden)]
    pub fn energy_rank(&self) -> EnergyRank {
        self.energy_rank
    }
}
