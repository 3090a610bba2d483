//! How our own renderer draws type, tables, labels, pictures and transparency.

use std::path::Path;

use crate::support::cupsd::Queue;
use crate::support::documents::{Drawn, fills, line, specimen, stream, symbol};
use crate::support::filter::print_document;
use crate::support::reference::assert_looks_like;
use crate::support::sheet::Sheet;

const LABEL_POINTS: [f32; 2] = [288.0, 432.0];

fn on_label(file: impl AsRef<Path>) -> Sheet {
    print_document("RJ-4250WB", "media=4x6", file).unwarned().sheets().remove(0)
}

fn on_a4(file: impl AsRef<Path>, options: &str) -> Sheet {
    print_document("PJ-763", &format!("media=A4 {options}"), file).unwarned().sheets().remove(0)
}

fn label<'a>() -> Drawn<'a> {
    Drawn { size: Some(LABEL_POINTS), ..Drawn::default() }
}

#[test]
fn the_specimens_of_type_look_right_through_cupsd() {
    for (name, model, options) in [
        ("coloured-bold-type", "PJ-763", "media=A4"),
        ("coloured-queue-number", "RJ-3150", ""),
        ("white-type-on-colour", "RJ-4250WB", "media=102x152mm"),
        ("soft-masked-cells", "PJ-763", "media=A4"),
    ] {
        let queue = if model == "RJ-4250WB" { Queue::set_for(model, "102x152mm") } else { Queue::new(model) };
        let sheets = queue.print(&specimen(&format!("{name}.pdf")), options);
        assert_looks_like(&sheets[0], &format!("pdf-{name}"));
    }
}

#[test]
fn type_of_any_colour_has_the_dots_of_black_type() {
    let lines = [(6.0, 400.0), (14.0, 370.0), (27.0, 320.0)]
        .map(|(points, y)| line('B', points, [20.0, y], "Total 20.95"));
    let print = |colour: &str| on_label(label().with(&format!("{colour} {}", lines.concat())));
    let black = print("0 g");
    assert!(black.bands() == 3);
    for colour in ["0.5 g", "0.9 g", "1 1 0 rg", ".12 .75 .5 rg", "0 0 0 1 k", "1 0 0 0 k"] {
        assert!(print(colour) == black, "{colour}");
    }
    assert!(print("1 g").black.is_empty());
}

#[test]
fn a_halftone_that_the_user_chooses_shows_the_grey_of_type() {
    let dots = |colour: &str| {
        let file = Drawn::default().with(&format!("{colour} {}", line('B', 40.0, [99.0, 600.0], "Total")));
        on_a4(file, "BrHalftonePattern=BrDither").black.len() as f32
    };
    assert!((dots("0.5 g") / dots("0 g") - 0.5).abs() < 0.03);
}

#[test]
fn a_shaded_table_under_a_watermark() {
    let mut operators =
        "q 0.8 g .7 .7 -.7 .7 90 20 cm ".to_owned() + &line('B', 60.0, [0.0, 0.0], "COPY") + "Q\n";
    let rows = [
        ("0.1 0.2 0.5 rg", "1 g", "White on navy"),
        ("0.9 g", "0 g", "Black on pale grey"),
        ("0.6 g", "0 g", "Black on mid grey"),
        ("0.7 0.85 1 rg", "1 g", "White on pale blue"),
        ("0 0.5 0 rg", "1 0 0 rg", "Red on green"),
        ("0 g", "0.5 g", "Grey on black"),
    ];
    for (y, (ground, ink, words)) in (0..).map(|row| 380.0 - 24.0 * row as f32).zip(rows) {
        operators += &format!("{ground} 15 {y} 258 22 re f {ink}\n");
        operators += &(line('B', 11.0, [20.0, y + 7.0], words)
            + &line('T', 8.0, [160.0, y + 7.0], "Service visit, 148.50"));
    }
    for y in (0..9).map(|row| 190.0 - 17.3 * row as f32) {
        operators += &format!("0.8 G 0.5 w 15 {y} m 273 {y} l S 0.4 g\n");
        operators += &line(
            'F',
            8.0,
            [20.0, y + 5.0],
            "Parts and labour as agreed, payable within 30 days of this date",
        );
    }
    assert_looks_like(&on_label(label().with(&operators)), "pdf-table");
}

