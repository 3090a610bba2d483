//! Helpers for this crate's unit tests.

use pj::model::Dots;
use proptest::test_runner::{Config, RngSeed};

use crate::geometry::{Rect, Size};
use crate::page::{Bitmap, PixelFormat};
use crate::pixels::Greymap;
use crate::render::halftone::{Adjustment, Halftoner, ImageSettings, Pattern};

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

/// A white page with black `marks`.
pub(crate) fn drawing(size: Size, marks: &[Rect]) -> Greymap {
    let mut page = Greymap::white(size);
    for mark in marks.iter().filter_map(|mark| mark.intersection(Rect::of_size(size))) {
        (mark.top..mark.bottom)
            .for_each(|y| page.row_mut(y)[mark.left as usize..mark.right as usize].fill(0));
    }
    page
}

/// Repeatable noise from 0 up to `most`.
pub(crate) fn noise(x: usize, y: usize, most: u8) -> u8 {
    let mixed = ((x * 7919 + y) as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (((mixed ^ (mixed >> 29)).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40) % (u64::from(most) + 1)) as u8
}
