use std::ops::Range;

use proptest::collection::vec;
use proptest::prelude::*;

use super::{BELOW, RIM};
use crate::render::halftone::auto::tests::{Print, tone};
use crate::testing::{noise, seeded};

const MARGIN: usize = 40;

/// The line "Hi.L", with stems of `stem` dots and bars of a third of that. It is seven stems tall.
fn is_type(stem: usize, x: usize, y: usize) -> bool {
    let (Some(x), Some(y)) = (x.checked_sub(MARGIN), y.checked_sub(MARGIN)) else { return false };
    let (column, row, bar) = (x / stem, y / stem, stem.div_ceil(3));
    match column {
        0 | 4 | 10 => row < 7,
        1..4 => (3 * stem..3 * stem + bar).contains(&y),
        6 => row == 0 || (2..7).contains(&row),
        8 => row == 6,
        11..14 => (7 * stem - bar..7 * stem).contains(&y),
        _ => false,
    }
}

fn size(stem: usize) -> [usize; 2] {
    [14 * stem + 2 * MARGIN, 7 * stem + 2 * MARGIN]
}

fn print_type(stem: usize, ink: u8, background: u8) -> Print {
    let [width, height] = size(stem);
    Print::of(width, height, |x, y| if is_type(stem, x, y) { ink } else { background })
}

fn pixels([width, height]: [usize; 2]) -> impl Iterator<Item = (usize, usize)> {
    (0..height).flat_map(move |y| (0..width).map(move |x| (x, y)))
}

/// In per cent, for the columns of the line that lie in `stems`.
fn coverage(print: &Print, stem: usize, stems: Range<usize>) -> f32 {
    let columns = MARGIN + stems.start * stem..MARGIN + stems.end * stem;
    let inside: Vec<_> =
        pixels(size(stem)).filter(|&(x, y)| columns.contains(&x) && is_type(stem, x, y)).collect();
    100.0 * inside.iter().filter(|&&(x, y)| print.has_dot(x, y)).count() as f32 / inside.len() as f32
}

#[test]
fn grey_type_of_any_weight_is_solid_with_its_dots_and_stops() {
    for (stem, ink) in
        [2, 5, 8, 9, 12, 15, 24, 60].into_iter().flat_map(|stem| [90, 150, 240].map(|ink| (stem, ink)))
    {
        let print = print_type(stem, ink, 0);
        assert!(pixels(size(stem)).all(|(x, y)| print.has_dot(x, y) == is_type(stem, x, y)), "{stem}, {ink}");
    }
}

#[test]
fn pale_type_is_solid_until_it_is_large_and_then_screened_in_every_part() {
    for ink in [30, 70] {
        assert_eq!(coverage(&print_type(15, ink, 0), 15, 0..14), 100.0);
        let large = print_type(18, ink, 0);
        for stems in [0..1, 1..4, 6..7, 8..9, 11..14] {
            assert!((coverage(&large, 18, stems.clone()) - tone(ink)).abs() < 4.0, "{ink} in {stems:?}");
        }
    }
}

#[test]
fn type_that_is_too_tall_to_be_held_is_screened_without_an_outline() {
    let stem = BELOW / 4;
    let print = print_type(stem, 150, 0);
    let edge = print.coverage(MARGIN..MARGIN + 1, MARGIN..MARGIN + 7 * stem);
    assert!((edge - tone(150)).abs() < 4.0, "{edge}");
}

#[test]
fn type_on_a_tint_stands_in_a_round_rim_and_the_rest_keeps_its_tone() {
    for (ink, background) in [(130, 30), (255, 110), (0, 140), (97, 189), (160, 255)] {
        for stem in [3, 9, 30] {
            let (print, is_dark) = (print_type(stem, ink, background), ink > background);
            let is_near = |x: usize, y: usize| {
                (0..=RIM).any(|far| is_type(stem, x + far, y) || is_type(stem, x, y + far))
            };
            for (x, y) in pixels(size(stem)).filter(|&(x, y)| is_near(x, y)) {
                assert_eq!(
                    print.has_dot(x, y),
                    is_type(stem, x, y) == is_dark,
                    "{ink} on {background} at {x}, {y}"
                );
            }
            let rest = print.coverage(4..MARGIN - RIM, 4..size(stem)[1] - 4);
            assert!((rest - tone(background)).abs() < 3.0, "{background} gives {rest}");
        }
    }
}

#[test]
fn ripples_around_a_line_of_type_are_left_out() {
    let (stem, [width, height]) = (12, size(12));
    let is_rippled =
        |x: usize, y: usize| [0, 5].iter().any(|far| is_type(stem, x + far, y) || is_type(stem, x, y + far));
    let ink = |x, y| {
        if is_type(stem, x, y) {
            150 + noise(x, y, 8)
        } else {
            60 + noise(x, y, 12) * u8::from(is_rippled(x, y))
        }
    };
    let print = Print::of(width, height, ink);
    assert!(pixels(size(stem)).all(|(x, y)| !is_rippled(x, y) || print.has_dot(x, y) == is_type(stem, x, y)));
}

