//! PDF files. We draw their pages ourselves, and turn to Poppler for a page that we cannot vouch for.
//!
//! `worker` is a child process that runs `reader`, which checks a page and has hayro interpret it for our `device`.

mod device;
mod file;
mod joined;
mod poppler;
mod protocol;
mod reader;
mod rewritten;
mod worker;

pub(crate) use protocol::Style;
#[cfg(fuzzing)]
pub(crate) use reader::draw_in_process;

use std::borrow::Cow;
use std::path::Path;
use std::rc::Rc;

use log::debug;
use pj::cups::Cancel;
use pj::tr;
use tempfile::NamedTempFile;

use super::error::{DocumentError, LONGEST_SIDE_M};
use super::page::{Complaint, Document, Drawing, Lettering, Origin, Page, View};
use crate::geometry::{Dpi, Rect, Scale, Size, Turn};
use crate::pixels::{Greymap, SharedPages};
use file::{PdfFile, Surroundings};
use joined::Joined;
use poppler::{POINTS_PER_INCH, damaged};
use protocol::{Cure, Drawn, Frame, PageBox, Request};
use rewritten::Rewritten;
use worker::Answer;

const POINTS_PER_M: f64 = POINTS_PER_INCH / 0.0254;
/// A larger page is first drawn smaller. This is a receipt of 12 m on the widest RJ.
const MOST_LOOK_PIXELS: f64 = 80e6;
/// A page whose short side has more dots than A3 at 300 dpi is a poster. It is sure to shrink, unless it is
/// nearly empty, so its first look has no more pixels than an A4 sheet.
const POSTER_DOTS: i32 = 3600;
const MOST_POSTER_PIXELS: f64 = 8e6;
/// A page that is this many dots over a whole number gets no further dot, since files round their sizes.
const SIZE_ROUNDING: f64 = 0.002;

/// The page that was read last.
#[derive(Clone, Copy, Default)]
struct Current {
    number: u32,
    dots_per_unit: f64,
    has_marks: bool,
    /// What Poppler had to do for it.
    cure: Option<Cure>,
}

pub(super) fn open<'a>(
    path: &'a Path,
    printer: Dpi,
    style: Style,
    cancel: &'a Cancel,
) -> Result<Box<dyn Document + 'a>, DocumentError> {
    Ok(match joined::parts(path)? {
        parts if parts.len() > 1 => Box::new(Joined::new(path, parts, printer, style, cancel)),
        _ => Box::new(Pdf::open(path, printer, style, cancel)?),
    })
}

struct Pdf<'a> {
    file: PdfFile<'a>,
    rewritten: Rewritten<'a>,
    /// `file` is Poppler's copy of a file that we could not open.
    is_rewritten: bool,
    surroundings: Surroundings<'a>,
    printer: Dpi,
    style: Style,
    current: Current,
    complaint: Option<Complaint>,
}

impl<'a> Pdf<'a> {
    fn open(path: &Path, printer: Dpi, style: Style, cancel: &'a Cancel) -> Result<Self, DocumentError> {
        let surroundings = Surroundings { memory: Rc::new(SharedPages::new()?), cancel };
        let (file, is_rewritten, complaint) = match PdfFile::open(path, &surroundings)? {
            Ok(file) => {
                let complaint = file.is_placeholder.then_some(Complaint::Placeholder);
                (file, false, complaint)
            }
            Err(doubt) => {
                debug!("Poppler rewrites the file: {:?}", doubt.cause);
                let (copy, complaint) = poppler::rewrite(path, None, printer, cancel)?;
                let file =
                    PdfFile::open_copy(copy, &surroundings)?.map_err(|_| damaged(tr!("it has no pages")))?;
                (file, true, complaint.map(Complaint::OfFile))
            }
        };
        let rewritten = Rewritten::new(surroundings.clone(), printer);
        Ok(Self {
            file,
            rewritten,
            is_rewritten,
            surroundings,
            printer,
            style,
            current: Current::default(),
            complaint,
        })
    }

    /// Draws the current page in the first way that leaves no doubt.
    fn draw_frame(&mut self, frame: Frame) -> Result<(Drawing, Drawn), DocumentError> {
        let (number, memory) = (self.current.number, Rc::clone(&self.surroundings.memory));
        if self.current.cure.is_none() {
            match draw_own(&mut self.file, &memory, number, frame, self.is_rewritten)? {
                Ok(drawn) => return Ok(drawn),
                Err(doubt) => self.turn_to(doubt.cure, &doubt.cause),
            }
        }
        let (mut path, mut page) = (self.file.path.clone(), number);
        // Poppler draws annotations for the screen, unless it has first rewritten them for paper.
        if self.current.cure == Some(Cure::Rewrite) || self.current.has_marks {
            let batch = self.rewritten.batch(&self.file, number)?;
            self.complaint = self.complaint.take().or(batch.complaint.clone().map(Complaint::OfPage));
            // A page that was rewritten with a complaint may lack what the other program would draw.
            if let Some(file) = batch.file.as_mut().filter(|_| batch.complaint.is_none()) {
                (path, page) = (file.path.clone(), number - batch.pages.start() + 1);
                if self.current.cure == Some(Cure::Rewrite) {
                    match draw_own(file, &memory, page, frame, true)? {
                        Ok(drawn) => return Ok(drawn),
                        Err(doubt) => self.turn_to(Cure::Draw, &doubt.cause),
                    }
                }
            }
        }
        let (pixels, complaint) = poppler::draw(&path, page, &frame, self.surroundings.cancel)?;
        self.complaint = self.complaint.take().or(complaint.map(Complaint::OfPage));
        Ok((Drawing { pixels, lettering: Lettering::Unknown }, Drawn::default()))
    }

