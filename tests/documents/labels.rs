//! Labels and barcodes on an RJ, on both routes.

use super::{MM, RJ_DOTS, assert_near};
use crate::support::documents::{A4_POINTS, Mark, converted, marked_page, specimen, symbol};
use crate::support::filter::{Filtered, print_document};

const FOUR_BY_SIX: [f32; 2] = [288.0, 432.0];

fn on_label(options: &str, size: [f32; 2], marks: &[Mark]) -> Filtered {
    print_document("RJ-4250WB", &format!("media=102x152mm {options}"), marked_page(size, marks))
}

fn code_128(at: [f32; 2], module_mm: f32, height: f32) -> Vec<Mark> {
    symbol("CODE128", "94001000000042", at, [module_mm * MM, height])
}

fn frame([left, top, right, bottom]: Mark) -> Vec<Mark> {
    vec![
        [left, top, right, top + 1.5],
        [left, bottom - 1.5, right, bottom],
        [left, top, left + 1.5, bottom],
        [right - 1.5, top, right, bottom],
    ]
}

#[test]
fn bars_that_are_drawn_as_one_path_have_their_true_width() {
    let bars: Vec<Mark> = (0..100)
        .map(|index| 20.0 + index as f32 * 0.5 * MM)
        .map(|x| [x, 100.0, x + 0.25 * MM, 150.0])
        .collect();
    let sheet = on_label("", FOUR_BY_SIX, &bars).clean().sheets().remove(0);
    assert!(sheet.within([0, 350, 812, 351]).black.len().abs_diff(200) <= 4);
}

#[test]
fn a_label_with_a_frame_at_every_edge_keeps_its_symbols_at_their_true_size() {
    let qr = symbol("QRCODE", "PARCEL-7", [40.0, 60.0], [4.0, 4.0]);
    let marks = [frame([0.0, 0.0, 288.0, 432.0]), qr, code_128([40.0, 300.0], 0.375, 60.0)].concat();
    let sheet = on_label("", FOUR_BY_SIX, &marks).clean().sheets().remove(0);
    assert_eq!((sheet.ink_box(), sheet.scan().len()), ([12, 48, 800, 1171], 2));
    assert_near(sheet.within([30, 60, 780, 600]).ink_size(), [84.0 * RJ_DOTS; 2], "the QR code");
}

#[test]
fn a_qr_code_makes_a_block_a_label_too() {
    let marks = [
        symbol("QRCODE", "BIN-9", [60.0, 60.0], [3.0, 3.0]),
        vec![[60.0, 140.0, 200.0, 150.0], [40.0, 600.0, 560.0, 800.0], [20.0, 420.0, 575.0, 421.0]],
        frame([50.0, 50.0, 210.0, 160.0]),
    ]
    .concat();
    let job = on_label("", A4_POINTS, &marks);
    assert!(
        job.warning().contains("1 block of text or pictures without a barcode was left out"),
        "{}",
        job.log
    );
    assert_near(job.sheets()[0].ink_size(), [160.0 * RJ_DOTS, 110.0 * RJ_DOTS], "the frame");
    assert!(on_label("fit-to-page", A4_POINTS, &marks).sheets()[0].ink_size()[1] > 950);
}

#[test]
fn a_sheet_without_a_barcode_prints_whole_with_its_scale_in_a_warning() {
    let job = on_label("", A4_POINTS, &[[20.0, 20.0, 579.0, 400.0], [20.0, 403.0, 579.0, 800.0]]);
    assert!(job.warning().contains("Page 1 was shrunk to 50%"), "{}", job.log);
    assert_eq!(job.sheets()[0].bands(), 2);
}

#[test]
fn a_picture_of_a_sheet_gives_its_label_with_or_without_a_resolution() {
    for pipeline in
        ["pdftoppm -r 600 -png \"$1\"", "pdftoppm -r 200 \"$1\" | pnmtopng", "pdftoppm -r 300 -jpeg \"$1\""]
    {
        let job =
            print_document("RJ-4250WB", "media=4x6", converted(specimen("label-on-letter.pdf"), pipeline));
        let sheet = &job.sheets()[0];
        assert!(sheet.ink_size()[0] > 720, "{pipeline}: {:?}", sheet.ink_box());
        assert!(sheet.scan().len() == 1 || job.warning().contains("may not scan"), "{pipeline}");
    }
}

#[test]
fn a_barcode_that_is_shrunk_either_scans_or_gets_a_warning() {
    let mut outcomes = Vec::new();
    for width in (210..=480).step_by(18).map(|it| it as f32) {
        let marks = [vec![[0.0, 10.0, width, 14.0]], code_128([30.0, 40.0], 0.4, 50.0)].concat();
        let job = print_document("RJ-3150", "", marked_page([width, 600.0], &marks));
        let is_warned =
            job.log.contains("WARNING: A barcode on page 1 was shrunk so far that it may not scan");
        assert!(is_warned || job.sheets()[0].scan().len() == 1, "{width}");
        outcomes.push(is_warned);
    }
    assert!(outcomes.is_sorted() && !outcomes[4] && outcomes[outcomes.len() - 1], "{outcomes:?}");
}

#[test]
fn on_the_stock_route_gaps_give_first_then_bars_with_a_warning_and_symbols_never() {
    let ends = [[40.0, 2.0, 200.0, 6.0], [40.0, 426.0, 200.0, 430.0]];
    let print = |marks: Vec<Mark>| on_label("PageLayout=Cups", FOUR_BY_SIX, &[&ends[..], &marks].concat());
    let middle = |job: &Filtered| job.sheets()[0].within([0, 66, 812, 1153]).ink_size()[1];

    let roomy = print(code_128([40.0, 100.0], 0.5, 200.0)).unwarned();
    assert!(middle(&roomy).abs_diff(564) <= 2);
    let tight = print(code_128([40.0, 10.0], 0.5, 412.0));
    assert!(tight.warning().contains("bars of a barcode on page 1 were shortened"), "{}", tight.log);
    assert!(tight.sheets()[0].scan().len() == 1);
    let qr = |top| symbol("QRCODE", "PARCEL-7", [40.0, top], [9.7, 9.7]);
    assert!(print([qr(10.0), qr(218.0)].concat()).warning().contains("clipped"));
}
