//! `rastertopj`: each option, and where its value comes from.

use std::fs;
use std::path::Path;

use crate::support::documents::specimen;
use crate::support::filter::{Filtered, document_command, file_of, filter, filter_command, print_document};
use crate::support::manual::{A4_OPENING, Area, DOT_PAGE};
use crate::support::raster::Raster;
use crate::support::{hex, ppd, project};

fn dot_job(options: &str) -> Filtered {
    filter("PJ-883", options, &Raster::dot().bytes())
}

/// A job on a queue whose PPD has `from` changed to `to`.
fn on_queue(from: &str, to: &str, options: &str) -> Filtered {
    let text = fs::read_to_string(ppd("PJ-883")).unwrap();
    assert!(text.contains(from));
    let queue_ppd = file_of(text.replace(from, to).as_bytes());
    Filtered::from_stdin(&mut filter_command(queue_ppd.path(), "1", options), &Raster::dot().bytes())
}

#[test]
fn each_printer_option_changes_only_its_own_bytes() {
    let default = format!("{A4_OPENING} {DOT_PAGE}");
    for (options, from, to) in [
        ("BrSpeed=PRD BrCase=PRD BrFormFeedMode=BrFixed BrExtraFeedMode=BrTwoinch", "1B 40", "1B 40"),
        ("BrDensity=0", "64 98", "64 08"),
        ("brdensity=5", "64 98", "64 80"),
        ("BrDensity=10", "64 98", "64 F8"),
        ("Br2PlyMode=ON", "70 00", "70 01"),
        ("Br2PlyMode", "70 00", "70 01"),
        ("BrFormFeedMode=BrNofeed BrExtraFeedMode=BrNone", "66 01", "66 00"),
        ("BrFormFeedMode=brendofpage", "66 01", "66 02"),
        ("BrFormFeedMode=BrEndofpageretract media=A4,PerforatedRetract", "66 01", "66 03"),
        ("BrSpeed=0sp", "E4 0C", "E4 0C  1B 7E 65 56 01 00"),
        ("BrSpeed=5sp", "E4 0C", "E4 0C  1B 7E 65 56 01 05"),
        ("BrCase=OFF", "E4 0C", "E4 0C  1B 7E 65 52 01 00"),
        ("BrCase=ON1", "E4 0C", "E4 0C  1B 7E 65 52 01 01"),
        ("BrCase=ON2", "E4 0C", "E4 0C  1B 7E 65 52 01 02"),
        ("BrCase=ON3", "E4 0C", "E4 0C  1B 7E 65 52 01 03"),
    ] {
        assert_eq!(dot_job(options).clean().stream, hex(&default.replace(from, to)), "{options}");
    }
}

#[test]
fn the_extra_feed_is_in_inches() {
    let page = Raster::of(Area::of(200, "A4", "Roll")).with(&[(0, 0)]).bytes();
    for (choice, lines) in [
        ("BrNone", 0),
        ("BrHalfinch", 100),
        ("BrOneinch", 200),
        ("BrOneandhalfinch", 300),
        ("BrTwoinch", 400),
    ] {
        let job = filter(
            "PJ-822",
            &format!("PageSize=RollA4 BrFormFeedMode=BrNofeed BrExtraFeedMode={choice}"),
            &page,
        );
        assert_eq!(job.clean().sheets()[0].size[1], 93 + 1 + lines);
    }
}

#[test]
fn an_odd_combination_is_sent_with_a_warning() {
    let dash_line = hex("1B 7E 2D 01");
    let roll = Raster::of(Area::of(300, "A4", "Roll")).bytes();
    assert!(filter("PJ-883", "MediaType=Roll BrDashLine=ON", &roll).clean().contains(&dash_line));

    let job = dot_job("BrDashLine=ON");
    assert!(job.contains(&dash_line) && job.warning().contains("MediaType=Roll"));
    let job = dot_job("BrFormFeedMode=BrEndofpageretract");
    assert!(job.contains(&hex("1B 7E 66 03")) && job.warning().contains("BrFormFeedMode=Auto"));
}

#[test]
fn mirror_and_negative() {
    assert_eq!(dot_job("BrMirror=ON").clean().sheets()[0].black, [(2439, 30)]);
    let negative = &dot_job("BrNegativePrint=ON").clean().sheets()[0];
    assert_eq!((negative.black.len(), negative.black[0]), (2400 * 3300 - 1, (41, 30)));
    // The blank margin that a roll cannot take is not ink, even when it would print black.
    filter("PJ-883", "BrNegativePrint=ON MediaType=Roll", &Raster::of(Area::a4()).bytes()).clean();
}

/// A patch of 200 x 200 dots with a quarter of full ink.
fn quarter_grey() -> Vec<u8> {
    let mut raster = Raster { bits: 8, width: 200, height: 200, ..Raster::of(Area::a4()) }.bytes();
    raster[1800..].fill(64);
    raster
}

