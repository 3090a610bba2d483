//! Box-drawing and block characters. A font's do not fill our cells, so their lines would not join.

use std::ops::Range;

use crate::geometry::{Axis, Rect};
use crate::pixels::{Greymap, WHITE};

#[derive(Clone, Copy, PartialEq)]
enum Line {
    Light,
    Heavy,
    Double,
}

/// For the arms to the left, to the right, up and down: the characters in which it is light, heavy and double.
const ARMS: [[&str; 3]; 4] = [
    ["─┐┒┘┚┤┦┧┨┬┮┰┲┴┶┸┺┼┾╀╁╂╄╆╊╖╜╢╥╨╫╮╯╴╼", "━┑┓┙┛┥┩┪┫┭┯┱┳┵┷┹┻┽┿╃╅╇╈╉╋╸╾", "═╕╗╛╝╡╣╤╦╧╩╪╬"],
    ["─┌┎└┖├┞┟┠┬┭┰┱┴┵┸┹┼┽╀╁╂╃╅╉╓╙╟╥╨╫╭╰╶╾", "━┍┏┕┗┝┡┢┣┮┯┲┳┶┷┺┻┾┿╄╆╇╈╊╋╺╼", "═╒╔╘╚╞╠╤╦╧╩╪╬"],
    ["│└┕┘┙├┝┟┢┤┥┧┪┴┵┶┷┼┽┾┿╁╅╆╈╘╛╞╡╧╪╯╰╵╽", "┃┖┗┚┛┞┠┡┣┦┨┩┫┸┹┺┻╀╂╃╄╇╉╊╋╹╿", "║╙╚╜╝╟╠╢╣╨╩╫╬"],
    ["│┌┍┐┑├┝┞┡┤┥┦┩┬┭┮┯┼┽┾┿╀╃╄╇╒╕╞╡╤╪╭╮╷╿", "┃┎┏┒┓┟┠┢┣┧┨┪┫┰┱┲┳╁╂╅╆╈╉╊╋╻╽", "║╓╔╖╗╟╠╢╣╥╦╫╬"],
];
/// The characters that fill the top left, top right, bottom left and bottom right quarter.
const QUARTERS: [&str; 4] = ["▘▙▚▛▜", "▝▛▜▞▟", "▖▙▛▞▟", "▗▙▚▜▟"];

/// Returns false if `text` is no such character. A light line is `stem` dots thick.
pub(super) fn draw(text: &str, cell: Rect, stem: i32, page: &mut Greymap) -> bool {
    match text.chars().next() {
        Some(symbol @ '─'..='╿') => draw_lines(symbol, cell, stem, page),
        Some(symbol @ '▀'..='▟') => {
            draw_block(symbol, cell, page);
            true
        }
        _ => false,
    }
}

fn draw_lines(symbol: char, cell: Rect, stem: i32, page: &mut Greymap) -> bool {
    let arms = ARMS.map(|kinds| {
        [Line::Light, Line::Heavy, Line::Double].into_iter().zip(kinds).find(|(_, all)| all.contains(symbol))
    });
    let [left, right, up, down] = arms.map(|arm| arm.map(|(line, _)| line));
    let on = |axis: Axis| if axis == Axis::Across { [left, right] } else { [up, down] };
    let thickness = |line: Line| stem * (line as i32 + 1);
    let middle = |axis: Axis, len: i32| {
        let start = cell.range(axis).start + (cell.len(axis) - len) / 2;
        start..start + len
    };
    // A double line is a thick one whose middle is then cleared, which also shapes its corners.
    for pass in [Some(Line::Double), None, Some(Line::Light), Some(Line::Heavy)] {
        for (axis, side) in Axis::BOTH.into_iter().flat_map(|axis| [(axis, 0), (axis, 1)]) {
            let line = pass.unwrap_or(Line::Double);
            if on(axis)[side] != Some(line) {
                continue;
            }
            let (crossing, width) = (on(axis.other()), pass.map_or(stem, thickness));
            let is_tee = crossing == [Some(Line::Double); 2] && on(axis)[1 - side].is_none();
            let joint = match crossing.into_iter().flatten().map(thickness).max() {
                _ if pass.is_none() => stem,
                // A single line ends at the near half of a double one that passes it.
                _ if is_tee && line != Line::Double => -stem,
                widest => widest.unwrap_or(width),
            };
            let (whole, joint) = (cell.range(axis), middle(axis, joint));
            let length = if side == 0 { whole.start..joint.end } else { joint.start..whole.end };
            let arm = Rect::new(length, middle(axis.other(), width));
            page.fill(
                if axis == Axis::Across { arm } else { arm.transposed() },
                if pass.is_some() { 0 } else { WHITE },
            );
        }
    }
    arms.iter().any(Option::is_some)
}

fn draw_block(symbol: char, cell: Rect, page: &mut Greymap) {
    let eighths = |columns: Range<i32>, rows: Range<i32>| {
        let part = |axis, part: Range<i32>| {
            let at = |eighth| cell.range(axis).start + cell.len(axis) * eighth / 8;
            at(part.start)..at(part.end)
        };
        Rect::new(part(Axis::Across, columns), part(Axis::Along, rows))
    };
    let from_full = symbol as i32 - '█' as i32;
    match symbol {
        '▀' => page.fill(eighths(0..8, 0..4), 0),
        '▁'..='█' => page.fill(eighths(0..8, -from_full..8), 0),
        '▉'..='▏' => page.fill(eighths(0..8 - from_full, 0..8), 0),
        '▐' => page.fill(eighths(4..8, 0..8), 0),
        '░' => page.fill(cell, 192),
        '▒' => page.fill(cell, 128),
        '▓' => page.fill(cell, 64),
        '▔' => page.fill(eighths(0..8, 0..1), 0),
        '▕' => page.fill(eighths(7..8, 0..8), 0),
        _ => {
            for (index, _) in (0..).zip(QUARTERS).filter(|(_, all)| all.contains(symbol)) {
                let [x, y] = [index % 2 * 4, index / 2 * 4];
                page.fill(eighths(x..x + 4, y..y + 4), 0);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn picture(symbol: &str) -> String {
        let mut page = Greymap::white([5, 5]);
        assert!(draw(symbol, page.bounds(), 1, &mut page));
        let row = |y| page.row(y).iter().map(|&pixel| if pixel == 0 { '#' } else { '.' }).collect::<String>();
        (0..5).map(row).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn lines_reach_the_edges_and_meet_in_the_middle() {
        assert_eq!(picture("┌"), "..... ..... ..### ..#.. ..#..");
        assert_eq!(picture("┼"), "..#.. ..#.. ##### ..#.. ..#..");
        assert_eq!(picture("╔"), "..... .#### .#... .#.## .#.#.");
        assert_eq!(picture("╬"), ".#.#. ##.## ..... ##.## .#.#.");
        assert_eq!(picture("╟"), ".#.#. .#.#. .#.## .#.#. .#.#.");
        assert_eq!(picture("▄"), "..... ..... ##### ##### #####");
    }
}
