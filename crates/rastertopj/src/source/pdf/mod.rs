//! PDF files, drawn by Poppler's programs.

mod contents;
mod messages;
mod renderer;

use std::path::Path;

use pj::cups::Cancel;
use pj::tr;

use super::{Document, DocumentError, Proof, Run, Source, check_print_size};
use crate::geometry::{Dpi, Rect, Scale};
use crate::pixels::Greymap;
use contents::Contents;
use messages::damaged;
use renderer::{Renderer, View};

pub(super) const LONGEST_SIDE_M: f64 = 12.0;
const POINTS_PER_INCH: f64 = 72.0;
const POINTS_PER_M: f64 = POINTS_PER_INCH / 0.0254;
/// A page is first drawn without asking for its size, so only this much of it is. That covers A3 at 300 dpi.
const WINDOW: Rect = Rect { left: 0, top: 0, right: 6000, bottom: 6000 };
/// A larger page is first drawn smaller. This is a receipt of 12 m on the widest RJ.
const MOST_PROOF_PIXELS: f64 = 80e6;
/// One renderer makes the proofs, and one the pages that are printed at another scale.
const MOST_RENDERERS: usize = 2;
/// Below this, smoothed edges help the halftone to keep small letters in shape. They cost time.
const SMOOTH_BELOW: Dpi = Dpi(160.0);

pub(super) struct Pdf<'a> {
    path: &'a Path,
    printer: Dpi,
    cancel: &'a Cancel,
    /// Most jobs do without it, and save starting a second program.
    contents: Option<Contents>,
    /// The one that was used last comes last.
    renderers: Vec<Renderer<'a>>,
    complaint: Option<String>,
}

impl<'a> Pdf<'a> {
    pub(super) fn new(path: &'a Path, printer: Dpi, cancel: &'a Cancel) -> Self {
        Self { path, printer, cancel, contents: None, renderers: Vec::new(), complaint: None }
    }

    fn contents(&mut self, page: u32) -> Result<&Contents, DocumentError> {
        let known = self.contents.take().filter(|contents| contents.covers(page));
        Ok(self.contents.insert(known.map_or_else(|| Contents::read(self.path, page, self.cancel), Ok)?))
    }

    /// Draws `part` of a page, as far as the page reaches. Returns `None` past the last page.
    fn draw(&mut self, run: Run, scale: Scale, part: Rect) -> Result<Option<Greymap>, DocumentError> {
        let dpi = self.printer * scale;
        let view = View { dpi, has_smooth_text: dpi < SMOOTH_BELOW, part };
        let (is_first, alone) = (self.renderers.is_empty(), Run { last: run.page, ..run });
        let previous = self.renderers.iter().position(|renderer| renderer.leads_to(run.page, view));
        let mut renderer = match previous.map(|index| self.renderers.remove(index)) {
            Some(renderer) if renderer.has_more() => renderer,
            // A renderer works ahead, which is wasted unless the next page wants the same view.
            previous => {
                self.renderers.drain(..self.renderers.len().saturating_sub(MOST_RENDERERS - 1));
                let is_streamed = (is_first || previous.is_some()) && part == WINDOW;
                Renderer::start(self.path, if is_streamed { run } else { alone }, view, self.cancel)?
            }
        };
        let page = match renderer.next_page(is_first) {
            // Poppler holds back the end of a page until it has drawn the next, which may be slow or may fail.
            Err(DocumentError::ProgramFailed { .. })
                if renderer.has_more() && !self.cancel.is_requested() =>
            {
                renderer = Renderer::start(self.path, alone, view, self.cancel)?;
                renderer.next_page(false)?
            }
            page => page?,
        };
        self.complaint = self.complaint.take().or(renderer.take_complaint());
        self.renderers.push(renderer);
        Ok(page)
    }

    fn draw_existing(&mut self, run: Run, scale: Scale, part: Rect) -> Result<Greymap, DocumentError> {
        self.draw(run, scale, part)?.ok_or_else(|| damaged(tr!("a page is missing")))
    }

    /// The proof of a page that is larger than the window.
    fn large_proof(&mut self, run: Run, scale: Scale) -> Result<Proof, DocumentError> {
        let points =
            self.contents(run.page)?.size(run.page).ok_or_else(|| damaged(tr!("a page has no size")))?;
        let metres = points[0].max(points[1]) / POINTS_PER_M;
        if metres > LONGEST_SIDE_M {
            return Err(DocumentError::PageTooLarge(metres));
        }
        let dots = points.map(|side| side.max(1.0) * self.printer.0 / POINTS_PER_INCH);
        let scale = scale.min(Scale((MOST_PROOF_PIXELS / (dots[0] * dots[1])).sqrt()));
        let page = Rect::of_size(dots.map(|side| (side * scale.0).ceil() as i32 + 1));
        Ok(Proof { pixels: self.draw_existing(run, scale, page)?, source: Source::Drawn(scale) })
    }
}

impl Document for Pdf<'_> {
    fn count_pages(&mut self) -> Result<u32, DocumentError> {
        Ok(self.contents(1)?.pages)
    }

    fn proof(&mut self, run: Run, scale: Scale) -> Result<Option<Proof>, DocumentError> {
        let Some(pixels) = self.draw(run, scale, WINDOW)? else { return Ok(None) };
        let proof = if pixels.size().contains(&WINDOW.right) {
            drop(pixels);
            self.large_proof(run, scale)?
        } else {
            Proof { pixels, source: Source::Drawn(scale) }
        };
        // Poppler succeeds even if it could draw nothing. In a longer file the complaint may be another page's.
        match self.complaint.clone() {
            Some(complaint) if proof.pixels.ink_box().is_none() && self.count_pages()? == 1 => {
                Err(damaged(&complaint))
            }
            _ => Ok(Some(proof)),
        }
    }

    fn redraw(&mut self, run: Run, proof: &Proof, part: Rect, zoom: Scale) -> Result<Greymap, DocumentError> {
        let scale = if let Source::Drawn(scale) = proof.source { scale * zoom } else { zoom };
        let part = part.scaled(zoom);
        check_print_size(part)?;
        let drawn = if WINDOW.contains(proof.pixels.bounds().scaled(zoom)) { WINDOW } else { part };
        let (pixels, part) = (self.draw_existing(run, scale, drawn)?, part.relative_to(drawn));
        Ok(if part == pixels.bounds() { pixels } else { pixels.cropped(part) })
    }

    fn take_complaint(&mut self) -> Option<String> {
        self.complaint.take()
    }
}
