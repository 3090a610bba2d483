//! A CSV file as people save it, with rows numbered as a spreadsheet shows them.

const DELIMITERS: [(u8, &str); 3] = [(b',', "comma"), (b';', "semicolon"), (b'\t', "tab")];

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(in crate::pjctl) enum CsvError {
    #[error("it has no rows to print. The first row names the objects, and each further row is one print")]
    Empty,
    #[error("its delimiter is ambiguous: a {0} and a {1} both fit. Give --delimiter")]
    TwoDelimiters(&'static str, &'static str),
    #[error(
        "its first row has one cell and row {0} has a {1}, so its layout is ambiguous. Remove any title above the header, put that cell in quotes, or give --delimiter one that the file does not use"
    )]
    OneColumn(usize, &'static str),
    #[error("row {row} has {cells} of the header's {columns} cells. Complete it, or remove it")]
    Short { row: usize, cells: usize, columns: usize },
    #[error(
        "row {row} has text in column {column}, which the first row does not name. Remove any title above the header, name the column, or put a cell that holds the delimiter in quotes"
    )]
    Unnamed { row: usize, column: usize },
    #[error("row {0} opens a quote and does not close it. Write a quote inside quotes twice")]
    OpenQuote(usize),
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Row {
    pub(super) number: usize,
    pub(super) cells: Vec<String>,
}

/// Every row has a cell for each of the header's. A column with no name is empty.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Table {
    pub(super) header: Row,
    pub(super) rows: Vec<Row>,
}

pub(super) fn parse_delimiter(text: &str) -> Result<u8, &'static str> {
    match (text.as_bytes(), DELIMITERS.into_iter().find(|it| it.1.eq_ignore_ascii_case(text))) {
        (_, Some((byte, _))) => Ok(byte),
        (&[byte], _) if !b"\"\n\r".contains(&byte) => Ok(byte),
        _ => Err("give comma, semicolon, tab or the character itself"),
    }
}

/// `text` has LF for its line ends.
pub(super) fn parse(text: &str, delimiter: Option<u8>) -> Result<Table, CsvError> {
    // Excel takes such a first line for the delimiter, and does not show it.
    let (declared, text) =
        match text.split_once('\n').map(|(first, rest)| (first.trim_matches('"').as_bytes(), rest)) {
            Some(([b's', b'e', b'p', b'=', byte], rest)) => (Some(*byte), rest),
            _ => (None, text),
        };
    let text = format!("{text}\n");
    if let Some(delimiter) = delimiter.or(declared) {
        return table(&text, delimiter);
    }
    let header_width =
        |delimiter| records(&text, delimiter).next().map_or(0, |row| row.map_or(0, |row| row.cells.len()));
    let mut candidates: Vec<_> = DELIMITERS.into_iter().filter(|it| header_width(it.0) > 1).collect();
    if candidates.is_empty() {
        return single_column(&text);
    }
    // If none fits, the complaint is that of the likeliest.
    candidates.sort_by_key(|it| std::cmp::Reverse(header_width(it.0)));
    let mut tables: Vec<_> = candidates.into_iter().map(|(byte, name)| (table(&text, byte), name)).collect();
    tables.sort_by_key(|it| it.0.is_err());
    match &tables[..] {
        [(Ok(_), first), (Ok(_), second), ..] => Err(CsvError::TwoDelimiters(first, second)),
        _ => tables.swap_remove(0).0,
    }
}

/// A title above the header looks just like the header of a single column.
fn single_column(text: &str) -> Result<Table, CsvError> {
    for (delimiter, name) in DELIMITERS {
        let mut rows = records(text, delimiter).map_while(Result::ok);
        if let Some(row) = rows.find(|row| row.cells.len() > 1) {
            return Err(CsvError::OneColumn(row.number, name));
        }
    }
    table(text, b',')
}

fn table(text: &str, delimiter: u8) -> Result<Table, CsvError> {
    let mut records = records(text, delimiter);
    let mut header = records.next().ok_or(CsvError::Empty)??;
    // Spaces around the names show that the spaces around the other cells are padding too.
    let is_padded = header.cells.iter().any(|name| name.trim() != name);
    trim(&mut header);
    let columns = header.cells.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
    header.cells.truncate(columns);
    let check = |record: Result<Row, CsvError>| {
        let mut row = record?;
        let is_named = |index| header.cells.get(index).is_some_and(|name: &String| !name.is_empty());
        if let Some(index) =
            (0..row.cells.len()).find(|&index| !is_named(index) && !row.cells[index].trim().is_empty())
        {
            return Err(CsvError::Unnamed { row: row.number, column: index + 1 });
        } else if row.cells.len() < columns {
            return Err(CsvError::Short { row: row.number, cells: row.cells.len(), columns });
        } else if is_padded {
            trim(&mut row);
        }
        row.cells.truncate(columns);
        Ok(row)
    };
    let rows = records.map(check).collect::<Result<Vec<_>, _>>()?;
    if rows.is_empty() { Err(CsvError::Empty) } else { Ok(Table { header, rows }) }
}

