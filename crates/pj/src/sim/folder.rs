//! Pages as numbered PNG files.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::{Filled, Page};

const INCHES_PER_METRE: f32 = 39.3701;

/// A folder of `page-0001.png` and so on. Files that are already there are kept.
#[derive(Debug)]
pub(crate) struct PageFolder {
    path: PathBuf,
    last_number: u64,
}

impl PageFolder {
    pub(crate) fn create(path: &Path) -> io::Result<Self> {
        fs::create_dir_all(path)?;
        let number = |name: &str| name.strip_prefix("page-")?.strip_suffix(".png")?.parse::<u32>().ok();
        let last_number =
            fs::read_dir(path)?.filter_map(|entry| number(entry.ok()?.file_name().to_str()?)).max();
        Ok(Self { path: path.to_owned(), last_number: last_number.unwrap_or(0).into() })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn save(&mut self, page: &Page) -> io::Result<PathBuf> {
        self.last_number += 1;
        let path = self.path.join(format!("page-{:04}.png", self.last_number));
        // Whoever watches the folder never sees half a picture.
        let partial = self.path.join(format!(".page-{:04}.part", self.last_number));
        write_png(page, File::create(&partial)?)?;
        fs::rename(&partial, &path)?;
        Ok(path)
    }

    /// Adds a line to `templates.jsonl`.
    pub(crate) fn record(&self, filled: &Filled) -> io::Result<()> {
        let mut file = File::options().create(true).append(true).open(self.path.join("templates.jsonl"))?;
        file.write_all(format!("{}\n", filled.to_json()).as_bytes())
    }
}

fn write_png(page: &Page, file: File) -> Result<(), png::EncodingError> {
    let mut encoder = png::Encoder::new(BufWriter::new(file), page.width as u32, page.length as u32);
    encoder.set_color(png::ColorType::Grayscale);
    encoder.set_depth(png::BitDepth::One);
    let per_metre = (f32::from(page.resolution.dpi()) * INCHES_PER_METRE).round() as u32;
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: per_metre,
        yppu: per_metre,
        unit: png::Unit::Meter,
    }));
    let white_is_one: Vec<u8> = page.rows().flatten().map(|byte| !byte).collect();
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&white_is_one)?;
    writer.finish()
}
