//! DNS-SD, spoken directly, so that it works with or without Avahi.

use std::net::SocketAddr;
use std::time::Duration;

use mdns_sd::{IfKind, ServiceDaemon, ServiceInfo};

use super::printer::{FORMATS, Printer, RESOURCE, UNTYPED};
use crate::model::MANUFACTURER;

/// IPP Everywhere, and AirPrint.
const SUBTYPES: [&str; 2] = ["_print", "_universal"];
const SERVICES: [&str; 2] = ["_ipp._tcp.local.", "_ipps._tcp.local."];
/// Holding the name under this type, with port 0, keeps other printers from taking it.
const FLAGSHIP: &str = "_printer._tcp.local.";
const PARTING: Duration = Duration::from_millis(500);

/// Dropping it withdraws the printer.
pub(super) struct Announcement {
    /// A daemon has one subtype for a service, so there is one for each.
    daemons: Vec<ServiceDaemon>,
}

impl Announcement {
    /// A server on loopback announces nothing.
    pub(super) fn start(printer: &Printer, address: SocketAddr) -> Result<Self, mdns_sd::Error> {
        let (mut announcement, ip) = (Self { daemons: Vec::new() }, address.ip());
        for subtype in SUBTYPES.into_iter().filter(|_| !ip.is_loopback()) {
            let daemon = ServiceDaemon::new()?;
            announcement.daemons.push(daemon.clone());
            daemon.disable_interface(vec![IfKind::LoopbackV4, IfKind::LoopbackV6])?;
            if !ip.is_unspecified() {
                daemon.disable_interface(IfKind::All)?;
                daemon.enable_interface(ip)?;
            } else if ip.is_ipv4() {
                daemon.disable_interface(IfKind::IPv6)?;
            }
            let register = |service: &str, port, text: &[(&str, String)]| {
                let info = ServiceInfo::new(
                    service,
                    &printer.name,
                    &format!("{}.", printer.host_name()),
                    (),
                    port,
                    text,
                )?;
                daemon.register(info.enable_addr_auto())
            };
            for service in SERVICES {
                register(
                    &format!("{subtype}._sub.{service}"),
                    address.port(),
                    &text_record(printer, address.port()),
                )?;
            }
            if subtype == SUBTYPES[0] {
                register(FLAGSHIP, 0, &[("txtvers", "1".to_owned())])?;
            }
        }
        Ok(announcement)
    }
}

impl Drop for Announcement {
    fn drop(&mut self) {
        for done in self.daemons.iter().filter_map(|daemon| daemon.shutdown().ok()) {
            let _ = done.recv_timeout(PARTING);
        }
    }
}

fn text_record(printer: &Printer, port: u16) -> Vec<(&'static str, String)> {
    let model = printer.model.name;
    let fixed = [
        ("txtvers", "1"),
        ("qtotal", "1"),
        ("rp", &RESOURCE[1..]),
        ("note", ""),
        ("usb_MFG", MANUFACTURER),
        ("usb_MDL", model),
        ("Color", "F"),
        ("Duplex", "F"),
        ("TLS", "1.2"),
        ("UUID", &printer.uuid),
    ];
    let made = [
        ("ty", format!("{MANUFACTURER} {model}")),
        ("product", format!("({MANUFACTURER} {model})")),
        ("adminurl", format!("http://{}:{port}/", printer.host_name())),
        ("pdl", FORMATS.into_iter().filter(|&format| format != UNTYPED).collect::<Vec<_>>().join(",")),
        ("URF", printer.urf().join(",")),
        ("kind", printer.kinds().join(",")),
    ];
    fixed.into_iter().map(|(key, value)| (key, value.to_owned())).chain(made).collect()
}
