//! Prints a PDF file or a picture, or hands it to CUPS's own filters.

use pj::cups::{Invocation, Quoted};
use pj::model::Dots;
use pj::tr;

use super::warnings::Topic;
use super::{Failure, Filter, raster, text};
use crate::compose::{Composer, Finding, Print};
use crate::geometry::{Axis, Dpi, Rect};
use crate::layout::{Request, Scaling};
use crate::options::{Selection, layout_request, needs_stock_filters};
use crate::page::{Bitmap, PixelFormat, Polarity};
use crate::place::{Layout, Loaded};
use crate::raster::RasterError;
use crate::source::{self, Document, DocumentError, Kind, Run, Spool, StockFilters};

pub(super) fn print(filter: &mut Filter<'_>, invocation: &Invocation) -> Result<(), Failure> {
    let spool = Spool::new(&invocation.input, invocation.path.as_deref(), filter.progress.cancel)?;
    match spool.kind() {
        Kind::Text => text::print(filter, &spool, invocation),
        _ => print_document(filter, &spool, invocation),
    }
}

pub(super) fn print_document(
    filter: &mut Filter<'_>,
    spool: &Spool,
    invocation: &Invocation,
) -> Result<(), Failure> {
    let (cancel, options) = (filter.progress.cancel, &invocation.options);
    let is_for_cups = filter.settings.leaves_layout_to_cups || needs_stock_filters(options, spool.was_text());
    // None of CUPS's filters scales a raster.
    let is_ours = !is_for_cups || spool.kind() == Kind::Raster;
    let printer = Dpi::from(filter.settings.model.resolution);
    let document = if is_ours { source::open(spool, printer, cancel)? } else { None };
    let Some(mut document) = document else { return hand_over(filter, spool, invocation) };

    let request =
        layout_request(options, matches!(spool.kind(), Kind::Pdf | Kind::Raster), filter.settings.may_move);
    let printing = Printing::new(filter, invocation, || document.count_pages())?;
    (0..printing.passes).try_for_each(|_| printing.print_pages(filter, &mut *document, request))
}

