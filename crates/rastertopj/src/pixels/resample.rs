//! Scales a picture.

use std::io;

use fast_image_resize::images::{TypedImage, TypedImageRef};
use fast_image_resize::pixels::U8;
use fast_image_resize::{FilterType, ResizeAlg, ResizeOptions, Resizer};

use super::greymap::{Greymap, WHITE};
use crate::geometry::{Rect, Size, Turn};

/// How the pixels of a picture are mixed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Filter {
    /// Not at all.
    Nearest,
    Smooth,
    /// It keeps more narrow bars, and takes three times as long.
    Sharp,
}

/// A strip of so many rows is resampled at a time, which bounds the memory for the steps in between.
const STRIP_ROWS: i32 = 128;
/// The widest filter mixes the pixels within this distance.
const WIDEST_FILTER: f64 = 3.0;
/// A picture with more pixels is a photograph or a fine scan, whose bars are wide enough for the quicker filter.
const MOST_SHARP_PIXELS: i64 = 10_000_000;

/// `part` of `picture`, which lies within it, at `size` and then turned.
pub(crate) fn resample(picture: &Greymap, part: Rect, size: Size, turn: Turn) -> io::Result<Greymap> {
    // Interpolating would round the corners of an enlarged barcode.
    let is_enlarged = size[0] > part.width() || size[1] > part.height();
    let is_line_art = || picture.pixels().iter().all(|&pixel| pixel == 0 || pixel == WHITE);
    let filter = match is_enlarged {
        true if size[0] >= 2 * part.width() && is_line_art() => Filter::Nearest,
        false if 4 * size[0] >= part.width() && part.area() <= MOST_SHARP_PIXELS => Filter::Sharp,
        _ => Filter::Smooth,
    };
    let mut result = Greymap::black(turn.apply(size));
    let edge =
        |row: i32| f64::from(part.top) + f64::from(row) * f64::from(part.height()) / f64::from(size[1]);
    for top in (0..size[1]).step_by(STRIP_ROWS as usize) {
        let strip = Rect::new(0..size[0], top..size[1].min(top + STRIP_ROWS));
        let edges = [[part.left.into(), part.right.into()], [edge(strip.top), edge(strip.bottom)]];
        result.put(&resample_with(picture, edges, strip.size(), filter, turn)?, strip.turned(turn, size));
    }
    Ok(result)
}

/// `part` gives the first and the last edge, across and down, and may cut through pixels. The result is turned last.
pub(crate) fn resample_with(
    picture: &Greymap,
    part: [[f64; 2]; 2],
    size: Size,
    filter: Filter,
    turn: Turn,
) -> io::Result<Greymap> {
    let [[left, right], rows] = part;
    if filter == Filter::Nearest {
        return Ok(resized(picture, part, size, ResizeAlg::Nearest)?.turned(turn));
    }
    // Mixing rows is much quicker than mixing columns, so the columns are turned into rows for that.
    let reach = WIDEST_FILTER * ((right - left) / f64::from(size[0])).max(1.0);
    let columns = [(left - reach).floor().max(0.0), (right + reach).ceil().min(picture.size()[0].into())];
    let with_height = |picture: &Greymap, columns: [f64; 2], rows: [f64; 2], height: i32| {
        let kind = match filter {
            Filter::Sharp => FilterType::Lanczos3,
            _ if f64::from(height) > rows[1] - rows[0] => FilterType::Bilinear,
            _ => FilterType::Custom(
                fast_image_resize::Filter::new("Hermite", hermite, 1.0).map_err(io::Error::other)?,
            ),
        };
        resized(
            picture,
            [columns, rows],
            [(columns[1] - columns[0]) as i32, height],
            ResizeAlg::Convolution(kind),
        )
    };
    let sideways = with_height(picture, columns, rows, size[1])?.turned(Turn::Right);
    let result =
        with_height(&sideways, [0.0, size[1].into()], [left - columns[0], right - columns[0]], size[0])?;
    Ok(result.turned(Turn::Left.then(turn)))
}

fn resized(
    picture: &Greymap,
    [[left, right], [top, bottom]]: [[f64; 2]; 2],
    size: Size,
    algorithm: ResizeAlg,
) -> io::Result<Greymap> {
    // The error of arithmetic must not take the part past the picture's edge.
    let within =
        |from: f64, to: f64| if from + (to - from) > to { (to - from).next_down() } else { to - from };
    let options =
        ResizeOptions::new().resize_alg(algorithm).crop(left, top, within(left, right), within(top, bottom));
    let mut result = Greymap::black(size);
    let ([from_width, from_height], [width, height]) =
        (picture.size().map(|it| it as u32), size.map(|it| it as u32));
    let source = TypedImageRef::<U8>::from_buffer(from_width, from_height, picture.pixels())
        .map_err(io::Error::other)?;
    let mut target =
        TypedImage::<U8>::from_buffer(width, height, result.pixels_mut()).map_err(io::Error::other)?;
    Resizer::new().resize_typed(&source, &mut target, &options).map_err(io::Error::other)?;
    Ok(result)
}

/// It is as sharp as Hamming's filter, and has no sine to work out for each column.
fn hermite(distance: f64) -> f64 {
    let distance = distance.abs().min(1.0);
    1.0 - distance * distance * (3.0 - 2.0 * distance)
}
