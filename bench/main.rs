//! Measures the built programs: `make bench` for speed and `make quality` for the look of a page.

mod clock;
mod documents;
mod labels;
mod paper;
mod picture;
mod quality;
mod samples;
mod server;
mod speed;
mod tools;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

use tools::Workshop;

#[derive(Parser)]
enum Measurement {
    /// Processor time, time to the first byte and peak memory, from a document to printer bytes
    Documents {
        /// The folder with the programs, built with --release
        programs: PathBuf,
        #[command(flatten)]
        choice: documents::Choice,
    },
    /// Processor time of the raster filter against baselines, peak memory, the handshake's delay and bytes a page
    Speed {
        /// The folder with the programs, built with --release
        programs: PathBuf,
    },
    /// The time that the paper takes over a slow network, with the handshake and without
    Paper {
        /// The folder with the programs, built with --release
        programs: PathBuf,
    },
    /// Idle memory and processor time of the IPP server, against LPrint
    Server {
        /// The folder with the programs, built with --release
        programs: PathBuf,
    },
    /// Barcodes, text and tone under each halftone
    Quality {
        /// The folder with the programs
        programs: PathBuf,
        /// The folder for the side-by-side crops
        crops: PathBuf,
    },
    /// Real scans, photographs, forms and screenshots under each halftone
    Samples {
        /// The folder with the programs
        programs: PathBuf,
        /// The folder that scripts/fetch-samples has filled
        samples: PathBuf,
        /// Which set of the samples to measure
        #[arg(long, value_enum, default_value = "held-out")]
        set: samples::Set,
    },
}

fn main() -> ExitCode {
    let result = match Measurement::parse() {
        Measurement::Documents { programs, choice } => {
            Workshop::new(programs).and_then(|shop| documents::run(&shop, &choice))
        }
        Measurement::Speed { programs } => {
            Workshop::new(programs).and_then(|shop| speed::run(&shop).and_then(|()| labels::run(&shop)))
        }
        Measurement::Paper { programs } => Workshop::new(programs).and_then(|shop| paper::run(&shop)),
        Measurement::Server { programs } => Workshop::new(programs).and_then(|shop| server::run(&shop)),
        Measurement::Quality { programs, crops } => {
            Workshop::new(programs).and_then(|shop| quality::run(&shop, &crops))
        }
        Measurement::Samples { programs, samples, set } => {
            Workshop::new(programs).and_then(|shop| samples::run(&shop, &samples, set))
        }
    };
    result.map_or_else(
        |error| {
            eprintln!("{error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
