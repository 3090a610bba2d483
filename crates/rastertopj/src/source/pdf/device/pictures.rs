//! Puts a picture on the page, a strip at a time.

use hayro_interpret::kurbo::{self, Affine, Point, Shape as _};
use hayro_interpret::util::x_y_advances;
use hayro_interpret::{FillRule, Image};

use super::channel::Channel;
use super::marks::{Body, OPAQUE, Paint, Plane, mixed};
use super::recorder::{Recorder, area_of, flat_colour};
use super::scan::dot_at;
use super::shapes::filled;
use super::{bars, patterns};
use crate::geometry::{Axis, Rect, Turn};
use crate::pixels::{Filter, Greymap, resample_with};
use crate::source::pdf::protocol::{Cure, Doubt};

/// A strip of a scanned page fits the processor's cache.
const STRIP_ROWS: i32 = 128;
/// A picture whose side leans by less than this many dots is upright.
const LEANING: f64 = 0.5;
/// A picture that is enlarged this much keeps its square pixels, as a small QR code needs. Poppler does the same.
const BLOCKY_FROM: f64 = 4.0;
/// A picture that needs only so many dots more than it has pixels repeats some, which keeps the rest sharp.
const MOST_REPEATED: i32 = 2;

/// `transform` leads from the picture's pixels to dots.
pub(super) fn draw<'a>(
    recorder: &mut Recorder<'a, '_, '_>,
    image: &Image<'a, '_>,
    transform: Affine,
) -> Result<(), Doubt> {
    let transform = transform * Affine::scale_non_uniform(image.width().into(), image.height().into());
    let (square, (across, down)) = (kurbo::Rect::new(0.0, 0.0, 1.0, 1.0), x_y_advances(&transform));
    let reach = transform.transform_rect_bbox(square);
    let dots = bars::snap(reach, &[Some(reach)]).0;
    let Some(bounds) =
        recorder.visible().and_then(|it| it.intersection(dots)).filter(|_| transform.is_finite())
    else {
        return Ok(());
    };
    let (picture, stencil_paint) =
        recorder.session.caches.pictures.get(image, [across.length(), down.length()])?;
    let mut ink = 0;
    if let Some(paint) = stencil_paint {
        let colour = flat_colour(&paint).unwrap_or_else(|| patterns::mean_colour(recorder, &paint, bounds));
        ink = recorder.grey_of(colour);
    }
    let is_swapped = across.x.abs().max(down.y.abs()) < across.y.abs().max(down.x.abs());
    let leaning = if is_swapped { [across.x, down.y] } else { [across.y, down.x] };
    let is_upright = leaning.iter().all(|it| it.abs() < LEANING);
    let place = Place {
        dots,
        is_swapped,
        is_reversed: if is_swapped { [down.x < 0.0, across.y < 0.0] } else { [across.x < 0.0, down.y < 0.0] },
    };
    for top in (bounds.top..bounds.bottom).step_by(STRIP_ROWS as usize) {
        let strip = Rect { top, bottom: bounds.bottom.min(top + STRIP_ROWS), ..bounds };
        let plane = |channel: &Option<Channel>, flat: u8| -> Result<Plane, Doubt> {
            let Some(channel) = channel else { return Ok(Plane::Flat(flat)) };
            let values = if is_upright {
                place.resampled(channel, strip, picture.is_smooth)?
            } else {
                slanted(channel, transform, strip)
            };
            Ok(Plane::of_values(values, strip))
        };
        let paint = Paint { greys: plane(&picture.greys, ink)?, alphas: plane(&picture.alphas, OPAQUE)? };
        let outline = || area_of(filled(&(transform * square.to_path(1.0)), FillRule::NonZero), strip);
        recorder.add(strip, if is_upright { Body::Sheet(paint) } else { Body::Shape(outline(), paint) });
    }
    Ok(())
}

/// Where an upright picture lies.
struct Place {
    dots: Rect,
    /// Its rows run down the page.
    is_swapped: bool,
    /// Whether it runs backwards, across the page and along it.
    is_reversed: [bool; 2],
}

impl Place {
    fn resampled(&self, channel: &Channel, strip: Rect, is_smooth: bool) -> Result<Greymap, Doubt> {
        let swap = if self.is_swapped { Turn::Left } else { Turn::None };
        let (pixels, dots) = (channel.values.size(), swap.apply(self.dots.size()));
        let shares = Axis::BOTH.map(|axis| {
            let (part, whole) = (strip.relative_to(self.dots).range(axis), self.dots.len(axis));
            let ends = if self.is_reversed[axis as usize] {
                [whole - part.end, whole - part.start]
            } else {
                [part.start, part.end]
            };
            ends.map(|end| f64::from(end) / f64::from(whole))
        });
        let shares = swap.apply(shares);
        let part = [0, 1].map(|axis| shares[axis].map(|share| share * f64::from(pixels[axis])));
        let zooms = [0, 1].map(|axis| f64::from(dots[axis]) / f64::from(pixels[axis]));
        let least = zooms[0].min(zooms[1]);
        let is_nearly_exact = (0..2).all(|axis| (0..=MOST_REPEATED).contains(&(dots[axis] - pixels[axis])));
        let filter = match () {
            () if is_nearly_exact || (least >= 1.0 && channel.is_line_art) => Filter::Nearest,
            () if least >= BLOCKY_FROM && !is_smooth => Filter::Nearest,
            () => Filter::Smooth,
        };
        let values = resample_with(&channel.values, part, swap.apply(strip.size()), filter, swap);
        let mut values = values.map_err(|error| Cure::Draw.of(error.to_string()))?;
        // A left turn has reversed the picture along the page.
        let is_upside_down = self.is_reversed[1] != self.is_swapped;
        if is_upside_down {
            values = values.turned(Turn::Half);
        }
        if self.is_reversed[0] != is_upside_down {
            values.mirror();
        }
        Ok(values)
    }
}

/// The values for a `strip`, where `transform` leads from the unit square to the picture's place.
fn slanted(channel: &Channel, transform: Affine, strip: Rect) -> Greymap {
    let [width, height] = channel.values.size();
    let to_pixels = Affine::scale_non_uniform(width.into(), height.into()) * transform.inverse();
    // Mixing neighbours would round the corners of an enlarged barcode, so the steps between them are kept a dot wide.
    let sharpness =
        if channel.is_line_art { to_pixels.determinant().abs().sqrt().recip().max(1.0) } else { 1.0 };
    let neighbours = |position: f64, len: i32| {
        let first = dot_at(position - 0.5);
        let share = ((position - 1.0 - f64::from(first)) * sharpness + 0.5).clamp(0.0, 1.0);
        ([first, first + 1].map(|index| index.clamp(0, len - 1)), (share * 255.0) as u8)
    };
    let mut values = Greymap::black(strip.size());
    for y in strip.top..strip.bottom {
        for (x, value) in (strip.left..).zip(values.row_mut(y - strip.top)) {
            let at = to_pixels * Point::new(f64::from(x) + 0.5, f64::from(y) + 0.5);
            let (([left, right], across), (rows, down)) = (neighbours(at.x, width), neighbours(at.y, height));
            let [above, below] = rows
                .map(|y| channel.values.row(y))
                .map(|row| mixed(row[left as usize], row[right as usize], across));
            *value = mixed(above, below, down);
        }
    }
    values
}
