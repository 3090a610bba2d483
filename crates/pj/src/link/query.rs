//! One status from a printer, with no job and no waiting for it to be switched on.

use std::io;
use std::net::SocketAddr;
use std::time::{Duration, Instant};

use super::snmp::SnmpOptions;
use super::{Address, DeviceUri, Link, OpenError, SnmpClient, open};
use crate::handshake::{FIRST_REPLY, FIRST_SNMP_REPLY};
use crate::protocol::pocketjet::{QUERY, encode_all};
use crate::protocol::snmp::RequestId;
use crate::protocol::status::{Status, StatusChannel, StatusReader};
use crate::wait::wait;

/// Stale statuses come first, so the answer is the last one before this much silence.
const QUIET: Duration = Duration::from_millis(200);
const SNMP_RETRY: Duration = Duration::from_secs(1);

#[derive(Debug, thiserror::Error)]
pub(crate) enum QueryError {
    #[error(transparent)]
    Open(#[from] OpenError),
    #[error("the link broke ({0}). Try again")]
    Link(#[from] io::Error),
    #[error(
        "it gives no status. It may be busy printing. On a network, check that SNMP is on and the community is right"
    )]
    Silence,
    #[error("its URI says status=off. Ask with another value")]
    Off,
}

pub(crate) fn query_status(uri: &DeviceUri) -> Result<Status, QueryError> {
    let in_band = || ask_in_band(&mut *open(&uri.address)?);
    let by_snmp = || {
        let Address::Tcp(address) = &uri.address else { return Err(QueryError::Silence) };
        let printers = address.resolve().map_err(OpenError::from)?;
        printers.into_iter().find_map(|printer| ask_by_snmp(printer, &uri.snmp)).ok_or(QueryError::Silence)
    };
    match uri.status {
        // A printer that is busy with a job may refuse the connection and still answer by SNMP.
        StatusChannel::Auto => in_band().or_else(|error| by_snmp().map_err(|_| error)),
        StatusChannel::InBand => in_band(),
        StatusChannel::Snmp => by_snmp(),
        StatusChannel::Off => Err(QueryError::Off),
    }
}

fn ask_in_band(link: &mut dyn Link) -> Result<Status, QueryError> {
    let (mut request, mut statuses) = (encode_all(&QUERY), StatusReader::default());
    let limit = Instant::now() + FIRST_REPLY;
    let (mut deadline, mut answer) = (limit, None);
    while let Some(left) = deadline.checked_duration_since(Instant::now()) {
        wait([Some(link.interest(!request.is_empty()))], Some(left))?;
        let mut bytes = Vec::new();
        if let Err(error) = link.receive(&mut bytes) {
            return answer.ok_or(error.into());
        }
        for status in bytes.into_iter().filter_map(|byte| statuses.push(byte)).filter(Status::is_answer) {
            (answer, deadline) = (Some(status), limit.min(Instant::now() + QUIET));
        }
        if !request.is_empty() {
            request.drain(..link.send(&request)?);
        }
        link.backlog()?;
    }
    answer.ok_or(QueryError::Silence)
}

fn ask_by_snmp(printer: SocketAddr, options: &SnmpOptions) -> Option<Status> {
    let client = SnmpClient::new(printer, options).ok()?;
    let deadline = Instant::now() + FIRST_SNMP_REPLY;
    while Instant::now() < deadline {
        client.ask(RequestId::default());
        wait([Some(client.interest())], Some(SNMP_RETRY)).ok()?;
        if let Some(answer) = client.receive().ok()? {
            return answer.status;
        }
    }
    None
}
