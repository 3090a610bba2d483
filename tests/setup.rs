//! `pjctl setup` against a real cupsd. Each run names its printer, so that nothing is searched for.

use std::fs;
use std::io::Write;
use std::process::Stdio;

use tempfile::NamedTempFile;

use crate::support::cupsd::{Queue, Server};
use crate::support::documents::{A4_POINTS, pdf};
use crate::support::manual::Area;
use crate::support::printer::VirtualPrinter;
use crate::support::{ppd, program, succeed, text};

/// Its exit status and all that it said.
fn setup(server: &Server, args: &str, answer: &str) -> (i32, String) {
    let mut command = server.adopt(program("pjctl"));
    command.arg("setup").args(args.split(' '));
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // It may have ended without asking.
    let _ = child.stdin.take().unwrap().write_all(answer.as_bytes());
    let output = child.wait_with_output().unwrap();
    (output.status.code().unwrap(), text(&[output.stdout, output.stderr].concat()))
}

#[track_caller]
fn set_up(server: &Server, args: &str) -> String {
    let (status, said) = setup(server, args, "");
    assert_eq!(status, 0, "{said}");
    said
}

fn queue_ppd(server: &Server, name: &str) -> String {
    fs::read_to_string(server.path(&format!("etc/ppd/{name}.ppd"))).unwrap()
}

#[track_caller]
fn assert_has(ppd: &str, lines: &[&str]) {
    for line in lines {
        assert!(ppd.lines().any(|it| it == *line), "the PPD lacks {line}");
    }
}

/// How many requests have changed a queue.
fn changes(server: &Server) -> usize {
    let log = fs::read_to_string(server.path("log/error_log")).unwrap();
    log.lines().filter(|line| line.contains("modified by") || line.contains("added by")).count()
}

#[test]
fn it_asks_the_printer_for_its_model_and_the_new_queue_prints() {
    let queue = Queue { server: Server::start(), printer: VirtualPrinter::start("PJ-822") };
    set_up(&queue.server, &format!("--uri {} --name q", queue.printer.uri));
    assert_eq!(queue.server.run("lpstat -d"), "system default destination: q\n");
    let sheets = queue.print(pdf(A4_POINTS, &[&[[72.0, 72.0, 144.0, 144.0]]]).path(), "");
    assert_eq!(sheets[0].size, Area::of(200, "A4", "CutSheet").sheet);
    sheets[0].assert_ink_box([200.0, 200.0, 400.0, 400.0], "the first page");
}

#[test]
fn a_second_run_changes_nothing() {
    let server = Server::start();
    let args = "--uri pj://127.0.0.1:1 --model PJ-773 --media-type Roll";
    assert!(set_up(&server, args).contains("Made the queue PJ-773"));
    assert_has(&queue_ppd(&server, "PJ-773"), &["*DefaultPageSize: RollA4", "*DefaultMediaType: Roll"]);
    assert_eq!(changes(&server), 1);
    for again in [args, "--uri pj://127.0.0.1:1", "--name pj-773"] {
        assert_eq!(set_up(&server, again), "The queue PJ-773 is already set up.\n");
    }
    assert_eq!(changes(&server), 1);
}

#[test]
fn a_second_printer_gets_its_own_queue_and_the_systems_paper() {
    let server = Server::start();
    set_up(&server, "--uri pj://Brother/PJ-763?serial=A");
    let mut command = server.adopt(program("pjctl"));
    succeed(command.args(["setup", "--uri", "usb://Brother/PJ-763?serial=B"]).env("PAPERSIZE", "letter"));
    assert_eq!(
        server.run("lpstat -v -d"),
        "device for PJ-763: pj://Brother/PJ-763?serial=A\n\
         device for PJ-763-2: pj://Brother/PJ-763?serial=B\n\
         system default destination: PJ-763\n"
    );
    assert_has(&queue_ppd(&server, "PJ-763"), &["*DefaultPageSize: A4"]);
    assert_has(&queue_ppd(&server, "PJ-763-2"), &["*DefaultPageSize: Letter"]);
}

#[test]
fn our_socket_queue_moves_only_when_the_user_agrees() {
    let server = Server::start();
    server.add_queue("van", "socket://127.0.0.1:1", &ppd("PJ-773"));
    server.run("lpadmin -p van -o BrDensity=9 -o PageSize=Legal -o number-up-default=2");
    let before = queue_ppd(&server, "van");
    for answer in ["", "\n", "no\n"] {
        let (status, said) = setup(&server, "--name van", answer);
        assert!(status == 1 && said.contains("Go ahead?") && said.contains("--yes"), "{said}");
        assert_eq!(server.run("lpstat -v"), "device for van: socket://127.0.0.1:1\n");
    }
    assert_eq!(setup(&server, "--uri pj://127.0.0.1:1", "y\n").0, 0);
    assert_eq!(server.run("lpstat -v"), "device for van: pj://127.0.0.1:1\n");
    assert!(queue_ppd(&server, "van") == before);
    assert!(server.run("lpoptions -p van").contains(" number-up=2 "));
}

