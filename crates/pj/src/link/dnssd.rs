//! Multicast DNS, spoken directly so that no Avahi daemon is needed.

use std::net::IpAddr;
use std::time::{Duration, Instant};

use mdns_sd::{HostnameResolutionEvent, ResolvedService, ServiceDaemon, ServiceEvent};

use crate::model::Model;

/// Raw printing on a TCP port.
const SERVICE: &str = "_pdl-datastream._tcp.local.";
/// Room for a second query, since a sleeping Wi-Fi printer may miss the first.
const LISTEN: Duration = Duration::from_millis(2500);

/// Reports each supported printer as it answers, with its host and port and the place that it gives.
pub(super) fn browse(
    mut found: impl FnMut(&'static Model, (String, u16), &str),
) -> Result<(), mdns_sd::Error> {
    let mut seen = Vec::new();
    services(|service| {
        let address = (service.host.trim_end_matches('.').to_owned(), service.port);
        if let Some(model) = model_of(service).filter(|_| !seen.contains(&address)) {
            seen.push(address.clone());
            found(model, address, service.get_property_val_str("note").unwrap_or_default());
        }
    })
}

/// The host name and the TXT record that a printer at one of `addresses` announces, whatever its model.
/// A print server announces several printers, so the one at `port` outranks the others.
pub(crate) fn announcement(addresses: &[IpAddr], port: u16) -> Option<(String, Vec<(String, String)>)> {
    let mut found = None;
    let _ = services(|service| {
        let is_there = service.addresses.iter().any(|address| addresses.contains(&address.to_ip_addr()));
        if is_there && (service.port == port || found.is_none()) {
            let fields =
                service.txt_properties.iter().map(|it| (it.key().to_owned(), it.val_str().to_owned()));
            found = Some((service.host.clone(), fields.collect()));
        }
    });
    found
}

fn services(mut each: impl FnMut(&ResolvedService)) -> Result<(), mdns_sd::Error> {
    let daemon = Daemon::start()?;
    let events = daemon.0.browse(SERVICE)?;
    let deadline = Instant::now() + LISTEN;
    while let Ok(event) = events.recv_deadline(deadline) {
        if let ServiceEvent::ServiceResolved(service) = event {
            each(&service);
        }
    }
    Ok(())
}

/// The keys of the Bonjour Printing Specification that name the model.
fn model_of(service: &ResolvedService) -> Option<&'static Model> {
    let name = ["usb_MDL", "ty", "product"].into_iter().find_map(|key| service.get_property_val_str(key));
    Model::mentioned_in(name.unwrap_or(&service.fullname))
}

/// The addresses of a `.local` name, with IPv4 first.
pub(super) fn resolve(host: &str) -> Option<Vec<String>> {
    let name = format!("{}.local.", host.to_ascii_lowercase().trim_end_matches('.').strip_suffix(".local")?);
    let daemon = Daemon::start().ok()?;
    let events = daemon.0.resolve_hostname(&name, None).ok()?;
    let (deadline, mut found) = (Instant::now() + LISTEN, Vec::new());
    // An IPv6 answer may come first from a printer that prints only over IPv4.
    while found.iter().all(|(is_ipv6, _)| *is_ipv6) {
        let Ok(event) = events.recv_deadline(deadline) else { break };
        if let HostnameResolutionEvent::AddressesFound(_, addresses) = event {
            found.extend(addresses.iter().map(|address| (address.is_ipv6(), address.to_string())));
        }
    }
    found.sort();
    found.dedup();
    (!found.is_empty()).then(|| found.into_iter().map(|(_, address)| address).collect())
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
