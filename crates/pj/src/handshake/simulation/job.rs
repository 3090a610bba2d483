//! Random jobs in which every page can be told from every other.

use fastrand::Rng;

use crate::model::Model;
use crate::sim::Page;
use crate::testing::{A4_OPENING, bytes, print};

pub(super) struct Job {
    pub(super) stream: Vec<u8>,
    /// What a printer with no faults makes of its whole pages.
    pub(super) pages: Vec<Page>,
    pub(super) is_cut_short: bool,
}

impl Job {
    /// Each document has its own paper, so a lost setting shows in the picture.
    pub(super) fn random(model: &'static Model, rng: &mut Rng) -> Self {
        let mut stream = Vec::new();
        for _ in 0..rng.u8(1..=2) {
            stream.extend(match model.head_pins() {
                Some(pins) => labels(pins.count() / 8, rng.u8(1..=3), rng),
                None => sheets(rng.u8(1..=3), rng),
            });
        }
        let pages = print(model, &stream).unwrap().pages;
        let is_cut_short = rng.u8(..30) == 0;
        if is_cut_short {
            let last = match model.head_pins() {
                Some(pins) => label(pins.count() / 8, rng),
                None => page(rng),
            };
            if model.head_pins().is_some() {
                stream.extend(bytes("1B 69 61 01  4D 02"));
            }
            stream.extend(&last[..rng.usize(1..last.len())]);
        }
        Self { stream, pages, is_cut_short }
    }

    /// Each page is 100 mm long or more, and an RJ's has the `settings`.
    pub(super) fn of_long_pages(model: &'static Model, count: u8, settings: &str) -> Self {
        let stream = bytes(&match model.head_pins().map(|pins| pins.count() / 8) {
            Some(len) => {
                let label = |number| {
                    format!(
                        "1B 69 7A 06 0A 3A 00 21 03 00 00 01 00 {settings} 5A*800  67 00 {:02X} {:02X} {number:02X}*{len}",
                        len + 1,
                        len - 1
                    )
                };
                let labels: Vec<_> = (1..=count).map(label).collect();
                format!("00*350  1B 40  1B 69 61 01  1B 69 64 18 00  4D 02  {} 1A", labels.join(" 0C "))
            }
            None => (1..=count).fold(A4_OPENING.to_owned(), |job, number| {
                let line = format!("1B 7E 24 00 00  1B 7E 2A 01 00 {number:02X}  1B 7E 4A FF ");
                format!("{job} {} 1B 7E 0C", line.repeat(12))
            }),
        });
        Self { pages: print(model, &stream).unwrap().pages, stream, is_cut_short: false }
    }
}

fn sheets(count: u8, rng: &mut Rng) -> Vec<u8> {
    let (width, length) = (rng.u8(140..=160), rng.u8(200..));
    let mut stream = bytes(&format!(
        "00*700  1B 69 61 00  1B 40  1B 7E 64 80 00  1B 7E 66 01  1B 7E 77 {width:02X} 00  1B 7E 6C {length:02X} 00"
    ));
    (0..count).for_each(|_| stream.extend(page(rng)));
    stream
}

/// Its settings come only once, as from other drivers.
fn labels(line_bytes: usize, count: u8, rng: &mut Rng) -> Vec<u8> {
    let (left, margin) = (rng.u8(..20), rng.u8(24..60));
    let [low, high] = (line_bytes as u16 * 8 - 2 * u16::from(left)).to_le_bytes();
    let mut stream = bytes(&format!(
        "00*350  1B 40  1B 69 61 01  1B 69 55 77 01 3F 04 3A 00 00 3A {left:02X} 00 {low:02X} {high:02X} 00*117  \
         1B 69 64 {margin:02X} 00  4D 02"
    ));
    (0..count).for_each(|_| stream.extend(label(line_bytes, rng)));
    stream.pop();
    stream.extend(bytes("1A  1B 69 61 FF"));
    stream
}

fn label(line_bytes: usize, rng: &mut Rng) -> Vec<u8> {
    let (count, blank_lines) = (rng.u8(1..20), rng.u8(94..200));
    let mut label = bytes(&format!(
        "1B 69 7A 06 0A 3A 00 {:02X} 00 00 00 01 00  5A*{blank_lines}",
        2 * count + blank_lines
    ));
    for _ in 0..count {
        // Dots that read as the print commands and as "initialize" must not be taken for them.
        label.extend(bytes(&format!("5A  67 00 {:02X} {:02X} 0C 1A 1B 40", line_bytes + 1, line_bytes - 1)));
        label.extend((4..line_bytes).map(|_| rng.u8(..)));
    }
    label.push(0x0C);
    label
}

fn page(rng: &mut Rng) -> Vec<u8> {
    let mut page = Vec::new();
    for _ in 0..rng.u8(1..20) {
        // Dots that read as a form feed and as "initialize" must not be taken for either.
        let mut dots = bytes("1B 7E 0C 1B 40");
        dots.extend((0..rng.u8(8..100)).map(|_| rng.u8(..)));
        let (margin, len) = (8 * rng.u8(..30), dots.len());
        page.extend(bytes(&format!("1B 7E 24 {margin:02X} 00  1B 7E 2A {len:02X} 00")));
        page.extend(dots);
        page.extend([0x1B, 0x7E, 0x4A, rng.u8(1..8)]);
    }
    page.extend([0x1B, 0x7E, 0x0C]);
    page
}
