//! Narrows a receipt that is wider than the paper, so that each of its rows stays on one line.

use std::cmp::Reverse;
use std::ops::Range;

use super::cells::{FORM_FEED, Widths};

/// What rules and leaders are drawn with, besides the box-drawing characters.
const RULE_SIGNS: &str = "-=_*#~.+·…—–";
/// So many like signs are a rule or a leader, and this many of them stay. Fewer may be an ellipsis or a dash.
const LEAST_RULE: usize = 5;
const KEPT_RULE: usize = 2;
/// A line of more columns than a wide line printer has is no row of a table.
const MOST_COLUMNS: usize = 255;

fn is_rule_sign(sign: char) -> bool {
    RULE_SIGNS.contains(sign) || ('\u{2500}'..='\u{259F}').contains(&sign)
}

/// Whether a line is a rule, is set in columns, or ends in an amount.
pub(super) fn is_table_row(line: &str) -> bool {
    let line = line.trim();
    let signs: Vec<char> = line.chars().take(MOST_COLUMNS + 1).collect();
    // Typists put two spaces after a sentence.
    let has_gap = signs.windows(3).any(|three| three[1..] == [' '; 2] && !".?!:".contains(three[0]));
    let has_rule =
        signs.windows(LEAST_RULE).any(|run| is_rule_sign(run[0]) && run.iter().all(|sign| *sign == run[0]));
    let ends_in_amount = matches!(signs[..], [.., '0'..='9', '.' | ',', '0'..='9', '0'..='9']);
    signs.len() <= MOST_COLUMNS
        && (has_gap || has_rule || ends_in_amount || is_rule(line) || line.contains(['\t', '|', '│', '║']))
}

/// A line of nothing but a pattern, such as `- - - -`.
fn is_rule(line: &str) -> bool {
    !line.trim().is_empty() && line.chars().all(|sign| sign == ' ' || is_rule_sign(sign))
}

/// Takes spaces and pieces of rules out of `text`, until its lines have at most `columns` if they can.
///
/// The lines lose the same columns where possible, so that what stood in a column still does.
pub(super) fn narrowed(text: &str, widths: Widths, columns: usize) -> String {
    let lines = || {
        text.split_inclusive(['\n', FORM_FEED])
            .map(|line| line.split_at(line.trim_end_matches(['\n', FORM_FEED]).len()))
    };
    let rows =
        || lines().filter(|(line, _)| is_table_row(line)).filter_map(|(line, _)| Line::of(line, widths));
    let width = rows().filter(|row| row.least_width() <= columns).map(|row| row.width).max().unwrap_or(0);

    let mut objections = vec![0_usize; width];
    for piece in rows().flat_map(|row| row.pieces).filter(|piece| !piece.is_spare) {
        objections.iter_mut().take(piece.columns.end).skip(piece.columns.start).for_each(|count| *count += 1);
    }
    let mut dropped: Vec<usize> = (0..width).collect();
    dropped.sort_by_key(|&column| (objections[column], Reverse(column)));
    dropped.truncate(width.saturating_sub(columns));

    let mut result = String::with_capacity(text.len());
    for (line, end) in lines() {
        match Line::of(line, widths).filter(|line| line.least_width() <= columns) {
            Some(line) => result.extend(line.without(&dropped, width, columns)),
            None => result += line,
        }
        result += end;
    }
    result
}

struct Line<'a> {
    pieces: Vec<Piece<'a>>,
    width: usize,
}

/// A character, or one column of a tab.
struct Piece<'a> {
    text: &'a str,
    columns: Range<usize>,
    is_spare: bool,
}

