use proptest::prelude::*;

use super::*;
use crate::testing::seeded;

/// The header and the rows, each with its number.
fn read(text: &str, delimiter: Option<u8>, header_row: Option<usize>) -> Result<Vec<Row>, CsvError> {
    let text = Text::new(text.into(), None).unwrap();
    let table = parse(&text, delimiter, header_row)?;
    Ok(std::iter::once(table.header.clone()).chain(table.rows()).collect())
}

fn rows(text: &str) -> Vec<(usize, String)> {
    read(text, None, None).unwrap().into_iter().map(|row| (row.number, row.cells.join("/"))).collect()
}

#[test]
fn rows_are_numbered_as_a_spreadsheet_shows_them() {
    let expected = [(2, "A/B"), (3, "one\n\ntwo/x"), (7, "5\" disk/y")]
        .map(|(number, cells)| (number, cells.to_owned()));
    assert_eq!(rows("\nA,B\n\"one\n\ntwo\",x\n\n,\n \n5\" disk,y"), expected);
}

#[test]
fn the_delimiter_is_the_one_that_fits_every_row() {
    assert_eq!(rows("Name, first;Sum\nAda;1,50,-\n")[1].1, "Ada/1,50,-");
    assert_eq!(rows("\"A;B\"\tC\n1,2\t3\n")[1].1, "1,2/3");
    assert_eq!(rows("sep=|\nA|B\n1,2|3\n")[1], (2, "1,2/3".to_owned()));
    assert_eq!(rows("A\n\"1,2\"\n")[1].1, "1,2");
    assert_eq!(read("A\n1,2\n", Some(b';'), None).unwrap()[1].cells, ["1,2"]);
    assert_eq!(rows("Name|City\nAda|Oslo\n")[1].1, "Ada/Oslo");
    assert_eq!(rows("Name\nA|B\nC\n")[1].1, "A|B");
}

#[test]
fn spaces_are_text_unless_the_header_has_them_too() {
    assert_eq!(rows("A,B,,\n 1, 2,,,\n")[1].1, " 1/ 2");
    assert_eq!(rows("A, B\n 1, 2\n")[1].1, "1/2");
}

#[test]
fn what_could_be_misread_is_refused() {
    for (text, error) in [
        ("", CsvError::Empty),
        ("A,B\n,\n", CsvError::Empty),
        ("A,B;C\n1,2;3\n", CsvError::TwoDelimiters("comma", "semicolon")),
        ("Empfänger\nDoe, Jane\nRoe, Jo\n", CsvError::OneColumn(2, "comma")),
        ("Name\nDoe;Jane\nRoe;Jo\n", CsvError::OneColumn(2, "semicolon")),
        ("Gewicht\n1,5\n2,5\n", CsvError::OneColumn(2, "comma")),
        ("Wer,Wo\nAda,Oslo,x\nBo,Rome,y\n", CsvError::Unnamed { row: 2, column: 3 }),
        ("Stock list\nA,B\n1,2\nTotal\n", CsvError::Short { row: 4, cells: 1, columns: 2 }),
        ("Name:City\nAda:Oslo\n", CsvError::RareDelimiter(':')),
        (&format!("A\n\n{}", "x".repeat(2 << 20)), RowError::TooLong(3).into()),
        ("A,B\n1,2,3\n", CsvError::Unnamed { row: 2, column: 3 }),
        ("A,B\n1,2\nTotal\n", CsvError::Short { row: 3, cells: 1, columns: 2 }),
        ("A,B\n1,\"2\n3,4", RowError::OpenQuote(2).into()),
        ("A,B\n\"1,2\n\"3\",4\n", RowError::OpenQuote(2).into()),
    ] {
        assert_eq!(read(text, None, None), Err(error), "{text}");
    }
}

#[test]
fn titles_and_comments_with_fewer_cells_than_the_header_are_passed_over() {
    for (text, header) in [
        ("Stock list\nA;B\n1;2\n", 2),
        ("Stock list,\n,\nA,B\n1,2\n", 3),
        ("Stock list\nA|B\n1|2\n", 2),
        ("Stock, March\nA;B\n1;2\n", 2),
        ("# By Ada, Bo, and Cy\n# Do not edit\nA,B\n1,2\n", 3),
        ("# Stock, March\nA,B\n1,2\n", 2),
        ("Stock list\nDate:\t2026-12-21\n\nA\tB\tC\n1\t2\t3\n", 4),
    ] {
        let rows = rows(text);
        assert!(rows.len() == 2 && rows[0].0 == header && rows[0].1.starts_with("A/B"), "{text}: {rows:?}");
    }
    assert_eq!(rows("#,Name\n1,Ada\n")[0].1, "#/Name");
    assert_eq!(rows("# of boxes,Name\n1,Ada\n2,Bo\n")[0].0, 1);
}

#[test]
fn a_title_that_fills_every_column_is_refused_until_the_header_is_named() {
    for text in [
        "Stock list,March\nName,City\nAda,Oslo\n",
        "Parcels,Depot North\nEmpfänger,Gewicht\nAda,3 kg\nBo,12 kg\n",
        "Export of,2026-12-21\nEmpfänger,Ziel\nAda,Oslo\n",
    ] {
        assert!(matches!(read(text, None, None), Err(CsvError::Title { first: 1, second: 2, .. })), "{text}");
        assert_eq!([1, 2].map(|row| read(text, None, Some(row)).unwrap()[0].number), [1, 2]);
    }
    assert_eq!(read("Stock list\n\nA;B\n1;2\n", None, Some(3)).unwrap()[1].cells, ["1", "2"]);
    for text in
        ["First name,City\nAda,Oslo\n", "Name,Qty\nAda,none\nBo,1\nCy,2\n", "1,2\nAda,Oslo\nBo,Rome\n"]
    {
        assert_eq!(rows(text)[0].0, 1, "{text}");
    }
}

#[test]
fn rows_keep_their_numbers_across_the_pieces_of_a_long_file() {
    let rows = rows(&format!("A,B\r\n{}", "\"é\r\nx\",1\r\n\r\n".repeat(70_000)));
    assert!(rows[1..].iter().zip(1..).all(|(row, count)| *row == (2 * count, "é\nx/1".to_owned())));
    assert_eq!(rows.len(), 70_001);
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn any_text_is_refused_or_has_whole_rows_in_order(text in "[a\u{E9}\u{FEFF},;|\t\n\" ]{0,30}") {
        if let Ok(rows) = read(&text, None, None) {
            prop_assert!(rows.iter().all(|row| row.cells.len() == rows[0].cells.len()));
            prop_assert!(rows.is_sorted_by(|first, second| first.number < second.number));
        }
    }
}
