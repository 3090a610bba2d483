//! Chooses the size of the type, and where each cell lies on the paper.

use std::ops::Range;

use crate::geometry::{Dpi, Rect, Size, Turn};
use crate::paper::{Medium, Target};
use crate::pixels::Greymap;
use crate::source::DocumentError;

const POINTS_PER_INCH: f64 = 72.0;
/// A sheet has 10 characters and 6 lines an inch, and smaller type only to hold 80 columns.
const SHEET_CPI: f64 = 10.0;
const SHEET_LPI: f64 = 6.0;
const SHEET_COLUMNS: usize = 80;
/// The dots a column of a usual receipt, and of the smallest type that an RJ prints well.
const RECEIPT_PITCH: usize = 13;
const LEAST_PITCH: usize = 9;
/// The most columns on an RJ's paper, from so many millimetres of width.
const RJ_COLUMNS: [(f64, usize); 2] = [(96.0, 80), (72.0, 64)];
/// On narrower paper, prose wraps at the first number. The second is the head of 432 dots at the least pitch.
const NARROW_PROSE_COLUMNS: usize = 42;
const NARROW_RJ_COLUMNS: usize = 48;
/// A text of at least this many columns is a receipt, and is centred on its roll.
const CENTRED_FROM: usize = 24;
/// A longer receipt is drawn in parts, to limit the memory that it takes.
const LONGEST_RECEIPT_MM: f64 = 12_000.0;
/// The blank columns between two columns of text.
const GUTTER: usize = 3;

/// The options of CUPS's text filter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TextRequest {
    pub(crate) cpi: Option<f64>,
    pub(crate) lpi: Option<f64>,
    /// Points from the left, top, right and bottom edges of the page as it is read.
    pub(crate) margins: [f64; 4],
    /// How many columns of text stand side by side.
    pub(crate) panels: usize,
    pub(crate) wraps: bool,
    pub(crate) turn: Turn,
}

/// The longest line of a text, and the most lines between two form feeds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    pub(super) columns: usize,
    /// The longest of the lines that lose their meaning if they wrap.
    pub(super) table_columns: usize,
    pub(super) lines: usize,
}

/// Lengths are in dots, on the page as it is read.
#[derive(Debug)]
pub(super) struct Grid {
    pub(super) pitch: f64,
    pub(super) line_height: f64,
    /// The columns and rows of one panel.
    pub(super) columns: usize,
    rows: usize,
    panels: usize,
    /// The top left corner of the first cell, within the print area.
    origin: Size,
    area: Size,
    /// The page is as long as its text.
    is_endless: bool,
    turn: Turn,
}

