//! Puts rows of dots on the paper, and writes them as a printer's commands. It holds no CUPS type.

mod lines;
mod placer;
mod pocketjet;
mod rj;

pub(crate) use pocketjet::LineWriter;
pub(crate) use rj::{Finishing, PageWriter};

use std::io;

use pj::model::Paper;

use crate::geometry::Size;
use crate::layout::Placement;
use crate::render::halftone::ImageSettings;
use placer::LinePlacer;

/// Writes raster lines as one family's commands, and whole commands only.
pub(crate) trait Writer {
    /// `paper`, with the lines of it that the writer takes in place of its print area's.
    fn as_sent(&self, paper: &Paper) -> Paper;

    /// Only a `repeatable` page can be printed twice.
    fn start_page(&mut self, paper: &Paper, repeatable: bool);

    /// Takes the next line. An empty one has no dots.
    fn line(&mut self, line: &[u8]) -> io::Result<()>;

    /// Follows the last line. `blank` is a line with nothing but background.
    fn end_page(&mut self, blank: &[u8]);

    /// Prints one copy of the page that has ended, and returns how many pages the printer makes of it.
    fn print(&mut self) -> io::Result<usize>;

    /// After a page that was broken off, this still leaves the printer ready.
    fn end_job(&mut self) -> io::Result<()>;
}

pub(crate) struct Job {
    image: ImageSettings,
    writer: Box<dyn Writer>,
    /// How far every page moves to the right and down, before it is mirrored.
    offset: Size,
    /// How often each page from now on is printed.
    pub(crate) copies: u32,
}

impl Job {
    pub(crate) fn start(image: ImageSettings, writer: Box<dyn Writer>) -> Self {
        Self { image, writer, offset: [0; 2], copies: 1 }
    }

    pub(crate) fn moved(self, offset: Size) -> Self {
        Self { offset, ..self }
    }

    pub(crate) fn image(&self) -> ImageSettings {
        self.image
    }

    /// `paper`, with all the lines that can be printed. On a roll those may include its margins.
    pub(crate) fn as_sent(&self, paper: &Paper) -> Paper {
        self.writer.as_sent(paper)
    }

    /// The page then takes the rows of a bitmap of `size`.
    pub(crate) fn start_page(&mut self, placement: &Placement, size: Size) -> io::Result<Page<'_>> {
        self.writer.start_page(&placement.paper, self.copies > 1);
        let mut moved = Placement { window: placement.window.moved(self.offset), ..placement.clone() };
        moved.position.offset = [0, 1].map(|axis| placement.position.offset[axis] + self.offset[axis]);
        let mut placer = LinePlacer::new(&self.as_sent(&placement.paper), &moved, size, &self.image);
        placer.start(|line| self.writer.line(line))?;
        Ok(Page { job: self, placer })
    }

    pub(crate) fn end(mut self) -> io::Result<()> {
        self.writer.end_job()
    }
}

pub(crate) struct Page<'a> {
    job: &'a mut Job,
    placer: LinePlacer,
}

impl Page<'_> {
    pub(crate) fn row(&mut self, dots: &[u8]) -> io::Result<()> {
        self.placer.place(dots).map_or(Ok(()), |line| self.job.writer.line(line))
    }

    /// Whether any of the rows so far had ink outside the print area.
    pub(crate) fn has_lost_ink(&self) -> bool {
        self.placer.has_lost_ink()
    }

    /// Follows the last row. Each step of the result prints a copy, and gives the pages that the printer makes of it.
    pub(crate) fn end(self) -> io::Result<impl Iterator<Item = io::Result<usize>>> {
        let Self { job, mut placer } = self;
        placer.end(|line| job.writer.line(line))?;
        job.writer.end_page(placer.blank_line());
        Ok((0..job.copies).map(move |_| job.writer.print()))
    }
}
