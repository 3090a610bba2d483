//! Prints a PDF file or a picture, or hands it to CUPS's own filters.

use std::borrow::Cow;

use pj::cups::Invocation;

use super::findings::{describe, describe_complaint};
use super::pages::{PageOrder, check_printed};
use super::raster;
use super::state::{Failure, Filter};
use super::warnings::Topic;
use crate::layout::{Layout, Planner, Request};
use crate::options::{layout_request, needs_stock_filters};
use crate::raster::RasterError;
use crate::source::{self, Document, Kind, Page, Spool, Style};
use crate::stock::StockFilters;

pub(super) fn print(filter: &mut Filter<'_>, spool: &Spool, invocation: &Invocation) -> Result<(), Failure> {
    let (cancel, options, settings) = (filter.progress.cancel, &invocation.options, &filter.settings);
    let is_for_cups = settings.leaves_layout_to_cups || needs_stock_filters(options, spool.was_text());
    // None of CUPS's filters scales a raster.
    let is_ours = !is_for_cups || spool.kind() == Kind::Raster;
    let style = if settings.has_auto_halftone() { Style::SolidType } else { Style::TrueTones };
    let document = if is_ours { source::open(spool, settings.printer(), style, cancel)? } else { None };
    let Some(mut document) = document else { return hand_over(filter, spool, invocation) };

    let request =
        layout_request(options, matches!(spool.kind(), Kind::Pdf | Kind::Raster), settings.may_move);
    let order = PageOrder::new(filter, invocation, || document.count_pages())?;
    (0..order.passes).try_for_each(|_| print_pages(filter, &mut *document, &order, request))
}

fn hand_over(filter: &mut Filter<'_>, spool: &Spool, invocation: &Invocation) -> Result<(), Failure> {
    let size = filter.settings.loaded().size_name(filter.settings.model);
    // CUPS's filters print a form empty unless its values have been drawn.
    let (flattened, complaint) = source::flattened(spool, filter.settings.printer(), filter.progress.cancel)?;
    filter.warnings.once(Topic::Damage, complaint.map(|complaint| describe_complaint(&complaint, 1)));
    let copy = flattened.or(source::as_png(spool, filter.progress.cancel)?);
    let (filters, raster) = StockFilters::start(copy.as_ref().unwrap_or(spool), invocation, &size)?;
    filter.settings.assume_size(&size);
    let printed = raster::print_pages(filter, &raster, None);
    filter.progress.go_on()?;
    match printed {
        // The raster has ended. If that was too soon, the filters know why.
        Ok(()) | Err(Failure::NoPages | Failure::Raster(_, RasterError::Empty | RasterError::CutShort)) => {
            filters.finish()?;
            printed
        }
        Err(_) => printed,
    }
}

fn print_pages(
    filter: &mut Filter<'_>,
    document: &mut dyn Document,
    order: &PageOrder,
    request: Request,
) -> Result<(), Failure> {
    // Counting a raster's pages means reading them all.
    let count = if order.selection.is_reversed() { document.count_pages()? } else { u32::MAX };
    let mut planner =
        Planner::new(filter.settings.model, order.loaded, filter.settings.is_mirrored(), request);
    let mut has_pages = false;
    for number in order.selection.pages(count) {
        filter.progress.go_on()?;
        let printed = print_page(filter, document, &mut planner, number, request);
        let exists = printed.map_err(|failure| match failure {
            Failure::Document(error) if error.is_of_page() || filter.progress.sheets > 0 => {
                Failure::Page(number, error)
            }
            other => other,
        })?;
        if !exists {
            break;
        }
        has_pages = true;
    }
    check_printed(filter, has_pages)
}

/// Takes a page down the stages. Returns false if there is no such page.
fn print_page(
    filter: &mut Filter<'_>,
    document: &mut dyn Document,
    planner: &mut Planner,
    number: u32,
    request: Request,
) -> Result<bool, Failure> {
    let Some(page) = document.read(number, &|size| planner.largest(size))? else { return Ok(false) };
    if !(filter.settings.skips_blank && Planner::is_blank(&page)) {
        print_views(filter, document, planner.lay_out(&page), (page, number), request)?;
    }
    if let Some(complaint) = document.take_complaint() {
        filter.warnings.about(number.into(), Topic::Damage, || describe_complaint(&complaint, number));
    }
    Ok(true)
}

fn print_views(
    filter: &mut Filter<'_>,
    document: &mut dyn Document,
    Layout { mut prints, findings, paper }: Layout,
    (page, number): (Page, u32),
    request: Request,
) -> Result<(), Failure> {
    for finding in findings {
        let (topic, message) = describe(finding, number, request);
        filter.warnings.about(number.into(), topic, || message);
    }
    let mut print = |page: Cow<'_, Page>, (view, placement)| {
        let mut drawing = document.draw(page, view)?;
        paper.into_iter().for_each(|paper| drawing.pixels.whiten(paper));
        filter.print(drawing, &placement, number)
    };
    let last = prints.pop();
    prints.into_iter().try_for_each(|view| print(Cow::Borrowed(&page), view))?;
    last.map_or(Ok(()), |view| print(Cow::Owned(page), view))
}
