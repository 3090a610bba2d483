use super::*;
use crate::geometry::{Rect, Turn};
use crate::testing::noise;

const DPI: Dpi = Dpi(200.0);
const WHITE_PAPER: u8 = 250;
const SIZE: [i32; 2] = [800, 600];

/// Lines of letters like `Π`, with stems of 3 dots, in the upper two thirds of the page.
fn is_letter(x: i32, y: i32) -> bool {
    let (across, down) = (x % 16, y % 40);
    (48..752).contains(&x)
        && (40..400).contains(&y)
        && across < 11
        && down < 18
        && (down < 3 || across % 8 < 3)
}

fn page(grey: impl Fn(i32, i32) -> u8) -> Greymap {
    Greymap::new(
        SIZE[0] as usize,
        (0..SIZE[0] * SIZE[1]).map(|at| grey(at % SIZE[0], at / SIZE[0])).collect(),
    )
}

fn cleared(page: &Greymap) -> Greymap {
    let mut rows = Cleared::new(page, DPI);
    Greymap::new(page.size()[0] as usize, (0..page.size()[1]).flat_map(|y| rows.row(y).to_vec()).collect())
}

/// What a camera makes of `grey`, in light that falls to half across the page.
fn photographed(grey: u8, x: i32, y: i32) -> u8 {
    (i32::from(grey) * (1600 - x) / 2000) as u8 + noise(x as usize, y as usize, 6)
}

fn letters(ink: u8, ground: u8) -> impl Fn(i32, i32) -> u8 {
    move |x, y| if is_letter(x, y) { ink } else { ground }
}

#[test]
fn a_photographed_page_becomes_black_on_white_either_way_up() {
    for ink in [40, 170] {
        let photograph = page(|x, y| photographed(letters(ink, WHITE_PAPER)(x, y), x, y));
        let (expected, turn) = (page(letters(0, u8::MAX)), Turn::Left);
        assert!(cleared(&photograph) == expected, "{ink}");
        assert!(cleared(&photograph.clone().turned(turn)) == expected.clone().turned(turn), "{ink}");
    }
}

#[test]
fn a_picture_on_a_photographed_page_keeps_its_tone() {
    let picture = Rect::new(200..500, 430..580);
    let is_in = |x, y| picture.contains(Rect::new(x..x + 1, y..y + 1));
    let result = cleared(&page(|x, y| {
        photographed(if is_in(x, y) { 125 } else { letters(40, WHITE_PAPER)(x, y) }, x, y)
    }));
    let inside = result.cropped(picture.grown([-40; 2]));
    let mean = inside.pixels().iter().map(|&grey| usize::from(grey)).sum::<usize>() / inside.pixels().len();
    assert!((120..150).contains(&mean) && result.row(500)[..150] == [u8::MAX; 150], "{mean}");
}

#[test]
fn a_grainy_wall_with_marks_that_are_no_lettering_is_left_alone() {
    let is_spot = |x: i32, y: i32| {
        let [left, top, side] =
            [0, 1, 2].map(|salt| i32::from(noise((x / 60) as usize, (y / 60 * 3 + salt) as usize, 25)));
        (left..left + side + 6).contains(&(x % 60)) && (top..top + side + 6).contains(&(y % 60))
    };
    let wall = page(|x, y| photographed(if is_spot(x, y) { 40 } else { 200 }, x, y));
    assert!(cleared(&wall) == wall);
}

#[test]
fn a_drawn_gradient_behind_lettering_is_no_paper() {
    let slide = page(|x, y| letters(0, (130 + x / 8) as u8)(x, y));
    assert!(cleared(&slide) == slide);
}

#[test]
fn any_size_of_page_will_do() {
    for size in [[1, 1], [1, 700], [700, 1], [17, 17], [40, 300]] {
        let pixels =
            (0..size[0] * size[1]).map(|at| if at % 97 < 60 { 200 } else { noise(at as usize, 0, 255) });
        assert_eq!(cleared(&Greymap::new(size[0] as usize, pixels.collect())).size(), size);
    }
}
