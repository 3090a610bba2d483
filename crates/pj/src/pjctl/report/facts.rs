//! What the printer and this machine say of themselves, without anything that tells whose they are.

use std::fs;
use std::net::IpAddr;

use super::file::Facts;
use crate::link::{Address, DeviceUri, UsbPrinter, announcement};
use crate::pjctl::scheduler::client;
use crate::protocol::hex;

const LEFT_OUT: &str = "(left out)";
/// Only these fields of a 1284 ID or a DNS-SD record keep their values. Any other may be private.
const PUBLIC_FIELDS: &str = "binary cid class cls cmd color command_set des description duplex manufacturer mdl \
    mfg model papercustom pdl priority product qtotal tbcp transparent txtvers ty usb_cmd usb_mdl usb_mfg";
/// A shorter secret would be found in innocent words.
const SHORTEST_SECRET: usize = 4;

/// The texts that must not be in a report, wherever a printer or its owner has put them.
#[derive(Default)]
pub(super) struct Secrets(Vec<String>);

impl Secrets {
    /// `names` are the facts whose words are not our own.
    pub(super) fn remove_from(&self, facts: &mut Facts, names: &[&str]) {
        let mut secrets: Vec<_> = self.0.iter().filter(|secret| secret.len() >= SHORTEST_SECRET).collect();
        secrets.sort_by_key(|secret| std::cmp::Reverse(secret.len()));
        for secret in secrets {
            let foreign = facts.iter_mut().filter(|(name, _)| names.contains(&name.as_str()));
            foreign.for_each(|(_, value)| *value = value.replace(secret, LEFT_OUT));
        }
    }
}

pub(super) fn versions() -> Facts {
    let release = fs::read_to_string("/etc/os-release").unwrap_or_default();
    let system = release.lines().find_map(|line| line.strip_prefix("PRETTY_NAME=")).unwrap_or_default();
    let kernel = fs::read_to_string("/proc/sys/kernel/osrelease").unwrap_or_default();
    let packages =
        client("dpkg-query").args(["--show", "cups-daemon", "cups-filters", "poppler-utils"]).output();
    let packages =
        packages.map(|output| String::from_utf8_lossy(&output.stdout).into_owned()).unwrap_or_default();
    let own = [
        ("printer-driver-pj", env!("CARGO_PKG_VERSION")),
        ("system", system.trim_matches('"')),
        ("kernel", kernel.trim()),
        ("processor", std::env::consts::ARCH),
    ];
    let all = own.into_iter().chain(packages.lines().filter_map(|line| line.split_once('\t')));
    all.filter(|it| !it.1.is_empty()).map(|(name, version)| (name.to_owned(), version.to_owned())).collect()
}

/// What can be learnt without a word to the printer's firmware.
pub(super) fn of_link(uri: &DeviceUri) -> (Facts, Secrets) {
    let (mut facts, mut secrets) = (Facts::new(), Secrets::default());
    let mut note = |name: &str, value: String| _ = facts.insert(name.to_owned(), value);
    note("status-option", uri.status.keyword().to_owned());
    uri.top_speed.into_iter().for_each(|speed| note("top-speed-option", speed.0.to_string()));
    match &uri.address {
        Address::Usb(address) => {
            note("link", "usb".into());
            if let Some(printer) = UsbPrinter::list().find(|printer| printer.is_at(address)) {
                secrets.0.extend(printer.address.serial.clone());
                let description = printer.describe();
                note("usb-product-id", format!("{:04X}", description.product_id));
                note("usb-product", description.product);
                note("usb-descriptors", hex(&description.descriptors));
                let fields = description.device_id.iter().flat_map(|id| id.split(';'));
                let id = public(fields.filter_map(|field| field.split_once(':')), ":", ";");
                description.device_id.iter().for_each(|_| note("ieee-1284-id", id.clone()));
            }
        }
        Address::Tcp(address) => {
            note("link", "network".into());
            note("port", address.port.to_string());
            let addresses = addresses(uri);
            secrets.0.extend(addresses.iter().map(IpAddr::to_string));
            secrets.0.extend([address.host.clone(), uri.snmp.community.clone()]);
            // A search sends multicast, and cannot find what is behind loopback.
            if !addresses.iter().all(IpAddr::is_loopback) {
                let record = announcement(&addresses, address.port).map(|(host, fields)| {
                    secrets.0.extend(host.split('.').next().map(str::to_owned));
                    public(fields.iter().map(|(key, value)| (&key[..], &value[..])), "=", " ")
                });
                note("dns-sd", record.unwrap_or_else(|| "none".into()));
            }
        }
        Address::Bluetooth(address) => {
            note("link", "bluetooth".into());
            note("rfcomm-channel", address.channel.to_string());
            secrets.0.extend([address.to_string(), address.to_string().replace('-', ":")]);
        }
        Address::Node(_) => note("link", "device-node".into()),
    }
    (facts, secrets)
}

/// Whether the link ends on this machine, where only the virtual printer can be.
pub(super) fn is_local(uri: &DeviceUri) -> bool {
    match &uri.address {
        Address::Node(path) => fs::canonicalize(path).is_ok_and(|path| path.starts_with("/dev/pts")),
        _ => addresses(uri).iter().any(IpAddr::is_loopback),
    }
}

fn addresses(uri: &DeviceUri) -> Vec<IpAddr> {
    let Address::Tcp(address) = &uri.address else { return Vec::new() };
    address.resolve().unwrap_or_default().iter().map(|address| address.ip()).collect()
}

fn public<'a>(fields: impl Iterator<Item = (&'a str, &'a str)>, sign: &str, end: &str) -> String {
    let show = |(key, value): (&str, &str)| {
        let is_public =
            PUBLIC_FIELDS.split(' ').any(|it| it.eq_ignore_ascii_case(&key.trim().replace(' ', "_")));
        format!("{key}{sign}{}{end}", if is_public { value } else { LEFT_OUT })
    };
    fields.map(show).collect::<String>().trim_end().to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_serial_number_is_left_out_under_any_key() {
        let fields =
            [("MFG", "Brother"), ("COMMAND SET", "PT-CBP"), ("SERN", "E7X1"), ("DES", "PJ-763 E7X1")];
        let mut facts = Facts::from([("id".to_owned(), public(fields.into_iter(), ":", ";"))]);
        Secrets(vec!["E7X1".to_owned(), "PJ".to_owned()]).remove_from(&mut facts, &["id"]);
        assert_eq!(facts["id"], "MFG:Brother;COMMAND SET:PT-CBP;SERN:(left out);DES:PJ-763 (left out);");
    }
}
