//! The number of pages and their sizes, from `pdfinfo`.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read};
use std::ops::RangeInclusive;
use std::path::Path;

use pj::cups::Cancel;

use super::messages::refusal;
use crate::source::DocumentError;
use crate::source::program::{Pipe, Program, Tool};

const PDFINFO: Tool = Tool { name: "pdfinfo", package: "poppler-utils" };
/// The sizes are read in batches, so that the first page does not wait for the last.
const BATCH: u32 = 128;
const LONGEST_LINE: u64 = 4096;

#[derive(Debug, PartialEq)]
pub(super) struct Contents {
    pub(super) pages: u32,
    batch: RangeInclusive<u32>,
    /// In points, as a viewer shows the pages.
    sizes: BTreeMap<u32, [f64; 2]>,
}

impl Contents {
    /// Reads the batch that holds `page`.
    pub(super) fn read(path: &Path, page: u32, cancel: &Cancel) -> Result<Self, DocumentError> {
        let first = (page - 1) / BATCH * BATCH + 1;
        let batch = first..=first.saturating_add(BATCH - 1);
        let mut command = PDFINFO.command();
        command.args(["-f", &first.to_string(), "-l", &batch.end().to_string()]).arg(path).env("LC_ALL", "C");
        let (mut program, file) = Program::start(PDFINFO, &mut command)?;
        let mut contents = Self { pages: 0, batch, sizes: BTreeMap::new() };
        let (mut report, mut line) = (BufReader::new(Pipe::new(file, cancel)), Vec::new());
        let failure = |error: std::io::Error| PDFINFO.failure(error.to_string());
        while report.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line).map_err(failure)? > 0 {
            contents.take_line(&String::from_utf8_lossy(&line));
            line.clear();
        }
        match program.wait()? {
            status if status.success() && contents.pages > 0 => Ok(contents),
            status if status.code().is_none() => Err(PDFINFO.failure(status.to_string())),
            _ => Err(refusal(&program.new_messages())),
        }
    }

    fn take_line(&mut self, line: &str) {
        let words: Vec<&str> = line.split_whitespace().collect();
        let page = |number: &str| number.parse().ok().filter(|page| self.batch.contains(page));
        match words[..] {
            // The title comes earlier and may hold such lines too, so the last count starts afresh.
            ["Pages:", count] => (self.pages, self.sizes) = (count.parse().unwrap_or(0), BTreeMap::new()),
            ["Page", number, "size:", width, "x", height, ..] => {
                if let (Some(page), Ok(width), Ok(height)) = (page(number), width.parse(), height.parse()) {
                    self.sizes.insert(page, [width, height]);
                }
            }
            ["Page", number, "rot:", "90" | "270"] => {
                page(number)
                    .and_then(|page| self.sizes.get_mut(&page))
                    .into_iter()
                    .for_each(|size| size.reverse());
            }
            _ => {}
        }
    }

    pub(super) fn covers(&self, page: u32) -> bool {
        self.batch.contains(&page)
    }

    pub(super) fn size(&self, page: u32) -> Option<[f64; 2]> {
        self.sizes.get(&page).copied()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_title_cannot_forge_a_page() {
        let mut contents = Contents { pages: 0, batch: 1..=BATCH, sizes: BTreeMap::new() };
        let report = "Title: x\nPages: 9\nPage 3 size: 1 x 1 pts\nPages:   2\nEncrypted: no\n\
            Page    1 size:  612 x 792 pts (letter)\nPage    1 rot:   270\nPage    2 size:  1e+06 x 5.5 pts\n";
        report.lines().for_each(|line| contents.take_line(line));
        assert_eq!(contents.pages, 2);
        assert_eq!([1, 2, 3].map(|page| contents.size(page)), [Some([792.0, 612.0]), Some([1e6, 5.5]), None]);
    }
}
