//! Puts a page to the rules, and gives what is to be drawn and where it goes.

use pj::model::Model;

use super::history::History;
use super::picture::{Sizing, exact_anchor, size_picture};
use super::plan::{Plan, plan};
use super::sheet::{SMALLEST_WHOLE, divide, may_be_sheet};
use super::{Anchor, Outline, Placement, Request, Scaling, Zooms, position};
use crate::analyse::Survey;
use crate::geometry::{Dpi, Rect, Scale, Size};
use crate::paper::{Loaded, Medium, Target};
use crate::source::{Origin, Page, View};

/// A larger page is drawn only where its ink is.
const MOST_WHOLE_DOTS: i64 = 16_000_000;
/// A block is drawn with this many dots around it, which hold what scaling adds to its ink.
const BORDER_DOTS: i32 = 3;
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

/// A part of a page that gets a page or a label of its own.
#[derive(Clone, Debug)]
struct Piece {
    /// `None` for the whole page.
    block: Option<Rect>,
    outline: Outline,
    zooms: Zooms,
    plan: Plan,
}

/// Lays out the pages of one document.
pub(crate) struct Planner {
    model: &'static Model,
    loaded: Loaded,
    target: Target,
    request: Request,
    history: History,
}

impl Planner {
    pub(crate) fn new(model: &'static Model, loaded: Loaded, is_mirrored: bool, request: Request) -> Self {
        Self { model, loaded, target: loaded.target(is_mirrored), request, history: History::default() }
    }

    /// The most that a page may keep of its true `size`, which is in dots.
    pub(crate) fn largest(&self, size: Size) -> Scale {
        self.history.largest(size)
    }

    /// Each page or label that `page` becomes.
    pub(crate) fn lay_out(&mut self, page: &Page) -> (Vec<(View, Placement)>, Vec<Finding>) {
        let survey = Survey::new(page);
        let (pieces, mut findings) = self.pieces(page, &survey);
        let mut prints = Vec::new();
        for piece in &pieces {
            let view = self.view(page, &survey, piece);
            let placement = self.place(page, piece, view);
            findings.extend((!placement.position.is_whole).then_some(Finding::Clipped));
            findings.extend(self.has_fine_bars(page, &survey, piece).then_some(Finding::FineBars));
            if self.target.medium == Medium::Sheet && piece.plan.may_shrink {
                self.history.note(page.true_size(), view.zoom / piece.zooms.natural);
            }
            prints.push((view, placement));
        }
        (prints, findings)
    }

    fn pieces(&self, page: &Page, survey: &Survey<'_>) -> (Vec<Piece>, Vec<Finding>) {
        let (edges, target, largest) = (page.bounds(), &self.target, self.largest(page.true_size()));
        let (zooms, request, is_exact) = match page.origin {
            Origin::Sized(scale) => {
                (Zooms { natural: Scale::FULL / scale, most: largest / scale }, self.request, false)
            }
            Origin::Picture(dpi) => {
                let finest = |dpi| survey.barcodes(dpi).iter().map(|code| code.module).reduce(f64::min);
                match size_picture(
                    edges.size(),
                    dpi,
                    (target, self.model.resolution.into()),
                    self.request,
                    finest,
                ) {
                    Sizing::Page(zooms) => (zooms, self.request, false),
                    Sizing::Exact(request) => (Zooms { natural: Scale::FULL, most: largest }, request, true),
                    Sizing::Fitted(plan) => {
                        let zooms = Zooms { natural: plan.zoom, most: plan.zoom };
                        let outline = Outline::new(edges, survey.ink());
                        return (vec![Piece { block: None, outline, zooms, plan }], Vec::new());
                    }
                }
            }
        };
        let outline = self.outline(survey, edges, survey.ink(), zooms);
        let mut plan = plan(&outline, zooms, target, request);
        if is_exact {
            plan.anchor = exact_anchor(plan, edges.size(), target);
        }
        let is_sheet =
            target.medium == Medium::Label && plan.may_shrink && may_be_sheet(&outline, zooms, target);
        let whole = Piece { block: None, outline, zooms, plan };
        if is_sheet { self.labels_of(survey, whole) } else { (vec![whole], Vec::new()) }
    }

