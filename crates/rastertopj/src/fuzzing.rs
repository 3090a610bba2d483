//! The way in to the raster reader and the text decoder for `make fuzz`. No other build has this module.

use pj::model::Model;

use crate::raster::RasterReader;

/// Each target's name, and what it does with an input.
pub const TARGETS: &[(&str, fn(&[u8]))] = &[
    ("raster", |data| _ = read(data)),
    ("urf", |data| _ = read_apple(data)),
    ("text", |data| _ = crate::source::text::decode(data, None)),
];

/// An input is padded with zeros, since few would grow to the size of a header.
fn read(data: &[u8]) -> Option<()> {
    let (model, stream) = (Model::named("PJ-763")?, [data, &[0; 2048]].concat());
    let mut reader = RasterReader::new(&stream[..]).ok()?;
    loop {
        let bitmap = reader.next_page(model).ok()??.page.bitmap;
        for _ in 0..bitmap.height.count() {
            reader.next_row(&bitmap).ok()?;
        }
    }
}

/// The input follows the file's header. Only a page of a size that `doctopj` takes is read.
fn read_apple(data: &[u8]) -> Option<()> {
    let stream = [b"UNIRAST\0\0\0\0\0", data].concat();
    let mut reader = RasterReader::new(&stream[..]).ok()?;
    loop {
        let (bitmap, _) = reader.next_picture().ok()?.filter(|(bitmap, _)| bitmap.width.0 <= 100_000)?;
        for _ in 0..bitmap.height.count() {
            reader.next_row(&bitmap).ok()?;
        }
    }
}
