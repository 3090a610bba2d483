//! What a page may lose: a tint, the ends of hairlines, its size with a warning, and itself if it is blank.

use super::MM;
use crate::support::documents::{A4_POINTS, Drawn, fills, marked_page, specimen};
use crate::support::filter::{file_of, print_document};

#[test]
fn a_payment_slips_code_keeps_its_size_and_its_place() {
    let sheet =
        print_document("PJ-763", "media=A4", specimen("cut-lines-to-edge.pdf")).clean().sheets().remove(0);
    let dots = |mm: f32| mm * 300.0 / 25.4;
    let [left, _, right, _] = sheet.within([760, 2320, 2480, 3507]).ink_box();
    assert!(
        (left as f32 - dots(67.0)).abs() < 2.0 && ((right - left) as f32 - dots(46.0)).abs() < 2.0,
        "{left}..{right}"
    );
    assert_eq!(
        [0, 2, 3].map(|edge| sheet.ink_box()[edge]),
        [40, 2440, 3330],
        "the lines run to the print area's edges"
    );
}

#[test]
fn a_hairline_across_the_sheet_does_not_keep_a_receipt_from_being_cropped() {
    let marks = [[200.0, 50.0, 200.0 + 60.0 * MM, 200.0], [0.0, 220.0, A4_POINTS[0], 220.5]];
    let sheet = print_document("RJ-3150", "", marked_page(A4_POINTS, &marks)).clean().sheets().remove(0);
    assert!(sheet.within([0, 0, 640, 300]).ink_size()[0].abs_diff(480) <= 2);
}

#[test]
fn a_tint_over_the_whole_page_is_given_up_only_if_it_is_in_the_way() {
    let ticket = print_document("RJ-3150", "", specimen("ticket-on-tinted-page.pdf")).unwarned().sheets();
    assert_eq!((ticket.len(), ticket[0].scan().len()), (1, 1));

    let mark = fills(A4_POINTS[1], &[[100.0, 100.0, 300.0, 200.0]]);
    let print = |ground: &str| {
        print_document("PJ-763", "media=A4", Drawn::default().with(&format!("{ground} 0 g {mark}")))
            .clean()
            .sheets()
    };
    assert!(print("0.92 g 0 0 596 842 re f") == print(""));
    assert!(print("0.92 g 30 60 530 750 re f")[0].ink_size()[0] > 2100, "this tint lies in the print area");
    assert!(print("0.5 g 0 0 596 842 re f")[0].ink_size()[1] > 3200, "this is no pale one");
}

#[test]
fn any_page_under_70_percent_gets_a_warning_with_its_scale() {
    for name in ["letter-on-roll.pdf", "receipt-across-a4.pdf"] {
        let job = print_document("RJ-2150", "", specimen(name));
        assert!(
            job.warning().contains("% to fit the paper") && job.sheets()[0].ink_size()[0] > 425,
            "{}",
            job.log
        );
    }
    let on_a4 = |width: f32| {
        print_document(
            "PJ-763",
            "media=A4",
            marked_page([900.0, 1200.0], &[[20.0, 20.0, 20.0 + width, 90.0]]),
        )
    };
    assert!(on_a4(860.0).warning().contains("Page 1 was shrunk to 67%"));
    on_a4(810.0).clean();
}

#[test]
fn skip_blank_leaves_out_the_blank_pages_of_documents_and_of_text() {
    let pages = |options: &str, file: &std::path::Path| {
        print_document("RJ-4250WB", &format!("media=102x50mm {options}"), file).unwarned().sheets()
    };
    let (document, text) = (specimen("blank-between.pdf"), file_of(b"one\x0C\x0C \n\x0Ctwo"));
    for file in [&document, text.path()] {
        let mut all = pages("", file);
        assert_eq!(all.len(), 4);
        all.retain(|page| !page.black.is_empty());
        assert!(all.len() == 2 && pages("SkipBlank=ON", file) == all);
    }
    let mut by_cups = pages("PageLayout=Cups", &document);
    by_cups.retain(|page| !page.black.is_empty());
    assert!(by_cups.len() == 2 && pages("PageLayout=Cups SkipBlank=ON", &document) == by_cups);
    let job = print_document(
        "PJ-763",
        "SkipBlank=ON",
        Drawn::default().with_pages(&["", "0.92 g 0 0 596 842 re f"]),
    );
    assert!(job.warning().contains("Every page is blank") && job.stream.is_empty(), "{}", job.log);
}
