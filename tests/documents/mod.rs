//! `doctopj`: PDF files, pictures and text, from the document to the dots.

mod bad_input;
mod drawing;
mod expendable;
mod fallback;
mod for_paper;
mod formats;
mod labels;
mod options;
mod paper;
mod pictures;
mod slips;
mod specimens;
mod stickers;
mod text;
mod textures;
mod whole;

use proptest::test_runner::{Config, RngSeed};

/// Each case runs the filter, so a failure is not shrunk.
fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(822),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    }
}

const MM: f32 = 72.0 / 25.4;
/// Dots a point, on an RJ.
const RJ_DOTS: f32 = 203.0 / 72.0;

#[track_caller]
fn assert_near(found: [usize; 2], expected: [f32; 2], context: &str) {
    let is_near = (0..2).all(|axis| (found[axis] as f32 - expected[axis]).abs() <= 2.5);
    assert!(is_near, "{context}: {found:?} is not {expected:?}");
}
