//! Helpers for this crate's unit tests.

use proptest::test_runner::{Config, RngSeed};

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(822), failure_persistence: None, ..Config::default() }
}
