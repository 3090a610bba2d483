//! What outlasts one call of the device: the caches of a file, and the findings on a page.

use super::glyphs::GlyphCache;
use super::ink::LEAST_CONTRAST;
use super::marks::Colour;
use super::samples::PictureCache;
use crate::geometry::{Axis, Dpi, extent};
use crate::source::page::TextRun;
use crate::source::pdf::protocol::{Doubt, Drawn, Frame, Style};

/// So many runs tell the direction of any page's text.
const MOST_RUNS: usize = 4000;
/// Runs on one line that are nearer than this count as one.
const WORD_SPACE_MM: f64 = 4.0;
/// So many colours of fills are remembered.
const MOST_COLOURS: usize = 32;
/// Two colours differ in hue if one of their channels differs by more than this.
const LIKE_CHANNEL: u8 = 64;

#[derive(Default)]
pub(in crate::source::pdf) struct Caches {
    pub(in crate::source::pdf) glyphs: GlyphCache,
    pub(super) pictures: PictureCache,
}

impl Caches {
    pub(in crate::source::pdf) fn start_page(&mut self) {
        self.pictures.start_page();
    }
}

/// The drawing of one page.
pub(in crate::source::pdf) struct Session<'c> {
    pub(super) caches: &'c mut Caches,
    pub(super) printer: Dpi,
    pub(super) style: Style,
    fills: Vec<Colour>,
    drawn: Drawn,
    doubt: Option<Doubt>,
}

impl<'c> Session<'c> {
    pub(in crate::source::pdf) fn new(caches: &'c mut Caches, frame: &Frame) -> Self {
        Self {
            caches,
            printer: frame.printer,
            style: frame.style,
            fills: Vec::new(),
            drawn: Drawn::default(),
            doubt: None,
        }
    }

    pub(in crate::source::pdf) fn finish(self) -> Result<Drawn, Doubt> {
        self.doubt.map_or(Ok(self.drawn), Err)
    }

    /// Notes that the page cannot be drawn as it should be.
    pub(super) fn doubt(&mut self, doubt: Doubt) {
        self.doubt.get_or_insert(doubt);
    }

    pub(super) fn has_doubt(&self) -> bool {
        self.doubt.is_some()
    }

    pub(super) fn note_missing(&mut self, character: char) {
        let known = self.drawn.missing.filter(|&it| it != char::REPLACEMENT_CHARACTER);
        self.drawn.missing = known.or(Some(character));
    }

    pub(super) fn note_text(&mut self, run: TextRun) {
        let (line, space) = (
            if run.upright.is_sideways() { Axis::Along } else { Axis::Across },
            self.printer.mm(WORD_SPACE_MM),
        );
        let goes_on = |last: &&mut TextRun| {
            last.upright == run.upright
                && last.bounds.range(line.other()) == run.bounds.range(line.other())
                && extent(&last.bounds.gap_to(run.bounds, line)) <= space
        };
        let text = &mut self.drawn.text;
        if let Some(last) = text.last_mut().filter(goes_on) {
            *last =
                TextRun { bounds: last.bounds.union(run.bounds), glyphs: last.glyphs + run.glyphs, ..run };
        } else if text.len() < MOST_RUNS {
            text.push(run);
        }
    }

    pub(super) fn note_fill(&mut self, colour: Colour) {
        if self.fills.len() < MOST_COLOURS && !self.fills.contains(&colour) {
            self.fills.push(colour);
        }
    }

    /// Whether a fill so far has the grey of `colour` but another hue, as red has on green.
    pub(super) fn has_like_fill(&self, colour: Colour) -> bool {
        self.fills.iter().any(|fill| {
            fill.grey().abs_diff(colour.grey()) < LEAST_CONTRAST
                && fill.rgb.iter().zip(colour.rgb).any(|(fill, text)| fill.abs_diff(text) > LIKE_CHANNEL)
        })
    }
}
