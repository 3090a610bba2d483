//! `pjctl share` and `pjctl doctor`, with a stand-in for systemd and an `/etc` of the test's own.

use std::fs::{self, File};
use std::os::unix::fs::PermissionsExt;
use std::process::Output;

use crate::support::filter::file_of;
use crate::support::sharing::*;
use crate::support::{bin_dir, project, succeed, text, tool};

const PRIVATE_ETC: &str = "mkdir /run/etc /run/etc/printer-driver-pj; cp -a /etc/passwd /etc/group /etc/hosts /etc/fonts /run/etc; mount --bind /run/etc /etc";

struct Machine(Shared);

impl Machine {
    fn new() -> Self {
        let shared = Shared::stopped("RJ-3150", "");
        succeed(shared.namespace.command("sh").args(["-ec", PRIVATE_ETC]));
        Self(shared)
    }

    fn run(&self, line: &str, input: &str) -> Output {
        let path = format!("{}:{}:/usr/bin:/bin", project("tests/sharing").display(), bin_dir().display());
        let mut command = self.0.namespace.command("env");
        command.arg(format!("PATH={path}")).args(line.split(' '));
        command.stdin(File::open(file_of(input.as_bytes())).unwrap()).output().unwrap()
    }

    fn says(&self, line: &str, input: &str) -> String {
        let output = self.run(line, input);
        text(&output.stdout) + &text(&output.stderr)
    }

    fn changes_paper(&self, password: &str) -> bool {
        self.0
            .post(
                PHONES[0],
                "/paper?size=Roll58mm",
                &["--header", "X-Pj-Page: 1", "--user", &format!(":{password}")],
                b"",
            )
            .http
            == 200
    }
}

impl Drop for Machine {
    fn drop(&mut self) {
        self.run("systemctl stop pj-server.service", "");
    }
}

#[test]
fn sharing_is_switched_on_checked_and_switched_off() {
    let machine = Machine::new();
    let shared = &machine.0;
    let said = machine.says(&format!("pjctl share --uri {} --name $Van", shared.printer.uri), "");
    assert!(said.contains("The RJ-3150 is shared") && said.contains("--password"), "{said}");
    assert_eq!(shared.ask(GET_PRINTER_ATTRIBUTES, &[]).get("printer-info"), "$Van");
    let settings = shared.namespace.in_run("etc/printer-driver-pj/share.conf");
    assert_eq!(fs::metadata(&settings).unwrap().permissions().mode() & 0o777, 0o600);

    assert!(machine.run("pjctl share --password", "secret\n").status.success());
    assert!(machine.changes_paper("secret") && !fs::read_to_string(&settings).unwrap().contains("secret"));
    assert!(machine.says("pjctl share -o Peelr=ON", "").contains("Did you mean Peeler?"));
    assert!(
        machine
            .run("pjctl share -o Peeler=yes -o OffsetY=2 --allow-origin https://shop.example", "")
            .status
            .success()
    );
    assert!(machine.run("pjctl share -o OffsetY=", "").status.success());
    let printer =
        shared.api_with(SERVER, "GET /printer", &["--header", "Origin: https://shop.example"], b"").1;
    assert_eq!([&printer["options"]["Peeler"], &printer["options"]["OffsetY"]], ["ON", "0"]);
    let checked = machine.run("pjctl doctor", "");
    assert!(
        checked.status.success()
            && text(&checked.stdout).contains("ok    the printer is shared on port 8631"),
        "{checked:?}"
    );
    machine.run("systemctl stop pj-server.service", "");
    assert!(machine.says("pjctl doctor", "").contains("FAIL  sharing is on, but its service has stopped"));

    machine.run("pjctl share", "");
    assert!(machine.says("pjctl share --off", "").contains("no longer shared"));
    assert_eq!(Shared::fetch(&mut shared.curl(SERVER, "/")).http, 0);
}

/// The fixture's password is "passwd", hashed as in RFC 7914. It is never regenerated.
#[test]
fn settings_of_format_1_are_used_as_they_are() {
    let machine = Machine::new();
    let (fixture, settings) = (
        project("tests/fixtures/share-format-1.conf"),
        machine.0.namespace.in_run("etc/printer-driver-pj/share.conf"),
    );
    fs::copy(fixture, settings).unwrap();
    assert!(machine.run("pjctl share", "").status.success());
    assert_eq!(machine.0.ask(GET_PRINTER_ATTRIBUTES, &[]).get("printer-info"), "Van \"7\"");
    assert!(machine.changes_paper("passwd"));
}

#[test]
fn systemd_finds_the_service_well_confined() {
    let mut analysis = tool("systemd-analyze");
    let report = succeed(
        analysis
            .args(["security", "--offline=true", "--threshold=25"])
            .arg(project("share/systemd/pj-server.service")),
    );
    assert_eq!(text(&report.stderr), "");
}
