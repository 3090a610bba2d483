//! What our own renderer cannot vouch for goes to Poppler or ends in one clear error, and no child is left behind.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use tempfile::{NamedTempFile, TempDir, tempdir};

use super::bad_input::assert_refused;
use crate::support::documents::{Drawn, converted, line, specimen, stream};
use crate::support::filter::{Filtered, document_command, file_of, print_document};
use crate::support::{Running, ppd, wait_for};

/// An inch square, whose dots on a PJ-763 begin at 300, 300.
const SQUARE: &str = "72 697.89 72 72 re f\n";
const SQUARE_DOTS: [f32; 4] = [300.0, 300.0, 600.0, 600.0];
const FORM_FEED: &[u8] = b"\x1B~\x0C";

fn print(file: &NamedTempFile) -> Filtered {
    print_document("PJ-763", "media=A4", file)
}

fn picture(entries: &str, data: &str) -> Drawn<'static> {
    let objects =
        vec![stream(&format!("/Subtype/Image/ColorSpace/DeviceGray/BitsPerComponent 8{entries}"), data)];
    Drawn { resources: "/XObject<</X 3 0 R>>", objects, ..Drawn::default() }
}

#[test]
fn each_kind_of_damage_is_a_warning_and_the_rest_of_the_page_prints() {
    let broken_font = Drawn {
        resources: "/Font<</F<</Type/Font/Subtype/TrueType/BaseFont/Lost/FontDescriptor<</FontName/Lost/Flags 32/FontFile2 3 0 R>>>>>>",
        objects: vec![stream("", "\0\x01\0\0 no font at all")],
        ..Drawn::default()
    };
    let broken_form = Drawn {
        objects: vec![stream("/Subtype/Form/BBox[0 0 9 9]/Filter/FlateDecode", "x\x01 no deflated data")],
        ..picture("", "")
    };
    for (kind, file, operators) in [
        ("a missing font", Drawn::default(), "BT /Lost 9 Tf (Total) Tj ET".to_owned()),
        ("a faulty path", Drawn::default(), "1 m n".to_owned()),
        ("a missing picture", Drawn::default(), "/Lost Do".to_owned()),
        ("a broken font", broken_font, line('F', 9.0, [99.0, 99.0], "Total")),
        ("a broken form", broken_form, "/X Do".to_owned()),
        (
            "a broken picture",
            picture("/Width 9/Height 9/Filter/FlateDecode", "x\x01 no deflated data"),
            "9 0 0 9 99 720 cm /X Do".to_owned(),
        ),
    ] {
        let job = print(&file.with_pages(&[SQUARE, &format!("{SQUARE}{operators}"), SQUARE]));
        assert!(job.warning().contains("Part of page 2 may be missing"), "{kind}: {}", job.log);
        assert!(!job.warning().contains("also"), "{kind}: {}", job.log);
        job.sheets()[1].within([0, 0, 900, 900]).assert_ink_box(SQUARE_DOTS, kind);
    }
}

#[test]
fn a_damaged_page_that_is_all_of_the_file_and_shows_nothing_is_an_error() {
    assert_refused(Drawn::default().with("BT /Lost 9 Tf (Total) Tj ET"), "", ["font tag", "damaged"]);
}

#[test]
fn what_follows_a_faulty_setting_still_prints() {
    let job = print(&Drawn::default().with(&format!("w 1 rg {SQUARE}"))).unwarned();
    job.sheets()[0].assert_ink_box(SQUARE_DOTS, "after faulty settings");
}

