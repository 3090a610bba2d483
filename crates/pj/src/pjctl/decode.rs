//! `pjctl decode`: a file of printer data, or a report, in words and pictures.

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use super::report::{self, ReportError};
use super::{BLOCK_BYTES, Failure, PaperArgs, complain, deliver, model_parser, open_folder, record};
use crate::model::{Family, Model, Resolution};
use crate::sim::{Effect, Printer, Step, likely_resolution, likely_rj};

/// Many times the largest report.
const MAX_REPORT_BYTES: u64 = 32 << 20;

#[derive(Debug, clap::Args)]
pub(super) struct Decode {
    /// Printer data or a file from "pjctl report", or - for standard input
    file: PathBuf,
    /// Save each page in this folder as a PNG file
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The printer that the data is for [default: the newest model that fits the data]
    #[arg(long, ignore_case = true, value_parser = model_parser())]
    model: Option<&'static Model>,
    /// Play a report's jobs to this release's handshake, and fail if it now sends or concludes something else
    #[arg(long, conflicts_with_all = ["out", "model"])]
    replay: bool,
    #[command(flatten)]
    paper: PaperArgs,
}

impl Decode {
    pub(super) fn run(self) -> Result<(), Failure> {
        let unreadable = |error| Failure::Read(self.file.clone(), error);
        let mut input: Box<dyn Read> = match self.file.to_str() {
            Some("-") => Box::new(io::stdin()),
            _ => Box::new(File::open(&self.file).map_err(unreadable)?),
        };
        let start = next_block(&mut input).map_err(unreadable)?;
        let mut folder = self.out.as_deref().map(open_folder).transpose()?;
        if report::is_report(&start) {
            let mut text = start;
            input.take(MAX_REPORT_BYTES).read_to_end(&mut text).map_err(unreadable)?;
            return if self.replay {
                report::check(&text, &self.file)
            } else {
                report::show(&text, &self.file, folder)
            };
        } else if self.replay {
            return Err(ReportError::NoJob.into());
        }
        let model = self.model.or_else(|| likely_rj(&start)).unwrap_or_else(|| likely_pocketjet(&start));
        let printer = Printer::new(model, self.paper.loaded(model)?);

        let mut listing = BufWriter::new(io::stdout().lock());
        play(printer, start.chain(input), &self.file, |step| {
            writeln!(listing, "{:>8}  {}", step.offset, step.command).map_err(Failure::Output)?;
            let outcome = match (step.page, step.effect) {
                (Some(page), _) => deliver(&page, folder.as_mut())?,
                (_, Some(Effect::Print(filled))) => record(&filled, folder.as_ref())?,
                _ => return Ok(()),
            };
            writeln!(listing, "{:>8}  {outcome}", "").map_err(Failure::Output)
        })?;
        listing.flush().map_err(Failure::Output)
    }
}

/// Runs all of `input`, which comes from the file `name`, through the virtual printer.
pub(super) fn play(
    mut printer: Printer,
    mut input: impl Read,
    name: &Path,
    mut each: impl FnMut(Step<'_>) -> Result<(), Failure>,
) -> Result<(), Failure> {
    loop {
        let block = next_block(&mut input).map_err(|error| Failure::Read(name.to_owned(), error))?;
        if block.is_empty() {
            return Ok(printer.check_complete()?);
        }
        printer.receive(&block);
        while let Some(step) = printer.step()? {
            each(step)?;
        }
    }
}

fn next_block(input: impl Read) -> io::Result<Vec<u8>> {
    let mut block = Vec::new();
    input.take(BLOCK_BYTES as u64).read_to_end(&mut block)?;
    Ok(block)
}

/// The newest series takes every raster command that an older one does.
fn likely_pocketjet(stream: &[u8]) -> &'static Model {
    let resolution = likely_resolution(stream).unwrap_or_else(|| {
        complain(&"the data does not show its resolution, so 300 dpi is assumed; --model settles it");
        Resolution::Dpi300
    });
    Family::PocketJet.models().rfind(|model| model.resolution == resolution).unwrap_or(&Model::ALL[0])
}
