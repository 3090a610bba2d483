//! The dots of the lifted letters and of their rims, until their rows go out.

use super::WORD;
use super::flood::Run;
use super::stencil::bits_of;
use crate::render::halftone::auto::ring::Ring;

/// Dots side by side: which of them are decided, and which of those lie in strokes, and are black.
#[derive(Clone, Copy, Debug, Default)]
struct Word {
    decided: u64,
    strokes: u64,
    black: u64,
}

#[derive(Debug, Default)]
pub(super) struct Overlay {
    rows: Ring<Vec<Word>>,
    words: usize,
    merged: Vec<u8>,
}

impl Overlay {
    pub(super) fn reset(&mut self, width: usize) {
        self.words = width.div_ceil(WORD);
        self.rows.clear();
    }

    /// Gives the `dots` to the `strokes` of a word and to their `rim`. Only a stroke outranks an earlier rim.
    pub(super) fn paint(&mut self, y: usize, word: usize, [strokes, rim]: [u64; 2], dots: u64) {
        let row = self.rows.get_or_renew(y, |row| {
            row.clear();
            row.resize(self.words, Word::default());
        });
        let Word { decided, strokes: earlier, black } = &mut row[word];
        let painted = (strokes & !*earlier) | (rim & !*decided);
        *earlier |= strokes;
        (*decided, *black) = (*decided | painted, (*black & !painted) | (dots & painted));
    }

    /// The dots of a word that are decided.
    pub(super) fn decided(&self, y: usize, word: usize) -> u64 {
        self.rows.get(y).map_or(0, |row| row[word].decided)
    }

    /// Whether any pixel of the `run` lies in a stroke.
    pub(super) fn has_stroke_in(&self, run: Run) -> bool {
        let mut words = run.columns().start / WORD..run.columns().end.div_ceil(WORD);
        self.rows
            .get(run.row())
            .is_some_and(|row| words.any(|word| row[word].strokes & bits_of(word, run.columns()) != 0))
    }

    /// Row `y`, laid over `dots`.
    pub(super) fn apply<'a>(&'a mut self, y: usize, dots: &'a [u8]) -> &'a [u8] {
        self.rows.drop_before(y);
        let Some(row) = self.rows.get(y) else { return dots };
        self.merged.clear();
        self.merged.extend_from_slice(dots);
        self.merged.resize(self.words * WORD / 8, 0);
        for (bytes, Word { decided, black, .. }) in self.merged.as_chunks_mut().0.iter_mut().zip(row) {
            *bytes = ((u64::from_be_bytes(*bytes) & !decided) | black).to_be_bytes();
        }
        &self.merged[..dots.len()]
    }
}
