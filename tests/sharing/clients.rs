//! CUPS's own clients, which know nothing of this project.

use std::fs::File;
use std::process::Stdio;

use tempfile::tempdir;

use super::{bands, numbered};
use crate::support::cupsd::Server;
use crate::support::documents::{A4_POINTS, marked_page, specimen, symbol};
use crate::support::filter::{file_of, print_document};
use crate::support::sharing::{COMPLETED, GET_PRINTER_ATTRIBUTES, Shared, URI};
use crate::support::{Running, bin_dir, project, succeed, text, wait_for, wait_for_text};

#[test]
fn the_three_suites_of_ipptool_pass() {
    for (model, dpi) in [("PJ-763", "300"), ("RJ-4250WB", "203")] {
        let (shared, dir) = (Shared::start(model, ""), tempdir().unwrap());
        let mut suite = shared.namespace.command(project("tests/sharing/ipp-suite"));
        let report = text(&succeed(suite.args([URI, dpi]).current_dir(&dir).env("HOME", dir.path())).stdout);
        assert!(!report.contains("[FAIL]") && !report.contains("ipptool:"), "{report}");
        assert!(report.matches("[PASS]").count() > 100, "{report}");
    }
}

#[test]
fn one_port_takes_tls_and_both_kinds_of_address() {
    let (shared, home) = (Shared::start("PJ-763", ""), tempdir().unwrap());
    for arguments in ["ipps://127.0.0.1:8631", "-E ipp://127.0.0.1:8631", "ipp://[::1]:8631"] {
        let mut client = shared.namespace.command("timeout");
        client.args(["-s", "KILL", "60", "ipptool", "-t"]).args(format!("{arguments}/ipp/print").split(' '));
        succeed(client.arg("get-printer-attributes.test").env("HOME", home.path()));
    }
}

#[test]
fn ippfind_sees_both_services_under_both_subtypes_with_the_printer_s_uuid() {
    let shared = Shared::start("RJ-3150", "");
    let log = shared.namespace.in_run("avahi.log");
    let _avahi = Running::start(
        shared.namespace.command(project("tests/sharing/avahi")).stderr(File::create(&log).unwrap()),
    );
    wait_for_text(&log, "Server startup complete");
    let uuid = shared.ask(GET_PRINTER_ATTRIBUTES, &[]).get("printer-uuid").replace("urn:uuid:", "");
    for service in ["_ipp._tcp,_print", "_ipp._tcp,_universal", "_ipps._tcp,_print", "_ipps._tcp,_universal"]
    {
        let mut find = shared.namespace.command("ippfind");
        find.args([service, "--txt-UUID", &uuid, "--txt-URF", "RS203", "--txt-pdl", "image/urf", "--print"]);
        let found =
            wait_for(service, || Some(text(&find.output().unwrap().stdout)).filter(|it| !it.is_empty()));
        assert!(found.contains(&format!("://rj-3150-{}.local:8631/ipp/print", &uuid[..4])), "{found}");
    }
}

#[test]
fn of_two_printers_with_one_name_each_answers_for_its_own() {
    let mut shared = Shared::start("RJ-3150", "");
    let uuid = shared.ask(GET_PRINTER_ATTRIBUTES, &[]).get("printer-uuid");
    assert!(
        shared
            .ask(GET_PRINTER_ATTRIBUTES, &[])
            .get("printer-dns-sd-name")
            .ends_with(&format!("({})", &uuid[9..13]))
    );
    shared.flags.extend(["--name", "Van"].map(str::to_owned));
    shared.run();
    let (log, dir) = (shared.namespace.in_run("avahi.log"), tempdir().unwrap());
    let _avahi = Running::start(
        shared.namespace.command(project("tests/sharing/avahi")).stderr(File::create(&log).unwrap()),
    );
    wait_for_text(&log, "Server startup complete");
    let await_services = |expected: &[&str]| {
        wait_for(&expected.join(", "), || {
            let mut find = shared.namespace.command("ippfind");
            let found = text(
                &find
                    .args(["-T", "2", "-x", "echo", "{service_name}:{service_port}", ";"])
                    .output()
                    .unwrap()
                    .stdout,
            );
            let found: std::collections::BTreeSet<&str> = found.lines().collect();
            found.iter().eq(expected).then_some(())
        })
    };
    await_services(&["Van:8631"]);
    let mut second = shared.namespace.command(bin_dir().join("pj-server"));
    second
        .args(shared.flags.iter().map(|flag| flag.replace(":8631", ":8632")))
        .arg("--state")
        .arg(dir.path());
    let _second = Running::start(second.stdout(Stdio::null()).stderr(Stdio::null()));
    await_services(&["Van (2):8632", "Van:8631"]);
}

#[test]
fn a_queue_with_no_driver_prints_the_same_dots_and_its_barcode_reads() {
    let on_a4 = marked_page(A4_POINTS, &symbol("CODE128", "PJ-SHARED", [100.0, 200.0], [1.44, 60.0]));
    let label = specimen("label-full-4x6.pdf");
    for (model, file, paper) in
        [("PJ-763", on_a4.path(), "A4"), ("PJ-822", on_a4.path(), "A4"), ("RJ-4250WB", &label, "4x6")]
    {
        let shared =
            Shared::start(model, if model.starts_with("RJ") { "--stored-paper 102x152mm" } else { "" });
        let cups = Server::within(&shared.namespace);
        cups.run(&format!("lpadmin -p q -E -v {URI} -m everywhere"));
        wait_for("the PPD", || cups.path("etc/ppd/q.ppd").exists().then_some(()));
        let mut doctor = cups.adopt(shared.namespace.command(bin_dir().join("pjctl")));
        assert!(!text(&doctor.args(["doctor", "q"]).output().unwrap().stdout).contains("another driver"));
        let mut jobs = 1..;
        let mut print = |file: &std::path::Path, options: &[&str]| {
            let id = jobs.next().unwrap();
            succeed(cups.client("lp").args(["-d", "q"]).args(options).arg(file));
            wait_for("the job to arrive", || (shared.job(id).status() == 0).then_some(()));
            shared.await_job(id, COMPLETED);
            shared.printer.take_sheets()
        };
        let (sheets, expected) =
            (print(file, &[]), print_document(model, &format!("media={paper}"), file).sheets());
        assert!(!expected[0].scan().is_empty() && sheets[0].scan() == expected[0].scan(), "{model}");
        assert!(sheets == expected, "{model}: {:?} is not {:?}", sheets[0].ink_box(), expected[0].ink_box());
        if model == "PJ-822" {
            let options = ["-n", "2", "-o", "collate=true", "-P", "2-3"];
            assert_eq!(bands(&print(file_of(&numbered(4)).path(), &options)), [2, 3, 2, 3]);
        }
    }
}