fn trim(row: &mut Row) {
    row.cells.iter_mut().for_each(|cell| *cell = cell.trim().to_owned());
}

/// The rows that are not empty. `text` ends in a line end.
fn records(text: &str, delimiter: u8) -> impl Iterator<Item = Result<Row, CsvError>> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let (mut record, mut number) = (csv::ByteRecord::new(), 0);
    let next = move || {
        let start = reader.position().byte() as usize;
        // Bytes in memory, in rows of any length, give it nothing to fail on.
        reader.read_byte_record(&mut record).ok().filter(|&has_read| has_read)?;
        let raw = &text.as_bytes()[start..reader.position().byte() as usize];
        // The reader passes over empty lines, which a spreadsheet counts.
        number += 1 + raw.iter().take_while(|&&byte| byte == b'\n').count();
        // It also lets a stray quote swallow the rows after it.
        if record.as_slice().contains(&b'\n') && raw.iter().filter(|&&byte| byte == b'"').count() % 2 == 1 {
            return Some(Err(CsvError::OpenQuote(number)));
        }
        Some(Ok(Row {
            number,
            cells: record.iter().map(|cell| String::from_utf8_lossy(cell).into_owned()).collect(),
        }))
    };
    std::iter::from_fn(next)
        .filter(|row| !row.as_ref().is_ok_and(|row| row.cells.iter().all(|cell| cell.trim().is_empty())))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn rows(text: &str) -> Vec<(usize, String)> {
        let table = parse(text, None).unwrap();
        [table.header].into_iter().chain(table.rows).map(|row| (row.number, row.cells.join("|"))).collect()
    }

    #[test]
    fn rows_are_numbered_as_a_spreadsheet_shows_them() {
        let expected = [(2, "A|B"), (3, "one\n\ntwo|x"), (7, "5\" disk|y")]
            .map(|(number, cells)| (number, cells.to_owned()));
        assert_eq!(rows("\nA,B\n\"one\n\ntwo\",x\n\n,\n \n5\" disk,y"), expected);
    }

    #[test]
    fn the_delimiter_is_the_one_that_fits_every_row() {
        assert_eq!(rows("Name, first;Sum\nAda;1,50,-\n")[1].1, "Ada|1,50,-");
        assert_eq!(rows("\"A;B\"\tC\n1,2\t3\n")[1].1, "1,2|3");
        assert_eq!(rows("sep=|\nA|B\n1,2|3\n")[1], (2, "1,2|3".to_owned()));
        assert_eq!(rows("A\n\"1,2\"\n")[1].1, "1,2");
        assert_eq!(parse("A\n1,2\n", Some(b';')).unwrap().rows[0].cells, ["1,2"]);
    }

    #[test]
    fn spaces_are_text_unless_the_header_has_them_too() {
        assert_eq!(rows("A,B,,\n 1, 2,,,\n")[1].1, " 1| 2");
        assert_eq!(rows("A, B\n 1, 2\n")[1].1, "1|2");
    }

    #[test]
    fn what_could_be_misread_is_refused() {
        for (text, error) in [
            ("", CsvError::Empty),
            ("A,B\n,\n", CsvError::Empty),
            ("A,B;C\n1,2;3\n", CsvError::TwoDelimiters("comma", "semicolon")),
            ("Stock list\nA;B\n1;2\n", CsvError::OneColumn(2, "semicolon")),
            ("Stock list,\nA,B\n1,2\n", CsvError::Unnamed { row: 2, column: 2 }),
            ("A,B\n1,2,3\n", CsvError::Unnamed { row: 2, column: 3 }),
            ("A,B\n1,2\nTotal\n", CsvError::Short { row: 3, cells: 1, columns: 2 }),
            ("A,B\n1,\"2\n3,4", CsvError::OpenQuote(2)),
            ("A,B\n\"1,2\n\"3\",4\n", CsvError::OpenQuote(2)),
        ] {
            assert_eq!(parse(text, None), Err(error), "{text}");
        }
    }

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn any_text_is_refused_or_has_whole_rows_in_order(text in "[a\u{E9}\u{FEFF},;\t\n\" ]{0,30}") {
            if let Ok(table) = parse(&text, None) {
                prop_assert!(table.rows.iter().all(|row| row.cells.len() == table.header.cells.len()));
                prop_assert!(table.rows.is_sorted_by(|first, second| first.number < second.number));
            }
        }
    }
}
