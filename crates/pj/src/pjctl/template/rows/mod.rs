//! A CSV file as people save it: its delimiter, its header, and rows that fit the header.

use super::cells::{self, Row, RowError};
use super::title::is_title;
use crate::cups::Quoted;
use crate::pjctl::files::Text;

const DELIMITERS: [(u8, &str); 4] = [(b',', "comma"), (b';', "semicolon"), (b'\t', "tab"), (PIPE, "pipe")];
const PIPE: u8 = b'|';
/// They are too usual in text to be taken for the delimiter, though some programs write them so.
const RARE_DELIMITERS: &[u8] = b":~^#*!";

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(in crate::pjctl) enum CsvError {
    #[error("it has no rows to print. The first row names the objects, and each further row is one print")]
    Empty,
    #[error("its delimiter is ambiguous: a {0} and a {1} both fit. Give --delimiter")]
    TwoDelimiters(&'static str, &'static str),
    #[error(
        "its first row has one cell and row {0} has a {1}, so its layout is ambiguous. Give --header-row to pass over a title, put that cell in quotes, or give --delimiter one that the file does not use"
    )]
    OneColumn(usize, &'static str),
    #[error(
        "every row has a {0:?}, so its layout is ambiguous. Give --delimiter {0:?} if that parts the columns, or --delimiter comma if there is one column"
    )]
    RareDelimiter(char),
    #[error(
        "row {first} may be a title, since row {second} ({names}) looks like the names of objects. Give --header-row {second} if it is a title, or --header-row {first} if it is not",
        names = Quoted(names)
    )]
    Title { first: usize, second: usize, names: String },
    #[error("row {row} has {cells} of the header's {columns} cells. Complete it, or remove it")]
    Short { row: usize, cells: usize, columns: usize },
    #[error(
        "row {row} has text in column {column}, which the first row does not name. Give --header-row to pass over a title, name the column, or put a cell that holds the delimiter in quotes"
    )]
    Unnamed { row: usize, column: usize },
    #[error(transparent)]
    Row(#[from] RowError),
}

/// A file whose rows have all been checked. They are read again when they are needed, so they take no memory.
pub(super) struct Table<'a> {
    source: Source<'a>,
    delimiter: u8,
    /// A column with no name is empty.
    pub(super) header: Row,
    /// Spaces around the names show that the spaces around the other cells are padding too.
    is_padded: bool,
    /// The number of the last row with data.
    pub(super) last_row: usize,
}

/// The part of a file from its header on.
#[derive(Clone, Copy)]
struct Source<'a> {
    text: &'a Text,
    /// The length of a first line that names the delimiter.
    skipped_bytes: usize,
    first_row: usize,
}

impl<'a> Source<'a> {
    fn rows(self, delimiter: u8) -> impl Iterator<Item = Result<Row, RowError>> + 'a {
        let mut skipped = self.skipped_bytes;
        let pieces = self.text.pieces().map(move |mut piece| piece.split_off(std::mem::take(&mut skipped)));
        let rows = cells::rows(pieces, delimiter);
        rows.filter(move |row| !row.as_ref().is_ok_and(|row| row.number < self.first_row))
    }

    fn widths(self, delimiter: u8) -> impl Iterator<Item = (usize, usize)> + 'a {
        self.rows(delimiter).map_while(Result::ok).map(|row| (row.number, row.cells.len()))
    }
}

pub(super) fn parse_delimiter(text: &str) -> Result<u8, &'static str> {
    match (text.as_bytes(), DELIMITERS.into_iter().find(|it| it.1.eq_ignore_ascii_case(text))) {
        (_, Some((byte, _))) => Ok(byte),
        (&[byte], _) if !b"\"\n\r".contains(&byte) => Ok(byte),
        _ => Err("give comma, semicolon, tab, pipe or the character itself"),
    }
}

