//! The way in to the readers of documents for `make fuzz`. No other build has this module.

use std::io::{Seek, Write};
use std::panic;
use std::sync::{LazyLock, Once};

use pj::cups::Cancel;
use pj::model::Model;

use crate::geometry::{Dpi, Scale};
use crate::raster::RasterReader;
use crate::source::{self, Kind, Spool, Style};

/// Each target's name, and what it does with an input.
pub const TARGETS: &[(&str, fn(&[u8]))] = &[
    ("raster", |data| _ = read(data)),
    ("urf", |data| _ = read_apple(data)),
    ("picture", |data| _ = read_picture(data)),
    ("pdf", |data| draw(data.to_vec())),
    ("operators", |data| draw([PAGE_START, data, b"\nendstream endobj trailer<</Root 1 0 R>>"].concat())),
    ("text", |data| _ = crate::source::text::decode(data, None)),
];

/// A PDF file up to its page's operators, with a resource of every kind.
const PAGE_START: &[u8] = include_bytes!("../../../fuzz/page-start.pdf");

/// Only our own panics count. One in hayro ends the worker, and Poppler then draws the page.
fn draw(file: Vec<u8>) {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if info.location().is_some_and(|place| place.file().contains("rastertopj")) {
                report(info);
            }
        }));
    });
    let _ = panic::catch_unwind(|| source::draw_in_process(file));
}

fn read_picture(data: &[u8]) -> Option<()> {
    static CANCEL: LazyLock<Option<Cancel>> = LazyLock::new(|| Cancel::watch().ok());
    let (cancel, mut file) = (CANCEL.as_ref()?, tempfile::NamedTempFile::new().ok()?);
    file.write_all(data).and_then(|()| file.rewind()).ok()?;
    let spool = Spool::new(file.as_file(), Some(file.path()), cancel).ok();
    let spool = spool.filter(|spool| matches!(spool.kind(), Kind::Picture(_)))?;
    let mut picture = source::open(&spool, Dpi(203.0), Style::SolidType, cancel).ok()??;
    (1..=2).try_for_each(|page| picture.read(page, &|_| Scale::FULL).ok()?.map(drop))
}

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
