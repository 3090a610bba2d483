//! Decodes a PDF file's pictures to grey, and keeps them for as long as pages show them.
//!
//! The usual kinds are read here, since hayro would first make them into colour. It decodes the rest.

use std::rc::Rc;

use hayro_interpret::hayro_syntax::Filter;
use hayro_interpret::hayro_syntax::object::stream::ImageDecodeParams;
use hayro_interpret::hayro_syntax::object::{Dict, Object, Stream};
use hayro_interpret::{CacheKey, Image, ImageData, LumaData, Paint, RasterImage};
use rustc_hash::FxHashMap;

use super::channel::{Channel, Reducer};
use super::tones::Tones;
use crate::source::pdf::protocol::{Cure, Doubt};
use crate::source::picture::jpeg_greys;

/// A picture with more pixels goes to Poppler, which needs less memory for it. One of a bit a pixel may have eight times as many.
const MOST_PIXELS: u64 = 64_000_000;
/// The pictures of one page are kept up to this many bytes. Those that the next page may share are much smaller.
const MOST_KEPT_BYTES: usize = 16 << 20;
const MOST_CARRIED_BYTES: usize = 4 << 20;

pub(super) struct Picture {
    /// `None` for a stencil.
    pub(super) greys: Option<Channel>,
    /// `None` if it is opaque.
    pub(super) alphas: Option<Channel>,
    /// The file asks for its pixels to be interpolated.
    pub(super) is_smooth: bool,
}

impl Picture {
    fn channels(&self) -> impl Iterator<Item = &Channel> {
        self.greys.iter().chain(&self.alphas)
    }

    fn bytes(&self) -> usize {
        self.channels().map(|channel| channel.values.pixels().len()).sum()
    }
}

#[derive(Default)]
pub(super) struct PictureCache {
    this_page: FxHashMap<u128, Rc<Picture>>,
    last_page: FxHashMap<u128, Rc<Picture>>,
    bytes: usize,
}

impl PictureCache {
    pub(super) fn start_page(&mut self) {
        self.last_page = std::mem::take(&mut self.this_page);
        self.last_page.retain(|_, picture| picture.bytes() <= MOST_CARRIED_BYTES);
        self.bytes = 0;
    }

    /// A picture that is fine enough for so many `dots` each way, and the paint of a stencil.
    pub(super) fn get<'a>(
        &mut self,
        image: &Image<'a, '_>,
        dots: [f64; 2],
    ) -> Result<(Rc<Picture>, Option<Paint<'a>>), Doubt> {
        let undecodable = || Cure::Draw.of("a picture is too large or cannot be decoded");
        let is_small = u64::from(image.width()) * u64::from(image.height()) <= MOST_PIXELS;
        let raster = match image {
            Image::Raster(raster) => raster,
            // hayro tells a stencil's paint only along with its pixels, so there is nothing to gain by keeping them.
            Image::Stencil(stencil) => {
                let mut decoded = None;
                if is_small {
                    let keep = |alphas: LumaData, paint: &Paint<'a>| decoded = Some((alphas, paint.clone()));
                    stencil.with_stencil(keep, None);
                }
                let (alphas, paint) = decoded
                    .filter(|(it, _)| is_whole(it.height, it.scale_factors, image.height()))
                    .ok_or_else(undecodable)?;
                let alphas = of_luma(alphas, dots).ok_or_else(undecodable)?;
                return Ok((
                    Rc::new(Picture { greys: None, alphas: Some(alphas), is_smooth: false }),
                    Some(paint),
                ));
            }
        };
        let key = image.cache_key();
        let is_fine = |picture: &Rc<Picture>| picture.channels().all(|channel| channel.is_fine_enough(dots));
        if let Some(picture) = self.this_page.get(&key).filter(|it| is_fine(it)) {
            return Ok((Rc::clone(picture), None));
        }
        let picture = match self.last_page.remove(&key).filter(is_fine) {
            Some(picture) => picture,
            None => Rc::new(decode(raster, is_small, dots).ok_or_else(undecodable)?),
        };
        if self.bytes <= MOST_KEPT_BYTES {
            self.bytes += picture.bytes();
            self.this_page.insert(key, Rc::clone(&picture));
        }
        Ok((picture, None))
    }
}

