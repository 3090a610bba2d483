//! Gives a picture a size, since its file seldom states a true one.

use super::plan::{Plan, plan};
use super::{Anchor, Orientation, Outline, Request, Scaling, Zooms};
use crate::geometry::{Dpi, Rect, Scale, Size, Turn};
use crate::paper::{Medium, Target};

/// A picture was made for the paper if its width lies between these shares of the print area and of the sheet.
const NARROWEST: Scale = Scale(0.95);
const WIDEST: Scale = Scale(1.03);
/// Receipts are often drawn for the narrower heads of other printers, such as 384 dots for 58 mm.
const NARROWEST_RECEIPT: Scale = Scale(0.87);
/// Programs write 72 or 96 dpi when they know no resolution.
const LEAST_TRUE_DPI: Dpi = Dpi(100.0);
/// The width of A4. Letter is 3% wider.
const SHEET_WIDTH_MM: f64 = 210.0;
/// Length to width, from a little under Letter to a little over A4.
const SHEET_SHAPES: std::ops::Range<f64> = 1.27..1.44;
/// No label is drawn with narrower bars, so a picture that would have them shows more than a label.
const SHEET_MODULE_DOTS: f64 = 1.7;

/// How a picture is laid out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Sizing {
    /// It was made for this paper, and a pixel is a dot. It is laid out as a page, by this request.
    Exact(Request),
    /// It has a barcode or a true size to keep, and is laid out as a page.
    Page(Zooms),
    /// The whole of it is fitted to the paper.
    Fitted(Plan),
}

/// `finest_module` is asked, with a guess at the picture's resolution, for the narrowest bar of any barcode.
pub(crate) fn size_picture(
    size: Size,
    stated: Option<Dpi>,
    (target, printer): (&Target, Dpi),
    request: Request,
    finest_module: impl FnOnce(Dpi) -> Option<f64>,
) -> Sizing {
    let stated = stated.filter(|&dpi| dpi >= LEAST_TRUE_DPI).map(|dpi| Scale(printer.0 / dpi.0));
    let natural = stated.unwrap_or(Scale::FULL);
    let page_at = |zoom| Sizing::Page(Zooms { natural: zoom, most: zoom });
    let fitted = fit(size, natural, target, request);
    match (request.scaling, made_for(size, target, request)) {
        (Scaling::Fit | Scaling::Fill, _) => return Sizing::Fitted(fitted),
        (_, Some(request)) => return Sizing::Exact(request),
        (Scaling::None, None) => return page_at(natural),
        (Scaling::Auto, None) if target.medium == Medium::Sheet => return Sizing::Fitted(fitted),
        (Scaling::Auto, None) => {}
    }
    // A picture of a label has the label's margins in it.
    let as_label =
        if target.is_roll() { fitted.zoom } else { Scale::to_fit(fitted.turn.apply(size), target.sheet) };
    let (short, long) = (size[0].min(size[1]), size[0].max(size[1]));
    let as_sheet = Scale(printer.0 / Dpi::spanning(short, SHEET_WIDTH_MM).0);
    let has_sheet_shape = SHEET_SHAPES.contains(&(f64::from(long) / f64::from(short)));
    let Some(module) = finest_module(printer / stated.unwrap_or(as_label).max(as_label)) else {
        return Sizing::Fitted(fitted);
    };
    // An A6 label has the shape of a sheet too, but its bars are wide enough as they are.
    let is_sheet = has_sheet_shape && module * as_label.0 < SHEET_MODULE_DOTS;
    page_at(stated.unwrap_or(if is_sheet { as_sheet } else { as_label }).max(as_label))
}

/// Where a picture of `size` starts out, if it was made for the paper and has this `plan`.
pub(crate) fn exact_anchor(plan: Plan, size: Size, target: &Target) -> Anchor {
    match plan.anchor {
        // A picture that is no wider than the print area has no room for the paper's margins in it.
        Anchor::Corner | Anchor::Top | Anchor::Pinned if plan.turn.apply(size)[0] <= target.area.width() => {
            Anchor::AreaTop
        }
        Anchor::Corner => Anchor::Top,
        anchor => anchor,
    }
}

/// The request for a picture that is as wide as the paper, either way round.
fn made_for([width, height]: Size, target: &Target, request: Request) -> Option<Request> {
    let narrowest = if target.is_roll() { NARROWEST_RECEIPT } else { NARROWEST };
    let widths = narrowest.of(target.area.width())..=WIDEST.of(target.sheet[0]);
    let turn = match () {
        () if widths.contains(&width) => Turn::None,
        () if widths.contains(&height) && (width > height || target.medium == Medium::Label) => Turn::Left,
        () => return None,
    };
    // A label is turned by its ink in any case.
    let is_decided = request.orientation != Orientation::Auto || target.medium == Medium::Label;
    Some(if is_decided { request } else { Request { orientation: Orientation::Fixed(turn), ..request } })
}

fn fit(size: Size, natural: Scale, target: &Target, request: Request) -> Plan {
    let whole = Outline::new(Rect::of_size(size), Some(Rect::of_size(size)));
    let zooms = Zooms { natural, most: natural };
    let scaling = if request.scaling == Scaling::Auto { Scaling::Fit } else { request.scaling };
    let mut fitted = plan(&whole, zooms, target, Request { scaling, ..request });
    fitted.is_either_way = false;
    if request.scaling == Scaling::Auto && target.medium == (Medium::Roll { has_length: false }) {
        // A long picture takes the paper that it needs, but is not enlarged for that.
        let across = Scale::between(fitted.turn.apply(size)[0], target.area.width());
        fitted.zoom = fitted.zoom.max(across.min(Scale::FULL));
    }
    Plan { anchor: Anchor::Centre, ..fitted }
}
