//! Gives each character of a line its columns, as a terminal does.

use std::iter::Peekable;
use std::str::Chars;

use unicode_bidi::{Level, ParagraphBidiInfo};
use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

pub(super) const FORM_FEED: char = '\x0C';
const BACKSPACE: &str = "\x08";
const TAB_COLUMNS: usize = 8;
/// So many lines are enough to tell how a file counts its columns.
const SAMPLED_LINES: usize = 500;
/// No script puts this many bytes of marks on one letter.
const LONGEST_CHARACTER: usize = 128;

/// One character as a reader sees it, with its accents.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Cell<'a> {
    pub(super) text: &'a str,
    /// Where in its line it begins.
    pub(super) byte: usize,
    pub(super) column: usize,
    pub(super) width: usize,
    pub(super) is_bold: bool,
    pub(super) is_underlined: bool,
    pub(super) is_right_to_left: bool,
}

impl Cell<'_> {
    pub(super) fn is_blank(&self) -> bool {
        self.text.chars().all(char::is_whitespace)
    }

    /// Whether it is of a script whose letters join or reorder, from Hebrew to Khmer and their later blocks.
    pub(super) fn needs_shaping(&self) -> bool {
        self.text.starts_with(
            |c| matches!(c, '\u{590}'..='\u{109F}' | '\u{1780}'..='\u{1C4F}' | '\u{A800}'..='\u{ABFF}'),
        )
    }
}

/// How wide the characters are that East Asian text counts as two columns and other text as one, such as ─ and ○.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Widths {
    Western,
    EastAsian,
}

impl Widths {
    /// East Asian text is written both ways, so the way that lines more rows up is taken.
    pub(super) fn for_text(text: &str) -> Self {
        let aligned = |widths: Self| {
            let lengths: Vec<usize> =
                text.lines().take(SAMPLED_LINES).map(|line| widths.of_line(line)).collect();
            lengths.windows(2).filter(|pair| pair[0] == pair[1]).count()
        };
        let is_east_asian = language(text).is_some() && aligned(Self::EastAsian) >= aligned(Self::Western);
        if is_east_asian { Self::EastAsian } else { Self::Western }
    }

    pub(super) fn of_line(self, line: &str) -> usize {
        self.cells(line.trim_end()).last().map_or(0, |cell| cell.column + cell.width)
    }

    /// A character that is struck again after a backspace is bold, or underlined if one of the two is `_`.
    pub(super) fn cells(self, line: &str) -> impl Iterator<Item = Cell<'_>> {
        let (mut graphemes, mut next_column) = (line.grapheme_indices(true).peekable(), 0);
        let cells = std::iter::from_fn(move || {
            let (byte, mut text) = graphemes.find(|(_, text)| *text != BACKSPACE)?;
            let (mut is_bold, mut is_underlined) = (false, false);
            while graphemes.next_if(|(_, text)| *text == BACKSPACE).is_some() {
                let Some((_, again)) = graphemes.next_if(|(_, text)| *text != BACKSPACE) else { continue };
                is_bold |= again == text;
                is_underlined |= again != text && [text, again].contains(&"_");
                text = if again == "_" { text } else { again };
            }
            let text = &text[..(0..=LONGEST_CHARACTER).rfind(|&end| text.is_char_boundary(end))?];
            let (column, width) = match text {
                "\t" => (next_column, TAB_COLUMNS - next_column % TAB_COLUMNS),
                _ if self == Self::EastAsian => (next_column, text.width_cjk()),
                _ => (next_column, text.width()),
            };
            next_column += width;
            Some(Cell { text, byte, column, width, is_bold, is_underlined, is_right_to_left: false })
        });
        cells.filter(|cell| cell.width > 0)
    }
}

/// The East Asian language of the text, which decides the shapes of the characters that they share.
pub(super) fn language(text: &str) -> Option<&'static str> {
    let has = |first: char, last: char| text.contains(|c| (first..=last).contains(&c));
    [(has('ぁ', 'ヿ') || has('ｦ', 'ﾟ'), "ja"), (has('가', '힣'), "ko"), (has('一', '鿿'), "ja,zh-cn")]
        .into_iter()
        .find_map(|(is_found, language)| is_found.then_some(language))
}

