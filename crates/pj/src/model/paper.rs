//! Sheets and print areas, in dots.

use super::{Dots, FeedAlignment, MediaType, Resolution, Size, Stock};

/// A stretch of a sheet along one axis, measured from its left or top edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// The first dot.
    pub start: Dots,
    /// The number of dots.
    pub len: Dots,
}

impl Span {
    /// The first dot after the span.
    pub fn end(self) -> Dots {
        self.start + self.len
    }
}

/// A sheet and its print area.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Paper {
    /// `None` for custom paper.
    pub size: Option<Size>,
    /// The roll or label of an RJ.
    pub stock: Option<Stock>,
    /// The kind of paper.
    pub media_type: MediaType,
    /// The width of the sheet.
    pub width: Dots,
    /// The length of the sheet.
    pub length: Dots,
    /// The print area across the sheet.
    pub columns: Span,
    /// The print area along the sheet.
    pub lines: Span,
    /// The length of a raster line in bytes.
    pub line_bytes: u16,
    /// Where on the sheet the first bit of a raster line lands.
    pub line_origin: Dots,
}

/// Sheet (width, length), then (margin, print length) across, on cut sheets, rolls and perforated rolls.
type Row = [(i32, i32); 5];

/// 300 dpi is the manual's table. 200 dpi follows Brother's PPDs, with A5 on rolls inferred.
#[rustfmt::skip]
fn row(resolution: Resolution, size: Size) -> Row {
    use Resolution::Dpi300;
    match (resolution, size) {
        (Dpi300, Size::A4)         => [(2480, 3507), (40, 2400), (30, 3300), (140, 3297), (140, 3177)],
        (Dpi300, Size::A5)         => [(1748, 2480), (40, 1668), (30, 2289), (140, 2270), (140, 2150)],
        (Dpi300, Size::Letter)     => [(2550, 3300), (43, 2464), (30, 3200), (140, 3090), (140, 2970)],
        (Dpi300, Size::Legal)      => [(2550, 4200), (43, 2464), (30, 4100), (140, 3990), (140, 3870)],
        (Dpi300, Size::Continuous) => [(2550, 4200), (43, 2464), (0, 4200),  (0, 4200),   (0, 4200)],
        (_,      Size::A4)         => [(1654, 2338), (27, 1600), (20, 2200), (93, 2192),  (86, 2118)],
        (_,      Size::A5)         => [(1165, 1654), (27, 1111), (20, 1526), (86, 1521),  (86, 1434)],
        (_,      Size::Letter)     => [(1700, 2200), (34, 1632), (20, 2133), (86, 2067),  (86, 1980)],
        (_,      Size::Legal)      => [(1700, 2800), (34, 1632), (20, 2733), (86, 2667),  (86, 2580)],
        (_,      Size::Continuous) => [(1700, 2800), (34, 1632), (0, 2800),  (0, 2800),   (0, 2800)],
    }
}

/// The smallest and the largest custom paper. The margins at 200 dpi are inferred.
#[rustfmt::skip]
fn custom_rows(resolution: Resolution) -> [Row; 2] {
    match resolution {
        Resolution::Dpi300 => [
            [(1200, 600),   (40, 1120), (30, 500),   (140, 390),   (140, 270)],
            [(2550, 30000), (40, 2464), (30, 29900), (140, 29790), (140, 29670)],
        ],
        _ => [
            [(800, 400),    (27, 746),  (20, 333),   (86, 267),    (86, 180)],
            [(1700, 20000), (27, 1632), (20, 19933), (86, 19867),  (86, 19780)],
        ],
    }
}

impl Paper {
    /// A PocketJet's standard size on the given kind of paper.
    pub fn standard(resolution: Resolution, size: Size, media_type: MediaType) -> Self {
        Self::from_row(row(resolution, size), Some(size), media_type).centred()
    }

