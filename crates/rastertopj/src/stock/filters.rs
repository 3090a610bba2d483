//! CUPS's own filters, for the jobs that ask for something that `doctopj` does not do.

use std::env;
use std::fs::File;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use log::debug;
use pj::cups::{Cancel, Invocation, Message};
use pj::options::standard;
use tempfile::{NamedTempFile, TempDir};

use crate::source::{DocumentError, Kind, Program, Spool, Tool};

const fn filter(name: &'static str) -> Tool {
    Tool { name, package: "cups-filters" }
}

/// The chain that cupsd runs to make raster for a PPD without `doctopj`.
pub(crate) struct StockFilters {
    programs: Vec<(Tool, Program)>,
    /// A filter that is killed leaves its files, so they go in a folder that is removed after it.
    _scratch: TempDir,
}

impl StockFilters {
    /// `size` is the name of the paper. Also returns the raster, which holds the copies.
    pub(crate) fn start(
        spool: &Spool,
        invocation: &Invocation,
        size: &str,
    ) -> Result<(Self, File), DocumentError> {
        let has_ghostscript = filter_folder().join("gstoraster").exists();
        let (first, second) = match spool.kind() {
            Kind::Pdf | Kind::Text(_) | Kind::Commands | Kind::Untyped => {
                (filter("pdftopdf"), Some(filter(if has_ghostscript { "gstoraster" } else { "pdftoraster" })))
            }
            Kind::Picture(_) | Kind::OtherPicture | Kind::Raster => (filter("imagetoraster"), None),
        };
        let scratch = TempDir::new().map_err(DocumentError::Temporary)?;
        let command = |tool: Tool| {
            let mut command = job_command(tool, invocation, size);
            command.env("TMPDIR", scratch.path());
            command.env("FINAL_CONTENT_TYPE", "application/vnd.cups-raster");
            command
        };
        let (program, mut output) =
            Program::start(first, command(first).arg(spool.path()).stdin(Stdio::null()))?;
        let mut programs = vec![(first, program)];
        if let Some(second) = second {
            let (program, raster) = Program::start(second, command(second).stdin(output))?;
            programs.push((second, program));
            output = raster;
        }
        Ok((Self { programs, _scratch: scratch }, output))
    }

    /// Call it when the raster has ended. The filters' messages go to cupsd's log, but not to the user.
    pub(crate) fn finish(mut self) -> Result<(), DocumentError> {
        for (tool, program) in &mut self.programs {
            let (status, messages) = (program.wait()?, program.messages());
            messages.lines().for_each(|line| debug!("{}: {line}", tool.name));
            let error = Message::first_error(&messages);
            if !status.success() {
                return Err(tool.failure(error.map_or(status.to_string(), str::to_owned)));
            }
        }
        Ok(())
    }
}

/// Has CUPS's text filter set `text` for the paper called `size`.
pub(crate) fn text_as_pdf(
    text: &str,
    invocation: &Invocation,
    size: &str,
    cancel: &Cancel,
) -> Result<Spool, DocumentError> {
    const TEXTTOPDF: Tool = filter("texttopdf");
    let temporary = || NamedTempFile::new().map_err(DocumentError::Temporary);
    let (source, mut pdf) = (temporary()?, temporary()?);
    std::fs::write(&source, text).map_err(DocumentError::Temporary)?;
    let mut command = job_command(TEXTTOPDF, invocation, size);
    TEXTTOPDF.run(command.env("CHARSET", "utf-8").stdin(source.reopen()?), &mut pdf, cancel)?;
    Ok(Spool::of_text(pdf))
}

fn job_command(tool: Tool, invocation: &Invocation, size: &str) -> Command {
    let [id, user, title, copies, mut options] = invocation.arguments.clone();
    options.push(standard::spelt_out(&invocation.options));
    // Asked for two sides, `pdftopdf` would add a blank page to each odd copy.
    options.push(format!(" sides=one-sided Duplex=None PageSize={size} PageRegion={size} media={size}"));
    let mut command = Command::new(filter_folder().join(tool.name));
    command.args([id, user, title, copies, options]);
    command
}

fn filter_folder() -> PathBuf {
    let usual = ["/usr/lib/cups", "/usr/libexec/cups"].map(PathBuf::from);
    let present = usual.iter().find(|folder| folder.join("filter").is_dir()).unwrap_or(&usual[0]);
    env::var_os("CUPS_SERVERBIN").map_or_else(|| present.clone(), PathBuf::from).join("filter")
}