#[test]
fn a_line_that_runs_over_two_backgrounds_is_solid_and_no_bolder() {
    for (stem, [left, right]) in
        [4, 20].into_iter().flat_map(|stem| [(stem, [24, 0]), (stem, [70, 30]), (stem, [0, 30])])
    {
        let [width, height] = size(stem);
        let background = |x| if x < MARGIN + 2 * stem { left } else { right };
        let print = Print::of(width, height, |x, y| if is_type(stem, x, y) { 200 } else { background(x) });
        assert_eq!(coverage(&print, stem, 0..14), 100.0, "{stem}, {left}, {right}");
        assert!(print.coverage(MARGIN + 5 * stem..MARGIN + 5 * stem + 2, MARGIN..MARGIN + 7 * stem) < 20.0);
    }
}

#[test]
fn the_bars_of_a_chart_keep_their_tones() {
    let ink = |bar: usize| [100, 140, 180, 140][bar];
    let print =
        Print::of(
            200,
            300,
            |x, y| if x % 50 >= 20 && y > 40 * (x / 50) + 20 && y < 280 { ink(x / 50) } else { 0 },
        );
    for bar in 0..4 {
        assert!(
            (print.coverage(50 * bar + 20..50 * bar + 50, 150..280) - tone(ink(bar))).abs() < 2.0,
            "{bar}"
        );
    }
}

#[test]
fn a_cell_that_hangs_on_a_rule_of_its_own_grey_is_screened_and_the_rule_is_solid() {
    let print = Print::of(400, 200, |x, y| match (x, y) {
        (20..380, 20..50) | (20, 20..180) | (20..380, 100 | 179) => 90,
        _ => 0,
    });
    assert!((print.coverage(20..380, 20..50) - tone(90)).abs() < 2.0);
    assert_eq!([print.coverage(22..378, 100..101), print.coverage(20..21, 52..98)], [100.0; 2]);
}

#[test]
fn a_rim_spares_a_faint_rule_and_a_rule_gets_no_rim() {
    let (stem, [width, height]) = (6, size(6));
    let (faint, light) = (MARGIN + 7 * stem + 5, 12);
    let print = Print::of(width, height, |x, y| match y {
        _ if is_type(stem, x, y) => 250,
        _ if y == faint => 140,
        _ if y == light && (10..width - 10).contains(&x) => 60,
        _ => 120,
    });
    assert_eq!([faint, light].map(|y| print.coverage(10..width - 10, y..y + 1)), [100.0, 0.0]);
    assert!((print.coverage(10..width - 10, 4..light) - tone(120)).abs() < 4.0);
}

#[test]
fn type_prints_alike_anywhere_on_a_long_page() {
    let (stem, [width, height]) = (20, size(20));
    let pitch = height + 1;
    let print = Print::of(width, 12 * pitch, |x, y| 120 * u8::from(is_type(stem, x, y % pitch)));
    assert!(pixels([width, 12 * pitch]).all(|(x, y)| print.has_dot(x, y) == is_type(stem, x, y % pitch)));
}

proptest! {
    #![proptest_config(seeded(300))]

    /// Shapes at the edges of the bitmap and of a word are where an index would go astray.
    #[test]
    fn every_row_comes_out_of_any_drawing(
        (width, height) in (prop_oneof![1..20usize, 60..70usize, 180..200usize], 1..260usize),
        background: u8,
        strokes in vec((0..200usize, 0..260usize, 1..40usize, 1..40usize, any::<u8>()), 0..60),
    ) {
        let mut inks = vec![background; width * height];
        for (left, top, across, down, ink) in strokes {
            for y in top..height.min(top + down) {
                inks[y * width..][left % width..width.min(left % width + across)].fill(ink);
            }
        }
        let print = Print::of(width, height, |x, y| inks[y * width + x]);
        prop_assert_eq!(print.height(), height);
    }
}

#[test]
fn the_noise_between_the_lines_of_a_faded_scan_stays_faint() {
    let speck = |x, y| (noise(x, y, 15) + noise(y, x, 15)).saturating_sub(12);
    let is_letter = |x: usize, y: usize| is_type(3, MARGIN + x % 48, MARGIN + y % 50);
    let print = Print::of(600, 300, |x, y| speck(x, y) + if is_letter(x, y) { 130 } else { 0 });
    let stray = pixels([600, 300]).filter(|&(x, y)| print.has_dot(x, y) && !is_letter(x, y)).count();
    assert!(stray < 600 * 300 / 100, "{stray}");
}
