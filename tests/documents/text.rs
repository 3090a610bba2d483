//! Plain text: its encodings, its size on each paper, and the options of CUPS's text filter.

use super::assert_near;
use crate::support::cupsd::Queue;
use crate::support::documents::{converted, specimen};
use crate::support::filter::{Filtered, document_command, file_of, print_document};
use crate::support::sheet::Sheet;
use crate::support::{ppd, project, succeed};

fn print(model: &str, options: &str, text: impl AsRef<[u8]>) -> Filtered {
    let file = file_of(text.as_ref());
    Filtered::run(
        document_command(&ppd(model), "1", options).env("CONTENT_TYPE", "text/plain").arg(file.path()),
    )
}

#[track_caller]
fn sheet(model: &str, options: &str, text: impl AsRef<[u8]>) -> Sheet {
    let mut sheets = print(model, options, text).clean().sheets();
    assert_eq!(sheets.len(), 1);
    sheets.remove(0)
}

#[test]
fn every_usual_encoding_and_line_end_gives_the_same_dots() {
    let (queue, text) = (Queue::new("PJ-763"), "Café 3,50 €\nSecond line\nLast line\n");
    let expected = queue.print(file_of(text.as_bytes()).path(), "media=A4").remove(0);
    for name in ["text-utf-8-sig.txt", "text-cp1252.txt", "text-utf-16.txt"] {
        assert!(queue.print(&specimen(name), "media=A4") == [expected.clone()], "{name}");
    }
    let big_endian: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    for bytes in [big_endian, text.replace('\n', "\r").into(), text.replace('é', "e\u{301}").into()] {
        assert!(sheet("PJ-763", "media=A4", bytes) == expected);
    }
}

#[test]
fn an_ambiguous_file_gets_a_warning_and_the_option_settles_it() {
    let (queue, bytes) = (Queue::new("RJ-3150"), b"Cena 5 z\xB3\n");
    let job = print("RJ-3150", "", bytes);
    assert!(job.warning().contains("windows-125") && job.warning().contains("document-charset"));
    let stated = queue.print(file_of(bytes).path(), "document-charset=iso-8859-2");
    assert!(stated == [sheet("RJ-3150", "", "Cena 5 zł\n")]);
    assert!(print("RJ-3150", "document-charset=klingon", "a").warning().contains("\"klingon\""));
}

#[test]
fn japanese_prints_from_utf_8_and_from_shift_jis() {
    let print = |file: &std::path::Path| print_document("RJ-3150", "", file).clean().sheets();
    let file = specimen("text-japanese.txt");
    assert!(print(converted(&file, "iconv -f UTF-8 -t CP932 \"$1\"").path()) == print(&file));
    // Boxes would all be alike.
    assert!(sheet("RJ-3150", "", "点").black.len() < sheet("RJ-3150", "", "議").black.len());
}

#[test]
fn a_character_without_a_font_gives_one_warning_that_names_it() {
    let job = print("RJ-3150", "", "a\u{10FFF0}\n\x0C\u{10FFF0}");
    assert_eq!((job.warning().matches("U+10FFF0").count(), job.sheets().len()), (1, 2));
}

#[test]
fn a_receipt_fits_its_roll_and_only_longer_lines_wrap() {
    for (model, name) in [("RJ-2150", "receipt-32-columns.txt"), ("RJ-3150", "receipt-42-columns.txt")] {
        let sheet = Queue::new(model).print(&specimen(name), "").remove(0);
        // The last of the four lines is of equals signs, and makes two bands.
        assert_eq!(sheet.bands(), 5, "{name}");
        assert!(sheet.ink_size()[0] > sheet.size[0] * 8 / 10, "{name}");
    }
    for (model, columns) in [("RJ-2150", 48), ("RJ-3150", 64), ("RJ-4250WB", 80), ("PJ-762", 80)] {
        let bands = |columns| {
            sheet(model, if model == "PJ-762" { "media=A5" } else { "" }, "H".repeat(columns)).bands()
        };
        assert_eq!((bands(columns), bands(columns + 6)), (1, 2), "{model}");
    }
    assert_eq!(sheet("RJ-2150", "", "H".repeat(49)).bands(), 2);
    let [width, height] = sheet("RJ-4250WB", "", "H").ink_size();
    assert!(width <= 13 && (14..=24).contains(&height), "a short text is no larger than a receipt's");
}

#[test]
fn a_long_receipt_is_one_piece_and_an_address_takes_one_label() {
    assert_eq!(sheet("RJ-3150", "", "Item 12\n".repeat(250)).bands(), 250);
    assert_eq!(sheet("RJ-4250WB", "media=102x26mm", "Name\n".repeat(8)).bands(), 8);
}

#[test]
fn no_line_is_lost_on_any_paper_of_a_pocketjet() {
    let text = format!("{}\n", "H".repeat(80)).repeat(150);
    for model in ["PJ-762", "PJ-763"] {
        let letter = sheet(model, "", "H").black.len();
        for options in ["media=A4", "media=A4 MediaType=Roll", "media=PerfLetter", "media=ContinuousLetter"] {
            let sheets = print(model, options, &text).clean().sheets();
            assert_eq!(sheets.iter().map(Sheet::bands).sum::<usize>(), 150, "{model} {options}");
            assert_eq!(sheets.iter().map(|it| it.black.len()).sum::<usize>(), 150 * 80 * letter);
        }
    }
}

