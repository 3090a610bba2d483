//! `pj` against the virtual printer's scripted faults, on each kind of link and status.

use std::fs::File;
use std::os::unix::net::UnixDatagram;

use nix::sys::signal::Signal;
use tempfile::NamedTempFile;

use crate::support::backend::Backend;
use crate::support::filter::file_of;
use crate::support::manual::{A4_OPENING, numbered_page};
use crate::support::namespace::Namespace;
use crate::support::printer::VirtualPrinter;
use crate::support::sheet::Sheet;
use crate::support::{PATIENCE, Running, bin_dir, hex, ppd, program, succeed, text, wait_for_text};

/// Makes a page larger than the buffers of any link.
const LINES: usize = 2500;
const TWO_WAY: [&str; 3] = ["", "--pty tty", "--status snmp --page-time 0.5"];
const IN_BAND: [&str; 2] = ["", "--pty tty"];
const ALL_COUNTED: &str = "PAGE: 1 1\nPAGE: 2 1\nPAGE: 3 1\n";

struct Job {
    backend: Backend,
    _file: NamedTempFile,
}

impl Job {
    fn of(uri: &str, bytes: &[u8]) -> Self {
        let file = file_of(bytes);
        Self {
            backend: Backend::run(program("pj").env("PPD", ppd("PJ-763")), uri, Some(file.path())),
            _file: file,
        }
    }

    fn start(printer: &VirtualPrinter) -> Self {
        Self::of(&printer.uri, &three_pages())
    }

    /// The lines with one of `prefixes`, of a job that must succeed.
    #[track_caller]
    fn succeeds(self, prefixes: &[&str]) -> String {
        let (code, log) = self.backend.finish(&[prefixes, &["ERROR"]].concat());
        assert_eq!(code, 0, "{log}");
        log
    }
}

fn three_pages() -> Vec<u8> {
    hex(&format!("{A4_OPENING} {}", [1, 2, 3].map(|number| numbered_page(number, LINES)).concat()))
}

#[track_caller]
fn assert_printed(printer: &VirtualPrinter, numbers: &[usize]) {
    let sheet =
        |number| Sheet { size: [2480, 3507], black: (0..LINES).map(|y| (40 + 8 * number, 30 + y)).collect() };
    let sheets = printer.take_sheets_despite_warnings();
    let found: Vec<_> = sheets.iter().map(|it| (1..=3).find(|&number| *it == sheet(number))).collect();
    assert_eq!(found, numbers.iter().copied().map(Some).collect::<Vec<_>>());
}

/// Runs `test` on a PJ-763 with `flags`, once for each of `links`, all at once.
fn on_each(links: &[&str], flags: &str, test: impl Fn(&VirtualPrinter) + Sync) {
    std::thread::scope(|scope| {
        for link in links {
            let thread = std::thread::Builder::new().name(format!("{link} {flags}"));
            thread
                .spawn_scoped(scope, || test(&VirtualPrinter::with("PJ-763", &format!("{} {flags}", *link))))
                .unwrap();
        }
    });
}

#[test]
fn printing_waits_for_paper_before_and_between_pages() {
    on_each(&TWO_WAY, "--fault no-paper:for=600 --fault no-paper:page=2,for=600", |printer| {
        let job = Job::start(printer);
        for page in 1..=2 {
            job.backend.says(&format!("STATE: +media-empty-error\nINFO: Insert a sheet for page {page}\n"));
            printer.remedy();
        }
        assert_eq!(job.succeeds(&["PAGE", "WARNING"]), ALL_COUNTED);
        assert_printed(printer, &[1, 2, 3]);
    });
}

/// The rasteriser's progress lines replace the printer's message.
#[test]
fn a_wait_is_told_again() {
    let printer = VirtualPrinter::with("PJ-763", "--fault no-paper:for=600");
    Job::start(&printer).backend.says(&"INFO: Insert a sheet for page 1\n".repeat(2));
}

