//! Which of a page's lines are printed, where the whole page is known first.

use std::ops::Range;

use crate::layout::split;
use crate::paper::Trim;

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
    pub(crate) fn trim(&mut self, area: Range<usize>, blank: &[u8], trim: Trim) {
        let ink = self.inked(blank).unwrap_or(area.start..area.start);
        let start = if trim == Trim::BothEnds { ink.start } else { ink.start.min(area.start) };
        let end = if trim == Trim::Nothing { ink.end.max(area.end) } else { ink.end };
        self.keep(start..end);
    }

    /// The lines of each page that this one becomes, if a page has `most` lines at most.
    pub(crate) fn pages(&self, blank: &[u8], most: usize) -> Vec<Range<usize>> {
        let differing =
            |line: &[u8]| line.iter().zip(blank).map(|(dots, blank)| (dots ^ blank).count_ones()).sum();
        let dots = if self.lines.len() > most {
            self.iter().map(differing).collect()
        } else {
            vec![0; self.lines.len()]
        };
        split(&dots, most)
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

#[cfg(test)]
mod tests {
    use super::*;

    /// A line's only byte, and how often it comes.
    type Run = (u8, usize);

    fn after(runs: &[Run], fit: impl FnOnce(&mut Lines)) -> Vec<Run> {
        let mut lines = Lines::default();
        runs.iter().flat_map(|&(byte, count)| vec![byte; count]).for_each(|byte| lines.push(&[byte]));
        fit(&mut lines);
        let bytes: Vec<u8> = lines.iter().map(|line| line.first().copied().unwrap_or(0)).collect();
        bytes.chunk_by(|a, b| a == b).map(|run| (run[0], run.len())).collect()
    }

    #[test]
    fn a_roll_keeps_the_ink_in_its_margins() {
        let on_roll = |runs: &[Run], trim| after(runs, |lines| lines.trim(10..90, &[0], trim));
        assert_eq!(on_roll(&[(0, 3), (1, 20), (0, 77)], Trim::Nothing), [(1, 20), (0, 67)]);
        assert_eq!(on_roll(&[(0, 80), (1, 15), (0, 5)], Trim::End), [(0, 70), (1, 15)]);
        assert_eq!(on_roll(&[(0, 80), (1, 15), (0, 5)], Trim::BothEnds), [(1, 15)]);
        assert_eq!(on_roll(&[(0, 100)], Trim::End), []);
    }

    #[test]
    fn a_negative_receipt_loses_its_black_end() {
        let trimmed = after(&[(9, 20), (1, 5), (9, 75)], |lines| lines.trim(10..90, &[9], Trim::End));
        assert_eq!(trimmed, [(9, 10), (1, 5)]);
    }
}
