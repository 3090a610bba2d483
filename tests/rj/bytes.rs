//! What the filter writes, byte for byte.

use std::fs;

use super::manual::{Media, SERIES};
use crate::support::filter::{Filtered, filter, filter_command};
use crate::support::raster::{Raster, document};
use crate::support::{hex, ppd, succeed, text, tool};

const RECORD: &str = "1B 69 55 77 01";

/// The first media record, and the stream with each one's 127 bytes left out.
fn split(job: &Filtered) -> (Vec<u8>, Vec<u8>) {
    let (mut rest, mut records) = (job.stream.clone(), Vec::new());
    let mut from = 0;
    while let Some(at) = rest[from..].windows(5).position(|it| it == hex(RECORD)) {
        from += at + 5;
        records.push(rest.drain(from..from + 127).collect());
    }
    (records.into_iter().next().unwrap_or_default(), rest)
}

fn word(record: &[u8], at: usize) -> usize {
    u16::from_le_bytes([record[at], record[at + 1]]).into()
}

fn roll(model: &str, lines: usize, black: &[(usize, usize)]) -> Raster {
    Media::of(model, "Roll58mm").raster(lines).with(black)
}

#[test]
fn two_pages_on_each_series() {
    // The print area's first dot is bit H - 1 - L of the line: 431, 507 or 635.
    for (model, zeros, automatic_status, line, end) in [
        ("RJ-2150", 200, "", "67 00 04 CC 00 00 01", ""),
        ("RJ-3050", 350, "", "67 00 06 C2 00 00 10 F9 00", ""),
        ("RJ-3150Ai", 350, "", "67 00 06 C2 00 00 10 F9 00", ""),
        ("RJ-4040", 350, "", "67 00 06 B2 00 00 10 E9 00", ""),
        ("RJ-3250WB", 350, "1B 69 21 00", "67 00 06 C2 00 00 10 F9 00", "1B 69 61 FF"),
        ("RJ-4230B", 350, "1B 69 21 00", "67 00 06 B2 00 00 10 E9 00", "1B 69 61 FF"),
    ] {
        let page = roll(model, 752, &[(0, 1)]);
        let job = filter(model, "TrimRoll=OFF", &document(&[page.clone(), page])).clean();
        let page = |number| {
            format!(
                "1B 69 61 01 {automatic_status} {RECORD}  1B 69 7A 06 0A 3A 00 F0 02 00 00 {number} 00  \
                 1B 69 64 18 00  4D 02  5A {line} 5A*750"
            )
        };
        assert_eq!(
            split(&job).1,
            hex(&format!("00*{zeros} 1B 40  {} 0C  {} 1A  {end}", page("00"), page("01")))
        );
    }
}

#[test]
fn the_media_record_of_every_paper() {
    let models = |media: Media| SERIES[media.series].0.iter().map(move |model| (model, media));
    for (model, media) in Media::all().flat_map(models) {
        let job = filter(model, "", &media.raster(200).bytes()).clean();
        let (mut record, rest) = split(&job);
        let mut mm = media.name.split(char::is_alphabetic).filter_map(|it| it.parse::<u8>().ok());
        let (width, length) = (mm.next().unwrap(), mm.next().unwrap_or(0));
        let mut expected = vec![0; 127];
        expected[..6].copy_from_slice(&[0x3F, media.energy as u8, width, length, 0, media.roll_mm as u8]);
        let Media { left, lines, id, pitch, top, bottom, .. } = media;
        for (at, value) in
            [(6, left), (8, media.width), (10, lines), (21, id), (111, pitch), (115, top), (122, bottom)]
        {
            expected[at..at + 2].copy_from_slice(&(value as u16).to_le_bytes());
        }
        expected[121] = (length > 0).into();
        assert!(text(&record[77..93]).starts_with(&format!("{width}mm")), "{media:?}");
        record[77..93].fill(0);
        assert_eq!(record, expected, "{model} {media:?}");

        if length > 0 {
            let flags = if (media.series, media.name) == (2, "51x26mm") { 0x02 } else { 0x0E };
            let [low, high] = (lines as u16).to_le_bytes();
            let page = format!("{flags:02X} 0B {width:02X} {length:02X} {low:02X} {high:02X} 00*4");
            let page = hex(&format!("1B 69 7A {page}  1B 69 64 00 00  4D 02  5A*{lines} 1A"));
            assert!(rest.windows(page.len()).any(|it| it == page), "{media:?}");
        }
    }
}

