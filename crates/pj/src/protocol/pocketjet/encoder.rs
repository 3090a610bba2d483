//! Raster lines to a print job.

use super::{Command, Density, FormFeedMode, PAPER_LENGTHS, RESYNC, RollCase, Speed, preset_heights};
use crate::model::{Dots, Paper, Resolution};

/// The manual advises a left-margin jump over this many blank bytes or more.
const JUMP_BYTES: usize = 16;

/// The printer settings of one job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct JobSettings {
    /// Heat longer, for carbonless copy paper.
    pub two_ply: bool,
    /// How dark to print.
    pub density: Density,
    /// `None` picks the mode by the paper of each page.
    pub form_feed_mode: Option<FormFeedMode>,
    /// Print a dashed line between pages.
    pub dash_line: bool,
    /// Paper to feed after the last page, in no-feed mode.
    pub extra_feed: Dots,
    /// `None` leaves the printer's own setting.
    pub speed: Option<Speed>,
    /// `None` leaves the printer's own setting.
    pub roll_case: Option<RollCase>,
}

impl JobSettings {
    /// The mode that is sent for a page on `paper`.
    pub fn form_feed_mode_on(&self, paper: &Paper) -> FormFeedMode {
        self.form_feed_mode.unwrap_or(FormFeedMode::for_paper(paper))
    }
}

/// What the printer has been told about the paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct PageSetup {
    mode: FormFeedMode,
    width: u16,
    length: Command<'static>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Page {
    None,
    /// Started, with nothing sent yet.
    Blank,
    /// Its last inked line still lacks a feed.
    Inked,
    /// Complete but for the form feed.
    Finished,
}

/// Turns pages of raster lines into commands. Its output always ends on a command boundary.
#[derive(Debug)]
pub struct Encoder {
    resolution: Resolution,
    settings: JobSettings,
    setup: Option<PageSetup>,
    page: Page,
    /// Lines to feed before the next inked line.
    pending_feed: usize,
    output: Vec<u8>,
}

impl Encoder {
    /// Starts a job. Nothing is encoded before the first page, whose paper the job's opening names.
    pub fn new(resolution: Resolution, settings: JobSettings) -> Self {
        Self { resolution, settings, setup: None, page: Page::None, pending_feed: 0, output: Vec::new() }
    }

    /// Starts a page at the top of the print area.
    pub fn start_page(&mut self, paper: &Paper) {
        self.form_feed();
        let setup = self.setup_for(paper);
        match self.setup.replace(setup) {
            None => self.open_job(setup),
            Some(previous) if previous == setup => {}
            Some(previous) => {
                if previous.mode != setup.mode {
                    self.put(Command::FormFeedMode(setup.mode));
                }
                self.put(Command::PaperWidth { bytes: setup.width });
                self.put(setup.length);
            }
        }
        self.page = Page::Blank;
        self.pending_feed = 0;
    }

    /// Adds the next line. The top bit is leftmost, 1 is black, and missing bytes are white.
    #[inline]
    pub fn line(&mut self, line: &[u8]) {
        let width = self.setup.map_or(0, |setup| usize::from(setup.width));
        let line = &line[..line.len().min(width)];
        let mut from = 0;
        while let Some((start, end)) = next_segment(line, from) {
            let lines = std::mem::take(&mut self.pending_feed);
            self.feed(lines);
            self.segment(start, &line[start..end]);
            from = end;
        }
        self.pending_feed += 1;
    }

    /// Ends the page.
    pub fn end_page(&mut self) {
        if self.page == Page::Blank {
            // The printer ignores a form feed on a page without data.
            self.segment(0, &[0]);
        }
        self.finish_last_line();
        // The extra feed belongs before the last form feed, and this page may prove to be the last.
        if self.extra_feed() == 0 {
            self.form_feed();
        }
    }

    /// Ends the job. A page broken off in the middle is ejected if any of it was printed.
    pub fn end_job(&mut self) {
        self.finish_last_line();
        if self.page == Page::Finished {
            self.feed(self.extra_feed());
        }
        self.form_feed();
    }

    /// The bytes encoded since the last [`Self::clear_output`].
    pub fn output(&self) -> &[u8] {
        &self.output
    }

    /// Forgets the bytes that have been sent.
    pub fn clear_output(&mut self) {
        self.output.clear();
    }

