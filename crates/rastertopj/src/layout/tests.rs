//! The rules of `docs/layout.md`. The papers' figures are from Brother's manuals.

use std::ops::Range;

use pj::model::{Family, MediaType, Model, PageSize, Stock};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::picture::{Sizing, size_picture};
use super::plan::{Plan, plan};
use super::sheet::{Found, divide};
use super::*;
use crate::analyse::{Barcode, Mark};
use crate::geometry::{Dpi, Size, extent};
use crate::paper::Medium;
use crate::source::View;
use crate::testing::seeded;

const fn target(medium: Medium, sheet: Size, [left, top, right, bottom]: [i32; 4]) -> Target {
    let starts_at_top = matches!(medium, Medium::Roll { .. });
    Target { medium, sheet, area: Rect { left, top, right, bottom }, starts_at_top }
}

/// At 300 dpi.
const A4: Target = target(Medium::Sheet, [2480, 3507], [40, 30, 2440, 3330]);
const A4_ROLL: Target = target(Medium::Sheet, [2480, 3507], [40, 140, 2440, 3437]);
/// At 203 dpi, which is 8 dots a millimetre.
const ROLL_80: Target = target(Medium::Roll { has_length: false }, [640, 2374], [32, 24, 608, 2350]);
const LABEL: Target = target(Medium::Label, [812, 1218], [12, 48, 800, 1171]);
const RJ: Dpi = Dpi(203.0);

/// A page that shrinks keeps so many dots free, for what drawing it again may add.
const SCALING_SLACK: i32 = 3;
const DEFAULT: Request = Request { scaling: Scaling::Auto, orientation: Orientation::Auto, may_move: true };
const TRUE_SIZE: Zooms = Zooms { natural: Scale::FULL, most: Scale::FULL };

fn rect([left, top, right, bottom]: [i32; 4]) -> Rect {
    Rect { left, top, right, bottom }
}

fn page(size: Size, ink: [i32; 4]) -> Outline {
    Outline::new(Rect::of_size(size), Some(rect(ink)))
}

fn with_gaps(outline: Outline, columns: &[[i32; 2]], rows: &[[i32; 2]]) -> Outline {
    Outline { gaps: [columns, rows].map(|gaps| gaps.iter().map(|gap| gap[0]..gap[1]).collect()), ..outline }
}

#[derive(Debug)]
struct Printed {
    turn: Turn,
    percent: i32,
    ink: [i32; 4],
    is_whole: bool,
}

/// The ink of a page that is scaled may differ by the slack that it is given.
impl PartialEq for Printed {
    fn eq(&self, other: &Self) -> bool {
        let slack = if self.percent == 100 { 0 } else { SCALING_SLACK };
        (self.turn, self.percent, self.is_whole) == (other.turn, other.percent, other.is_whole)
            && self.ink.iter().zip(other.ink).all(|(ours, theirs)| (ours - theirs).abs() <= slack)
    }
}

fn whole(turn: Turn, percent: i32, ink: [i32; 4]) -> Printed {
    Printed { turn, percent, ink, is_whole: true }
}

/// Plans a page and positions it. The ink of a page that is scaled includes its slack.
fn print_with(outline: &Outline, target: &Target, request: Request) -> Printed {
    let Plan { turn, zoom, anchor, .. } = plan(outline, TRUE_SIZE, target, request);
    let seen = outline.seen_in(View { part: outline.page, zoom, turn });
    let position = position(&seen, anchor, target);
    let Rect { left, top, right, bottom } = position.of(seen.ink.unwrap());
    Printed { turn, percent: zoom.of(100), ink: [left, top, right, bottom], is_whole: position.is_whole }
}

fn print(outline: &Outline, target: &Target) -> Printed {
    print_with(outline, target, DEFAULT)
}

#[test]
fn ink_in_the_print_area_stays_in_place() {
    for (size, target) in
        [([2480, 3507], A4), ([2550, 3300], A4), ([640, 900], ROLL_80), ([812, 1218], LABEL)]
    {
        let ink = [100, 200, 500, 800];
        assert_eq!(print(&page(size, ink), &target), whole(Turn::None, 100, ink), "{size:?}");
    }
}

#[test]
fn ink_in_a_margin_moves_no_further_than_it_has_to() {
    let moved = |ink, target| print(&page([2480, 3507], ink), &target);
    assert_eq!(moved([10, 300, 900, 3400], A4), whole(Turn::None, 100, [40, 230, 930, 3330]));
    assert_eq!(moved([300, 100, 2470, 900], A4_ROLL), whole(Turn::None, 100, [270, 140, 2440, 940]));
}

