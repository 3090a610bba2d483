//! Tells lines of letters from other small marks, such as leaves or gravel.

use crate::geometry::{Axis, Dpi, Rect};

/// The height of a letter, and how many times that a word may be long.
const HEIGHTS_MM: [f64; 2] = [0.8, 25.0];
const LONGEST_WORD: i32 = 12;
/// More marks than this are a texture, and would take long to compare.
const MOST_MARKS: usize = 40_000;
const LEAST_LETTERS: usize = 20;
/// The share of the marks, in per cent, that stand between two others in a line.
const LEAST_SHARE: usize = 16;

/// Whether enough of `marks` stand in lines, across the page or along it.
pub(super) fn is_lettering(marks: &[Rect], dpi: Dpi) -> bool {
    let [least, most] = HEIGHTS_MM.map(|mm| dpi.mm(mm));
    let is_text = |mut marks: Vec<Rect>| {
        marks.retain(|mark| {
            (least..=most).contains(&mark.height()) && mark.width() <= LONGEST_WORD * mark.height()
        });
        let letters = if marks.len() <= MOST_MARKS { count_letters(&mut marks) } else { 0 };
        letters >= LEAST_LETTERS && 100 * letters >= LEAST_SHARE * marks.len()
    };
    is_text(marks.to_vec()) || is_text(marks.iter().map(|mark| mark.transposed()).collect())
}

fn count_letters(marks: &mut [Rect]) -> usize {
    marks.sort_by_key(|mark| mark.left);
    let (mut has_next, mut has_previous) = (vec![false; marks.len()], vec![false; marks.len()]);
    for (index, &mark) in marks.iter().enumerate() {
        let first = marks.partition_point(|other| other.left < mark.right - mark.height() / 4).max(index + 1);
        let mut near =
            (first..marks.len()).take_while(|&other| marks[other].left <= mark.right + mark.height());
        if let Some(next) = near.find(|&other| are_in_line(mark, marks[other])) {
            (has_next[index], has_previous[next]) = (true, true);
        }
    }
    has_next.iter().zip(has_previous).filter(|&(&next, previous)| next && previous).count()
}

/// Letters of a line are of like height, and share their foot or their top.
fn are_in_line(a: Rect, b: Rect) -> bool {
    let (short, tall) = (a.height().min(b.height()), a.height().max(b.height()));
    let [ours, theirs] = [a, b].map(|mark| mark.range(Axis::Along));
    tall <= 2 * short && (ours.start - theirs.start).abs().min((ours.end - theirs.end).abs()) <= 1 + short / 8
}