#[test]
fn only_the_page_that_an_error_broke_off_is_sent_again() {
    for (fault, reason) in [
        ("paper-end:", "media-empty-error"),
        ("paper-end:byte=999999,", "media-empty-error"),
        ("battery-empty:byte=9000,", "org.pj.battery-empty-error"),
        ("unknown-error:", "other-error"),
    ] {
        on_each(&TWO_WAY, &format!("--fault {fault}page=2,for=600"), |printer| {
            let job = Job::start(printer);
            job.backend.says("will be sent again");
            job.backend.says(&format!("STATE: +{reason}\n"));
            printer.remedy();
            assert_eq!(job.succeeds(&["PAGE"]), ALL_COUNTED);
            assert_printed(printer, &[1, 2, 3]);
        });
    }
}

#[test]
fn three_failures_of_a_page_hold_the_job() {
    on_each(&IN_BAND, "--fault paper-end:page=2,times=3,for=0.1", |printer| {
        let (code, log) = Job::start(printer).backend.finish(&["PAGE", "ERROR"]);
        let expected = "PAGE: 1 1\nERROR: The paper ran out 3 times on page 2, so it may be too short.";
        assert!(code == 3 && log.starts_with(expected), "{log}");
        assert_printed(printer, &[1]);
    });
}

#[test]
fn a_printer_that_is_off_or_out_of_range_is_waited_for() {
    for fault in ["power-off:byte=0", "power-off:page=2", "disconnect:page=2,byte=50001"] {
        on_each(&TWO_WAY, &format!("--fault {fault},for=600"), |printer| {
            let job = Job::start(printer);
            job.backend.says("STATE: +offline-report\nINFO: Waiting for the printer at");
            printer.remedy();
            assert_eq!(job.succeeds(&["PAGE"]), ALL_COUNTED);
            assert_printed(printer, &[1, 2, 3]);
        });
    }
}

#[test]
fn a_page_whose_result_is_lost_with_the_link_is_repeated_with_a_warning() {
    on_each(&IN_BAND, "--fault lost-result:page=2,for=0.1", |printer| {
        let log = Job::start(printer).succeeds(&["WARNING"]);
        assert!(log.starts_with("WARNING: Page 2 may come out twice") && log.lines().count() == 1, "{log}");
        assert_printed(printer, &[1, 2, 2, 3]);
    });
}

#[test]
fn cooling_and_stalls_only_delay_the_job() {
    for (fault, message) in [
        ("cooling", "INFO: The print head is cooling"),
        ("stall", "INFO: Waiting for the printer to take more of page 2"),
    ] {
        on_each(&TWO_WAY, &format!("--fault {fault}:page=2,for=600"), |printer| {
            let job = Job::start(printer);
            job.backend.says(message);
            printer.remedy();
            assert_eq!(job.succeeds(&["PAGE", "WARNING"]), ALL_COUNTED);
            assert_printed(printer, &[1, 2, 3]);
        });
    }
}

#[test]
fn stale_and_garbled_statuses_change_nothing() {
    on_each(&IN_BAND, "--fault stale --fault pieces --fault noise:times=99", |printer| {
        assert_eq!(Job::start(printer).succeeds(&["PAGE", "WARNING"]), ALL_COUNTED);
        assert_printed(printer, &[1, 2, 3]);
    });
}

#[test]
fn a_result_that_does_not_come_is_asked_for() {
    on_each(&IN_BAND, "--fault no-result:page=2", |printer| {
        let job = Job::start(printer);
        job.backend.says("INFO: Waiting for the printer to finish page 2");
        assert_eq!(job.succeeds(&["PAGE", "WARNING"]), ALL_COUNTED);
        assert_printed(printer, &[1, 2, 3]);
    });
}

#[test]
fn a_printers_habits_cost_no_page_on_a_real_connection() {
    let printers = [
        "--status snmp --habit closes-after-page --habit late-start",
        "--status snmp --habit other-job=5",
        "--status snmp --habit no-phase --habit hand-fed",
        "--status snmp --habit brief-errors --fault roll-end:page=2,for=1",
        "--habit answers-only --habit mode-switch-resets",
        "--habit slow-first-answer=2 --habit no-receiving",
    ];
    on_each(&printers, "--speed 85", |printer| {
        assert_eq!(Job::start(printer).succeeds(&["PAGE"]), ALL_COUNTED);
        assert_printed(printer, &[1, 2, 3]);
    });
}

