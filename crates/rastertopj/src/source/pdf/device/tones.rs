//! What a picture's samples mean as greys, for the colour spaces that need no profile on a black-only printer.

use hayro_interpret::hayro_syntax::Filter;
use hayro_interpret::hayro_syntax::object::{Array, Dict, Name, Object, Stream};

use super::channel::{Channel, Reducer};
use crate::source::picture::{Alpha, Colour, Samples};

pub(super) enum Tones {
    /// Samples of 8 bits.
    Direct(Samples),
    /// One sample of so many bits a pixel, and the grey for each of its values.
    Table(u8, Vec<u8>),
}

const fn direct(colour: Colour, count: usize) -> Samples {
    Samples { colour, alpha: Alpha::None, count }
}

impl Tones {
    pub(super) const GREY: Self = Self::Direct(direct(Colour::Grey, 1));
    pub(super) const RGB: Self = Self::Direct(direct(Colour::Rgb, 3));

    /// `None` for a picture that only hayro can read. The greys of a stencil are its alphas.
    pub(super) fn of(picture: &Stream<'_>) -> Option<Self> {
        let (dictionary, filters) = (picture.dict(), picture.filters());
        let entry = |keys: [&str; 2]| keys.iter().find_map(|key| dictionary.get::<Object<'_>>(key));
        let decode: Option<Vec<f32>> =
            entry(["D", "Decode"]).and_then(Object::into_array).map(|it| it.iter().collect());
        let is_stencil = entry(["IM", "ImageMask"]).and_then(Object::into_bool) == Some(true);
        let bits = if is_stencil {
            1
        } else {
            entry(["BPC", "BitsPerComponent"])?.into_u8().filter(|bits| [1, 2, 4, 8].contains(bits))?
        };
        let space = entry(["CS", "ColorSpace"]);
        let samples = if is_stencil { Some(direct(Colour::Grey, 1)) } else { plain_space(space.as_ref()?) };
        let is_plain = decode.as_ref().is_none_or(|ends| ends.chunks(2).all(|ends| ends == [0.0, 1.0]));
        let is_direct = bits == 8 && is_plain;
        if filters.contains(&Filter::JpxDecode) {
            return None;
        }
        if filters.contains(&Filter::DctDecode) {
            let has_transform = dictionary
                .get::<Dict<'_>>("DecodeParms")
                .is_some_and(|it| it.get("ColorTransform") == Some(0_u8));
            return samples
                .filter(|it| is_direct && it.count < 4 && filters.len() == 1 && !has_transform)
                .map(Self::Direct);
        }
        let highest = u8::MAX >> (8 - bits);
        match (samples, decode.as_deref().unwrap_or(&[0.0, 1.0])) {
            (Some(samples), _) if is_direct => Some(Self::Direct(samples)),
            (Some(Samples { count: 1, .. }), &[from, to]) => {
                let grey = |value: u8| {
                    ((from + (to - from) * f32::from(value) / f32::from(highest)) * 255.0 + 0.5) as u8
                };
                Some(Self::Table(
                    bits,
                    (0..=highest).map(|it| if is_stencil { !grey(it) } else { grey(it) }).collect(),
                ))
            }
            (None, &[from, to]) if decode.is_none() || [from, to] == [0.0, highest.into()] => {
                let mut greys = palette(&space?.into_array()?)?;
                greys.resize(usize::from(highest) + 1, *greys.last()?);
                Some(Self::Table(bits, greys))
            }
            _ => None,
        }
    }

    pub(super) fn bits(&self) -> u8 {
        if let Self::Table(bits, _) = self { *bits } else { 8 }
    }

    pub(super) fn is_bilevel(&self) -> bool {
        self.bits() == 1
    }

    /// The greys of a picture that gets so many `dots` each way, or `None` if its data is too short.
    pub(super) fn read(&self, data: &[u8], [width, height]: [u32; 2], dots: [f64; 2]) -> Option<Channel> {
        let bits_a_pixel =
            if let Self::Direct(samples) = self { 8 * samples.count } else { self.bits().into() };
        let stride = (width as usize).checked_mul(bits_a_pixel)?.div_ceil(8);
        let data = data.get(..stride.checked_mul(height as usize)?).filter(|data| !data.is_empty())?;
        let mut reducer = Reducer::new([width.try_into().ok()?, height.try_into().ok()?], dots);
        // Each byte is written as a word of 8 greys, of which the next byte's may overwrite some.
        let mut row = vec![0; width as usize + 16];
        let words = if let Self::Table(bits, greys) = self { words(*bits, greys) } else { Vec::new() };
        for samples in data.chunks_exact(stride) {
            match self {
                Self::Direct(kind) => kind.to_grey(samples, &mut row[..width as usize]),
                Self::Table(8, greys) => {
                    row.iter_mut().zip(samples).for_each(|(grey, &index)| *grey = greys[usize::from(index)])
                }
                Self::Table(bits, _) => {
                    for (at, &byte) in (0..).step_by(8 / usize::from(*bits)).zip(samples) {
                        row[at..][..8].copy_from_slice(&words[usize::from(byte)]);
                    }
                }
            }
            reducer.push(&row[..width as usize]);
        }
        Some(reducer.finish())
    }
}

/// For each byte, the greys of the pixels in it.
fn words(bits: u8, greys: &[u8]) -> Vec<[u8; 8]> {
    let grey = |byte: u8, pixel: usize| {
        greys[usize::from(byte.rotate_left((pixel as u32 + 1) * u32::from(bits))) % greys.len()]
    };
    (0..=u8::MAX).map(|byte| std::array::from_fn(|pixel| grey(byte, pixel))).collect()
}

fn plain_space(space: &Object<'_>) -> Option<Samples> {
    let parts: Vec<Object<'_>> =
        if let Object::Array(parts) = space { parts.iter().collect() } else { vec![space.clone()] };
    let count = match (parts.first()?.clone().into_name()?.as_str(), parts.get(1)) {
        ("DeviceGray" | "G" | "CalGray", _) => 1,
        ("DeviceRGB" | "RGB" | "CalRGB", _) => 3,
        ("DeviceCMYK" | "CMYK", _) => 4,
        ("ICCBased", Some(Object::Stream(profile))) if !is_lab(profile) => profile.dict().get("N")?,
        _ => return None,
    };
    let colour =
        [(1, Colour::Grey), (3, Colour::Rgb), (4, Colour::Cmyk)].into_iter().find(|it| it.0 == count)?.1;
    Some(direct(colour, count))
}

fn is_lab(profile: &Stream<'_>) -> bool {
    profile.dict().get::<Array<'_>>("Range").is_some_and(|range| range.iter::<f32>().any(|end| end > 1.0))
}

/// The greys of an `Indexed` colour space.
fn palette(space: &Array<'_>) -> Option<Vec<u8>> {
    let mut parts = space.flex_iter();
    parts.next::<Name<'_>>().filter(|family| matches!(family.as_str(), "Indexed" | "I"))?;
    let (samples, _highest) = (plain_space(&parts.next::<Object<'_>>()?)?, parts.next::<u32>()?);
    let colours = match parts.next::<Object<'_>>()? {
        Object::String(colours) => colours.as_bytes().to_vec(),
        colours => colours.into_stream()?.decoded_data().ok()?.into_owned(),
    };
    let mut greys = vec![0; colours.len() / samples.count];
    samples.to_grey(&colours, &mut greys);
    Some(greys)
}
