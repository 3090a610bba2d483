use std::ops::Range;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::page::{PixelFormat, Polarity};
use crate::render::halftone::{Halftoner, Pattern};
use crate::testing::{halftone, noise, plain, seeded};

pub(super) const INK: PixelFormat = PixelFormat::Grey(Polarity::ZeroIsWhite);

#[derive(Debug, PartialEq)]
pub(super) struct Print(Vec<Vec<u8>>);

impl Print {
    pub(super) fn of(width: usize, height: usize, ink: impl Fn(usize, usize) -> u8) -> Self {
        Self::by(&mut Halftoner::new(plain(Pattern::Auto)), width, height, ink)
    }

    fn by(halftoner: &mut Halftoner, width: usize, height: usize, ink: impl Fn(usize, usize) -> u8) -> Self {
        let samples: Vec<u8> = (0..width * height).map(|index| ink(index % width, index / width)).collect();
        Self(halftone(halftoner, INK, width, &samples))
    }

    pub(super) fn has_dot(&self, x: usize, y: usize) -> bool {
        self.0[y][x / 8] << (x % 8) >= 0x80
    }

    pub(super) fn height(&self) -> usize {
        self.0.len()
    }

    /// In per cent.
    pub(super) fn coverage(&self, columns: Range<usize>, rows: Range<usize>) -> f32 {
        let area = columns.len() * rows.len();
        let dots = columns.map(|x| rows.clone().filter(|&y| self.has_dot(x, y)).count()).sum::<usize>();
        100.0 * dots as f32 / area as f32
    }
}

pub(super) fn tone(ink: u8) -> f32 {
    Print::of(128, 128, |_, _| ink).coverage(16..112, 16..112)
}

#[test]
pub(super) fn tones_rise_with_every_level_along_the_stated_curve() {
    let tones: Vec<f32> = (0..=255).map(tone).collect();
    assert!(tones[5..=250].is_sorted_by(|a, b| a < b));
    for (ink, percent) in
        [(5, 0.0), (26, 8.0), (64, 20.6), (128, 40.2), (191, 64.8), (230, 86.3), (250, 100.0)]
    {
        assert!((tones[ink] - percent).abs() < 0.1, "{ink} gives {}", tones[ink]);
    }
}

#[test]
fn a_ramp_rises_steadily_in_either_direction() {
    let (across, down) =
        (Print::of(1024, 128, |x, _| (x / 4) as u8), Print::of(128, 1024, |_, y| (y / 4) as u8));
    let steps = || (0..1024).step_by(16).map(|start| start..start + 16).take(63);
    assert!(steps().map(|step| across.coverage(step, 16..112)).is_sorted_by(|a, b| a < b));
    assert!(steps().map(|step| down.coverage(16..112, step)).is_sorted_by(|a, b| a < b));
}

#[test]
fn grainy_shadows_keep_their_tones() {
    let shadow = |ink: u8| Print::of(128, 128, |x, y| ink - 10 + noise(x, y, 20)).coverage(16..112, 16..112);
    for ink in [190, 205, 220, 235] {
        assert!((shadow(ink) - tone(ink)).abs() < 1.0, "{ink}");
    }
}

#[test]
fn near_white_has_no_dot_and_near_black_no_hole_whatever_is_beside_them() {
    let ink = |x, y| match (x / 7 + y / 5) % 3 {
        0 => noise(x, y, 5),
        1 => 255 - noise(x, y, 5),
        _ => noise(x, y, 255),
    };
    let print = Print::of(200, 200, ink);
    for (x, y) in (0..200).flat_map(|x| (0..200).map(move |y| (x, y))) {
        assert!(if print.has_dot(x, y) { ink(x, y) > 5 } else { ink(x, y) < 250 }, "{x}, {y}");
    }
}

#[test]
fn light_shading_shows_with_no_outline_and_keeps_clear_of_black() {
    let print = Print::of(240, 240, |x, y| match (x, y) {
        (100..104, 40..200) => 255,
        (20..220, 20..220) => 26,
        _ => 0,
    });
    assert_eq!(print.coverage(100..104, 40..200), 100.0);
    assert_eq!([print.coverage(98..100, 38..202), print.coverage(104..106, 38..202)], [0.0; 2]);
    for columns in [20..22, 22..98, 106..110, 218..220] {
        assert!((5.0..11.0).contains(&print.coverage(columns.clone(), 20..220)), "{columns:?}");
    }
}

#[test]
fn a_one_dot_rule_is_solid_in_either_direction_at_any_position() {
    for (background, ink) in [(0, 8), (0, 26), (0, 128), (0, 240), (26, 51), (128, 170)] {
        for at in 0..130 {
            let rule = |position| if position == at { ink } else { background };
            let (down, across) = (Print::of(130, 40, |x, _| rule(x)), Print::of(40, 130, |_, y| rule(y)));
            let found = [down.coverage(at..at + 1, 1..39), across.coverage(1..39, at..at + 1)];
            assert_eq!(found, [100.0; 2], "{ink} on {background} at {at}");
        }
    }
}

