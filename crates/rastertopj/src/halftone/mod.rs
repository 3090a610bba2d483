//! Rows of pixels to rows of dots.

mod tone;

pub(crate) use tone::Adjustment;

use crate::page::{Bitmap, PixelFormat};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pattern {
    Threshold,
    Ordered,
    ErrorDiffusion,
}

/// The options that change a page's picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ImageSettings {
    pub(crate) pattern: Pattern,
    pub(crate) brightness: Adjustment,
    pub(crate) contrast: Adjustment,
    pub(crate) negative: bool,
    pub(crate) mirror: bool,
}

impl ImageSettings {
    /// What eight white pixels become.
    pub(crate) fn background(&self) -> u8 {
        if self.negative { 0xFF } else { 0x00 }
    }
}

/// A pixel is printed when its ink is above its threshold.
const MID_GREY: u8 = 127;

/// The 8 x 8 Bayer matrix, spread so that white gives no dot and black gives every dot.
const ORDERED_THRESHOLDS: [[u8; 8]; 8] = {
    let mut matrix = [[0; 8]; 8];
    let mut cell = 0;
    while cell < 64 {
        let (x, y) = (cell % 8, cell / 8);
        let (mut rank, mut bit) = (0, 0);
        while bit < 3 {
            rank = (rank << 2) | ((((x ^ y) >> bit) & 1) << 1) | ((y >> bit) & 1);
            bit += 1;
        }
        matrix[y][x] = (rank * 4 + 1) as u8;
        cell += 1;
    }
    matrix
};

/// Halftones the rows of one bitmap, from the top.
#[derive(Debug)]
pub(crate) struct Halftoner {
    format: PixelFormat,
    pattern: Pattern,
    background: u8,
    ink_table: [u8; 256],
    y: usize,
    /// Padded to whole bytes of dots.
    ink: Vec<u8>,
    /// In sixteenths, for each pixel of the next row. The first entry is left of the bitmap.
    errors: Vec<i32>,
    dots: Vec<u8>,
}

impl Halftoner {
    pub(crate) fn new(bitmap: &Bitmap, settings: &ImageSettings) -> Self {
        let bytes = bitmap.width.count().div_ceil(8);
        Self {
            format: bitmap.format,
            pattern: settings.pattern,
            background: settings.background(),
            ink_table: tone::ink_table(bitmap.format.white(), settings),
            y: 0,
            ink: vec![0; bytes * 8],
            errors: vec![0; bytes * 8 + 1],
            dots: vec![0; bytes],
        }
    }

    /// The top bit is leftmost and 1 is black. Bits past the bitmap's width mean nothing.
    pub(crate) fn row(&mut self, row: &[u8]) -> &[u8] {
        let white = self.format.white();
        let table = &self.ink_table;
        match self.format {
            PixelFormat::Bits(_) => {
                let flip = white ^ self.background;
                self.dots.iter_mut().zip(row).for_each(|(dots, bits)| *dots = bits ^ flip);
            }
            // Folding, unlike `all`, vectorises.
            _ if row.iter().fold(0, |ink, sample| ink | (sample ^ white)) == 0 => {
                self.dots.fill(self.background);
                if self.pattern == Pattern::ErrorDiffusion {
                    self.errors.fill(0);
                }
            }
            PixelFormat::Grey(_) => {
                self.ink.iter_mut().zip(row).for_each(|(ink, &sample)| *ink = table[usize::from(sample)]);
                self.screen();
            }
            PixelFormat::Rgb => {
                self.ink.iter_mut().zip(row.chunks_exact(3)).for_each(|(ink, rgb)| *ink = table[luma(rgb)]);
                self.screen();
            }
        }
        self.y += 1;
        &self.dots
    }

    fn screen(&mut self) {
        let thresholds = match self.pattern {
            Pattern::Threshold => [MID_GREY; 8],
            Pattern::Ordered => ORDERED_THRESHOLDS[self.y % 8],
            Pattern::ErrorDiffusion => {
                diffuse(&mut self.ink, &mut self.errors);
                [MID_GREY; 8]
            }
        };
        for (dots, ink) in self.dots.iter_mut().zip(self.ink.chunks_exact(8)) {
            *dots = ink
                .iter()
                .zip(thresholds)
                .fold(0, |dots, (&ink, threshold)| (dots << 1) | u8::from(ink > threshold));
        }
    }
}

/// The weights of ITU-R BT.601, in 256ths.
fn luma(rgb: &[u8]) -> usize {
    (77 * usize::from(rgb[0]) + 150 * usize::from(rgb[1]) + 29 * usize::from(rgb[2]) + 128) / 256
}

/// Floyd-Steinberg, in place. Pure black and white take no error, so none bleeds into text or paper.
fn diffuse(row: &mut [u8], errors: &mut [i32]) {
    let mut previous = 0;
    for (x, ink) in row.iter_mut().enumerate() {
        let mut error = 0;
        if !matches!(*ink, 0 | u8::MAX) {
            let wanted = i32::from(*ink) + (errors[x + 1] + 7 * previous) / 16;
            *ink = if wanted > MID_GREY.into() { u8::MAX } else { 0 };
            error = wanted - i32::from(*ink);
        }
        errors[x] += 3 * error;
        errors[x + 1] = 5 * error + previous;
        previous = error;
    }
}

#[cfg(test)]
mod tests {
    use pj::model::Dots;
    use proptest::prelude::*;
    use proptest::sample::select;

    use super::*;
    use crate::page::Polarity::{ZeroIsBlack, ZeroIsWhite};
    use crate::testing::{plain, seeded};

    const PATTERNS: &[Pattern] = &[Pattern::Threshold, Pattern::Ordered, Pattern::ErrorDiffusion];

    fn halftoner(format: PixelFormat, settings: ImageSettings) -> Halftoner {
        Halftoner::new(&Bitmap { width: Dots(256), height: Dots(256), format }, &settings)
    }

    /// The share of black dots, in per cent, in a patch of one colour.
    fn coverage(pattern: Pattern, format: PixelFormat, pixel: &[u8]) -> f32 {
        let mut halftoner = halftoner(format, plain(pattern));
        let row = pixel.repeat(256);
        let black: u32 =
            (0..256).map(|_| halftoner.row(&row).iter().map(|dots| dots.count_ones()).sum::<u32>()).sum();
        black as f32 / 655.36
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
        fn black_and_white_pass_dot_for_dot(
            rows: [[u8; 32]; 4],
            pattern in select(PATTERNS),
            brightness in select(Adjustment::all().collect::<Vec<_>>()),
            contrast in select(Adjustment::all().collect::<Vec<_>>()),
            negative: bool,
        ) {
            let settings = ImageSettings { brightness, contrast, negative, ..plain(pattern) };
            let mut grey = halftoner(PixelFormat::Grey(ZeroIsBlack), settings);
            let mut bits = halftoner(PixelFormat::Bits(ZeroIsWhite), settings);
            for dots in rows {
                let samples: Vec<u8> = (0..256).map(|x| if dots[x / 8] << (x % 8) >= 0x80 { 0 } else { 255 }).collect();
                let expected = dots.map(|byte| if negative { !byte } else { byte });
                prop_assert_eq!(grey.row(&samples), expected);
                prop_assert_eq!(bits.row(&dots), expected);
            }
        }
    }
}
