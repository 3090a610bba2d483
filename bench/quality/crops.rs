//! Pictures of the source and each halftone side by side, at 300 dpi.

use std::fs;
use std::path::Path;

use super::barcodes::Symbology;
use super::sheet::Sheet;
use super::text::LOOKS;
use crate::picture::{Area, Kernel, Picture};
use crate::tools::{PJ_763, Result, Workshop};

/// In the public domain (CC0).
const PHOTOGRAPH: &str =
    "/usr/share/libjxl-testdata/external/wesaturate/500px/cvo9xd_keong_macan_grayscale.png";

/// One-dot rules of 50%, 25% and 10%, then large letters of 70% and 30%.
const RULES_AND_HEADING: &str = "[0.5 0.75 0.9] { setgray 0 2 240 1 rectfill 2 0 1 90 rectfill 8 8 translate } forall \
    1 -1 scale /Helvetica-Bold 70 selectfont 6 -58 moveto 0.3 setgray (Fa) show 0.7 setgray (re) show \
    /Times-Roman 70 selectfont (s) show";

pub fn save(shop: &Workshop, folder: &Path) -> Result<()> {
    let mut sheet = Sheet::new(PJ_763);
    let mut text = Vec::new();
    for (_, look) in LOOKS {
        let [left, top, ..] = look.add_to(&mut sheet, shop)?;
        text.push([left + 10, top + 160, 240, 90]);
    }
    text.push(sheet.draw(240, 90, RULES_AND_HEADING)?);

    let mut barcodes = Vec::new();
    for symbology in [Symbology::Code128, Symbology::Qr] {
        let symbol = symbology.symbol("PJ104729")?.enlarged(2).resampled(1.3, 0.0, Kernel::Bilinear);
        let [left, top, ..] = sheet.paste(&symbol)?;
        barcodes.push([left, top, 80, 76]);
    }

    let photograph = Picture::load(Path::new(PHOTOGRAPH))?.crop([130, 100, 240, 300]);
    let with_ramp = |x, y| if y < 300 { photograph.at(x, y) } else { !((x * 255 / 239) as u8) };
    let tones = sheet.paste(&Picture::from_fn(240, 360, with_ramp))?;

    let prints = sheet.print(shop)?;
    fs::create_dir_all(folder)?;
    let save = |name: &str, areas: &[Area], factor| {
        let crops: Vec<_> =
            areas.iter().flat_map(|&area| prints.crops(area)).map(|crop| crop.enlarged(factor)).collect();
        Picture::grid(&crops, crops.len() / areas.len()).save(&folder.join(name))
    };
    save("text.png", &text, 1)?;
    save("barcodes.png", &barcodes, 3)?;
    save("tones.png", &[tones], 1)
}
