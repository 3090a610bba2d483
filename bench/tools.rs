//! Runs the project's programs and Debian's, with their files in one temporary folder.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use crate::picture::Picture;

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The sync word and the first page header of a CUPS raster.
pub const RASTER_START: usize = 4 + 1796;

#[derive(Clone, Copy)]
pub struct Printer {
    pub model: &'static str,
    pub dpi: usize,
}

pub const PJ_762: Printer = Printer { model: "PJ-762", dpi: 200 };
pub const PJ_763: Printer = Printer { model: "PJ-763", dpi: 300 };
pub const RJ_4250WB: Printer = Printer { model: "RJ-4250WB", dpi: 203 };

impl Printer {
    /// Ghostscript, rendering CUPS raster. It lacks the page size and the input.
    pub fn renderer(self, depth: Depth, raster: &Path) -> Command {
        let mut command = Command::new("gs");
        command.args(["-q", "-dNOINTERPOLATE", "-dNOMEDIAATTRS", "-dFIXEDMEDIA", "-sDEVICE=cups"]);
        command.args(match depth {
            Depth::Bits => ["-dcupsColorSpace=3", "-dcupsBitsPerColor=1"],
            Depth::Grey => ["-dcupsColorSpace=0", "-dcupsBitsPerColor=8"],
        });
        command.arg(format!("-r{}", self.dpi)).arg("-o").arg(raster).env_remove("PPD");
        command
    }

    /// Adds what cupsd gives to a filter or a backend, but for the file.
    pub fn job(self, mut command: Command, options: &str) -> Command {
        let ppd =
            format!("{}/../../ppd/brother-{}.ppd", env!("CARGO_MANIFEST_DIR"), self.model.to_lowercase());
        command.args(["1", "user", "title", "1", options]).env("PPD", ppd);
        command
    }
}

#[derive(Clone, Copy)]
pub enum Depth {
    Bits,
    Grey,
}

pub struct Workshop {
    programs: PathBuf,
    folder: TempDir,
}

impl Workshop {
    pub fn new(programs: PathBuf) -> Result<Self> {
        Ok(Self { programs, folder: TempDir::new()? })
    }

    pub fn program(&self, name: &str) -> PathBuf {
        self.programs.join(name)
    }

    pub fn file(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// The first page of a filter's output, as the virtual printer draws it.
    pub fn first_page(&self, filter: &mut Command) -> Result<Picture> {
        let (job, pages) = (self.file("first.prn"), self.file("first"));
        fs::write(&job, output(filter)?)?;
        output(Command::new(self.program("pjctl")).arg("decode").arg(job).arg("--out").arg(&pages))?;
        let page = Picture::load(&pages.join("page-0001.png"))?;
        fs::remove_dir_all(pages)?;
        Ok(page)
    }

    pub fn filter(&self, printer: Printer, raster: &Path) -> Command {
        let mut command = printer.job(Command::new(self.program("rastertopj")), "BrHalftonePattern=Auto");
        command.arg(raster);
        command
    }
}

/// The standard output of a command that must succeed.
pub fn output(command: &mut Command) -> Result<Vec<u8>> {
    let output = command.output().map_err(|error| format!("{command:?}: {error}"))?;
    if output.status.success() {
        Ok(output.stdout)
    } else {
        Err(format!("{command:?}: {}: {}", output.status, String::from_utf8_lossy(&output.stderr)).into())
    }
}

/// Starts a Markdown table.
pub fn print_head(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}
