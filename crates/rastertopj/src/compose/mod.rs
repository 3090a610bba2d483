//! Makes a document's page into what is printed: it looks at the ink, asks `layout`, and has the page redrawn.

mod history;
mod planner;
mod rows;
mod survey;

pub(crate) use planner::Finding;
pub(crate) use rows::Print;

use std::borrow::Cow;

use crate::analyse::upright_turn;
use crate::geometry::{Dpi, Rect, Scale, Turn};
use crate::layout::{self, Medium, Request, Target, Zooms};
use crate::pixels::Greymap;
use crate::source::{Document, DocumentError, Proof, Run, Source};
use history::History;
use planner::{Piece, Planner, REDRAWING_SLACK};
use survey::Survey;

/// A drawn page is shrunk by whole steps, so that like pages get one scale and share a renderer.
const SCALE_STEP: f64 = 0.002;
/// A proof at the scale of the pages before is printed as it is, if the page needs a zoom within these.
const NEAR_ENOUGH: std::ops::RangeInclusive<Scale> = Scale(0.997)..=Scale(1.008);
/// How often a page that still does not fit is shrunk again.
const MOST_REDRAWS: usize = 6;
/// A larger page is redrawn only where its ink is.
const MOST_WHOLE_DOTS: i64 = 16_000_000;

pub(crate) struct Composer<'a> {
    document: &'a mut dyn Document,
    planner: Planner,
    history: History,
}

impl<'a> Composer<'a> {
    pub(crate) fn new(
        document: &'a mut dyn Document,
        target: Target,
        request: Request,
        printer: Dpi,
    ) -> Self {
        let history = History::new(target.medium == Medium::Sheet);
        Self { document, planner: Planner { target, request, printer }, history }
    }

    /// Passes each page or label that `run.page` becomes to `print`. Returns false if there is no such page.
    pub(crate) fn compose<E: From<DocumentError>>(
        &mut self,
        run: Run,
        findings: &mut Vec<Finding>,
        mut print: impl FnMut(&Print<'_>) -> Result<(), E>,
    ) -> Result<bool, E> {
        // Like pages follow each other, so a guess at the scale usually spares drawing the page twice.
        let mut scale = self.history.likely_scale();
        let mut is_guess = true;
        loop {
            let Some(proof) = self.document.proof(run, scale)? else { return Ok(false) };
            let (survey, largest) = (Survey::new(&proof.pixels), self.history.largest(proof.true_size()));
            let (mut pieces, found) = self.planner.pieces(&proof, &survey, largest);
            let is_usable = match &mut pieces[..] {
                _ if scale.is(largest) || !is_guess || !matches!(proof.source, Source::Drawn(_)) => true,
                [Piece { block: None, plan, .. }] if NEAR_ENOUGH.contains(&plan.zoom) && scale < largest => {
                    plan.zoom = Scale::FULL;
                    true
                }
                _ => false,
            };
            if !is_usable {
                (scale, is_guess) = (largest, false);
                continue;
            }
            findings.extend(found);
            for piece in pieces {
                let (page, zoom) = self.draw(run, &proof, &survey, piece)?;
                findings.extend((!page.position.is_whole).then_some(Finding::Clipped));
                findings.extend(
                    self.planner.has_fine_bars(&proof, &survey, piece, zoom).then_some(Finding::FineBars),
                );
                let is_by_rule = piece.plan.may_shrink && piece.block.is_none();
                self.history.note(
                    proof.true_size(),
                    if is_by_rule { zoom / piece.zooms.natural } else { Scale::FULL },
                );
                print(&page)?;
            }
            return Ok(true);
        }
    }

    pub(crate) fn count_pages(&mut self) -> Result<u32, DocumentError> {
        self.document.count_pages()
    }

    /// What the renderer could not draw, of the pages so far.
    pub(crate) fn take_complaint(&mut self) -> Option<String> {
        self.document.take_complaint()
    }

    /// Draws a piece by its plan, and smaller if its ink proves larger than in the proof. Also returns the zoom.
    fn draw<'p>(
        &mut self,
        run: Run,
        proof: &'p Proof,
        survey: &Survey<'_>,
        Piece { block, zooms, plan }: Piece,
    ) -> Result<(Print<'p>, Scale), DocumentError> {
        let (page, dpi, target) = (proof.pixels.bounds(), self.planner.dpi_of(zooms), self.planner.target);
        let turn = match survey.ink() {
            Some(ink) if plan.is_either_way => upright_turn(survey.marks(dpi), block.unwrap_or(ink), dpi),
            _ => plan.turn,
        };
        let is_drawn = !matches!(proof.source, Source::Picture(_));
        let (mut zoom, mut redraws) = (plan.zoom, 0);
        loop {
            if is_drawn && plan.may_shrink && zoom < zooms.most && !zoom.is(Scale::FULL) {
                zoom = stepped(zoom / zooms.natural) * zooms.natural;
            }
            let wanted = block.or(survey.ink().filter(|_| page.scaled(zoom).area() > MOST_WHOLE_DOTS));
            let border =
                if zoom.is(Scale::FULL) { 0 } else { (Scale::FULL / zoom).of(zooms.slack).max(zooms.slack) };
            let part = wanted.and_then(|it| it.grown([border; 2]).intersection(page)).unwrap_or(page);
            let pixels = self.pixels(run, proof, part, zoom, turn)?;

            let drawn = part.scaled(zoom);
            let edges = block.unwrap_or(page).scaled(zoom).relative_to(drawn).turned(turn, drawn.size());
            let measure = |survey: &Survey<'_>| {
                self.planner.outline(survey, edges, survey.ink(), Scale::FULL, dpi * zoom)
            };
            let outline =
                if let Cow::Borrowed(_) = pixels { measure(survey) } else { measure(&Survey::new(&pixels)) };
            let position = layout::position(&outline, plan.anchor, &target);
            if position.is_whole || !plan.may_shrink || redraws == MOST_REDRAWS {
                return Ok((Print { pixels, outline, position, is_picture: !is_drawn }, zoom));
            }
            let again = Zooms { natural: Scale::FULL, most: Scale::FULL, slack: REDRAWING_SLACK << redraws };
            zoom = zoom * layout::fitting_zoom(&outline, Turn::None, again, &target);
            redraws += 1;
        }
    }

    fn pixels<'p>(
        &mut self,
        run: Run,
        proof: &'p Proof,
        part: Rect,
        zoom: Scale,
        turn: Turn,
    ) -> Result<Cow<'p, Greymap>, DocumentError> {
        let upright = match zoom.is(Scale::FULL) {
            true if part == proof.pixels.bounds() => Cow::Borrowed(&proof.pixels),
            true => Cow::Owned(proof.pixels.cropped(part)),
            false => Cow::Owned(self.document.redraw(run, proof, part, zoom)?),
        };
        Ok(if turn == Turn::None { upright } else { Cow::Owned(upright.turned(turn)) })
    }
}

/// `scale` rounded down to a whole step. A tiny scale, for which a step is much, stays as it is.
fn stepped(scale: Scale) -> Scale {
    if scale.0 < 100.0 * SCALE_STEP { scale } else { Scale((scale.0 / SCALE_STEP).floor() * SCALE_STEP) }
}
