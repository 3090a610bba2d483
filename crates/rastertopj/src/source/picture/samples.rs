//! Samples of 8 bits to grey on white paper.

use crate::pixels::WHITE;
use crate::pixels::luma;

/// What the first samples of a pixel mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::source) enum Colour {
    Grey,
    Rgb,
    /// 0 is no ink.
    Cmyk,
}

/// What the last sample of a pixel means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::source) enum Alpha {
    /// Nothing more: the picture is opaque.
    None,
    Straight,
    /// The colour has been multiplied by it.
    Premultiplied,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::source) struct Samples {
    pub(in crate::source) colour: Colour,
    pub(in crate::source) alpha: Alpha,
    /// Samples in each pixel, which are at least those of the colour and the alpha.
    pub(in crate::source) count: usize,
}

impl Samples {
    pub(in crate::source) fn to_grey(self, samples: &[u8], greys: &mut [u8]) {
        match self.colour {
            Colour::Grey if self.count == 1 => greys.copy_from_slice(&samples[..greys.len()]),
            Colour::Grey => self.convert(samples, greys, |pixel| pixel[0]),
            // With a count that is known, the loop vectorises.
            Colour::Rgb if (self.count, self.alpha) == (3, Alpha::None) => {
                greys
                    .iter_mut()
                    .zip(samples.as_chunks::<3>().0)
                    .for_each(|(grey, pixel)| *grey = luma(pixel));
            }
            Colour::Rgb => self.convert(samples, greys, luma),
            Colour::Cmyk => {
                self.convert(samples, greys, |pixel| times(WHITE - luma(pixel), WHITE - pixel[3]))
            }
        }
    }

    #[inline(always)]
    fn convert(self, samples: &[u8], greys: &mut [u8], grey_of: impl Fn(&[u8]) -> u8) {
        for (grey, pixel) in greys.iter_mut().zip(samples.chunks_exact(self.count)) {
            let (colour, alpha) = (grey_of(pixel), pixel[self.count - 1]);
            *grey = match self.alpha {
                Alpha::None => colour,
                Alpha::Straight => WHITE - times(WHITE - colour, alpha),
                Alpha::Premultiplied => colour.saturating_add(WHITE - alpha),
            };
        }
    }
}

/// The product of two fractions of 255.
fn times(a: u8, b: u8) -> u8 {
    ((u16::from(a) * u16::from(b) + 127) / 255) as u8
}

#[cfg(test)]
mod tests {
    use super::*;

    fn grey(colour: Colour, alpha: Alpha, pixel: &[u8]) -> u8 {
        let mut grey = [0];
        Samples { colour, alpha, count: pixel.len() }.to_grey(pixel, &mut grey);
        grey[0]
    }

    #[test]
    fn what_is_transparent_is_paper() {
        assert_eq!(
            [0, 128, 255].map(|alpha| grey(Colour::Grey, Alpha::Straight, &[0, alpha])),
            [255, 127, 0]
        );
        assert_eq!(grey(Colour::Rgb, Alpha::Premultiplied, &[128, 128, 128, 128]), 255);
    }

    #[test]
    fn inks_darken_by_the_weights_of_bt_601() {
        let inks = [[0, 0, 0, 0], [0, 0, 255, 0], [0, 0, 0, 255], [255, 255, 255, 0]];
        assert_eq!(inks.map(|pixel| grey(Colour::Cmyk, Alpha::None, &pixel)), [255, 226, 0, 0]);
    }
}
