//! The test page: a frame around the print area, with a ruler, greys, barcodes and what to check.

use std::fmt::Write;

use barcoders::sym::code128::Code128;
use qrcodegen::{QrCode, QrCodeEcc};

use crate::cups::QueuePpd;
use crate::model::{Dots, MediaType, Model, Paper, Points, Span};
use crate::paper::{Media, Statement};

/// What both barcodes say.
pub(crate) const CODE: &str = "PJ-TEST";
/// The ink of each patch, in per cent.
const GREYS: [u8; 6] = [10, 25, 50, 75, 90, 100];
/// The frame is no longer than this on an RJ's roll, to spare paper.
const ROLL_FRAME_MM: f32 = 120.0;
/// Below this width or height, everything is drawn at its least size.
const ROOMY_MM: [f32; 2] = [70.0, 60.0];
/// The white that each barcode needs beside it, in modules.
const QUIET_MODULES: i32 = 10;
/// No letter of Helvetica's running text is wider on average than this share of the type size.
const LETTER_WIDTH: f32 = 0.52;

/// The page for one paper size.
pub(crate) struct TestPage {
    model: &'static Model,
    pub(crate) queue: QueuePpd,
    pub(crate) size: String,
    paper: Paper,
    /// Across and along the paper.
    frame: [Span; 2],
}

impl TestPage {
    /// `None` if the model takes no such size.
    pub(crate) fn on_size(queue: &QueuePpd, size: &str) -> Option<Self> {
        let mut queue = queue.clone();
        Statement::of_size(size).apply(&mut queue).ok().map(|()| Self::on(&queue))
    }

    /// For the paper that `queue` has loaded.
    pub(crate) fn on(queue: &QueuePpd) -> Self {
        let (model, Media { name: size, paper, .. }) = (queue.model, Media::loaded(queue));
        let mut lines = paper.lines;
        if paper.stock.is_some_and(|stock| stock.is_roll()) {
            lines.len = lines.len.min(model.resolution.dots(Points(ROLL_FRAME_MM * Points::MM.0)));
        }
        Self { model, queue: queue.clone(), size, paper, frame: [paper.columns, lines] }
    }

    /// The frame's outer width and height, and its distance from the left and the top edge, in millimetres.
    ///
    /// A roll has no top edge to measure from.
    pub(crate) fn measures(&self) -> [(&'static str, Option<f32>); 4] {
        let mm = |dots| self.model.resolution.points(dots).0 / Points::MM.0;
        let has_top =
            self.paper.stock.map_or(self.paper.media_type == MediaType::CutSheet, |it| !it.is_roll());
        let [across, along] = self.frame;
        [
            ("width", Some(mm(across.len))),
            ("height", Some(mm(along.len))),
            ("left", Some(mm(across.start))),
            ("top", has_top.then(|| mm(along.start))),
        ]
    }

    pub(crate) fn pdf(&self) -> Vec<u8> {
        let points = |dots| self.model.resolution.points(dots).0;
        let (scale, length) = (points(Dots(1)), points(self.paper.length));
        let [left, top] = self.frame.map(|span| points(span.start));
        // From here on a unit is a dot, and the origin is the frame's top left corner.
        let content = format!("{scale} 0 0 -{scale} {left} {} cm\n{}", length - top, self.draw());
        one_page_pdf([points(self.paper.width), length], &content)
    }

    fn draw(&self) -> String {
        let dots = |mm: f32| self.model.resolution.dots(Points(mm * Points::MM.0)).0;
        let [width, height] = self.frame.map(|span| span.len.0);
        let is_roomy = width >= dots(ROOMY_MM[0]) && height >= dots(ROOMY_MM[1]);
        let mut page = Canvas::default();
        let rule = dots(0.3);
        page.fill(100, [[0, 0, width, rule], [0, height - rule, width, rule]]);
        page.fill(100, [[0, 0, rule, height], [width - rule, 0, rule, height]]);
        let ticks = |len| (1..).map(|count| dots(10.0 * count as f32)).take_while(move |&at| at < len - rule);
        let (tick, corner) = (dots(1.2), dots(if is_roomy { 4.0 } else { 2.0 }));
        page.fill(100, ticks(width).map(|x| [x - rule / 2, 0, rule, tick]));
        page.fill(100, ticks(height).map(|y| [0, y - rule / 2, tick, rule]));
        page.fill(100, [[0, 0, corner, corner]]);

        let (left, gap) = (corner + dots(0.6), dots(if is_roomy { 4.0 } else { 0.8 }));
        let (room, type_size) = (
            width - 2 * left,
            dots(if width > dots(150.0) {
                4.2
            } else if is_roomy {
                3.0
            } else {
                2.5
            }),
        );
        let mut y = corner.max(tick) + type_size * 3 / 4;
        page.text([left, y], type_size, &format!("{} test page, {}", self.model.name, self.size));
        y += gap + type_size / 4;
        let (patch, patch_height) = (room / GREYS.len() as i32, dots(if is_roomy { 10.0 } else { 2.4 }));
        for (index, ink) in (0..).zip(GREYS) {
            page.fill(ink, [[left + index * patch, y, patch, patch_height]]);
        }
        y += patch_height + gap + dots(0.4);
        y += page.barcodes([left, y], [room, height - y - dots(1.6)], dots(0.5)) + gap;

        let columns = (room as f32 / type_size as f32 / LETTER_WIDTH) as usize;
        let lines: Vec<String> = self.checks().iter().flat_map(|check| wrap(check, columns)).collect();
        let pitch = type_size * 5 / 4;
        // The terminal asks the same, so a small label can do without them.
        if y + pitch * lines.len() as i32 + dots(1.0) < height {
            (1..)
                .zip(&lines)
                .for_each(|(number, line)| page.text([left, y + number * pitch], type_size, line));
        }
        page.0
    }

    fn checks(&self) -> [String; 5] {
        let [width, height, left, top] = self.measures().map(|measure| measure.1);
        let [width, height, left] = [width, height, left].map(Option::unwrap_or_default);
        let top = top.map(|top| format!(" and {top:.1} mm from its top")).unwrap_or_default();
        [
            format!(
                "1. Scale: the frame should be whole, {width:.1} mm wide and {height:.1} mm high. Its ticks are 10 mm apart."
            ),
            format!("2. Position: it should be {left:.1} mm from the paper's left edge{top}."),
            "3. Mirroring: this text should read from left to right, with the black square at the top left."
                .into(),
            "4. Tone: there should be six patches, each darker than the one before.".into(),
            format!("5. Barcodes: a phone or a scanner should read both as {CODE}."),
        ]
    }
}

/// A PDF content stream.
#[derive(Default)]
struct Canvas(String);

impl Canvas {
    /// `ink` is in per cent. A box is its left, top, width and height.
    fn fill(&mut self, ink: u8, boxes: impl IntoIterator<Item = [i32; 4]>) {
        for [x, y, width, height] in boxes {
            let _ = writeln!(self.0, "{} g {x} {y} {width} {height} re f", f32::from(100 - ink) / 100.0);
        }
    }