impl<'a> Line<'a> {
    fn of(line: &'a str, widths: Widths) -> Option<Self> {
        let line = line.trim_end();
        let cells: Vec<_> = widths.cells(line).take(MOST_COLUMNS + 1).collect();
        let width =
            Some(cells.last().map_or(0, |last| last.column + last.width)).filter(|&it| it <= MOST_COLUMNS)?;
        let mut pieces = Vec::new();
        for (cell, end) in cells.iter().zip(cells.iter().skip(1).map(|next| next.byte).chain([line.len()])) {
            let columns = cell.column..cell.column + cell.width;
            match cell.text {
                "\t" => pieces.extend(columns.map(|column| Piece {
                    text: " ",
                    columns: column..column + 1,
                    is_spare: false,
                })),
                _ => pieces.push(Piece { text: &line[cell.byte..end], columns, is_spare: false }),
            }
        }
        for run in pieces.chunk_by_mut(|a, b| a.text == b.text) {
            let (sign, after) = (run[0].text, run[run.len() - 1].columns.end);
            // Stars before digits hide a card's number, and their count may matter.
            let is_mask = || {
                matches!(sign, "*" | "#")
                    && cells.iter().any(|it| it.column == after && it.text.starts_with(char::is_numeric))
            };
            let kept = match sign {
                " " | "\u{3000}" => usize::from(run[0].columns.start > 0),
                _ if run.len() >= LEAST_RULE && sign.starts_with(is_rule_sign) && !is_mask() => KEPT_RULE,
                _ => run.len(),
            };
            run[kept..].iter_mut().for_each(|piece| piece.is_spare = true);
        }
        if is_rule(line) && pieces.iter().all(|piece| !piece.is_spare) {
            pieces.iter_mut().skip(LEAST_RULE).for_each(|piece| piece.is_spare = true);
        }
        Some(Self { pieces, width })
    }

    fn least_width(&self) -> usize {
        self.pieces.iter().filter(|piece| !piece.is_spare).map(|piece| piece.columns.len()).sum()
    }

    /// Leaves out the spare pieces nearest to the `dropped` columns of a text of `text_width`, and more if `columns` need that.
    fn without(self, dropped: &[usize], text_width: usize, columns: usize) -> impl Iterator<Item = &'a str> {
        let indent = self.pieces.iter().take_while(|piece| piece.text == " ").count();
        let is_centred = indent > 1 && (indent + self.width).abs_diff(text_width) <= 2;
        let (near, share) = match is_centred {
            true => (&[0][..], dropped.len() / 2),
            false => (dropped, dropped.iter().filter(|&&column| column < self.width).count()),
        };
        let distance =
            |piece: &Piece<'_>| near.iter().map(|column| column.abs_diff(piece.columns.start)).min();
        let mut spare: Vec<usize> =
            (0..self.pieces.len()).filter(|&index| self.pieces[index].is_spare).collect();
        spare.sort_by_cached_key(|&index| (distance(&self.pieces[index]), Reverse(index)));
        let (mut owed, mut is_kept) =
            (share.max(self.width.saturating_sub(columns)), vec![true; self.pieces.len()]);
        for index in spare {
            is_kept[index] = owed == 0;
            owed = owed.saturating_sub(self.pieces[index].columns.len());
        }
        self.pieces.into_iter().zip(is_kept).filter_map(|(piece, is_kept)| is_kept.then_some(piece.text))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn narrow(lines: &[&str], columns: usize) -> Vec<String> {
        narrowed(&lines.join("\n"), Widths::Western, columns).lines().map(str::to_owned).collect()
    }

    #[test]
    fn columns_stay_in_line_and_a_title_stays_centred() {
        let receipt = [
            "           SHOP",
            "--------------------------",
            "Tea              2    3.00",
            "Carrot cake     12   42.00",
            "- - - - - - - - - - - - -",
            "Total................45.00",
            "Thank you",
        ];
        let expected = [
            "        SHOP",
            "--------------------",
            "Tea          2  3.00",
            "Carrot cake 12 42.00",
            "- - - - - - - - - -",
            "Total..........45.00",
            "Thank you",
        ];
        assert_eq!(narrow(&receipt, 20), expected);
    }

    #[test]
    fn a_box_keeps_its_sides_and_a_hidden_number_its_stars() {
        assert_eq!(narrow(&["┌──────────┐", "│Tea      3│"], 8), ["┌──────┐", "│Tea  3│"]);
        assert_eq!(narrow(&["Card\t ********1234"], 17), ["Card ********1234"]);
    }

    #[test]
    fn prose_is_no_table() {
        assert!(!is_table_row(
            "    Thank you.  Please come again... soon - or write to us at 3.5 Main Street"
        ));
        assert!(["Tea  3", "Tea\t3", "Tea 3,00", "=====", "Tea.....3"].into_iter().all(is_table_row));
    }

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn no_word_is_lost_or_joined_to_another(text in "([a1合\t\n\x0C]| {1,9}|-{5,9}){0,40}", columns in 1..40_usize) {
            let words = |text: &str| text.split([' ', '\t', '-']).filter(|it| !it.is_empty()).collect::<Vec<_>>().join(" ");
            let lines = |text: &str| text.split(['\n', FORM_FEED]).map(words).collect::<Vec<_>>();
            prop_assert_eq!(lines(&narrowed(&text, Widths::Western, columns)), lines(&text));
        }
    }
}
