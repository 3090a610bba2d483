//! Documents through a real cupsd, on both routes.

use std::path::Path;

use tempfile::{NamedTempFile, tempdir};

use super::manual::{Media, SERIES, points};
use crate::support::cupsd::{Printout, Queue, Server};
use crate::support::documents::{Mark, pdf};
use crate::support::printer::VirtualPrinter;
use crate::support::sheet::Sheet;
use crate::support::{program, succeed, text, tool};

fn in_dots(mark: Mark) -> [f32; 4] {
    mark.map(|points| points * 203.0 / 72.0)
}

/// Prints without the warning about a change between a roll and labels, which `tests/paper.rs` covers.
#[track_caller]
fn on_any_paper(queue: &Queue, file: &Path, options: &str) -> Printout {
    let mut printout = queue.submit(&[file], options);
    printout.problems.retain(|problem| !problem.contains(", but it was set for "));
    printout
}

#[track_caller]
fn sheet_on_any_paper(queue: &Queue, file: &Path, options: &str) -> Sheet {
    let Printout { mut sheets, problems } = on_any_paper(queue, file, options);
    assert!(problems.is_empty(), "{options}: {problems:?}");
    sheets.remove(0)
}

#[test]
fn every_paper_is_filled_to_its_print_area_and_marks_land_in_place() {
    for (series, (models, _)) in SERIES.into_iter().enumerate() {
        let queue = Queue::new(models[1]);
        for media in Media::all().filter(|it| it.series == series) {
            let [width, length] = media.size;
            let (marks, frame) = (
                [[20.0, 20.0, 25.0, 25.0], [width - 40.0, length - 25.0, width - 30.0, length - 20.0]],
                [20.0, 20.0, width - 30.0, length - 20.0],
            );
            let document = pdf(media.size, &[&marks, &[[0.0, 0.0, width, length]]]);
            let printout = on_any_paper(
                &queue,
                document.path(),
                &format!("media={} FitEnds=OFF TrimRoll=OFF", media.name),
            );
            let [marked, black] = &printout.sheets[..] else { panic!("{media:?}") };
            marked.assert_ink_box(in_dots(frame), &format!("{media:?}"));

            let lines = if media.lines == 0 { 2374 - 24 } else { media.lines };
            let side = (black.size[0] - media.width) / 2;
            assert_eq!(
                black.ink_box(),
                [side, media.top, side + media.width, media.top + lines],
                "{media:?}"
            );
            assert!(black.size[0].abs_diff(in_dots([width; 4])[0] as usize) <= 1, "{media:?}");
            assert!(printout.problems.len() == 1 && printout.problems[0].contains("page 2"), "{media:?}");
        }
    }
}

#[test]
fn a_custom_size_is_a_listed_label_or_else_goes_on_the_narrowest_roll() {
    const MARK: Mark = [20.0, 20.0, 60.0, 30.0];
    let queue = Queue::new("RJ-4250WB");
    // cupsd cuts a size down to whole points. Ghostscript turns the last two, to make them 50 x 85 and 102 x 76 mm.
    let sizes = [
        ([102.0, 152.0], [812, 1218]),
        ([101.6, 25.6], [812, 204]),
        ([60.0, 92.0], [480, 735]),
        ([40.0, 100.0], [464, 799]),
        ([58.0, 20.0], [464, 160]),
        ([60.0, 30.0], [640, 240]),
        ([100.0, 600.0], [812, 4795]),
        ([85.0, 50.0], [812, 400]),
        ([76.2, 101.6], [640, 812]),
    ];
    for ((mm, sheet), layout) in sizes.into_iter().flat_map(|size| [(size, "Auto"), (size, "Cups")]) {
        let options = format!("media=Custom.{}x{}mm TrimRoll=OFF PageLayout={layout}", mm[0], mm[1]);
        let Printout { sheets, problems } =
            on_any_paper(&queue, pdf(mm.map(points), &[&[MARK]]).path(), &options);
        // The queue's own paper is the roll of 102 mm.
        let is_other_roll = sheet[0] < 812 && mm != [60.0, 92.0];
        assert_eq!(problems.len(), usize::from(is_other_roll), "{options}: {problems:?}");
        assert!(
            sheets[0].size[0] == sheet[0] && sheets[0].size[1].abs_diff(sheet[1]) <= 3,
            "{options}: {:?}",
            sheets[0].size
        );
        let spare = (sheet[0] as f32 - mm[0] * 203.0 / 25.4) / 2.0;
        let [left, top, right, bottom] = in_dots(MARK);
        sheets[0].assert_ink_box([left + spare, top, right + spare, bottom], &options);
    }
}