    /// `text` is our own, and has no bracket or backslash.
    fn text(&mut self, [x, baseline]: [i32; 2], size: i32, text: &str) {
        let _ = writeln!(self.0, "0 g BT /F {size} Tf 1 0 0 -1 {x} {baseline} Tm ({text}) Tj ET");
    }

    /// A QR code and a Code 128 side by side, with modules of whole dots. Returns their height.
    fn barcodes(&mut self, [left, top]: [i32; 2], [room, tallest]: [i32; 2], widest_module: i32) -> i32 {
        // The first character chooses the code set B.
        let bars = Code128::new(format!("\u{181}{CODE}")).map(|code| code.encode()).unwrap_or_default();
        let Ok(code) = QrCode::encode_text(CODE, QrCodeEcc::Medium) else { return 0 };
        let (side, modules) = (code.size(), bars.len() as i32 + QUIET_MODULES);
        let bar = (room / (modules + 2 * side)).clamp(2, widest_module);
        let cell = ((room - bar * modules).min(tallest) / side).clamp(2, 2 * bar);
        let cells = (0..side * side).map(|index| (index % side, index / side));
        let dark = cells.filter(|&(x, y)| code.get_module(x, y));
        self.fill(100, dark.map(|(x, y)| [left + x * cell, top + y * cell, cell, cell]));
        let start = left + side * cell + QUIET_MODULES * bar;
        let dark = (0..).zip(bars).filter(|(_, module)| *module == 1);
        self.fill(100, dark.map(|(index, _)| [start + index * bar, top, bar, side * cell]));
        side * cell
    }
}

fn wrap(text: &str, columns: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut().filter(|line| line.len() + word.len() < columns) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(word.to_owned()),
        }
    }
    lines
}

fn one_page_pdf([width, length]: [f32; 2], content: &str) -> Vec<u8> {
    let objects = [
        "<</Type/Catalog/Pages 2 0 R>>".to_owned(),
        "<</Type/Pages/Kids[3 0 R]/Count 1>>".to_owned(),
        format!(
            "<</Type/Page/Parent 2 0 R/MediaBox[0 0 {width} {length}]/Contents 4 0 R/Resources<</Font<</F 5 0 R>>>>>>"
        ),
        format!("<</Length {}>>\nstream\n{content}\nendstream", content.len()),
        "<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>".to_owned(),
    ];
    let (mut file, mut table) = ("%PDF-1.4\n".to_owned(), String::new());
    for (number, object) in (1..).zip(&objects) {
        let _ = writeln!(table, "{:010} 00000 n ", file.len());
        let _ = writeln!(file, "{number} 0 obj\n{object}\nendobj");
    }
    let (count, start) = (objects.len() + 1, file.len());
    let _ =
        write!(file, "xref\n0 {count}\n0000000000 65535 f \n{table}trailer\n<</Size {count}/Root 1 0 R>>\n");
    format!("{file}startxref\n{start}\n%%EOF\n").into_bytes()
}
