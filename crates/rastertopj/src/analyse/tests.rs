use std::process::Command;

use super::*;
use crate::geometry::{Turn, extent};
use crate::pixels::Greymap;
use crate::pixels::PALEST_PAPER;
use crate::testing::drawing;

const DPI: Dpi = Dpi(203.0);

/// The modules of a symbol that `zint` has made, as rectangles from 100, 100.
fn symbol(symbology: &str, module: f64, row_height: f64) -> Vec<Rect> {
    let output = Command::new("zint").args(["--dump", "-b", symbology, "-d", "940010000000"]).output();
    let output = output.expect("`make test` installs zint");
    assert!(output.status.success());
    let edge = |index: usize, step: f64| 100 + (index as f64 * step).round() as i32;
    let mut modules = Vec::new();
    for (y, row) in String::from_utf8(output.stdout).unwrap().lines().enumerate() {
        let bits = row
            .chars()
            .filter_map(|it| it.to_digit(16))
            .flat_map(|digit| [8, 4, 2, 1].map(|bit| digit & bit != 0));
        let set = bits.enumerate().filter(|&(_, is_set)| is_set);
        modules.extend(set.map(|(x, _)| {
            Rect::new(edge(x, module)..edge(x + 1, module), edge(y, row_height)..edge(y + 1, row_height))
        }));
    }
    modules
}

fn found(page: &Greymap) -> Vec<Barcode> {
    barcodes(&page.dark(), DPI)
}

#[test]
fn a_short_code_with_few_narrow_bars_is_found() {
    // The bars and spaces of 008919 in Code 128, in modules.
    let widths = "2112322122222121412211322123212331112".bytes().map(|digit| 3 * i32::from(digit - b'0'));
    let edges = widths.scan(100, |x, width| Some(std::mem::replace(x, *x + width)..*x));
    let bars: Vec<Rect> = edges.step_by(2).map(|columns| Rect::new(columns, 100..200)).collect();
    assert_eq!(found(&drawing([500, 300], &bars)).iter().map(|code| code.module).collect::<Vec<_>>(), [3.0]);
}

#[test]
fn each_common_symbology_is_found_either_way_up_with_its_module() {
    let bars = ["CODE128", "CODE39", "C25INTER", "EANX"].map(|it| (it, [2.0, 2.6, 4.0], None));
    let matrices = ["QRCODE", "DATAMATRIX", "AZTEC"].map(|it| (it, [3.0, 4.4, 20.0], Some(1.0)));
    for (symbology, modules, row_modules) in
        bars.into_iter().chain(matrices).chain([("PDF417", [2.0, 3.0, 3.4], Some(3.0))])
    {
        for (module, turn) in
            modules.into_iter().flat_map(|module| [(module, Turn::None), (module, Turn::Left)])
        {
            let page =
                drawing([1200, 800], &symbol(symbology, module, row_modules.map_or(90.0, |it| it * module)))
                    .turned(turn);
            let (codes, ink) = (found(&page), page.ink_box().unwrap());
            let context = format!("{symbology} at {module}, {turn:?}: {codes:?}");
            assert!(codes.len() == 1 && codes[0].bounds.grown([8, 8]).contains(ink), "{context}");
            assert!((codes[0].module / module - 1.0).abs() < 0.15, "{context}");
        }
    }
}

#[test]
fn rulers_tables_and_halftones_are_no_barcodes() {
    let comb = |pitch: i32, width: i32| {
        (0..40).map(move |index| Rect::new(index * pitch..index * pitch + width, 50..150))
    };
    let rules = (0..20).map(|row| Rect::new(0..900, 200 + row * 20..202 + row * 20));
    let cells = (0..300 * 300)
        .filter(|cell| cell * 7919 % 13 < 6)
        .map(|cell| Rect::of_size([1, 1]).moved([cell % 300, cell / 300]));
    for marks in [comb(8, 4).collect::<Vec<_>>(), comb(24, 2).chain(rules).collect(), cells.collect()] {
        assert_eq!(found(&drawing([1000, 700], &marks)), []);
    }
}

fn spare(marks: &[Rect]) -> [i32; 2] {
    let page = drawing([812, 1218], marks);
    let gaps = spare_gaps(&page.darker_than(PALEST_PAPER), page.ink_box().unwrap(), &found(&page), DPI);
    gaps.map(|gaps| gaps.iter().map(extent).sum())
}

#[test]
fn a_gap_keeps_2_mm_and_the_sides_of_a_frame_count_as_blank() {
    let blocks = [Rect::new(100..700, 100..200), Rect::new(100..700, 600..700)];
    assert_eq!(spare(&blocks), [0, 400 - 16]);
    let sides = [Rect::new(100..104, 100..700), Rect::new(696..700, 100..700)];
    assert_eq!(spare(&[blocks, sides].concat()), [0, 400 - 16]);
}

#[test]
fn the_stems_of_a_large_letter_and_the_bars_of_a_barcode_are_no_gap() {
    let letter =
        [Rect::new(100..114, 100..260), Rect::new(200..214, 100..260), Rect::new(100..214, 175..189)];
    assert_eq!(spare(&letter)[1], 0);
    // Its widest spaces are 3 mm.
    assert_eq!(spare(&symbol("CODE128", 6.0, 300.0)), [0, 0]);
}

#[test]
fn a_barcode_keeps_its_quiet_zone() {
    let mut marks = symbol("CODE128", 4.0, 300.0);
    marks.push(Rect::new(0..20, 100..400));
    // Of the gap of 80 dots, 10 modules stay at the barcode, and 1 mm at the other side.
    assert_eq!(spare(&marks)[0], 80 - 40 - 8);
}

#[test]
fn sideways_text_is_turned_so_that_its_margin_is_at_the_left() {
    let lines: Vec<Rect> = (0..)
        .zip([300, 420, 260, 350])
        .map(|(row, len)| Rect::new(50..50 + len, 50 + row * 40..74 + row * 40))
        .collect();
    for (lying, expected) in [(Turn::Left, Turn::Right), (Turn::Right, Turn::Left)] {
        let page = drawing([812, 400], &lines).turned(lying);
        assert_eq!(
            reading::guessed_turn(&marks(&page.darker_than(PALEST_PAPER), DPI), page.ink_box().unwrap(), DPI),
            expected
        );
    }
}
