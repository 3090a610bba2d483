use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::model::{MediaType, Model, Size};
use crate::protocol::pocketjet::parse;
use crate::testing::{A4_OPENING, bytes, print, seeded};

const SETTINGS: JobSettings = JobSettings {
    two_ply: false,
    density: Density(0x80),
    form_feed_mode: None,
    dash_line: false,
    extra_feed: Dots(300),
    speed: None,
    roll_case: None,
};

fn paper(size: Size, media_type: MediaType) -> Paper {
    Paper::standard(Resolution::Dpi300, size, media_type)
}

fn a4() -> Paper {
    paper(Size::A4, MediaType::CutSheet)
}

/// An encoder on the first line of an A4 page, with the opening already sent.
fn started(settings: JobSettings) -> Encoder {
    let mut encoder = Encoder::new(Resolution::Dpi300, settings);
    encoder.start_page(&a4());
    encoder.clear_output();
    encoder
}

fn page_of(lines: &[Vec<u8>]) -> Vec<u8> {
    let mut encoder = started(SETTINGS);
    lines.iter().for_each(|line| encoder.line(line));
    encoder.end_page();
    encoder.end_job();
    encoder.output
}

#[test]
fn a_job_opens_with_the_manuals_sequence() {
    let mut encoder = Encoder::new(Resolution::Dpi300, SETTINGS);
    encoder.start_page(&a4());
    assert_eq!(encoder.output(), bytes(A4_OPENING));
}

#[test]
fn speed_and_roll_case_follow_the_sequence() {
    let settings = JobSettings { speed: Some(Speed(2)), roll_case: Some(RollCase::Off), ..SETTINGS };
    let mut encoder = Encoder::new(Resolution::Dpi300, settings);
    encoder.start_page(&a4());
    assert_eq!(encoder.output(), bytes(&format!("{A4_OPENING} 1B 7E 65 56 01 02  1B 7E 65 52 01 00")));
}

#[test]
fn a_full_line_is_the_manuals_example() {
    assert_eq!(
        page_of(&[vec![0xFF; 300]]),
        bytes("1B 7E 24 00 00  1B 7E 2A 2C 01 FF*300  1B 7E 4A 01  1B 7E 0C")
    );
}

#[test]
fn fifteen_blank_bytes_stay_in_the_segment() {
    assert_eq!(
        page_of(&[bytes("00 00 1F F8 00*15 3C 00 00")]),
        bytes("1B 7E 24 10 00  1B 7E 2A 12 00 1F F8 00*15 3C  1B 7E 4A 01  1B 7E 0C")
    );
}

#[test]
fn sixteen_blank_bytes_are_jumped() {
    assert_eq!(
        page_of(&[bytes("00 00 1F F8 00*16 3C 00 00")]),
        bytes(
            "1B 7E 24 10 00  1B 7E 2A 02 00 1F F8  1B 7E 24 A0 00  1B 7E 2A 01 00 3C  1B 7E 4A 01  1B 7E 0C"
        )
    );
}

#[test]
fn one_feed_ends_a_line_and_covers_the_blank_lines_after_it() {
    let mut lines = vec![vec![0; 300]; 1000];
    for y in [2, 5, 305] {
        lines[y][0] = 0x80;
    }
    let dot = "1B 7E 24 00 00  1B 7E 2A 01 00 80";
    assert_eq!(
        page_of(&lines),
        bytes(&format!(
            "1B 7E 4A 02 {dot} 1B 7E 4A 03 {dot} 1B 7E 4A FF  1B 7E 4A 2D {dot} 1B 7E 4A 01  1B 7E 0C"
        ))
    );
}

#[test]
fn a_blank_page_carries_one_zero_byte() {
    assert_eq!(
        page_of(&[vec![0; 300], vec![]]),
        bytes("1B 7E 24 00 00  1B 7E 2A 01 00 00  1B 7E 4A 01  1B 7E 0C")
    );
}