#[test]
fn ink_that_is_too_large_shrinks_evenly_until_it_just_fits() {
    assert_eq!(
        print(&page([2480, 3507], [0, 0, 2480, 3507]), &A4),
        whole(Turn::None, 94, [73, 30, 2407, 3330])
    );
}

#[test]
fn a_page_that_came_at_a_lower_resolution_still_fits() {
    for zoom in [1.5, 2.0, 4.17].map(Scale) {
        let size = A4.sheet.map(|side| (Scale::FULL / zoom).of(side));
        let outline = page(size, [3, 3, size[0] - 3, size[1] - 3]);
        let Plan { turn, zoom, anchor, .. } =
            plan(&outline, Zooms { natural: zoom, most: zoom }, &A4, DEFAULT);
        assert!(position(&outline.seen_in(View { part: outline.page, zoom, turn }), anchor, &A4).is_whole);
    }
}

#[test]
fn a_small_page_is_not_enlarged_and_is_centred_across_the_paper() {
    assert_eq!(
        print(&page([1000, 1500], [100, 100, 200, 200]), &A4),
        whole(Turn::None, 100, [840, 100, 940, 200])
    );
}

#[test]
fn a_landscape_page_is_turned_onto_a_sheet() {
    let printed = print(&page([3507, 2480], [300, 200, 900, 400]), &A4);
    assert_eq!(printed, whole(Turn::Left, 100, [200, 2607, 400, 3207]));
}

#[test]
fn a_page_on_a_roll_stays_upright_however_short_or_long() {
    for length in [300, 80_000] {
        let ink = [40, 30, 600, length - 10];
        assert_eq!(print(&page([640, length], ink), &ROLL_80), whole(Turn::None, 100, ink));
    }
}

#[test]
fn a_page_wider_than_the_roll_is_cropped_to_its_ink_before_it_shrinks() {
    let on_a4 = |ink| print(&page([1678, 2374], ink), &ROLL_80);
    assert_eq!(on_a4([700, 900, 1200, 1300]), whole(Turn::None, 100, [70, 24, 570, 424]));
    assert_eq!(on_a4([100, 900, 1252, 1300]), whole(Turn::None, 50, [32, 24, 608, 224]));
}

#[test]
fn a_landscape_page_on_a_roll_is_turned_only_from_under_70_to_at_least_90_percent() {
    let turn = |size: Size| print(&page(size, [0, 0, size[0], size[1]]), &ROLL_80).turn;
    // Less the slack, 576 dots are 70% of 818.6, and 90% of 636.7.
    assert_eq!(
        [[818, 500], [819, 500], [2000, 636], [2000, 637]].map(turn),
        [Turn::None, Turn::Left, Turn::Left, Turn::None]
    );
    assert_eq!(
        print(&page([1678, 2374], [0, 0, 1600, 400]), &ROLL_80).turn,
        Turn::None,
        "it is no landscape page"
    );
}

#[test]
fn a_label_is_cropped_to_its_ink_and_turned_to_fit() {
    let printed = print(&page([1726, 2233], [300, 100, 1400, 860]), &LABEL);
    assert_eq!(printed, whole(Turn::Left, 100, [26, 59, 786, 1159]));
}

#[test]
fn a_label_is_turned_by_the_direction_of_its_text() {
    let turn = |size: Size, ink, upright, request| {
        print_with(&Outline { upright, ..page(size, ink) }, &LABEL, request).turn
    };
    for upright in [Turn::Left, Turn::Right] {
        assert_eq!(turn([1218, 812], [60, 20, 1150, 790], Some(upright), DEFAULT), upright);
        assert_eq!(
            turn([1726, 2233], [100, 100, 700, 700], Some(upright), DEFAULT),
            upright,
            "it fits either way"
        );
        assert_eq!(
            turn([812, 1218], [100, 100, 700, 700], Some(upright), DEFAULT),
            Turn::None,
            "it has the label's size"
        );
    }
    let upside_down = |request| turn([812, 1218], [20, 60, 790, 1150], Some(Turn::Half), request);
    assert_eq!([DEFAULT, Request { may_move: false, ..DEFAULT }].map(upside_down), [Turn::Half, Turn::None]);
}

#[test]
fn a_labels_gaps_are_shortened_before_it_shrinks() {
    let long = page([792, 1600], [10, 0, 780, 1600]);
    assert_eq!(print(&long, &LABEL).percent, 70);
    assert_eq!(
        print(&with_gaps(long.clone(), &[], &[[200, 800]]), &LABEL),
        whole(Turn::None, 100, [21, 48, 791, 1171])
    );
    assert_eq!(print(&with_gaps(long, &[], &[[200, 400]]), &LABEL).percent, 80);
}

