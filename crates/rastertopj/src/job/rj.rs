//! An RJ's pages. Each is collected first, since it begins with its number of lines.

use std::io::{self, Write};
use std::ops::Range;

use pj::model::{Dots, Model, Span, Stock};
use pj::protocol::rj::{Encoder, JobSettings};

use super::Writer;
use crate::place::{Fit, Layout, Lines, StockRequest, Trim};

/// What is done to a page once all of it is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Finishing {
    pub(crate) trim: Trim,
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
    stock: Stock,
    /// The print area, among `lines`.
    area: Range<usize>,
    lines: Lines,
}

impl<W: Write> PageWriter<W> {
    pub(crate) fn new(
        model: &'static Model,
        settings: JobSettings,
        request: StockRequest,
        finishing: Finishing,
        output: W,
    ) -> Self {
        Self {
            encoder: Encoder::new(model, settings),
            output,
            request,
            finishing,
            most_lines: model.custom_limits()[1].lines.len,
            stock: request.widest_roll,
            area: 0..0,
            lines: Lines::default(),
        }
    }

    fn write(&mut self) -> io::Result<()> {
        let result = self.output.write_all(self.encoder.output());
        self.encoder.clear_output();
        result
    }
}

impl<W: Write> Writer for PageWriter<W> {
    fn start_page(&mut self, layout: &Layout, _repeatable: bool) -> Span {
        let paper = layout.paper;
        self.stock = paper.stock.unwrap_or(self.stock);
        self.lines.clear();
        let takes_margins = self.finishing.fits_ends && paper.length <= self.most_lines;
        let area = Span { len: paper.lines.len.min(self.most_lines), ..paper.lines };
        let wanted = if takes_margins { Span { start: Dots(0), len: paper.length } } else { area };
        let start = (area.start - wanted.start).count();
        self.area = start..start + area.len.count();
        wanted
    }

    fn line(&mut self, line: &[u8]) -> io::Result<()> {
        self.lines.push(line);
        Ok(())
    }

    fn end_page(&mut self, blank: &[u8]) -> Fit {
        let area = self.area.clone();
        let fit = if self.stock.is_roll() {
            self.lines.fit_to_roll(area, blank, self.finishing.trim);
            Fit::InPlace
        } else {
            self.lines.fit_to_label(area, blank)
        };
        if self.finishing.is_reversed {
            self.lines.reverse();
        }
        fit
    }

    fn print(&mut self) -> io::Result<()> {
        self.encoder.page(&self.stock, !self.request.names(&self.stock), self.lines.iter());
        self.write()
    }

    fn end_job(&mut self) -> io::Result<()> {
        self.encoder.end_job();
        self.write()
    }
}