#[test]
fn the_extra_feed_comes_once_before_the_last_form_feed() {
    let mut encoder = started(JobSettings { form_feed_mode: Some(FormFeedMode::NoFeed), ..SETTINGS });
    for _ in 0..2 {
        encoder.start_page(&a4());
        encoder.line(&[0x80]);
        encoder.line(&[0]);
        encoder.end_page();
    }
    encoder.end_job();
    let line = "1B 7E 24 00 00  1B 7E 2A 01 00 80  1B 7E 4A 01";
    assert_eq!(
        encoder.output(),
        bytes(&format!("{line} 1B 7E 0C {line} 1B 7E 4A FF  1B 7E 4A 2D  1B 7E 0C"))
    );
}

#[test]
fn a_change_of_paper_is_announced() {
    let mut encoder = started(SETTINGS);
    encoder.start_page(&a4());
    encoder.start_page(&paper(Size::Legal, MediaType::CutSheet));
    encoder.start_page(&paper(Size::A5, MediaType::Perforated));
    assert_eq!(
        encoder.output(),
        bytes("1B 7E 77 34 01  1B 7E 68 04 10  1B 7E 66 02  1B 7E 77 D1 00  1B 7E 6C 66 08")
    );
}

#[test]
fn a_broken_off_page_is_ejected_only_if_it_has_ink() {
    let mut encoder = started(SETTINGS);
    encoder.line(&[0]);
    encoder.end_job();
    assert_eq!(encoder.output(), b"");

    encoder.start_page(&a4());
    encoder.line(&[0x01]);
    encoder.end_job();
    assert_eq!(encoder.output(), bytes("1B 7E 24 00 00  1B 7E 2A 01 00 01  1B 7E 4A 01  1B 7E 0C"));
}

/// Lines of ink and gaps around the jump length, each after a number of blank lines.
fn bitmap() -> impl Strategy<Value = Vec<Vec<u8>>> {
    let piece = (0..40usize, vec(any::<u8>(), 0..40)).prop_map(|(gap, ink)| [vec![0; gap], ink].concat());
    let blank_lines = prop_oneof![4 => 0..2usize, 1 => 250..260usize];
    vec((blank_lines, vec(piece, 0..14)), 0..12).prop_map(|rows| {
        let mut lines = Vec::new();
        for (blank_lines, pieces) in rows {
            lines.resize(lines.len() + blank_lines, Vec::new());
            lines.push(pieces.concat());
        }
        lines.iter_mut().for_each(|line| line.resize(300, 0));
        lines
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_bitmap_survives_encoding_and_printing(mut lines in bitmap()) {
        let job = [bytes(A4_OPENING), page_of(&lines)].concat();
        let pages = print(Model::named("PJ-763").unwrap(), &job).unwrap().pages;
        prop_assert_eq!(pages.len(), 1);
        lines.resize(3300, vec![0; 300]);
        for (y, row) in pages[0].rows().enumerate() {
            // An A4 sheet has margins of 30 lines above and 5 bytes at each side.
            let line = y.checked_sub(30).and_then(|y| lines.get(y)).cloned().unwrap_or(vec![0; 300]);
            prop_assert_eq!(row, &[&[0; 5], &line[..], &[0; 5]].concat()[..]);
        }
    }

    #[test]
    fn segments_have_no_blank_ends_or_long_gaps_and_no_short_gap_is_jumped(lines in bitmap()) {
        prop_assume!(lines.iter().flatten().any(|&byte| byte != 0));
        let job = page_of(&lines);
        let (mut rest, mut cursor) = (&job[..], None);
        while !rest.is_empty() {
            let (command, len) = parse(rest).unwrap();
            rest = &rest[len..];
            match command {
                Command::LeftMargin { dots } => {
                    let start = usize::from(dots) / 8;
                    prop_assert!(cursor.is_none_or(|end| start >= end + 16));
                    cursor = Some(start);
                }
                Command::RasterData(data) => {
                    prop_assert!(data[0] != 0 && data[data.len() - 1] != 0);
                    prop_assert!(!data.windows(16).any(|run| run == [0; 16]));
                    cursor = Some(cursor.unwrap() + data.len());
                }
                _ => cursor = None,
            }
        }
    }
}
