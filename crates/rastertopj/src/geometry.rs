//! Rectangles of pixels, quarter turns and scales.

use std::fmt;
use std::ops::{Div, Mul, Range};

use pj::model::{Resolution, Span};
use serde::{Deserialize, Serialize};

const MM_PER_INCH: f64 = 25.4;

/// A width and a height, in pixels. Index it with an [`Axis`].
pub(crate) type Size = [i32; 2];

/// A direction on a page. As a number it is the index into a [`Size`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Axis {
    /// From left to right.
    Across = 0,
    /// From top to bottom, as the paper moves.
    Along = 1,
}

impl Axis {
    pub(crate) const BOTH: [Self; 2] = [Self::Across, Self::Along];

    pub(crate) fn other(self) -> Self {
        if self == Self::Across { Self::Along } else { Self::Across }
    }
}

/// A rotation by quarters. `Left` is anticlockwise, which is how CUPS turns a landscape page.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Turn {
    None,
    Left,
    Half,
    Right,
}

impl Turn {
    pub(crate) const ALL: [Self; 4] = [Self::None, Self::Left, Self::Half, Self::Right];

    pub(crate) fn is_sideways(self) -> bool {
        matches!(self, Self::Left | Self::Right)
    }

    /// This turn followed by `other`.
    pub(crate) fn then(self, other: Self) -> Self {
        Self::ALL[(self as usize + other as usize) % 4]
    }

    /// A pair with a value for each axis, as it is after this turn.
    pub(crate) fn apply<T>(self, [across, along]: [T; 2]) -> [T; 2] {
        if self.is_sideways() { [along, across] } else { [across, along] }
    }
}

/// A factor for both axes. It displays as a percentage.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Scale(pub(crate) f64);

impl Scale {
    pub(crate) const FULL: Self = Self(1.0);

    /// The scale that makes `from` pixels into `to`.
    pub(crate) fn between(from: i32, to: i32) -> Self {
        Self(f64::from(to) / f64::from(from.max(1)))
    }

    /// The largest scale at which `size` fits into `room`.
    pub(crate) fn to_fit(size: Size, room: Size) -> Self {
        Self::between(size[0], room[0]).min(Self::between(size[1], room[1]))
    }

    pub(crate) fn min(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    pub(crate) fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }

    /// Whether the two differ by no more than the error of arithmetic.
    pub(crate) fn is(self, other: Self) -> bool {
        (self.0 / other.0 - 1.0).abs() < 1e-9
    }

    /// `pixels` at this scale, to the nearest pixel.
    pub(crate) fn of(self, pixels: i32) -> i32 {
        (f64::from(pixels) * self.0).round() as i32
    }
}

impl Mul for Scale {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0)
    }
}

impl Div for Scale {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        Self(self.0 / other.0)
    }
}

impl fmt::Display for Scale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.0}%", self.0 * 100.0)
    }
}

/// How many pixels stand for an inch of the document.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
pub(crate) struct Dpi(pub(crate) f64);

impl Dpi {
    /// The resolution at which `pixels` cover `mm` millimetres.
    pub(crate) fn spanning(pixels: i32, mm: f64) -> Self {
        Self(f64::from(pixels) * MM_PER_INCH / mm)
    }

    /// The pixels in `mm` millimetres, and at least one.
    pub(crate) fn mm(self, mm: f64) -> i32 {
        ((mm * self.0 / MM_PER_INCH).round() as i32).max(1)
    }
}

impl From<Resolution> for Dpi {
    fn from(resolution: Resolution) -> Self {
        Self(resolution.dpi().into())
    }
}

impl Mul<Scale> for Dpi {
    type Output = Self;
    fn mul(self, scale: Scale) -> Self {
        Self(self.0 * scale.0)
    }
}

impl Div<Scale> for Dpi {
    type Output = Self;
    fn div(self, scale: Scale) -> Self {
        Self(self.0 / scale.0)
    }
}

/// The pixels from `left` and `top` up to, but without, `right` and `bottom`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Rect {
    pub(crate) left: i32,
    pub(crate) top: i32,
    pub(crate) right: i32,
    pub(crate) bottom: i32,
}

impl Rect {
    pub(crate) fn new(columns: Range<i32>, rows: Range<i32>) -> Self {
        Self { left: columns.start, top: rows.start, right: columns.end, bottom: rows.end }
    }

