//! The way in to each parser for `make fuzz`. No other build has this module.

use std::time::{Duration, Instant};

use crate::cups::{Options, QueuePpd};
use crate::handshake::{Handshake, LinkKind};
use crate::link::DeviceUri;
use crate::model::Model;
use crate::protocol::snmp::{self, Answer};
use crate::protocol::status::{Status, StatusChannel};
use crate::sim::{Loaded, Printer};

/// Each target's name, and what it does with an input.
pub const TARGETS: &[(&str, fn(&[u8]))] = &[
    ("options", |data| _ = Options::parse(&String::from_utf8_lossy(data))),
    ("ipp", crate::server::fuzz_request),
    ("ppd", |data| _ = QueuePpd::parse(&String::from_utf8_lossy(data))),
    ("pocketjet", |data| print("PJ-863", data)),
    ("rj", |data| print("RJ-3250WB", data)),
    ("handshake", handshake),
    ("snmp", |data| _ = (snmp::parse_answer(data), snmp::answer(data, "public", Status([0; 32])))),
    ("uri", |data| uri(&String::from_utf8_lossy(data))),
    ("report", |data| crate::pjctl::fuzz_report(&String::from_utf8_lossy(data))),
    ("settings", |data| crate::pjctl::fuzz_settings_file(&String::from_utf8_lossy(data))),
];

fn print(model: &str, stream: &[u8]) {
    let mut printer = Printer::new(Model::named(model).expect("it is in the table"), Loaded::default());
    printer.receive(stream);
    while let Ok(Some(step)) = printer.step() {
        step.command.to_string();
    }
}

fn uri(text: &str) {
    DeviceUri::adopt(text);
    if let Ok(uri) = text.parse::<DeviceUri>() {
        uri.address.uri();
    }
}

/// The input is a list of calls. Each has a byte for its kind, one for its length, and its data.
fn handshake(mut script: &[u8]) {
    let mut now = Instant::now();
    let (mut handshake, mut has_job_ended) = (Handshake::new(StatusChannel::Auto, None, now), false);
    while let [kind, len, rest @ ..] = script {
        let data;
        (data, script) = rest.split_at(rest.len().min(usize::from(len % 64)));
        let is_reading = !has_job_ended && handshake.wants_job_data();
        match kind % 9 {
            0 if is_reading => handshake.handle_job_data(data, now),
            1 if is_reading => {
                has_job_ended = true;
                handshake.handle_job_end(now);
            }
            2 => handshake.handle_printer_data(data, now),
            3 => handshake.handle_transmitted(handshake.poll_transmit().len(), 0, now),
            4 => handshake.handle_transmitted(handshake.poll_transmit().len().min(data.len()), 1, now),
            5 => now += Duration::from_millis(u64::from(*len).pow(2)),
            6 => handshake.handle_link_lost(data.is_empty(), now),
            7 => {
                if let Some(id) = handshake.poll_snmp_request(now) {
                    handshake.handle_snmp_answer(Answer { id, status: Status::find(data) }, now);
                }
            }
            8 => handshake.handle_cancel(now),
            _ => {}
        }
        if handshake.wants_link() {
            handshake.handle_connected(LinkKind::Direct, now);
        }
        handshake.handle_timeout(now);
    }
}
