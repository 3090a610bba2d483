//! PDF files that were joined end to end, as `cat` does it. A reader would see only one of them.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::path::Path;

use memchr::memmem;
use pj::cups::Cancel;
use tempfile::NamedTempFile;

use super::{Pdf, Style};
use crate::geometry::{Dpi, Scale, Size};
use crate::source::error::DocumentError;
use crate::source::page::{Complaint, Document, Drawing, Page, View};

const SIGNATURE: &[u8] = b"%PDF-";
const BLOCK_BYTES: u64 = 256 * 1024;
/// Readers look this far back from a file's end for its last lines.
const TAIL_BYTES: u64 = 1024;

/// The bytes of each PDF file that the file at `path` consists of.
pub(super) fn parts(path: &Path) -> io::Result<Vec<Range<u64>>> {
    let file = File::open(path)?;
    let (len, mut starts) = (file.metadata()?.len(), vec![0]);
    for block in (0..len).step_by(BLOCK_BYTES as usize) {
        let bytes = read(&file, block..len.min(block + BLOCK_BYTES + SIGNATURE.len() as u64 - 1))?;
        for start in memmem::find_iter(&bytes, SIGNATURE).map(|found| block + found as u64) {
            let previous = starts[starts.len() - 1];
            if is_end(&read(&file, start.saturating_sub(TAIL_BYTES).max(previous)..start)?) {
                starts.push(start);
            }
        }
    }
    let ends = starts.iter().skip(1).copied().chain([len]);
    let mut parts: Vec<Range<u64>> = Vec::new();
    for part in starts.iter().zip(ends).map(|(&start, end)| start..end) {
        // An update may repeat the signature. Its table then lies at an offset that counts from the first part.
        let table =
            table_offset(&read(&file, part.end.saturating_sub(TAIL_BYTES).max(part.start)..part.end)?);
        let is_update = |updated: &Range<u64>| {
            table.is_some_and(|table| {
                table >= part.end - part.start && part.contains(&table.saturating_add(updated.start))
            })
        };
        match parts.last_mut() {
            Some(updated) if is_update(updated) => updated.end = part.end,
            _ => parts.push(part),
        }
    }
    Ok(parts)
}

fn read(file: &File, part: Range<u64>) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; (part.end - part.start) as usize];
    file.read_exact_at(&mut bytes, part.start).map(|()| bytes)
}

/// Whether a PDF file ends with `tail`. A signature within a stream belongs to an attachment.
fn is_end(tail: &[u8]) -> bool {
    memmem::rfind(tail, b"%%EOF").is_some_and(|mark| memmem::find(&tail[mark..], b"stream").is_none())
}

fn table_offset(tail: &[u8]) -> Option<u64> {
    let rest = String::from_utf8_lossy(&tail[memmem::rfind(tail, b"startxref")?..]);
    rest.split_ascii_whitespace().nth(1)?.parse().ok()
}

pub(super) fn copy_of(path: &Path, part: &Range<u64>) -> Result<NamedTempFile, DocumentError> {
    let (mut file, mut copy) = (File::open(path)?, NamedTempFile::new().map_err(DocumentError::Temporary)?);
    file.seek(SeekFrom::Start(part.start))?;
    io::copy(&mut file.take(part.end - part.start), &mut copy).map_err(DocumentError::Temporary)?;
    Ok(copy)
}

/// The pages of all the parts, of which one is open at a time.
pub(super) struct Joined<'a> {
    path: &'a Path,
    parts: Vec<Range<u64>>,
    /// For each part that has been opened so far, the number of its last page.
    last_pages: Vec<u32>,
    open: Option<Part<'a>>,
    printer: Dpi,
    style: Style,
    cancel: &'a Cancel,
}

struct Part<'a> {
    index: usize,
    pdf: Pdf<'a>,
    _copy: NamedTempFile,
}

impl<'a> Joined<'a> {
    pub(super) fn new(
        path: &'a Path,
        parts: Vec<Range<u64>>,
        printer: Dpi,
        style: Style,
        cancel: &'a Cancel,
    ) -> Self {
        Self { path, parts, last_pages: Vec::new(), open: None, printer, style, cancel }
    }

    fn part(&mut self, index: usize) -> Result<&mut Pdf<'a>, DocumentError> {
        let part = match self.open.take().filter(|part| part.index == index) {
            Some(part) => part,
            None => {
                let copy = copy_of(self.path, &self.parts[index])?;
                Part {
                    index,
                    pdf: Pdf::open(copy.path(), self.printer, self.style, self.cancel)?,
                    _copy: copy,
                }
            }
        };
        Ok(&mut self.open.insert(part).pdf)
    }

    /// Opens further parts until one has this `page`, and returns how many pages are then known.
    fn count_up_to(&mut self, page: u32) -> Result<u32, DocumentError> {
        let mut known = self.last_pages.last().copied().unwrap_or(0);
        while known < page && self.last_pages.len() < self.parts.len() {
            known = known.saturating_add(self.part(self.last_pages.len())?.count_pages()?);
            self.last_pages.push(known);
        }
        Ok(known)
    }
}

impl Document for Joined<'_> {
    fn count_pages(&mut self) -> Result<u32, DocumentError> {
        self.count_up_to(u32::MAX)
    }

    fn read(&mut self, number: u32, largest: &dyn Fn(Size) -> Scale) -> Result<Option<Page>, DocumentError> {
        if number > self.count_up_to(number)? {
            return Ok(None);
        }
        let index = self.last_pages.partition_point(|&last| last < number);
        let before = self.last_pages[..index].last().copied().unwrap_or(0);
        self.part(index)?.read(number - before, largest)
    }

    fn draw(&mut self, page: Cow<'_, Page>, view: View) -> Result<Drawing, DocumentError> {
        match &mut self.open {
            Some(part) => part.pdf.draw(page, view),
            None => view.of_pixels(page),
        }
    }

    fn take_complaint(&mut self) -> Option<Complaint> {
        self.open.as_mut()?.pdf.take_complaint()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FILE: &str = "%PDF-1.4\n1 0 obj null endobj and some more bytes\nstartxref\n9\n%%EOF";

    fn lengths(bytes: &str) -> Vec<u64> {
        let file = NamedTempFile::new().unwrap();
        std::fs::write(&file, bytes).unwrap();
        parts(file.path()).unwrap().iter().map(|part| part.end - part.start).collect()
    }

    #[test]
    fn files_are_parted_at_each_signature_that_follows_an_end() {
        let len = FILE.len() as u64;
        assert_eq!(lengths(&format!("{FILE}{FILE}\r\n\0{FILE}")), [len, len + 3, len]);
        for first in BLOCK_BYTES - 6..=BLOCK_BYTES {
            let padding = " ".repeat((first - len) as usize);
            assert_eq!(lengths(&format!("{padding}{FILE}{FILE}")), [first, len]);
        }
    }

    #[test]
    fn an_attachment_and_an_update_are_no_parts() {
        assert_eq!(lengths(&format!("{FILE}\n2 0 obj<<>>stream\n{FILE}\nendstream")).len(), 1);
        assert_eq!(
            lengths(&format!("{FILE}\n%PDF-1.4\nxref\nstartxref\n{}\n%%EOF", FILE.len() + 10)).len(),
            1
        );
    }
}