/// Checks the whole file. Without `header_row`, the header is the first row, unless that looks like a title.
pub(super) fn parse(
    text: &Text,
    delimiter: Option<u8>,
    header_row: Option<usize>,
) -> Result<Table<'_>, CsvError> {
    // Excel takes such a first line for the delimiter, and does not show it.
    let start = text.pieces().next().unwrap_or_default();
    let line = start.split_once('\n').unwrap_or_default().0;
    let (declared, skipped_bytes) = match line.trim_matches('"').as_bytes() {
        [b's', b'e', b'p', b'=', byte] => (Some(*byte), line.len() + 1),
        _ => (None, 0),
    };
    let source = Source { text, skipped_bytes, first_row: header_row.unwrap_or(0) };
    let table = delimiter.or(declared).map_or_else(|| detect(source), |it| Table::check(source, it))?;
    let second = table.rows().next();
    match second {
        Some(second) if header_row.is_none() && is_title(&table.header, table.rows()) => {
            let names = second.cells.join(", ").replace(char::is_control, " ");
            Err(CsvError::Title { first: table.header.number, second: second.number, names })
        }
        _ => Ok(table),
    }
}

fn detect(source: Source<'_>) -> Result<Table<'_>, CsvError> {
    let header_width = |delimiter| source.widths(delimiter).next().unwrap_or_default().1;
    let mut candidates: Vec<_> = DELIMITERS.into_iter().filter(|it| header_width(it.0) > 1).collect();
    if candidates.is_empty() {
        return single_column(source);
    }
    // If none fits, the complaint is that of the likeliest.
    candidates.sort_by_key(|it| std::cmp::Reverse(header_width(it.0)));
    let mut tables: Vec<_> =
        candidates.into_iter().map(|(byte, name)| (Table::check(source, byte), name)).collect();
    tables.sort_by_key(|it| it.0.is_err());
    match &tables[..] {
        [(Ok(_), first), (Ok(_), second), ..] => Err(CsvError::TwoDelimiters(first, second)),
        _ => tables.swap_remove(0).0,
    }
}

/// A title above the header looks just like the header of a single column.
fn single_column(source: Source<'_>) -> Result<Table<'_>, CsvError> {
    let parts_all = |delimiter, skipped| source.widths(delimiter).skip(skipped).all(|(_, width)| width > 1);
    for (delimiter, name) in DELIMITERS {
        // No program quotes a cell for a pipe in it, so one alone says nothing.
        if delimiter == PIPE && !parts_all(PIPE, 1) {
            continue;
        } else if let Some((row, _)) = source.widths(delimiter).find(|(_, width)| *width > 1) {
            return Err(CsvError::OneColumn(row, name));
        }
    }
    let table = Table::check(source, b',')?;
    match RARE_DELIMITERS.iter().find(|&&delimiter| parts_all(delimiter, 0)) {
        Some(&delimiter) => Err(CsvError::RareDelimiter(delimiter.into())),
        None => Ok(table),
    }
}

impl<'a> Table<'a> {
    fn check(source: Source<'a>, delimiter: u8) -> Result<Self, CsvError> {
        let mut rows = source.rows(delimiter);
        let mut header = rows.next().ok_or(CsvError::Empty)??;
        let is_padded = header.cells.iter().any(|name| name.trim() != name);
        trim(&mut header);
        header
            .cells
            .truncate(header.cells.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1));
        let mut table = Self { source, delimiter, header, is_padded, last_row: 0 };
        for row in rows {
            table.last_row = table.fit(row?)?.number;
        }
        if table.last_row == 0 { Err(CsvError::Empty) } else { Ok(table) }
    }

    /// Each has a cell for each of the header's.
    pub(super) fn rows(&self) -> impl Iterator<Item = Row> {
        self.source.rows(self.delimiter).skip(1).map_while(|row| self.fit(row.ok()?).ok())
    }

    fn fit(&self, mut row: Row) -> Result<Row, CsvError> {
        let columns = self.header.cells.len();
        let is_named = |index| self.header.cells.get(index).is_some_and(|name: &String| !name.is_empty());
        if let Some(index) =
            (0..row.cells.len()).find(|&index| !is_named(index) && !row.cells[index].trim().is_empty())
        {
            return Err(CsvError::Unnamed { row: row.number, column: index + 1 });
        } else if row.cells.len() < columns {
            return Err(CsvError::Short { row: row.number, cells: row.cells.len(), columns });
        } else if self.is_padded {
            trim(&mut row);
        }
        row.cells.truncate(columns);
        Ok(row)
    }
}

fn trim(row: &mut Row) {
    row.cells.iter_mut().for_each(|cell| *cell = cell.trim().to_owned());
}

#[cfg(test)]
mod tests;