#[test]
fn gaps_between_columns_are_shortened_only_to_keep_the_true_size() {
    let percent = |width| {
        print(&with_gaps(page([width, 1150], [0, 50, width, 1150]), &[[100, 400]], &[]), &LABEL).percent
    };
    assert_eq!([812, 985].map(percent), [100, 80]);
}

#[test]
fn the_longest_gaps_give_first() {
    let lengths = |excess| {
        shorten(&[0..10, 20..120, 200..260], excess).map(|cuts| cuts.iter().map(extent).collect::<Vec<_>>())
    };
    assert_eq!(
        [0, 40, 61, 170, 171].map(lengths),
        [Some(vec![]), Some(vec![40]), Some(vec![50, 11]), Some(vec![10, 100, 60]), None]
    );
}

#[test]
fn options_outrank_the_rules() {
    let (small, full) = (page([1200, 1650], [0, 0, 600, 600]), page([2480, 3507], [0, 0, 2480, 3507]));
    let scaled = |outline, scaling| print_with(outline, &A4, Request { scaling, ..DEFAULT });
    assert_eq!(scaled(&small, Scaling::Fit), whole(Turn::None, 200, [40, 30, 1240, 1230]));
    assert_eq!(
        scaled(&full, Scaling::None),
        Printed { is_whole: false, ..whole(Turn::None, 100, [0, 0, 2480, 3507]) }
    );
    assert_eq!(scaled(&full, Scaling::Fill).percent, 97);
    let pinned =
        print_with(&page([812, 1218], [50, 10, 90, 90]), &LABEL, Request { may_move: false, ..DEFAULT });
    assert_eq!(pinned, Printed { is_whole: false, ..whole(Turn::None, 100, [50, 10, 90, 90]) });
}

/// As cups-filters 1.28 does it.
#[test]
fn a_requested_orientation_turns_a_pdf_as_cups_does() {
    let turns = |size| {
        [Turn::Left, Turn::Right, Turn::Half].map(|turn| {
            print_with(
                &page(size, [500, 500, 600, 600]),
                &A4,
                Request { orientation: Orientation::Matched(turn), ..DEFAULT },
            )
            .turn
        })
    };
    assert_eq!(turns([3507, 2480]), [Turn::Left, Turn::Right, Turn::Right]);
    assert_eq!(turns([2480, 3507]), [Turn::Half, Turn::None, Turn::Half]);
}

#[test]
fn a_picture_as_wide_as_the_paper_prints_a_pixel_a_dot_and_others_are_fitted() {
    let sizing = |size, target| size_picture(size, None, (&target, RJ), DEFAULT, |_| None);
    for (size, target) in
        [([576, 360], ROLL_80), ([512, 9000], ROLL_80), ([812, 1218], LABEL), ([1400, 800], LABEL)]
    {
        assert!(matches!(sizing(size, target), Sizing::Exact(_)), "{size:?}");
    }
    let fitted = |size, target| match sizing(size, target) {
        Sizing::Fitted(plan) => (plan.turn, plan.zoom.of(100)),
        other => panic!("{size:?}: {other:?}"),
    };
    assert_eq!(fitted([600, 200], A4), (Turn::Left, 550));
    assert_eq!(fitted([288, 100], ROLL_80), (Turn::None, 200));
    assert_eq!(fitted([1152, 20_000], ROLL_80), (Turn::None, 50));
    assert_eq!(fitted([10, 5000], ROLL_80), (Turn::None, 100));
}

#[test]
fn a_picture_with_a_barcode_is_a_label_or_a_sheet_by_the_width_of_its_bars() {
    let natural = |size, module| match size_picture(size, None, (&LABEL, RJ), DEFAULT, |_| Some(module)) {
        Sizing::Page(zooms) => zooms.natural.of(100),
        other => panic!("{other:?}"),
    };
    assert_eq!(
        [natural([1240, 1748], 4.0), natural([1240, 1748], 2.0), natural([1200, 1800], 2.0)],
        [65, 135, 68]
    );
}

#[test]
fn a_long_page_is_split_in_a_blank_gap_and_loses_no_line() {
    let mut dots = vec![5; 2000];
    for gap in [300..330, 720..724, 750..760, 1400..1402] {
        dots[gap].fill(0);
    }
    assert_eq!(split(&dots, 800), [0..755, 755..1401, 1401..2000]);
    assert_eq!(split(&[7; 1700], 800).iter().map(Range::len).collect::<Vec<_>>(), [750, 750, 200]);
}