#[test]
fn stems_are_even_and_at_least_two_dots_wide_at_203_dpi() {
    for columns in [30, 48, 52, 57, 64] {
        let sheet = sheet("RJ-3150", "", "HLU".chars().cycle().take(columns).collect::<String>());
        let [_, top, _, bottom] = sheet.ink_box();
        let row: Vec<_> = sheet.black.iter().filter(|dot| dot.1 == top + (bottom - top) / 5).collect();
        let stems: Vec<usize> = row.chunk_by(|a, b| a.0 + 1 == b.0).map(<[_]>::len).collect();
        assert!(stems.iter().all(|&stem| stem >= 2 && stem == stems[0]), "{columns}: {stems:?}");
    }
}

#[test]
fn tabs_wide_characters_and_boxes_keep_their_columns() {
    let right_edge = |line: &str| sheet("RJ-3150", "", line).ink_box()[2];
    assert_eq!(["a\t|", "合計 ｱ  |", "┌──┬───┐|"].map(right_edge), [right_edge("12345678|"); 3]);
    assert_eq!(sheet("RJ-3150", "", "╔══╗\n║  ║\n╚══╝").bands(), 1);
    assert_eq!(print("RJ-3150", "", "one\x0Ctwo\n\x0C").clean().sheets().len(), 2);
}

#[test]
fn the_options_of_cups_s_text_filter_keep_their_meaning() {
    let text = "██████████\n██████████\n";
    let block = |options: &str| sheet("PJ-763", &format!("media=A4 {options}"), text);
    assert_eq!(block("").ink_box(), [40, 30, 340, 130]);
    assert_eq!(block("cpi=12 lpi=8 page-left=72 page-top=144").ink_box(), [300, 600, 550, 675]);
    assert_eq!(block("landscape").ink_box(), [40, 3030, 140, 3330]);
    assert_eq!(block("page-right=550 cpi=10").ink_size(), [120, 300]);
    assert_eq!(print("PJ-763", "media=A4 page-bottom=820", text).clean().sheets().len(), 2);
    assert_eq!(sheet("PJ-763", "media=A4 columns=2", "H\n".repeat(132)).bands(), 66);
    assert_near(sheet("RJ-3150", "cpi=10 lpi=4", text).ink_size(), [203.0, 101.5], "on an RJ");

    assert!(print("RJ-2150", "wrap=false", "H".repeat(50)).warning().contains("wrap=false"));
    assert!(print("RJ-2150", "cpi=0", "a").warning().contains("Allowed: 1 to 40"));
    assert!(print("RJ-2150", "page-left=500", "a").error().contains("smaller margins"));
}

#[test]
fn what_only_cups_does_still_works_in_any_encoding() {
    let utf16: Vec<u8> = "\u{FEFF}é\x0Cb".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (options, pages) in [("number-up=2", 1), ("prettyprint", 2), ("PageLayout=Cups", 2)] {
        // The header of `prettyprint` holds the time, in the top half inch of the page.
        let top = if options == "prettyprint" { 100 } else { 0 };
        let body = |job: Filtered| {
            job.sheets().iter().map(|it| it.within([0, top, usize::MAX, usize::MAX])).collect::<Vec<_>>()
        };
        let sheets = body(print("PJ-762", options, &utf16).unwarned());
        assert!(sheets.len() == pages && !sheets[0].black.is_empty(), "{options}");
        assert!(sheets == body(print("PJ-762", options, "é\x0Cb")), "{options}");
    }
}

#[test]
fn text_is_not_taken_for_a_picture_nor_other_data_for_text() {
    for text in ["BMW 320d", "P1 is full", "GIF89a is a format", "A file begins with %PDF-1.4"] {
        assert!(sheet("RJ-3150", "", text).ink_size()[1] < 26, "{text}");
    }
    assert!(print("RJ-3150", "", (0..=255).collect::<Vec<u8>>()).error().contains("not a PDF"));
    assert!(print("RJ-3150", "", " \n").error().contains("no pages"));
}

/// The fixtures are the PPDs of release 0.2.0, which sent text through CUPS's own filter. They are never regenerated.
#[test]
fn a_queue_of_the_second_release_still_prints_text_and_documents() {
    for (model, fixture) in [("PJ-763", "queue-0.2.0.ppd"), ("RJ-3150", "queue-0.2.0-rj.ppd")] {
        let queue = Queue::new(model);
        succeed(queue.client("lpadmin").args(["-p", "q", "-P"]).arg(project("tests/fixtures").join(fixture)));
        assert_eq!(queue.print(file_of(b"ONE\nTWO\n").path(), "page-left=20")[0].bands(), 2);
        assert_eq!(queue.print(&specimen("receipt-80x57.pdf"), "").len(), 1);
    }
}

#[test]
fn a_receipt_keeps_its_rows_on_the_narrowest_roll() {
    let receipt = std::fs::read_to_string(specimen("receipt-48-columns.txt")).unwrap();
    let fitting = sheet("RJ-2150", "", &receipt);
    // The rule of equals signs has two bands.
    assert_eq!((fitting.bands(), fitting.ink_size()[0] > 425), (10, true));

    let widened = |line: &str| match line.split_at(20.min(line.len())) {
        _ if line.ends_with("SHOP") => format!("    {line}\n"),
        (start, end) => format!("{start}{}{end}\n", start[19..].repeat(8)),
    };
    let narrowed = sheet("RJ-2150", "", receipt.lines().map(widened).collect::<String>());
    let amounts = |sheet: &Sheet| sheet.within([sheet.ink_box()[2] - 50, 0, usize::MAX, usize::MAX]);
    assert!(narrowed.bands() == 10 && amounts(&narrowed) == amounts(&fitting));

    let job = print("RJ-2150", "", receipt + "An article whose name is much too long for this roll     2.50");
    assert!(
        job.warning().contains("Rows of a table on page 1") && job.warning().contains("48 columns"),
        "{}",
        job.log
    );
}
