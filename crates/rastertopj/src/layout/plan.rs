//! Chooses a page's turn and scale.

use super::outline::slack;
use super::{Anchor, Orientation, Outline, Request, Scaling, Zooms};
use crate::geometry::{Scale, Size, Turn, is_about};
use crate::paper::{Medium, Target};

/// On a roll, a landscape page is turned if it would print below 70% upright and at 90% or more turned.
const ROLL_UPRIGHT_LEAST: Scale = Scale(0.7);
const ROLL_TURNED_LEAST: Scale = Scale(0.9);
/// A label is not turned for a smaller gain in size than this.
const WORTH_TURNING: Scale = Scale(1.03);
/// A page this much wider than a roll, 1.5 mm on 80, still has the roll's width.
const ROLL_TOLERANCE: Scale = Scale(1.02);
/// A page that is narrower than this share of a sheet is centred. A4 on Letter is not.
const CENTRED_BELOW: Scale = Scale(0.95);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Plan {
    pub(crate) turn: Turn,
    /// The page lies on its side on an RJ, and its file does not say which of the two quarter turns is right.
    pub(crate) is_either_way: bool,
    pub(crate) zoom: Scale,
    pub(crate) anchor: Anchor,
    /// Ink that still does not fit is a reason to shrink the page, and not to clip it.
    pub(crate) may_shrink: bool,
}

pub(crate) fn plan(outline: &Outline, zooms: Zooms, target: &Target, request: Request) -> Plan {
    let turn = choose_turn(outline, zooms, target, request);
    let page = turn.apply(outline.page.size());
    let true_size = page.map(|side| zooms.natural.of(side));
    // A page on a roll may have any length.
    let paper = [target.sheet[0], if target.is_roll() { true_size[1] } else { target.sheet[1] }];
    let is_pinned = !request.may_move && is_about(true_size, paper);
    let (zoom, anchor) = match request.scaling {
        Scaling::Fit => (Scale::to_fit(page, target.area.size()), Anchor::Centre),
        Scaling::Fill => (filling_zoom(page, target), Anchor::Centre),
        _ if is_pinned => (zooms.natural, Anchor::Pinned),
        Scaling::None => (zooms.natural, anchor(true_size, target, true)),
        Scaling::Auto => {
            let zoom = fitting_zoom(outline, turn, zooms, target);
            (zoom, anchor(true_size, target, zoom.is(zooms.natural)))
        }
    };
    let is_by_rule = request.orientation == Orientation::Auto && target.medium != Medium::Sheet;
    let is_either_way = is_by_rule && turn.is_sideways() && outline.upright.is_none();
    let may_shrink = request.scaling == Scaling::Auto && !is_pinned;
    Plan { turn, is_either_way, zoom, anchor, may_shrink }
}

/// The largest zoom, up to `zooms.most`, at which the ink fits after `turn`.
///
/// Gaps between columns are shortened only if that spares the page all shrinking.
pub(crate) fn fitting_zoom(outline: &Outline, turn: Turn, zooms: Zooms, target: &Target) -> Scale {
    let ([width, _], least) = (turn.apply(outline.ink_size()), turn.apply(outline.least_size()));
    let room = target.room();
    let is_nearly_narrow_enough = zooms.most.of(width) <= room[0] + room[0] / 10;
    let needed = [if is_nearly_narrow_enough { least[0] } else { width }, least[1]];
    if (0..2).all(|axis| zooms.most.of(needed[axis]) <= room[axis] - slack(zooms.most)) {
        return zooms.most;
    }
    let fitting =
        |slack: i32| Scale::to_fit([width, least[1]], room.map(|side| (side - slack).max(1))).min(zooms.most);
    fitting(slack(fitting(1)))
}

fn filling_zoom([width, height]: Size, target: &Target) -> Scale {
    let across = Scale::between(width, target.area.width());
    if target.is_roll() { across } else { across.max(Scale::between(height, target.area.height())) }
}

fn choose_turn(outline: &Outline, zooms: Zooms, target: &Target, request: Request) -> Turn {
    let page = outline.page.size();
    let is_wide = |[width, height]: Size| width > height;
    let is_square = |[width, height]: Size| is_about([width, height], [height, width]);
    let lies_across = |turn: Turn| {
        page[0] != page[1] && is_wide(turn.apply(page)) != (is_wide(target.sheet) && !target.is_roll())
    };
    match request.orientation {
        Orientation::Fixed(turn) => return turn,
        Orientation::Matched(turn) if !lies_across(turn) => return turn,
        // A wide page on wide paper is a landscape page already.
        Orientation::Matched(turn) if is_wide(page) && turn.is_sideways() => return turn.then(Turn::Right),
        Orientation::Matched(turn) => return turn.then(Turn::Left),
        Orientation::Auto => {}
    }
    let zoom = |turn: Turn| match request.scaling {
        Scaling::Fit | Scaling::Fill => Scale::to_fit(turn.apply(page), target.area.size()),
        Scaling::Auto | Scaling::None => fitting_zoom(outline, turn, zooms, target),
    };
    let (upright, turned) = (zoom(Turn::None), zoom(Turn::Left));
    let is_turned = match target.medium {
        Medium::Roll { .. } => {
            is_wide(page)
                && upright < zooms.natural * ROLL_UPRIGHT_LEAST
                && turned >= zooms.natural * ROLL_TURNED_LEAST
        }
        Medium::Sheet if !is_wide(target.sheet) => is_wide(page),
        Medium::Sheet | Medium::Label => {
            let on_its_side = Turn::Left.apply(page).map(|side| zooms.natural.of(side));
            if is_about(on_its_side, target.sheet) && !is_square(target.sheet) {
                upright <= turned * WORTH_TURNING
            } else {
                turned > upright * WORTH_TURNING
            }
        }
    };
    let by_size = if is_turned { Turn::Left } else { Turn::None };
    // A page of the label's own size may be meant for preprinted stock, so it gets no quarter turn for its text.
    let has_label_size = is_about(by_size.apply(page).map(|side| zooms.natural.of(side)), target.sheet);
    let is_label = target.medium == Medium::Label && request.may_move;
    let may_follow_text = |turn: &Turn| match (turn.is_sideways(), is_turned) {
        (true, true) => target.medium != Medium::Sheet,
        (false, false) => is_label,
        _ => {
            is_label
                && (!has_label_size || is_square(target.sheet))
                && zoom(*turn) * WORTH_TURNING >= zoom(by_size)
        }
    };
    outline.upright.filter(may_follow_text).unwrap_or(by_size)
}

/// Where a page of `true_size` starts out.
fn anchor(true_size: Size, target: &Target, is_full_size: bool) -> Anchor {
    let is_narrow = true_size[0] < CENTRED_BELOW.of(target.sheet[0]);
    let is_larger = (0..2).any(|axis| true_size[axis] > target.sheet[axis] + target.sheet[axis] / 10);
    match target.medium {
        Medium::Sheet if is_full_size && !is_narrow => Anchor::Corner,
        Medium::Roll { .. } if true_size[0] > ROLL_TOLERANCE.of(target.sheet[0]) => Anchor::Ink,
        Medium::Label if is_larger && is_full_size => Anchor::CornerOrInk,
        Medium::Label if is_larger => Anchor::Ink,
        _ => Anchor::Top,
    }
}