#[test]
fn a_fine_rule_on_the_edge_of_a_tint_is_solid_from_end_to_end() {
    for (thickness, (tint, ink)) in
        [1, 2].into_iter().flat_map(|it| [(it, (13, 40)), (it, (26, 77)), (it, (90, 140))])
    {
        let rule = 50..50 + thickness;
        let ink = |at: usize| if rule.contains(&at) { ink } else { tint * u8::from(at < 50) };
        let (across, down) = (Print::of(700, 100, |_, y| ink(y)), Print::of(100, 700, |x, _| ink(x)));
        assert_eq!(
            [across.coverage(1..699, rule.clone()), down.coverage(rule.clone(), 1..699)],
            [100.0; 2],
            "{tint}"
        );
    }
}

#[test]
fn a_grey_rule_survives_beside_black() {
    for (gap, thickness) in (1..20).flat_map(|gap| [(gap, 2), (gap, 30)]) {
        let ink = |y| if y < thickness { 255 } else { 40 * u8::from(y == thickness + gap) };
        let y = thickness + gap;
        assert_eq!(
            Print::of(60, 60, |_, y| ink(y)).coverage(1..59, y..y + 1),
            100.0,
            "{gap} from {thickness}"
        );
    }
}

#[test]
fn a_fine_stroke_stays_joined_to_its_stem() {
    let print = Print::of(60, 40, |x, y| match (x, y) {
        (10..14, _) => 255,
        (14..50, 20..22) => 120 - x as u8,
        _ => 0,
    });
    assert_eq!(print.coverage(10..50, 20..22), 100.0);
}

#[test]
fn grey_strokes_print_solid_and_no_wider() {
    for (ink, width) in [26, 60, 128, 200].into_iter().flat_map(|ink| (1..=8).map(move |width| (ink, width)))
    {
        let is_stroke = |x: usize, y: usize| (20..20 + width).contains(&y) || (90..90 + width).contains(&x);
        let print = Print::of(120, 60, |x, y| ink * u8::from(is_stroke(x, y)));
        assert!((0..60).all(|y| (0..120).all(|x| print.has_dot(x, y) == is_stroke(x, y))), "{ink}, {width}");
    }
}

#[test]
fn two_dark_areas_meet_without_an_outline() {
    let print = Print::of(160, 160, |x, _| if x < 80 { 189 } else { 128 });
    for (columns, ink) in [(78..80, 189), (80..82, 128)] {
        assert!((print.coverage(columns, 20..140) - tone(ink)).abs() < 6.0, "{ink}");
    }
}

#[test]
fn the_grain_of_scanned_paper_is_not_taken_for_strokes() {
    for paper in [0, 20] {
        let ink = |x: usize, y| if x % 40 < 3 { 230 } else { (paper + noise(x, y, 30)).saturating_sub(15) };
        let print = Print::of(400, 200, ink);
        assert_eq!(print.coverage(200..203, 0..200), 100.0);
        assert!(print.coverage(203..240, 0..200) < tone(paper + 10), "{paper}");
    }
}

/// Bars and gaps of 1 to 4 modules, with a quiet zone.
const MODULES: &[u8] = b"..........##.#..#....#.###.####.#.#.#...##..###...####....#.##.##.#..........";

/// The ink at `x` of the bars, drawn with so many `pixels` a module and scaled to so many `dots`.
fn scaled_bars(x: usize, pixels: usize, dots: f32, kernel: fn(f32) -> f32) -> u8 {
    let scale = dots / pixels as f32;
    let centre = (x as f32 + 0.5) / scale - 0.5;
    let taps =
        (0..MODULES.len() * pixels).map(|tap| (tap, kernel((tap as f32 - centre).abs() * scale.min(1.0))));
    let (ink, total) = taps.fold((0.0, 0.0), |(ink, total), (tap, weight)| {
        (ink + weight * f32::from(MODULES[tap / pixels] == b'#'), total + weight)
    });
    (255.0 * ink / total).round() as u8
}

#[test]
fn rescaled_bars_are_straight_and_in_place_from_two_and_a_half_dots_a_module() {
    let bilinear: fn(f32) -> f32 = |d| (1.0 - d).max(0.0);
    let bicubic: fn(f32) -> f32 = |d| match d {
        ..1.0 => 1.5 * d * d * d - 2.5 * d * d + 1.0,
        ..2.0 => -0.5 * d * d * d + 2.5 * d * d - 4.0 * d + 2.0,
        _ => 0.0,
    };
    let lanczos: fn(f32) -> f32 = |d| match d * std::f32::consts::PI {
        0.0 => 1.0,
        angle if d < 3.0 => 3.0 * angle.sin() * (angle / 3.0).sin() / (angle * angle),
        _ => 0.0,
    };
    let originals =
        [(4, lanczos), (1, bilinear), (2, bilinear), (8, bilinear), (1, bicubic), (2, bicubic), (4, bicubic)];
    for (original, (pixels, kernel)) in originals.into_iter().enumerate() {
        for dots in (25..=120).map(|tenths| tenths as f32 / 10.0) {
            let width = (MODULES.len() as f32 * dots) as usize;
            let row: Vec<u8> = (0..width).map(|x| scaled_bars(x, pixels, dots, kernel)).collect();
            let print = Print::of(width, 140, |x, _| row[x]);
            for (x, &ink) in row.iter().enumerate() {
                let coverage = print.coverage(x..x + 1, 16..124);
                let allowed: &[f32] = match ink {
                    ..96 => &[0.0],
                    160.. => &[100.0],
                    _ => &[0.0, 100.0],
                };
                assert!(
                    allowed.contains(&coverage),
                    "original {original} at {dots}: {coverage}% at {x} in {:?}",
                    &row[x - 8..x + 9]
                );
            }
        }
    }
}

