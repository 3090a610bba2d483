//! Lengths as users and IPP give them.

use std::fmt;

use crate::model::{Dots, Model, Points};

/// A length in hundredths of a millimetre, as IPP counts. It displays as a number of millimetres.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Length(pub i32);

impl Length {
    pub const fn of_mm(mm: i32) -> Self {
        Self(100 * mm)
    }

    pub fn of_points(points: Points) -> Self {
        Self((100.0 * points.0 / Points::MM.0).round() as i32)
    }

    pub fn of_dots(dots: Dots, model: &Model) -> Self {
        Self::of_points(model.resolution.points(dots))
    }

    pub fn mm(self) -> f64 {
        f64::from(self.0) / 100.0
    }

    pub fn points(self) -> Points {
        Points(self.mm() as f32 * Points::MM.0)
    }

    pub fn dots(self, model: &Model) -> Dots {
        model.resolution.dots(self.points())
    }
}

impl fmt::Display for Length {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.mm().fmt(f)
    }
}