#[test]
fn japanese_text_without_its_font_prints_in_an_installed_one() {
    let resources = "/Font<</J<</Type/Font/Subtype/Type0/BaseFont/GothicBBB-Medium/Encoding/UniJIS-UCS2-H/DescendantFonts[\
        <</Type/Font/Subtype/CIDFontType0/BaseFont/GothicBBB-Medium/FontDescriptor<</FontName/GothicBBB-Medium/Flags 4>>\
        /CIDSystemInfo<</Registry(Adobe)/Ordering(Japan1)/Supplement 2>>>>]>>>>";
    // The characters for 1, 2 and 3 are that many level strokes.
    let pages = ["4E00", "4E8C", "4E09"].map(|code| format!("BT /J 72 Tf 99 600 Td <{code}> Tj ET"));
    let file = Drawn { resources, ..Drawn::default() }.with_pages(&pages.each_ref().map(String::as_str));
    assert_eq!(print(&file).unwarned().sheets().iter().map(|it| it.bands()).collect::<Vec<_>>(), [1, 2, 3]);
}

#[test]
fn a_font_that_sets_only_hidden_text_needs_no_poppler() {
    let resources = "/Font<</F<</Type/Font/Subtype/TrueType/BaseFont/Tahoma>>>>";
    let log = |text| print(&Drawn { resources, ..Drawn::default() }.with(&format!("{SQUARE}{text}"))).log;
    assert!(!log("BT /F 9 Tf 3 Tr 99 99 Td (Total) Tj ET").contains("Poppler"));
    assert!(log("/F 9 Tf q 3 Tr Q BT 99 99 Td (Total) Tj ET").contains("Poppler rewrites page 1"));
}

#[test]
fn a_letter_that_the_standard_fonts_lack_still_prints() {
    let resources =
        "/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding<</Differences[65/afii10024]>>>>>>";
    let job =
        print(&Drawn { resources, ..Drawn::default() }.with(&line('F', 72.0, [99.0, 600.0], "A"))).unwarned();
    assert!(job.sheets()[0].black.len() > 10_000);
}

#[test]
fn a_picture_too_large_for_our_memory_is_drawn_by_poppler() {
    // Each pair of digits repeats a black byte 128 times.
    let data = "8100".repeat(8192 * 8192 / 128) + "80>";
    let file = picture("/Width 8192/Height 8192/Filter[/ASCIIHexDecode/RunLengthDecode]", &data);
    let job = print(&file.with("72 0 0 72 72 697.89 cm /X Do")).unwarned();
    assert!(job.log.contains("Poppler draws page 1"), "{}", job.log);
    job.sheets()[0].assert_ink_box(SQUARE_DOTS, "a huge picture");
}

#[test]
fn poppler_is_needed_only_for_such_pages_and_is_then_named_with_its_package() {
    let without_poppler = |name| {
        Filtered::run(
            document_command(&ppd("PJ-763"), "1", "").arg(specimen(name)).env("PATH", "/nonexistent"),
        )
    };
    assert_eq!(without_poppler("footer-a4.pdf").unwarned().sheets().len(), 1);
    assert!(without_poppler("filled-no-appearance.pdf").error().ends_with("Install poppler-utils"));
}

/// Three pages, of which the second calls forms 2^32 times.
fn with_endless_page() -> NamedTempFile {
    let form = |number: usize| {
        let entries = format!("/Subtype/Form/BBox[0 0 9 9]/Resources<</XObject<</X {} 0 R>>>>", number + 1);
        stream(&entries, if number < 35 { "/X Do /X Do" } else { "0 0 1 1 re f" })
    };
    Drawn { objects: (3..=35).map(form).collect(), ..picture("", "") }.with_pages(&[SQUARE, "/X Do", SQUARE])
}

/// A folder for `PATH` in which both of Poppler's programs note their call and then run `script`.
fn poppler_that(script: &str) -> TempDir {
    let dir = tempdir().unwrap();
    for path in ["pdftoppm", "pdftocairo"].map(|name| dir.path().join(name)) {
        fs::write(&path, format!("#!/bin/sh\nPATH=/usr/bin:/bin\ntouch \"$0.called\"\n{script}\n")).unwrap();
        fs::set_permissions(&path, Permissions::from_mode(0o755)).unwrap();
    }
    dir
}

/// Starts the filter, and waits until it has printed page 1.
fn start(command: &mut Command, output: &NamedTempFile) -> Running {
    let filter = Running::start(command.stdout(File::create(output).unwrap()).stderr(Stdio::null()));
    wait_for("page 1", || fs::read(output).unwrap().ends_with(FORM_FEED).then_some(()));
    filter
}

