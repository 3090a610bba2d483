//! DNS-SD, spoken directly, so that it works with or without Avahi.

use std::net::SocketAddr;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use mdns_sd::{DaemonEvent, IfKind, Receiver, ServiceDaemon, ServiceInfo};

use super::log::report;
use super::printer::{Printer, RESOURCE, offered_types};
use crate::model::MANUFACTURER;

/// IPP Everywhere, and AirPrint.
const SUBTYPES: [&str; 2] = ["_print", "_universal"];
const SERVICES: [&str; 2] = ["_ipp._tcp.local.", "_ipps._tcp.local."];
/// Holding the name under this type, with port 0, keeps other printers from taking it.
const FLAGSHIP: &str = "_printer._tcp.local.";
const PARTING: Duration = Duration::from_millis(500);
/// How soon a clash of names is noticed.
const WATCHING: Duration = Duration::from_millis(500);

/// Dropping it withdraws the printer.
pub(super) struct Announcement(Option<(mpsc::Sender<()>, JoinHandle<()>)>);

impl Announcement {
    /// A server on loopback announces nothing.
    pub(super) fn start(printer: Arc<Printer>, address: SocketAddr) -> Self {
        let (stop, stopped) = mpsc::channel();
        let announce = move || {
            if let Err(error) = announce(&printer, address, &stopped) {
                report(&format_args!("warning: phones cannot find the printer by themselves: {error}"));
            }
        };
        Self((!address.ip().is_loopback()).then(|| (stop, thread::spawn(announce))))
    }
}

impl Drop for Announcement {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.0.take() {
            drop(stop);
            let _ = thread.join();
        }
    }
}

/// After a clash, `mdns-sd` renames a service but goes on answering for the old name, so we start again instead.
fn announce(
    printer: &Printer,
    address: SocketAddr,
    stopped: &mpsc::Receiver<()>,
) -> Result<(), mdns_sd::Error> {
    loop {
        let registration = Registration::start(printer, address)?;
        while !registration.has_clashed(printer) {
            if stopped.recv_timeout(WATCHING) != Err(RecvTimeoutError::Timeout) {
                return Ok(());
            }
        }
        printer.take_next_name();
        report(&format_args!("another printer has the same name, so this one is {}", printer.service_name()));
    }
}

/// The printer's services under one name. A daemon has one subtype for a service, so there is one for each.
struct Registration {
    daemons: Vec<(ServiceDaemon, Receiver<DaemonEvent>)>,
}

impl Registration {
    fn has_clashed(&self, printer: &Printer) -> bool {
        let mut events = self.daemons.iter().flat_map(|(_, events)| events.try_iter());
        let host = printer.host_name();
        events.any(
            |event| matches!(event, DaemonEvent::NameChange(change) if !change.original.starts_with(&host)),
        )
    }

    fn start(printer: &Printer, address: SocketAddr) -> Result<Self, mdns_sd::Error> {
        let (mut registration, ip) = (Self { daemons: Vec::new() }, address.ip());
        for subtype in SUBTYPES {
            let daemon = ServiceDaemon::new()?;
            registration.daemons.push((daemon.clone(), daemon.monitor()?));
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
                    &printer.service_name(),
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
        Ok(registration)
    }
}

impl Drop for Registration {
    fn drop(&mut self) {
        for done in self.daemons.iter().filter_map(|(daemon, _)| daemon.shutdown().ok()) {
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
        ("pdl", offered_types().collect::<Vec<_>>().join(",")),
        ("URF", printer.urf().join(",")),
        ("kind", printer.kinds().join(",")),
    ];
    fixed.into_iter().map(|(key, value)| (key, value.to_owned())).chain(made).collect()
}
