//! `pj-ppdgen`, which writes the PPDs that the package ships.

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use pj::cups::QueuePpd;
use pj::model::{MANUFACTURER, Model};
use pj::ppd::Ppd;

/// Write the PPD of every model
#[derive(Debug, Parser)]
#[command(name = "pj-ppdgen", version)]
struct Cli {
    /// The folder to write to
    dir: PathBuf,
}

/// Runs `pj-ppdgen` with this process's arguments.
pub fn run_ppd_generator() -> ExitCode {
    let dir = Cli::parse().dir;
    let write = |model: &'static Model| {
        let name = format!("{MANUFACTURER}-{}.ppd", model.name).to_ascii_lowercase();
        fs::write(dir.join(name), Ppd::new(&QueuePpd::new(model)).to_string())
    };
    match fs::create_dir_all(&dir).and_then(|()| Model::ALL.iter().try_for_each(write)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            let _ = writeln!(io::stderr(), "pj-ppdgen: cannot write to {dir:?}: {error}");
            ExitCode::FAILURE
        }
    }
}
