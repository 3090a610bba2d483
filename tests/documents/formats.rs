//! Joined PDF files, the pictures that phones save, and formats that the driver can only name.

use std::fs;

use super::bad_input::assert_refused;
use crate::support::cupsd::Queue;
use crate::support::documents::{converted, numbered, specimen};
use crate::support::filter::{Filtered, document_command, file_of, print_document};
use crate::support::sheet::Sheet;
use crate::support::{ppd, wait_for};

#[test]
fn pdf_files_that_were_joined_all_print_in_any_order_and_on_both_routes() {
    assert_eq!(
        print_document("RJ-4250WB", "media=102x50mm", specimen("three-joined.pdf")).clean().sheets().len(),
        3
    );
    let joined = file_of(&[2, 1, 3].map(|pages| fs::read(numbered(pages)).unwrap()).concat());
    let marks = |options| {
        print_document("PJ-762", options, &joined)
            .unwarned()
            .sheets()
            .iter()
            .map(Sheet::bands)
            .collect::<Vec<_>>()
    };
    assert_eq!(marks(""), [1, 2, 1, 1, 2, 3]);
    assert_eq!(marks("PageLayout=Cups"), [1, 2, 1, 1, 2, 3]);
    assert_eq!(marks("page-ranges=2-5 outputorder=reverse"), [2, 1, 1, 2]);

    let broken = file_of(&[fs::read(numbered(1)).unwrap(), b"%PDF-1.4 junk".to_vec()].concat());
    let job = print_document("PJ-762", "", broken);
    assert!(job.error().contains("page 2") && job.sheets().len() == 1, "{}", job.log);
}

#[test]
fn webp_heic_and_avif_print_as_the_same_picture_in_png_does() {
    let expected = print_document("PJ-762", "", specimen("grey-alpha.png")).clean().sheets().remove(0);
    for (pipeline, is_lossless) in [
        ("cwebp -quiet -lossless \"$1\" -o -", true),
        ("cwebp -quiet -q 95 \"$1\" -o -", false),
        ("heif-enc -q 95 \"$1\" -o \"$2\" >&2; cat \"$2\"", false),
        ("heif-enc --avif -q 95 \"$1\" -o \"$2\" >&2; cat \"$2\"", false),
    ] {
        let file = converted(specimen("grey-alpha.png"), pipeline);
        let sheet = print_document("PJ-762", "", &file).clean().sheets().remove(0);
        let is_alike = sheet.black.len().abs_diff(expected.black.len()) < expected.black.len() / 20;
        assert!(if is_lossless { sheet == expected } else { is_alike }, "{pipeline}");
        assert!(
            !print_document("PJ-762", "PageLayout=Cups", &file).sheets()[0].black.is_empty(),
            "{pipeline}"
        );
        let bytes = fs::read(&file).unwrap();
        assert_refused(file_of(&bytes[..bytes.len() / 2]), "", ["is damaged", "again"]);
    }
}

#[test]
fn heic_without_libheif_names_the_package() {
    let file = file_of(b"\0\0\0\x18ftypheic\0\0\0\0mif1heic");
    let job =
        Filtered::run(document_command(&ppd("PJ-762"), "1", "").env("PATH", "/nowhere").arg(file.path()));
    assert!(job.error().contains("Install libheif-examples"), "{}", job.log);
}

#[test]
fn source_prints_as_text_with_one_warning_that_names_it() {
    for (name, words) in
        [("label.zpl", ["is ZPL", "Choose PDF or PNG"]), ("page.html", ["is HTML", "web browser"])]
    {
        let job = print_document("RJ-4250WB", "media=102x152mm", specimen(name));
        assert!(
            words.iter().all(|it| job.warning().contains(it)) && !job.sheets()[0].black.is_empty(),
            "{}",
            job.log
        );
    }
    assert_refused(file_of(b"PK\x03\x04\0\0[Content_Types].xml"), "", ["is Microsoft Office", "PDF file"]);
}

#[test]
fn the_placeholder_of_an_xfa_form_gets_a_warning_on_both_routes() {
    for options in ["", "PageLayout=Cups"] {
        let job = print_document("PJ-762", options, specimen("xfa-placeholder.pdf"));
        assert!(job.warning().contains("XFA form") && job.sheets().len() == 1, "{}", job.log);
    }
}

#[test]
fn lp_prints_webp_and_printer_commands_and_names_html() {
    let queue = Queue::new("PJ-762");
    let direct = print_document("PJ-762", "media=A4", specimen("picture.webp")).clean();
    assert!(queue.print(&specimen("picture.webp"), "media=A4") == direct.sheets());
    assert!(
        queue.print(file_of(&direct.stream).path(), "copies=2")
            == [direct.sheets(), direct.sheets()].concat()
    );
    let page = queue.submit(&[&specimen("page.html")], "");
    assert!(page.problems.len() == 1 && page.problems[0].contains("is HTML"), "{:?}", page.problems);
}

#[test]
fn esc_pos_is_named_although_cupsd_runs_no_filter_for_it() {
    let queue = Queue::new("RJ-3150");
    let job = queue.start(&[file_of(b"\x1B@\x1Ba\x01SHOP\n\x1DV\0").path()], "");
    wait_for("the warning", || {
        let log = fs::read_to_string(queue.server.path("log/error_log")).unwrap();
        let is_told =
            |line: &str| line.contains(&format!("[Job {job}]")) && line.contains("seems to be ESC/POS");
        log.lines().any(is_told).then_some(())
    });
}

#[test]
fn data_that_cupsd_would_send_as_it_is_still_goes_to_the_printer() {
    let data: Vec<u8> = (0..=255).collect();
    let mut command = document_command(&ppd("PJ-762"), "1", "");
    let job = Filtered::from_stdin(command.env("CONTENT_TYPE", "application/octet-stream"), &data);
    assert!(job.warning().contains("format is unknown") && job.stream == data, "{}", job.log);
}
