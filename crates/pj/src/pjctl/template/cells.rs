//! The rows of a CSV file, read one at a time and numbered as a spreadsheet shows them.

use csv_core::{ReadRecordResult, Reader, ReaderBuilder};

const MAX_ROW_BYTES: usize = 1 << 20;
/// As many as a spreadsheet has.
const MAX_COLUMNS: usize = 1 << 14;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Row {
    pub(super) number: usize,
    pub(super) cells: Vec<String>,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(in crate::pjctl) enum RowError {
    #[error("row {0} opens a quote and does not close it. Write a quote inside quotes twice")]
    OpenQuote(usize),
    #[error(
        "row {0} is larger than {mib} MiB or has more than {MAX_COLUMNS} cells. Shorten it, or close the quote that it opens",
        mib = MAX_ROW_BYTES >> 20
    )]
    TooLong(usize),
}

/// The rows that are not empty. `pieces` have LF for their line ends.
pub(super) fn rows(
    pieces: impl Iterator<Item = String>,
    delimiter: u8,
) -> impl Iterator<Item = Result<Row, RowError>> {
    let rows = Rows {
        // The last line end shows a quote that is still open.
        pieces: pieces.chain(["\n".to_owned()]).filter(|piece| !piece.is_empty()),
        piece: String::new(),
        read: 0,
        reader: ReaderBuilder::new().delimiter(delimiter).build(),
        text: vec![0; MAX_ROW_BYTES],
        ends: vec![0; MAX_COLUMNS],
        number: 0,
    };
    rows.filter(|row| !row.as_ref().is_ok_and(|row| row.cells.iter().all(|cell| cell.trim().is_empty())))
}

struct Rows<I> {
    pieces: I,
    piece: String,
    /// How much of `piece` has been read.
    read: usize,
    reader: Reader,
    /// The cells of one row, and where each ends.
    text: Vec<u8>,
    ends: Vec<usize>,
    number: usize,
}

impl<I: Iterator<Item = String>> Iterator for Rows<I> {
    type Item = Result<Row, RowError>;

    fn next(&mut self) -> Option<Self::Item> {
        let (mut len, mut count, mut quotes, mut has_begun) = (0, 0, 0, false);
        self.number += 1;
        loop {
            if self.read == self.piece.len() {
                (self.piece, self.read) = (self.pieces.next().unwrap_or_default(), 0);
            }
            let input = &self.piece.as_bytes()[self.read..];
            let (result, read, wrote, ended) =
                self.reader.read_record(input, &mut self.text[len..], &mut self.ends[count..]);
            (self.read, len, count) = (self.read + read, len + wrote, count + ended);
            quotes += input[..read].iter().filter(|&&byte| byte == b'"').count();
            // The reader passes over empty lines, which a spreadsheet counts.
            let empty = input[..read].iter().take_while(|&&byte| byte == b'\n' && !has_begun).count();
            (self.number, has_begun) = (self.number + empty, has_begun || empty < read);
            match result {
                ReadRecordResult::InputEmpty => {}
                ReadRecordResult::Record => break,
                ReadRecordResult::End => return None,
                _ => return Some(Err(RowError::TooLong(self.number))),
            }
        }
        // The reader also lets a stray quote swallow the rows after it.
        if quotes % 2 == 1 && self.text[..len].contains(&b'\n') {
            return Some(Err(RowError::OpenQuote(self.number)));
        }
        let cell = |start: &mut usize, &end: &usize| {
            Some(String::from_utf8_lossy(&self.text[std::mem::replace(start, end)..end]).into_owned())
        };
        Some(Ok(Row { number: self.number, cells: self.ends[..count].iter().scan(0, cell).collect() }))
    }
}