/// Divides a landscape A4 sheet. Everything is in millimetres.
fn divided(solid: &[[i32; 4]], barcodes: &[[i32; 4]]) -> (Vec<[i32; 4]>, usize) {
    let dots = |mm: &[i32; 4]| rect(mm.map(|it| it * 8));
    let marks: Vec<Mark> =
        solid.iter().map(dots).map(|bounds| Mark { bounds, area: bounds.area() }).collect();
    let barcodes: Vec<Barcode> = barcodes
        .iter()
        .map(dots)
        .map(|bounds| Barcode { bounds, module: 3.0, scan: Some(Axis::Across) })
        .collect();
    let found = Found { marks: &marks, lines: &[], barcodes: &barcodes };
    let division = divide(dots(&[0, 0, 297, 210]), found, LABEL.area.size(), RJ);
    let in_mm = |it: &Rect| [it.left, it.top, it.right, it.bottom].map(|it| it / 8);
    (division.labels.iter().map(in_mm).collect(), division.left_out.len())
}

#[test]
fn cut_lines_and_specks_are_ignored_and_instructions_left_out() {
    let (label, barcode) = ([20, 30, 115, 167], [30, 120, 100, 150]);
    let mut marks: Vec<[i32; 4]> = (5..205).step_by(4).map(|top| [118, top, 119, top + 2]).collect();
    marks.extend([label, [60, 200, 61, 201]]);
    assert_eq!(divided(&marks, &[barcode]), (vec![label], 0));
    marks.push([122, 30, 280, 100]);
    assert_eq!(divided(&marks, &[barcode]), (vec![label], 1));
    assert_eq!(divided(&marks, &[]).0.len(), 0);
}

#[test]
fn a_label_without_a_frame_keeps_its_address_and_both_barcodes() {
    let barcodes = [[25, 100, 100, 120], [25, 135, 100, 155]];
    let marks = [[20, 20, 70, 30], [20, 45, 110, 65], [160, 20, 280, 150]];
    assert_eq!(divided(&marks, &barcodes), (vec![[20, 20, 110, 155]], 1));
    let long = [[20, 5, 110, 70], [20, 80, 110, 90], [20, 165, 110, 200]];
    assert_eq!(divided(&long, &barcodes), (vec![[20, 5, 110, 200]], 0));
}

#[test]
fn each_of_several_labels_is_its_own_in_reading_order() {
    let labels = [[10, 11, 70, 51], [80, 10, 140, 50], [10, 60, 70, 100], [80, 60, 140, 100]];
    let barcodes = labels.map(|[left, top, ..]| [left + 5, top + 5, left + 45, top + 15]);
    assert_eq!(divided(&labels, &barcodes), (labels.to_vec(), 0));
}

fn targets(model: &Model) -> Vec<Target> {
    let types = [MediaType::CutSheet, MediaType::Roll, MediaType::Perforated];
    let sheets = PageSize::ALL
        .iter()
        .flat_map(|name| types.map(|kind| Paper::standard(model.resolution, name.size, kind)));
    let medium =
        |stock: Stock| if stock.is_roll() { Medium::Roll { has_length: false } } else { Medium::Label };
    match model.family() {
        Family::PocketJet => sheets.map(|paper| Target::new(Medium::Sheet, &paper, false)).collect(),
        Family::Rj => {
            Stock::all(model).map(|it| Target::new(medium(it), &it.paper(model, None), false)).collect()
        }
    }
}

proptest! {
    #![proptest_config(seeded(20_000))]

    #[test]
    fn any_ink_fits_any_paper_and_is_never_enlarged_or_shrunk_without_need(
        model in select(Model::ALL.iter().collect::<Vec<_>>()),
        paper: Index,
        size in [20..5000, 20..20_000],
        corners: [Index; 4],
    ) {
        let target = *paper.get(&targets(model));
        let [left, top] = [0, 1].map(|axis| corners[axis].index(size[axis] as usize - 10) as i32);
        let [right, bottom] = [(left, 0), (top, 1)].map(|(from, axis)| from + 10 + corners[2 + axis].index((size[axis] - from - 9) as usize) as i32);
        let printed = print(&page(size, [left, top, right, bottom]), &target);
        let room = Rect::of_size(target.room()).moved([target.area.left, target.area.top]);
        prop_assert!(printed.is_whole && room.contains(rect(printed.ink)) && printed.percent <= 100, "{printed:?}");
        let is_tight = Axis::BOTH.iter().any(|&axis| rect(printed.ink).len(axis) >= room.len(axis) - SCALING_SLACK);
        prop_assert!(is_tight || rect(printed.ink).size() == printed.turn.apply([right - left, bottom - top]), "{printed:?}");
    }
}
