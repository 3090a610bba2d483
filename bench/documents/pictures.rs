//! Generated JPEG pictures of the sizes that scanners and phones give.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use super::pdf::Pdf;
use crate::speed::{COLOUR, manual};
use crate::tools::{Result, Workshop, output};

/// A4 at 300 dpi.
const SCAN: [usize; 2] = [2480, 3508];
/// The manual's pages are full of type from here on.
const FIRST_SCANNED_PAGE: usize = 21;
/// The red, green and blue of slightly yellow paper.
const PAPER: [u32; 3] = [244, 241, 232];
const INK: u32 = 30;
/// The commonest size of a phone's photograph.
const PHOTOGRAPH: [usize; 2] = [4032, 3024];

/// Pages of the manual as an office scanner gives them: askew, on tinted paper, with noise, in colour JPEG.
pub fn scans(shop: &Workshop, pages: usize) -> Result<PathBuf> {
    let file = shop.file(&format!("scans-{pages}.pdf"));
    if file.exists() {
        return Ok(file);
    }
    let (manual, [width, height], [page_width, page_height]) = (manual(shop)?, SCAN, Pdf::SIZE);
    let picture = format!(
        "/Type/XObject/Subtype/Image/Width {width}/Height {height}\
         /ColorSpace/DeviceRGB/BitsPerComponent 8/Filter/DCTDecode"
    );
    let mut pdf = Pdf::default();
    for page in (FIRST_SCANNED_PAGE..).take(pages) {
        let mut gs = Command::new("gs");
        gs.args(["-q", "-sDEVICE=pgmraw", "-r300", "-dTextAlphaBits=4", "-dFIXEDMEDIA", "-o", "-"]);
        gs.args([format!("-g{width}x{height}"), format!("-dFirstPage={page}"), format!("-dLastPage={page}")]);
        gs.args(["-c", "<</BeginPage{pop 0.4 rotate}>>setpagedevice", "-f"]).arg(&manual);
        let grey = output(&mut gs)?;
        let scan = pdf.stream(&picture, &jpeg(shop, SCAN, &on_paper(samples(&grey, width * height)?), 75)?);
        pdf.page(
            &format!("/XObject<</Scan {scan}>>"),
            &format!("{page_width} 0 0 {page_height} 0 0 cm /Scan Do"),
        );
    }
    fs::write(&file, pdf.finish())?;
    Ok(file)
}

/// A real photograph, mirrored at its edges to fill a phone's frame. Enlarging it would leave less detail to decode.
pub fn photograph(shop: &Workshop) -> Result<PathBuf> {
    const SOURCE: [usize; 2] = [2268, 1512];
    let file = shop.file("photograph.jpg");
    if file.exists() {
        return Ok(file);
    }
    let source = output(Command::new("djpeg").arg(COLOUR.0))?;
    let source = samples(&source, SOURCE[0] * SOURCE[1] * 3)?;
    let mirrored = |at: usize, length: usize| at.min(2 * length - 1 - at);
    let mut colours = Vec::new();
    for y in 0..PHOTOGRAPH[1] {
        for x in 0..PHOTOGRAPH[0] {
            let start = (mirrored(y, SOURCE[1]) * SOURCE[0] + mirrored(x, SOURCE[0])) * 3;
            colours.extend_from_slice(&source[start..start + 3]);
        }
    }
    fs::write(&file, jpeg(shop, PHOTOGRAPH, &colours, 90)?)?;
    Ok(file)
}

fn on_paper(grey: &[u8]) -> Vec<u8> {
    let mut colours = Vec::with_capacity(grey.len() * 3);
    // A linear congruential generator, whose top three bits are the sensor's noise.
    let mut random = 1_u32;
    for &level in grey {
        random = random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        colours
            .extend(PAPER.map(|paper| (INK + (paper - INK) * u32::from(level) / 255 + (random >> 29)) as u8));
    }
    colours
}

/// What follows the header of a binary Netpbm file that has `count` samples.
fn samples(netpbm: &[u8], count: usize) -> Result<&[u8]> {
    Ok(&netpbm[netpbm.len().checked_sub(count).ok_or("the picture is too small")?..])
}

fn jpeg(shop: &Workshop, [width, height]: [usize; 2], colours: &[u8], quality: u8) -> Result<Vec<u8>> {
    let source = shop.file("source.ppm");
    fs::write(&source, [format!("P6 {width} {height} 255\n").as_bytes(), colours].concat())?;
    output(Command::new("cjpeg").args(["-quality", &quality.to_string()]).arg(source))
}