impl Grid {
    pub(super) fn choose(
        text: Extent,
        request: &TextRequest,
        target: &Target,
        dpi: Dpi,
    ) -> Result<Self, DocumentError> {
        let back = request.turn.then(request.turn).then(request.turn);
        let (area, [width, length]) = (target.area.turned(back, target.sheet), back.apply(target.sheet));
        let [left, top, right, bottom] =
            request.margins.map(|it| (it * dpi.0 / POINTS_PER_INCH).round() as i32);
        let room = Rect::new(left..width - right, top..length - bottom).intersection(area);
        let room = room.ok_or(DocumentError::NoRoomForText)?;
        let is_endless = target.medium == (Medium::Roll { has_length: false })
            && !back.is_sideways()
            && request.panels == 1;
        let height = if is_endless { dpi.mm(LONGEST_RECEIPT_MM) } else { room.height() };

        let (across, gutters) = (room.width() as usize, GUTTER * (request.panels - 1));
        let wanted = text.columns.max(1) * request.panels + gutters;
        let (pitch, usual_height, most_columns) = match (request.cpi, target.medium) {
            (Some(cpi), Medium::Sheet) => (dpi.0 / cpi, dpi.0 / SHEET_LPI, usize::MAX),
            (Some(cpi), _) => (dpi.0 / cpi, (2.0 * dpi.0 / cpi).round(), usize::MAX),
            (None, Medium::Sheet) => {
                let fitting = (across / wanted.min(SHEET_COLUMNS)).max(LEAST_PITCH);
                let pitch = (dpi.0 / SHEET_CPI).min(fitting as f64);
                (pitch, (dpi.0 / SHEET_LPI).min(2.0 * pitch), usize::MAX)
            }
            (None, medium) => {
                let most = most_rj_columns(text, across, width, dpi);
                let mut pitch = (across / wanted.min(most)).clamp(LEAST_PITCH, RECEIPT_PITCH);
                let on_one_label = height as usize / (2 * text.lines.max(1));
                if medium == Medium::Label && on_one_label >= LEAST_PITCH {
                    pitch = pitch.min(on_one_label);
                }
                (pitch as f64, 2.0 * pitch as f64, most)
            }
        };
        let line_height = request.lpi.map_or(usual_height, |lpi| dpi.0 / lpi);
        let fitting = |dots: i32, step: f64| ((f64::from(dots) + 0.5) / step) as usize;
        let mut columns =
            fitting(room.width(), pitch).min(most_columns).saturating_sub(gutters) / request.panels;
        let (rows, mut origin) = (fitting(height, line_height), [room.left - area.left, room.top - area.top]);
        if columns == 0 || rows == 0 {
            return Err(DocumentError::NoRoomForText);
        }
        if is_endless && request.margins[0] == 0.0 && text.columns >= CENTRED_FROM {
            columns = columns.min(text.columns);
            origin[0] += (room.width() - (columns as f64 * pitch).round() as i32) / 2;
        }
        let (panels, turn) = (request.panels, request.turn);
        Ok(Self { pitch, line_height, columns, rows, panels, origin, area: area.size(), is_endless, turn })
    }

    #[cfg(test)]
    pub(super) fn of_cells(columns: usize, rows: usize) -> Self {
        let (origin, area, turn) = ([0; 2], [columns as i32, rows as i32], Turn::None);
        Self { pitch: 1.0, line_height: 1.0, columns, rows, panels: 1, origin, area, is_endless: false, turn }
    }

    pub(super) fn rows_a_page(&self) -> usize {
        self.rows * self.panels
    }

    /// The print area for a page with so many rows.
    pub(super) fn page_size(&self, rows: usize) -> Size {
        let last_row = self.place(rows.saturating_sub(1), 0..1);
        [self.area[0], if self.is_endless { last_row.bottom } else { self.area[1] }]
    }

    /// Where some columns of a page's row lie.
    pub(super) fn place(&self, row: usize, columns: Range<usize>) -> Rect {
        let (first_column, row) = (row / self.rows * (self.columns + GUTTER), row % self.rows);
        let x = |column: usize| ((first_column + column) as f64 * self.pitch).round() as i32;
        let y = |row: usize| (row as f64 * self.line_height).round() as i32;
        Rect::new(x(columns.start)..x(columns.end), y(row)..y(row + 1)).moved(self.origin)
    }

    /// A page as the printer takes it.
    pub(super) fn turned(&self, page: Greymap) -> Greymap {
        page.turned(self.turn)
    }
}

/// `across` is the room for text, and `paper` the width of the paper.
fn most_rj_columns(text: Extent, across: usize, paper: i32, dpi: Dpi) -> usize {
    // Text that runs along the paper may have any number.
    if paper > dpi.mm(120.0) {
        return (across / RECEIPT_PITCH).max(RJ_COLUMNS[0].1);
    }
    let listed = RJ_COLUMNS.iter().find(|(mm, _)| paper >= dpi.mm(*mm));
    let is_prose = text.columns > NARROW_RJ_COLUMNS && text.table_columns <= NARROW_PROSE_COLUMNS;
    listed.map_or(if is_prose { NARROW_PROSE_COLUMNS } else { NARROW_RJ_COLUMNS }, |(_, columns)| *columns)
}
