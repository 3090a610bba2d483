//! The pages that Poppler has rewritten. Starting it takes longer than a page does, so they come in batches.

use std::ops::RangeInclusive;

use super::file::{PdfFile, Surroundings};
use super::poppler;
use crate::geometry::Dpi;
use crate::source::error::DocumentError;

/// Each batch is this many times as long as the last, so that the first page does not wait for many others.
const GROWTH: u32 = 4;
const LONGEST_BATCH: u32 = 256;

pub(super) struct Batch<'a> {
    pub(super) pages: RangeInclusive<u32>,
    /// `None` if Poppler has failed, or if its file cannot be opened.
    pub(super) file: Option<PdfFile<'a>>,
    /// Only a batch of one page has one.
    pub(super) complaint: Option<String>,
}

pub(super) struct Rewritten<'a> {
    surroundings: Surroundings<'a>,
    printer: Dpi,
    batch: Option<Batch<'a>>,
    next_len: u32,
}

impl<'a> Rewritten<'a> {
    pub(super) fn new(surroundings: Surroundings<'a>, printer: Dpi) -> Self {
        Self { surroundings, printer, batch: None, next_len: 1 }
    }

    /// The batch that holds `page` of the `original`.
    pub(super) fn batch(
        &mut self,
        original: &PdfFile<'_>,
        page: u32,
    ) -> Result<&mut Batch<'a>, DocumentError> {
        if let Some(batch) = self.batch.take().filter(|batch| batch.pages.contains(&page)) {
            return Ok(self.batch.insert(batch));
        }
        // Batches begin at multiples of their length, which serves pages in reverse order too.
        let first = (page - 1) / self.next_len * self.next_len + 1;
        let mut batch =
            self.rewrite(original, first..=original.pages.min(first.saturating_add(self.next_len - 1)))?;
        let is_clean = batch.file.is_some() && batch.complaint.is_none();
        self.next_len = if is_clean { LONGEST_BATCH.min(self.next_len * GROWTH) } else { 1 };
        // Poppler does not say which page it complains of.
        if !is_clean && batch.pages != (page..=page) {
            batch = self.rewrite(original, page..=page)?;
        }
        Ok(self.batch.insert(batch))
    }

    fn rewrite(
        &self,
        original: &PdfFile<'_>,
        pages: RangeInclusive<u32>,
    ) -> Result<Batch<'a>, DocumentError> {
        match poppler::rewrite(&original.path, Some(&pages), self.printer, self.surroundings.cancel) {
            Ok((copy, complaint)) => {
                let file = PdfFile::open_copy(copy, &self.surroundings)?.ok();
                Ok(Batch {
                    file: file.filter(|file| file.pages as usize == pages.clone().count()),
                    pages,
                    complaint,
                })
            }
            // Poppler's other program may still draw the page.
            Err(DocumentError::ProgramFailed { .. }) => Ok(Batch { pages, file: None, complaint: None }),
            Err(error) => Err(error),
        }
    }
}
