//! `pjctl paper` and the offsets. The command looks for a server on its machine, so it runs in a network of its own.

use std::fs;

use crate::support::cupsd::Server;
use crate::support::documents::{A4_POINTS, marked_page, specimen};
use crate::support::filter::{Filtered, document_command, filter, print_document};
use crate::support::raster::Raster;
use crate::support::sharing::{COMPLETED, GET_PRINTER_ATTRIBUTES, SERVER, Shared};
use crate::support::sheet::Sheet;
use crate::support::{bin_dir, ppd, project, succeed, text, tool, wait_for};

/// A printer with the queue `q`. Its server runs if the test starts it.
struct Machine {
    cups: Server,
    shared: Shared,
    last_job: usize,
}

impl Machine {
    fn new(model: &str) -> Self {
        let shared = Shared::stopped(model, "");
        let cups = Server::within(&shared.namespace);
        succeed(
            cups.client("lpadmin").args(["-p", "q", "-E", "-v", &shared.printer.uri, "-P"]).arg(ppd(model)),
        );
        Self { cups, shared, last_job: 0 }
    }

    /// All that it says.
    fn pjctl(&self, line: &str) -> String {
        let mut command = self.cups.adopt(self.shared.namespace.command(bin_dir().join("pjctl")));
        let output = command.args(line.split(' ')).output().unwrap();
        text(&[output.stdout, output.stderr].concat())
    }

    fn ppd(&self) -> String {
        fs::read_to_string(self.cups.path("etc/ppd/q.ppd")).unwrap()
    }

    /// Also returns the warnings that the job has had about a change of paper.
    fn print(&mut self, options: &str) -> (Sheet, usize) {
        self.last_job += 1;
        succeed(self.cups.client("lp").args(["-d", "q", "-o", options]).arg(specimen("receipt-80x57.pdf")));
        let log = |name: &str| fs::read_to_string(self.cups.path("log").join(name)).unwrap_or_default();
        wait_for("the job", || (log("page_log").lines().count() == self.last_job).then_some(()));
        let tag = format!("[Job {}] The job sets the printer", self.last_job);
        let warnings =
            log("error_log").lines().filter(|line| line.starts_with('W') && line.contains(&tag)).count();
        (self.shared.printer.take_sheets().remove(0), warnings)
    }
}

/// 70 x 30 mm at 203 dpi.
const OWN_LABEL: [usize; 2] = [559, 240];

#[test]
fn one_command_tells_the_queue_and_the_server_of_an_own_label() {
    let mut machine = Machine::new("RJ-3150");
    machine.shared.run();
    machine.cups.run("lpadmin -p q -o BrContrast=20");
    let label = "70x30mm: 70 x 30 mm Label (gaps of 2.5 mm).";
    let said = format!("The queue q has {label}\nThe shared printer has {label}\n");
    assert_eq!(machine.pjctl("paper 70x30mm --gap 2.5"), said);
    assert!(machine.pjctl("paper q").starts_with(&said));
    succeed(tool("cupstestppd").args(["-I", "filters"]).arg(machine.cups.path("etc/ppd/q.ppd")));
    for line in
        ["*DefaultPageSize: 70x30mm\n", "*PageSize 70x30mm/70 x 30 mm Label:", "*DefaultBrContrast: 20\n"]
    {
        assert!(machine.ppd().contains(line), "{line}");
    }
    let (sheet, warnings) = machine.print("");
    assert_eq!((sheet.size, warnings), (OWN_LABEL, 0));
    assert_eq!(machine.shared.print(&[], specimen("receipt-80x57.pdf"))[0].size, OWN_LABEL);

    assert_eq!(machine.print("media=Roll80mm").1, 1);
    assert!(machine.pjctl("paper q 80mm").contains("The shared printer has Roll80mm"));
    let (sheet, warnings) = machine.print("media=70x30mm");
    assert_eq!((sheet.size, warnings), (OWN_LABEL, 1));
    let offered = machine.shared.ask(GET_PRINTER_ATTRIBUTES, &[]).get("media-supported");
    assert!(offered.contains("om_label-70-30_70x30mm"));

    let before = machine.ppd();
    assert!(machine.pjctl("paper 30x700mm").contains("from 12 to 255 mm") && machine.ppd() == before);
}

#[test]
fn a_queue_that_nobody_has_told_warns_when_it_takes_the_printer_from_labels_to_a_roll_or_back() {
    let mut machine = Machine::new("RJ-3150");
    let warnings = ["", "media=76x44mm", "media=50x85mm", "", ""].map(|options| machine.print(options).1);
    assert_eq!(warnings, [0, 1, 0, 1, 0]);
}

