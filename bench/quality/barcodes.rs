//! The share of barcodes, as rescaled bitmaps and as vectors, that `zbarimg` reads.

use std::process::Command;

use super::memory::remembered;
use super::sheet::Sheet;
use super::{print_percentages, print_table_head};
use crate::picture::{Kernel, Picture, dot};
use crate::tools::{PJ_762, PJ_763, Printer, Result, Workshop, output};

/// Module widths in mm. The second group has 2.5 dots a module or more at either resolution.
const MODULES: [[f32; 4]; 2] = [[0.17, 0.19, 0.21, 0.25], [0.32, 0.38, 0.45, 0.55]];
/// The pixels a module of the original bitmap, and how it is scaled.
const ORIGINALS: [(usize, Kernel); 3] = [(1, Kernel::Bilinear), (3, Kernel::Bilinear), (4, Kernel::Lanczos)];
/// Each has its own data, and starts at its own fraction of a dot.
const SAMPLES: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub enum Symbology {
    Code128,
    Qr,
}

impl Symbology {
    /// A pixel for each module, with the quiet zone.
    pub fn symbol(self, data: &str) -> Result<Picture> {
        let (kind, quiet, repeats) = match self {
            Self::Code128 => ("CODE128", 10, 16),
            Self::Qr => ("QRCODE", 4, 1),
        };
        let dump = String::from_utf8(output(Command::new("zint").args(["--dump", "-b", kind, "-d", data]))?)?;
        let digits = |line: &str| line.chars().filter_map(|digit| digit.to_digit(16)).collect::<Vec<_>>();
        let rows: Vec<_> = dump.lines().map(digits).collect();
        let width = 4 * rows.first().ok_or("zint drew nothing")?.len();
        Ok(Picture::from_fn(width + 2 * quiet, rows.len() * repeats + 8, |x, y| {
            let (x, y) = (x.wrapping_sub(quiet), y.wrapping_sub(4));
            let digit = rows.get(y / repeats).and_then(|row| row.get(x / 4));
            dot(digit.is_some_and(|digit| digit & (8 >> (x % 4)) != 0))
        }))
    }
}

/// How many symbols each halftone gets right, out of `total`.
#[derive(Default)]
struct Tally {
    total: usize,
    read: [usize; 4],
    straight: [usize; 4],
}

pub fn measure(shop: &Workshop) -> Result<()> {
    let mut straight = Tally::default();
    print_table_head("Barcodes read");
    for (name, symbology, is_vector) in [
        ("Code 128", Symbology::Code128, false),
        ("QR", Symbology::Qr, false),
        ("Vector Code 128", Symbology::Code128, true),
        ("Vector QR", Symbology::Qr, true),
    ] {
        for printer in [PJ_762, PJ_763] {
            for modules in MODULES {
                let mut tally = Tally::default();
                let dots = modules.map(|mm| mm * printer.dpi as f32 / 25.4);
                dots.iter().try_for_each(|&dots| tally.add(shop, printer, (symbology, is_vector), dots))?;
                let label =
                    format!("{name}, {} dpi, {:.1} to {:.1} dots a module", printer.dpi, dots[0], dots[3]);
                print_percentages(&label, tally.read.map(|count| count as f64 / tally.total as f64));
                if symbology == Symbology::Code128 && dots[0] >= 2.5 {
                    straight.total += tally.total;
                    (0..4).for_each(|method| straight.straight[method] += tally.straight[method]);
                }
            }
        }
    }
    let shares = straight.straight.map(|count| count as f64 / straight.total as f64);
    print_percentages("Code 128 with no ragged bar, from 2.5 dots", shares);
    Ok(())
}

impl Tally {
    fn add(
        &mut self,
        shop: &Workshop,
        printer: Printer,
        (symbology, is_vector): (Symbology, bool),
        dots: f32,
    ) -> Result<()> {
        let (mut sheet, mut specimens) = (Sheet::new(printer), Vec::new());
        for (pixels, kernel) in ORIGINALS {
            for sample in 0..SAMPLES {
                let data = format!("PJ{:06}", (self.total + specimens.len() + 1) * 104_729 % 1_000_000);
                let (symbol, shift) = (symbology.symbol(&data)?, sample as f32 / SAMPLES as f32);
                let area = match is_vector {
                    true => sheet.trace(&symbol, dots, shift)?,
                    false => sheet.paste(&symbol.enlarged(pixels).resampled(
                        dots / pixels as f32,
                        shift,
                        kernel,
                    ))?,
                };
                specimens.push((data, area));
            }
        }
        self.total += specimens.len();
        let prints = if is_vector { sheet.print_as_pdf(shop)? } else { sheet.print(shop)? };
        for (method, page) in prints.halftones.iter().enumerate() {
            let crops: Vec<_> = specimens.iter().map(|(_, area)| page.crop(*area)).collect();
            self.straight[method] += crops.iter().filter(|crop| is_straight(crop)).count();
            let samples: Vec<_> = crops.iter().map(|crop| &crop.samples).collect();
            let found = remembered(shop, ("barcodes", samples), || scan(shop, &crops))?;
            self.read[method] +=
                specimens.iter().filter(|(data, _)| found.lines().any(|line| line == data)).count();
        }
        Ok(())
    }
}

/// The data that is read from the `crops`, a line each.
fn scan(shop: &Workshop, crops: &[Picture]) -> Result<Vec<u8>> {
    let mut reader = Command::new("zbarimg");
    reader.args(["--quiet", "--raw", "--nodbus"]);
    for (index, crop) in crops.iter().enumerate() {
        let file = shop.file(&format!("symbol-{index}.png"));
        crop.save(&file)?;
        reader.arg(file);
    }
    let found = reader.output().map_err(|error| format!("zbarimg: {error}"))?;
    // 4 means that some picture had no barcode.
    match found.status.code() {
        Some(0 | 4) => Ok(found.stdout),
        _ => Err(format!("zbarimg: {}", String::from_utf8_lossy(&found.stderr)).into()),
    }
}

/// Whether the rows of the middle third are all the same.
fn is_straight(bars: &Picture) -> bool {
    let rows: Vec<_> = bars.samples.chunks(bars.width).skip(bars.height / 3).take(bars.height / 3).collect();
    rows.iter().all(|row| *row == rows[0])
}
