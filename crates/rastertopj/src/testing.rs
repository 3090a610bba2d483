//! Helpers for this crate's unit tests.

use pj::model::Dots;
use proptest::test_runner::{Config, RngSeed};

use crate::halftone::{Adjustment, Halftoner, ImageSettings, Pattern};
use crate::page::{Bitmap, PixelFormat};

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(822), failure_persistence: None, ..Config::default() }
}

/// Settings that change nothing but grey into dots.
pub(crate) fn plain(pattern: Pattern) -> ImageSettings {
    let none = Adjustment::default();
    ImageSettings { pattern, brightness: none, contrast: none, negative: false, mirror: false }
}

/// The rows of dots for a bitmap of `samples`.
pub(crate) fn halftone(
    halftoner: &mut Halftoner,
    format: PixelFormat,
    width: usize,
    samples: &[u8],
) -> Vec<Vec<u8>> {
    let rows = samples.chunks((width * format.bits_per_pixel()).div_ceil(8));
    let height = rows.len();
    halftoner.start_page(&Bitmap { width: Dots(width as i32), height: Dots(height as i32), format });
    let mut printed = Vec::new();
    for row in rows {
        let keep = |dots: &[u8]| {
            printed.push(dots.to_vec());
            Ok(())
        };
        halftoner.row(row, keep).unwrap();
    }
    assert_eq!(printed.len(), height);
    printed
}
