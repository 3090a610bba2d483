//! One run of `pdftoppm`, which writes its pages as PGM pictures.

use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;
use std::time::Duration;

use pj::cups::Cancel;
use pj::tr;

use super::messages::{damaged, is_past_last_page, loss, refusal};
use crate::geometry::{Dpi, Rect, Scale, Size};
use crate::pixels::Greymap;
use crate::source::program::{PATIENCE, Pipe, Program, Tool};
use crate::source::{DocumentError, Run};

const PDFTOPPM: Tool = Tool { name: "pdftoppm", package: "poppler-utils" };
/// Poppler stretches an embedded picture by a pixel if its edge falls exactly on one, and so blurs its bars.
const JUST_UNDER: Scale = Scale(1.0 - 2e-7);
/// How long an urgent page waits for its end, which comes with the next page.
const URGENT_PATIENCE: Duration = Duration::from_millis(300);
/// The exit statuses for a file that it cannot open, and for pages that the file lacks.
const REFUSALS: [i32; 2] = [1, 99];

/// How pages are drawn.
#[derive(Clone, Copy, Debug)]
pub(super) struct View {
    pub(super) dpi: Dpi,
    /// Text is anti-aliased, as shapes always are.
    pub(super) has_smooth_text: bool,
    /// Nothing outside this is drawn.
    pub(super) part: Rect,
}

pub(super) struct Renderer<'a> {
    view: View,
    /// The pages that have not been read. The file may end sooner.
    run: Run,
    program: Program,
    output: BufReader<Pipe<'a>>,
}

impl<'a> Renderer<'a> {
    pub(super) fn start(
        path: &Path,
        run: Run,
        view: View,
        cancel: &'a Cancel,
    ) -> Result<Self, DocumentError> {
        let mut command = PDFTOPPM.command();
        // Without smoothing, Poppler adds a dot to every bar of a barcode that is drawn as one path.
        command.args([
            "-gray",
            "-cropbox",
            "-aaVector",
            "yes",
            "-aa",
            if view.has_smooth_text { "yes" } else { "no" },
        ]);
        command.args(["-r", &format!("{:.7}", (view.dpi * JUST_UNDER).0)]);
        let [first, last] = [run.page, run.last].map(|page| i32::try_from(page).unwrap_or(i32::MAX));
        let Rect { left, top, .. } = view.part;
        let [width, height] = view.part.size();
        for (flag, number) in
            [("-f", first), ("-l", last), ("-x", left), ("-y", top), ("-W", width), ("-H", height)]
        {
            command.args([flag, &number.to_string()]);
        }
        // With large memory pages, glibc spares Poppler thousands of page faults for each of ours.
        command.env("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1").env("LC_NUMERIC", "C");
        let (program, file) = Program::start(PDFTOPPM, command.arg(path))?;
        Ok(Self { view, run, program, output: BufReader::new(Pipe::new(file, cancel)) })
    }

    /// Whether the page that it drew last was the one before `page`, in the same view.
    pub(super) fn leads_to(&self, page: u32, view: View) -> bool {
        self.run.page == page && Scale(self.view.dpi.0).is(Scale(view.dpi.0)) && self.view.part == view.part
    }

    pub(super) fn has_more(&self) -> bool {
        self.run.page <= self.run.last
    }

    /// Returns `None` past the file's last page. A page that `is_urgent` fails rather than wait long for the next.
    pub(super) fn next_page(&mut self, is_urgent: bool) -> Result<Option<Greymap>, DocumentError> {
        let (is_last, failure) =
            (self.run.page == self.run.last, |error: io::Error| PDFTOPPM.failure(error.to_string()));
        if is_last {
            self.run.last -= 1;
        }
        let Some(size) = read_header(&mut self.output, self.view.part.size()).map_err(failure)? else {
            return self.end();
        };
        // Poppler draws a single pixel if a page is missing, or if it lacks the memory for one.
        if size == [1, 1] {
            return Err(damaged(&self.take_complaint().unwrap_or(tr!("a page has no size").to_owned())));
        }
        let mut page = Greymap::black(size);
        self.output.get_mut().patience = if is_urgent && !is_last { URGENT_PATIENCE } else { PATIENCE };
        self.output.read_exact(page.pixels_mut()).map_err(failure)?;
        self.output.get_mut().patience = PATIENCE;
        self.run.page = self.run.page.saturating_add(1);
        Ok(Some(page))
    }

    /// Follows the end of the output.
    fn end(&mut self) -> Result<Option<Greymap>, DocumentError> {
        let status = self.program.wait()?;
        if status.success() {
            return Ok(None);
        }
        let messages = self.program.new_messages();
        match status.code() {
            _ if is_past_last_page(&messages) => Ok(None),
            Some(code) if REFUSALS.contains(&code) => Err(refusal(&messages)),
            _ => Err(PDFTOPPM.failure(status.to_string())),
        }
    }

    /// Poppler may be a page ahead of the last one that was read.
    pub(super) fn take_complaint(&mut self) -> Option<String> {
        loss(&self.program.new_messages())
    }
}

/// The size of the next picture, which is at most `largest`, or `None` at the end of the output.
fn read_header(input: &mut impl BufRead, largest: Size) -> io::Result<Option<Size>> {
    const LINES: usize = 3;
    const LONGEST_LINE: u64 = 32;
    let mut header = String::new();
    for _ in 0..LINES {
        input.take(LONGEST_LINE).read_line(&mut header)?;
    }
    let side = |text: &str, axis: usize| text.parse().ok().filter(|side| (1..=largest[axis]).contains(side));
    let size = match header.split_whitespace().collect::<Vec<_>>()[..] {
        [] => return Ok(None),
        ["P5", width, height, "255"] => side(width, 0).zip(side(height, 1)),
        _ => None,
    };
    size.map(|size| Some(size.into())).ok_or_else(|| io::Error::other("it drew a page of the wrong size"))
}