#[test]
fn tone_options_change_a_quarter_grey() {
    let dots = |options: &str| filter("PJ-883", options, &quarter_grey()).clean().sheets().remove(0).black;
    for (options, percent) in [
        ("", 20.6),
        ("BrBrightness=50", 4.3),
        ("BrHalftonePattern=BrBinary", 0.0),
        ("BrHalftonePattern=BrErrorDiffusion", 25.0),
        ("BrHalftonePattern=BrDither", 25.0),
        ("BrHalftonePattern=BrDither BrBrightness=50", 6.3),
        ("BrHalftonePattern=BrDither BrBrightness=-50", 43.8),
        ("BrHalftonePattern=BrDither BrContrast=50", 15.6),
        ("BrHalftonePattern=BrDither BrContrast=-50", 34.4),
        ("BrHalftonePattern=BrDither BrNegativePrint=ON", 75.0),
    ] {
        assert!((dots(options).len() as f32 / 400.0 - percent).abs() < 1.0, "{options}");
    }
    assert!(dots("BrHalftonePattern=BrErrorDiffusion") != dots("BrHalftonePattern=BrDither"));
}

#[test]
fn a_queue_from_before_auto_keeps_its_dither_and_can_ask_for_auto() {
    let old_ppd = project("tests/fixtures/queue-0.1.0.ppd");
    let dots = |ppd: &Path, options: &str| {
        let mut command =
            filter_command(ppd, "1", &format!("PageSize=A4 MediaType=CutSheet BrDashLine=OFF {options}"));
        Filtered::from_stdin(&mut command, &quarter_grey()).clean().sheets().remove(0).black
    };
    assert!(dots(&old_ppd, "") == dots(&ppd("PJ-763"), "BrHalftonePattern=BrDither"));
    assert!(dots(&old_ppd, "BrHalftonePattern=Auto") == dots(&ppd("PJ-763"), ""));
}

#[test]
fn a_job_overrides_the_queue_and_a_bad_value_falls_back_to_it() {
    let job = |options| on_queue("*DefaultBrDensity: 6", "*DefaultBrDensity: 5", options);
    assert!(job("").clean().contains(&hex("1B 7E 64 80")));
    assert!(job("BrDensity=0").clean().contains(&hex("1B 7E 64 08")));
    let bad = job("BrDensity=11");
    assert_eq!(bad.warning(), "WARNING: BrDensity cannot be \"11\". Allowed: 0 to 10. Using the default, 5");
    assert!(bad.contains(&hex("1B 7E 64 80")));
}

#[test]
fn a_missing_or_bad_queue_default_gives_way_to_ours() {
    assert!(on_queue("*DefaultBrDensity: 6", "", "").clean().contains(&hex("1B 7E 64 98")));
    let bad = on_queue("*DefaultBrDensity: 6", "*DefaultBrDensity: dark", "");
    assert!(bad.warning().ends_with("default, 6") && bad.contains(&hex("1B 7E 64 98")));
}

#[test]
fn only_a_type_that_the_user_chose_outranks_the_one_that_the_queues_size_implies() {
    let job = |options| on_queue("*DefaultPageSize: Letter", "*DefaultPageSize: RetractA4", options).clean();
    assert!(job("").contains(&hex("1B 7E 66 03")));
    assert!(job("PageSize=A4").contains(&hex("1B 7E 66 03")));
    let from_a_dialog = "PageSize=A4 MediaType=Auto FeedAlignment=Center BrFormFeedMode=Auto \
        BrExtraFeedMode=BrOneinch BrDashLine=OFF BrCase=PRD";
    assert!(job(from_a_dialog).contains(&hex("1B 7E 66 03")));
    assert!(job("MediaType=Auto").contains(&hex("1B 7E 66 03")));
    assert!(job("MediaType=CutSheet").contains(&hex("1B 7E 66 01")));
}

#[test]
fn a_bad_value_is_answered_with_the_allowed_ones() {
    let default = dot_job("").stream;
    for (options, allowed) in [
        ("MediaType=Glossy", "Auto, CutSheet, Roll, Perforated, PerforatedRetract. Using the default, Auto"),
        ("BrSpeed=6sp", "PRD, 0sp, 1sp, 2sp, 3sp, 4sp, 5sp. Using the default, PRD"),
        ("BrContrast=51", "-50 to 50. Using the default, 0"),
        ("BrMirror=", "OFF, ON. Using the default, OFF"),
        ("PageSize=A3", "ContinuousLetter, Custom.WxHmm. Using the default, Letter"),
        ("media=A3", "A4, A5, Letter"),
    ] {
        let job = dot_job(options);
        assert!(job.warning().contains(allowed) && job.stream == default, "{}", job.log);
    }
}

