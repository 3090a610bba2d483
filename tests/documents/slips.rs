//! Documents that have barcodes and are no sheets of labels, and labels in a frame to cut along.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::{MM, seeded};
use crate::support::documents::{A4_POINTS, Drawn, fills, line, specimen, symbol};
use crate::support::filter::print_document;

const PROSE: &str = "Goods remain ours until they are paid for in full, and may be sent back within thirty days of delivery in their box";

/// A part of a document. They follow each other down the page.
#[derive(Clone, Debug)]
enum Part {
    /// So many lines of so many characters.
    Prose(usize, usize),
    /// So many articles with their prices, perhaps with a rule or a barcode in each row.
    Table {
        rows: usize,
        is_ruled: bool,
        has_codes: bool,
    },
    /// A barcode at this distance from the left, in points.
    Bars(f32),
    Square(f32),
    Rule,
}

impl Part {
    /// Its operators, if it begins at `top`, and its height.
    fn drawn(&self, top: f32) -> (String, f32) {
        let words = |x: f32, y: f32, words: &str| line('F', 10.0, [x, A4_POINTS[1] - top - y], words);
        let code = |kind, x: f32, y: f32, module| {
            fills(A4_POINTS[1], &symbol(kind, "4006381333931", [x, top + y], module))
        };
        let rule = |y: f32| fills(A4_POINTS[1], &[[40.0, top + y, 555.0, top + y + 0.7]]);
        match *self {
            Self::Prose(lines, len) => (
                (0..lines)
                    .map(|index| words(40.0, 10.0 + 13.0 * index as f32, &PROSE[index..len - index % 3]))
                    .collect(),
                13.0 * lines as f32,
            ),
            Self::Table { rows, is_ruled, has_codes } => {
                let pitch = if has_codes { 40.0 } else { 18.0 };
                let row = |index: usize| {
                    let y = pitch * index as f32;
                    words(40.0, y + 12.0, &PROSE[index..20 + 2 * index])
                        + &words(525.0, y + 12.0, "12.50")
                        + &if has_codes {
                            code("CODE128", 330.0, y + 4.0, [0.3 * MM, 26.0])
                        } else {
                            String::new()
                        }
                        + &if is_ruled { rule(y + pitch - 2.0) } else { String::new() }
                };
                ((0..rows).map(row).collect(), pitch * rows as f32)
            }
            Self::Bars(x) => {
                (code("CODE128", x, 0.0, [0.5 * MM, 45.0]) + &words(x, 57.0, "4006381333931"), 60.0)
            }
            Self::Square(x) => (code("QRCODE", x, 0.0, [3.0; 2]), 63.0),
            Self::Rule => (rule(0.0), 1.0),
        }
    }
}

fn any_code() -> impl Strategy<Value = Part> {
    prop_oneof![
        select(&[40.0, 200.0, 370.0]).prop_map(Part::Bars),
        select(&[40.0, 490.0]).prop_map(Part::Square)
    ]
}

fn any_parts() -> impl Strategy<Value = Vec<Part>> {
    let table = (2..6_usize, any::<[bool; 2]>()).prop_map(|(rows, [is_ruled, has_codes])| Part::Table {
        rows,
        is_ruled,
        has_codes,
    });
    let other = prop_oneof![
        (2..6_usize, 20..100_usize).prop_map(|(lines, len)| Part::Prose(lines, len)),
        table,
        any_code(),
        Just(Part::Rule)
    ];
    let parts = (vec(other, 1..4), any_code(), 3..8_usize);
    parts
        .prop_map(|(others, code, lines)| [others, vec![code, Part::Prose(lines, 110)]].concat())
        .prop_shuffle()
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn a_page_with_prose_and_barcodes_is_never_split(
        parts in any_parts(),
        gaps in vec(6.0..60.0_f32, 5),
        paper in select(&[("RJ-4250WB", "media=102x152mm"), ("RJ-3250WB", "media=76x44mm")]),
    ) {
        let (mut page, mut top) = (String::new(), 30.0);
        for (part, gap) in parts.iter().zip(gaps) {
            let (operators, height) = part.drawn(top);
            (page, top) = (page + &operators, top + height + gap);
        }
        let job = print_document(paper.0, paper.1, Drawn::default().with(&page));
        prop_assert!(job.lines("PAGE:").len() == 1 && !job.log.contains("left out"), "{}", job.log);
    }
}

