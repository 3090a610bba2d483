//! Breaks text into rows and pages.

use std::ops::Range;

use super::cells::{FORM_FEED, Widths};
use super::grid::{Extent, Grid};
use super::tables::is_table_row;

/// A line, or the part of one that fits across the paper.
#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    start: u32,
    end: u32,
    /// The rest of the line is left out.
    pub(super) is_cut: bool,
    /// It begins a row of a table that does not fit.
    pub(super) is_torn: bool,
}

impl Row {
    pub(super) fn bytes(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

pub(super) struct Pages {
    rows: Vec<Row>,
    /// For each page, the row after its last.
    ends: Vec<u32>,
}

/// The parts between form feeds, without their blank ends, and where each begins.
fn sections(text: &str) -> impl Iterator<Item = (usize, &str)> {
    parts(text.trim_end(), FORM_FEED)
}

fn parts(text: &str, separator: char) -> impl Iterator<Item = (usize, &str)> {
    text.split_terminator(separator)
        .scan(0, |next, part| Some((std::mem::replace(next, *next + part.len() + 1), part.trim_end())))
}

pub(super) fn extent(text: &str, widths: Widths) -> Extent {
    let (mut columns, mut table_columns) = (0, 0);
    for line in text.split(['\n', FORM_FEED]) {
        let width = widths.of_line(line);
        columns = columns.max(width);
        if width > table_columns && is_table_row(line) {
            table_columns = width;
        }
    }
    Extent {
        columns,
        table_columns,
        lines: sections(text).map(|(_, section)| section.lines().count()).max().unwrap_or(0),
    }
}

impl Pages {
    pub(super) fn of(text: &str, widths: Widths, grid: &Grid, wraps: bool) -> Self {
        let (mut rows, mut ends) = (Vec::new(), Vec::new());
        // A file may begin with a form feed, to be sure of a fresh page.
        for (section_start, section) in sections(text).skip_while(|(_, section)| section.is_empty()) {
            let first = rows.len();
            for (line_start, mut line) in parts(section, '\n') {
                let mut start = section_start + line_start;
                loop {
                    let len = fitting_bytes(line, widths, grid.columns, wraps);
                    let (end, is_cut) = (start + line[..len].trim_end().len(), !wraps && len < line.len());
                    let is_first = start == section_start + line_start;
                    let is_torn = wraps
                        && is_first
                        && len < line.len()
                        && is_table_row(line)
                        && line.contains(char::is_alphanumeric);
                    rows.push(Row { start: start as u32, end: end as u32, is_cut, is_torn });
                    (line, start) = (&line[len..], start + len);
                    if line.is_empty() || is_cut {
                        break;
                    }
                }
            }
            let full_pages = (first..rows.len()).step_by(grid.rows_a_page()).skip(1);
            ends.extend(full_pages.chain([rows.len()]).map(|end| end as u32));
        }
        Self { rows, ends }
    }

    pub(super) fn count(&self) -> u32 {
        self.ends.len() as u32
    }

    /// `page` is one of those from 1 to [`Self::count`].
    pub(super) fn rows(&self, page: u32) -> &[Row] {
        let end = |page: u32| page.checked_sub(1).map_or(0, |index| self.ends[index as usize] as usize);
        &self.rows[end(page - 1)..end(page)]
    }
}

/// How much of `line` goes on the next row. A word is kept whole unless that would leave the row half empty.
fn fitting_bytes(line: &str, widths: Widths, columns: usize, keeps_words: bool) -> usize {
    let (mut word_start, mut follows_blank) = (None, false);
    for cell in widths.cells(line) {
        if keeps_words && follows_blank && 2 * cell.column > columns {
            word_start = Some(cell.byte);
        }
        follows_blank = matches!(cell.text, " " | "\t" | "\u{3000}");
        if cell.column + cell.width > columns && cell.column > 0 && !follows_blank {
            return word_start.filter(|_| cell.width == 1).unwrap_or(cell.byte);
        }
    }
    line.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// On pages of 3 rows and 8 columns, with `/` between rows.
    fn pages(text: &str, wraps: bool) -> Vec<String> {
        let pages = Pages::of(text, Widths::Western, &Grid::of_cells(8, 3), wraps);
        let rows = |page| pages.rows(page).iter().map(|row| &text[row.bytes()]).collect::<Vec<_>>().join("/");
        (1..=pages.count()).map(rows).collect()
    }

    #[test]
    fn long_lines_wrap_between_words_and_lose_nothing() {
        assert_eq!(pages("12345678\n123456789", true), ["12345678/12345678/9"]);
        assert_eq!(pages("bread butter jam", true), ["bread/butter/jam"]);
        assert_eq!(pages("a 123456789\n12345678   9", true), ["a 123456/789/12345678", "9"]);
        assert_eq!(pages("x合計合計", true), ["x合計合/計"]);
        assert_eq!(pages("bread butter\njam", false), ["bread bu/jam"]);
    }

    #[test]
    fn form_feeds_make_no_needless_blank_page() {
        assert_eq!(pages("\x0Ca\nb\nc\n\x0Cd\n\n\n\n\x0C\n", true), ["a/b/c", "d"]);
        assert_eq!(pages("\na\x0C\x0Cb", true), ["/a", "", "b"]);
        assert!(pages(" \n\x0C\n", true).is_empty());
    }
}
