//! `pjctl status`: what the printer says of itself.

use serde_json::json;

use super::target::PrinterName;
use super::{Failure, print_line};
use crate::link::{OpenError, QueryError, query_status};
use crate::protocol::battery::Charge;
use crate::protocol::hex;
use crate::protocol::status::{Fault, Status};

#[derive(Debug, clap::Args)]
pub(super) struct ShowStatus {
    #[command(flatten)]
    printer: PrinterName,
    /// Print a JSON object
    #[arg(long)]
    json: bool,
}

impl ShowStatus {
    pub(super) fn run(self) -> Result<(), Failure> {
        let uri = self.printer.find()?.device()?;
        let answer = query_status(&uri);
        if let (true, Err(QueryError::Open(error))) = (self.json, &answer) {
            // A printer that another program is using has been reached.
            if !matches!(error, OpenError::Busy) {
                print_line(
                    json!({ "unreachable": error.to_string(), "absent": matches!(error, OpenError::Absent(_)) }),
                )?;
            }
        }
        let status = answer.map_err(|error| Failure::Query(uri.address, error))?;
        if self.json { print_line(as_json(status)) } else { print_line(in_words(status)) }
    }
}

fn state(status: Status) -> &'static str {
    match status.fault() {
        // A printer may keep its printing phase when the roll ends.
        _ if status.error().is_some() => "not-ready",
        _ if status.is_cooling() => "cooling",
        _ if status.is_peeling() => "waiting-for-peeling",
        _ if status.is_printing() => "printing",
        Some(_) => "not-ready",
        None if !status.has_paper() => "not-ready",
        None => "ready",
    }
}

/// An empty slot has a line of its own, and is usual for a printer that is fed by hand.
fn error(status: Status) -> Option<Fault> {
    status.error().or(status.fault().filter(|&fault| fault != Fault::NoPaper))
}

fn in_words(status: Status) -> String {
    format!(
        "Model:   {}\nState:   {}\nPaper:   {}\nBattery: {}\nErrors:  {}",
        status.identity(),
        state(status).replace('-', " "),
        match status.media() {
            _ if !status.has_paper() => "none".to_owned(),
            Some(media) => format!("loaded; set for {media}"),
            None => "loaded".to_owned(),
        },
        status.battery().map_or("not reported".to_owned(), |battery| battery.to_string()),
        error(status).map_or("none".to_owned(), |fault| fault.to_string()),
    )
}

fn as_json(status: Status) -> serde_json::Value {
    let keyword = |fault| match fault {
        Fault::NoPaper => "paper-end",
        Fault::NeedsCharging => "battery-empty",
        Fault::TurnedOff => "turned-off",
        Fault::CoverOpen => "cover-open",
        Fault::WrongMedia => "wrong-media",
        Fault::Overheated => "overheated",
        Fault::BufferFull => "buffer-full",
        Fault::Communication => "communication",
        Fault::System => "system",
        Fault::Unknown(_) => "unknown",
    };
    json!({
        "model": status.identity().name(),
        "state": state(status),
        "paper": status.has_paper(),
        "media": status.media().map(|it| json!({ "width_mm": it.width_mm, "length_mm": it.length_mm })),
        "battery": status.battery().map(|battery| json!({
            "charge": battery.charge.map(Charge::keyword),
            "percent": battery.charge.map(Charge::percent),
            "on_mains": battery.on_mains,
        })),
        "errors": Vec::from_iter(error(status).map(keyword)),
        "raw": hex(&status.0),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::bytes;

    #[test]
    fn an_rj_without_paper_is_not_ready_even_if_it_reports_no_error() {
        for (paper, expected) in [("00 00", "not-ready"), ("3A 4A", "ready")] {
            let status = bytes(&format!("80 20 42 37 44 30 30 00  00 00 {paper} 00*20"));
            assert_eq!(state(Status(status.try_into().unwrap())), expected);
        }
    }

    /// Bytes 8, 9, 18 and 19 are those that a TD-2130N gave by SNMP.
    #[test]
    fn an_error_outranks_the_printing_phase() {
        for (errors, type_and_phase, expected) in [
            ("00 00", "00 00", ("ready", None)),
            ("00 00", "00 01", ("printing", None)),
            ("00 10", "02 00", ("not-ready", Some(Fault::CoverOpen))),
            ("02 00", "02 01", ("not-ready", Some(Fault::NoPaper))),
        ] {
            let text =
                format!("80 20 42 37 42 30 04 00 {errors} 28 4B 00 00 3F 00 00 3C {type_and_phase} 00*12");
            let status = Status(bytes(&text).try_into().unwrap());
            assert_eq!((state(status), error(status)), expected);
        }
    }
}