fn hand_over(filter: &mut Filter<'_>, spool: &Spool, invocation: &Invocation) -> Result<(), Failure> {
    let size = filter.settings.loaded().size_name(filter.settings.model);
    let (filters, raster) = StockFilters::start(spool, invocation, &size)?;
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

/// The paper, the pages and the copies of a job that `doctopj` lays out.
pub(super) struct Printing {
    loaded: Loaded,
    pub(super) selection: Selection,
    /// How often the whole document is printed.
    pub(super) passes: u32,
    /// Of each page, one after the other.
    copies: u32,
}

impl Printing {
    pub(super) fn new(
        filter: &mut Filter<'_>,
        invocation: &Invocation,
        count_pages: impl FnOnce() -> Result<u32, DocumentError>,
    ) -> Result<Self, Failure> {
        let (loaded, selection) = (filter.settings.loaded(), Selection::of(&invocation.options)?);
        filter.warnings.once(Topic::Conflict, filter.settings.conflict(&loaded.paper));
        // No earlier filter has made the copies, even of a document that comes through a pipe.
        let copies = invocation.job_copies.get();
        let is_collated = copies > 1 && filter.settings.collate && count_pages()? > 1;
        let (passes, copies) = if is_collated { (copies, 1) } else { (1, copies) };
        Ok(Self { loaded, selection, passes, copies })
    }

    fn print_pages(
        &self,
        filter: &mut Filter<'_>,
        document: &mut dyn Document,
        request: Request,
    ) -> Result<(), Failure> {
        let pages = if self.selection.is_reversed() { document.count_pages()? } else { u32::MAX };
        let (printer, sheets_before) = (Dpi::from(filter.settings.model.resolution), filter.progress.sheets);
        let target = self.loaded.target(filter.settings.is_mirrored());
        let mut composer = Composer::new(document, target, request, printer);
        for run @ Run { page, .. } in self.selection.runs(pages) {
            filter.progress.go_on()?;
            let mut findings = Vec::new();
            let printed = composer.compose(run, &mut findings, |print| self.print_page(filter, print));
            for finding in findings {
                let (topic, message) = describe(finding, page, request);
                filter.warnings.about(page.into(), topic, || message);
            }
            let exists = printed.map_err(|failure| match failure {
                Failure::Document(error) if error.is_of_page() || filter.progress.sheets > 0 => {
                    Failure::Page(page, error)
                }
                other => other,
            })?;
            if !exists {
                break;
            }
            if let Some(complaint) = composer.take_complaint() {
                // The renderer works ahead, so the complaint may be about the next page.
                let is_unsure = page < run.last && page < composer.count_pages()?;
                filter
                    .warnings
                    .about(page.into(), Topic::Damage, || describe_damage(page, is_unsure, &complaint));
            }
        }
        if filter.progress.sheets == sheets_before { Err(Failure::NoPages) } else { Ok(()) }
    }

    pub(super) fn print_page(&self, filter: &mut Filter<'_>, print: &Print<'_>) -> Result<(), Failure> {
        let paper = self.loaded.paper_for(print.ends().map(Dots), filter.settings.model);
        let columns = self.loaded.target(filter.settings.is_mirrored()).area.span(Axis::Across);
        let window = print.window(Rect::of_spans(columns, paper.lines));
        let [columns, lines] = Axis::BOTH.map(|axis| window.span(axis));
        let bitmap = Bitmap {
            width: columns.len,
            height: lines.len,
            format: PixelFormat::Grey(Polarity::ZeroIsBlack),
        };
        let layout = Layout { paper, columns, lines, distortion: None };
        let clearing =
            filter.settings.has_auto_halftone().then(|| Dpi::from(filter.settings.model.resolution));
        let mut page = filter.job.start_page(&bitmap, &layout, self.copies > 1)?;
        print.rows(window, clearing, |row| filter.progress.row(&mut page, row))?;
        page.end()?;
        filter.progress.print(&mut page, self.copies)
    }
}

fn describe_damage(page: u32, may_be_next: bool, complaint: &str) -> String {
    let complaint = Quoted(complaint);
    if may_be_next {
        tr!(
            "Part of page {page} or the next may be missing, since Poppler reports {complaint}. \
             Compare the print with the document, or try PageLayout=Cups",
            page,
            complaint
        )
    } else {
        tr!(
            "Part of page {page} may be missing, since Poppler reports {complaint}. \
             Compare the print with the document, or try PageLayout=Cups",
            page,
            complaint
        )
    }
}

fn describe(finding: Finding, page: u32, request: Request) -> (Topic, String) {
    match finding {
        Finding::Clipped => {
            let leave_out = |option| tr!("Leave out {option} to print all of it", option);
            let choose = |option| tr!("Choose {option} to print all of it", option);
            let advice = match request.scaling {
                Scaling::None => leave_out("print-scaling=none"),
                Scaling::Fill => leave_out("print-scaling=fill"),
                Scaling::Auto if !request.may_move => choose("FitEnds=ON"),
                Scaling::Auto | Scaling::Fit => choose("fit-to-page"),
            };
            (
                Topic::Clipping,
                tr!("Part of page {page} is outside the print area and was clipped. {advice}", page, advice),
            )
        }
        Finding::LeftOut(1) => (
            Topic::LeftOut,
            tr!(
                "Page {page} is a sheet, so its labels were printed and 1 block of text or pictures \
             without a barcode was left out. Choose fit-to-page to print the whole sheet",
                page
            ),
        ),
        Finding::LeftOut(count) => (
            Topic::LeftOut,
            tr!(
                "Page {page} is a sheet, so its labels were printed and {count} blocks of text or pictures \
             without a barcode were left out. Choose fit-to-page to print the whole sheet",
                page,
                count
            ),
        ),
        Finding::Small(scale) => (
            Topic::Small,
            tr!(
                "Page {page} was shrunk to {scale} to fit the label. \
             For a larger print, make the document in the label's size",
                page,
                scale
            ),
        ),
        Finding::FineBars => (
            Topic::FineBars,
            tr!(
                "A barcode on page {page} was shrunk so far that it may not scan. \
             Check it with a scanner, and use larger paper or a document of this paper's size",
                page
            ),
        ),
    }
}
