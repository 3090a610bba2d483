//! A file with its printer and options, and the two routes that print it.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::tools::{PJ_763, Printer, RJ_4250WB, Result, Workshop, output};

const A4: &str = "media=A4 MediaType=CutSheet BrDashLine=OFF BrHalftonePattern=Auto";
const FOR_PDF: &str = r#""$FILTERS/pdftopdf" "$@" "$0" | "$FILTERS/gstoraster" "$@" | "$RASTERTOPJ" "$@""#;
const FOR_PICTURES: &str = r#""$FILTERS/imagetoraster" "$@" "$0" | "$RASTERTOPJ" "$@""#;

pub struct Job {
    printer: Printer,
    options: String,
    file: PathBuf,
    pub pages: usize,
}

impl Job {
    pub fn on_a4(file: PathBuf) -> Result<Self> {
        Ok(Self { printer: PJ_763, options: A4.into(), pages: count_pages(&file)?, file })
    }

    pub fn on_labels(file: PathBuf) -> Result<Self> {
        Ok(Self { printer: RJ_4250WB, options: "media=102x152mm".into(), pages: count_pages(&file)?, file })
    }

    pub fn up_to_page(mut self, last: usize) -> Self {
        if self.pages > last {
            self.options += &format!(" page-ranges=1-{last}");
            self.pages = last;
        }
        self
    }

    pub fn ours(&self, shop: &Workshop) -> Command {
        self.given_to(Command::new(shop.program("doctopj")))
    }

    /// Adds a filter's arguments and environment to a command that ends in the filter's name.
    pub fn given_to(&self, filter: Command) -> Command {
        let mut command = self.printer.job(filter, &self.options);
        command.arg(&self.file);
        command
    }

    pub fn stock(&self, shop: &Workshop) -> Command {
        let mut shell = Command::new("sh");
        shell.args(["-c", if is_pdf(&self.file) { FOR_PDF } else { FOR_PICTURES }]).arg(&self.file);
        shell.env("FILTERS", "/usr/lib/cups/filter").env("RASTERTOPJ", shop.program("rastertopj"));
        shell.env("FINAL_CONTENT_TYPE", "application/vnd.cups-raster");
        self.printer.job(shell, &self.options)
    }
}

pub fn is_pdf(file: &Path) -> bool {
    file.extension().is_some_and(|it| it == "pdf")
}

fn count_pages(file: &Path) -> Result<usize> {
    if !is_pdf(file) {
        return Ok(1);
    }
    let report = output(Command::new("pdfinfo").arg(file))?;
    let report = String::from_utf8_lossy(&report);
    let count = report.lines().find_map(|line| line.strip_prefix("Pages:"));
    Ok(count.ok_or("pdfinfo gave no page count")?.trim().parse()?)
}
