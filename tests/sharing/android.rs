//! The requests of Android's built-in print service, as its source of March 2025 makes them.

use std::fs;

use super::numbered;
use crate::support::documents::specimen;
use crate::support::filter::print_document;
use crate::support::sharing::*;

const A4: [i32; 2] = [21000, 29700];
const LETTER: [i32; 2] = [21590, 27940];
const INDEX_CARD: [i32; 2] = [10160, 15240];

/// It sends the same attributes in Validate-Job and in Print-Job.
fn attributes([width, length]: [i32; 2], media_type: &str) -> Vec<Vec<u8>> {
    let size = collection("media-size", &[integer("x-dimension", width), integer("y-dimension", length)]);
    vec![
        field(0x42, "requesting-user-name", "Android"),
        field(0x42, "job-name", "Document"),
        field(0x49, "document-format", "application/pdf"),
        JOB_GROUP.to_vec(),
        field(0x23, "orientation-requested", 3_i32.to_be_bytes()),
        keyword("print-scaling", "none"),
        integer("copies", 1),
        field(0x23, "print-quality", 4_i32.to_be_bytes()),
        keyword("sides", "one-sided"),
        keyword("print-color-mode", "monochrome"),
        collection("media-col", &[keyword("media-type", media_type), size]),
    ]
}

/// Returns the job's number.
#[track_caller]
fn send(shared: &Shared, attributes: &[Vec<u8>], document: &[u8]) -> i32 {
    assert_eq!(shared.send(PHONES[0], &[], &request(VALIDATE_JOB, attributes, b"")).status(), 0);
    shared.send(PHONES[0], &[], &request(PRINT_JOB, attributes, document)).job()
}

#[test]
fn each_series_prints_as_lp_does_on_a_roll_a_listed_label_and_an_own_label() {
    const OWN: &str = "media=Custom.50x30mm MediaType=Gap";
    let file = specimen("receipt-on-a4.pdf");
    for (model, papers) in [
        ("RJ-2150", ["Roll58mm", "55x40mm"]),
        ("RJ-3150", ["Roll80mm", "76x44mm"]),
        ("RJ-3250WB", ["Roll58mm", "60x92mm"]),
        ("RJ-4040", ["Roll102mm", "102x50mm"]),
        ("RJ-4250WB", ["Roll102mm", "102x50mm"]),
    ] {
        let shared = Shared::start(model, "");
        assert!(shared.ask(GET_PRINTER_ATTRIBUTES, &[]).get("media-type-supported").starts_with("auto,"));
        for paper in papers.into_iter().chain(["50x30mm"]) {
            shared.pjctl(&format!("paper {paper}"));
            let options = if paper == "50x30mm" { OWN.to_owned() } else { format!("media={paper}") };
            let expected = print_document(model, &options, &file).sheets();
            for (size, media_type) in [(INDEX_CARD, "auto"), (A4, "stationery")] {
                let id = send(&shared, &attributes(size, media_type), &fs::read(&file).unwrap());
                assert!(
                    !shared.await_job(id, COMPLETED).get("job-state-message").contains("sets the printer")
                );
                assert!(shared.printer.take_sheets() == expected, "{model} with {paper}: {size:?}");
            }
        }
    }
}

#[test]
fn a_pocketjet_keeps_its_roll() {
    let file = specimen("footer-a4.pdf");
    for model in ["PJ-663", "PJ-762", "PJ-822"] {
        let shared = Shared::start(model, "");
        shared.pjctl("paper RollA4");
        shared.await_job(
            send(&shared, &attributes(LETTER, "stationery"), &fs::read(&file).unwrap()),
            COMPLETED,
        );
        assert!(
            shared.printer.take_sheets() == print_document(model, "media=RollA4", &file).sheets(),
            "{model}"
        );
    }
}

#[test]
fn a_fault_stops_the_printer_and_the_job_until_it_is_mended() {
    let shared = Shared::start("RJ-4250WB", "--fault cover-open:for=600");
    assert_eq!(shared.await_printer("printer-state-reasons", "cover-open").get("printer-state"), "3");
    let id = send(&shared, &attributes(INDEX_CARD, "auto"), &numbered(1));
    assert_eq!(shared.await_job(id, STOPPED).get("job-state-reasons"), "printer-stopped");
    assert_eq!(shared.await_printer("printer-state-reasons", "cover-open").get("printer-state"), "5");
    shared.printer.remedy();
    shared.await_job(id, COMPLETED);
}
