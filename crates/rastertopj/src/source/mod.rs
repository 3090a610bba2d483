//! The documents that `doctopj` reads: each page's pixels, at any scale.

mod pdf;
mod picture;
mod program;
mod raster;
mod spool;
mod stock_filters;
pub(crate) mod text;

pub(crate) use program::Tool;
pub(crate) use spool::Spool;
pub(crate) use stock_filters::{StockFilters, text_as_pdf};

use std::io;

use pj::cups::Cancel;
use pj::tr;

use crate::geometry::{Dpi, Rect, Scale, Size};
use crate::pixels::Greymap;
use pdf::Pdf;
use picture::Picture;
use raster::Raster;

/// The most pixels that a page may have, as it is read or as it is printed. Each takes a byte.
const MOST_PIXELS: i64 = 120_000_000;

#[derive(Debug, thiserror::Error)]
pub(crate) enum DocumentError {
    #[error("{}", tr!("the file is empty. Save or download it again"))]
    Empty,
    #[error("{}", tr!("it is not a PDF, PNG, JPEG, GIF, TIFF or text file. Save it as one of those"))]
    UnknownKind,
    #[error("{}", tr!("the {kind} file is damaged ({cause}). Save or download it again", kind, cause))]
    Damaged { kind: &'static str, cause: String },
    #[error("{}", tr!("the PDF file is encrypted. Open it with its password, and print it from there"))]
    Encrypted,
    #[error("{}", tr!("it is {length} m long, and the limit is {limit} m. Divide it into shorter pages", length = format_args!("{:.1}", .0), limit = pdf::LONGEST_SIDE_M))]
    PageTooLarge(f64),
    #[error("{}", tr!("the picture has {width} x {height} pixels, and the limit is {megapixels} megapixels and {side} pixels a side. Scale it down", width = .0, height = .1, megapixels = MOST_PIXELS / 1_000_000, side = picture::LONGEST_SIDE))]
    PictureTooLarge(u32, u32),
    #[error("{}", tr!("decoding the picture would take more than {limit} MiB of memory. Scale it down, or save it as a PNG file", limit = picture::MOST_BYTES >> 20))]
    PictureTooDeep,
    #[error("{}", tr!("at that scale it has more than {limit} million dots. Choose fit-to-page", limit = MOST_PIXELS / 1_000_000))]
    PrintTooLarge,
    #[error("{}", tr!("the text is larger than {limit} MiB. Divide it into several files", limit = spool::MOST_TEXT_BYTES >> 20))]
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
        matches!(self, Self::PageTooLarge(_) | Self::PrintTooLarge)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Pdf,
    Picture(picture::Format),
    /// A picture that only CUPS's own filters read, under the name of one that we do.
    OtherPicture,
    Text,
    /// PWG raster or Apple raster.
    Raster,
}

impl Kind {
    /// Goes by the first bytes, since the `stated` type is the one that the job had before any earlier filter.
    fn of(head: &[u8], stated: Option<&str>) -> Result<Self, DocumentError> {
        let is_text = || text::is_text(head);
        let may_be_text =
            matches!(stated, None | Some("application/octet-stream")) && !head.starts_with(b"%!");
        match head {
            [] => Err(DocumentError::Empty),
            [b'%', b'P', b'D', b'F', b'-', ..] => Ok(Self::Pdf),
            // A receipt may well begin with "BM" or "P1".
            _ if stated == Some("text/plain") && is_text() => Ok(Self::Text),
            [b'R', b'a', b'S', b'2', ..] | [b'U', b'N', b'I', b'R', b'A', b'S', b'T', 0, ..] => {
                Ok(Self::Raster)
            }
            [b'P', b'1'..=b'6', b'\n' | b'\r' | b' ', ..] => Ok(Self::OtherPicture),
            [b'B', b'M', ..] if !is_text() => Ok(Self::OtherPicture),
            _ => match picture::Format::of(head) {
                Some(format) => Ok(Self::Picture(format)),
                None if head.windows(5).any(|bytes| bytes == b"%PDF-") => Ok(Self::Pdf),
                None if may_be_text && is_text() => Ok(Self::Text),
                None => Err(DocumentError::UnknownKind),
            },
        }
    }
}

/// The page that is wanted now, and the last of the consecutive pages that will be wanted after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    pub(crate) page: u32,
    pub(crate) last: u32,
}

/// The first look at a page. Most pages are printed from these very pixels.
#[derive(Debug)]
pub(crate) struct Proof {
    pub(crate) pixels: Greymap,
    pub(crate) source: Source,
}

impl Proof {
    /// The page's size in dots at 100%. For a picture that is its size in pixels.
    pub(crate) fn true_size(&self) -> Size {
        let scale =
            if let Source::Drawn(scale) | Source::Raster(scale) = self.source { scale } else { Scale::FULL };
        self.pixels.size().map(|side| (Scale::FULL / scale).of(side))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Source {
    /// A page with a true size, which was drawn at this share of it.
    Drawn(Scale),
    /// A page with a true size, which its sender has drawn at this share of it.
    Raster(Scale),
    /// A picture, with the resolution that its file states.
    Picture(Option<Dpi>),
}

pub(crate) trait Document {
    /// For a PDF file this takes a program of its own, so ask only if it matters.
    fn count_pages(&mut self) -> Result<u32, DocumentError>;

    /// A page with a true size is drawn at `scale`, or smaller if it is huge. Returns `None` past the last page.
    fn proof(&mut self, run: Run, scale: Scale) -> Result<Option<Proof>, DocumentError>;

    /// The pixels of `part.scaled(zoom)`, where `part` lies in the page's proof.
    fn redraw(
        &mut self,
        _run: Run,
        proof: &Proof,
        part: Rect,
        zoom: Scale,
    ) -> Result<Greymap, DocumentError> {
        check_print_size(part.scaled(zoom))?;
        picture::resample(&proof.pixels, part, part.scaled(zoom).size())
    }

    /// What the renderer has said, since the last call, about content that it could not draw.
    fn take_complaint(&mut self) -> Option<String> {
        None
    }
}

/// Returns `None` for a file that has to go through CUPS's own filters.
pub(crate) fn open<'a>(
    spool: &'a Spool,
    printer: Dpi,
    cancel: &'a Cancel,
) -> Result<Option<Box<dyn Document + 'a>>, DocumentError> {
    Ok(match spool.kind() {
        Kind::Pdf => Some(Box::new(Pdf::new(spool.path(), printer, cancel))),
        Kind::Picture(format) => Picture::open(spool.path(), format, cancel)?.map(|it| Box::new(it) as _),
        Kind::Raster => Some(Box::new(Raster::new(spool.path(), printer, cancel))),
        Kind::OtherPicture | Kind::Text => None,
    })
}

fn check_print_size(pixels: Rect) -> Result<(), DocumentError> {
    if pixels.area() > MOST_PIXELS { Err(DocumentError::PrintTooLarge) } else { Ok(()) }
}