#[test]
fn a_watermark_over_a_barcode_takes_nothing_from_its_bars() {
    let bars = fills(432.0, &symbol("CODE128", "PARCEL-0042", [30.0, 250.0], [1.42, 170.0]));
    let sheet = on_label(
        label().with(&format!("{bars} 0.75 g .8 .6 -.6 .8 70 10 cm {}", line('B', 90.0, [0.0, 0.0], "DEMO"))),
    );
    let plain = on_label(label().with(&bars));
    assert!(
        plain.black.iter().all(|(x, y)| sheet.black.binary_search_by_key(&(y, x), |(x, y)| (y, x)).is_ok())
    );
    assert!(sheet.black.len() < plain.black.len() * 11 / 10 && sheet.black.len() > plain.black.len());
}

fn shipping_label() -> String {
    let codes = [
        symbol("CODE128", "PARCEL-0042", [30.0, 300.0], [1.42, 70.0]),
        symbol("QRCODE", "BIN-7", [30.0, 190.0], [3.9; 2]),
    ];
    let address = [(370.0, "Goods Inwards"), (350.0, "Unit 4, Harbour Estate"), (330.0, "Northport NP1 4XY")];
    // The lines end at one margin, which misleads a guess from the pixels.
    let lines = address.map(|(y, words)| line('F', 12.0, [250.0 - 5.9 * words.len() as f32, y], words));
    fills(432.0, &codes.concat())
        + &lines.concat()
        + &line('B', 44.0, [130.0, 180.0], "NP-07")
        + "1.2 w 15 30 258 370 re 15 270 m 273 270 l S"
}

#[test]
fn a_label_is_turned_by_its_text_whichever_way_it_lies() {
    let upright = on_label(label().with(&shipping_label()));
    assert_looks_like(&upright, "pdf-label");
    for degrees in [90, 180, 270] {
        let sheet =
            on_label(Drawn { page: &format!("/Rotate {degrees}"), ..label() }.with(&shipping_label()));
        let ink_above = |sheet: &Sheet| sheet.within([0, 0, 812, 400]).black.len() as f32;
        assert!((ink_above(&sheet) / ink_above(&upright) - 1.0).abs() < 0.1, "{degrees}");
        assert_eq!(sheet.scan(), ["CODE-128:PARCEL-0042", "QR-Code:BIN-7"], "{degrees}");
    }
}

#[test]
fn like_rules_have_one_thickness_wherever_they_lie() {
    // At 300 dpi, 0.34 points are 1.4 dots, and 0.65 points are 2.7.
    for (points, dots) in [(0.0, 1), (0.34, 1), (0.65, 3), (0.96, 4)] {
        let rule = |index: usize| match 100.0 + 20.07 * index as f32 {
            y if index.is_multiple_of(2) => format!("{points} w 72 {y} m 144 {y} l S\n"),
            y => format!("72 {y} 72 {points} re f\n"),
        };
        let sheet = on_a4(Drawn::default().with(&(0..24).map(rule).collect::<String>()), "");
        assert_eq!((sheet.bands(), sheet.black.len()), (24, 24 * 300 * dots), "{points}");
    }
}

#[test]
fn a_picture_lands_the_right_way_round_under_each_turn_and_flip() {
    // Of its 8 x 2 pixels, only the first two of the top row are black.
    let picture = stream(
        "/Subtype/Image/Width 8/Height 2/ColorSpace/DeviceGray/BitsPerComponent 1/Filter/ASCIIHexDecode",
        "3FFF>",
    );
    let file = Drawn { resources: "/XObject<</X 3 0 R>>", objects: vec![picture], ..Drawn::default() };
    for matrix in [
        "96 0 0 48",
        "-96 0 0 48",
        "96 0 0 -48",
        "-96 0 0 -48",
        "0 96 48 0",
        "0 -96 48 0",
        "0 96 -48 0",
        "0 -96 -48 0",
        "83 48 -24 42",
    ] {
        let [picture, shape] = ["/X Do", "0 0.5 0.25 0.5 re f"]
            .map(|it| on_a4(file.with(&format!("{matrix} 240 480 cm {it}")), ""));
        picture.assert_ink_box(shape.ink_box().map(|edge| edge as f32), matrix);
    }
}

