//! The page header, and the checks that make its numbers safe to use.

use byteorder::{BigEndian, ByteOrder};
use pj::model::{Dots, Family, Model, Points};
use pj::problem::Problem;
use pj::tr;

use super::{RasterPage, Version};
use crate::geometry::Dpi;
use crate::page::{Bitmap, PixelFormat, Polarity, RenderedPage, SIZE_TOLERANCE};

pub(super) const LEN: usize = 1796;
pub(super) const V1_LEN: usize = 420;
pub(super) const APPLE_LEN: usize = 32;

/// The colour spaces of `cups_cspace_t` that are known here.
const W: u32 = 0;
const RGB: u32 = 1;
const K: u32 = 3;
const CMYK: u32 = 6;
const SGRAY: u32 = 18;
const SRGB: u32 = 19;
const ADOBE_RGB: u32 = 20;
/// A page that is to be scaled has one of these resolutions.
const RESOLUTIONS: std::ops::RangeInclusive<u32> = 30..=2400;

/// Pages up to this many times the widest paper are clipped. Wider ones are refused.
const MAX_OVERWIDTH: f32 = 4.0;
/// A bitmap may overhang its page by this factor, which is less than 300 dpi to 200 dpi.
const MAX_OVERHANG: f32 = 1.25;
/// An RJ prints a page that is too long for it as several.
const LONGEST_RJ_PAGE: Points = Points(12_000.0 * Points::MM.0);
/// The default of cupsd's `MaxCopies`.
const MAX_COPIES: u32 = 9999;

