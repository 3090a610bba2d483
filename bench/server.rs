//! `pj-server` against Debian's LPrint, on the same raster pages. Each runs in a network of its own.

use std::fs;
use std::process::Command;

use crate::clock::median;
use crate::labels::labels;
use crate::tools::{Result, Workshop, output, print_head};

const SCRIPT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../bench/serve-once");
const PAGES: usize = 20;
const ROUNDS: usize = 5;

pub fn run(shop: &Workshop) -> Result<()> {
    let (source, raster) = (shop.file("labels.ps"), shop.file("labels.pwg"));
    fs::write(&source, labels(PAGES, 0.6)?)?;
    let mut renderer = Command::new("gs");
    renderer.args(["-q", "-sDEVICE=pwgraster", "-r203", "-dcupsColorSpace=18", "-dcupsBitsPerColor=8"]);
    output(
        renderer
            .args(["-dFIXEDMEDIA", "-dDEVICEWIDTHPOINTS=288", "-dDEVICEHEIGHTPOINTS=432", "-o"])
            .arg(&raster)
            .arg(source),
    )?;

    // The two take turns, and each round gives its idle memory and its processor time.
    let mut figures: [[Vec<f64>; 2]; 2] = Default::default();
    for _ in 0..ROUNDS {
        for (side, server) in ["pj-server", "lprint"].into_iter().enumerate() {
            let mut round = Command::new("unshare");
            round.args([
                "--map-root-user",
                "--net",
                "--mount",
                "--pid",
                "--fork",
                "--kill-child",
                "--mount-proc",
                SCRIPT,
                server,
            ]);
            let line = String::from_utf8(output(round.arg(shop.program("")).arg(&raster))?)?;
            for (figures, word) in figures.iter_mut().zip(line.split_whitespace()) {
                figures[side].push(word.parse()?);
            }
        }
    }
    print_head(&["Median", "`pj-server`", "LPrint", "Ratio", "Target"]);
    for (name, sides) in ["Idle memory, KiB", "Processor time for 20 pages, ms"].into_iter().zip(figures) {
        let [ours, theirs] = sides.map(|mut figures| {
            figures.sort_by(f64::total_cmp);
            median(figures)
        });
        println!("| {name} | {ours:.0} | {theirs:.0} | {:.2} | 0.5 |", ours / theirs);
    }
    Ok(())
}
