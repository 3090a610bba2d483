//! Sheets of stickers, of which each gets a label of its own.

use proptest::prelude::*;
use proptest::sample::select;

use super::{MM, seeded};
use crate::support::documents::{A4_POINTS, Drawn, converted, fills, line, specimen, symbol};
use crate::support::filter::{Filtered, print_document};
use crate::support::sheet::Sheet;

const NAMES: [&str; 7] =
    ["Oat milk", "Brass hinge 40", "Tea", "Wool socks, grey", "Lamp", "Copy paper A4", "Jam jar"];

fn on_stickers(file: impl AsRef<std::path::Path>) -> Filtered {
    print_document("RJ-3250WB", "media=76x44mm", file)
}

/// The data of each label's barcodes.
fn read_back(labels: &[Sheet]) -> Vec<String> {
    let data = |code: &String| code.split_once(':').unwrap().1.to_owned();
    labels.iter().map(|label| label.scan().iter().map(data).collect::<Vec<_>>().join("+")).collect()
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Design {
    BarsAboveName,
    NameAboveBars,
    SquareBesideName,
    Address,
}

/// Lengths are in millimetres.
#[derive(Clone, Debug)]
struct Stock {
    design: Design,
    grid: [usize; 2],
    gutters: [f32; 2],
    /// The operators that set the style of each sticker's frame.
    frame: Option<&'static str>,
    /// Every so many stickers, one has no barcode.
    bare_every: usize,
}

impl Stock {
    fn cell(&self) -> [f32; 2] {
        let side = |axis: usize, room: f32| {
            (room + self.gutters[axis]) / self.grid[axis] as f32 - self.gutters[axis]
        };
        [side(0, 198.0).min(66.0), side(1, 276.0).min(36.0)]
    }

    fn code(&self, index: usize) -> String {
        let is_bare = self.design == Design::Address || (index + 1).is_multiple_of(self.bare_every);
        if is_bare { String::new() } else { format!("{:06}", 1000 + 7919 * index % 900_000) }
    }

    fn sticker(&self, index: usize) -> String {
        let (cell, place) = (self.cell(), [index % self.grid[0], index / self.grid[0] % self.grid[1]]);
        let [left, top] =
            [0, 1].map(|axis| [6.0, 10.0][axis] + place[axis] as f32 * (cell[axis] + self.gutters[axis]));
        let words = |[x, y]: [f32; 2], words: &str| {
            line('F', 8.0, [(left + x) * MM, A4_POINTS[1] - (top + y) * MM], words)
        };
        let code = |kind, [x, y]: [f32; 2], module: [f32; 2]| match self.code(index) {
            data if data.is_empty() => data,
            data => fills(
                A4_POINTS[1],
                &symbol(kind, &data, [(left + x) * MM, (top + y) * MM], module.map(|it| it * MM)),
            ),
        };
        let (name, bars) = (NAMES[index * 3 % NAMES.len()], [0.375, cell[1] - 9.0]);
        let content = match self.design {
            Design::BarsAboveName => code("CODE128", [4.0, 2.0], bars) + &words([4.0, cell[1] - 3.0], name),
            Design::NameAboveBars => words([4.0, 4.5], name) + &code("CODE128", [4.0, 7.0], bars),
            Design::SquareBesideName => code("QRCODE", [2.5, 3.0], [0.5; 2]) + &words([15.0, 6.0], name),
            Design::Address => {
                let street = format!("{} Mill Lane", index * 37);
                words([3.0, 5.0], name) + &words([3.0, 8.5], &street) + &words([3.0, 12.0], NAMES[index % 5])
            }
        };
        let [x, y, width, height] = [left, 297.0 - top - cell[1], cell[0], cell[1]].map(|it| it * MM);
        content
            + &self
                .frame
                .map_or(String::new(), |style| format!("q {style} {x} {y} {width} {height} re S Q\n"))
    }

    fn sheets(&self, count: usize) -> Vec<String> {
        let indices: Vec<usize> = (0..count).collect();
        indices
            .chunks(self.grid[0] * self.grid[1])
            .map(|sheet| sheet.iter().map(|&index| self.sticker(index)).collect())
            .collect()
    }
}

fn print_sheets(sheets: &[String]) -> Filtered {
    on_stickers(Drawn::default().with_pages(&sheets.iter().map(String::as_str).collect::<Vec<_>>()))
}

fn any_stock() -> impl Strategy<Value = Stock> {
    let designs =
        select(&[Design::BarsAboveName, Design::NameAboveBars, Design::SquareBesideName, Design::Address]);
    let gutter = || prop_oneof![Just(0.0), 0.0..4.0_f32];
    let frames = select(&[None, None, Some("0.5 w"), Some("0.3 w [3 2] 0 d")]);
    (designs, (1..=4_usize, 4..=13_usize), [gutter(), gutter()], frames, select(&[3, 5, 1000, 1000]))
        .prop_map(|(design, (columns, rows), gutters, frame, bare_every)| Stock {
            design,
            grid: [columns, rows],
            gutters,
            frame,
            bare_every,
        })
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn every_sticker_of_any_sheet_gets_one_label_in_reading_order(stock in any_stock(), share in 0.0..1.3_f32) {
        let count = (((stock.grid[0] * stock.grid[1]) as f32 * share) as usize).max(stock.grid[0] + 1).max(4);
        let labels = print_sheets(&stock.sheets(count)).unwarned().sheets();
        prop_assert_eq!(read_back(&labels), (0..count).map(|index| stock.code(index)).collect::<Vec<_>>());
        // Each label holds one cell at most, and no less than its text.
        let [width, height] = stock.cell().map(|side| (side * 8.0) as usize + 4);
        for (index, label) in labels.iter().enumerate() {
            let inner = label.ink_size();
            prop_assert!(inner[0] <= width && inner[1] <= height && inner[0] > 30, "{index}: {inner:?}");
            prop_assert!(stock.design != Design::Address || inner[1] > 70, "{index}: {inner:?}");
        }
    }
}

#[test]
fn the_specimens_give_each_sticker_in_order_also_as_a_picture() {
    let thirty: Vec<String> = (0..30).map(|index| format!("X00TEST{index:03}")).collect();
    assert_eq!(read_back(&on_stickers(specimen("sheet-30-up.pdf")).clean().sheets()), thirty);
    let picture = converted(specimen("sheet-30-up.pdf"), "pdftoppm -r 300 -png \"$1\"");
    assert_eq!(on_stickers(picture).sheets().len(), 30);

    let framed = on_stickers(specimen("sheet-18-framed.pdf")).clean().sheets();
    let codes = read_back(&framed);
    assert!(
        codes.len() == 18 && codes.iter().enumerate().all(|(index, code)| code.ends_with(&index.to_string())),
        "{codes:?}"
    );
    assert!(
        framed
            .iter()
            .all(|label| (0..2).all(|axis| label.ink_size()[axis].abs_diff(framed[0].ink_size()[axis]) <= 1))
    );
}

const PLAIN: Stock =
    Stock { design: Design::BarsAboveName, grid: [3, 8], gutters: [2.0, 0.0], frame: None, bare_every: 1000 };

#[test]
fn stickers_that_are_too_large_all_shrink_as_the_largest_does() {
    let mut sheets = Stock { grid: [2, 13], ..PLAIN }.sheets(28);
    sheets[0] +=
        &line('F', 8.0, [28.0 * MM, A4_POINTS[1] - 28.0 * MM], "in a tin of twelve, with a spare lid");
    let file = Drawn::default().with_pages(&[&sheets[0], &sheets[1]]);
    let bars = |label: &Sheet| label.within([0, 0, usize::MAX, label.ink_box()[1] + 20]).ink_size()[0];
    let widths: Vec<usize> =
        print_document("RJ-3250WB", "media=51x26mm", file).sheets().iter().map(bars).collect();
    // At their true size the bars have 204 dots.
    assert!(
        widths.len() == 28 && widths[0] < 190 && widths.iter().all(|it| it.abs_diff(widths[0]) <= 2),
        "{widths:?}"
    );
}

#[test]
fn a_sheet_with_one_row_of_addresses_gives_each_its_label() {
    for count in [2, 3] {
        let labels = print_sheets(&Stock { design: Design::Address, ..PLAIN }.sheets(count)).clean().sheets();
        assert_eq!(labels.iter().map(Sheet::bands).collect::<Vec<_>>(), vec![3; count]);
    }
}

#[test]
fn a_browsers_heading_and_footer_are_left_out_with_a_warning() {
    for design in [Design::BarsAboveName, Design::NameAboveBars] {
        let stock = Stock { design, ..PLAIN };
        let around = line('F', 8.0, [20.0, 828.0], "21/12/2026, 09:30")
            + &line('F', 8.0, [20.0, 10.0], "https://shop.example/labels");
        let job = print_sheets(&[stock.sheets(11).remove(0) + &around]);
        assert!(job.warning().contains("left out"), "{}", job.log);
        let labels = job.sheets();
        assert_eq!(read_back(&labels), (0..11).map(|index| stock.code(index)).collect::<Vec<_>>());
        assert!(labels.iter().all(|label| label.bands() == 2), "each barcode has its name and no more");
    }
}

#[test]
fn large_stickers_without_barcodes_are_known_by_their_frames() {
    let sticker = |index: usize| {
        let bottom = 640.0 - 200.0 * index as f32;
        format!("120 {bottom} 350 170 re S\n")
            + &line('B', 20.0, [140.0, bottom + 90.0], &format!("Parcel {index} of 4"))
    };
    let file = Drawn::default().with(&(0..4).map(sticker).collect::<String>());
    assert_eq!(print_document("RJ-4250WB", "media=102x152mm", file).clean().sheets().len(), 4);
}

#[test]
fn stickers_with_coloured_panels_that_touch_are_not_cut_through_them() {
    let stock = Stock { design: Design::SquareBesideName, ..PLAIN };
    let panel = |column: u8| format!("0.7 g {} 31.2 80 782.4 re f 0 g\n", 120.0 + 189.0 * f32::from(column));
    let labels =
        print_sheets(&[(0..3).map(panel).collect::<String>() + &stock.sheets(24)[0]]).clean().sheets();
    assert_eq!(read_back(&labels), (0..24).map(|index| stock.code(index)).collect::<Vec<_>>());

    let card = Drawn::default().with("0.8 g 60 400 400 300 re f 50 390 30 30 re 440 680 30 30 re f");
    assert_eq!(on_stickers(card).sheets().len(), 1);
}

#[test]
fn rows_of_different_heights_part_at_their_widest_gaps() {
    let (mut sheet, mut top) = (String::new(), 30.0);
    for (row, lines) in [1, 4, 4, 1, 1, 1, 3, 1].into_iter().enumerate() {
        for column in 0..3 {
            let left = 30.0 + 190.0 * column as f32;
            sheet += &fills(
                A4_POINTS[1],
                &symbol("CODE128", &PLAIN.code(3 * row + column), [left, top], [0.375 * MM, 30.0]),
            );
            sheet.extend((0..lines).map(|index| {
                line('F', 8.0, [left, A4_POINTS[1] - top - 40.0 - 9.0 * index as f32], NAMES[index])
            }));
        }
        top += 44.0 + 9.0 * lines as f32;
    }
    assert_eq!(
        read_back(&print_sheets(&[sheet]).clean().sheets()),
        (0..24).map(|index| PLAIN.code(index)).collect::<Vec<_>>()
    );
}
