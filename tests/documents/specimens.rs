//! A file for each way in which real documents print wrongly, through a real cupsd with no option but the paper.

use std::path::Path;

use super::assert_near;
use crate::support::cupsd::Queue;
use crate::support::documents::{converted, specimen};
use crate::support::filter::file_of;
use crate::support::reference::assert_looks_like;
use crate::support::sheet::Sheet;

const PARCEL: &str = "CODE-128:9400100000000000000042";

/// The dark pixels of a Netpbm picture.
fn dark_pixels(file: &Path, pipeline: &str) -> Sheet {
    let png = converted(file, &format!("{pipeline} | ppmtopgm | pamditherbw -threshold | pamtopng"));
    Sheet::load(png.path())
}

/// A PDF's page at its true size.
fn rendered(name: &str, page: u32, dpi: u32) -> Sheet {
    dark_pixels(&specimen(name), &format!("pdftoppm -r {dpi} -f {page} -l {page} -aa no \"$1\""))
}

#[track_caller]
fn assert_true_size(sheet: &Sheet, source: &Sheet, name: &str) {
    assert_near(sheet.ink_size(), source.ink_size().map(|side| side as f32), name);
    assert_eq!(sheet.bands(), source.bands(), "{name}");
}

#[track_caller]
fn assert_a_pixel_a_dot(sheet: &Sheet, source: &Sheet, name: &str) {
    assert_near(sheet.ink_size(), source.ink_size().map(|side| side as f32), name);
    assert!(sheet.black.len().abs_diff(source.black.len()) < source.black.len() / 25, "{name}");
}

fn only(mut sheets: Vec<Sheet>) -> Sheet {
    assert_eq!(sheets.len(), 1);
    sheets.remove(0)
}

#[test]
fn pages_and_pictures_print_whole_on_a4() {
    let queue = Queue::new("PJ-763");
    let print = |name| queue.print(&specimen(name), "media=A4");
    assert_true_size(&only(print("footer-a4.pdf")), &rendered("footer-a4.pdf", 1, 300), "footer");

    let (full, source) = (only(print("full-a4.pdf")).ink_size(), rendered("full-a4.pdf", 1, 300).ink_size());
    let scale = full[1] as f32 / source[1] as f32;
    assert!((3285..=3300).contains(&full[1]) && (0.94..0.97).contains(&scale), "{full:?}");
    assert_near(full, source.map(|side| side as f32 * scale), "an even shrink");

    let pictures = [print("grey-alpha.png"), print("exif-turned.jpg"), print("two-pages.tif")].concat();
    assert_eq!(pictures.len(), 4);
    for sheet in pictures {
        // Each has a frame, and a square at its top left.
        let inside = sheet.within([200, 200, 2300, 3100]);
        assert!(inside.ink_box()[2] < 1240 && inside.ink_box()[3] < 1240 && inside.black.len() > 400_000);
    }
}

#[test]
fn grey_text_on_a_dark_ground_is_white_in_solid_black() {
    let sheet = only(Queue::new("PJ-822").print(&specimen("grey-on-dark.pdf"), "media=Letter"));
    assert_looks_like(&sheet, "pdf-grey-on-dark");
}

#[test]
fn receipts_print_upright_at_the_top_in_one_piece() {
    let queue = Queue::new("RJ-3150");
    for name in ["receipt-80x57.pdf", "receipt-80x150.pdf", "receipt-80x600.pdf", "receipt-on-a4.pdf"] {
        let sheet = only(queue.print(&specimen(name), ""));
        assert_true_size(&sheet, &rendered(name, 1, 203), name);
        assert!(sheet.ink_box()[1] < 80 && sheet.size == [640, sheet.ink_box()[3] + 24], "{name}");
    }
    for name in ["receipt-576x360.png", "receipt-576x4500.png"] {
        let source = dark_pixels(&specimen(name), "pngtopnm \"$1\"");
        assert_a_pixel_a_dot(&only(queue.print(&specimen(name), "")), &source, name);
    }
}

