//! The core of the driver: start job, start page, row, end page, end job. It holds no CUPS type.

mod pocketjet;
mod rj;

pub(crate) use pocketjet::LineWriter;
pub(crate) use rj::{Finishing, PageWriter};

use std::io;

use pj::model::{Resolution, Span};

use crate::geometry::Rect;
use crate::layout::{Medium, Target};
use crate::page::Bitmap;
use crate::place::{Fit, HeldPage, Layout, LinePlacer};
use crate::render::halftone::{Halftoner, ImageSettings};

/// Writes raster lines as one family's commands, and whole commands only.
pub(crate) trait Writer {
    /// Returns the lines of the sheet that it wants. Only a `repeatable` page can be printed twice.
    fn start_page(&mut self, layout: &Layout, repeatable: bool) -> Span;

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
    resolution: Resolution,
    /// Ink outside the print area is moved in, and not clipped.
    may_move: bool,
    halftoner: Halftoner,
    writer: Box<dyn Writer>,
}

impl Job {
    pub(crate) fn start(
        image: ImageSettings,
        resolution: Resolution,
        may_move: bool,
        writer: Box<dyn Writer>,
    ) -> Self {
        Self { image, resolution, may_move, halftoner: Halftoner::new(image), writer }
    }

    pub(crate) fn start_page(
        &mut self,
        bitmap: &Bitmap,
        layout: &Layout,
        repeatable: bool,
    ) -> io::Result<Page<'_>> {
        self.halftoner.start_page(bitmap);
        let mut layout = *layout;
        layout.paper.lines = self.writer.start_page(&layout, repeatable);
        let is_inside = self.target(&layout).area.contains(Rect::of_spans(layout.columns, layout.lines));
        let route = if layout.is_turned() || (self.may_move && !is_inside) {
            Route::Held(HeldPage::new(bitmap.width, self.image.background()))
        } else {
            Route::Streamed(self.start_placing(&layout)?)
        };
        Ok(Page { job: self, layout, route })
    }

    pub(crate) fn end(mut self) -> io::Result<()> {
        self.writer.end_job()
    }

    /// The lines that the writer wants are all that a page on a roll has, so here it is like a label.
    fn target(&self, layout: &Layout) -> Target {
        let medium = if layout.paper.stock.is_some() { Medium::Label } else { Medium::Sheet };
        Target::new(medium, &layout.paper, self.image.mirror)
    }

    fn start_placing(&mut self, layout: &Layout) -> io::Result<LinePlacer> {
        let placer = LinePlacer::new(layout, &self.image);
        (0..placer.lines_above()).try_for_each(|_| self.writer.line(&[]))?;
        Ok(placer)
    }

    /// Sends the rows of a page that was held, and tells what became of its ink.
    fn release(&mut self, page: &mut HeldPage, layout: &Layout) -> io::Result<Fit> {
        if layout.is_turned() {
            page.turn();
        }
        let target = self.target(layout);
        let (position, fit) =
            self.may_move.then(|| page.fit(layout, &target, self.resolution.into())).unzip();
        let position = position.unwrap_or_else(|| page.in_place(layout, &target));
        let mut placer = self.start_placing(&page.moved(layout, &position))?;
        page.rows(&position, |dots| placer.place(dots).map_or(Ok(()), |line| self.writer.line(line)))?;
        let placed = self.end_placing(&mut placer);
        Ok(fit.unwrap_or(placed))
    }

    fn end_placing(&mut self, placer: &mut LinePlacer) -> Fit {
        self.writer.end_page(placer.blank_line());
        if placer.lost_ink() { Fit::Clipped } else { Fit::InPlace }
    }
}

/// How rows of dots get to the writer.
enum Route {
    Streamed(LinePlacer),
    Held(HeldPage),
}

pub(crate) struct Page<'a> {
    job: &'a mut Job,
    layout: Layout,
    route: Route,
}

impl Page<'_> {
    /// Takes the next row. Lines may lag behind the rows, until the page ends.
    pub(crate) fn row(&mut self, row: &[u8]) -> io::Result<()> {
        let Job { halftoner, writer, .. } = self.job;
        halftoner.row(row, |dots| match &mut self.route {
            Route::Streamed(placer) => placer.place(dots).map_or(Ok(()), |line| writer.line(line)),
            Route::Held(page) => {
                page.take(dots);
                Ok(())
            }
        })
    }

    /// Follows the last row.
    pub(crate) fn end(&mut self) -> io::Result<Fit> {
        match &mut self.route {
            Route::Streamed(placer) => Ok(self.job.end_placing(placer)),
            Route::Held(page) => self.job.release(page, &self.layout),
        }
    }

    /// Prints one copy, after [`Self::end`], and returns how many pages the printer makes of it.
    pub(crate) fn print(&mut self) -> io::Result<usize> {
        self.job.writer.print()
    }
}
