//! Poppler's programs, which rewrite or draw what our own renderer cannot vouch for.

use std::io::{self, BufRead, BufReader, Read};
use std::ops::RangeInclusive;
use std::path::Path;
use std::process::Command;

use pj::cups::Cancel;
use pj::tr;
use tempfile::{NamedTempFile, TempPath};

use super::protocol::Frame;
use crate::geometry::{Dpi, Rect, Scale, Size};
use crate::pixels::Greymap;
use crate::source::error::DocumentError;
use crate::source::program::{Pipe, Program, Tool};

const PDFTOCAIRO: Tool = Tool { name: "pdftocairo", package: "poppler-utils" };
const PDFTOPPM: Tool = Tool { name: "pdftoppm", package: "poppler-utils" };
const PDFUNITE: Tool = Tool { name: "pdfunite", package: "poppler-utils" };
pub(super) const POINTS_PER_INCH: f64 = 72.0;
/// Poppler stretches an embedded picture by a pixel if its edge falls exactly on one, and so blurs its bars.
const JUST_UNDER: Scale = Scale(1.0 - 2e-7);
/// Below this, smoothed edges help the halftone to keep small letters in shape. They cost time.
const SMOOTH_BELOW: Dpi = Dpi(160.0);
/// The exit statuses for a file that cannot be opened, and for pages that the file lacks.
const REFUSALS: [i32; 2] = [1, 99];

/// Parts of the messages that mean that something was not drawn. Poppler has many more, which are harmless.
const LOSSES: [&str; 15] = [
    "flate stream",
    "LZW stream",
    "Missing language pack",
    "Unknown font tag",
    "No font in show",
    "Couldn't find a font",
    "Couldn't create a font",
    "could not create",
    "font thing failed",
    "' is unknown",
    "Too few (",
    "Weird page contents",
    "Bad image parameters",
    "Out of memory",
    "Bogus memory allocation",
];

/// A result, and Poppler's words on anything that it lacks.
pub(super) type Reported<T> = Result<(T, Option<String>), DocumentError>;

/// Writes some `pages` or all of them as they are meant for paper, with their fields filled and their fonts embedded.
pub(super) fn rewrite(
    path: &Path,
    pages: Option<&RangeInclusive<u32>>,
    printer: Dpi,
    cancel: &Cancel,
) -> Reported<NamedTempFile> {
    let mut command = PDFTOCAIRO.command();
    command.args(["-pdf", "-noshrink", "-nocenter", "-r", &printer.0.to_string()]);
    if let Some(pages) = pages {
        command.args(["-f", &pages.start().to_string(), "-l", &pages.end().to_string()]);
    }
    let mut copy = NamedTempFile::new().map_err(DocumentError::Temporary)?;
    let (_, complaint) =
        run(PDFTOCAIRO, command.arg(path).arg("-"), cancel, |output| io::copy(output, &mut copy))?;
    Ok((copy, complaint))
}

/// Writes one file with the pages of all the `files`.
pub(super) fn unite(files: &[TempPath], cancel: &Cancel) -> Result<NamedTempFile, DocumentError> {
    let united = NamedTempFile::new().map_err(DocumentError::Temporary)?;
    PDFUNITE.run(PDFUNITE.command().args(files).arg(united.path()), &mut io::sink(), cancel)?;
    Ok(united)
}

pub(super) fn draw(path: &Path, page: u32, frame: &Frame, cancel: &Cancel) -> Reported<Greymap> {
    let (dpi, page) = (Dpi(frame.dots_per_unit * POINTS_PER_INCH), page.to_string());
    let mut command = PDFTOPPM.command();
    // Without smoothing, Poppler adds a dot to every bar of a barcode that is drawn as one path.
    command.args([
        "-gray",
        "-cropbox",
        "-aaVector",
        "yes",
        "-aa",
        if dpi < SMOOTH_BELOW { "yes" } else { "no" },
    ]);
    command.args(["-r", &format!("{:.7}", (dpi * JUST_UNDER).0), "-f", &page, "-l", &page]);
    let (Rect { left, top, .. }, size) = (frame.part, frame.part.size());
    for (flag, number) in [("-x", left), ("-y", top), ("-W", size[0]), ("-H", size[1])] {
        command.args([flag, &number.to_string()]);
    }
    let (pixels, complaint) = run(PDFTOPPM, command.arg(path), cancel, |output| read_pgm(output, size))?;
    // Poppler draws a single pixel if a page is missing, or if it lacks the memory for one.
    match pixels.filter(|pixels| pixels.size() != [1, 1] || size == [1, 1]) {
        Some(pixels) if pixels.size() == size => Ok((pixels.turned(frame.turn), complaint)),
        Some(pixels) => Ok((pixels.cropped(Rect::of_size(size)).turned(frame.turn), complaint)),
        None => Err(damaged(complaint.as_deref().unwrap_or(tr!("a page is missing")))),
    }
}

fn run<T>(
    tool: Tool,
    command: &mut Command,
    cancel: &Cancel,
    read: impl FnOnce(&mut BufReader<Pipe<'_>>) -> io::Result<T>,
) -> Reported<T> {
    let (mut program, output) = Program::start(tool, command.env("LC_NUMERIC", "C"))?;
    let result =
        read(&mut BufReader::new(Pipe::new(output, cancel))).map_err(|error| match error.kind() {
            io::ErrorKind::TimedOut => DocumentError::OutOfTime,
            _ => tool.failure(error.to_string()),
        })?;
    let (status, messages) = (program.wait()?, program.messages());
    match status.code() {
        Some(0) => Ok((result, loss(&messages))),
        Some(code) if REFUSALS.contains(&code) => Err(refusal(&messages)),
        _ => Err(tool.failure(status.to_string())),
    }
}

/// A picture of at most the size `largest`, or `None` if there is no output.
fn read_pgm(input: &mut impl BufRead, largest: Size) -> io::Result<Option<Greymap>> {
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
    let mut pixels =
        Greymap::black(size.ok_or_else(|| io::Error::other("it drew a page of the wrong size"))?.into());
    input.read_exact(pixels.pixels_mut())?;
    Ok(Some(pixels))
}

pub(super) fn damaged(cause: &str) -> DocumentError {
    DocumentError::Damaged { kind: "PDF", cause: cause.to_owned() }
}

/// The first of `messages` that tells of content that was not drawn.
fn loss(messages: &str) -> Option<String> {
    let line = messages.lines().find(|line| LOSSES.iter().any(|loss| line.contains(loss)))?;
    Some(without_prefix(line).to_owned())
}

/// Why a program with these `messages` has refused the file.
fn refusal(messages: &str) -> DocumentError {
    if messages.contains("Incorrect password") || messages.contains("security handler") {
        return DocumentError::Encrypted;
    }
    damaged(
        messages
            .lines()
            .find(|line| line.starts_with("Syntax"))
            .map_or(tr!("it has no pages"), without_prefix),
    )
}

/// A message without its "Syntax Error (123): ".
fn without_prefix(message: &str) -> &str {
    message.split_once(": ").map_or(message, |(_, text)| text).trim()
}
