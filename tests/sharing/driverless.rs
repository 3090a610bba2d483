//! A queue that `lpadmin -m everywhere` has made, which is the only kind on CUPS 3.

use std::fs;
use std::path::Path;

use super::{bands, numbered};
use crate::support::cupsd::Server;
use crate::support::documents::{Drawn, specimen};
use crate::support::filter::{file_of, print_document};
use crate::support::sharing::{COMPLETED, Shared, URI};
use crate::support::sheet::Sheet;
use crate::support::{succeed, wait_for};

struct Client {
    cups: Server,
    shared: Shared,
    last_job: i32,
}

impl Client {
    fn of(model: &str, paper: &str) -> Self {
        let shared = Shared::start(model, "");
        shared.pjctl(&format!("paper {paper}"));
        let cups = Server::within(&shared.namespace);
        cups.run(&format!("lpadmin -p q -E -v {URI} -m everywhere"));
        wait_for("the PPD", || cups.path("etc/ppd/q.ppd").exists().then_some(()));
        Self { cups, shared, last_job: 0 }
    }

    /// Also returns the job's message.
    #[track_caller]
    fn print(&mut self, options: &str, files: &[&Path]) -> (Vec<Sheet>, String) {
        self.last_job += 1;
        succeed(self.cups.client("lp").args(["-d", "q"]).args(options.split_whitespace()).args(files));
        wait_for("the job to arrive", || (self.shared.job(self.last_job).status() == 0).then_some(()));
        let message = self.shared.await_job(self.last_job, COMPLETED).get("job-state-message");
        (self.shared.printer.take_sheets(), message)
    }
}

#[test]
fn receipts_of_any_length_print_as_on_our_own_queue_and_so_do_our_options() {
    let mut client = Client::of("RJ-3150", "Roll80mm");
    for (name, options) in [
        ("receipt-80x57.pdf", ""),
        ("receipt-80x150.pdf", ""),
        ("receipt-80x600.pdf", ""),
        ("receipt-576x360.png", ""),
        ("receipt-80x57.pdf", "-o Rotate180=ON -o OffsetY=5 -o BrNegativePrint"),
    ] {
        let expected = print_document("RJ-3150", &options.replace("-o ", ""), specimen(name)).sheets();
        assert!(client.print(options, &[&specimen(name)]) == (expected, String::new()), "{name} {options}");
    }
    let (_, message) = client.print("-o OffsetX=99", &[&specimen("receipt-80x57.pdf")]);
    assert!(message.starts_with("OffsetX cannot be \"99\""), "{message}");
}

#[test]
fn every_file_of_a_job_prints() {
    let mut client = Client::of("PJ-822", "A4");
    let files = [1, 2, 3].map(|pages| file_of(&numbered(pages)));
    assert_eq!(bands(&client.print("", &files.each_ref().map(|file| file.path())).0), [1, 1, 2, 1, 2, 3]);
}

#[test]
fn an_own_label_is_the_default_and_a_roll_gets_a_warning() {
    let (mut client, file) = (Client::of("RJ-3150", "70x30mm"), specimen("receipt-80x57.pdf"));
    assert!(
        fs::read_to_string(client.cups.path("etc/ppd/q.ppd")).unwrap().contains("*DefaultPageSize: 70x30mm")
    );
    let expected = print_document("RJ-3150", "media=Custom.70x30mm,Gap", &file).sheets();
    for options in ["", "-o PageSize=70x30mm -o MediaType=Auto", "-o media=A4 -o MediaType=Labels"] {
        assert!(client.print(options, &[&file]).0 == expected, "{options}");
    }
    let (_, message) = client.print("-o PageSize=80x297mm", &[&file]);
    assert!(message.contains("sets the printer to Roll80mm"), "{message}");
}

/// The client's filter applies these, and then sends the options too.
#[test]
fn a_selection_and_a_layout_are_applied_once() {
    let (mut client, file) = (Client::of("PJ-822", "A4"), file_of(&numbered(4)));
    assert_eq!(bands(&client.print("-n 2 -o collate=true -P 2-3", &[file.path()]).0), [2, 3, 2, 3]);
    assert_eq!(client.print("-o number-up=2", &[file.path()]).0.len(), 2);
}

#[test]
fn a_page_that_the_file_itself_turns_stays_upright() {
    let mut client = Client::of("RJ-3150", "Roll80mm");
    // Each matrix sets text so that it is upright after that rotation.
    for (rotate, matrix) in [(0, "1 0 0 1"), (90, "0 1 -1 0"), (180, "-1 0 0 -1"), (270, "0 -1 1 0")] {
        for size in [[220.0, 120.0], [120.0, 220.0]] {
            let page = format!("/Rotate {rotate}");
            let drawn = Drawn { size: Some(size), page: &page, ..Drawn::default() };
            let file = drawn.with(&format!("BT /F 20 Tf {matrix} 60 60 Tm (Fg 1) Tj ET"));
            let expected = print_document("RJ-3150", "", &file).sheets();
            assert!(client.print("", &[file.path()]).0 == expected, "{rotate} {size:?}");
        }
    }
}