#[test]
fn the_battery_is_a_marker_in_each_series_coding() {
    let marker = |level| {
        format!(
            "ATTR: marker-names=Battery marker-types=other marker-colors=#00AA00 marker-levels={level} \
             marker-low-levels=15 marker-high-levels=100\n"
        )
    };
    let low = marker(15) + "WARNING: The battery is low. Connect the charger soon\n";
    for (model, flags, expected) in [
        ("PJ-663", "--battery low", String::new()),
        ("PJ-763", "", marker(-2)),
        ("PJ-763", "--battery half", marker(50)),
        ("PJ-763", "--battery low", low.clone()),
        ("PJ-863", "", marker(100)),
        ("PJ-863", "--battery low", low),
    ] {
        let printer = VirtualPrinter::with(model, flags);
        assert_eq!(Job::start(&printer).succeeds(&["ATTR", "WARNING"]), expected, "{model} {flags}");
    }
}

#[test]
fn another_resolution_cancels_the_job_before_any_dot() {
    for link in TWO_WAY {
        let printer = VirtualPrinter::with("PJ-862", link);
        let (code, log) = Job::start(&printer).backend.finish(&["PAGE", "ERROR"]);
        assert!(
            code == 5 && log.starts_with("ERROR: The job is for a PJ-763, but the printer is the PJ-862"),
            "{log}"
        );
        assert_eq!(printer.take_sheets(), []);
    }
}

#[test]
fn the_job_after_a_cancel_or_a_kill_is_exact() {
    for signal in [Signal::SIGTERM, Signal::SIGKILL] {
        for (fault, message) in
            [("stall:byte=9001,", "stall"), ("no-paper:", "no-paper"), ("power-off:", "power-off")]
        {
            on_each(&IN_BAND, &format!("--fault {fault}page=2,for=600"), |printer| {
                let mut job = Job::start(printer);
                printer.says(message);
                job.backend.process.signal(signal);
                if signal == Signal::SIGTERM {
                    assert_eq!(job.succeeds(&[]), "");
                } else {
                    job.backend.process.exit();
                }
                printer.remedy();
                assert_eq!(Job::start(printer).succeeds(&["PAGE", "WARNING"]), ALL_COUNTED);
                assert_printed(printer, &[1, 1, 2, 3]);
            });
        }
    }
}

#[test]
fn the_job_after_one_that_ends_in_mid_page_is_exact() {
    on_each(&TWO_WAY, "", |printer| {
        let (code, log) = Job::of(&printer.uri, &three_pages()[..400_000]).backend.finish(&["ERROR"]);
        assert!(code == 5 && log.contains("ends in the middle of page 2"), "{log}");
        assert_eq!(Job::start(printer).succeeds(&["PAGE", "WARNING"]), ALL_COUNTED);
        assert_eq!(printer.complaints(), "");
        assert_printed(printer, &[1, 1, 2, 3]);
    });
}

#[test]
fn each_document_keeps_its_settings_across_a_power_cut() {
    let letter = A4_OPENING.replace("77 2C 01", "77 34 01").replace("68 E4 0C", "68 80 0C");
    let job = hex(&format!("{A4_OPENING} {0} {letter} {0} {0} {A4_OPENING} {0}", numbered_page(1, 9)));
    on_each(&IN_BAND, "--fault paper-end:page=2,for=0.1 --fault power-off:page=3,for=0.1", |printer| {
        Job::of(&printer.uri, &job).succeeds(&[]);
        let sizes: Vec<_> = printer.take_sheets_despite_warnings().iter().map(|sheet| sheet.size).collect();
        assert_eq!(sizes, [[2480, 3507], [2550, 3300], [2550, 3300], [2480, 3507]]);
    });
}

