//! The look of type, tables and labels that come as pixels, through both filters.
//!
//! The sources are grey pictures as wide as the head of the RJ-3150, so a pixel is a dot.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use crate::support::filter::{filter, print_document};
use crate::support::manual::Area;
use crate::support::project;
use crate::support::raster::Raster;
use crate::support::reference::assert_looks_like;
use crate::support::sheet::Sheet;

/// Checks `doctopj` against the reference picture, and that `rastertopj` gives the same dots.
#[track_caller]
fn check(name: &str) {
    let source = project(&format!("tests/fixtures/textures/{name}.png"));
    let sheets = print_document("RJ-3150", "", &source).unwarned().sheets();
    assert_eq!(sheets.len(), 1);
    assert_looks_like(&sheets[0], &format!("pixels-{name}"));

    let from_raster = filter("PJ-763", "", &grey_raster(&source)).unwarned().sheets();
    assert!(ink_of(&from_raster[0]) == ink_of(&sheets[0]), "rastertopj prints {name} in another way");
}

/// An A4 page with the picture at its top left.
fn grey_raster(picture: &Path) -> Vec<u8> {
    let mut reader = png::Decoder::new(BufReader::new(File::open(picture).unwrap())).read_info().unwrap();
    let mut greys = vec![0; reader.output_buffer_size().unwrap()];
    let info = reader.next_frame(&mut greys).unwrap();
    assert_eq!((info.color_type, info.bit_depth), (png::ColorType::Grayscale, png::BitDepth::Eight));

    let page = Raster { color_space: 0, bits: 8, ..Raster::of(Area::a4()) };
    let mut bytes = page.bytes();
    let start = bytes.len() - page.width * page.height;
    for (row, greys) in bytes[start..].chunks_mut(page.width).zip(greys.chunks(info.line_size)) {
        row[..greys.len()].copy_from_slice(greys);
    }
    bytes
}

/// The dots, from the corner of the ink.
fn ink_of(sheet: &Sheet) -> Vec<(usize, usize)> {
    let [left, top, ..] = sheet.ink_box();
    sheet.black.iter().map(|&(x, y)| (x - left, y - top)).collect()
}

#[test]
fn each_line_of_grey_type_is_solid_unless_it_is_large_and_pale() {
    check("type");
}

#[test]
fn so_is_type_without_anti_aliasing() {
    check("type-sharp");
}

#[test]
fn a_table_keeps_its_shading_rules_and_bars_around_solid_letters() {
    check("table");
}

#[test]
fn letters_on_colour_stand_in_a_rim_that_follows_them() {
    check("label");
}

#[test]
fn so_they_do_in_an_enlarged_jpeg() {
    check("label-enlarged-jpeg");
}
