//! A picture's greys or alphas, reduced by a whole factor if it has many more pixels than it gets dots.

use crate::geometry::{Rect, Size};
use crate::pixels::{Greymap, WHITE};

/// The sum of a square of this side fits 16 bits.
const LARGEST_FACTOR: usize = 16;
/// A scan at 600 dpi has twice the pixels of 300 dpi, less the rounding of the page's size.
const FACTOR_ROUNDING: f64 = 0.02;

pub(super) struct Channel {
    pub(super) values: Greymap,
    /// Each value is black or white.
    pub(super) is_line_art: bool,
    is_reduced: bool,
}

impl Channel {
    fn new(values: Greymap, is_reduced: bool) -> Self {
        // Folding, unlike `all`, vectorises.
        let is_pure = |row: &[u8]| row.iter().fold(0, |all, value| all | value.wrapping_sub(WHITE)) <= 1;
        Self { is_line_art: values.pixels().chunks(4096).all(is_pure), values, is_reduced }
    }

    /// Whether it serves for a picture of so many `dots` each way.
    pub(super) fn is_fine_enough(&self, dots: [f64; 2]) -> bool {
        !self.is_reduced
            || (0..2)
                .all(|axis| f64::from(self.values.size()[axis]) * (1.0 + FACTOR_ROUNDING) + 1.0 >= dots[axis])
    }
}

/// Takes a picture's rows from the top.
pub(super) struct Reducer {
    factors: [usize; 2],
    width: usize,
    values: Vec<u8>,
    /// The sum of each column over the rows that are waiting, and how many those are.
    sums: Vec<u16>,
    rows: usize,
}

impl Reducer {
    /// `size` is not empty.
    pub(super) fn new(size: Size, dots: [f64; 2]) -> Self {
        let factors = factors(size, dots);
        let [width, height] = size.map(|side| side as usize);
        let values = Vec::with_capacity(width.div_ceil(factors[0]) * height.div_ceil(factors[1]));
        Self { factors, width, values, sums: vec![0; width], rows: 0 }
    }

    pub(super) fn reduce(picture: Greymap, dots: [f64; 2]) -> Channel {
        if factors(picture.size(), dots) == [1, 1] {
            return Channel::new(picture, false);
        }
        let mut reducer = Self::new(picture.size(), dots);
        (0..picture.size()[1]).for_each(|y| reducer.push(picture.row(y)));
        reducer.finish()
    }

    pub(super) fn push(&mut self, row: &[u8]) {
        if self.factors == [1, 1] {
            return self.values.extend_from_slice(row);
        }
        self.sums.iter_mut().zip(row).for_each(|(sum, &value)| *sum += u16::from(value));
        self.rows += 1;
        if self.rows == self.factors[1] {
            self.flush();
        }
    }

    fn flush(&mut self) {
        // Multiplying is much quicker than dividing each sum.
        let share = |columns: usize| (1_u32 << 16).div_ceil((columns * self.rows) as u32);
        let mean = |sums: &[u16], share: u32| ((u32::from(sums.iter().sum::<u16>()) * share) >> 16) as u8;
        let (squares, whole) = (self.sums.chunks_exact(self.factors[0]), share(self.factors[0]));
        let rest = Some(squares.remainder()).filter(|rest| !rest.is_empty());
        match self.factors[0] {
            2 => self.values.extend(self.sums.as_chunks::<2>().0.iter().map(|pair| mean(pair, whole))),
            _ => self.values.extend(squares.map(|sums| mean(sums, whole))),
        }
        self.values.extend(rest.map(|rest| mean(rest, share(rest.len()))));
        self.sums.fill(0);
        self.rows = 0;
    }

    pub(super) fn finish(mut self) -> Channel {
        if self.rows > 0 {
            self.flush();
        }
        Channel::new(Greymap::new(self.width.div_ceil(self.factors[0]), self.values), self.factors != [1, 1])
    }
}

fn factors(size: Size, dots: [f64; 2]) -> [usize; 2] {
    /// In a shorter side, a last square that is only part full would stretch the picture visibly.
    const LEAST_DOTS: f64 = 200.0;
    /// A smaller picture may be a barcode, whose edges would suffer from being rounded twice.
    const LEAST_PIXELS: i64 = 1_500_000;
    if Rect::of_size(size).area() < LEAST_PIXELS {
        return [1, 1];
    }
    let factor = |axis: usize| f64::from(size[axis]) / dots[axis].max(LEAST_DOTS) * (1.0 + FACTOR_ROUNDING);
    [0, 1].map(|axis| (factor(axis) as usize).clamp(1, LARGEST_FACTOR))
}
