//! Grey pictures, and the few things that the measurements do to them.

use std::f32::consts::PI;
use std::fs::File;
use std::io::{BufReader, BufWriter};
use std::path::Path;

use crate::tools::{RASTER_START, Result};

/// Left, top, width and height.
pub type Area = [usize; 4];

/// A resampling filter.
#[derive(Clone, Copy)]
pub enum Kernel {
    Bilinear,
    Lanczos,
}

impl Kernel {
    fn weight(self, distance: f32) -> f32 {
        let sinc = |x: f32| if x == 0.0 { 1.0 } else { (PI * x).sin() / (PI * x) };
        match self {
            Self::Bilinear => (1.0 - distance.abs()).max(0.0),
            Self::Lanczos if distance.abs() < 3.0 => sinc(distance) * sinc(distance / 3.0),
            Self::Lanczos => 0.0,
        }
    }
}

#[derive(Clone)]
pub struct Picture {
    pub width: usize,
    pub height: usize,
    /// 0 is black.
    pub samples: Vec<u8>,
}

impl Picture {
    pub fn from_fn(width: usize, height: usize, mut sample: impl FnMut(usize, usize) -> u8) -> Self {
        let samples = (0..width * height).map(|index| sample(index % width, index / width)).collect();
        Self { width, height, samples }
    }

    /// The first page of an uncompressed raster of this machine, 8-bit W or 1-bit K.
    pub fn from_raster(raster: &[u8]) -> Self {
        let field = |offset: usize| {
            u32::from_ne_bytes(std::array::from_fn(|byte| raster[4 + offset + byte])) as usize
        };
        let (width, height, bits, row_bytes) = (field(372), field(376), field(388), field(392));
        let pixels = &raster[RASTER_START..];
        Self::from_fn(width, height, |x, y| match bits {
            1 => dot(pixels[y * row_bytes + x / 8] << (x % 8) >= 0x80),
            _ => pixels[y * row_bytes + x],
        })
    }

    /// Reads a grey PNG.
    pub fn load(path: &Path) -> Result<Self> {
        let file = File::open(path).map_err(|error| format!("{}: {error}", path.display()))?;
        let mut decoder = png::Decoder::new(BufReader::new(file));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info()?;
        let mut bytes = vec![0; reader.output_buffer_size().ok_or("the picture is too large")?];
        let info = reader.next_frame(&mut bytes)?;
        let samples = bytes.into_iter().step_by(info.color_type.samples()).collect();
        Ok(Self { width: info.width as usize, height: info.height as usize, samples })
    }

    pub fn save(&self, path: &Path) -> Result<()> {
        let mut encoder =
            png::Encoder::new(BufWriter::new(File::create(path)?), self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Grayscale);
        encoder.set_filter(png::Filter::NoFilter);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&self.samples)?;
        Ok(writer.finish()?)
    }

    /// White outside the picture.
    pub fn at(&self, x: usize, y: usize) -> u8 {
        if x < self.width && y < self.height { self.samples[y * self.width + x] } else { u8::MAX }
    }

    pub fn crop(&self, [left, top, width, height]: Area) -> Self {
        Self::from_fn(width, height, |x, y| self.at(left + x, top + y))
    }

    pub fn enlarged(&self, factor: usize) -> Self {
        Self::from_fn(self.width * factor, self.height * factor, |x, y| self.at(x / factor, y / factor))
    }

    /// Scales by `factor`, and moves right and down by `shift` new pixels.
    pub fn resampled(&self, factor: f32, shift: f32, kernel: Kernel) -> Self {
        let stretch = factor.recip().max(1.0);
        let along_rows = |source: &Self| {
            let width = (source.width as f32 * factor) as usize;
            Self::from_fn(source.height, width, |y, x| {
                let centre = (x as f32 + 0.5 - shift) / factor - 0.5;
                let (mut sum, mut total) = (0.0, 0.0);
                for tap in (centre - 3.0 * stretch) as isize..=(centre + 3.0 * stretch) as isize {
                    let weight = kernel.weight((tap as f32 - centre) / stretch);
                    sum += weight * f32::from(source.at(tap.clamp(0, source.width as isize - 1) as usize, y));
                    total += weight;
                }
                (sum / total).round() as u8
            })
        };
        // Each pass also swaps the axes.
        along_rows(&along_rows(self))
    }

    /// Smoothed by weights of 1, 2, 1 in each direction.
    pub fn blurred(&self) -> Self {
        Self::from_fn(self.width, self.height, |x, y| {
            let weighted = |cell: usize| {
                let sample = self.at((x + cell % 3).wrapping_sub(1), (y + cell / 3).wrapping_sub(1));
                [1, 2, 1][cell % 3] * [1, 2, 1][cell / 3] * u32::from(sample)
            };
            (((0..9).map(weighted).sum::<u32>() + 8) / 16) as u8
        })
    }

    /// Pictures of one size, in `columns`, with white between them.
    pub fn grid(pictures: &[Self], columns: usize) -> Self {
        const GUTTER: usize = 12;
        let (across, down) = (pictures[0].width + GUTTER, pictures[0].height + GUTTER);
        Self::from_fn(across * columns - GUTTER, down * (pictures.len() / columns) - GUTTER, |x, y| {
            pictures[y / down * columns + x / across].at(x % across, y % down)
        })
    }
}

pub fn dot(is_black: bool) -> u8 {
    if is_black { 0 } else { u8::MAX }
}