#[test]
fn on_the_stock_route_ink_that_is_wider_than_the_head_is_cut_only_with_a_warning() {
    let queue = Queue::new("RJ-3050");
    for (right, warnings) in [(110.0, 0), (222.0, 1)] {
        let marks = [[5.0, 100.0, 8.0, 110.0], [100.0, 100.0, right, 110.0]];
        let printout = queue.submit(&[pdf([80.0, 297.0].map(points), &[&marks]).path()], "PageLayout=Cups");
        assert_eq!(printout.problems.len(), warnings, "{:?}", printout.problems);
        assert!(printout.problems.iter().all(|problem| problem.contains("fit-to-page")));
        assert!(warnings == 1 || printout.sheets[0].ink_size()[0].abs_diff(296) <= 2);
    }
}

/// A 4 x 6 inch label with a frame 2 mm from its edges, a Code 128 of 15 mil and a QR code.
fn shipping_label(device: &str, is_landscape: bool) -> NamedTempFile {
    let symbol = |args: &str, [x, y, module]: [f32; 3]| {
        let eps =
            text(&succeed(tool("zint").args(args.split(' ')).args(["--direct", "--filetype=eps"])).stdout);
        format!("save /showpage {{}} def {x} {y} translate {module} 2 div dup scale\n{eps}\nrestore\n")
    };
    let paper = if is_landscape {
        "[432 288]>>setpagedevice 432 0 translate 90 rotate"
    } else {
        "[288 432]>>setpagedevice"
    };
    let program = format!(
        "%!PS\n<</PageSize{paper}\n{}{}2 setlinewidth 7 7 274 418 rectstroke showpage",
        symbol("-b 20 --height=70 -d 1Z999AA10123456784", [30.0, 40.0, 1.08]),
        symbol("-b 58 -d PARCEL-7", [30.0, 300.0, 3.0]),
    );
    let (source, file) = (crate::support::filter::file_of(program.as_bytes()), NamedTempFile::new().unwrap());
    succeed(
        tool("gs")
            .args(["-q", "-r300", &format!("-sDEVICE={device}"), "-o"])
            .arg(file.path())
            .arg(source.path()),
    );
    file
}

#[test]
fn a_shipping_label_fills_its_label_and_scans() {
    let queue = Queue::new("RJ-4250WB");
    for (device, is_landscape) in
        [("pdfwrite", false), ("pdfwrite", true), ("pnggray", false), ("pnggray", true)]
    {
        let context = format!("{device}, landscape {is_landscape}");
        let sheet =
            sheet_on_any_paper(&queue, shipping_label(device, is_landscape).path(), "media=102x152mm");
        let [left, top, right, bottom] = sheet.ink_box();
        assert!(right - left > 700 && bottom - top > 1080, "{context}: {:?}", sheet.ink_box());
        for edge in [top + 2, bottom - 3] {
            assert!(
                sheet.black.iter().filter(|dot| dot.1 == edge).count() > 700,
                "{context}: the frame is cut"
            );
        }
        assert_eq!(sheet.scan(), ["CODE-128:1Z999AA10123456784", "QR-Code:PARCEL-7"], "{context}");
    }
}

#[test]
fn a_short_wide_picture_is_not_turned() {
    let queue = Queue::new("RJ-4250WB");
    let picture = crate::support::documents::picture("pnggray", [400.0, 100.0], &[[0.0, 0.0, 400.0, 100.0]]);
    for options in
        ["media=102x26mm", "media=102x50mm", "media=Custom.85x50mm", "media=Roll80mm orientation-requested=3"]
    {
        let [left, top, right, bottom] = sheet_on_any_paper(&queue, picture.path(), options).ink_box();
        assert!((right - left).abs_diff(4 * (bottom - top)) <= 8 && top < 120, "{options}");
    }
}

fn preview(file: &Path, model: &str) -> Vec<Sheet> {
    let out = tempdir().unwrap();
    succeed(program("pjctl").arg("preview").arg(file).args(["--model", model, "--out"]).arg(out.path()));
    Sheet::load_all(out.path())
}

#[test]
fn setup_takes_the_printers_paper_and_preview_shows_a_receipt() {
    let printer = VirtualPrinter::with("RJ-3150", "--stored-paper 76x44mm");
    let queue = Queue { server: Server::start(), printer };
    let setup = |more: &[&str]| {
        let mut command = queue.server.adopt(program("pjctl"));
        text(
            &succeed(command.args(["setup", "--name", "q", "--yes", "--uri", &queue.printer.uri]).args(more))
                .stdout,
        )
    };
    assert!(setup(&[]).contains("PageSize=76x44mm"));
    assert!(setup(&[]).contains("already set up"));
    assert!(setup(&["--media-type", "Roll"]).contains("PageSize=Roll76mm"));

    let receipt = crate::support::filter::file_of(b"1 coffee  2.50\n1 bun     1.20\n");
    let sheets = queue.print(receipt.path(), "media=Roll80mm");
    assert!(sheets[0].size == [640, 96 + 48] && sheets[0].bands() == 2);
    assert!(sheets == preview(receipt.path(), "RJ-3150"));
}
