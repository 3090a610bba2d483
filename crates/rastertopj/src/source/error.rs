//! The limits on a document, and what can be wrong with one.

use std::io;

use pj::cups::format::Foreign;
use pj::tr;

/// The most pixels that a page may have, as it is read or as it is printed. Each takes a byte.
pub(super) const MOST_PIXELS: i64 = 120_000_000;
/// The longest side of a PDF page, in metres, and of a picture, in pixels.
pub(super) const LONGEST_SIDE_M: f64 = 12.0;
pub(super) const LONGEST_SIDE: u32 = 100_000;
/// The memory that a picture's decoder may take, with its result.
pub(super) const MOST_BYTES: u64 = 440 << 20;
/// About 4,000 full pages.
pub(super) const MOST_TEXT_BYTES: u64 = 16 << 20;

#[derive(Debug, thiserror::Error)]
pub(crate) enum DocumentError {
    #[error("{}", tr!("the file is empty. Save or download it again"))]
    Empty,
    #[error("{}", tr!("it is not a PDF, PNG, JPEG, GIF, TIFF, WebP, HEIC, AVIF or text file. Save it as one of those"))]
    UnknownKind,
    #[error("{}", .0.refusal())]
    Foreign(Foreign),
    #[error("{}", tr!("the {kind} file is damaged ({cause}). Save or download it again", kind, cause))]
    Damaged { kind: &'static str, cause: String },
    #[error("{}", tr!("the PDF file is encrypted. Open it with its password, and print it from there"))]
    Encrypted,
    #[error("{}", tr!("it is {length} m long, and the limit is {limit} m. Divide it into shorter pages", length = format_args!("{:.1}", .0), limit = LONGEST_SIDE_M))]
    PageTooLarge(f64),
    #[error("{}", tr!("the picture has {width} x {height} pixels, and the limit is {megapixels} megapixels and {side} pixels a side. Scale it down", width = .0, height = .1, megapixels = MOST_PIXELS / 1_000_000, side = LONGEST_SIDE))]
    PictureTooLarge(u32, u32),
    #[error("{}", tr!("decoding the picture would take more than {limit} MiB of memory. Scale it down, or save it as a PNG file", limit = MOST_BYTES >> 20))]
    PictureTooDeep,
    #[error("{}", tr!("at that scale it has more than {limit} million dots. Choose fit-to-page", limit = MOST_PIXELS / 1_000_000))]
    PrintTooLarge,
    #[error("{}", tr!("drawing it takes too long. Print the document to a new PDF file from a viewer, and print that"))]
    OutOfTime,
    #[error("{}", tr!("the text is larger than {limit} MiB. Divide it into several files", limit = MOST_TEXT_BYTES >> 20))]
    TextTooLarge,
    #[error("{}", tr!("no character fits between the margins. Choose smaller margins, fewer columns, or a higher cpi or lpi"))]
    NoRoomForText,
    #[error("{}", tr!("no font is installed. Install fonts-dejavu-core"))]
    NoFont,
    #[error("{}", tr!("cannot run {program}: {cause}. Install {package}", program, cause, package))]
    MissingProgram { program: &'static str, package: &'static str, cause: io::Error },
    #[error("{}", tr!("{program} failed ({cause}). Print the document to a new PDF file from a viewer, and print that", program, cause))]
    ProgramFailed { program: &'static str, cause: String },
    #[error("{}", tr!("cannot use a temporary file: {cause}. Make room in CUPS's temporary folder, or set TMPDIR", cause = .0))]
    Temporary(io::Error),
    #[error("{}", tr!("the file cannot be read: {cause}. Print it again", cause = .0))]
    Unreadable(#[from] io::Error),
}

impl DocumentError {
    /// Whether it concerns one page, and not the file as a whole.
    pub(crate) fn is_of_page(&self) -> bool {
        matches!(self, Self::PageTooLarge(_) | Self::PrintTooLarge | Self::OutOfTime)
    }
}
