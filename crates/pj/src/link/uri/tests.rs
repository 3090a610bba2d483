use super::*;

fn parse(uri: &str) -> DeviceUri {
    uri.parse().unwrap()
}

#[test]
fn hosts_and_ports() {
    for (uri, host, port) in [
        ("pj://printer.local", "printer.local", 9100),
        ("pj://192.0.2.7:9101/", "192.0.2.7", 9101),
        ("pj://[::1]:19100", "::1", 19100),
        ("pj://[v1.fe80::1+wlan0]", "fe80::1%wlan0", 9100),
        ("pj://brother/", "brother", 9100),
    ] {
        assert_eq!(parse(uri).address, Address::Tcp(TcpAddress { host: host.into(), port }));
    }
}

#[test]
fn network_options() {
    let plain = parse("pj://printer");
    assert_eq!((plain.status, plain.snmp.port, &*plain.snmp.community), (StatusChannel::Auto, 161, "public"));
    let set = parse("pj://printer/?status=snmp&snmp-port=1161&community=a%26b");
    assert_eq!((set.status, set.snmp.port, &*set.snmp.community), (StatusChannel::Snmp, 1161, "a&b"));
}

#[test]
fn direct_links_expect_a_status() {
    let usb = |serial: Option<&str>, interface| {
        Address::Usb(UsbAddress { model: "PJ-763".into(), serial: serial.map(Into::into), interface })
    };
    let bluetooth = |channel| {
        Address::Bluetooth(BluetoothAddress { device: [0xAA, 0xBB, 0xCC, 0xDD, 0xEE, 0x0F], channel })
    };
    for (uri, address, is_listed_so) in [
        ("pj://Brother/PJ-763", usb(None, None), true),
        ("pj://Brother/PJ-763?serial=A%20%22B&interface=1", usb(Some("A \"B"), Some(1)), true),
        ("pj:/dev/rfcomm0", Address::Node("/dev/rfcomm0".into()), true),
        ("pj:///dev/usb/lp0", Address::Node("/dev/usb/lp0".into()), false),
        ("pj://bluetooth/AA-BB-CC-DD-EE-0F", bluetooth(1), false),
        ("pj://bluetooth/aa:bb:cc:dd:ee:0f?channel=2", bluetooth(2), false),
    ] {
        assert_eq!((parse(uri).status, &parse(uri).address), (StatusChannel::InBand, &address), "{uri}");
        assert_eq!(address.uri() == uri, is_listed_so, "{uri}");
        assert!(address.is_spellable(), "{uri}");
    }
}

#[test]
fn an_announced_name_cannot_smuggle_in_another_link() {
    for host in ["/dev/tty1?", "Brother/PJ-763?serial=", "a b", "a/?status=off&community="] {
        assert!(!Address::Tcp(TcpAddress { host: host.into(), port: 9100 }).is_spellable(), "{host}");
    }
}

#[test]
fn each_mistake_is_named() {
    for (uri, message) in [
        ("socket://printer", "none of pj://HOST"),
        ("pj:printer", "none of pj://HOST"),
        ("pj://printer/queue", "none of pj://HOST"),
        ("pj://", "its host"),
        ("pj://::1", "its host"),
        ("pj://printer:0", "its port"),
        ("pj://printer:65536", "its port"),
        ("pj://printer/?status=on", "option status is not auto, inband"),
        ("pj://printer/?snmp-port=0", "option snmp-port is not from 1"),
        (
            "pj://printer/?serial=X",
            "\"serial\", and this link takes only status, snmp-port, community and top-speed",
        ),
        ("pj:/dev/rfcomm0?status=snmp", "on a network, snmp"),
        ("pj://bluetooth/AA-BB-CC-DD-EE", "AA-BB-CC-DD-EE-FF"),
        ("pj://bluetooth/AA-BB-CC-DD-EE-FF?channel=31", "from 1 to 30"),
    ] {
        let error = uri.parse::<DeviceUri>().unwrap_err().to_string();
        assert!(error.contains(message), "{uri}: {error}");
    }
}