#[test]
fn transparency_shadings_and_patterns_have_the_tones_that_pdf_defines() {
    let ramp = "<</ShadingType 2/ColorSpace/DeviceGray/Coords[72 0 144 0]/Function<</FunctionType 2/Domain[0 1]/N 1>>>>";
    let resources = format!(
        "/ExtGState<</Half<</ca 0.5>>/Times<</BM/Multiply>>/Light<</BM/Lighten>>/Mask<</SMask<</S/Luminosity/G 3 0 R>>>>>>\
         /Shading<</Ramp {ramp}>>/Pattern<</Cells 4 0 R>>/XObject<</Pair 5 0 R/Veil 6 0 R/Cmyk 8 0 R>>"
    );
    let (square, pixel) =
        ("72 72 72 72 re f", "/Subtype/Image/Width 1/Height 1/BitsPerComponent 8/Filter/ASCIIHexDecode");
    let group = "/Subtype/Form/BBox[0 0 595 842]/Group<</S/Transparency/CS/DeviceGray/I true>>";
    let objects = vec![
        stream(group, &format!("0.25 g {square}")),
        stream(
            "/PatternType 1/PaintType 1/TilingType 1/BBox[0 0 4.8 4.8]/XStep 4.8/YStep 4.8/Resources<<>>",
            "0 0 2.4 2.4 re f",
        ),
        stream(group, &format!("{square} {square}")),
        stream(&format!("{pixel}/ColorSpace/DeviceRGB/SMask 7 0 R"), "000000>"),
        stream(&format!("{pixel}/ColorSpace/DeviceGray"), "C0>"),
        stream(&format!("{pixel}/ColorSpace/DeviceCMYK"), "00000040>"),
    ];
    let file = Drawn { resources: &resources, objects, ..Drawn::default() };
    for (operators, ink) in [
        (format!("/Half gs {square} {square}"), 0.75),
        ("/Half gs /Pair Do".to_owned(), 0.5),
        (format!("0.5 g {square} /Times gs {square}"), 0.75),
        (format!("/Light gs 0.5 g {square}"), 0.5),
        (format!("0.25 g {square} /Light gs 0.5 g {square}"), 0.5),
        ("/Mask gs 0 0 500 500 re f".to_owned(), 0.25),
        ("72 72 72 72 re W n /Ramp sh".to_owned(), 0.5),
        (format!("/Pattern cs /Cells scn {square}"), 0.25),
        ("72 0 0 72 72 72 cm /Veil Do".to_owned(), 0.75),
        ("72 0 0 72 72 72 cm /Cmyk Do".to_owned(), 0.25),
    ] {
        let job =
            print_document("PJ-763", "media=A4 BrHalftonePattern=BrErrorDiffusion", file.with(&operators));
        let share = job.sheets()[0].black.len() as f32 / (300.0 * 300.0);
        assert!(
            (share - ink).abs() < 0.02 && !job.log.contains("Poppler"),
            "{operators}: {share}\n{}",
            job.log
        );
    }
}

#[test]
fn a_type_3_font_is_solid_like_any_other() {
    let resources = "/Font<</D<</Type/Font/Subtype/Type3/FontBBox[0 0 1 1]/FontMatrix[1 0 0 1 0 0]/FirstChar 65/LastChar 65\
        /Widths[2]/Encoding<</Differences[65/box]>>/CharProcs<</box 3 0 R>>>>>>";
    let file =
        Drawn { resources, objects: vec![stream("", "2 0 0 0 1 1 d1 0 0 1 1 re f")], ..Drawn::default() };
    assert_eq!(on_a4(file.with("0.6 g BT /D 24 Tf 72 72 Td (AAA) Tj ET"), "").black.len(), 3 * 100 * 100);
}
