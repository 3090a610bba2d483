//! The committed PPDs.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use crate::support::filter::{Filtered, filter_command};
use crate::support::manual::{Area, MODELS};
use crate::support::raster::Raster;
use crate::support::{hex, ppd, program, project, succeed, text, tool};

const RJ_MODELS: usize = 15;

fn files(dir: &Path) -> BTreeMap<String, String> {
    let entries = fs::read_dir(dir).unwrap().map(Result::unwrap);
    entries
        .map(|entry| (entry.file_name().into_string().unwrap(), fs::read_to_string(entry.path()).unwrap()))
        .collect()
}

/// The name and value of each `*keyword name/label: "value"` line.
fn entries(ppd: &str, keyword: &str) -> Vec<(String, String)> {
    let entry = |line: &str| {
        let (name, value) = line.strip_prefix(&format!("*{keyword} "))?.split_once(": ")?;
        Some((name.split('/').next()?.to_owned(), value.trim_matches('"').to_owned()))
    };
    ppd.lines().filter_map(entry).collect()
}

fn choices(ppd: &str, keyword: &str) -> String {
    entries(ppd, keyword).into_iter().map(|entry| entry.0).collect::<Vec<_>>().join(" ")
}

#[test]
fn they_are_what_the_generator_writes() {
    let fresh = tempfile::tempdir().unwrap();
    succeed(program("pj-ppdgen").arg(fresh.path()));
    assert_eq!(files(fresh.path()).len(), MODELS.len() + RJ_MODELS);
    assert!(files(fresh.path()) == files(&project("ppd")), "ppd/ is stale; run `make ppd`");
}

#[test]
fn each_passes_cupstestppd_and_names_its_printer() {
    for (model, dpi) in MODELS {
        let report = text(&succeed(tool("cupstestppd").args(["-I", "filters"]).arg(ppd(model))).stdout);
        // Brother's names for sizes on rolls are not Adobe's.
        let remarks =
            report.lines().skip(1).filter(|line| !line.contains("should be the Adobe standard name"));
        assert_eq!(remarks.count(), 0, "{report}");
        let ppd = fs::read_to_string(ppd(model)).unwrap();
        assert!(ppd.contains(&format!("*1284DeviceID: \"MFG:Brother;MDL:{model};\"\n")));
        assert!(ppd.contains(&format!("/HWResolution[{dpi} {dpi}]")) && ppd.contains("/cupsBitsPerColor 8"));
    }
}

#[test]
fn print_areas_are_exact_to_the_dot() {
    for (model, dpi) in MODELS {
        let ppd = fs::read_to_string(ppd(model)).unwrap();
        let in_dots = |keyword| -> BTreeMap<String, Vec<usize>> {
            let dots = |points: &str| {
                let dots = points.parse::<f64>().unwrap() * dpi as f64 / 72.0;
                assert!((dots - dots.round()).abs() < 1e-6, "{model}: {points} is no whole dot");
                dots.round() as usize
            };
            entries(&ppd, keyword)
                .into_iter()
                .map(|(name, value)| (name, value.split(' ').map(dots).collect()))
                .collect()
        };
        let (sheets, areas) = (in_dots("PaperDimension"), in_dots("ImageableArea"));
        assert_eq!((sheets.len(), areas.len()), (14, 14));
        for (name, _, area) in Area::named(dpi) {
            let [width, length] = area.sheet;
            assert_eq!(sheets[&name], area.sheet, "{model} {name}");
            assert_eq!(
                areas[&name],
                [area.side, area.bottom, width - area.side, length - area.top],
                "{model} {name}"
            );
        }
        assert!(ppd.contains("Width: 1 points 288 612\n") && ppd.contains("Height: 2 points 144 7200\n"));
    }
}

#[test]
fn each_offers_what_its_model_has() {
    for (model, _) in MODELS {
        let ppd = fs::read_to_string(ppd(model)).unwrap();
        let (speeds, cases) = match &model[..4] {
            "PJ-6" => ("", ""),
            "PJ-7" => ("PRD 0sp 1sp 2sp 3sp", "PRD OFF ON1 ON2 ON3"),
            _ => ("PRD 0sp 1sp 2sp 3sp 4sp 5sp", "PRD OFF ON1 ON2 ON3"),
        };
        let adjustments = (-50..=50).map(|step| step.to_string()).collect::<Vec<_>>().join(" ");
        for (keyword, expected, default) in [
            ("BrSpeed", speeds, "PRD"),
            ("BrCase", cases, "PRD"),
            ("MediaType", "Auto CutSheet Roll Perforated PerforatedRetract", "Auto"),
            ("FeedAlignment", "Center Left", "Center"),
            ("BrDensity", "0 1 2 3 4 5 6 7 8 9 10", "6"),
            ("BrBrightness", &adjustments, "0"),
            ("BrContrast", &adjustments, "0"),
            ("Br2PlyMode", "OFF ON", "OFF"),
            ("BrDashLine", "OFF ON", "OFF"),
            ("BrNegativePrint", "OFF ON", "OFF"),
            ("PageLayout", "Auto Cups", "Auto"),
            ("BrMirror", "OFF ON", "OFF"),
            ("BrFormFeedMode", "Auto BrNofeed BrFixed BrEndofpage BrEndofpageretract", "Auto"),
            ("BrExtraFeedMode", "BrNone BrHalfinch BrOneinch BrOneandhalfinch BrTwoinch", "BrOneinch"),
            ("BrHalftonePattern", "Auto BrBinary BrDither BrErrorDiffusion", "Auto"),
        ] {
            assert_eq!(choices(&ppd, keyword), expected, "{model}");
            assert_eq!(
                ppd.contains(&format!("*Default{keyword}: {default}\n")),
                !expected.is_empty(),
                "{model} {keyword}"
            );
        }
    }
}

/// The fixture is a PJ-763 queue's copy from version 0.1.0, after
/// `lpadmin -o "PageSize=RollA4 BrDensity=9 BrSpeed=2sp BrDashLine=ON"`. It is never regenerated.
#[test]
fn a_queue_made_by_the_first_release_keeps_its_model_and_defaults() {
    let mut command = filter_command(&project("tests/fixtures/queue-0.1.0.ppd"), "1", "");
    let job = Filtered::from_stdin(&mut command, &Raster::of(Area::of(300, "A4", "Roll")).bytes()).clean();
    let expected =
        "1B 7E 64 E0 00  1B 7E 66 01  1B 7E 2D 01  1B 7E 77 2C 01  1B 7E 6C E1 0C  1B 7E 65 56 01 02";
    assert!(job.contains(&hex(expected)));
}
