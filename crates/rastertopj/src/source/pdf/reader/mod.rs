//! The worker's side: it opens a file, checks each page, and draws it.

mod annotations;
mod audit;
mod content;
mod fonts;
mod layers;
mod page;
mod unfit;
mod update;

use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::os::unix::net::UnixStream;
use std::sync::Arc;

use hayro_interpret::hayro_syntax::object::{Array, Dict};
use hayro_interpret::hayro_syntax::{Pdf, PdfData};
use serde::Serialize;

use super::protocol::{Cure, Doubt, Opened, Request};
use crate::pixels::SharedPages;
use crate::sys;
use page::PageReader;

/// A smaller file may stay in memory whole.
const RELEASED_FROM_BYTES: usize = 4 << 20;

/// Answers requests until the parent leaves.
pub(super) fn serve(file: &File, socket: &UnixStream, memory: &SharedPages) -> io::Result<()> {
    let bytes = Arc::new(sys::map_document(file)?);
    let pdf = match open(Arc::clone(&bytes).into()) {
        Ok(pdf) => pdf,
        Err(doubt) => return reply::<Opened>(socket, Err(doubt)),
    };
    reply(
        socket,
        Ok(Opened {
            pages: pdf.pages().len() as u32,
            is_placeholder: is_placeholder(&pdf),
            update: update::for_paper(&pdf),
        }),
    )?;
    let mut reader = PageReader::new(&pdf);
    for line in BufReader::new(socket).lines() {
        match serde_json::from_str(&line?)? {
            Request::Measure(page) => reply(socket, reader.measure(page))?,
            Request::HasMarks => reply(socket, Ok(reader.has_marks()))?,
            Request::Draw { page, frame, slot, is_rewritten } => {
                let mut pixels = memory.open(slot, frame.part.area() as usize)?;
                reply(socket, reader.draw(page, &frame, is_rewritten, &mut pixels))?;
                if bytes.len() >= RELEASED_FROM_BYTES {
                    sys::release(&bytes);
                }
            }
        }
    }
    Ok(())
}

fn open(bytes: PdfData) -> Result<Pdf, Doubt> {
    let pdf = Pdf::new(bytes).map_err(|error| Cure::Rewrite.of(format!("{error:?}")))?;
    // hayro passes over the pages that it cannot find.
    let stated = catalog(&pdf).get::<Dict<'_>>("Pages").and_then(|tree| tree.get::<usize>("Count"));
    if stated.is_none_or(|stated| stated > pdf.pages().len()) || pdf.pages().is_empty() {
        return Err(Cure::Rewrite.of("pages are missing"));
    }
    Ok(pdf)
}

/// A static XFA form has true pages too, with fields of the ordinary kind.
fn is_placeholder(pdf: &Pdf) -> bool {
    let catalog = catalog(pdf);
    let Some(form) = catalog.get::<Dict<'_>>("AcroForm").filter(|form| form.contains_key("XFA")) else {
        return false;
    };
    let has_fields = form.get::<Array<'_>>("Fields").is_some_and(|fields| fields.raw_iter().next().is_some());
    catalog.get::<bool>("NeedsRendering").unwrap_or(!has_fields && pdf.pages().len() == 1)
}

fn catalog(pdf: &Pdf) -> Dict<'_> {
    pdf.xref().get(pdf.xref().root_id()).unwrap_or_default()
}

fn reply<T: Serialize>(mut socket: &UnixStream, answer: Result<T, Doubt>) -> io::Result<()> {
    let mut line = serde_json::to_vec(&answer)?;
    line.push(b'\n');
    socket.write_all(&line)
}

/// Draws a small part of a file's first page, with no worker to catch a crash.
#[cfg(fuzzing)]
pub(crate) fn draw_in_process(bytes: Vec<u8>) {
    use super::protocol::{Frame, Style};
    use crate::geometry::{Dpi, Rect, Turn};

    let Ok(pdf) = open(bytes.into()) else { return };
    update::for_paper(&pdf);
    let (part, mut reader) = (Rect::of_size([150, 120]), PageReader::new(&pdf));
    for (style, turn) in [(Style::SolidType, Turn::None), (Style::TrueTones, Turn::Left)] {
        let frame = Frame { dots_per_unit: 1.5, part, turn, printer: Dpi(108.0), style };
        let _ = reader.draw(1, &frame, style == Style::TrueTones, &mut vec![0; part.area() as usize]);
    }
}