/// Composes accents, makes every line end `\n`, and drops a terminal's colour codes and other controls.
pub(super) fn clean(text: &str) -> String {
    let mut chars = text.chars().peekable();
    let kept = std::iter::from_fn(|| {
        loop {
            match chars.next()? {
                '\r' => {
                    // A file that was converted twice has two returns before each line feed.
                    if chars.clone().take(2).eq(['\r', '\n']) {
                        chars.next();
                    }
                    chars.next_if_eq(&'\n');
                    return Some('\n');
                }
                '\x0B' | '\u{85}' | '\u{2028}' | '\u{2029}' => return Some('\n'),
                '\x1B' => skip_escape(&mut chars),
                c @ ('\x08' | '\t' | '\n' | FORM_FEED) => return Some(c),
                c if c.is_control() => {}
                c => return Some(c),
            }
        }
    });
    kept.stream_safe().nfc().collect()
}

fn skip_escape(chars: &mut Peekable<Chars<'_>>) {
    let last_parameter = if chars.next_if_eq(&'[').is_some() { '?' } else { '/' };
    while chars.next_if(|c| (' '..=last_parameter).contains(c)).is_some() {}
    chars.next_if(char::is_ascii_graphic);
}

/// The cells of a row from left to right. A row that reads from the right ends at the last of `columns`.
pub(super) fn in_visual_order(row: &str, widths: Widths, columns: usize) -> Vec<Cell<'_>> {
    let mut cells: Vec<Cell<'_>> = widths.cells(row).collect();
    let bidi = (!row.is_ascii()).then(|| ParagraphBidiInfo::new(row, None)).filter(|bidi| bidi.has_rtl());
    let Some(bidi) = bidi else { return cells };
    let levels: Vec<Level> = cells.iter().map(|cell| bidi.levels[cell.byte]).collect();
    cells.iter_mut().zip(&levels).for_each(|(cell, level)| cell.is_right_to_left = level.is_rtl());
    let width: usize = cells.iter().map(|cell| cell.width).sum();
    let mut next_column = if bidi.paragraph_level.is_rtl() { columns.saturating_sub(width) } else { 0 };
    let place = |index: usize| {
        next_column += cells[index].width;
        Cell { column: next_column - cells[index].width, ..cells[index] }
    };
    ParagraphBidiInfo::reorder_visual(&levels).into_iter().map(place).collect()
}

/// Each cell alone, but for the words of a script that needs shaping. Those go together, with single spaces.
pub(super) fn runs<'a, 'b>(mut cells: &'a [Cell<'b>]) -> impl Iterator<Item = &'a [Cell<'b>]> {
    std::iter::from_fn(move || {
        let first = cells.first()?;
        let joins = |index: usize| {
            cells
                .get(index)
                .is_some_and(|cell| cell.needs_shaping() && cell.is_right_to_left == first.is_right_to_left)
        };
        let is_space = |index: usize| cells.get(index).is_some_and(|cell| cell.text == " ");
        let goes_on = |&index: &usize| joins(0) && (joins(index) || (is_space(index) && joins(index + 1)));
        let run;
        (run, cells) = cells.split_at(1 + (1..).take_while(goes_on).count());
        Some(run)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn line_ends_and_controls_are_cleaned() {
        assert_eq!(clean("a\r\nb\rc\r\r\nd\r\re\u{301}\x1B[1;31mf\x1B(B\0\x1A"), "a\nb\nc\nd\n\néf");
    }

    #[test]
    fn tabs_and_wide_characters_keep_their_columns() {
        let columns = |line| Widths::Western.cells(line).map(|cell| cell.column).collect::<Vec<_>>();
        assert_eq!(columns("a\tb"), [0, 1, 8]);
        assert_eq!(columns("合計ｱ\u{200B}x\t|"), [0, 2, 4, 5, 6, 8]);
    }

    #[test]
    fn a_japanese_table_shows_how_wide_its_lines_are() {
        assert_eq!(Widths::for_text("┌──┐\n│合計│\n└──┘"), Widths::EastAsian);
        assert_eq!(Widths::for_text("┌────┐\n│合計│\n└────┘"), Widths::Western);
        assert_eq!(Widths::for_text("○ one\n○ two"), Widths::Western);
    }

    #[test]
    fn a_backspace_makes_bold_and_underlined_letters() {
        let cells = Widths::Western.cells("a\x08a_\x08bc\x08");
        let found: Vec<_> = cells.map(|cell| (cell.text, cell.is_bold, cell.is_underlined)).collect();
        assert_eq!(found, [("a", true, false), ("b", false, true), ("c", false, false)]);
    }

    #[test]
    fn hebrew_reads_from_the_right_and_its_numbers_from_the_left() {
        let cells = in_visual_order("אב 12", Widths::Western, 10);
        assert_eq!(cells.iter().map(|cell| cell.text).collect::<Vec<_>>(), ["1", "2", " ", "ב", "א"]);
        assert_eq!((cells[0].column, runs(&cells).count()), (5, 4));
    }
}