    pub(crate) fn of_size([width, height]: Size) -> Self {
        Self::new(0..width, 0..height)
    }

    pub(crate) fn of_spans(columns: Span, lines: Span) -> Self {
        Self::new(columns.start.0..columns.end().0, lines.start.0..lines.end().0)
    }

    pub(crate) fn range(self, axis: Axis) -> Range<i32> {
        match axis {
            Axis::Across => self.left..self.right,
            Axis::Along => self.top..self.bottom,
        }
    }

    pub(crate) fn len(self, axis: Axis) -> i32 {
        self.size()[axis as usize]
    }

    pub(crate) fn width(self) -> i32 {
        self.right - self.left
    }

    pub(crate) fn height(self) -> i32 {
        self.bottom - self.top
    }

    pub(crate) fn size(self) -> Size {
        [self.width(), self.height()]
    }

    pub(crate) fn area(self) -> i64 {
        i64::from(self.width()) * i64::from(self.height())
    }

    /// The smallest rectangle that holds both.
    pub(crate) fn union(self, other: Self) -> Self {
        Self::new(
            self.left.min(other.left)..self.right.max(other.right),
            self.top.min(other.top)..self.bottom.max(other.bottom),
        )
    }

    pub(crate) fn intersection(self, other: Self) -> Option<Self> {
        let columns = self.left.max(other.left)..self.right.min(other.right);
        let rows = self.top.max(other.top)..self.bottom.min(other.bottom);
        (!columns.is_empty() && !rows.is_empty()).then(|| Self::new(columns, rows))
    }

    pub(crate) fn contains(self, other: Self) -> bool {
        self.union(other) == self
    }

    /// The pixels between the two on `axis`. They are none if the two overlap on it.
    pub(crate) fn gap_to(self, other: Self, axis: Axis) -> Range<i32> {
        let (ours, theirs) = (self.range(axis), other.range(axis));
        ours.end.min(theirs.end)..ours.start.max(theirs.start)
    }

    pub(crate) fn grown(self, [across, along]: Size) -> Self {
        Self::new(self.left - across..self.right + across, self.top - along..self.bottom + along)
    }

    pub(crate) fn moved(self, [across, along]: Size) -> Self {
        Self::new(self.left + across..self.right + across, self.top + along..self.bottom + along)
    }

    /// The same pixels, counted from the top left corner of `origin`.
    pub(crate) fn relative_to(self, origin: Self) -> Self {
        self.moved([-origin.left, -origin.top])
    }

    /// Each edge goes to the nearest pixel, and at least one pixel is left.
    pub(crate) fn scaled(self, scale: Scale) -> Self {
        let (left, top) = (scale.of(self.left), scale.of(self.top));
        let past = |start: i32, end: i32| scale.of(end).max(start.saturating_add(1));
        Self::new(left..past(left, self.right), top..past(top, self.bottom))
    }

    /// The pixels that hold all of this rectangle at `scale`.
    pub(crate) fn covering(self, scale: Scale) -> Self {
        let range = |axis| {
            let Range { start, end } = self.range(axis);
            (f64::from(start) * scale.0).floor() as i32..(f64::from(end) * scale.0).ceil() as i32
        };
        Self::new(range(Axis::Across), range(Axis::Along))
    }

    pub(crate) fn transposed(self) -> Self {
        Self::new(self.top..self.bottom, self.left..self.right)
    }

    /// Where this rectangle lies after a picture of the size `whole` has been turned.
    pub(crate) fn turned(self, turn: Turn, [width, height]: Size) -> Self {
        let from_right = width - self.right..width - self.left;
        let from_bottom = height - self.bottom..height - self.top;
        match turn {
            Turn::None => self,
            Turn::Left => Self::new(self.top..self.bottom, from_right),
            Turn::Half => Self::new(from_right, from_bottom),
            Turn::Right => Self::new(from_bottom, self.left..self.right),
        }
    }
}

/// The number of pixels in `range`, which is 0 if it runs backwards.
pub(crate) fn extent(range: &Range<i32>) -> i32 {
    (range.end - range.start).max(0)
}

/// Whether each side of `size` is within a tenth of that of `other`.
pub(crate) fn is_about(size: Size, other: Size) -> bool {
    (0..2).all(|axis| (size[axis] - other[axis]).abs() <= other[axis] / 10)
}
