//! A flat background, and the contrast at which shapes part from it.

use wide::u8x16;

use crate::render::halftone::auto::rules::NEAR_WHITE;
use crate::render::halftone::auto::window::Row;

const LANES: usize = 16;

/// A flat tone, and the side of it on which its letters lie.
#[derive(Clone, Copy, Debug)]
pub(super) struct Background {
    pub(super) ink: u8,
    /// Flipping these bits of any ink makes the letters the higher values.
    flip: u8,
}

impl Background {
    pub(super) const PAPER: Self = Self { ink: 0, flip: 0 };

    /// The background of this `ink`, with letters on the side of `letter`.
    pub(super) fn under(letter: u8, ink: u8) -> Self {
        Self { ink, flip: if letter < ink { u8::MAX } else { 0 } }
    }

    #[inline(always)]
    pub(super) fn has_light_letters(self) -> bool {
        self.flip != 0
    }

    /// How far `ink` lies towards the letters.
    #[inline(always)]
    pub(super) fn contrast(self, ink: u8) -> u8 {
        (ink ^ self.flip).saturating_sub(self.ink ^ self.flip)
    }

    /// That of black or white letters.
    pub(super) fn full_contrast(self) -> u8 {
        self.contrast(!self.flip)
    }

    pub(super) fn is_paper(self) -> bool {
        self.ink <= NEAR_WHITE
    }
}

/// The pixels of a shape have more than this contrast with their background.
#[derive(Clone, Copy, Debug)]
pub(super) struct Level {
    pub(super) background: Background,
    pub(super) contrast: u8,
}

impl Level {
    /// For a letter with this `peak` of contrast. A level below the middle keeps fine strokes joined to their stems.
    pub(super) fn of(background: Background, peak: u8) -> Self {
        Self { background, contrast: peak / 4 + peak / 8 }
    }

    /// The last ink that does not pass it, flipped so that the letters are higher.
    #[inline(always)]
    pub(super) fn height(self) -> u8 {
        (self.background.ink ^ self.background.flip).saturating_add(self.contrast)
    }

    #[inline(always)]
    pub(super) fn is_passed_by(self, ink: u8) -> bool {
        self.background.contrast(ink) > self.contrast
    }

    /// A bit for each of the pixels from column `x` that lies `on` this side. The first is the lowest.
    #[inline(always)]
    fn lanes(self, row: &Row, x: isize, on: Side) -> u16 {
        let ink = u8x16::from_array(*row.word(x)) ^ u8x16::splat(self.background.flip);
        let outside = ink.min(u8x16::splat(self.height())).simd_eq(ink).to_bitmask() as u16;
        if on == Side::Outside { outside } else { !outside }
    }

    /// The first column from `start` that lies `on` this side, or `end`.
    #[inline(always)]
    pub(super) fn next(self, row: &Row, on: Side, start: usize, end: usize) -> usize {
        let mut x = start;
        while x < end {
            match self.lanes(row, x as isize, on) {
                0 => x += LANES,
                found => return end.min(x + found.trailing_zeros() as usize),
            }
        }
        end
    }

    /// The first column of the shape's run that holds column `x`.
    #[inline(always)]
    pub(super) fn start_of_run(self, row: &Row, mut x: usize) -> usize {
        while x > 0 {
            match self.lanes(row, x as isize - LANES as isize, Side::Outside) {
                0 => x = x.saturating_sub(LANES),
                found => return x.saturating_sub(found.leading_zeros() as usize),
            }
        }
        0
    }
}

/// Whether a pixel passes a level, and so lies in a shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Inside,
    Outside,
}