fn wait_for_the_end_of(processes: &[u32]) {
    let is_running =
        |pid: &u32| fs::read_to_string(format!("/proc/{pid}/stat")).is_ok_and(|it| !it.contains(") Z "));
    wait_for("the children to end", || (!processes.iter().any(is_running)).then_some(()));
}

#[test]
fn a_crash_costs_no_page() {
    let (file, other, output) = (with_endless_page(), Drawn::default().with("72 72 9 9 re f"), file_of(b""));
    let poppler = poppler_that(&format!("exec pdftoppm -gray -r 72 {}", other.path().display()));
    let mut filter = start(
        document_command(&ppd("PJ-763"), "1", "").arg(file.path()).env("PATH", poppler.path()),
        &output,
    );
    // The renderer may still be on its way to page 2, which makes no difference to the pages.
    kill(Pid::from_raw(filter.descendants()[0] as i32), Signal::SIGABRT).unwrap();
    let code = filter.exit().code();
    let sheets =
        Filtered { code, stream: fs::read(&output).unwrap(), log: String::new() }.unwarned().sheets();
    assert!(sheets.len() == 3 && sheets[0] == sheets[2] && sheets[1].ink_size() == [9, 9]);
}

#[test]
fn a_page_that_runs_out_of_time_is_one_error_and_is_not_tried_again() {
    let (file, poppler, filter) =
        (with_endless_page(), poppler_that(""), document_command(&ppd("PJ-763"), "1", ""));
    let mut command = Command::new("/bin/sh");
    command
        .args(["-c", "ulimit -t 3 && exec \"$@\"", "sh"])
        .arg(filter.get_program())
        .args(filter.get_args());
    let job = Filtered::run(command.arg(file.path()).env("PPD", ppd("PJ-763")).env("PATH", poppler.path()));
    assert!(
        job.error().contains("page 2: drawing it takes too long") && job.sheets().len() == 1,
        "{}",
        job.log
    );
    assert_eq!(fs::read_dir(&poppler).unwrap().count(), 2, "Poppler was called");
}

#[test]
fn a_cancel_ends_the_renderer_and_leaves_no_file() {
    let (file, output, scratch) = (with_endless_page(), file_of(b""), tempdir().unwrap());
    let mut command = document_command(&ppd("PJ-763"), "1", "");
    let mut filter = start(command.env("TMPDIR", scratch.path()).stdin(File::open(&file).unwrap()), &output);
    let children = filter.descendants();
    filter.terminate();
    assert_eq!(
        (filter.exit().code(), children.len(), fs::read_dir(&scratch).unwrap().count()),
        (Some(0), 1, 0)
    );
    wait_for_the_end_of(&children);
}

#[test]
fn no_child_and_no_grandchild_outlives_a_killed_filter() {
    let (poppler, scratch) = (poppler_that("sleep 600; exit"), tempdir().unwrap());
    // The second has the renderer, the warden of a process group, a program, and that program's child.
    for (file, count) in [(with_endless_page(), 1), (Drawn::default().with_pages(&[SQUARE, "/Lost Do"]), 4)] {
        let mut command = document_command(&ppd("PJ-763"), "1", "");
        command.arg(file.path()).env("PATH", poppler.path()).env("TMPDIR", scratch.path());
        let filter = start(&mut command, &file_of(b""));
        let children = wait_for("the children", || Some(filter.descendants()).filter(|it| it.len() == count));
        filter.signal(Signal::SIGKILL);
        wait_for_the_end_of(&children);
    }
}

#[test]
fn a_file_with_a_password_for_its_owner_alone_prints_with_its_layers() {
    let locked = converted(
        specimen("screen-and-print.pdf"),
        "qpdf --object-streams=generate --encrypt '' secret 256 -- \"$1\" -",
    );
    let plain = print_document("PJ-763", "media=A4", specimen("screen-and-print.pdf"));
    assert!(print(&locked).unwarned().stream == plain.stream);
}