#[test]
fn text_and_template_data_pass_through_unchanged() {
    let text = [&b"\x1B@\x1BE"[..], &b"plain text\r\n".repeat(30_000), b"\x0C"].concat();
    for data in [&text[..], b"\x1Bia\x03^II^TS001one\ttwo^FF"] {
        let printer = VirtualPrinter::with("PJ-763", "--raw raw");
        assert_eq!(Job::of(&printer.uri, data).succeeds(&["PAGE", "WARNING"]), "");
        assert!(printer.file("raw") == data);
    }
}

#[test]
fn auto_finds_snmp_or_else_prints_one_way() {
    let file = file_of(&three_pages());
    let links = ["--status snmp --listen [::1]:0 --snmp-port 0", "--status snmp", "--status mute"];
    on_each(&links, "--fault paper-end:page=2,for=600", |printer| {
        // A mute printer's TCP port number has nothing behind it in UDP.
        let port = printer.address.rsplit(':').next().unwrap();
        let is_mute = !printer.uri.contains("snmp");
        let uri = if is_mute { printer.uri_with(&format!("snmp-port={port}")) } else { printer.uri.clone() };
        let backend = Backend::run(&mut program("pj"), &uri, Some(file.path()));
        backend.says(if is_mute { "to take more of page 2" } else { "Insert a sheet for page 2" });
        printer.remedy();
        let (code, log) = backend.finish(&["WARNING"]);
        let expected = if is_mute { "sends no status" } else { "sent again" };
        assert!(code == 0 && log.contains(expected) && log.lines().count() == 1, "{log}");
        assert_printed(printer, &[1, 2, 3]);
    });
}

#[test]
fn a_printer_that_was_out_of_range_is_called_unreachable_and_then_gets_the_rest() {
    let namespace = Namespace::new();
    let mut printer = namespace.command(bin_dir().join("pjctl"));
    printer.args("simulate --model PJ-763 --fault stall:page=2,for=600 --out /run/pages".split(' '));
    let printer = Running::start(printer.stdout(File::create(namespace.in_run("out")).unwrap()));
    let file = file_of(&three_pages());
    let mut command = namespace.command(bin_dir().join("pj"));
    let backend = Backend::run(&mut command, "pj://127.0.0.1", Some(file.path()));
    let set_link = |state| succeed(namespace.command("ip").args(["link", "set", "lo", state]));
    wait_for_text(&namespace.in_run("out"), "fault on page 2");
    set_link("down");
    backend.says("is unreachable");
    backend.says("Page 2 is waiting: the link to the printer was lost");
    printer.signal(Signal::SIGUSR1);
    set_link("up");
    assert_eq!(backend.finish(&["PAGE", "ERROR"]), (0, ALL_COUNTED.to_owned()));
}

#[test]
fn warnings_and_errors_also_go_to_syslog() {
    let namespace = Namespace::new();
    let syslog = UnixDatagram::bind(namespace.in_run("syslog")).unwrap();
    syslog.set_read_timeout(Some(PATIENCE)).unwrap();
    let mut printer = namespace.command(bin_dir().join("pjctl"));
    printer.args("simulate --model PJ-763 --battery low --out /run/pages".split(' '));
    let _printer = Running::start(printer.stdout(File::create(namespace.in_run("out")).unwrap()));
    let file = file_of(&three_pages()[..400_000]);
    let mut command = namespace.command(bin_dir().join("pj"));
    let backend = Backend::run(command.env("PRINTER", "van"), "pj://127.0.0.1", Some(file.path()));
    assert_eq!(backend.finish(&[]).0, 5);
    // The facility lpr is 6, and the priority is 8 times that plus the severity.
    for (priority, message) in
        [("<52>", "]: van: The battery is low"), ("<51>", "]: van: The job's data ends")]
    {
        let mut datagram = [0; 512];
        syslog.recv(&mut datagram).unwrap();
        let line = text(&datagram);
        assert!(line.starts_with(priority) && line.contains(" pj[") && line.contains(message), "{line}");
    }
}
