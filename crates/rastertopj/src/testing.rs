//! Helpers for this crate's unit tests.

use proptest::test_runner::{Config, RngSeed};

use crate::halftone::{Adjustment, ImageSettings, Pattern};

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(822), failure_persistence: None, ..Config::default() }
}

/// Settings that change nothing but grey into dots.
pub(crate) fn plain(pattern: Pattern) -> ImageSettings {
    let none = Adjustment::default();
    ImageSettings { pattern, brightness: none, contrast: none, negative: false, mirror: false }
}