#[test]
fn a_model_is_sent_no_setting_that_it_lacks() {
    let page = Raster::dot().bytes();
    let default = filter("PJ-663", "BrSpeed=PRD BrCase=PRD", &page).clean().stream;
    for options in ["BrSpeed=0sp", "BrCase=ON1"] {
        let job = filter("PJ-663", options, &page);
        assert!(job.warning().contains("The PJ-663 has no") && job.stream == default);
    }
}

#[test]
fn option_text_cannot_forge_a_message() {
    for value in ["x\nSTATE: +paused\rERROR: y".to_owned(), format!("{}PAGE: 9 9", "x".repeat(2000))] {
        let job = dot_job(&format!("BrDensity='{value}'"));
        assert!(
            job.warning().ends_with("default, 6") && job.warning().len() < 2048 && !job.log.contains('\r')
        );
        assert_eq!(job.log.lines().skip(1).collect::<Vec<_>>(), ["PAGE: 1 1"]);
    }
}

/// The fixtures are the PPDs of release 0.3.0, whose PocketJets had no `MediaType=Auto`. They are never regenerated.
#[test]
fn a_dialog_on_a_queue_of_the_third_release_still_chooses_nothing_with_cut_sheets() {
    let old = fs::read_to_string(project("tests/fixtures/queue-0.3.0.ppd")).unwrap();
    let queue = file_of(old.replace("*DefaultPageSize: Letter", "*DefaultPageSize: RetractA4").as_bytes());
    let options = "PageSize=A4 MediaType=CutSheet FeedAlignment=Center BrFormFeedMode=Auto \
        BrExtraFeedMode=BrOneinch BrDashLine=OFF BrCase=PRD";
    let job = Filtered::from_stdin(
        &mut filter_command(queue.path(), "1", options),
        &Raster::of(Area::a4()).bytes(),
    );
    assert!(job.clean().contains(&hex("1B 7E 66 03")));
    let mut rj = document_command(&project("tests/fixtures/queue-0.3.0-rj.ppd"), "1", "LabelGap=2.5");
    assert_eq!(Filtered::run(rj.arg(specimen("receipt-80x57.pdf"))).clean().sheets().len(), 1);
}

/// The fixtures are the PPDs of those releases, with defaults that a user has set. They are never regenerated.
#[test]
fn a_queue_of_the_fourth_or_fifth_release_keeps_its_defaults() {
    let print = |fixture: String| {
        let mut command = document_command(&project("tests/fixtures").join(fixture), "1", "");
        Filtered::run(command.arg(specimen("receipt-80x57.pdf"))).clean()
    };
    for release in ["0.4.0", "0.5.0"] {
        let pocketjet = print(format!("queue-{release}.ppd"));
        assert!(pocketjet.contains(&hex("1B 7E 64 80")) && pocketjet.contains(&hex("1B 7E 66 03")));
        let rj = print(format!("queue-{release}-rj.ppd"));
        assert!(rj.contains(&hex("4D 00 67 00 48")) && rj.sheets().len() == 1);
    }
}

#[test]
fn a_switch_has_the_same_spellings_everywhere_and_a_bad_value_gets_a_warning() {
    let job = |options| print_document("RJ-3150", options, specimen("receipt-on-a4.pdf"));
    assert!(job("fit-to-page=0 BrMirror=no").clean().stream == job("").stream);
    assert!(job("fit-to-page=1 BrMirror=yes").stream == job("fit-to-page BrMirror=ON").stream);
    let bad = job("print-scaling=nonee");
    assert!(
        bad.warning().contains("Allowed: auto, auto-fit, fill, fit, none") && bad.stream == job("").stream
    );
}

#[test]
fn a_misspelt_name_gets_a_suggestion_and_other_programs_names_pass() {
    for (options, meant) in [
        ("BrDensty=8", "\"BrDensty\", so it is ignored. Did you mean BrDensity?"),
        ("density=8", "Did you mean BrDensity?"),
        ("page-range=1", "Did you mean page-ranges?"),
        ("fit_to_page", "Did you mean fit-to-page?"),
        ("meida=A4", "Did you mean media?"),
    ] {
        assert!(dot_job(options).warning().ends_with(meant), "{options}");
    }
    dot_job(
        "job-uuid=urn:uuid:1 job-originating-host-name=localhost finishings=3 print-color-mode=monochrome \
         date-time-at-creation= time-at-creation=1 document-name-supplied=a ColorModel=Gray Resolution=300dpi \
         media-type=stationery compression=none Duplex=None sides=one-sided job-sheets=none nocollate \
         number-up-layout=lrtb output-bin=face-down print-quality=4 brdensity=6 PageRegion=A4",
    )
    .clean();
}
