//! `rastertopj`: one clear error, exit status 1 and whole commands, under a memory cap.

use std::ffi::OsStr;
use std::fs::File;
use std::os::unix::ffi::OsStrExt;

use crate::support::filter::{Filtered, file_of, filter, filter_command};
use crate::support::manual::{A4_OPENING, Area, DOT_PAGE};
use crate::support::raster::{Raster, Version, document};
use crate::support::{hex, ppd, program};

#[track_caller]
fn assert_refused(job: Filtered, cause: &str) {
    assert!(job.error().contains(cause), "expected {cause:?} in {}", job.log);
    assert_eq!(job.stream, b"");
}

#[test]
fn data_that_is_no_raster() {
    for data in [&b"Ra"[..], b"%PDF-1.7\n", b"GIF89a\0\0"] {
        assert_refused(filter("PJ-763", "", data), "not CUPS or PWG raster");
    }
    assert_refused(filter("PJ-763", "", b""), "no raster data arrived");
    assert_refused(filter("PJ-763", "", b"RaS3"), "no pages");
    assert_refused(filter("PJ-763", "", b"UNIRAST\0"), "cut short");
}

#[test]
fn absurd_and_inconsistent_headers() {
    for (damage, cause) in [
        (vec![(276, 600), (280, 600)], "600 x 600 dpi and the PJ-763 prints 300 dpi"),
        (vec![(280, 0)], "300 x 0 dpi"),
        (vec![(372, 0)], "bitmap is empty"),
        (vec![(376, 0)], "bitmap is empty"),
        (vec![(372, u32::MAX), (392, 1 << 29)], "narrower paper size"),
        (vec![(376, u32::MAX)], "shorter paper size"),
        (vec![(432, 7210f32.to_bits())], "2543.5 mm long and the PJ-763 prints at most 2540.0 mm"),
        (vec![(376, 20_000)], "much larger than its page"),
        (vec![(392, 299)], "row length"),
        (vec![(392, u32::MAX)], "row length"),
        (vec![(384, 8)], "bits of a colour"),
        (vec![(384, 16), (388, 16)], "16 bits a pixel is not supported"),
        (vec![(400, 6)], "colour space 6"),
        (vec![(428, f32::NAN.to_bits())], "no valid size"),
        (vec![(432, (-842f32).to_bits())], "no valid size"),
        (vec![(436, f32::NAN.to_bits())], "imaging box"),
        (vec![(448, 1e30f32.to_bits())], "imaging box"),
        (vec![(340, u32::MAX)], "9999 copies"),
    ] {
        assert_refused(filter("PJ-763", "", &Raster { damage, ..Raster::dot() }.bytes()), cause);
    }
}

#[test]
fn data_cut_short_keeps_the_pages_before_it() {
    for version in [Version::V2, Version::V3] {
        let page = Raster { version, ..Raster::dot() };
        let (first_len, both) = (page.bytes().len(), document(&[page.clone(), page]));
        for (len, pages) in [(first_len + 1, 1), (first_len + 1796, 1), (both.len() - 1, 2)] {
            let job = filter("PJ-763", "", &both[..len]);
            assert!(job.error().contains("page 2: the raster data is cut short"), "{}", job.log);
            assert_eq!(job.stream, hex(&format!("{A4_OPENING} {}", format!("{DOT_PAGE} ").repeat(pages))));
            assert_eq!(job.lines("PAGE:").len(), 1);
        }
    }
}

#[test]
fn the_largest_page_and_its_copy_fit_under_the_memory_cap() {
    let page = Raster {
        version: Version::V2,
        copies: 2,
        ..Raster::of(Area::custom(300, [2544, 30000], "CutSheet"))
    };
    let job = filter("PJ-763", "BrNegativePrint=ON", &page.bytes());
    assert!(job.code == Some(0) && job.stream.len() > 2 * 29900 * 300, "{}", job.log);
}

#[test]
fn a_wrong_command_line_or_ppd() {
    let command = |copies| filter_command(&ppd("PJ-763"), copies, "");
    assert_refused(Filtered::run(&mut program("rastertopj")), "Usage: rastertopj job-id");
    assert_refused(Filtered::run(&mut command("many")), "number of copies");
    assert_refused(
        Filtered::run(command("1").arg(OsStr::from_bytes(b"/no/such\nINFO: \xFF"))),
        "Cannot open",
    );
    assert_refused(Filtered::run(command("1").arg("/")), "cannot be read");
    assert_refused(Filtered::run(command("1").env_remove("PPD")), "environment variable PPD");
    assert_refused(Filtered::run(command("1").env("PPD", "/no/such.ppd")), "Cannot read the PPD");
    let other = file_of(b"*ModelName: \"Brother QL-800\"\n");
    assert_refused(
        Filtered::run(command("1").env("PPD", other.path())),
        "\"Brother QL-800\", is not supported",
    );
}

#[test]
fn output_that_cannot_be_written() {
    let mut command = filter_command(&ppd("PJ-763"), "1", "");
    let job =
        Filtered::from_stdin(command.stdout(File::create("/dev/full").unwrap()), &Raster::dot().bytes());
    assert_refused(job, "Cannot pass the job on");
}