#[test]
fn a_packing_slip_prints_whole_with_a_warning_of_its_size() {
    let job = print_document("RJ-4250WB", "media=102x152mm", specimen("packing-slip.pdf"));
    assert!(
        job.lines("WARNING: Page 1 was shrunk to 5").len() == 1 && !job.log.contains("left out"),
        "{}",
        job.log
    );
    let labels = job.sheets();
    assert!(labels.len() == 1 && labels[0].bands() >= 18, "the title, the address, 12 articles and the foot");
}

#[test]
fn a_table_of_numbers_is_no_sheet_of_stickers() {
    for (pitch, is_ruled) in [(14.0, false), (20.0, true), (40.0, false), (40.0, true)] {
        let cell = |index: usize| {
            let [x, y] = [40.0 + 130.0 * (index % 4) as f32, 780.0 - pitch * (index / 4) as f32];
            let frame = if is_ruled { format!("{x} {y} 130 {pitch} re S\n") } else { String::new() };
            frame + &line('F', 10.0, [x + 6.0, y + 5.0], &format!("{}.50 EUR", 1000 + 37 * index))
        };
        let job = print_document(
            "RJ-3250WB",
            "media=76x44mm",
            Drawn::default().with(&(0..64).map(cell).collect::<String>()),
        );
        assert!(job.warning().contains("was shrunk") && job.sheets().len() == 1, "{pitch}: {}", job.log);
    }
}

#[test]
fn headlines_banners_and_small_tables_are_no_stickers() {
    let headline = line('B', 30.0, [90.0, 740.0], "Hello World");
    let banner =
        format!("0.5 g 40 600 515 60 re f 0 g {headline}") + &line('B', 30.0, [300.0, 500.0], "Price list");
    let cell = |index: usize| {
        line('F', 10.0, [60.0 + 80.0 * (index % 6) as f32, 780.0 - 14.0 * (index / 6) as f32], "Item 12")
    };
    for page in [headline.clone(), banner, (0..24).map(cell).collect()] {
        let job = print_document("RJ-4250WB", "media=102x152mm", Drawn::default().with(&page));
        assert_eq!(job.lines("PAGE:").len(), 1, "{page}");
    }
}

#[test]
fn a_dashed_frame_is_no_part_of_the_label() {
    let job = print_document("RJ-4250WB", "media=102x152mm", specimen("dashed-cut-frame.pdf"));
    assert!(job.warning().contains("1 block"), "{}", job.log);
    let labels = job.sheets();
    assert!(labels.len() == 1 && labels[0].scan().len() == 1);
    assert!(
        labels[0].ink_size()[0].abs_diff(96 * 8) <= 24 && labels[0].bands() == 1,
        "{:?}",
        labels[0].ink_size()
    );

    // This label has no frame of its own, and the sheet would fit at more than 70%.
    let label = line('F', 14.0, [150.0, 640.0], "Return to sender")
        + &fills(A4_POINTS[1], &symbol("CODE128", "RET1234", [150.0, 480.0], [0.5 * MM, 60.0]));
    let plain =
        print_document("RJ-4250WB", "media=102x152mm", Drawn::default().with(&label)).clean().sheets();
    for style in ["[4 3] 0 d", "1 J [0 2] 0 d", "[12 6] 0 d 2 w"] {
        let file = Drawn::default().with(&format!("{label} {style} 110 250 330 440 re S"));
        let framed = print_document("RJ-4250WB", "media=102x152mm", file).clean().sheets();
        assert_eq!((framed.len(), framed[0].ink_size()), (1, plain[0].ink_size()), "{style}");
    }
}
