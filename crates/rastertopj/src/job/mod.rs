//! The core of the driver: start job, start page, row, end page, end job. It holds no CUPS type.

mod pocketjet;
mod rj;

pub(crate) use pocketjet::LineWriter;
pub(crate) use rj::{Finishing, PageWriter};

use std::io;

use pj::model::Span;

use crate::halftone::{Halftoner, ImageSettings};
use crate::page::Bitmap;
use crate::place::{Fit, Layout, LinePlacer, Turner};

/// Writes raster lines as one family's commands, and whole commands only.
pub(crate) trait Writer {
    /// Returns the lines of the sheet that it wants. Only a `repeatable` page can be printed twice.
    fn start_page(&mut self, layout: &Layout, repeatable: bool) -> Span;

    /// Takes the next line. An empty one has no dots.
    fn line(&mut self, line: &[u8]) -> io::Result<()>;

    /// Follows the last line. `blank` is a line with nothing but background.
    fn end_page(&mut self, blank: &[u8]) -> Fit;

    /// Prints one copy of the page that has ended.
    fn print(&mut self) -> io::Result<()>;

    /// After a page that was broken off, this still leaves the printer ready.
    fn end_job(&mut self) -> io::Result<()>;
}

pub(crate) struct Job {
    image: ImageSettings,
    halftoner: Halftoner,
    writer: Box<dyn Writer>,
}

impl Job {
    pub(crate) fn start(image: ImageSettings, writer: Box<dyn Writer>) -> Self {
        Self { image, halftoner: Halftoner::new(image), writer }
    }

    pub(crate) fn start_page(
        &mut self,
        bitmap: &Bitmap,
        layout: &Layout,
        repeatable: bool,
    ) -> io::Result<Page<'_>> {
        self.halftoner.start_page(bitmap);
        let mut wanted = *layout;
        wanted.paper.lines = self.writer.start_page(layout, repeatable);
        let placer = LinePlacer::new(&wanted, &self.image);
        (0..placer.lines_above()).try_for_each(|_| self.writer.line(&[]))?;
        Ok(Page {
            halftoner: &mut self.halftoner,
            turner: layout.is_turned().then(|| Turner::new(bitmap)),
            placer,
            writer: &mut *self.writer,
        })
    }

    pub(crate) fn end(mut self) -> io::Result<()> {
        self.writer.end_job()
    }
}

pub(crate) struct Page<'a> {
    halftoner: &'a mut Halftoner,
    turner: Option<Turner>,
    placer: LinePlacer,
    writer: &'a mut dyn Writer,
}

impl Page<'_> {
    /// Takes the next row. Lines may lag behind the rows, until the page ends.
    pub(crate) fn row(&mut self, row: &[u8]) -> io::Result<()> {
        self.halftoner.row(row, |dots| match &mut self.turner {
            Some(turner) => {
                turner.take(dots);
                Ok(())
            }
            None => self.placer.place(dots).map_or(Ok(()), |line| self.writer.line(line)),
        })
    }

    /// Follows the last row.
    pub(crate) fn end(&mut self) -> io::Result<Fit> {
        for dots in self.turner.iter().flat_map(Turner::rows) {
            self.placer.place(dots).map_or(Ok(()), |line| self.writer.line(line))?;
        }
        let fit = self.writer.end_page(self.placer.blank_line());
        Ok(if self.placer.lost_ink() { Fit::Clipped } else { fit })
    }

    /// Prints one copy, after [`Self::end`].
    pub(crate) fn print(&mut self) -> io::Result<()> {
        self.writer.print()
    }
}
