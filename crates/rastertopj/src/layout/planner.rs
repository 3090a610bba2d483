//! Puts a page to the rules, and gives what is to be drawn and where it goes.

use pj::model::Model;

use super::history::History;
use super::picture::{Sizing, exact_anchor, size_picture};
use super::plan::{Plan, plan};
use super::sheet::{Found, SMALLEST_WHOLE, divide, may_be_sheet, whole_scale};
use super::stickers::{are_stickers, common_bounds};
use super::{Anchor, Orientation, Outline, Placement, Request, Scaling, Zooms, position};
use crate::analyse::{Grid, Sticker, Survey};
use crate::geometry::{Dpi, Rect, Scale, Size, Turn};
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
    /// A page, or a block of one, fits this kind of paper only at this share of its true size.
    Small(Scale, Medium),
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

/// What becomes of a page.
pub(crate) struct Layout {
    /// Each page or label that is printed.
    pub(crate) prints: Vec<(View, Placement)>,
    pub(crate) findings: Vec<Finding>,
    /// The page's tint is given up, so greys from this one up print as paper.
    pub(crate) paper: Option<u8>,
}

/// Lays out the pages of one document.
pub(crate) struct Planner {
    model: &'static Model,
    loaded: Loaded,
    target: Target,
    request: Request,
    history: History,
    /// The last sheet of stickers, and the zoom and the turn that they got.
    last_sheet: Option<(Grid, Scale, Turn)>,
}

impl Planner {
    pub(crate) fn new(model: &'static Model, loaded: Loaded, is_mirrored: bool, request: Request) -> Self {
        Self {
            model,
            loaded,
            target: loaded.target(is_mirrored),
            request,
            history: History::default(),
            last_sheet: None,
        }
    }

    /// The most that a page may keep of its true `size`, which is in dots.
    pub(crate) fn largest(&self, size: Size) -> Scale {
        self.history.largest(size)
    }

    /// Whether the page has no ink, or only a tint.
    pub(crate) fn is_blank(page: &Page) -> bool {
        let survey = Survey::new(page);
        survey.without_tint().map_or(survey.ink(), |(survey, _)| survey.ink()).is_none()
    }

    pub(crate) fn lay_out(&mut self, page: &Page) -> Layout {
        let survey = Survey::new(page);
        let untinted = survey
            .without_tint()
            .filter(|(rest, _)| rest.ink().is_some() && self.is_tint_in_the_way(page, &survey));
        let (survey, paper) = untinted.map_or((survey, None), |(survey, paper)| (survey, Some(paper)));
        let whole = self.whole(page, &survey);
        let is_sheet = self.target.medium == Medium::Label
            && whole.plan.may_shrink
            && whole.outline.ink.is_some()
            && may_be_sheet(&whole.outline, whole.zooms, &self.target);
        let parts =
            is_sheet.then(|| self.stickers_of(&survey, &whole).or_else(|| self.labels_of(&survey, &whole)));
        let (pieces, left_out) = parts.flatten().unwrap_or_else(|| (vec![whole], 0));

        let (mut prints, mut findings) =
            (Vec::new(), Vec::from_iter((left_out > 0).then_some(Finding::LeftOut(left_out))));
        for piece in &pieces {
            let (view, scale) = (self.view(page, &survey, piece), piece.plan.zoom / piece.zooms.natural);
            let placement = self.place(page, piece, view);
            let is_small = piece.outline.ink.is_some() && scale.of(100) < SMALLEST_WHOLE.of(100);
            findings.extend(is_small.then_some(Finding::Small(scale, self.target.medium)));
            findings.extend((!placement.position.is_whole).then_some(Finding::Clipped));
            findings.extend(self.has_fine_bars(page, &survey, piece).then_some(Finding::FineBars));
            if self.target.medium == Medium::Sheet && piece.plan.may_shrink {
                self.history.note(page.true_size(), scale);
            }
            prints.push((view, placement));
        }
        Layout { prints, findings, paper }
    }

