//! Which of a page's lines are printed, where the whole page is known first.

use std::ops::Range;

/// A run of equal lines is not made shorter than this, 2 mm, so no letter or bar changes.
const KEPT_RUN: usize = 16;

/// The blank lines that a page on a roll loses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trim {
    Nothing,
    End,
    BothEnds,
}

/// What became of a page's ink.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fit {
    InPlace,
    /// It reached into a label's margins, and is whole all the same.
    MovedIn,
    Clipped,
}

/// Where a line's bytes are kept. A line with no dots may have none.
type Line = Range<usize>;

/// The lines of one page, at one bit a dot.
#[derive(Debug, Default)]
pub(crate) struct Lines {
    bytes: Vec<u8>,
    lines: Vec<Line>,
}

impl Lines {
    pub(crate) fn clear(&mut self) {
        self.bytes.clear();
        self.lines.clear();
    }

    /// A line that repeats the one before shares its bytes.
    pub(crate) fn push(&mut self, line: &[u8]) {
        let repeated = self.lines.last().cloned().filter(|last| self.bytes[last.clone()] == *line);
        self.lines.push(repeated.unwrap_or_else(|| {
            self.bytes.extend_from_slice(line);
            self.bytes.len() - line.len()..self.bytes.len()
        }));
    }

    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = &[u8]> + ExactSizeIterator {
        self.lines.iter().map(|line| &self.bytes[line.clone()])
    }

    pub(crate) fn reverse(&mut self) {
        self.lines.reverse();
    }

    /// Keeps the print area and any ink beyond it, since a roll has no end, less what `trim` takes.
    pub(crate) fn fit_to_roll(&mut self, area: Range<usize>, blank: &[u8], trim: Trim) {
        let ink = self.inked(blank).unwrap_or(area.start..area.start);
        let start = if trim == Trim::BothEnds { ink.start } else { ink.start.min(area.start) };
        let end = if trim == Trim::Nothing { ink.end.max(area.end) } else { ink.end };
        self.keep(start..end);
    }

    /// Keeps as many lines as the print area has.
    ///
    /// Ink outside that area is moved in. If it is too long, its gaps and upright bars are shortened.
    pub(crate) fn fit_to_label(&mut self, area: Range<usize>, blank: &[u8]) -> Fit {
        let ink = self.inked(blank).unwrap_or(area.clone());
        let (start, fit) = if area.start <= ink.start && ink.end <= area.end {
            (area.start, Fit::InPlace)
        } else if ink.len() <= area.len() {
            (area.start.clamp(ink.end.saturating_sub(area.len()), ink.start), Fit::MovedIn)
        } else if let Some(shortened) = shorten(&self.lines[ink.clone()], ink.len() - area.len()) {
            self.lines = shortened;
            (0, Fit::MovedIn)
        } else {
            (area.start, Fit::Clipped)
        };
        self.keep(start..start + area.len());
        fit
    }

    fn inked(&self, blank: &[u8]) -> Option<Range<usize>> {
        let has_ink = |line: &[u8]| !line.is_empty() && line != blank;
        Some(self.iter().position(has_ink)?..self.iter().rposition(has_ink)? + 1)
    }

    fn keep(&mut self, kept: Range<usize>) {
        self.lines.resize(kept.end, Line::default());
        self.lines.drain(..kept.start);
    }
}

/// Takes `excess` lines out of the runs of equal lines, in proportion to what each can spare.
fn shorten(lines: &[Line], excess: usize) -> Option<Vec<Line>> {
    let runs = || lines.chunk_by(|above, below| above == below);
    let spare = |run: &[Line]| run.len().saturating_sub(KEPT_RUN);
    let all_spare = Some(runs().map(spare).sum::<usize>()).filter(|&all| all >= excess)?;
    let (mut seen, mut kept) = (0, Vec::new());
    for run in runs() {
        let taken_before = seen * excess / all_spare;
        seen += spare(run);
        kept.extend_from_slice(&run[seen * excess / all_spare - taken_before..]);
    }
    Some(kept)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A line's only byte, and how often it comes.
    type Run = (u8, usize);

    fn after<T>(runs: &[Run], fit: impl FnOnce(&mut Lines) -> T) -> (Vec<Run>, T) {
        let mut lines = Lines::default();
        runs.iter().flat_map(|&(byte, count)| vec![byte; count]).for_each(|byte| lines.push(&[byte]));
        let fit = fit(&mut lines);
        let bytes: Vec<u8> = lines.iter().map(|line| line.first().copied().unwrap_or(0)).collect();
        (bytes.chunk_by(|a, b| a == b).map(|run| (run[0], run.len())).collect(), fit)
    }

    fn fitted(runs: &[Run], area: Range<usize>) -> (Vec<Run>, Fit) {
        after(runs, |lines| lines.fit_to_label(area, &[0]))
    }

    #[test]
    fn a_roll_keeps_the_ink_in_its_margins() {
        let on_roll = |runs: &[Run], trim| after(runs, |lines| lines.fit_to_roll(10..90, &[0], trim)).0;
        assert_eq!(on_roll(&[(0, 3), (1, 20), (0, 77)], Trim::Nothing), [(1, 20), (0, 67)]);
        assert_eq!(on_roll(&[(0, 80), (1, 15), (0, 5)], Trim::End), [(0, 70), (1, 15)]);
        assert_eq!(on_roll(&[(0, 80), (1, 15), (0, 5)], Trim::BothEnds), [(1, 15)]);
        assert_eq!(on_roll(&[(0, 100)], Trim::End), []);
    }

    #[test]
    fn a_negative_receipt_loses_its_black_end() {
        let trimmed = after(&[(9, 20), (1, 5), (9, 75)], |lines| lines.fit_to_roll(10..90, &[9], Trim::End));
        assert_eq!(trimmed.0, [(9, 10), (1, 5)]);
    }

    #[test]
    fn ink_inside_the_print_area_stays_where_it_is() {
        assert_eq!(fitted(&[(0, 15), (1, 5)], 10..90), (vec![(0, 5), (1, 5), (0, 70)], Fit::InPlace));
        assert_eq!(fitted(&[], 10..90), (vec![(0, 80)], Fit::InPlace));
    }

    #[test]
    fn ink_in_a_margin_moves_no_further_than_it_has_to() {
        assert_eq!(fitted(&[(0, 3), (1, 20), (0, 77)], 10..90), (vec![(1, 20), (0, 60)], Fit::MovedIn));
        assert_eq!(fitted(&[(0, 80), (1, 15), (0, 5)], 10..90), (vec![(0, 65), (1, 15)], Fit::MovedIn));
    }

    #[test]
    fn only_long_runs_are_shortened() {
        assert_eq!(
            fitted(&[(1, 4), (0, 46), (2, 16), (3, 26), (1, 8)], 10..90),
            (vec![(1, 4), (0, 31), (2, 16), (3, 21), (1, 8)], Fit::MovedIn)
        );
    }

    #[test]
    fn a_page_with_nothing_to_spare_is_clipped_in_place() {
        let runs: Vec<_> = (1..=10).map(|byte| (byte, 10)).collect();
        assert_eq!(fitted(&runs, 10..90), (runs[1..9].to_vec(), Fit::Clipped));
    }
}
