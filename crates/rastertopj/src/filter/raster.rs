//! Prints CUPS raster: all of `rastertopj`'s work, and the end of a job that `doctopj` hands over.

use std::cmp::Ordering;
use std::fs::File;
use std::io::{BufRead, Seek};

use log::info;
use pj::cups::Invocation;
use pj::tr;

use super::pages::check_printed;
use super::state::{Failure, Filter, clipped_by_offset};
use super::warnings::Topic;
use crate::input::Input;
use crate::page::Bitmap;
use crate::raster::{RasterError, RasterPage, RasterReader};
use crate::stock::{Fit, RasterSink, clipping_advice};

/// Copies on the command line replace those in the headers; the two are never multiplied.
pub(super) fn print(filter: &mut Filter<'_>, invocation: &Invocation) -> Result<(), Failure> {
    let (passes, page_copies) = match invocation.copies.get() {
        1 => (1, None),
        copies if filter.settings.collate => (copies, Some(1)),
        copies => (1, Some(copies)),
    };
    for pass in 0..passes {
        if pass > 0 {
            (&invocation.input).rewind().map_err(Failure::Rewind)?;
        }
        print_pages(filter, &invocation.input, page_copies)?;
    }
    Ok(())
}

/// `page_copies` replaces the number in each page's header.
pub(super) fn print_pages(
    filter: &mut Filter<'_>,
    file: &File,
    page_copies: Option<u32>,
) -> Result<(), Failure> {
    let input = Input::new(file, filter.progress.cancel);
    let mut reader = RasterReader::new(input).map_err(|error| Failure::Raster(1, error))?;
    let mut number = 1;
    while let Some(mut raster) =
        reader.next_page(filter.settings.model).map_err(|error| Failure::Raster(number, error))?
    {
        raster.copies = page_copies.unwrap_or(raster.copies);
        print_page(filter, &mut reader, &raster, number)?;
        number += 1;
    }
    check_printed(filter, number > 1)
}

/// A page's rows down to its first ink, which show whether the page is blank before any of it is sent.
#[derive(Default)]
struct FirstRows {
    white: Vec<u8>,
    white_count: usize,
    inked: Option<Vec<u8>>,
}

impl FirstRows {
    fn read(reader: &mut RasterReader<impl BufRead>, bitmap: &Bitmap) -> Result<Self, RasterError> {
        let mut rows = Self { white: vec![bitmap.format.white(); bitmap.row_bytes()], ..Self::default() };
        while rows.inked.is_none() && rows.white_count < bitmap.height.count() {
            match reader.next_row(bitmap)? {
                row if row == rows.white => rows.white_count += 1,
                row => rows.inked = Some(row.to_vec()),
            }
        }
        Ok(rows)
    }

    fn get(&self, y: usize) -> Option<&[u8]> {
        match y.cmp(&self.white_count) {
            Ordering::Less => Some(&self.white),
            Ordering::Equal => self.inked.as_deref(),
            Ordering::Greater => None,
        }
    }
}

fn print_page(
    Filter { job, renderer, settings, progress, warnings }: &mut Filter<'_>,
    reader: &mut RasterReader<impl BufRead>,
    raster: &RasterPage,
    number: u64,
) -> Result<(), Failure> {
    let bitmap = &raster.page.bitmap;
    let unreadable = |error| Failure::Raster(number, error);
    let mut first_rows = FirstRows::default();
    if settings.skips_blank {
        first_rows = FirstRows::read(reader, bitmap).map_err(unreadable)?;
        if first_rows.inked.is_none() {
            return progress.go_on();
        }
    }
    let layout = settings.lay_out(&raster.page);
    warnings
        .once(Topic::Distortion, layout.distortion.and_then(|distortion| distortion.advice(&raster.page)));
    warnings.once(Topic::Conflict, settings.conflict(&layout.paper));

    job.copies = raster.copies;
    let (mut sink, halftoner) =
        (RasterSink::start(job, bitmap, &layout, settings.may_move)?, renderer.halftoner());
    halftoner.start_page(bitmap);
    for y in 0..bitmap.height.count() {
        let row = first_rows.get(y).map_or_else(|| reader.next_row(bitmap), Ok).map_err(unreadable)?;
        progress.row()?;
        halftoner.row(row, |dots| sink.row(dots))?;
    }
    let (page, fit) = sink.end(settings.printer())?;
    match fit {
        _ if settings.has_offset() && page.has_lost_ink() => {
            warnings.about(number, Topic::Clipping, || clipped_by_offset(number))
        }
        Fit::InPlace => {}
        Fit::MovedIn => {
            info!("{}", tr!("Page {page} reaches into the paper's margins and was moved in", page = number))
        }
        Fit::BarsShortened => warnings.about(number, Topic::ShortBars, || {
            tr!(
                "The bars of a barcode on page {page} were shortened to fit the label. \
                 Choose fit-to-page to shrink the page evenly instead",
                page = number
            )
        }),
        Fit::Clipped => warnings.about(number, Topic::Clipping, || {
            let advice = clipping_advice(&raster.page, &layout, settings.model.resolution);
            tr!(
                "Part of page {page} is outside the print area and was clipped. {advice}",
                page = number,
                advice
            )
        }),
    }
    progress.print(page)
}