#[test]
fn labels_print_alone_and_at_their_true_size_and_scan() {
    let queue = Queue::set_for("RJ-4250WB", "102x152mm");
    let submit = |name| queue.submit(&[&specimen(name)], "media=102x152mm");
    let print = |name| queue.print(&specimen(name), "media=102x152mm");
    let frame = dark_pixels(&specimen("label-812x1218.png"), "pngtopnm \"$1\"");

    let beside_instructions = submit("label-and-instructions.pdf");
    let [warning] = &beside_instructions.problems[..] else { panic!("{:?}", beside_instructions.problems) };
    assert!(["Page 1", "left out", "fit-to-page"].iter().all(|text| warning.contains(text)), "{warning}");
    let [left, right] = &print("two-labels-a4.pdf")[..] else { panic!("not two labels") };
    assert_eq!(right.scan(), ["CODE-128:9400100000000000000059"]);
    for (name, sheet) in [
        ("beside instructions", &only(beside_instructions.sheets)),
        ("left of two", left),
        ("on Letter", &only(print("label-on-letter.pdf"))),
        ("PNG", &only(print("label-812x1218.png"))),
        ("GIF", &only(print("label-1400x800.gif"))),
    ] {
        assert_eq!(sheet.scan(), [PARCEL], "{name}");
        let size = if name == "GIF" {
            dark_pixels(&specimen("label-1400x800.gif"), "giftopnm \"$1\" | pamflip -r90").ink_size()
        } else {
            frame.ink_size()
        };
        assert_near(sheet.ink_size(), size.map(|side| side as f32), name);
        let ink_in = |top, bottom| sheet.within([0, top, 812, bottom]).black.len();
        assert!(ink_in(609, 1218) > 2 * ink_in(0, 609), "{name} is upside down");
    }
    assert_eq!(only(print("label-99x200.pdf")).scan().len(), 2);
}

#[test]
fn a_full_label_loses_only_blank_rows() {
    let sheets =
        Queue::set_for("RJ-4250WB", "102x152mm").print(&specimen("label-full-4x6.pdf"), "media=102x152mm");
    // On a roll, no gap is shortened.
    let whole = Queue::new("RJ-4250WB").print(&specimen("label-full-4x6.pdf"), "media=Roll102mm");
    for ((sheet, source), code) in sheets.iter().zip(&whole).zip([PARCEL, "QR-Code:BIN-0042"]) {
        let inked_rows = |sheet: &Sheet| sheet.black.chunk_by(|a, b| a.1 == b.1).count();
        assert_eq!(inked_rows(sheet), inked_rows(source), "{code}");
        assert_eq!((sheet.scan(), sheet.bands()), (vec![code.to_owned()], source.bands()));
    }
}

#[test]
fn fine_bars_scan_and_hairlines_show() {
    let sheet =
        only(Queue::set_for("RJ-4250WB", "102x152mm").print(&specimen("fine-lines.pdf"), "media=102x152mm"));
    assert_eq!((sheet.scan().len(), sheet.within([500, 0, 812, 1218]).bands()), (10, 10));
}

#[test]
fn debians_own_documents_print_whole() {
    let queue = Queue::new("PJ-822");
    let manual = converted("/usr/share/doc/valgrind/valgrind_manual.pdf.gz", "zcat \"$1\"");
    let sheets = queue.print(manual.path(), "page-ranges=127-130");
    assert_eq!(sheets.len(), 4);
    for (page, sheet) in (127..).zip(&sheets) {
        let source =
            dark_pixels(manual.path(), &format!("pdftoppm -r 200 -f {page} -l {page} -aa no \"$1\""));
        assert_near(sheet.ink_size(), source.ink_size().map(|side| side as f32), &format!("page {page}"));
    }
    let test_page = file_of(b"#PDF-BANNER\nTemplate default-testpage.pdf\nShow printer-name job-id\n");
    assert!(only(queue.print(test_page.path(), "")).black.len() > 20_000);
    assert_eq!(queue.print(manual.path(), "page-ranges=1 job-sheets=standard copies=2").len(), 3);
}