    /// A PocketJet's custom paper. A width or length outside the manual's limits becomes the nearest one inside.
    pub fn custom(
        resolution: Resolution,
        width: Dots,
        length: Dots,
        media_type: MediaType,
        alignment: FeedAlignment,
    ) -> Self {
        let [min, max] = Self::custom_limits(resolution, media_type);
        let mut paper = min;
        paper.width = width.clamp(min.width, max.width);
        paper.length = length.clamp(min.length, max.length);
        paper.columns.len = (min.columns.len + paper.width - min.width).min(max.columns.len);
        paper.lines.len = min.lines.len + paper.length - min.length;
        match alignment {
            FeedAlignment::Center => paper.centred(),
            FeedAlignment::Left => Self { line_bytes: max.line_bytes, ..paper },
        }
    }

    /// The smallest and the largest custom paper.
    pub fn custom_limits(resolution: Resolution, media_type: MediaType) -> [Self; 2] {
        custom_rows(resolution).map(|row| Self::from_row(row, None, media_type))
    }

    fn from_row(row: Row, size: Option<Size>, media_type: MediaType) -> Self {
        let [(width, length), columns, cut_sheet, roll, perforated] = row;
        let span = |(start, len)| Span { start: Dots(start), len: Dots(len) };
        let columns = span(columns);
        Self {
            size,
            stock: None,
            media_type,
            width: Dots(width),
            length: Dots(length),
            columns,
            lines: span(match media_type {
                MediaType::CutSheet | MediaType::PerforatedRetract => cut_sheet,
                MediaType::Roll => roll,
                MediaType::Perforated => perforated,
            }),
            line_bytes: whole_bytes(columns.len),
            line_origin: columns.start,
        }
    }

    /// The manual places a line twice: its tables give a left margin, and its text centres the
    /// line's whole bytes on the head. Where the two differ by up to 3 dots, one step from the
    /// centred position is within 2 dots of both.
    fn centred(mut self) -> Self {
        self.line_bytes = whole_bytes(self.columns.len);
        let centred = (self.width.0 - 8 * i32::from(self.line_bytes) + 1) / 2;
        let gap = self.columns.start.0 - centred;
        self.line_origin = Dots(centred + if gap.abs() <= 3 { gap.signum() } else { 0 });
        self.columns.start = self.columns.start.max(self.line_origin);
        self
    }
}

fn whole_bytes(width: Dots) -> u16 {
    u16::try_from(width.count().div_ceil(8)).unwrap_or(u16::MAX)
}

#[cfg(test)]
mod tests {
    use super::*;
    use FeedAlignment::{Center, Left};
    use Resolution::{Dpi200, Dpi300};

    fn custom(resolution: Resolution, width: i32, alignment: FeedAlignment) -> Paper {
        Paper::custom(resolution, Dots(width), Dots(1000), MediaType::CutSheet, alignment)
    }

    #[test]
    fn a_centred_print_area_of_1654_dots_is_207_bytes() {
        let paper = custom(Dpi300, 1654 + 80, Center);
        assert_eq!((paper.columns.len, paper.line_bytes), (Dots(1654), 207));
    }

    #[test]
    fn left_aligned_paper_uses_the_full_width() {
        assert_eq!(custom(Dpi300, 1200, Left).line_bytes, 0x134);
        assert_eq!(custom(Dpi200, 800, Left).line_bytes, 0xCC);
    }

    #[test]
    fn every_custom_width_is_within_two_dots_of_both_readings() {
        for width in 1200..=2550 {
            let paper = custom(Dpi300, width, Center);
            let line_dots = 8 * i32::from(paper.line_bytes);
            let origin = paper.line_origin.0;
            assert!((origin - 40).abs() <= 2, "table, width {width}");
            assert!((2 * origin - (width - line_dots)).abs() <= 4, "centring, width {width}");
            assert!(paper.columns.start.0 >= origin && paper.columns.end().0 <= origin + line_dots);
        }
    }
}
