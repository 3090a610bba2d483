//! Asks for the status on each channel, and keeps the bytes.

use std::time::Instant;

use super::file::{BY_SNMP, Exchange, IN_BAND, IN_RASTER_MODE};
use crate::handshake::{Step, Tape};
use crate::link::{Address, DeviceUri, Dialogue, QueryError, ask_in_raster_mode, query_by_snmp};
use crate::protocol::pocketjet::{QUERY, encode_all};
use crate::protocol::snmp::{Answer, RequestId};
use crate::protocol::status::Status;

/// It fails only if the link does not open. Silence is a finding.
pub(super) fn ask_for_status(uri: &DeviceUri) -> Result<Vec<Exchange>, QueryError> {
    let mut exchanges = vec![in_band(IN_BAND, &uri.address, |it| it.ask_status(&encode_all(&QUERY)))?];
    if matches!(uri.address, Address::Tcp(_)) {
        let mut tape = Tape::start(Instant::now());
        tape.note(Instant::now(), Step::SnmpAsked);
        if let Ok(status) = query_by_snmp(uri) {
            tape.note(
                Instant::now(),
                Step::SnmpAnswer(Answer { id: RequestId::default(), status: Some(status) }),
            );
        }
        exchanges.push(Exchange::without_job(BY_SNMP, tape.transcript));
    }
    let is_pocketjet = exchanges.iter().flat_map(Exchange::statuses).any(|status| !status.is_rj());
    if exchanges[0].statuses().next().is_none() && !is_pocketjet {
        exchanges.extend(in_band(IN_RASTER_MODE, &uri.address, ask_in_raster_mode));
    }
    Ok(exchanges)
}

fn in_band(
    name: &str,
    address: &Address,
    ask: impl FnOnce(&mut Dialogue) -> Result<Option<Status>, QueryError>,
) -> Result<Exchange, QueryError> {
    let mut dialogue = Dialogue::open(address)?;
    dialogue.tape = Some(Tape::start(Instant::now()));
    let has_broken = ask(&mut dialogue).is_err();
    let _ = dialogue.close();
    let mut tape = dialogue.tape.take().unwrap_or_else(|| Tape::start(Instant::now()));
    if has_broken {
        tape.note(Instant::now(), Step::LinkLost { was_orderly: false });
    }
    Ok(Exchange::without_job(name, tape.transcript))
}
