//! The core of the driver: start job, start page, row, end page, end job. It holds no CUPS type.

use std::io::{self, Write};

use pj::model::{Paper, Resolution};
use pj::protocol::pocketjet::{Encoder, JobSettings};

use crate::halftone::{Halftoner, ImageSettings};
use crate::page::Bitmap;
use crate::place::{Layout, LinePlacer};

/// Lines between writes: few enough for the printer to start early, enough to keep writes large.
const LINES_PER_WRITE: usize = 128;

/// Writes a print job to `W`, in whole commands only.
#[derive(Debug)]
pub(crate) struct Job<W> {
    image: ImageSettings,
    halftoner: Halftoner,
    writer: LineWriter<W>,
}

impl<W: Write> Job<W> {
    pub(crate) fn start(
        resolution: Resolution,
        printer: JobSettings,
        image: ImageSettings,
        output: W,
    ) -> Self {
        let writer = LineWriter { encoder: Encoder::new(resolution, printer), output, unwritten_lines: 0 };
        Self { image, halftoner: Halftoner::new(image), writer }
    }

    /// Only a `repeatable` page is kept in memory, at one bit a dot.
    pub(crate) fn start_page(&mut self, bitmap: &Bitmap, layout: &Layout, repeatable: bool) -> Page<'_, W> {
        self.halftoner.start_page(bitmap);
        let placer = LinePlacer::new(layout, &self.image);
        let mut page = Page {
            halftoner: &mut self.halftoner,
            writer: &mut self.writer,
            paper: layout.paper,
            lines_above: placer.lines_above(),
            placer,
            kept_lines: repeatable.then(Vec::new),
        };
        page.open();
        page
    }

    /// Ends the job. After a page that was broken off, this still leaves the printer ready.
    pub(crate) fn end(mut self) -> io::Result<()> {
        self.writer.encoder.end_job();
        self.writer.write()
    }
}

/// Encodes lines, and writes them in blocks.
#[derive(Debug)]
struct LineWriter<W> {
    encoder: Encoder,
    output: W,
    unwritten_lines: usize,
}

impl<W: Write> LineWriter<W> {
    fn line(&mut self, line: &[u8]) -> io::Result<()> {
        self.encoder.line(line);
        self.unwritten_lines += 1;
        if self.unwritten_lines < LINES_PER_WRITE { Ok(()) } else { self.write() }
    }

    fn write(&mut self) -> io::Result<()> {
        let result = self.output.write_all(self.encoder.output());
        self.encoder.clear_output();
        self.unwritten_lines = 0;
        result
    }
}

#[derive(Debug)]
pub(crate) struct Page<'a, W> {
    halftoner: &'a mut Halftoner,
    writer: &'a mut LineWriter<W>,
    paper: Paper,
    lines_above: usize,
    placer: LinePlacer,
    kept_lines: Option<Vec<u8>>,
}

impl<W: Write> Page<'_, W> {
    /// Takes the next row. Lines may lag behind the rows, until the bitmap's last.
    pub(crate) fn row(&mut self, row: &[u8]) -> io::Result<()> {
        self.halftoner.row(row, |dots| {
            let Some(line) = self.placer.place(dots) else { return Ok(()) };
            if let Some(kept_lines) = &mut self.kept_lines {
                kept_lines.extend_from_slice(line);
            }
            self.writer.line(line)
        })
    }

    pub(crate) fn end(&mut self) -> io::Result<()> {
        self.writer.encoder.end_page();
        self.writer.write()
    }

    /// Prints a repeatable page once more, after [`Self::end`].
    pub(crate) fn repeat(&mut self) -> io::Result<()> {
        self.open();
        for line in self.kept_lines.as_deref().unwrap_or_default().chunks(self.paper.line_bytes.into()) {
            self.writer.line(line)?;
        }
        self.end()
    }

    /// Whether the paper could not take some of the page's ink.
    pub(crate) fn lost_ink(&self) -> bool {
        self.placer.lost_ink()
    }

    fn open(&mut self) {
        self.writer.encoder.start_page(&self.paper);
        (0..self.lines_above).for_each(|_| self.writer.encoder.line(&[]));
    }
}