    /// The labels on a sheet, or the `whole` page if it has none.
    fn labels_of(&self, survey: &Survey<'_>, whole: Piece) -> (Vec<Piece>, Vec<Finding>) {
        let (zooms, dpi) = (whole.zooms, self.dpi_of(whole.zooms));
        let barcodes: Vec<Rect> = survey.barcodes(dpi).iter().map(|code| code.bounds).collect();
        let room = self.target.area.size().map(|side| (Scale::FULL / zooms.natural).of(side));
        let division = divide(whole.outline.page, survey.marks(dpi), &barcodes, room, dpi);
        let mut pieces: Vec<Piece> =
            division.labels.iter().map(|&block| self.label(survey, block, zooms)).collect();
        let mut findings = Vec::new();
        if pieces.is_empty() {
            pieces.push(whole);
        } else if !division.left_out.is_empty() {
            findings.push(Finding::LeftOut(division.left_out.len()));
        }
        let scales = pieces.iter().map(|piece| piece.plan.zoom / zooms.natural);
        findings.extend(scales.filter(|&scale| scale < SMALLEST_WHOLE).map(Finding::Small));
        (pieces, findings)
    }

    fn label(&self, survey: &Survey<'_>, block: Rect, zooms: Zooms) -> Piece {
        let ink = survey.ink_within(block).unwrap_or(block);
        let outline = self.outline(survey, ink, Some(ink), zooms);
        let plan = plan(&outline, zooms, &self.target, Request { may_move: true, ..self.request });
        Piece { block: Some(ink), outline, zooms, plan: Plan { anchor: Anchor::Ink, ..plan } }
    }

    /// The resolution of a page's pixels.
    fn dpi_of(&self, zooms: Zooms) -> Dpi {
        Dpi::from(self.model.resolution) / zooms.natural
    }

    /// It has gaps only if they may be shortened and the ink may be too large, since finding them takes time.
    fn outline(&self, survey: &Survey<'_>, page: Rect, ink: Option<Rect>, zooms: Zooms) -> Outline {
        let may_shorten = self.target.medium == Medium::Label
            && self.request.may_move
            && matches!(self.request.scaling, Scaling::Auto | Scaling::None);
        let is_too_large = |ink: &Rect| Scale::to_fit(ink.size(), self.target.area.size()) < zooms.most;
        let gaps = ink
            .filter(|ink| may_shorten && is_too_large(ink))
            .map(|ink| survey.gaps(ink, self.dpi_of(zooms)));
        Outline { page, ink, gaps: gaps.unwrap_or_default(), upright: survey.stated_turn(page) }
    }

    fn view(&self, page: &Page, survey: &Survey<'_>, piece: &Piece) -> View {
        let (edges, zoom, ink) = (page.bounds(), piece.plan.zoom, piece.outline.ink);
        let turn = match ink {
            Some(ink) if piece.plan.is_either_way => survey.guessed_turn(ink, self.dpi_of(piece.zooms)),
            _ => piece.plan.turn,
        };
        let wanted = piece.block.or(ink.filter(|_| edges.scaled(zoom).area() > MOST_WHOLE_DOTS));
        let border =
            if zoom.is(Scale::FULL) { 0 } else { (Scale::FULL / zoom).of(BORDER_DOTS).max(BORDER_DOTS) };
        View {
            part: wanted.and_then(|it| it.grown([border; 2]).intersection(edges)).unwrap_or(edges),
            zoom,
            turn,
        }
    }

    fn place(&self, page: &Page, piece: &Piece, view: View) -> Placement {
        let outline = piece.outline.seen_in(view);
        let position = position(&outline, piece.plan.anchor, &self.target);
        let pixels = position.of(Rect::of_size(view.size()));
        let placement = Placement::new(&outline, position, (&self.loaded, &self.target), self.model);
        // The negative of a picture leaves the paper around it white.
        let picture =
            pixels.intersection(placement.window).filter(|_| matches!(page.origin, Origin::Picture(_)));
        Placement { window: picture.unwrap_or(placement.window), ..placement }
    }

    fn has_fine_bars(&self, page: &Page, survey: &Survey<'_>, piece: &Piece) -> bool {
        let (is_sheet, zoom) = (self.target.medium == Medium::Sheet, piece.plan.zoom);
        let (harmless, least) = match page.origin {
            Origin::Sized(_) if is_sheet => (piece.zooms.natural * HARMLESS_ON_A_SHEET, LEAST_MODULE_DOTS),
            Origin::Sized(_) => (piece.zooms.natural, LEAST_MODULE_DOTS),
            Origin::Picture(_) if is_sheet => return false,
            Origin::Picture(_) => (Scale::FULL, LEAST_RESAMPLED_MODULE_DOTS),
        };
        zoom < harmless
            && !zoom.is(harmless)
            && (survey.barcodes(self.dpi_of(piece.zooms)).iter()).any(|code| {
                piece.outline.page.intersection(code.bounds).is_some() && code.module * zoom.0 < least
            })
    }
}