fn decode(image: &RasterImage<'_>, is_small: bool, dots: [f64; 2]) -> Option<Picture> {
    let (stream, dictionary) = (image.stream(), image.stream().dict());
    let is_smooth = entry::<bool>(dictionary, ["I", "Interpolate"]) == Some(true);
    let mask = entry::<Object<'_>>(dictionary, ["SMask", "Mask"]);
    let mask_tones = match &mask {
        Some(Object::Stream(mask)) if !mask.dict().contains_key("Matte") => {
            Tones::of(mask).map(|tones| Some((mask, tones)))
        }
        Some(_) => None,
        None => Some(None),
    };
    if let (Some(tones), Some(mask)) = (Tones::of(stream), mask_tones) {
        let alphas = match mask {
            Some((mask, tones)) => Some(read(mask, &tones, dots)?),
            None => None,
        };
        let alphas = alphas.filter(|alphas| {
            alphas.values.pixels().iter().fold(u8::MAX, |all, alpha| all & alpha) != u8::MAX
        });
        return Some(Picture { greys: Some(read(stream, &tones, dots)?), alphas, is_smooth });
    }
    let mut decoded = None;
    if is_small {
        image.with_rgba(
            |colours, alphas| decoded = Some((colours, alphas)),
            Some((dots[0] as u32 + 1, dots[1] as u32 + 1)),
        );
    }
    let (colours, alphas) =
        decoded.filter(|(it, _)| is_whole(it.height(), it.scale_factors(), image.height()))?;
    // hayro shows a picture whole if its mask is damaged.
    if alphas.is_none() && matches!(mask, Some(Object::Stream(_))) {
        return None;
    }
    let greys = match colours {
        ImageData::Luma(greys) => of_luma(greys, dots)?,
        ImageData::Rgb(colours) => Tones::RGB.read(&colours.data, [colours.width, colours.height], dots)?,
    };
    let alphas = match alphas {
        Some(alphas) => Some(of_luma(alphas, dots)?),
        None => None,
    };
    Some(Picture { greys: Some(greys), alphas, is_smooth })
}

/// hayro shortens a picture whose data ends too soon.
fn is_whole(rows: u32, (_, stretch): (f32, f32), stated: u32) -> bool {
    (rows + 1) as f32 * stretch > stated as f32
}

fn of_luma(data: LumaData, dots: [f64; 2]) -> Option<Channel> {
    Tones::GREY.read(&data.data, [data.width, data.height], dots)
}

/// A picture's entry, which has a shorter key in an inline picture.
fn entry<'a, T: TryFrom<Object<'a>>>(dictionary: &Dict<'a>, keys: [&str; 2]) -> Option<T> {
    keys.iter().find_map(|key| dictionary.get::<Object<'a>>(key))?.try_into().ok()
}

fn read(stream: &Stream<'_>, tones: &Tones, dots: [f64; 2]) -> Option<Channel> {
    let side = |keys: [&str; 2]| keys.iter().find_map(|key| stream.dict().get::<u32>(key));
    let (width, height) = (side(["W", "Width"])?, side(["H", "Height"])?);
    if u64::from(width) * u64::from(height) > MOST_PIXELS * if tones.is_bilevel() { 8 } else { 1 } {
        return None;
    }
    if stream.filters()[..] == [Filter::DctDecode] {
        return Some(Reducer::reduce(jpeg_greys(&stream.raw_data()).ok()?, dots));
    }
    // Fax and JBIG2 data stay at a bit a pixel if hayro takes them for indices.
    let parameters =
        ImageDecodeParams { is_indexed: true, bpc: Some(tones.bits()), width, height, ..Default::default() };
    let decoded = stream.decoded_image(&parameters).ok()?;
    let size = decoded.image_data.as_ref().map_or([width, height], |it| [it.width, it.height]);
    tones.read(&decoded.data, size, dots)
}