/// A PPD with the names of Brother's driver, and one option that ours lacks.
fn other_drivers_ppd(nickname: &str) -> NamedTempFile {
    let menu = |keyword: &str, choices: [&str; 2]| {
        let lines = choices.map(|choice| format!("*{keyword} {choice}/{choice}: \"\"\n")).concat();
        format!(
            "*OpenUI *{keyword}: PickOne\n*Default{keyword}: {}\n{lines}*CloseUI: *{keyword}\n",
            choices[0]
        )
    };
    let text = format!("*PPD-Adobe: \"4.3\"\n*ModelName: \"{nickname}\"\n*NickName: \"{nickname}\"\n")
        + &menu("PageSize", ["Legal", "RollA4"])
        + &menu("BrHalftonePattern", ["BrDither", "BrBinary"])
        + &menu("BrFormFeedMode", ["BrFixed", "BrNofeed"])
        + &menu("BrDensity", ["6", "3"])
        + &menu("BrUnheardOf", ["ON", "OFF"]);
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(text.as_bytes()).unwrap();
    file
}

#[test]
fn brothers_usb_queue_moves_and_keeps_its_defaults() {
    let server = Server::start();
    // Only its name is needed: no job is sent.
    fs::copy("/bin/false", server.path("bin/backend/usb")).unwrap();
    for (name, uri) in [("a", "usb://Brother/PJ-763?serial=X"), ("b", "usb:/dev/usb/lp0")] {
        server.add_queue(name, uri, other_drivers_ppd("Brother PJ763 CUPS v1.1").path());
        server.run(&format!("lpadmin -p {name} -o BrDensity=3 -o PageSize=Legal"));
    }
    let said = set_up(&server, "--uri pj://Brother/PJ-763?serial=X --yes");
    assert!(said.contains("Dropped  BrUnheardOf=ON") && !said.contains("Go ahead?"), "{said}");
    for name in ["a", "b"] {
        assert!(server.run(&format!("lpstat -v {name}")).ends_with(": pj://Brother/PJ-763?serial=X\n"));
        assert_has(
            &queue_ppd(&server, name),
            &[
                "*NickName: \"Brother PJ-763, printer-driver-pj\"",
                "*DefaultBrDensity: 3",
                "*DefaultPageSize: Legal",
            ],
        );
    }
}

#[test]
fn a_moved_queue_gets_its_paper_type_and_loses_only_the_defaults_that_nobody_chose() {
    let server = Server::start();
    server.add_queue("van", "socket://127.0.0.1:1", other_drivers_ppd("Brother PJ773 CUPS v1.1").path());
    server.run("lpadmin -p van -o PageSize=RollA4 -o BrFormFeedMode=BrNofeed");
    assert!(set_up(&server, "--name van --yes").contains("Replaced BrHalftonePattern=BrDither, by Auto"));
    let defaults =
        ["PageSize: RollA4", "MediaType: Roll", "BrHalftonePattern: Auto", "BrFormFeedMode: BrNofeed"];
    defaults.iter().for_each(|it| assert_has(&queue_ppd(&server, "van"), &[&format!("*Default{it}")]));
    assert!(set_up(&server, "--name van").contains("already set up"));
}

#[test]
fn a_queue_with_an_earlier_ppd_gets_the_new_one_and_keeps_its_defaults() {
    let server = Server::start();
    server.add_queue("old", "pj://127.0.0.1:1", &crate::support::project("tests/fixtures/queue-0.1.0.ppd"));
    set_up(&server, "--name old --yes");
    let kept = ["*DefaultPageLayout: Auto", "*DefaultBrDensity: 9", "*DefaultBrHalftonePattern: BrDither"];
    assert_has(&queue_ppd(&server, "old"), &kept);

    server.add_queue("newer", "pj://127.0.0.1:2", &crate::support::project("tests/fixtures/queue-0.2.0.ppd"));
    set_up(&server, "--name newer --yes");
    assert_has(
        &queue_ppd(&server, "newer"),
        &["*cupsFilter: \"text/plain 0 doctopj\"", "*DefaultPageSize: A4"],
    );
}

#[test]
fn a_custom_size_survives_a_change_of_model() {
    let server = Server::start();
    server.add_queue("caf\u{e9}&1", "pj://127.0.0.1:1", &ppd("PJ-773"));
    server.run("lpadmin -p caf\u{e9}&1 -o PageSize=Custom.150x200mm");
    set_up(&server, "--name caf\u{e9}&1 --model PJ-883 --yes");
    assert_has(
        &queue_ppd(&server, "caf\u{e9}&1"),
        &["*ModelName: \"Brother PJ-883\"", "*DefaultPageSize: Custom.150x200mm"],
    );
}

#[test]
fn a_mistake_is_named_and_changes_nothing() {
    let server = Server::start();
    server.add_queue("laser", "socket://127.0.0.1:1", other_drivers_ppd("Brother HL-2030").path());
    for (args, complaint) in [
        ("--uri pj://127.0.0.1:1 --model PJ-773 --name laser --yes", "choose another --name"),
        ("--uri pj://127.0.0.1:1", "name the model with --model"),
        ("--uri pj://Brother/PJ-763 --model PJ-822", "the printer is the PJ-763"),
        ("--uri ipp://127.0.0.1/print", "cannot use the URI"),
        ("--uri pj://127.0.0.1:1 --name a/b", "none of /"),
    ] {
        let (status, said) = setup(&server, args, "");
        assert!(status != 0 && said.contains(complaint), "{args}: {said}");
    }
    assert_eq!(changes(&server), 1);
}
