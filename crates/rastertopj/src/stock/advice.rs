//! What to tell a user whose page did not fit.

use pj::model::{PageSize, Points, Resolution};
use pj::tr;

use super::header::Layout;
use crate::page::{RenderedPage, SIZE_TOLERANCE};

/// One sentence that says what to choose so that nothing is clipped.
pub(crate) fn clipping_advice(page: &RenderedPage, layout: &Layout, resolution: Resolution) -> String {
    let paper = layout.paper;
    // Rounded up to what is shown, so that following the advice is enough.
    let margin =
        |dots| Points((resolution.points(dots).0 / Points::MM.0 * 10.0).ceil() / 10.0 * Points::MM.0);
    let width = resolution.points(paper.width);
    if page.size[0].0 > width.0 + SIZE_TOLERANCE.0 {
        return tr!("Choose a paper size at most {width} wide, with fit-to-page", width);
    }
    let (top, bottom) = (margin(paper.lines.start), margin(paper.length - paper.lines.end()));
    let sides = margin(paper.columns.start.max(paper.width - paper.columns.end()));
    let sheet_name = || PageSize::ALL.iter().find(|name| name.paper(resolution) == paper);
    match paper.stock.map(|stock| stock.name()).or_else(|| Some(sheet_name()?.name.to_owned())) {
        Some(name) => tr!(
            "Choose the paper size {name} with fit-to-page, or choose margins of {top} at the top, {bottom} at the bottom and {sides} at the sides",
            name,
            top,
            bottom,
            sides
        ),
        None => tr!(
            "Choose margins of {top} at the top, {bottom} at the bottom and {sides} at the sides",
            top,
            bottom,
            sides
        ),
    }
}
