//! The words for what a user should know about a document's page.

use pj::cups::Quoted;
use pj::tr;

use super::warnings::Topic;
use crate::layout::{Finding, Request, Scaling};
use crate::paper::Medium;
use crate::source::Complaint;

pub(super) fn describe_complaint(complaint: &Complaint, page: u32) -> String {
    match complaint {
        Complaint::OfPage(words) => tr!(
            "Part of page {page} may be missing, since Poppler reports {complaint}. \
             Compare the print with the document, or try PageLayout=Cups",
            page,
            complaint = Quoted(words)
        ),
        Complaint::OfFile(words) => tr!(
            "Part of the document may be missing, since Poppler reports {complaint}. \
             Compare the print with the document, or try PageLayout=Cups",
            complaint = Quoted(words)
        ),
        Complaint::Placeholder => tr!(
            "The file is an XFA form, which this driver does not draw, so only its placeholder was printed. \
             Open it in Firefox or Adobe Reader, and print it from there"
        )
        .to_owned(),
        Complaint::NoFont(character) => tr!(
            "Page {page} lacks letters such as {character}, since no font in the file or on this computer has them. \
             Save the document with its fonts embedded, or install the font",
            page,
            character = format_args!("{character} (U+{:04X})", u32::from(*character))
        ),
    }
}

pub(super) fn describe(finding: Finding, page: u32, request: Request) -> (Topic, String) {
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
        Finding::Small(scale, Medium::Sheet | Medium::Roll { .. }) => (
            Topic::Small,
            tr!(
                "Page {page} was shrunk to {scale} to fit the paper. \
             For a larger print, make the document in the paper's size",
                page,
                scale
            ),
        ),
        Finding::Small(scale, Medium::Label) => (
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