#[test]
fn a_fringe_of_repeated_pixels_goes_whole_to_its_nearer_side() {
    for (repeats, fringe) in (1..=4).flat_map(|repeats| [30, 100, 160, 230].map(|fringe| (repeats, fringe))) {
        let ink = |at: usize| [0, 0, fringe, 255, 255, fringe][at / repeats % 6];
        let (down, across) = (Print::of(72, 40, |x, _| ink(x)), Print::of(40, 72, |_, y| ink(y)));
        for at in 0..72 {
            let found = [down.coverage(at..at + 1, 2..38), across.coverage(2..38, at..at + 1)];
            assert_eq!(found, [if ink(at) > 127 { 100.0 } else { 0.0 }; 2], "{fringe} x {repeats} at {at}");
        }
    }
}

#[test]
fn a_page_owes_nothing_to_the_pages_before_it() {
    let mut halftoner = Halftoner::new(plain(Pattern::Auto));
    for (width, height) in [(200, 300), (200, 20), (197, 150), (1, 1), (300, 129)] {
        let ink = |x, y| if y % 50 < 10 { 0 } else { noise(x, y + height, 255) };
        assert_eq!(Print::by(&mut halftoner, width, height, ink), Print::of(width, height, ink));
    }
}

#[test]
fn the_dots_are_the_same_in_narrow_vectors() {
    let ink = |x: usize, y: usize| match (x / 70 + y / 50) % 5 {
        0 => noise(x, y, 255),
        1 => 255 * noise(x / 3, y / 3, 1),
        2 => [190, 90][usize::from(x % 20 < 4)],
        3 => noise(x / 9, y / 9, 255),
        _ => (x + y) as u8,
    };
    let page = || Print::of(701, 600, |x, y| if y > 500 { 255 * noise(x, y, 1) } else { ink(x, y) });
    let wide = page();
    crate::render::vectors::IS_NARROW.set(true);
    assert!(page() == wide);
}

/// Rectangles on white, each a left, top, width, height and ink.
fn drawing(inks: impl Strategy<Value = u8>) -> impl Strategy<Value = Vec<(usize, usize, usize, usize, u8)>> {
    let side = || prop_oneof![1..12usize, 12..250usize];
    vec((0..200usize, 0..200usize, side(), side(), inks), 1..12)
}

fn ink_of(drawing: &[(usize, usize, usize, usize, u8)], x: usize, y: usize) -> u8 {
    let covers = |start: usize, len, at| (start..start + len).contains(&at);
    drawing.iter().rfind(|it| covers(it.0, it.2, x) && covers(it.1, it.3, y)).map_or(0, |it| it.4)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_short_cut_gives_the_dots_of_the_full_rules(
        drawing in (6..130u8).prop_flat_map(|grey| drawing(select(vec![0, 5, grey, grey, grey, 250, 255]))),
    ) {
        let (mut window, mut tile, mut tint) = (Window::default(), Tile::default(), Tint::default());
        let reader = InkReader::new(INK, &plain(Pattern::Auto));
        window.reset(250);
        for y in 0..250 {
            window.push(&(0..250).map(|x| ink_of(&drawing, x, y)).collect::<Vec<_>>(), &reader);
        }
        for (top, column) in [(0, 0), (0, 1), (TILE, 0), (TILE, 1)] {
            let [mut short, mut full] = [[[0; TILE_BYTES]; TILE]; 2];
            let patch = Patch { rows: &window.around(top), top, column };
            if tint.decide(&patch, &mut short) {
                tile.decide(&patch, &mut full);
                prop_assert_eq!(short, full);
            }
        }
    }

    #[test]
    fn tiles_leave_no_seam_in_what_is_not_screened(
        drawing in drawing(any::<u8>()),
        (right, down) in (0..100usize, 0..100usize),
    ) {
        // Squares of 7 dots and over 15% are all strokes.
        let ink = |x: usize, y: usize| if x % 9 < 7 && y % 9 < 7 { ink_of(&drawing, x / 9 * 9, y / 9 * 9).max(40) } else { 0 };
        let moved = Print::of(right + 200, down + 200, |x, y| if x < right || y < down { 0 } else { ink(x - right, y - down) });
        let print = Print::of(200, 200, ink);
        prop_assert!((0..200).all(|y| (0..200).all(|x| print.has_dot(x, y) == moved.has_dot(x + right, y + down))));
    }
}
