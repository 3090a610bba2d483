//! Puts what a proof shows to the rules of `layout`.

use super::survey::Survey;
use crate::geometry::{Dpi, Rect, Scale};
use crate::layout::{
    self, Anchor, Medium, Outline, Plan, Request, SMALLEST_WHOLE, Scaling, Sizing, Target, Zooms,
};
use crate::source::{Proof, Source};

/// A renderer's rounding moves each edge of the ink by up to a dot.
pub(super) const REDRAWING_SLACK: i32 = 2;
/// Bars of fewer dots than this are often too uneven to scan, unless they were drawn for the printer's dots.
const LEAST_MODULE_DOTS: f64 = 1.9;
/// A picture's bars were rounded to its pixels already, so they need more.
const LEAST_RESAMPLED_MODULE_DOTS: f64 = 2.5;
/// A PocketJet's page that keeps this much of its size is not searched for barcodes.
const HARMLESS_ON_A_SHEET: Scale = Scale(0.9);

/// What a user should know about a page.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Finding {
    /// Ink was cut off, because an option forbids shrinking or moving it.
    Clipped,
    /// Only the labels of a sheet are printed, and this many other blocks are not.
    LeftOut(usize),
    /// A sheet, or a block of one, fits its label only at this share of its true size.
    Small(Scale),
    /// A barcode may no longer scan.
    FineBars,
}

/// A part of a proof that gets a page or a label of its own.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    /// `None` for the whole page.
    pub(super) block: Option<Rect>,
    pub(super) zooms: Zooms,
    pub(super) plan: Plan,
}

pub(super) struct Planner {
    pub(super) target: Target,
    pub(super) request: Request,
    pub(super) printer: Dpi,
}

impl Planner {
    /// `largest` is the most of its true size that the page may keep.
    pub(super) fn pieces(
        &self,
        proof: &Proof,
        survey: &Survey<'_>,
        largest: Scale,
    ) -> (Vec<Piece>, Vec<Finding>) {
        let (size, target) = (proof.pixels.size(), &self.target);
        let (zooms, request, is_exact) = match proof.source {
            Source::Drawn(scale) | Source::Raster(scale) => {
                let zooms =
                    Zooms { natural: Scale::FULL / scale, most: largest / scale, slack: REDRAWING_SLACK };
                (zooms, self.request, false)
            }
            Source::Picture(dpi) => {
                let finest = |dpi| survey.barcodes(dpi).iter().map(|code| code.module).reduce(f64::min);
                match layout::size_picture(size, dpi, (target, self.printer), self.request, finest) {
                    Sizing::Page(zooms) => (zooms, self.request, false),
                    Sizing::Exact(request) => {
                        (Zooms { natural: Scale::FULL, most: largest, slack: 0 }, request, true)
                    }
                    Sizing::Fitted(plan) => {
                        let zooms = Zooms { natural: plan.zoom, most: plan.zoom, slack: 0 };
                        return (vec![Piece { block: None, zooms, plan }], Vec::new());
                    }
                }
            }
        };
        let whole = self.outline(survey, proof.pixels.bounds(), survey.ink(), zooms.most, self.dpi_of(zooms));
        let mut plan = layout::plan(&whole, zooms, target, request);
        if is_exact {
            plan.anchor = layout::exact_anchor(plan, size, target);
        }
        let page = Piece { block: None, zooms, plan };
        if target.medium == Medium::Label && plan.may_shrink && layout::may_be_sheet(&whole, zooms, target) {
            self.labels_of(survey, page, whole.page)
        } else {
            (vec![page], Vec::new())
        }
    }

    /// The labels on a sheet, or the whole `page` if it has none.
    fn labels_of(&self, survey: &Survey<'_>, page: Piece, edges: Rect) -> (Vec<Piece>, Vec<Finding>) {
        let (zooms, dpi) = (page.zooms, self.dpi_of(page.zooms));
        let barcodes: Vec<Rect> = survey.barcodes(dpi).iter().map(|code| code.bounds).collect();
        let room = self.target.area.size().map(|side| (Scale::FULL / zooms.natural).of(side));
        let division = layout::divide(edges, survey.marks(dpi), &barcodes, room, dpi);
        let mut pieces: Vec<Piece> =
            division.labels.iter().map(|&block| self.label(survey, block, zooms)).collect();
        let mut findings = Vec::new();
        if pieces.is_empty() {
            pieces.push(page);
        } else if !division.left_out.is_empty() {
            findings.push(Finding::LeftOut(division.left_out.len()));
        }
        let scales = pieces.iter().map(|piece| piece.plan.zoom / zooms.natural);
        findings.extend(scales.filter(|&scale| scale < SMALLEST_WHOLE).map(Finding::Small));
        (pieces, findings)
    }

    fn label(&self, survey: &Survey<'_>, block: Rect, zooms: Zooms) -> Piece {
        let ink = survey.ink_within(block).unwrap_or(block);
        let outline = self.outline(survey, ink, Some(ink), zooms.most, self.dpi_of(zooms));
        let plan = layout::plan(&outline, zooms, &self.target, Request { may_move: true, ..self.request });
        Piece { block: Some(ink), zooms, plan: Plan { anchor: Anchor::Ink, ..plan } }
    }

    /// The resolution of a proof.
    pub(super) fn dpi_of(&self, zooms: Zooms) -> Dpi {
        self.printer / zooms.natural
    }

    /// It has gaps only if they may be shortened and the ink is too large at `zoom`, since finding them takes time.
    pub(super) fn outline(
        &self,
        survey: &Survey<'_>,
        page: Rect,
        ink: Option<Rect>,
        zoom: Scale,
        dpi: Dpi,
    ) -> Outline {
        let may_shorten = self.target.medium == Medium::Label
            && self.request.may_move
            && matches!(self.request.scaling, Scaling::Auto | Scaling::None);
        let is_too_large = |ink: &Rect| Scale::to_fit(ink.size(), self.target.area.size()) < zoom;
        let gaps = ink.filter(|ink| may_shorten && is_too_large(ink)).map(|ink| survey.gaps(ink, dpi));
        Outline { page, ink, gaps: gaps.unwrap_or_default() }
    }

    pub(super) fn has_fine_bars(
        &self,
        proof: &Proof,
        survey: &Survey<'_>,
        piece: Piece,
        zoom: Scale,
    ) -> bool {
        let is_sheet = self.target.medium == Medium::Sheet;
        let (harmless, least) = match proof.source {
            Source::Drawn(_) | Source::Raster(_) if is_sheet => {
                (piece.zooms.natural * HARMLESS_ON_A_SHEET, LEAST_MODULE_DOTS)
            }
            Source::Drawn(_) | Source::Raster(_) => (piece.zooms.natural, LEAST_MODULE_DOTS),
            Source::Picture(_) if is_sheet => return false,
            Source::Picture(_) => (Scale::FULL, LEAST_RESAMPLED_MODULE_DOTS),
        };
        let printed = piece.block.unwrap_or(proof.pixels.bounds());
        zoom < harmless
            && !zoom.is(harmless)
            && (survey.barcodes(self.dpi_of(piece.zooms)).iter())
                .any(|code| printed.intersection(code.bounds).is_some() && code.module * zoom.0 < least)
    }
}
