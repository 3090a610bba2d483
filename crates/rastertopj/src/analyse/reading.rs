//! Tells which way up a label is: by what its file states, or else by a guess from its pixels.

use super::Mark;
use crate::geometry::{Axis, Dpi, Rect, Turn, extent};
use crate::source::TextRun;

/// Fewer glyphs than this may be a mere stamp or date beside the picture of a label.
const LEAST_GLYPHS: u32 = 12;
const TALLEST_LETTER_MM: f64 = 8.0;
/// Words that are nearer than this belong to one line.
const WORD_SPACE_MM: f64 = 3.0;
/// Lines that begin within this of each other share a margin, if they are no further apart than the second.
const ALIGNMENT_MM: f64 = 0.6;
const LINE_SPACING_MM: f64 = 8.0;
/// More marks than this are a texture, and would take long to compare.
const MOST_MARKS: usize = 3000;

/// The turn that makes most of the text `within` a part of the page upright.
pub(super) fn stated_turn(text: &[TextRun], within: Rect) -> Option<Turn> {
    let inside = || text.iter().filter(|run| within.intersection(run.bounds).is_some());
    let glyphs = |turn| inside().filter(|run| run.upright == turn).map(|run| run.glyphs).sum::<u32>();
    let all: u32 = Turn::ALL.into_iter().map(glyphs).sum();
    Turn::ALL.into_iter().find(|&turn| glyphs(turn) >= LEAST_GLYPHS && glyphs(turn) > all / 2)
}

/// The quarter turn that makes sideways text upright. It is [`Turn::Left`] unless the text says otherwise.
///
/// The lines of an address begin at one margin and end raggedly, so the aligned ends are the beginnings.
/// Short lines also stand nearer to the edge at which they begin.
pub(super) fn guessed_turn(marks: &[Mark], within: Rect, dpi: Dpi) -> Turn {
    let is_letters =
        |it: &Rect| within.intersection(*it).is_some() && it.width() <= dpi.mm(TALLEST_LETTER_MM);
    let words = marks.iter().map(|mark| mark.bounds).filter(is_letters).take(MOST_MARKS).collect();
    let lines = sideways_lines(words, dpi);
    let aligned = |end: fn(&Rect) -> i32| {
        let shares_margin = |a: &Rect, b: &Rect| {
            (1..=dpi.mm(LINE_SPACING_MM)).contains(&(b.left - a.left))
                && (end(a) - end(b)).abs() <= dpi.mm(ALIGNMENT_MM)
        };
        lines.iter().filter(|a| lines.iter().any(|b| shares_margin(a, b))).count()
    };
    let nearness_to_bottom: f64 = lines
        .iter()
        .map(|line| {
            f64::from(line.top - within.top - (within.bottom - line.bottom)) / f64::from(within.height())
        })
        .sum();
    let votes = aligned(|line| line.bottom) as f64 - aligned(|line| line.top) as f64 + nearness_to_bottom;
    if votes > 0.0 { Turn::Right } else { Turn::Left }
}

/// Joins `words` into lines that run down the page.
fn sideways_lines(mut words: Vec<Rect>, dpi: Dpi) -> Vec<Rect> {
    words.sort_by_key(|word| word.top);
    let mut lines: Vec<Rect> = Vec::new();
    for word in words {
        let goes_on = |line: &&mut Rect| {
            let shared = line.gap_to(word, Axis::Across);
            2 * (shared.start - shared.end) > word.width().min(line.width())
                && extent(&line.gap_to(word, Axis::Along)) <= dpi.mm(WORD_SPACE_MM)
        };
        match lines.iter_mut().rfind(goes_on) {
            Some(line) => *line = line.union(word),
            None => lines.push(word),
        }
    }
    // The bars of a barcode are thinner than any text.
    lines.retain(|line| line.width() >= dpi.mm(1.2) && line.height() >= 2 * line.width());
    lines
}
