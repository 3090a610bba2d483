//! `pjctl list`: the printers that the backend would offer to CUPS.

use serde_json::json;

use super::{Failure, complain, print_line};
use crate::cups::one_line;
use crate::link::{Found, discover};

#[derive(Debug, clap::Args)]
pub(super) struct List {
    /// Print a JSON array
    #[arg(long)]
    json: bool,
}

impl List {
    pub(super) fn run(self) -> Result<(), Failure> {
        let printers = find_printers();
        if self.json {
            let entry = |it: &Found| json!({ "model": it.model.name, "uri": it.address.uri(), "location": it.location });
            return print_line(printers.iter().map(entry).collect::<serde_json::Value>());
        }
        if printers.is_empty() {
            complain(&NONE_FOUND);
        }
        printers.iter().try_for_each(|it| {
            print_line(
                format!("{:<10} {}  {}", it.model.name, it.address.uri(), one_line(&it.location)).trim_end(),
            )
        })
    }
}

pub(super) const NONE_FOUND: &str = "no printer was found on USB or the local network; check that it is on. \
    If it is on a network, name it by its IP address, as pj://ADDRESS. \
    For Bluetooth, take the address from \"bluetoothctl devices\" and use pj://bluetooth/AA-BB-CC-DD-EE-FF";

pub(super) fn find_printers() -> Vec<Found> {
    let mut printers = Vec::new();
    if let Err(error) = discover(|found| printers.push(found)) {
        complain(&format!("warning: cannot search the network: {error}"));
    }
    printers
}
