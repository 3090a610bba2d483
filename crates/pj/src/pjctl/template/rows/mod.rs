//! A CSV file as people save it: its delimiter, its header, and rows that fit the header.

use super::cells::{self, Row, RowError};
use super::title::{filled_cells, is_comment, is_plainly_title, is_title};
use crate::cups::Quoted;
use crate::pjctl::files::Text;

const DELIMITERS: [(u8, &str); 4] = [(b',', "comma"), (b';', "semicolon"), (b'\t', "tab"), (PIPE, "pipe")];
const PIPE: u8 = b'|';
/// They are too usual in text to be taken for the delimiter, though some programs write them so.
const RARE_DELIMITERS: &[u8] = b":~^#*!";
/// The header is sought among so many rows. A bank's export, which has the longest title, needs about a dozen.
const MOST_TITLE_ROWS: usize = 50;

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
    /// The first and the last row of a title that was found above the header.
    pub(super) title_rows: Option<[usize; 2]>,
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

/// Checks the whole file. Without `header_row`, the header is the first row that is no title or comment.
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
    let delimiter = delimiter.or(declared);
    let table = delimiter.map_or_else(|| detect(source), |it| Table::check(source, it));
    if header_row.is_some() {
        return table;
    }
    match table.and_then(without_title) {
        Ok(table) if !is_comment(&table.header) => Ok(table),
        as_it_is => below_title(source, delimiter).map_or(as_it_is, |table| table.and_then(without_title)),
    }
}

/// The table that begins below a title or comments, if the file plainly has those.
fn below_title(source: Source<'_>, delimiter: Option<u8>) -> Option<Result<Table<'_>, CsvError>> {
    let with = |delimiter| {
        let rows: Vec<Row> = source.rows(delimiter).map_while(Result::ok).take(MOST_TITLE_ROWS).collect();
        let is_header = |&index: &usize| {
            let (above, header) = (&rows[..index], &rows[index]);
            above.iter().all(|row| filled_cells(row) < filled_cells(header) && is_plainly_title(row, header))
        };
        let mut tables = (1..rows.len()).filter(is_header).map(|index| {
            let table = Table::check(Source { first_row: rows[index].number, ..source }, delimiter)?;
            Ok(Table { title_rows: Some([rows[0].number, rows[index - 1].number]), ..table })
        });
        let first = tables.next()?;
        Some(if first.is_ok() { first } else { tables.find(Result::is_ok).unwrap_or(first) })
    };
    if let Some(delimiter) = delimiter {
        return with(delimiter);
    }
    only_fitting(DELIMITERS.into_iter().filter_map(|(byte, name)| Some((with(byte)?, name))).collect())
}

/// Refuses a table whose first row fills every column, and may still be a title.
fn without_title(table: Table<'_>) -> Result<Table<'_>, CsvError> {
    let second = table.rows().next();
    match second {
        Some(second) if is_title(&table.header, table.rows()) => {
            let names = second.cells.join(", ").replace(char::is_control, " ");
            Err(CsvError::Title { first: table.header.number, second: second.number, names })
        }
        _ => Ok(table),
    }
}

fn detect(source: Source<'_>) -> Result<Table<'_>, CsvError> {
    let header_width = |delimiter| source.widths(delimiter).next().unwrap_or_default().1;
    let mut candidates: Vec<_> = DELIMITERS.into_iter().filter(|it| header_width(it.0) > 1).collect();
    candidates.sort_by_key(|it| std::cmp::Reverse(header_width(it.0)));
    let tables = candidates.into_iter().map(|(byte, name)| (Table::check(source, byte), name));
    only_fitting(tables.collect()).unwrap_or_else(|| single_column(source))
}

/// The table of the one delimiter that fits. If none does, the complaint is that of the first.
fn only_fitting<'a>(
    mut tables: Vec<(Result<Table<'a>, CsvError>, &'static str)>,
) -> Option<Result<Table<'a>, CsvError>> {
    tables.sort_by_key(|it| it.0.is_err());
    match &tables[..] {
        [(Ok(_), first), (Ok(_), second), ..] => Some(Err(CsvError::TwoDelimiters(first, second))),
        _ => tables.into_iter().next().map(|it| it.0),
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
        let mut table = Self { source, delimiter, header, is_padded, last_row: 0, title_rows: None };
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