#[test]
fn each_option_has_its_bytes() {
    let page = roll("RJ-3230B", 400, &[(0, 0), (1, 199)]).bytes();
    let information = |lines| format!("1B 69 7A 06 0A 3A 00 {lines} 00*4");
    for (options, expected) in [
        ("", format!("{}  1B 69 64 18 00  4D 02 67", information("C8 00"))),
        ("TrimRoll=OFF", information("90 01")),
        ("FeedMargin=127", "1B 69 64 F7 03".to_owned()),
        ("Peeler=ON PageWait=2.5", format!("{}  1B 69 4D 10  1B 69 77 19  1B 69 64", information("C8 00"))),
        ("Compress=OFF", "4D 00  67 00 48 00*63 10 00*8  67 00 48 00*72".to_owned()),
        ("StoredPaper=ON media=Roll58mm", "1B 69 21 00  1B 69 7A 06 0A 3A".to_owned()),
        // The user has not said which roll it is, so it is not checked.
        ("StoredPaper=ON", "1B 69 21 00  1B 69 7A 00 0A 3A".to_owned()),
        // Dot 438 of the print area first, and dot 439 last.
        (
            "Rotate180=ON",
            "4D 02  67 00 06 F9 00 00 04 C2 00  5A*198  67 00 06 F9 00 00 08 C2 00 1A".to_owned(),
        ),
        ("BrMirror=ON", "4D 02  67 00 06 F9 00 00 08 C2 00  5A*198".to_owned()),
    ] {
        assert!(filter("RJ-3230B", options, &page).clean().contains(&hex(&expected)), "{options}");
    }
}

#[test]
fn a_receipt_is_never_shorter_than_96_lines_and_can_lose_its_blank_start() {
    let page = roll("RJ-2030", 900, &[(0, 500), (0, 509)]).bytes();
    let lines = |options| {
        let sheet = filter("RJ-2030", options, &page).clean().sheets().remove(0);
        (sheet.size[1] - 48, sheet.black[0].1 - 24)
    };
    assert_eq!([lines(""), lines("TrimRoll=BothEnds")], [(510, 500), (96, 0)]);
}

#[test]
fn an_rj_4030_takes_no_page_under_203_lines() {
    let job = filter("RJ-4030", "", &roll("RJ-4030", 900, &[(0, 5)]).bytes()).clean();
    assert!(job.contains(&hex("1B 69 7A 06 0A 3A 00 CB 00 00 00 00 00")));
}

#[test]
fn a_users_own_label_may_be_as_wide_as_the_head() {
    let size = [110.0, 50.0].map(super::manual::points);
    let page = Media { size, width: 832, ..Media::of("RJ-4230B", "Roll102mm") }.raster(352);
    let job = filter("RJ-4230B", "MediaType=Gap", &page.with(&[(0, 0), (831, 0)]).bytes()).clean();
    let record = split(&job).0;
    assert_eq!((record[2], record[3], word(&record, 6), word(&record, 8)), (110, 50, 0, 832));
    assert!(job.contains(&hex("67 00 06 00 80 9B 00 00 01")));
}