    /// Whether the page would shrink, move, be clipped or take more of a roll for the sake of its tint.
    fn is_tint_in_the_way(&self, page: &Page, tinted: &Survey<'_>) -> bool {
        let whole = self.whole(page, tinted);
        let position = self.place(page, &whole, self.view(page, tinted, &whole)).position;
        let is_in_place = whole.plan.zoom.is(whole.zooms.most) && position.is_whole && !position.is_moved;
        // What is fitted to the paper prints as a whole, and so does a picture that was made for it.
        let is_picture_for_paper =
            matches!(page.origin, Origin::Picture(_)) && whole.plan.zoom.is(Scale::FULL);
        whole.plan.anchor != Anchor::Centre
            && !is_picture_for_paper
            && (self.target.is_roll() || !is_in_place)
    }

    fn whole(&self, page: &Page, survey: &Survey<'_>) -> Piece {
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
                        return Piece {
                            block: None,
                            outline,
                            zooms,
                            plan: Plan { may_shrink: false, ..plan },
                        };
                    }
                }
            }
        };
        let outline = self.outline(survey, edges, survey.needed_ink(self.dpi_of(zooms)), zooms);
        let mut plan = plan(&outline, zooms, target, request);
        if is_exact {
            plan.anchor = exact_anchor(plan, edges.size(), target);
        }
        Piece { block: None, outline, zooms, plan }
    }

    /// The label's print area, in the pixels of a page.
    fn room(&self, zooms: Zooms) -> Size {
        self.target.area.size().map(|side| (Scale::FULL / zooms.natural).of(side))
    }

    /// The stickers on a sheet, and how many other blocks it has.
    fn stickers_of(&mut self, survey: &Survey<'_>, whole: &Piece) -> Option<(Vec<Piece>, usize)> {
        let (zooms, page) = (whole.zooms, whole.outline.page);
        let grid = survey.grid(self.last_sheet.as_ref().map(|(grid, ..)| grid), self.dpi_of(zooms))?;
        let common = common_bounds(&grid.stickers)?;
        if !are_stickers(&grid.stickers, common.size(), page) {
            return None;
        }
        let upright = survey.stated_turn(page);
        let Plan { turn, is_either_way, .. } = plan(
            &Outline { upright, ..Outline::new(common, Some(common)) },
            zooms,
            &self.target,
            self.request,
        );
        let earlier = self.last_sheet.as_ref().filter(|(earlier, ..)| earlier.is_like(&grid));
        let turn = match earlier {
            Some((.., turn)) => *turn,
            None if is_either_way => survey.guessed_turn(page, self.dpi_of(zooms)),
            None => turn,
        };

        let outline = |sticker: &Sticker| {
            let ink = survey.ink_within(sticker.ink).unwrap_or(sticker.ink);
            self.outline(survey, common.moved(sticker.origin), Some(ink), zooms)
        };
        let outlines: Vec<Outline> = grid.stickers.iter().map(outline).collect();
        let fitting = outlines.iter().map(|outline| self.plan_turned(outline, zooms, turn).zoom);
        let zoom = fitting.chain(earlier.map(|(_, zoom, _)| *zoom)).fold(zooms.most, Scale::min);
        let piece = |outline: Outline| {
            let plan = self.plan_turned(&outline, Zooms { most: zoom, ..zooms }, turn);
            Piece { block: outline.ink, outline, zooms, plan }
        };
        let stickers = (outlines.into_iter().map(piece).collect(), grid.headings);
        self.last_sheet = Some((grid, zoom, turn));
        Some(stickers)
    }

    fn plan_turned(&self, outline: &Outline, zooms: Zooms, turn: Turn) -> Plan {
        let request = Request { orientation: Orientation::Fixed(turn), may_move: true, ..self.request };
        Plan { anchor: Anchor::Centre, ..plan(outline, zooms, &self.target, request) }
    }

    /// The labels on a sheet, and how many other blocks it has.
    fn labels_of(&self, survey: &Survey<'_>, whole: &Piece) -> Option<(Vec<Piece>, usize)> {
        let (zooms, dpi) = (whole.zooms, self.dpi_of(whole.zooms));
        let found =
            Found { marks: survey.marks(dpi), lines: survey.lines(dpi), barcodes: survey.barcodes(dpi) };
        let division = divide(whole.outline.page, found, self.room(zooms), dpi);
        let is_worth_it =
            division.has_cut_frame || whole_scale(&whole.outline, zooms, &self.target) < SMALLEST_WHOLE;
        let labels = division.labels.iter().map(|&block| self.label(survey, block, zooms));
        (is_worth_it && !division.labels.is_empty()).then(|| (labels.collect(), division.left_out.len()))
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
