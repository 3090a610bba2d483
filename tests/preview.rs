//! `pjctl preview`, against what a real queue prints.

use std::fs;
use std::path::Path;
use std::process::Output;

use tempfile::tempdir;

use crate::support::cupsd::Queue;
use crate::support::documents::{A4_POINTS, pdf, picture};
use crate::support::sheet::Sheet;
use crate::support::{program, project, text};

fn preview(file: &Path, options: &str) -> (Output, Vec<Sheet>) {
    let out = tempdir().unwrap();
    let mut command = program("pjctl");
    command.arg("preview").arg(file).args(["--model", "PJ-822", "--out"]).arg(out.path());
    command.args(options.split_whitespace().flat_map(|option| ["-o", option]));
    let output = command.env("PAPERSIZE", "a4").env("CUPS_SERVER", "/nonexistent/socket").output().unwrap();
    (output, if out.path().exists() { Sheet::load_all(out.path()) } else { Vec::new() })
}

#[test]
fn it_shows_the_dots_that_a_queue_prints() {
    let queue = Queue::new("PJ-822");
    let document = pdf(A4_POINTS, &[&[[72.0, 90.0, 216.0, 126.0]], &[[300.0, 400.0, 320.0, 500.0]]]);
    let drawing = picture("png16m", [300.0, 200.0], &[[20.0, 30.0, 120.0, 60.0]]);
    let bitmap = picture("bmpgray", [300.0, 200.0], &[[20.0, 30.0, 120.0, 60.0]]);
    for (file, options, pages) in [
        (document.path(), "", 2),
        (document.path(), "number-up=2 BrMirror=ON", 1),
        (document.path(), "page-ranges=2 media=RollA4 BrDashLine=ON", 1),
        (drawing.path(), "media=A5", 1),
        (drawing.path(), "copies=2", 2),
        (bitmap.path(), "", 1),
        (&project("demo/sample.ps"), "", 2),
        (&project("rustfmt.toml"), "media=Letter", 1),
    ] {
        let (output, sheets) = preview(file, options);
        assert!(output.status.success(), "{options}: {}", text(&output.stderr));
        assert_eq!(sheets.len(), pages, "{options}");
        assert!(!sheets[0].black.is_empty() && sheets == queue.print(file, options), "{options}");
    }
}

#[test]
fn a_file_that_cannot_print_is_an_error() {
    let dir = tempdir().unwrap();
    fs::write(dir.path().join("broken.pdf"), "%PDF-1.4\n\0\0\0").unwrap();
    fs::write(dir.path().join("empty"), "").unwrap();
    for (name, complaint) in [
        ("absent", "cannot read"),
        (".", "cannot read"),
        ("broken.pdf", "the PDF file is damaged"),
        ("empty", "the file is empty"),
    ] {
        let (output, sheets) = preview(&dir.path().join(name), "");
        assert!(text(&output.stderr).contains(complaint), "{name}: {}", text(&output.stderr));
        assert!(!output.status.success() && sheets.is_empty(), "{name}");
    }
}
