//! The queue knows what is loaded, and applications do not.

use super::MM;
use crate::support::cupsd::Queue;
use crate::support::documents::{A4_POINTS, marked_page, specimen};
use crate::support::filter::{file_of, print_document};
use crate::support::{project, succeed};

#[test]
fn a_label_queue_prints_any_wide_or_nearly_right_size_on_its_label() {
    let queue = Queue::new("RJ-4250WB");
    let file = marked_page([288.0, 432.0], &[[72.0, 72.0, 144.0, 144.0]]);
    queue.set_defaults("PageSize=102x152mm");
    for size in [
        "media=A4",
        "media=iso_a4",
        "PageSize=Letter",
        "PageSize=Custom.210.00x297.00mm",
        "media=100x150mm",
        "media=A6",
        "PageSize=4x6",
        "media=w288h432",
        "media=na_index-4x6_4x6in",
        "media=Custom.6x4in",
        "media=A4 PageLayout=Cups",
    ] {
        let sheet = &queue.print(file.path(), size)[0];
        assert_eq!(sheet.size, [812, 1218], "{size}");
        sheet.assert_ink_box([203.0, 203.0, 406.0, 406.0], size);
    }
    assert_eq!(queue.print(file.path(), "PageSize=4x2")[0].size, [812, 399]);
    let on_roll = queue.submit(&[file.path()], "media=Roll80mm");
    assert_eq!((on_roll.sheets[0].size[0], on_roll.problems.len()), (640, 1));
    let changed = queue.submit(&[file.path()], "media=Custom.80x200mm");
    assert!(
        changed.problems.len() == 1 && changed.problems[0].contains("Roll80mm"),
        "{:?}",
        changed.problems
    );

    queue.set_defaults("PageSize=Custom.70x30mm MediaType=Gap");
    assert_eq!(queue.print(file.path(), "media=A4")[0].size, queue.print(file.path(), "")[0].size);
}

#[test]
fn a_page_that_chromium_has_cut_to_whole_millimetres_prints_in_place() {
    let ppd = std::fs::read_to_string(project("ppd/brother-rj-4250wb.ppd")).unwrap();
    let line = ppd
        .lines()
        .find(|line| line.starts_with("*PaperDimension 102x50mm/102 x 50 mm Label (4 x 2 in)"))
        .unwrap();
    assert!(line.trim_end_matches('"').rsplit(' ').next().unwrap().parse::<f32>().unwrap() >= 50.0 * MM);
    let file = marked_page([101.0 * MM, 49.0 * MM], &[[36.0, 36.0, 252.0, 108.0]]);
    let sheet = &print_document("RJ-4250WB", "PageSize=Custom.101x49mm", file).clean().sheets()[0];
    assert_eq!(sheet.size, [812, 399]);
    sheet.assert_ink_box([103.5, 101.5, 712.5, 304.5], "101 x 49 mm");
}

#[test]
fn a_roll_queue_keeps_its_roll_for_a4_and_a_very_long_size_takes_what_it_needs() {
    let queue = Queue::new("RJ-3150");
    let receipt = specimen("receipt-80x150.pdf");
    let expected = queue.print(&receipt, "");
    for size in ["Custom.80x1000mm", "Custom.80x3276mm", "Custom.72x2000mm"] {
        assert!(queue.print(&receipt, &format!("media={size}")) == expected, "{size}");
    }
    for layout in ["Auto", "Cups"] {
        let text = queue
            .print(file_of(b"1 coffee\n").path(), &format!("media=Custom.80x3276mm PageLayout={layout}"));
        assert_eq!(text.iter().map(|sheet| sheet.size).collect::<Vec<_>>(), [[640, 96 + 48]], "{layout}");
    }
    queue.set_defaults("PageSize=Roll58mm");
    assert_eq!(queue.print(&receipt, "media=iso_a4")[0].size[0], 464);

    let pocketjet = print_document("PJ-822", "media=Custom.210x3000mm MediaType=Roll", &receipt).clean();
    assert!(pocketjet.sheets()[0].size[1] < 1300);
}

#[test]
fn a_receipt_of_10_m_goes_on_over_several_pages_and_loses_no_line() {
    let length = 10_000.0 * MM;
    let lines: Vec<_> =
        (0..2000).map(|line| 20.0 + line as f32 * 14.1).map(|top| [20.0, top, 60.0, top + 9.0]).collect();
    let job = print_document("RJ-3150", "", marked_page([80.0 * MM, length], &lines)).clean();
    let sheets = job.sheets();
    assert!(sheets.len() == job.lines("PAGE:").len() && sheets.iter().all(|sheet| sheet.size[1] <= 7992));
    assert_eq!(sheets.iter().map(|sheet| sheet.bands()).sum::<usize>(), 2000);
}

/// The fixture is the PPD of version 0.1.0, with 102x152mm as its default. It is never regenerated.
#[test]
fn a_queue_with_the_ppd_of_the_first_release_goes_on_through_rastertopj() {
    let queue = Queue::new("RJ-4250WB");
    succeed(
        queue.client("lpadmin").args(["-p", "q", "-P"]).arg(project("tests/fixtures/queue-0.1.0-rj.ppd")),
    );
    queue.set_defaults("PageSize=102x152mm");
    std::fs::remove_file(queue.server.path("bin/filter/doctopj")).unwrap();
    let sheets = queue.print(marked_page([288.0, 432.0], &[[72.0, 72.0, 144.0, 144.0]]).path(), "");
    sheets[0].assert_ink_box([203.0, 203.0, 406.0, 406.0], "4 x 6 in");
    let middle = marked_page(A4_POINTS, &[[280.0, 400.0, 320.0, 440.0]]);
    assert_eq!(queue.print(middle.path(), "media=A4")[0].size, [812, 1218]);
}
