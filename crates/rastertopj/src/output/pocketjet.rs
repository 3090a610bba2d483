//! A PocketJet's lines, which go out as they come.

use std::io::{self, Write};

use pj::model::{Paper, Resolution};
use pj::protocol::pocketjet::{Encoder, JobSettings};

use super::Writer;

/// Lines between writes: few enough for the printer to start early, enough to keep writes large.
const LINES_PER_WRITE: usize = 128;

pub(crate) struct LineWriter<W> {
    encoder: Encoder,
    output: W,
    unwritten_lines: usize,
    kept: Option<KeptPage>,
}

/// A page that has more than one copy, at one bit a dot.
struct KeptPage {
    paper: Paper,
    lines: Vec<u8>,
    is_printed: bool,
}

impl<W: Write> LineWriter<W> {
    pub(crate) fn new(resolution: Resolution, settings: JobSettings, output: W) -> Self {
        Self { encoder: Encoder::new(resolution, settings), output, unwritten_lines: 0, kept: None }
    }

    fn send(&mut self, line: &[u8]) -> io::Result<()> {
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

impl<W: Write> Writer for LineWriter<W> {
    fn as_sent(&self, paper: &Paper) -> Paper {
        *paper
    }

    fn start_page(&mut self, &paper: &Paper, repeatable: bool) {
        self.kept = repeatable.then(|| KeptPage { paper, lines: Vec::new(), is_printed: false });
        self.encoder.start_page(&paper);
    }

    fn line(&mut self, line: &[u8]) -> io::Result<()> {
        if let Some(KeptPage { paper, lines, .. }) = &mut self.kept {
            let end = lines.len() + usize::from(paper.line_bytes);
            lines.extend_from_slice(line);
            lines.resize(end, 0);
        }
        self.send(line)
    }

    fn end_page(&mut self, _blank: &[u8]) {}

    fn print(&mut self) -> io::Result<usize> {
        if let Some(page) = self.kept.take() {
            if page.is_printed {
                self.encoder.start_page(&page.paper);
                page.lines.chunks(page.paper.line_bytes.into()).try_for_each(|line| self.send(line))?;
            }
            self.kept = Some(KeptPage { is_printed: true, ..page });
        }
        self.encoder.end_page();
        self.write().map(|()| 1)
    }

    fn end_job(&mut self) -> io::Result<()> {
        self.encoder.end_job();
        self.write()
    }
}