#[test]
fn a_users_own_labels_get_their_own_record() {
    let media = Media {
        size: [70.0, 30.0].map(super::manual::points),
        width: 535,
        ..Media::of("RJ-4230B", "Roll80mm")
    };
    let page = media.raster(192).bytes();
    let fields = |options| {
        let record = split(&filter("RJ-4230B", options, &page).clean()).0;
        (record[2], record[3], record[121], [6, 8, 10, 21, 111, 117, 119].map(|at| word(&record, at)))
    };
    assert_eq!(fields("MediaType=Gap LabelGap=2.5"), (70, 30, 1, [148, 535, 192, 513, 260, 0, 0]));
    assert_eq!(
        fields("MediaType=BlackMark MarkOffset=2 MarkLength=5"),
        (70, 30, 2, [148, 535, 192, 513, 240, 16, 40])
    );
    assert_eq!(fields(""), (80, 0, 0, [128, 576, 0, 441, 0, 0, 0]));
    assert!(
        filter("RJ-4230B", "MediaType=Gap", &media.raster(2400).bytes()).warning().contains("12 to 255 mm")
    );
}

#[test]
fn an_option_that_the_model_lacks_is_named_and_not_sent() {
    let page = roll("RJ-2030", 200, &[]).bytes();
    for option in ["Peeler=ON", "PageWait=1", "BrDashLine=ON"] {
        let job = filter("RJ-2030", option, &page);
        assert!(job.warning().contains("The RJ-2030 has no"), "{option}");
        assert_eq!(job.stream, filter("RJ-2030", "", &page).stream);
    }
}

#[test]
fn a_page_longer_than_the_series_takes_goes_on_on_the_next() {
    for (model, longest) in [("RJ-3050", 7992), ("RJ-3230B", 23977), ("RJ-4030", 24094)] {
        let job = |length: usize| {
            filter(model, "TrimRoll=OFF FeedMargin=50", &roll(model, length - 48, &[]).bytes())
        };
        assert_eq!(job(longest).clean().sheets()[0].size[1], longest);
        let lines: Vec<usize> = job(longest + 20).clean().sheets().iter().map(|it| it.size[1]).collect();
        assert!(lines.len() == 2 && lines.iter().all(|&it| it <= longest), "{lines:?}");
        assert!(job(100_000).error().contains("Choose a shorter paper size"));
    }
}

#[test]
fn a_raster_that_ends_in_mid_page_leaves_only_whole_pages() {
    let page = roll("RJ-4230B", 200, &[(5, 5)]);
    let raster = document(&[page.clone(), page]);
    let job = filter("RJ-4230B", "", &raster[..raster.len() - 100]);
    assert!(job.error().contains("page 2"));
    assert!(job.stream.ends_with(&hex("1A 1B 69 61 FF")) && job.sheets().len() == 1);
}

#[test]
fn copies_are_whole_pages_with_one_last_print_command() {
    let page = Raster { copies: 3, ..roll("RJ-3050", 200, &[(5, 5)]) };
    let job = Filtered::from_stdin(&mut filter_command(&ppd("RJ-3050"), "1", ""), &page.bytes()).clean();
    let sheets = job.sheets();
    assert!(sheets.len() == 3 && sheets.iter().all(|sheet| sheet.black == [(17, 29)]));
    assert_eq!(split(&job).1.iter().filter(|&&byte| byte == 0x1A).count(), 1);
}

#[test]
fn each_ppd_passes_cupstestppd_and_lists_its_series_papers() {
    for (series, (models, _)) in SERIES.into_iter().enumerate() {
        for model in models {
            let report = text(&succeed(tool("cupstestppd").args(["-I", "filters"]).arg(ppd(model))).stdout);
            assert!(report.lines().skip(1).all(|line| line.contains("the Adobe standard name")), "{report}");
            let ppd = fs::read_to_string(ppd(model)).unwrap();
            let sizes = ppd.lines().filter_map(|line| line.strip_prefix("*PageSize ")?.split('/').next());
            assert!(sizes.eq(Media::all().filter(|it| it.series == series).map(|it| it.name)), "{model}");
            assert!(ppd.contains(&format!("MDL:{model};")) && ppd.contains("/HWResolution[203 203]"));
            assert_eq!(
                ["*Peeler ON", "*PageWait 1/"].map(|it| ppd.contains(it)),
                [matches!(series, 2 | 3) || model.starts_with("RJ-3150"), series == 2]
            );
        }
    }
}
