//! Compares a printed page with a picture that was looked at before it was committed.

use std::fs::{self, File};
use std::path::Path;

use super::project;
use super::sheet::Sheet;

/// Checks every dot against `tests/fixtures/references/<name>.png`. `REGENERATE=1` rewrites that file.
#[track_caller]
pub fn assert_looks_like(sheet: &Sheet, name: &str) {
    let reference = project(&format!("tests/fixtures/references/{name}.png"));
    if std::env::var_os("REGENERATE").is_some_and(|value| value == "1") {
        save(sheet, &reference);
    }
    if !reference.exists() || Sheet::load(&reference) != *sheet {
        let actual = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("references/{name}.png"));
        save(sheet, &actual);
        panic!(
            "the page in {} is not the one in {}; if it looks right, run the test with REGENERATE=1",
            actual.display(),
            reference.display()
        );
    }
}

fn save(sheet: &Sheet, path: &Path) {
    let [width, length] = sheet.size;
    let row_bytes = width.div_ceil(8);
    let mut bits = vec![0xFF; row_bytes * length];
    sheet.black.iter().for_each(|&(x, y)| bits[y * row_bytes + x / 8] &= !(0x80 >> (x % 8)));

    fs::create_dir_all(path.parent().unwrap()).unwrap();
    let mut encoder = png::Encoder::new(File::create(path).unwrap(), width as u32, length as u32);
    encoder.set_color(png::ColorType::Grayscale);
    encoder.set_depth(png::BitDepth::One);
    encoder.set_compression(png::Compression::High);
    let mut writer = encoder.write_header().unwrap();
    writer.write_image_data(&bits).unwrap();
    writer.finish().unwrap();
}
