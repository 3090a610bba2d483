//! One status from a printer, with no job and no waiting for it to be switched on.

use std::io;
use std::time::{Duration, Instant};

use super::{Address, DeviceUri, Dialogue, OpenError, SnmpClient};
use crate::model::{Family, Identity, Model};
use crate::protocol::pocketjet::{Command, CommandMode, QUERY, encode_all};
use crate::protocol::snmp::RequestId;
use crate::protocol::status::{Status, StatusChannel};
use crate::wait::wait;

const SNMP_PATIENCE: Duration = Duration::from_secs(5);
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
    #[error("it takes no data. Check its paper and its lights")]
    Stalled,
    #[error("the command was interrupted")]
    Interrupted,
}

pub(crate) fn query_status(uri: &DeviceUri) -> Result<Status, QueryError> {
    let in_band =
        || Dialogue::open(&uri.address)?.ask_status(&encode_all(&QUERY))?.ok_or(QueryError::Silence);
    match uri.status {
        // A printer that is busy with a job may refuse the connection and still answer by SNMP.
        // Silence is usual on a network, so it is no reason to change the mode.
        StatusChannel::Auto if matches!(uri.address, Address::Tcp(_)) => {
            in_band().or_else(|error| query_by_snmp(uri).map_err(|_| error))
        }
        StatusChannel::Auto | StatusChannel::InBand => match in_band() {
            Err(QueryError::Silence) => query_rj(&uri.address),
            answer => answer,
        },
        StatusChannel::Snmp => query_by_snmp(uri),
        StatusChannel::Off => Err(QueryError::Off),
    }
}

/// An RJ may ignore a request until it is in raster mode. This comes last, because it changes the mode.
fn query_rj(address: &Address) -> Result<Status, QueryError> {
    let mut dialogue = Dialogue::open(address)?;
    let status = ask_in_raster_mode(&mut dialogue)?;
    let _ = dialogue.close();
    status.ok_or(QueryError::Silence)
}

/// The switch back to the printer's usual mode is left for the dialogue's close to send.
pub(crate) fn ask_in_raster_mode(dialogue: &mut Dialogue) -> Result<Option<Status>, QueryError> {
    let status = dialogue.ask_status(&[Family::Rj.raster_mode(), encode_all(&QUERY)].concat())?;
    dialogue.post(&parting_with(dialogue, status));
    Ok(status)
}

/// The switch to the mode in which to leave a printer that is known at most by its `status` and its link.
///
/// Mode 0 is an RJ's ESC/P, and mode 1 is a PocketJet's maintenance mode. So a printer that is not known at
/// all gets template mode, which has one code in every family, and is the likely cause of its silence.
pub(crate) fn parting_with(dialogue: &Dialogue, status: Option<Status>) -> Vec<u8> {
    let identity = status.map(|status| status.identity());
    let model = identity.map_or_else(|| dialogue.model(), Identity::model);
    match model.map(Model::family).or(identity.and_then(Identity::family)) {
        Some(family) => family.resting_mode(model),
        None => encode_all(&[Command::SwitchMode(CommandMode::Template)]),
    }
}

pub(crate) fn query_by_snmp(uri: &DeviceUri) -> Result<Status, QueryError> {
    SnmpPoller::default().ask(uri)
}

/// Asks for one status after another. It keeps its socket for as long as the printer answers on it.
#[derive(Debug, Default)]
pub(crate) struct SnmpPoller {
    client: Option<SnmpClient>,
    last_id: RequestId,
}

impl SnmpPoller {
    pub(crate) fn ask(&mut self, uri: &DeviceUri) -> Result<Status, QueryError> {
        if let Some(client) = self.client.take() {
            return self.ask_with(client).ok_or(QueryError::Silence);
        }
        let Address::Tcp(address) = &uri.address else { return Err(QueryError::Silence) };
        let printers = address.resolve().map_err(OpenError::from)?;
        let ask = |printer| self.ask_with(SnmpClient::new(printer, &uri.snmp).ok()?);
        printers.into_iter().find_map(ask).ok_or(QueryError::Silence)
    }

    fn ask_with(&mut self, client: SnmpClient) -> Option<Status> {
        self.last_id = self.last_id.next();
        let deadline = Instant::now() + SNMP_PATIENCE;
        while Instant::now() < deadline {
            client.ask(self.last_id);
            wait([Some(client.interest())], Some(SNMP_RETRY)).ok()?;
            // A late answer to an earlier request shows an earlier moment.
            while let Some(answer) = client.receive().ok()? {
                if answer.id == self.last_id {
                    self.client = Some(client);
                    return answer.status;
                }
                if Instant::now() >= deadline {
                    break;
                }
            }
        }
        None
    }
}
