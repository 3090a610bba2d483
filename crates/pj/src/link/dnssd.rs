//! Multicast DNS, spoken directly so that no Avahi daemon is needed.

use std::time::{Duration, Instant};

use mdns_sd::{HostnameResolutionEvent, ResolvedService, ServiceDaemon, ServiceEvent};

use super::tcp::TcpAddress;
use crate::model::Model;

/// Raw printing on a TCP port.
const SERVICE: &str = "_pdl-datastream._tcp.local.";
/// Room for a second query, since a sleeping Wi-Fi printer may miss the first.
const LISTEN: Duration = Duration::from_millis(2500);

/// Reports each supported printer as it answers, with the place that it gives.
pub(super) fn browse(mut found: impl FnMut(&'static Model, TcpAddress, &str)) -> Result<(), mdns_sd::Error> {
    let daemon = Daemon::start()?;
    let events = daemon.0.browse(SERVICE)?;
    let deadline = Instant::now() + LISTEN;
    let mut seen = Vec::new();
    while let Ok(event) = events.recv_deadline(deadline) {
        let ServiceEvent::ServiceResolved(service) = event else { continue };
        let address = TcpAddress { host: service.host.trim_end_matches('.').to_owned(), port: service.port };
        if let Some(model) = model_of(&service).filter(|_| !seen.contains(&address)) {
            seen.push(address.clone());
            found(model, address, service.get_property_val_str("note").unwrap_or_default());
        }
    }
    Ok(())
}

/// The keys of the Bonjour Printing Specification that name the model.
fn model_of(service: &ResolvedService) -> Option<&'static Model> {
    let name = ["usb_MDL", "ty", "product"].into_iter().find_map(|key| service.get_property_val_str(key));
    Model::mentioned_in(name.unwrap_or(&service.fullname))
}

/// An address of a `.local` name, IPv4 if it has one.
pub(super) fn resolve(host: &str) -> Option<String> {
    let name = format!("{}.local.", host.trim_end_matches('.').strip_suffix(".local")?);
    let daemon = Daemon::start().ok()?;
    let events = daemon.0.resolve_hostname(&name, None).ok()?;
    let deadline = Instant::now() + LISTEN;
    loop {
        if let HostnameResolutionEvent::AddressesFound(_, addresses) = events.recv_deadline(deadline).ok()? {
            return addresses.iter().min_by_key(|address| address.is_ipv6()).map(ToString::to_string);
        }
    }
}

/// Its thread would outlive a plain drop.
struct Daemon(ServiceDaemon);

impl Daemon {
    fn start() -> Result<Self, mdns_sd::Error> {
        ServiceDaemon::new().map(Self)
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        let _ = self.0.shutdown();
    }
}
