//! Makes dots of a page's grey pixels.
//!
//! `lettering` lifts the letters that the file states off the page. `ground` then whitens photographed paper, `halftone`
//! decides the dots, and the letters go back on top. On a page that we have drawn, that concerns only the `bands` with grey.

mod bands;
pub(crate) mod ground;
pub(crate) mod halftone;
mod lettering;
mod vectors;

use std::io;
use std::ops::Range;

use pj::model::Dots;

use crate::geometry::{Dpi, Rect};
use crate::page::{Bitmap, PixelFormat, Polarity};
use crate::pixels::Greymap;
use crate::source::{Drawing, Lettering};
use bands::Bands;
use ground::Cleared;
use halftone::{Halftoner, ImageSettings, Pattern};
use lettering::Letters;

/// Where rows of dots go. An error ends the page.
type Sink<'a> = &'a mut dyn FnMut(&[u8]) -> io::Result<()>;

/// Renders the pages of a job.
pub(crate) struct Renderer {
    settings: ImageSettings,
    printer: Dpi,
    halftoner: Halftoner,
    bands: Bands,
}

impl Renderer {
    pub(crate) fn new(settings: ImageSettings, printer: Dpi) -> Self {
        Self { settings, printer, halftoner: Halftoner::new(settings), bands: Bands::default() }
    }

    /// For rows that come one by one.
    pub(crate) fn halftoner(&mut self) -> &mut Halftoner {
        &mut self.halftoner
    }

    /// Passes each row of the drawing's dots to `sink`.
    pub(crate) fn render(
        &mut self,
        Drawing { mut pixels, lettering }: Drawing,
        sink: Sink<'_>,
    ) -> io::Result<()> {
        if lettering == Lettering::Unknown {
            return self.halftone(&pixels, sink);
        }
        let ([width, height], mut next) = (pixels.size(), 0);
        for rows in self.bands.find(&pixels, self.printer) {
            self.pass_on(next..rows.start, sink)?;
            next = rows.end;
            if rows == (0..height) {
                self.halftone_under_letters(&mut pixels, sink)?;
            } else {
                self.halftone_under_letters(&mut pixels.cropped(Rect::new(0..width, rows)), sink)?;
            }
        }
        self.pass_on(next..height, sink)
    }

    /// For rows that have no grey.
    fn pass_on(&self, rows: Range<i32>, sink: Sink<'_>) -> io::Result<()> {
        let mut inverted = Vec::new();
        rows.map(|y| self.bands.dots(y)).try_for_each(|dots| {
            if !self.settings.negative {
                return sink(dots);
            }
            inverted.clear();
            inverted.extend(dots.iter().map(|eight| !eight));
            sink(&inverted)
        })
    }

    fn halftone_under_letters(&mut self, pixels: &mut Greymap, sink: Sink<'_>) -> io::Result<()> {
        let (letters, background) = (Letters::lift(pixels, self.printer), self.settings.background());
        let (mut y, mut dots) = (0, Vec::new());
        self.halftone(pixels, &mut |ground| {
            ground.clone_into(&mut dots);
            letters.put_back(y, &mut dots, background);
            y += 1;
            sink(&dots)
        })
    }

    fn halftone(&mut self, pixels: &Greymap, sink: Sink<'_>) -> io::Result<()> {
        let [width, height] = pixels.size().map(Dots);
        self.halftoner.start_page(&Bitmap {
            width,
            height,
            format: PixelFormat::Grey(Polarity::ZeroIsBlack),
        });
        let is_auto = self.settings.pattern == Pattern::Auto;
        let mut rows = if is_auto { Cleared::new(pixels, self.printer) } else { Cleared::untouched(pixels) };
        (0..height.0).try_for_each(|y| self.halftoner.row(rows.row(y), &mut *sink))
    }
}
