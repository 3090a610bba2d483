//! Brother's figures, typed in apart from the product's own tables.

/// The models and their resolution.
pub const MODELS: [(&str, usize); 16] = [
    ("PJ-622", 200),
    ("PJ-623", 300),
    ("PJ-662", 200),
    ("PJ-663", 300),
    ("PJ-673", 300),
    ("PJ-722", 200),
    ("PJ-723", 300),
    ("PJ-762", 200),
    ("PJ-763", 300),
    ("PJ-763MFi", 300),
    ("PJ-773", 300),
    ("PJ-822", 200),
    ("PJ-823", 300),
    ("PJ-862", 200),
    ("PJ-863", 300),
    ("PJ-883", 300),
];

/// The opening of an A4 job at 300 dpi with the default density, level 6.
pub const A4_OPENING: &str = "00*700  1B 69 61 00  1B 40  1B 7E 70 00 00  1B 7E 64 98 00  \
    1B 7E 66 01  1B 7E 2D 00  1B 7E 77 2C 01  1B 7E 68 E4 0C";

/// A page with one dot in the corner of the print area.
pub const DOT_PAGE: &str = "1B 7E 24 00 00  1B 7E 2A 01 00 80  1B 7E 4A 01  1B 7E 0C";

/// Each media type, the prefix of its size names, and the code of its feed mode.
pub const MEDIA_TYPES: [(&str, &str, u8); 4] = [
    ("CutSheet", "", 1),
    ("Roll", "Roll", 1),
    ("Perforated", "Perf", 2),
    ("PerforatedRetract", "Retract", 3),
];

pub const SIZES: [&str; 4] = ["A4", "A5", "Letter", "Legal"];

/// A sheet and its margins, in dots.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    pub dpi: usize,
    pub sheet: [usize; 2],
    pub side: usize,
    pub top: usize,
    pub bottom: usize,
}

impl Area {
    pub fn of(dpi: usize, size: &str, media_type: &str) -> Self {
        // The sheet, the side margins, and the top and bottom margins on cut, roll and perforated paper.
        let (sheet, side, margins) = match (dpi, size) {
            (300, "A4") => ([2480, 3507], 40, [(30, 177), (140, 70), (140, 190)]),
            (300, "A5") => ([1748, 2480], 40, [(30, 161), (140, 70), (140, 190)]),
            (300, "Letter") => ([2550, 3300], 43, [(30, 70), (140, 70), (140, 190)]),
            (300, "Legal") => ([2550, 4200], 43, [(30, 70), (140, 70), (140, 190)]),
            (300, "ContinuousLetter") => ([2550, 4200], 43, [(0, 0); 3]),
            (200, "A4") => ([1654, 2338], 27, [(20, 118), (93, 53), (86, 134)]),
            (200, "A5") => ([1165, 1654], 27, [(20, 108), (86, 47), (86, 134)]),
            (200, "Letter") => ([1700, 2200], 34, [(20, 47), (86, 47), (86, 134)]),
            (200, "Legal") => ([1700, 2800], 34, [(20, 47), (86, 47), (86, 134)]),
            (200, "ContinuousLetter") => ([1700, 2800], 34, [(0, 0); 3]),
            _ => panic!("no {size} at {dpi} dpi"),
        };
        let (top, bottom) =
            margins[["Roll", "Perforated"].iter().position(|it| *it == media_type).map_or(0, |i| i + 1)];
        Self { dpi, sheet, side, top, bottom }
    }

    pub fn a4() -> Self {
        Self::of(300, "A4", "CutSheet")
    }

    /// Custom paper has the top and bottom margins of Letter, and the side margins of A4.
    pub fn custom(dpi: usize, sheet: [usize; 2], media_type: &str) -> Self {
        Self { sheet, side: Self::of(dpi, "A4", media_type).side, ..Self::of(dpi, "Letter", media_type) }
    }

    /// Every size name of a PPD, with its media type and area.
    pub fn named(dpi: usize) -> Vec<(String, &'static str, Self)> {
        let mut named =
            vec![("ContinuousLetter".to_owned(), "Roll", Self::of(dpi, "ContinuousLetter", "Roll"))];
        for (media_type, prefix, _) in MEDIA_TYPES {
            let sizes = SIZES.into_iter().filter(|&size| prefix.is_empty() || size != "A5");
            named.extend(
                sizes.map(|size| (format!("{prefix}{size}"), media_type, Self::of(dpi, size, media_type))),
            );
        }
        named
    }

    pub fn width(&self) -> usize {
        self.sheet[0] - 2 * self.side
    }

    pub fn length(&self) -> usize {
        self.sheet[1] - self.top - self.bottom
    }

    pub fn points(&self, dots: usize) -> f32 {
        dots as f32 * 72.0 / self.dpi as f32
    }
}

/// A page of `lines` lines with one dot each, in the column `8 * number`.
pub fn numbered_page(number: u8, lines: usize) -> String {
    let line = format!("1B 7E 24 {:02X} 00  1B 7E 2A 64 00 80 00*99  1B 7E 4A 01 ", 8 * number);
    line.repeat(lines) + "1B 7E 0C "
}