    fn turn_to(&mut self, cure: Cure, cause: &str) {
        let verb = if cure == Cure::Rewrite { "rewrites" } else { "draws" };
        debug!("Poppler {verb} page {}: {cause:?}", self.current.number);
        self.current.cure = Some(cure);
    }

    fn frame(&self, part: Rect, zoom: Scale, turn: Turn) -> Frame {
        Frame {
            dots_per_unit: self.current.dots_per_unit * zoom.0,
            part,
            turn,
            printer: self.printer,
            style: self.style,
        }
    }
}

fn draw_own(
    file: &mut PdfFile<'_>,
    memory: &SharedPages,
    page: u32,
    frame: Frame,
    is_rewritten: bool,
) -> Answer<(Drawing, Drawn)> {
    let (slot, lease) = memory.lease(frame.part.area() as usize)?;
    let lettering = if frame.style == Style::SolidType { Lettering::Stated } else { Lettering::Unknown };
    let answer = file.ask(Request::Draw { page, frame, slot, is_rewritten })?;
    Ok(answer.map(|drawn| (Drawing { pixels: Greymap::shared(frame.size()[0], lease), lettering }, drawn)))
}

impl Document for Pdf<'_> {
    fn count_pages(&mut self) -> Result<u32, DocumentError> {
        Ok(self.file.pages)
    }

    fn read(&mut self, number: u32, largest: &dyn Fn(Size) -> Scale) -> Result<Option<Page>, DocumentError> {
        if number > self.file.pages {
            return Ok(None);
        }
        let PageBox { size, unit, has_marks } =
            self.file.ask(Request::Measure(number))?.map_err(|_| damaged(tr!("a page has no size")))?;
        let metres = size[0].max(size[1]) * unit / POINTS_PER_M;
        if metres > LONGEST_SIDE_M {
            return Err(DocumentError::PageTooLarge(metres));
        }
        let full = unit * self.printer.0 / POINTS_PER_INCH;
        let dots =
            |scale: Scale| size.map(|side| ((side * full * scale.0 - SIZE_ROUNDING).ceil() as i32).max(1));
        let is_poster = dots(Scale::FULL).iter().all(|&side| side > POSTER_DOTS);
        let most_pixels = if is_poster { MOST_POSTER_PIXELS } else { MOST_LOOK_PIXELS };
        let scale = largest(dots(Scale::FULL)).min(Scale((most_pixels / (size[0] * size[1])).sqrt() / full));
        self.current = Current { number, dots_per_unit: full * scale.0, has_marks, cure: None };

        let (drawing, Drawn { text, missing }) =
            self.draw_frame(self.frame(Rect::of_size(dots(scale)), Scale::FULL, Turn::None))?;
        // Poppler succeeds even if it could draw nothing.
        if let Some(Complaint::OfPage(words) | Complaint::OfFile(words)) = &self.complaint
            && self.file.pages == 1
            && drawing.pixels.ink_box().is_none()
        {
            return Err(damaged(words));
        }
        self.complaint = self.complaint.take().or(missing.map(Complaint::NoFont));
        Ok(Some(Page { drawing, origin: Origin::Sized(scale), text }))
    }

    fn draw(&mut self, page: Cow<'_, Page>, view: View) -> Result<Drawing, DocumentError> {
        if view.zoom.is(Scale::FULL) {
            return view.of_pixels(page);
        }
        drop(page);
        Ok(self.draw_frame(self.frame(view.checked_part()?, view.zoom, view.turn))?.0)
    }

    fn take_complaint(&mut self) -> Option<Complaint> {
        self.complaint.take()
    }
}

/// A copy of a file, if one is needed, and what even that lacks.
type Flattened = (Option<NamedTempFile>, Option<Complaint>);

/// One file with the pages of all the joined parts, which hold their annotations and layers as they are meant for paper.
pub(super) fn flattened(path: &Path, printer: Dpi, cancel: &Cancel) -> Result<Flattened, DocumentError> {
    let parts = joined::parts(path)?;
    if parts.len() == 1 {
        return flattened_part(path, printer, cancel);
    }
    let (mut copies, mut first_complaint) = (Vec::new(), None);
    for part in &parts {
        let copy = joined::copy_of(path, part)?;
        let (flat, complaint) = flattened_part(copy.path(), printer, cancel)?;
        copies.push(flat.unwrap_or(copy).into_temp_path());
        first_complaint = first_complaint.or(complaint);
    }
    Ok((Some(poppler::unite(&copies, cancel)?), first_complaint))
}

fn flattened_part(path: &Path, printer: Dpi, cancel: &Cancel) -> Result<Flattened, DocumentError> {
    let surroundings = Surroundings { memory: Rc::new(SharedPages::new()?), cancel };
    // CUPS's filters may read what we cannot, and say why if they do not.
    let Ok(mut file) = PdfFile::open(path, &surroundings)? else { return Ok((None, None)) };
    let complaint = file.is_placeholder.then_some(Complaint::Placeholder);
    if file.copy.is_none() && file.ask(Request::HasMarks)? == Ok(false) {
        return Ok((None, complaint));
    }
    Ok((Some(poppler::rewrite(&file.path, None, printer, cancel)?.0), complaint))
}