#[test]
fn setup_and_the_server_adopt_an_own_label_that_the_printer_reports() {
    let mut machine = Machine::new("RJ-3150");
    machine.print("media=Custom.70x30mm,Gap");
    for name in ["q", "new"] {
        let said = machine.pjctl(&format!("setup --yes --name {name} --uri {}", machine.shared.printer.uri));
        assert!(said.contains("PageSize=70x30mm") && said.contains("taken to have gaps"), "{said}");
    }
    assert_eq!(machine.print("").0.size, OWN_LABEL);
    machine.shared.run();
    machine.shared.await_job(machine.shared.submit(&[], b"text"), COMPLETED);
    assert_eq!(machine.shared.printer.take_sheets()[0].size, OWN_LABEL);

    machine.pjctl("paper Roll58mm");
    assert!(machine.pjctl("paper auto").contains("The queue q has 70x30mm"));
    assert_eq!(machine.shared.api(SERVER, "GET /printer", b"").1["paper"]["source"], "reported");
}

#[test]
fn an_upgrade_keeps_an_own_label_and_names_a_custom_one() {
    let mut machine = Machine::new("RJ-3150");
    let old = fs::read_to_string(project("tests/fixtures/queue-0.4.0-rj.ppd")).unwrap();
    let model = old.lines().find_map(|line| line.strip_prefix("*ModelName: ")).unwrap();
    let old = crate::support::filter::file_of(old.replace(model, "\"Brother RJ-3150\"").as_bytes());
    let custom = "PageSize=Custom.70x30mm MediaType=BlackMark MarkLength=6";
    succeed(machine.cups.client("lpadmin").args(["-p", "q", "-o", custom, "-P"]).arg(old.path()));
    for _ in 0..2 {
        assert_eq!(machine.pjctl("setup --renew"), "Renewed the PPD of the queue q.\n");
        assert!(machine.pjctl("paper").contains("70x30mm: 70 x 30 mm Label (black marks of 6 mm"));
    }
    // The trigger of Debian's cups replaces a PPD only by one of the same NickName.
    let nickname = |ppd: &str| ppd.lines().find(|line| line.starts_with("*NickName")).unwrap().to_owned();
    assert_ne!(nickname(&machine.ppd()), nickname(&fs::read_to_string(ppd("RJ-3150")).unwrap()));
    assert!(machine.ppd().contains("*OpenUI *OffsetX") && machine.print("").0.size == OWN_LABEL);
}

/// The fixture is a queue's PPD of release 0.5.0 with two own labels. It is never regenerated.
#[test]
fn own_labels_of_the_fifth_release_are_read() {
    let size = |options| {
        let mut command =
            document_command(&project("tests/fixtures/queue-0.5.0-own-labels.ppd"), "1", options);
        Filtered::run(command.arg(specimen("receipt-80x57.pdf"))).sheets()[0].size
    };
    assert_eq!([size(""), size("media=50x40mm")], [OWN_LABEL, [400, 320]]);
}

#[test]
fn a_pocketjet_is_told_its_type_and_a_printer_without_a_queue_is_sent_to_setup() {
    let machine = Machine::new("PJ-763");
    assert_eq!(machine.pjctl("paper A4 --media-type perforated"), "The queue q has PerfA4: A4 Perforated.\n");
    assert_eq!(machine.pjctl("paper Roll"), "The queue q has RollA4: A4 on Roll.\n");
    assert!(machine.pjctl("paper A4 --uri 127.0.0.1:1").contains("pjctl setup"));
}

#[test]
fn offsets_move_every_dot_on_every_kind_of_paper() {
    let page = marked_page([141.0, 113.0], &[[50.0, 50.0, 70.0, 60.0], [50.0, 60.0, 54.0, 70.0]]);
    // 2.5 mm and 4 mm, in dots.
    for (model, options, [right, down]) in [
        ("PJ-763", "media=A4", [30, 47]),
        ("PJ-822", "media=Custom.110x1000mm,Roll BrMirror=ON", [20, 31]),
        ("RJ-3150", "", [20, 32]),
        ("RJ-3250WB", "media=55x40mm", [20, 32]),
        ("RJ-3250WB", "media=55x40mm PageLayout=Cups", [20, 32]),
    ] {
        let dots = |offsets: &str| {
            print_document(model, &format!("{options} {offsets}"), &page).unwarned().sheets().remove(0).black
        };
        for (offsets, sign) in [("OffsetX=2.5 OffsetY=4", 1), ("OffsetX=-2.5 OffsetY=-4", -1)] {
            let moved = |&(x, y): &(usize, usize)| {
                (x.wrapping_add_signed(sign * right), y.wrapping_add_signed(sign * down))
            };
            assert!(
                dots(offsets) == dots("").iter().map(moved).collect::<Vec<_>>(),
                "{model} {options} {offsets}"
            );
        }
    }
}

#[test]
fn ink_that_an_offset_pushes_off_the_paper_gets_a_warning() {
    let page = marked_page(A4_POINTS, &[[20.0, 20.0, 575.0, 40.0]]);
    for offset in ["OffsetX=10", "OffsetX=-10", "OffsetY=-10"] {
        let job = print_document("PJ-822", &format!("media=A4 {offset}"), &page);
        assert!(
            job.warning()
                .contains("page 1 is outside the print area and was clipped. Choose a smaller OffsetX")
        );
    }
    assert!(
        filter("PJ-763", "OffsetY=-0.5", &Raster::dot().bytes())
            .warning()
            .contains("Choose a smaller OffsetX")
    );
}
