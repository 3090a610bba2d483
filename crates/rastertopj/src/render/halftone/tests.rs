use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::page::Polarity::{ZeroIsBlack, ZeroIsWhite};
use crate::testing::{halftone, plain, seeded};

const PATTERNS: &[Pattern] = &[Pattern::Auto, Pattern::Threshold, Pattern::Ordered, Pattern::ErrorDiffusion];

/// The share of black dots, in per cent, in a patch of one colour.
fn coverage(pattern: Pattern, format: PixelFormat, pixel: &[u8]) -> f32 {
    let dots = halftone(&mut Halftoner::new(plain(pattern)), format, 256, &pixel.repeat(256 * 256));
    dots.iter().flatten().map(|dots| dots.count_ones()).sum::<u32>() as f32 / 655.36
}

#[test]
fn the_threshold_is_half_way() {
    let grey = |ink| coverage(Pattern::Threshold, PixelFormat::Grey(ZeroIsWhite), &[ink]);
    assert_eq!([grey(127), grey(128)], [0.0, 100.0]);
}

#[test]
fn both_screens_keep_every_tone_within_one_per_cent() {
    for pattern in [Pattern::Ordered, Pattern::ErrorDiffusion] {
        for ink in 0..=255 {
            let error = coverage(pattern, PixelFormat::Grey(ZeroIsWhite), &[ink]) - f32::from(ink) / 2.55;
            assert!(error.abs() <= 1.0, "{pattern:?} at {ink} is off by {error}");
        }
    }
}

#[test]
fn colours_print_by_their_brightness() {
    for (rgb, percent) in [([255, 0, 0], 70.1), ([0, 255, 0], 41.3), ([0, 0, 255], 88.6)] {
        assert!((coverage(Pattern::Ordered, PixelFormat::Rgb, &rgb) - percent).abs() < 1.0, "{rgb:?}");
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_lone_dot_is_found_anywhere_in_a_row_of_any_width(
        (width, x) in (1..700usize).prop_flat_map(|width| (Just(width), prop_oneof![0..width, Just(width - 1)])),
        pattern in select(PATTERNS),
        format in select(&[PixelFormat::Grey(ZeroIsBlack), PixelFormat::Rgb]),
    ) {
        let bytes = format.bits_per_pixel() / 8;
        let mut row = vec![255; width * bytes];
        row[x * bytes..][..bytes].fill(0);
        let mut expected = vec![0; width.div_ceil(8)];
        expected[x / 8] = 0x80 >> (x % 8);
        prop_assert_eq!(halftone(&mut Halftoner::new(plain(pattern)), format, width, &row), [expected]);
    }

    #[test]
    fn black_and_white_pass_dot_for_dot(
        rows: [[u8; 32]; 4],
        pattern in select(PATTERNS),
        brightness in select(Adjustment::all().collect::<Vec<_>>()),
        contrast in select(Adjustment::all().collect::<Vec<_>>()),
        negative: bool,
    ) {
        let mut halftoner = Halftoner::new(ImageSettings { brightness, contrast, negative, ..plain(pattern) });
        let bits = rows.concat();
        let greys: Vec<u8> = (0..1024).map(|x| if bits[x / 8] << (x % 8) >= 0x80 { 0 } else { 255 }).collect();
        let colours = greys.iter().flat_map(|&grey| [grey; 3]).collect();
        let expected = rows.map(|dots| dots.map(|byte| if negative { !byte } else { byte }));
        for (format, samples) in [
            (PixelFormat::Grey(ZeroIsBlack), greys),
            (PixelFormat::Bits(ZeroIsWhite), bits),
            (PixelFormat::Rgb, colours),
        ] {
            prop_assert_eq!(halftone(&mut halftoner, format, 256, &samples), expected);
        }
    }
}
