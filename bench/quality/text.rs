//! The share of characters that `tesseract` gets right in small text.

use std::process::Command;

use super::memory::remembered;
use super::sheet::Sheet;
use super::{print_percentages, print_table_head};
use crate::picture::{Area, Kernel, Picture};
use crate::tools::{Depth, PJ_762, PJ_763, Printer, Result, Workshop, output};

const POINTS: usize = 8;
const FONTS: [&str; 2] = ["Helvetica", "Times-Roman"];
const LINES: [&str; 4] = [
    "Invoice 40718 is payable within thirty days of delivery.",
    "The vehicle was parked in Zone B from 09:15 until 16:42.",
    "Quantity 36, unit price 12.95, weight 8.4 kg, tax included.",
    "Keep this receipt as proof of your journey and show it on request.",
];

#[derive(Clone, Copy)]
pub enum Look {
    /// PostScript that sets the colours of the paper and the letters.
    Drawn(&'static str, &'static str),
    /// The samples of the paper and the letters, before blur and noise.
    Scanned(u8, u8),
}

const WHITE: &str = "1 setgray";
pub const LOOKS: [(&str, Look); 9] = [
    ("60% grey", Look::Drawn(WHITE, "0.4 setgray")),
    ("40% grey", Look::Drawn(WHITE, "0.6 setgray")),
    ("20% grey", Look::Drawn(WHITE, "0.8 setgray")),
    ("Red", Look::Drawn(WHITE, "0.9 0.1 0.1 setrgbcolor")),
    ("Orange", Look::Drawn(WHITE, "1 0.6 0 setrgbcolor")),
    ("Black on 10% shading", Look::Drawn("0.9 setgray", "0 setgray")),
    ("Scan", Look::Scanned(252, 20)),
    ("Scan, faded", Look::Scanned(252, 120)),
    ("Scan, on 8% grey paper", Look::Scanned(235, 30)),
];

impl Look {
    /// Adds [`LINES`] in each font.
    pub fn add_to(self, sheet: &mut Sheet, shop: &Workshop) -> Result<Area> {
        let dpi = sheet.printer.dpi;
        let (width, height) = (dpi * 7 / 2, dpi * 7 / 5);
        match self {
            Self::Drawn(paper, letters) => {
                let mut program =
                    format!("{paper} 0 0 {width} {height} rectfill {letters} {dpi} 72 div dup neg scale");
                let lines = FONTS.iter().flat_map(|font| LINES.map(|line| (font, line)));
                for (row, (font, line)) in (1..).zip(lines) {
                    program +=
                        &format!(" /{font} {POINTS} selectfont 6 -{} moveto ({line}) show", 3 + 11 * row);
                }
                sheet.draw(width, height, &program)
            }
            Self::Scanned(paper, letters) => {
                let mut original = Sheet::new(Printer { dpi: 2 * dpi, ..sheet.printer });
                let area = Self::Drawn(WHITE, "0 setgray").add_to(&mut original, shop)?;
                let soft =
                    original.render(shop, Depth::Grey)?.crop(area).resampled(0.5, 0.0, Kernel::Bilinear);
                let mut seed = 1_u32;
                sheet.paste(&Picture::from_fn(soft.width, soft.height, |x, y| {
                    seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
                    let noise = ((seed >> 28) + ((seed >> 24) & 15)) as i32 - 15;
                    let tone =
                        i32::from(letters) + i32::from(paper - letters) * i32::from(soft.at(x, y)) / 255;
                    (tone + noise).clamp(0, 255) as u8
                }))
            }
        }
    }
}

pub fn measure(shop: &Workshop) -> Result<()> {
    let mut rows = Vec::new();
    for printer in [PJ_762, PJ_763] {
        let mut sheet = Sheet::new(printer);
        let areas =
            LOOKS.iter().map(|(_, look)| look.add_to(&mut sheet, shop)).collect::<Result<Vec<_>>>()?;
        let prints = sheet.print(shop)?;
        for ((name, _), area) in LOOKS.iter().zip(areas) {
            let mut shares = [0.0; 4];
            for (share, page) in shares.iter_mut().zip(&prints.halftones) {
                let dots = page.crop(area);
                // Loose dots defeat tesseract sooner than an eye, which blurs them.
                *share = share_read(shop, &dots, printer)?.max(share_read(shop, &dots.blurred(), printer)?);
            }
            rows.push((format!("{name}, {} dpi", printer.dpi), shares));
        }
    }
    print_table_head("Characters read");
    rows.iter().for_each(|(label, shares)| print_percentages(label, *shares));
    let mean = |method: usize| rows.iter().map(|(_, shares)| shares[method]).sum::<f64>() / rows.len() as f64;
    print_percentages("Mean", std::array::from_fn(mean));
    Ok(())
}

fn share_read(shop: &Workshop, picture: &Picture, printer: Printer) -> Result<f64> {
    let found = remembered(shop, ("text", printer.dpi, &picture.samples), || {
        let file = shop.file("text.png");
        picture.save(&file)?;
        let mut reader = Command::new("tesseract");
        reader.arg(file).args(["-", "--psm", "6", "--dpi", &printer.dpi.to_string()]);
        output(reader.env("OMP_THREAD_LIMIT", "1"))
    })?;
    let letters = |text: &str| text.chars().filter(|letter| !letter.is_whitespace()).collect::<Vec<_>>();
    let found = letters(&found);
    let expected = letters(&LINES.concat().repeat(FONTS.len()));
    Ok((1.0 - edit_distance(&expected, &found) as f64 / expected.len() as f64).max(0.0))
}

fn edit_distance(from: &[char], to: &[char]) -> usize {
    let mut costs: Vec<usize> = (0..=to.len()).collect();
    for letter in from {
        let mut diagonal = costs[0];
        costs[0] += 1;
        for (index, other) in to.iter().enumerate() {
            let cost =
                (diagonal + usize::from(letter != other)).min(costs[index] + 1).min(costs[index + 1] + 1);
            diagonal = std::mem::replace(&mut costs[index + 1], cost);
        }
    }
    costs[to.len()]
}