#[derive(Debug, PartialEq, thiserror::Error)]
#[error("{}", self.problem())]
pub(crate) enum HeaderError {
    Resolution { x: u32, y: u32, model: &'static Model },
    Format { space: u32, bits: u32 },
    TooLong { length: Points, max: Points, model: &'static str },
    TooWide { width: Points, max: Points, model: &'static str },
    Inconsistent(&'static str),
}

impl HeaderError {
    pub(super) fn problem(&self) -> Problem {
        match self {
            Self::Resolution { x, y, model } => {
                let (name, dpi) = (model.name, model.resolution.dpi());
                Problem::new(
                    tr!("the raster is {x} x {y} dpi and the {name} prints {dpi} dpi", x, y, name, dpi),
                    tr!("Render the document at {dpi} dpi", dpi),
                )
            }
            Self::Format { space, bits } => Problem::new(
                tr!("colour space {space} with {bits} bits a pixel is not supported", space, bits),
                tr!("Render the document as 1-bit or 8-bit grey, or as 24-bit RGB"),
            ),
            Self::TooLong { length, max, model } => Problem::new(
                tr!("it is {length} long and the {model} prints at most {max}", length, model, max),
                tr!("Choose a shorter paper size"),
            ),
            Self::TooWide { width, max, model } => Problem::new(
                tr!("it is {width} wide and the {model} takes at most {max}", width, model, max),
                tr!("Choose a narrower paper size"),
            ),
            Self::Inconsistent(cause) => Problem::new(
                tr!("the raster header is inconsistent: {cause}", cause),
                tr!("Render the document again"),
            ),
        }
    }
}

/// The fields of `cups_page_header2_t` that matter here, unchecked.
#[derive(Debug, Default)]
pub(super) struct Header {
    is_pwg: bool,
    hw_resolution: [u32; 2],
    imaging_bounding_box: [u32; 4],
    num_copies: u32,
    page_size: [u32; 2],
    cups_width: u32,
    cups_height: u32,
    cups_bits_per_color: u32,
    cups_bits_per_pixel: u32,
    cups_bytes_per_line: u32,
    cups_color_space: u32,
    cups_page_size: [f32; 2],
    cups_imaging_bbox: [f32; 4],
    cups_page_size_name: String,
}

impl Header {
    pub(super) fn read<E: ByteOrder>(bytes: &[u8; LEN], version: Version) -> Self {
        let integer = |offset: usize| E::read_u32(&bytes[offset..]);
        let float = |offset: usize| E::read_f32(&bytes[offset..]);
        let text = |offset: usize| {
            let field = bytes[offset..offset + 64].split(|&byte| byte == 0).next();
            String::from_utf8_lossy(field.unwrap_or_default()).into_owned()
        };
        Self {
            // `imagetoraster` copies this class from our PPDs into a cropped raster of version 3.
            is_pwg: version == Version::V2 && text(0) == "PwgRaster",
            hw_resolution: [276, 280].map(integer),
            imaging_bounding_box: [284, 288, 292, 296].map(integer),
            num_copies: integer(340),
            page_size: [352, 356].map(integer),
            cups_width: integer(372),
            cups_height: integer(376),
            cups_bits_per_color: integer(384),
            cups_bits_per_pixel: integer(388),
            cups_bytes_per_line: integer(392),
            cups_color_space: integer(400),
            cups_page_size: [428, 432].map(float),
            cups_imaging_bbox: [436, 440, 444, 448].map(float),
            cups_page_size_name: text(1732),
        }
    }

    /// Apple's header names no paper and has no margins, so the page is as large as its pixels.
    pub(super) fn read_apple(bytes: &[u8; LEN]) -> Self {
        let [width, height, dpi] = [12, 16, 20].map(|offset| BigEndian::read_u32(&bytes[offset..]));
        let bits = u32::from(bytes[0]);
        Self {
            is_pwg: true,
            hw_resolution: [dpi; 2],
            cups_width: width,
            cups_height: height,
            cups_bits_per_color: 8,
            cups_bits_per_pixel: bits,
            cups_bytes_per_line: width.saturating_mul(bits / 8),
            cups_color_space: match bytes[1] {
                0 | 4 => SGRAY,
                1 | 3 | 5 => SRGB,
                _ => CMYK,
            },
            cups_page_size: [width, height].map(|side| side as f32 * Points::INCH.0 / dpi as f32),
            ..Self::default()
        }
    }

    /// The bitmap, and its resolution across and down. Its size is not limited yet.
    pub(super) fn picture(self) -> Result<(Bitmap, [Dpi; 2]), HeaderError> {
        require(
            self.hw_resolution.iter().all(|dpi| RESOLUTIONS.contains(dpi)),
            tr!("it has no valid resolution"),
        )?;
        let bitmap = self.bitmap()?;
        self.check_row_length(&bitmap)?;
        Ok((bitmap, self.hw_resolution.map(|dpi| Dpi(dpi.into()))))
    }

    fn bitmap(&self) -> Result<Bitmap, HeaderError> {
        let dots = |count| Dots(i32::try_from(count).unwrap_or(i32::MAX));
        let bitmap =
            Bitmap { width: dots(self.cups_width), height: dots(self.cups_height), format: self.format()? };
        require(self.cups_width > 0 && self.cups_height > 0, tr!("the bitmap is empty")).map(|()| bitmap)
    }

    fn check_row_length(&self, bitmap: &Bitmap) -> Result<(), HeaderError> {
        let bits = u64::from(self.cups_width) * bitmap.format.bits_per_pixel() as u64;
        require(
            bits.div_ceil(8) == u64::from(self.cups_bytes_per_line),
            tr!("the row length does not match the width"),
        )
    }

    pub(super) fn check(self, model: &'static Model) -> Result<RasterPage, HeaderError> {
        let [x, y] = self.hw_resolution;
        if self.hw_resolution != [u32::from(model.resolution.dpi()); 2] {
            return Err(HeaderError::Resolution { x, y, model });
        }
        let bitmap = self.bitmap()?;
        require(self.num_copies <= MAX_COPIES, tr!("it asks for more than 9999 copies"))?;

        // The float fields are exact. Version 1 and PWG raster have only whole points.
        let size = exact_or_whole(self.cups_page_size, self.page_size);
        require(size.iter().all(|side| side.is_finite() && *side >= 1.0), tr!("the page has no valid size"))?;
        check_limits(&bitmap, size, model)?;
        self.check_row_length(&bitmap)?;

        let has_exact_box = self.cups_imaging_bbox != [0.0; 4];
        let page = RenderedPage {
            bitmap,
            size: size.map(Points),
            offset: self.offset(size)?,
            offset_error: Points(if has_exact_box { 0.0 } else { 1.0 }),
            size_name: self.cups_page_size_name,
        };
        Ok(RasterPage { page, copies: self.num_copies.max(1) })
    }

    fn format(&self) -> Result<PixelFormat, HeaderError> {
        let (space, bits) = (self.cups_color_space, self.cups_bits_per_pixel);
        let (format, bits_per_color) = match (space, bits) {
            (W | SGRAY, 1) => (PixelFormat::Bits(Polarity::ZeroIsBlack), 1),
            (K, 1) => (PixelFormat::Bits(Polarity::ZeroIsWhite), 1),
            (W | SGRAY, 8) => (PixelFormat::Grey(Polarity::ZeroIsBlack), 8),
            (K, 8) => (PixelFormat::Grey(Polarity::ZeroIsWhite), 8),
            (RGB | SRGB | ADOBE_RGB, 24) => (PixelFormat::Rgb, 8),
            _ => return Err(HeaderError::Format { space, bits }),
        };
        require(
            self.cups_bits_per_color == bits_per_color,
            tr!("the bits of a colour and of a pixel do not match"),
        )?;
        Ok(format)
    }

    fn offset(&self, [width, length]: [f32; 2]) -> Result<Option<[Points; 2]>, HeaderError> {
        let bounds = exact_or_whole(self.cups_imaging_bbox, self.imaging_bounding_box);
        // PWG raster covers the whole sheet, whatever its box says.
        if self.is_pwg || bounds == [0.0; 4] {
            return Ok(None);
        }
        let [left, bottom, right, top] = bounds;
        let meets_page = |from: f32, to: f32, side: f32| {
            -side < from && from < to.min(side) && 0.0 < to && to < 2.0 * side
        };
        require(
            meets_page(left, right, width) && meets_page(bottom, top, length),
            tr!("the imaging box is not on the page"),
        )?;
        Ok(Some([left, length - top].map(Points)))
    }
}

fn check_limits(
    bitmap: &Bitmap,
    [page_width, page_length]: [f32; 2],
    model: &Model,
) -> Result<(), HeaderError> {
    let points = |dots| model.resolution.points(dots).0;
    let [_, largest] = model.custom_limits();
    let (width, length) = (points(bitmap.width).max(page_width), points(bitmap.height).max(page_length));
    let max_length = if model.family() == Family::Rj { LONGEST_RJ_PAGE.0 } else { points(largest.length) };
    let max_width = points(largest.width);
    if length > max_length + SIZE_TOLERANCE.0 {
        return Err(HeaderError::TooLong {
            length: Points(length),
            max: Points(max_length),
            model: model.name,
        });
    }
    if width > max_width * MAX_OVERWIDTH {
        return Err(HeaderError::TooWide { width: Points(width), max: Points(max_width), model: model.name });
    }
    require(
        width <= page_width * MAX_OVERHANG && length <= page_length * MAX_OVERHANG,
        tr!("the bitmap is much larger than its page"),
    )
}

fn exact_or_whole<const N: usize>(exact: [f32; N], whole: [u32; N]) -> [f32; N] {
    if exact == [0.0; N] { whole.map(|value| value as f32) } else { exact }
}

fn require(holds: bool, otherwise: &'static str) -> Result<(), HeaderError> {
    if holds { Ok(()) } else { Err(HeaderError::Inconsistent(otherwise)) }
}
