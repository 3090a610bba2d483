//! An RJ's pages. Each is collected first, since it begins with its number of lines.

use std::io::{self, Write};
use std::ops::Range;

use pj::model::{Dots, Model, Paper, Span, Stock};
use pj::protocol::rj::Encoder;

use super::Writer;
use super::lines::Lines;
use crate::paper::{StockRequest, Trim, VERY_LONG};

/// What is done to a page once all of it is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Finishing {
    /// Print the ink in the top and bottom margins too.
    pub(crate) fits_ends: bool,
    /// Send the last line first.
    pub(crate) is_reversed: bool,
}

pub(crate) struct PageWriter<W> {
    encoder: Encoder,
    output: W,
    request: StockRequest,
    finishing: Finishing,
    /// The lines of the longest page on a roll.
    most_lines: Dots,
    /// A page of this length is as long as its ink.
    very_long: Dots,
    stock: Stock,
    trim: Trim,
    /// The print area, among `lines`.
    area: Range<usize>,
    lines: Lines,
    /// The lines of each page that the printer gets. Only a page that is too long for it makes several.
    pages: Vec<Range<usize>>,
}

impl<W: Write> PageWriter<W> {
    pub(crate) fn new(
        model: &'static Model,
        encoder: Encoder,
        request: StockRequest,
        finishing: Finishing,
        output: W,
    ) -> Self {
        Self {
            encoder,
            output,
            finishing,
            most_lines: model.custom_limits()[1].lines.len,
            very_long: model.resolution.dots(VERY_LONG),
            stock: request.queue_stock,
            trim: request.trim,
            request,
            area: 0..0,
            lines: Lines::default(),
            pages: Vec::new(),
        }
    }

    fn write(&mut self) -> io::Result<()> {
        let result = self.output.write_all(self.encoder.output());
        self.encoder.clear_output();
        result
    }
}

impl<W: Write> Writer for PageWriter<W> {
    fn as_sent(&self, paper: &Paper) -> Paper {
        let mut sent = *paper;
        if self.finishing.fits_ends && paper.stock.unwrap_or(self.stock).is_roll() {
            sent.lines = Span { start: Dots(0), len: paper.length };
        }
        sent
    }

    fn start_page(&mut self, paper: &Paper, _repeatable: bool) {
        self.stock = paper.stock.unwrap_or(self.stock);
        self.lines.clear();
        // CUPS centres a document on its page, however long that is.
        let trims_both_ends = self.request.trim == Trim::End && paper.length >= self.very_long;
        self.trim = if trims_both_ends { Trim::BothEnds } else { self.request.trim };
        let start = (paper.lines.start - self.as_sent(paper).lines.start).count();
        self.area = start..start + paper.lines.len.count();
    }

    fn line(&mut self, line: &[u8]) -> io::Result<()> {
        self.lines.push(line);
        Ok(())
    }

    fn end_page(&mut self, blank: &[u8]) {
        let trim = if self.stock.is_roll() { self.trim } else { Trim::Nothing };
        self.lines.trim(self.area.clone(), blank, trim);
        if self.finishing.is_reversed {
            self.lines.reverse();
        }
        self.pages = self.lines.pages(blank, self.most_lines.count());
    }

    fn print(&mut self) -> io::Result<usize> {
        for index in 0..self.pages.len() {
            let lines = self.lines.iter().skip(self.pages[index].start).take(self.pages[index].len());
            self.encoder.page(&self.stock, !self.request.names(&self.stock), lines);
            self.write()?;
        }
        Ok(self.pages.len())
    }

    fn end_job(&mut self) -> io::Result<()> {
        self.encoder.end_job();
        self.write()
    }
}
