//! What a client sends, and the attributes that go with it.

use std::fs;

use super::{bands, numbered};
use crate::support::documents::{converted, marked_page, specimen};
use crate::support::filter::{file_of, print_document};
use crate::support::sharing::*;

fn raster(pdf: impl AsRef<std::path::Path>, device: &str, dpi: &str, space: u8) -> tempfile::NamedTempFile {
    let bits = if space == 3 { 1 } else { 8 };
    let options = format!("-sDEVICE={device} -r{dpi} -dcupsColorSpace={space} -dcupsBitsPerColor={bits}");
    converted(pdf, &format!("gs -q {options} -o \"$2\" \"$1\" >&2 && cat \"$2\""))
}

#[test]
fn every_kind_prints_as_through_the_filter_also_when_gzipped() {
    let shared = Shared::start("RJ-3150", "");
    for name in [
        "receipt-80x57.pdf",
        "receipt-576x360.png",
        "exif-turned.jpg",
        "receipt-42-columns.txt",
        "text-utf-16.txt",
    ] {
        let (file, expected) = (specimen(name), print_document("RJ-3150", "", specimen(name)).sheets());
        assert!(shared.print(&[], &file) == expected, "{name}");
        assert!(shared.print(&[], converted(&file, "gzip -c \"$1\"")) == expected, "{name}, gzipped");
    }
    assert_eq!(shared.documents(), 0);
}

#[test]
fn raster_of_any_resolution_and_colour_has_its_true_size() {
    let (shared, page) =
        (Shared::start("PJ-822", ""), marked_page([595.28, 841.89], &[[72.0, 144.0, 216.0, 216.0]]));
    for (device, dpi, space) in [
        ("pwgraster", "200", 3),
        ("pwgraster", "300x150", 18),
        ("pwgraster", "600", 19),
        ("appleraster", "300", 18),
        ("appleraster", "100", 19),
    ] {
        // The sender has turned and scaled a raster already.
        let applied =
            [field(0x23, "orientation-requested", 4_i32.to_be_bytes()), keyword("print-scaling", "fit")];
        shared.print(&applied, raster(&page, device, dpi, space))[0]
            .assert_ink_box([200.0, 400.0, 600.0, 600.0], dpi);
    }
    let pages = raster(file_of(&numbered(3)), "appleraster", "100", 18);
    assert_eq!(bands(&shared.print(&[integer("copies", 2)], &pages)), [1, 2, 3, 1, 2, 3]);
    let cut_short = &fs::read(&pages).unwrap()[..200];
    assert!(
        shared
            .await_job(shared.submit(&[], cut_short), ABORTED)
            .get("job-state-message")
            .contains("cut short")
    );
}

#[test]
fn a_letter_page_of_raster_gives_a_usable_label_and_receipt() {
    let letter = [keyword("media", "na_letter_8.5x11in")];
    let shared = Shared::start("RJ-4250WB", "--stored-paper 102x152mm");
    assert_eq!(shared.ask(GET_PRINTER_ATTRIBUTES, &[]).get("media-ready"), "na_index-4x6_4x6in");
    let (file, expected) = (specimen("label-on-letter.pdf"), |sheets: Vec<crate::support::sheet::Sheet>| {
        (sheets[0].size, sheets[0].scan())
    });
    let direct = expected(print_document("RJ-4250WB", "media=4x6", &file).sheets());
    assert!(!direct.1.is_empty());
    assert_eq!(expected(shared.print(&letter, raster(&file, "pwgraster", "600", 19))), direct);

    let (shared, file) = (Shared::start("RJ-3150", ""), specimen("receipt-on-a4.pdf"));
    let (found, direct) = (
        shared.print(&letter, raster(&file, "pwgraster", "300", 19)),
        print_document("RJ-3150", "", &file).sheets(),
    );
    assert!((0..2).all(|axis| found[0].ink_size()[axis].abs_diff(direct[0].ink_size()[axis]) <= 4));
}

#[test]
fn job_attributes_do_what_the_same_options_do() {
    let (shared, file) = (Shared::start("PJ-822", ""), file_of(&numbered(3)));
    for (attributes, options) in [
        (vec![field(0x33, "page-ranges", [0, 0, 0, 2, 0, 0, 0, 3])], "media=A4 page-ranges=2-3"),
        (vec![field(0x23, "orientation-requested", 6_i32.to_be_bytes())], "media=A4 orientation-requested=6"),
        (vec![keyword("media", "iso_a5_148x210mm"), keyword("print-scaling", "fit")], "media=A5 fit-to-page"),
        (
            vec![
                field(0x34, "media-col", ""),
                field(0x4A, "", "media-type"),
                keyword("", "continuous"),
                field(0x37, "", ""),
            ],
            "media=RollA4",
        ),
    ] {
        assert!(
            shared.print(&attributes, &file) == print_document("PJ-822", options, &file).sheets(),
            "{options}"
        );
    }
    let uncollated =
        [integer("copies", 2), keyword("multiple-document-handling", "separate-documents-uncollated-copies")];
    assert_eq!(bands(&shared.print(&uncollated, &file)), [1, 1, 2, 2, 3, 3]);

    let two_sided = [JOB_GROUP.to_vec(), keyword("sides", "two-sided-long-edge")];
    let strict = [&[field(0x22, "ipp-attribute-fidelity", [1])], &two_sided[..]].concat();
    let reply = |fields| shared.send(SERVER, &[], &request(PRINT_JOB, fields, b"text"));
    assert_eq!((reply(&strict).status(), reply(&two_sided).status()), (0x040B, 0x0001));
}
