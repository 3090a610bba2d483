//! The options of CUPS's own filters, and the jobs that are handed to them.

use super::assert_near;
use crate::support::cupsd::Queue;
use crate::support::documents::{
    A4_POINTS, converted, fills, marked_page, numbered, picture, specimen, written_pdf,
};
use crate::support::filter::{Filtered, document_command, file_of, print_document};
use crate::support::ppd;
use crate::support::sheet::Sheet;

#[test]
fn pages_are_chosen_ordered_and_copied_once_on_either_route() {
    let (queue, pdf) = (Queue::new("PJ-822"), numbered(3));
    let postscript = converted(&pdf, "pdftops \"$1\" -");
    for (options, expected) in [
        ("page-ranges=1,3", &[1, 3][..]),
        ("page-set=odd outputorder=reverse", &[3, 1]),
        ("page-ranges=2-9 copies=2", &[2, 2, 3, 3]),
        ("copies=2 collate=true", &[1, 2, 3, 1, 2, 3]),
    ] {
        for (file, layout) in [(&pdf, "Auto"), (&pdf, "Cups"), (&postscript, "Auto")] {
            let sheets = queue.print(file.path(), &format!("{options} PageLayout={layout}"));
            assert_eq!(sheets.iter().map(Sheet::bands).collect::<Vec<_>>(), expected, "{options} {layout}");
        }
    }
    let drawing = picture("pnggray", [300.0; 2], &[[20.0, 20.0, 90.0, 90.0]]);
    assert_eq!(queue.print(drawing.path(), "copies=2 scaling=50").len(), 2);
    assert_eq!(queue.print(file_of(b"Some text\n").path(), "copies=2").len(), 2);
    assert_eq!(queue.print(&specimen("two-pages.tif"), "page-ranges=2").len(), 1);
}

#[test]
fn two_sided_options_feed_no_blank_sheet() {
    let file = numbered(3);
    for options in ["Collate", "Collate PageLayout=Cups", "PageLayout=Cups"] {
        let mut command =
            document_command(&ppd("PJ-822"), "2", &format!("sides=two-sided-long-edge {options}"));
        assert_eq!(Filtered::run(command.arg(file.path())).unwarned().sheets().len(), 6, "{options}");
    }
}

#[test]
fn orientation_and_scaling_mean_what_they_do_in_cups() {
    let corner = [[80.0, 100.0, 180.0, 130.0]];
    let [portrait, landscape, small] =
        [A4_POINTS, [841.89, 595.28], [297.64, 420.94]].map(|size| marked_page(size, &corner));
    let drawing = picture("pnggray", [400.0, 300.0], &corner);
    for (file, options) in [
        (&portrait, "landscape"),
        (&portrait, "orientation-requested=6"),
        (&landscape, "landscape"),
        (&landscape, "orientation-requested=3"),
        (&landscape, "orientation-requested=5"),
        (&small, "fit-to-page"),
        (&small, "print-scaling=fit"),
        (&landscape, "print-scaling=fill"),
        (&portrait, "print-scaling=none"),
        (&drawing, "orientation-requested=3"),
        (&drawing, "landscape"),
    ] {
        let print = |layout| {
            print_document("PJ-822", &format!("media=A4 {options} PageLayout={layout}"), file)
                .sheets()
                .remove(0)
        };
        let (ours, theirs) = (print("Auto").ink_box(), print("Cups").ink_box());
        assert!((0..4).all(|edge| ours[edge].abs_diff(theirs[edge]) <= 5), "{options}: {ours:?}, {theirs:?}");
    }
}

#[test]
fn what_is_not_implemented_is_handed_over() {
    let print =
        |options: &str| print_document("PJ-822", &format!("media=A4 {options}"), numbered(2)).unwarned();
    assert_eq!(print("number-up=2").sheets().len(), 1);
    assert_eq!(print("number-up=2").lines("PAGE:").len(), 1);
    assert!(print("page-border=single fit-to-page").sheets()[0].ink_size()[1] > 2000);
    assert!(print("mirror").sheets()[0].ink_box()[0] > 827);
}

#[test]
fn ink_that_an_option_cuts_off_gets_one_warning_with_every_page_and_the_cure() {
    let page = |top: f32| ([288.0, 432.0], "", fills(432.0, &[[50.0, top, 90.0, 60.0]]));
    let file = written_pdf(&[page(30.0), page(1.0), page(30.0), page(1.0), page(1.0)]);
    let job = print_document("RJ-4250WB", "media=102x152mm FitEnds=OFF", &file);
    assert!(
        ["page 2", "FitEnds=ON", "pages 4-5"].iter().all(|text| job.warning().contains(text)),
        "{}",
        job.log
    );
    assert!(
        print_document("PJ-763", "media=A4 print-scaling=none", specimen("full-a4.pdf"))
            .warning()
            .contains("Leave out")
    );
}

#[test]
fn a_roll_is_trimmed_as_asked() {
    let file = marked_page([226.0, 400.0], &[[50.0, 72.0, 90.0, 144.0]]);
    let extent = |options| {
        let sheet = print_document("RJ-3150", options, &file).clean().sheets().remove(0);
        [sheet.ink_box()[1], sheet.size[1]]
    };
    assert_near(extent(""), [203.0, 430.0], "the end");
    assert_near(extent("TrimRoll=BothEnds"), [24.0, 251.0], "both ends");
    assert_near(extent("TrimRoll=OFF"), [203.0, 2374.0], "nothing");
    assert_near(extent("Rotate180=ON"), [24.0, 430.0], "bottom first");
}

#[test]
fn a_mirror_image_and_a_negative_lose_nothing() {
    let file = marked_page([612.0, 400.0], &[[0.0, 100.0, 612.0, 110.0]]);
    let print = |options: &str| {
        print_document("PJ-763", &format!("media=Custom.612x400 {options}"), &file).clean().sheets().remove(0)
    };
    assert_eq!(print("BrMirror=ON").black.len(), print("").black.len());
    assert_eq!(print("BrNegativePrint=ON").black.len() + print("").black.len(), 2464 * (1667 - 100));
}
