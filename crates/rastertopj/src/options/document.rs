//! The options of CUPS's own filters, which `doctopj` takes over from them.

use std::env;

use log::debug;
use pj::cups::Options;
use pj::options::standard::{self, switch};

use crate::geometry::Turn;
use crate::layout::{Orientation, Request, Scaling};

const MARGINS: [&str; 4] = ["page-left", "page-right", "page-top", "page-bottom"];

/// Whether a job of a PDF file or a picture asks for something that `doctopj` does not do.
///
/// If the file `was_text`, the filter that made a PDF file of it has applied the margins.
pub(crate) fn needs_stock_filters(options: &Options, was_text: bool) -> bool {
    let reason = standard::stock_option(options)
        .or_else(|| MARGINS.into_iter().find(|name| !was_text && standard::get(options, name).is_some()))
        .or_else(|| env::var_os("CLASSIFICATION").map(|_| "a classification"));
    reason.inspect(|reason| debug!("CUPS's own filters lay this job out, because of {reason}")).is_some()
}

/// The same for plain text.
pub(crate) fn text_needs_stock_filters(options: &Options) -> bool {
    switch(options, "prettyprint") == Some(true) || needs_stock_filters(options, true)
}

pub(super) fn requested_turn(options: &Options) -> Option<Turn> {
    match (switch(options, "landscape"), standard::get(options, "orientation-requested").as_deref()) {
        (Some(true), _) | (None, Some("4" | "landscape")) => Some(Turn::Left),
        (Some(false), _) | (None, Some("3" | "portrait")) => Some(Turn::None),
        (None, Some("5" | "reverse-landscape")) => Some(Turn::Right),
        (None, Some("6" | "reverse-portrait")) => Some(Turn::Half),
        (None, _) => None,
    }
}

/// `may_move` is the value of `FitEnds`. CUPS reads the orientation in one way for a PDF and in another for a picture.
pub(crate) fn layout_request(options: &Options, is_pdf: bool, may_move: bool) -> Request {
    let requested = requested_turn(options);
    let orientation = match requested {
        _ if is_pdf && switch(options, "pdfAutoRotate") == Some(false) => {
            Orientation::Fixed(requested.unwrap_or(Turn::None))
        }
        None => Orientation::Auto,
        // Applications say "portrait" of any PDF file, whatever its pages are.
        Some(Turn::None) if is_pdf => Orientation::Auto,
        Some(turn) if is_pdf => Orientation::Matched(turn),
        Some(turn) => Orientation::Fixed(turn),
    };
    Request { scaling: scaling(options), orientation, may_move }
}

pub(super) fn scaling(options: &Options) -> Scaling {
    let is_on = |name| switch(options, name) == Some(true);
    match standard::get(options, "print-scaling").as_deref() {
        Some("fit") => Scaling::Fit,
        Some("fill") => Scaling::Fill,
        Some("none") => Scaling::None,
        _ if is_on("fit-to-page") || is_on("fitplot") => Scaling::Fit,
        _ if is_on("fill") => Scaling::Fill,
        _ if is_on("crop-to-fit") => Scaling::None,
        _ => Scaling::Auto,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_comes_with_every_job_asks_for_nothing() {
        let asks = |options| needs_stock_filters(&Options::parse(options), false);
        assert!(!asks("number-up=1 finishings=3 print-color-mode=monochrome page-border=none nomirror"));
        assert!(
            ["number-up=2", "scaling=50", "page-label=Draft", "mirror", "page-left=9"].into_iter().all(asks)
        );
    }
}
