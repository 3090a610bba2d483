//! Undoes what the stock renderers do to a custom paper size.
//!
//! Seen with cups-filters 1.28.17 and Ghostscript 10.0. Each case is recognised by its exact
//! traces, so a page from any other renderer is left alone.

use pj::model::{FeedAlignment, Model, Points};
use pj::tr;

use crate::page::{RenderedPage, SIZE_TOLERANCE, is_same_size};
use crate::paper::SizeRequest;

/// How near a listed size must be for Ghostscript to use it instead, with room for rounding.
const GHOSTSCRIPT_MATCH: f32 = 0.011;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Distortion {
    /// `imagetoraster` shrinks the page around the picture.
    Shrunk,
    /// Ghostscript uses a listed size that is nearly the same, keeping the bottom left corner.
    NearlyListed,
    /// Ghostscript uses a listed size whose print area is nearly the same. The bitmap then has the
    /// custom size but hangs from the listed size's top edge, so the bottom of the page is missing.
    Lowered,
    /// Ghostscript uses a listed size that matches when turned.
    Turned,
    /// The same, where the filter turns it back.
    TurnedBack,
}

impl Distortion {
    /// What was done to `page`, which should have had the size `asked`.
    pub(super) fn detect(page: &RenderedPage, asked: [Points; 2], model: &Model) -> Option<Self> {
        let resolution = model.resolution;
        let bitmap = [page.bitmap.width, page.bitmap.height].map(|side| resolution.points(side));
        if page.size_name == "Custom" {
            let [smallest, _] = model.custom_limits();
            let limit = [smallest.width, smallest.length].map(|side| resolution.points(side).0);
            let fits =
                (0..2).all(|axis| page.size[axis].0 <= asked[axis].0.max(limit[axis]) + SIZE_TOLERANCE.0);
            let with_margins = [
                page.bitmap.width + smallest.width - smallest.columns.len,
                page.bitmap.height + smallest.length - smallest.lines.len,
            ];
            let fills_page =
                is_same_size(with_margins.map(|side| resolution.points(side)), page.size, SIZE_TOLERANCE);
            // Half a point is added even to a side that keeps its length.
            return (fits && fills_page && !is_same_size(page.size, asked, Points(0.25)))
                .then_some(Self::Shrunk);
        }
        SizeRequest::listed(model, &page.size_name)
            .filter(|_| !is_same_size(page.size, asked, SIZE_TOLERANCE))?;
        let is_near = |size: [Points; 2], other: [Points; 2]| {
            (0..2).all(|axis| (size[axis].0 - other[axis].0).abs() <= size[axis].0 * GHOSTSCRIPT_MATCH)
        };
        let turned = [asked[1], asked[0]];
        if is_near(page.size, asked) {
            Some(Self::NearlyListed)
        } else if is_same_size(bitmap, asked, Points(0.5)) {
            Some(Self::Lowered)
        } else {
            (is_near(page.size, turned) || is_near(bitmap, turned)).then_some(Self::Turned)
        }
    }

    /// `page` with the size that was asked for, and the bitmap's true place on it.
    pub(super) fn restore(
        self,
        page: &RenderedPage,
        asked: [Points; 2],
        alignment: FeedAlignment,
        model: &Model,
    ) -> RenderedPage {
        let resolution = model.resolution;
        let [smallest, largest] = model.custom_limits();
        let longer_by = asked[1].0 - page.size[1].0;
        let mut size = asked;
        let offset = match self {
            Self::Turned | Self::TurnedBack => return page.clone(),
            Self::NearlyListed => page.offset.map(|[left, top]| [left, Points(top.0 + longer_by)]),
            Self::Lowered => Some([Points(0.0), Points(longer_by)]),
            // The imaging box is no help: at the smallest size it outlines the picture, not the bitmap.
            Self::Shrunk => {
                let width = resolution.dots(asked[0]).clamp(smallest.width, largest.width);
                size[0] = resolution.points(width);
                let left = match alignment {
                    FeedAlignment::Center => Points(resolution.points(width - page.bitmap.width).0 / 2.0),
                    FeedAlignment::Left => resolution.points(smallest.columns.start),
                };
                Some([left, resolution.points(smallest.lines.start)])
            }
        };
        RenderedPage { size, offset, ..page.clone() }
    }

    /// A warning about what cannot be undone.
    pub(crate) fn advice(self, page: &RenderedPage) -> Option<String> {
        let size = &page.size_name;
        match self {
            Self::Shrunk | Self::NearlyListed | Self::TurnedBack => None,
            Self::Lowered => Some(tr!(
                "Ghostscript took this custom size for {size} and left out the bottom of the page. Choose a size that is 3% longer or shorter",
                size
            )),
            Self::Turned => Some(tr!(
                "Ghostscript took this custom size for {size} and turned the page. Choose a size that is 3% longer or shorter",
                size
            )),
        }
    }
}
