//! The programs that cupsd has to run, and the owner and mode that it insists on.

use std::env;
use std::fs;
use std::os::unix::fs::MetadataExt;

use nix::sys::stat::Mode;
use nix::unistd::Uid;

use super::Report;
use crate::installation::server_bin;

const OURS: [&str; 4] = ["filter/doctopj", "filter/rastertopj", "filter/commandtopj", "backend/pj"];
/// `doctopj` runs these, from the folders that cupsd has on its path.
const RENDERERS: [(&str, &str); 3] =
    [("pdftoppm", NO_PDF), ("pdftocairo", NO_PDF), ("fc-match", "no text prints; install fontconfig")];
const NO_PDF: &str = "some PDF files do not print; install poppler-utils";
/// Either one turns a PDF into raster, for the jobs that `doctopj` hands over.
const RASTERISERS: [&str; 2] = ["filter/gstoraster", "filter/pdftoraster"];

pub(super) fn check(report: &mut Report) {
    let is_private = env::var_os("CUPS_SERVERBIN").is_some();
    if env::var_os("CUPS_SERVER").is_some() && !is_private {
        return report.note("the files are not checked, since CUPS_SERVER names another server; set CUPS_SERVERBIN to its folder");
    }
    let (folder, failures) = (server_bin(), report.failures);
    for path in OURS.map(|name| folder.join(name)) {
        let Ok(file) = fs::metadata(&path) else {
            report.fail(format!(
                "{path:?} is missing; install the package, or run \"sudo make install\" in the source folder"
            ));
            continue;
        };
        let mode = Mode::from_bits_truncate(file.mode());
        // A server that a user runs takes that user's files.
        if file.uid() != 0 && !(is_private && file.uid() == Uid::effective().as_raw()) {
            report.fail(format!("{path:?} does not belong to root, so CUPS will not run it; use \"sudo chown root:root\" on it"));
        } else if mode.intersects(Mode::S_IWGRP | Mode::S_IWOTH | Mode::S_ISUID)
            || !mode.contains(Mode::S_IXOTH)
        {
            report.fail(format!(
                "{path:?} has the mode {:04o}, not 0755; use \"sudo chmod 755\" on it",
                mode.bits()
            ));
        }
    }
    let on_path = [folder.join("filter"), "/usr/bin".into(), "/usr/sbin".into(), "/bin".into()];
    if let Some((name, cure)) =
        RENDERERS.iter().find(|(name, _)| !on_path.iter().any(|folder| folder.join(name).exists()))
    {
        report.fail(format!("CUPS cannot run {name}, so {cure}"));
    }
    if !RASTERISERS.iter().any(|name| folder.join(name).exists()) {
        report.fail("CUPS lacks its own filters, which PostScript and options such as number-up need; install cups-filters and Ghostscript");
    }
    if report.failures == failures {
        report.ok(format!("the filters and the backend are in {}", folder.display()));
    }
}
