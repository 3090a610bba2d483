//! Generated documents of type and shapes.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use super::pdf::Pdf;
use crate::tools::{Result, Workshop, output};

/// A table of items on shaded rows, with the account number where an A4 sheet cannot be printed.
const INVOICE: &str = "%!PS\n<</PageSize[595.28 841.89]>>setpagedevice
    /Helvetica-Bold 22 selectfont 50 740 moveto (Invoice 2041) show /Helvetica 10 selectfont
    0 1 29 { /row exch def /y 680 row 20 mul sub def
        row 2 mod 0 eq { 0.9 setgray 45 y 6 sub 505 20 rectfill 0 setgray } if
        50 y moveto (Service visit, parts and labour as agreed, item ) show row 3 string cvs show
        500 y moveto (148.50) show } for
    50 25 moveto (Please pay within 30 days to account 0000 1234 5678) show showpage";

pub fn invoice(shop: &Workshop) -> Result<PathBuf> {
    distilled(shop, "invoice.pdf", || Ok(INVOICE.into()))
}

/// Shipping labels of 4 x 6 inches, all different.
pub fn labels(shop: &Workshop, count: usize) -> Result<PathBuf> {
    distilled(shop, &format!("labels-{count}.pdf"), || {
        Ok(crate::labels::labels(count, 0.6)?.replacen('\n', "\n<</PageSize[288 432]>>setpagedevice\n", 1))
    })
}

/// A page of numbered cards, each a transparency group under its own soft mask, as design tools export them.
///
/// Every group and mask claims the whole page and marks little of it. That is what makes such a file slow.
pub fn soft_masks(shop: &Workshop, cards: usize) -> Result<PathBuf> {
    const COLUMNS: usize = 8;
    const FONT: &str = "/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>";
    let [width, height] = Pdf::SIZE;
    let form = format!(
        "/Type/XObject/Subtype/Form/BBox[0 0 {width} {height}]/Resources<<{FONT}>>\
         /Group<</S/Transparency/CS/DeviceGray/I true>>"
    );
    let mut pdf = Pdf::default();
    let (mut groups, mut states) = (String::new(), String::new());
    let mut content = String::from("BT /F 18 Tf 40 790 Td (Seating plan) Tj ET\n");
    for card in 0..cards {
        let (x, y) = (40 + card % COLUMNS * 65, 745 - card / COLUMNS * 27);
        let face =
            format!("0.8 g {x} {y} 62 24 re f 0 g BT /F 9 Tf {} {} Td (Seat {card}) Tj ET", x + 9, y + 9);
        let window = format!("1 g {} {} 58 20 re f", x + 2, y + 2);
        let kind = ["Alpha", "Luminosity"][card % 2];
        groups += &format!("/G{card} {}", pdf.stream(&form, face.as_bytes()));
        states += &format!("/M{card}<</SMask<</S/{kind}/G {}>>>>", pdf.stream(&form, window.as_bytes()));
        content += &format!("q /M{card} gs /G{card} Do Q\n");
    }
    pdf.page(&format!("{FONT}/XObject<<{groups}>>/ExtGState<<{states}>>"), &content);
    let file = shop.file("soft-masks.pdf");
    fs::write(&file, pdf.finish())?;
    Ok(file)
}

fn distilled(shop: &Workshop, name: &str, program: impl FnOnce() -> Result<String>) -> Result<PathBuf> {
    let (source, pdf) = (shop.file("source.ps"), shop.file(name));
    if !pdf.exists() {
        fs::write(&source, program()?)?;
        output(Command::new("ps2pdf").arg(source).arg(&pdf))?;
    }
    Ok(pdf)
}
