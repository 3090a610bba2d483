//! The ways to name a printer, and what the help offers.

use super::run::{fails, pjctl, says};
use crate::support::cupsd::{Queue, Server};
use crate::support::documents::{A4_POINTS, pdf};
use crate::support::printer::VirtualPrinter;
use crate::support::sheet::Sheet;
use crate::support::{program, succeed, text};

#[test]
fn every_command_takes_a_queue_a_uri_or_an_address_in_either_place() {
    let queue = Queue::new("PJ-763");
    let (uri, address) = (&queue.printer.uri, &queue.printer.address);
    let host = address.replace("127.0.0.1", "localhost");
    for printer in ["Q", uri, address, &host, &format!("--uri {uri}"), &format!("--uri={address}")] {
        for (words, expected) in [
            ("status @", "PJ-763"),
            ("doctor @", "is the PJ-763"),
            ("setup --yes @", "he queue q"),
            ("firmware-version @", "VIRTUAL"),
            ("settings get @ density", "density"),
            ("settings get density @ pre-feed", "pre-feed"),
            ("settings set density=7 @", "density = 7"),
            ("settings export @", "format = 1"),
            ("template get copies @", "copies"),
        ] {
            let words = words.replace('@', printer);
            let said = text(&succeed(queue.server.adopt(program("pjctl")).args(words.split(' '))).stdout);
            assert!(said.contains(expected), "{words}: {said}");
        }
    }
}

#[test]
fn a_name_that_is_nothing_gets_what_to_type() {
    let server = Server::start();
    // No host can have these names, so none is looked up.
    for (words, message) in [
        ("status no_such", "the printer's IP address, or a URI"),
        ("settings get density no_such", "is not in \"pjctl settings list\", so it is taken for the printer"),
        ("settings set bluetooth-pin=9 12_34", "word 2 is not of the form NAME=VALUE"),
        ("settings get densty", "Did you mean density?"),
        ("status 127.0.0.1:1 --uri 127.0.0.1:2", "named twice"),
    ] {
        assert!(!fails(server.adopt(program("pjctl")).args(words.split(' ')), message).contains("12_34"));
    }
}

#[test]
fn setup_refuses_a_model_that_the_printer_contradicts() {
    let (server, printer) = (Server::start(), VirtualPrinter::start("PJ-822"));
    let mut setup = server.adopt(program("pjctl"));
    fails(
        setup.args(["setup", &printer.address, "--model", "PJ-763"]),
        "the printer is the PJ-822; leave it out",
    );
    assert!(!server.path("etc/ppd/PJ-763.ppd").exists());
    let off = succeed(server.adopt(program("pjctl")).args(["setup", "127.0.0.1:1", "--model", "PJ-763"]));
    assert!(text(&off.stdout).contains("The printer did not say its model"));
}

#[test]
fn preview_takes_a_queue_with_its_defaults() {
    let (queue, out) = (Queue::new("PJ-822"), tempfile::tempdir().unwrap());
    queue.set_defaults("PageSize=RollLetter BrMirror=ON");
    let page = pdf(A4_POINTS, &[&[[72.0, 90.0, 216.0, 126.0]]]);
    succeed(
        queue
            .server
            .adopt(program("pjctl"))
            .arg("preview")
            .arg(page.path())
            .args(["q", "--out"])
            .arg(out.path()),
    );
    assert!(Sheet::load_all(out.path()) == queue.print(page.path(), ""));
}

#[test]
fn the_help_offers_just_the_models_that_a_command_takes() {
    let offered = |command: &str| -> Vec<String> {
        let help = says(&format!("{command} -h"));
        let list = help.split("--model <MODEL>").nth(1).unwrap().split("[possible values: ").nth(1).unwrap();
        list.split(']').next().unwrap().split(", ").map(str::to_owned).collect()
    };
    let all = offered("settings list");
    assert_eq!(all.len(), 33);
    for (command, arguments) in [
        ("self-test", ""),
        ("clean", ""),
        ("calibrate", ""),
        ("firmware-version", ""),
        ("reset", ""),
        ("settings get", ""),
        ("template get", ""),
        ("template set", "copies=2"),
        ("template print", "--number 1"),
        ("template delete-all", ""),
    ] {
        let works = |model: &&String| {
            pjctl(&format!("{command} {arguments} --model {model} --output -"))
                .output()
                .unwrap()
                .status
                .success()
        };
        assert_eq!(offered(command), all.iter().filter(works).cloned().collect::<Vec<_>>(), "{command}");
    }
    assert!(!says("template get --help").contains("--show-pin"));
}
