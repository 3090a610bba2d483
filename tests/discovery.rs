//! DNS-SD, inside a network namespace, against another implementation of it.

use std::fs::File;

use crate::report::Report;
use crate::support::backend::Backend;
use crate::support::cupsd::Server;
use crate::support::manual::{A4_OPENING, DOT_PAGE};
use crate::support::namespace::Namespace;
use crate::support::printer::VirtualPrinter;
use crate::support::{Running, bin_dir, hex, succeed, text, wait_for_text};

const GENERIC: &str = "network pj \"Unknown\" \"Brother PocketJet/RJ (network)\"";

const ANNOUNCER: &str = r#"
import socket, time, zeroconf
kind = "_pdl-datastream._tcp.local."
responder = zeroconf.Zeroconf(interfaces=["192.0.2.1"])
for host, port, properties in [
    ("van", 9100, {"usb_MFG": "Brother", "usb_MDL": "PJ-773", "note": 'Van "7"\\\nback'}),
    ("kiosk", 9101, {"ty": "Brother PJ-883"}),
    ("laser", 9102, {"ty": "Brother HL-L2350DW"}),
]:
    address = socket.inet_aton("192.0.2.1")
    responder.register_service(zeroconf.ServiceInfo(
        kind, f"{host}.{kind}", port, properties=properties, server=f"{host}.local.", addresses=[address]))
print("announced", flush=True)
time.sleep(600)
"#;

fn announce(namespace: &Namespace) -> Running {
    let out = namespace.in_run("announcer");
    let mut command = namespace.command("/usr/bin/python3");
    let announcer = Running::start(command.args(["-c", ANNOUNCER]).stdout(File::create(&out).unwrap()));
    wait_for_text(&out, "announced");
    announcer
}

/// Sorted, and without any printer that is plugged into this machine.
fn network_lines(namespace: &Namespace, program: &str, args: &[&str]) -> Vec<String> {
    let out = text(&succeed(namespace.command(bin_dir().join(program)).args(args)).stdout);
    let mut lines: Vec<_> =
        out.lines().filter(|line| !line.contains("pj://Brother/")).map(str::to_owned).collect();
    lines.sort();
    lines
}

#[test]
fn with_no_printer_only_the_scheme_is_listed() {
    assert_eq!(network_lines(&Namespace::new(), "pj", &[]), [GENERIC]);
}

#[test]
fn supported_printers_are_listed_and_their_uris_print() {
    let namespace = Namespace::new();
    let _announcer = announce(&namespace);
    assert_eq!(
        network_lines(&namespace, "pj", &[]),
        [
            GENERIC,
            r#"network pj://kiosk.local:9101 "Brother PJ-883" "Brother PJ-883 (network, with status)" "MFG:Brother;MDL:PJ-883;" """#,
            r#"network pj://van.local:9100 "Brother PJ-773" "Brother PJ-773 (network, with status)" "MFG:Brother;MDL:PJ-773;" "Van \"7\"\\ back""#,
        ]
    );
    assert_eq!(
        network_lines(&namespace, "pjctl", &["list"]),
        [r#"PJ-773     pj://van.local:9100  Van "7"\ back"#, "PJ-883     pj://kiosk.local:9101"]
    );
    let json = succeed(namespace.command(bin_dir().join("pjctl")).args(["list", "--json"])).stdout;
    assert!(text(&json).contains(r#"{"location":"","model":"PJ-883","uri":"pj://kiosk.local:9101"}"#));

    // Nothing in the namespace can look up the name for us, and SNMP is on its own port.
    let mut printer = namespace.command(bin_dir().join("pjctl"));
    printer.args(
        "simulate --model PJ-773 --listen 192.0.2.1:9100 --status snmp --snmp-port 161 --out /run/pages"
            .split(' '),
    );
    let _printer = Running::start(printer.stdout(File::create(namespace.in_run("out")).unwrap()));
    let backend = Backend::run(&mut namespace.command(bin_dir().join("pj")), "pj://van.local:9100", None);
    backend.write(&hex(&format!("{A4_OPENING} {DOT_PAGE}")));
    assert_eq!(backend.finish(&["PAGE", "WARNING", "ERROR"]), (0, "PAGE: 1 1\n".into()));
    assert!(namespace.in_run("pages/page-0001.png").exists());
}

#[test]
fn setup_finds_the_printer_or_says_why_not() {
    let (namespace, server) = (Namespace::new(), Server::start());
    let setup = |args: &[&str]| {
        let mut command = server.adopt(namespace.command(bin_dir().join("pjctl")));
        let output = command.arg("setup").args(args).output().unwrap();
        text(&[output.stdout, output.stderr].concat())
    };
    assert!(setup(&[]).contains("name it by its IP address, as pj://ADDRESS"));

    let _announcer = announce(&namespace);
    let refusal = setup(&[]);
    assert!(refusal.contains("name one of") && refusal.contains("pj://van.local:9100"), "{refusal}");
    assert!(setup(&["--model", "PJ-883"]).contains("Made the queue PJ-883"));
    assert_eq!(server.run("lpstat -v"), "device for PJ-883: pj://kiosk.local:9101\n");
}

#[test]
fn a_report_has_the_announcement_and_nothing_private() {
    let namespace = Namespace::new();
    let _announcer = announce(&namespace);
    let pjctl = || namespace.command(bin_dir().join("pjctl"));
    let _printer = VirtualPrinter::by(pjctl(), "PJ-773", "--listen 192.0.2.1:9100");
    let answers = "n\nn\nn\nIt is van.local or 192.0.2.1, with s3cret\n";
    let report = Report::make(pjctl(), "pj://van.local/?community=s3cret", answers);
    assert!(
        report.points("confirmed").contains(&"dns-sd") && report.json["simulated"] == true,
        "{}",
        report.json
    );
    let file = report.json.to_string();
    assert!(file.contains("usb_MDL=PJ-773") && file.contains("note=(left out)"), "{file}");
    assert!(["van", "Van", "192.0.2", "s3cret"].iter().all(|private| !file.contains(private)), "{file}");
}