    fn setup_for(&self, paper: &Paper) -> PageSetup {
        let lines = u16::try_from(paper.lines.len.0).unwrap_or(u16::MAX);
        let is_preset = preset_heights(self.resolution)
            .iter()
            .any(|preset| (preset.size, preset.lines) == (paper.size, paper.lines));
        PageSetup {
            mode: self.settings.form_feed_mode_on(paper),
            width: paper.line_bytes,
            length: if is_preset {
                Command::PaperHeight { lines }
            } else {
                Command::PaperLength { lines: lines.max(*PAPER_LENGTHS.start()) }
            },
        }
    }

    fn open_job(&mut self, setup: PageSetup) {
        let settings = self.settings;
        let manual_sequence = [
            Command::TwoPly(settings.two_ply),
            Command::Density(settings.density),
            Command::FormFeedMode(setup.mode),
            Command::DashLine(settings.dash_line),
            Command::PaperWidth { bytes: setup.width },
            setup.length,
        ];
        RESYNC
            .into_iter()
            .chain(manual_sequence)
            .chain(settings.speed.map(Command::Speed))
            .chain(settings.roll_case.map(Command::RollCase))
            .for_each(|command| self.put(command));
    }

    fn extra_feed(&self) -> usize {
        match self.setup {
            Some(PageSetup { mode: FormFeedMode::NoFeed, .. }) => self.settings.extra_feed.count(),
            _ => 0,
        }
    }

    /// Every segment gets a margin, since sources differ on where a line feed leaves the cursor.
    #[inline]
    fn segment(&mut self, start: usize, data: &[u8]) {
        self.put(Command::LeftMargin { dots: (start * 8) as u16 });
        self.put(Command::RasterData(data));
        self.page = Page::Inked;
    }

    fn finish_last_line(&mut self) {
        if self.page == Page::Inked {
            self.feed(1);
            self.page = Page::Finished;
        }
    }

    fn form_feed(&mut self) {
        if std::mem::replace(&mut self.page, Page::None) == Page::Finished {
            self.put(Command::FormFeed);
        }
    }

    #[inline]
    fn feed(&mut self, mut total: usize) {
        while total > 0 {
            let lines = u8::try_from(total).unwrap_or(u8::MAX);
            self.put(Command::LineFeed { lines });
            total -= usize::from(lines);
        }
    }

    /// Inlined, the choice of command costs nothing.
    #[inline(always)]
    fn put(&mut self, command: Command<'_>) {
        command.encode(&mut self.output);
    }
}

/// The first stretch at or after `from` that starts and ends with ink and holds no long blank run.
#[inline]
fn next_segment(line: &[u8], from: usize) -> Option<(usize, usize)> {
    // Much of a page is blank, and is passed over faster in larger steps.
    const STRIDE: usize = 4 * JUMP_BYTES;
    let is_blank = |bytes: &&[u8]| bytes.iter().fold(0, |ink, byte| ink | byte) == 0;
    let mut start = from + STRIDE * line[from..].chunks_exact(STRIDE).take_while(is_blank).count();
    let first = loop {
        match block_at(line, start) {
            0 if start + JUMP_BYTES >= line.len() => return None,
            0 => start += JUMP_BYTES,
            block => break block,
        }
    };
    start += first.trailing_zeros() as usize / 8;
    let mut end = start + 1;
    while let block @ 1.. = block_at(line, end) {
        end += JUMP_BYTES - block.leading_zeros() as usize / 8;
    }
    Some((start, end))
}

/// The [`JUMP_BYTES`] bytes at `start` as one number, the first one lowest. Past the line's end they are blank.
#[inline]
fn block_at(line: &[u8], start: usize) -> u128 {
    let rest = &line[start..];
    match (rest.first_chunk::<JUMP_BYTES>(), line.last_chunk()) {
        (Some(block), _) => u128::from_le_bytes(*block),
        (None, Some(last)) => {
            u128::from_le_bytes(*last).checked_shr(8 * (JUMP_BYTES - rest.len()) as u32).unwrap_or(0)
        }
        (None, None) => rest.iter().rfold(0, |block, &byte| (block << 8) | u128::from(byte)),
    }
}

#[cfg(test)]
mod tests;
