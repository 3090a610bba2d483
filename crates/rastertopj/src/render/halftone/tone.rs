//! Brightness, contrast and negative, as one table. Whole numbers keep it equal on every processor.

use super::{Adjustment, ImageSettings};

/// Goes as far from `from` to `to` as `adjustment` says, or away from it when that is negative.
fn blend(adjustment: Adjustment, from: i64, to: i64) -> i64 {
    from + (to - from) * i64::from(adjustment.0) / i64::from(Adjustment::LIMIT)
}

/// The ink (0 is none) for each sample of a format whose white is `white`.
///
/// Both curves keep black and white as they are, so text stays solid and paper stays clean.
pub(super) fn ink_table(white: u8, settings: &ImageSettings) -> [u8; 256] {
    // The extra 8 bits keep rounding from making the curves fall anywhere.
    const STEP: i64 = 256;
    const FULL: i64 = 255 * STEP;
    std::array::from_fn(|sample| {
        let ink = i64::from(sample as u8 ^ white ^ settings.background()) * STEP;
        let ink = blend(settings.contrast, ink, ink * ink * (3 * FULL - 2 * ink) / (FULL * FULL));
        let ink = blend(settings.brightness, ink, ink * ink / FULL);
        ((ink + STEP / 2) / STEP) as u8
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::halftone::Pattern;
    use crate::testing::plain;

    fn table(brightness: i8, contrast: i8) -> [u8; 256] {
        let (brightness, contrast) = (Adjustment(brightness), Adjustment(contrast));
        ink_table(0, &ImageSettings { brightness, contrast, ..plain(Pattern::Threshold) })
    }

    #[test]
    fn zero_changes_nothing() {
        assert!(table(0, 0).into_iter().eq(0..=255));
    }

    #[test]
    fn every_curve_rises_from_white_to_black() {
        for brightness in -50..=50 {
            for contrast in -50..=50 {
                let table = table(brightness, contrast);
                assert!(table.is_sorted() && (table[0], table[255]) == (0, 255), "{brightness} {contrast}");
            }
        }
    }

    #[test]
    fn the_limits_have_the_documented_effect() {
        let percent =
            |brightness, contrast, ink: usize| (f32::from(table(brightness, contrast)[ink]) / 2.55).round();
        assert_eq!([percent(50, 0, 128), percent(-50, 0, 128)], [25.0, 75.0]);
        assert_eq!([percent(0, 50, 64), percent(0, -50, 64)], [16.0, 35.0]);
    }
}
