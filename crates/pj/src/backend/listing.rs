//! Device discovery in the format of `backend(7)`.

use std::io::{self, Write};

use log::debug;

use crate::cups::one_line;
use crate::link::{Address, Found, discover};
use crate::model::MANUFACTURER;

/// Keeps a line within the 2048 bytes that `cups-deviced` reads, even if every byte is escaped.
const MAX_FIELD_BYTES: usize = 400;

pub(super) fn list_devices() {
    // Each line is flushed, since the hotplug program waits only 2 s. Nobody may be reading by then.
    let print = |line: &str| drop(writeln!(io::stdout(), "{line}"));
    print("network pj \"Unknown\" \"Brother PocketJet/RJ (network)\"");
    if let Err(error) = discover(|found| print(&line(&found))) {
        debug!("Cannot search the network: {error}");
    }
}

fn line(found: &Found) -> String {
    let (class, link) = match found.address {
        Address::Tcp(_) => ("network", "network"),
        _ => ("direct", "USB"),
    };
    let name = format!("{MANUFACTURER} {}", found.model.name);
    let fields = [&name, &format!("{name} ({link}, with status)"), &found.device_id, &found.location];
    format!("{class} {} {}", found.address.uri(), fields.map(|field| quoted(field)).join(" "))
}

fn quoted(text: &str) -> String {
    let kept: String =
        one_line(text).char_indices().take_while(|it| it.0 < MAX_FIELD_BYTES).map(|it| it.1).collect();
    format!("\"{}\"", kept.replace('\\', "\\\\").replace('"', "\\\""))
}
