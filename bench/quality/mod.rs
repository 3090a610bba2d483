//! `Auto` against Ghostscript's own halftone, a threshold and Floyd-Steinberg, on the same pages.

mod barcodes;
mod crops;
mod evenness;
pub mod memory;
mod sheet;
mod text;
mod tone;

use std::path::Path;

use crate::tools::{Result, Workshop, print_head};

pub fn run(shop: &Workshop, crops: &Path) -> Result<()> {
    crops::save(shop, crops)?;
    evenness::measure(shop)?;
    tone::measure(shop)?;
    barcodes::measure(shop)?;
    text::measure(shop)
}

/// Starts a table with a column for each halftone.
fn print_table_head(title: &str) {
    print_head(&[&[format!("{title}, %").as_str()], &sheet::METHODS[..]].concat());
}

fn print_percentages(label: &str, shares: [f64; 4]) {
    println!("| {label} | {} |", shares.map(|share| format!("{:.1}", 100.0 * share)).join(" | "));
}
