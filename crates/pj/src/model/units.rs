//! Lengths as the printer counts them (dots) and as CUPS does (points).

use std::fmt;
use std::ops::{Add, Sub};

const POINTS_PER_INCH: f32 = 72.0;
const MM_PER_INCH: f32 = 25.4;

/// A length or position in printer dots. Negative lies left of or above the origin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Dots(pub i32);

impl Dots {
    /// This length as a number of dots or lines; zero when negative.
    pub fn count(self) -> usize {
        usize::try_from(self.0).unwrap_or(0)
    }
}

impl Add for Dots {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Sub for Dots {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

/// A length in PostScript points. It displays as millimetres.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Points(pub f32);

impl Points {
    /// One inch.
    pub const INCH: Self = Self(POINTS_PER_INCH);
    /// One millimetre.
    pub const MM: Self = Self(POINTS_PER_INCH / MM_PER_INCH);
}

impl fmt::Display for Points {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1} mm", self.0 / Self::MM.0)
    }
}

/// The resolution of a print head, the same along and across the paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Resolution {
    /// 200 dots per inch.
    Dpi200,
    /// 300 dots per inch.
    Dpi300,
    /// 203 dots per inch.
    Dpi203,
}

impl Resolution {
    /// Dots per inch.
    pub fn dpi(self) -> u16 {
        match self {
            Self::Dpi200 => 200,
            Self::Dpi203 => 203,
            Self::Dpi300 => 300,
        }
    }

    /// The whole number of dots nearest to `length`.
    pub fn dots(self, length: Points) -> Dots {
        Dots((length.0 * f32::from(self.dpi()) / POINTS_PER_INCH).round() as i32)
    }

    /// `length` in points.
    pub fn points(self, length: Dots) -> Points {
        Points(length.0 as f32 * POINTS_PER_INCH / f32::from(self.dpi()))
    }
}
