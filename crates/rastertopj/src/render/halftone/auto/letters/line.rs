//! Gathers the shapes of a line of letters, and chooses a texture for each.

use super::flood::{Early, Fault, Flood};
use super::level::{Background, Level, Side};
use super::shape::{Kind, PALE, Shape, THICK};
use crate::geometry::Rect;
use crate::render::halftone::auto::rules::{DEEP, NEAR_BLACK};
use crate::render::halftone::auto::window::Window;

/// Pale type is large from this thickness on, which a bold face has at 28 points and 300 dpi.
const LARGE: usize = 16;
/// The next shape of a line is at most a letter's height away, or this far.
const LEAST_GAP: i32 = 12;
/// A line ends after so many shapes or runs, which bounds its time and its memory.
const MOST_SHAPES: usize = 300;
const MOST_RUNS: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Texture {
    /// Black or white, in a rim of the other.
    Solid,
    /// The same without a rim.
    Ruled,
    Screened,
}

/// The shapes in line with the one at `seed` that are to be lifted.
pub(super) fn gather(
    window: &mut Window,
    flood: &mut Flood,
    seed: [usize; 2],
    level: Level,
) -> Result<Vec<(Shape, Texture)>, Early> {
    let mut shapes = Vec::new();
    let found = follow(window, flood, seed, level, &mut shapes);
    shapes.iter().for_each(|shape| flood.release(&shape.runs));
    found?;

    // A shape that hardly passes the level is in pieces, and a far fainter one is no part of this line.
    // Both are left for a seed of their own.
    let strongest = shapes.iter().map(|shape| shape.contrast).max().unwrap_or(0);
    shapes.retain(|shape| shape.contrast > (level.contrast + level.contrast / 2).max(strongest / 4));
    let textures: Vec<_> = shapes.iter().map(|shape| texture(shape, &shapes, level)).collect();
    let mut line = Vec::new();
    for (shape, texture) in shapes.into_iter().zip(textures) {
        match texture {
            Some(texture) => line.push((shape, texture)),
            None => flood.refuse(&shape.runs, level, Fault::Form),
        }
    }
    Ok(line)
}

/// Adds the shape at `seed`, its neighbours, and theirs in turn.
fn follow(
    window: &mut Window,
    flood: &mut Flood,
    seed: [usize; 2],
    level: Level,
    shapes: &mut Vec<Shape>,
) -> Result<(), Early> {
    shapes.extend(flood.shape_at(window, seed, level)?.map(|runs| Shape::of(window, runs, level.background)));
    // A smudge beside a letter gives a level that is far too low for it.
    if let Some(first) =
        shapes.first().filter(|first| level.background.is_paper() && first.contrast / 8 > level.contrast)
    {
        flood.release(&first.runs);
        flood.refuse(&first.runs, level, Fault::Form);
        shapes.clear();
    }
    let (mut next, mut runs) = (0, 0);
    while let Some(shape) = shapes.get(next).filter(|_| shapes.len() < MOST_SHAPES && runs < MOST_RUNS) {
        let known = shapes.len();
        if may_be_in_line(shape) {
            neighbourhood(shape).try_for_each(|part| sweep(window, flood, part, level, shapes))?;
        }
        runs += shapes[known..].iter().map(|shape| shape.runs.len()).sum::<usize>();
        next += 1;
    }
    Ok(())
}

fn may_be_in_line(shape: &Shape) -> bool {
    shape.kind == Kind::Letter || (shape.kind == Kind::Block && !is_wide(shape))
}

/// Wider than any heavy letter, but not than a dash.
fn is_wide(shape: &Shape) -> bool {
    2 * shape.bounds.width() > 3 * shape.bounds.height()
}

/// Where the neighbours of a shape are: to both sides, and where an i has its dot or its stem.
fn neighbourhood(shape: &Shape) -> impl Iterator<Item = Rect> + use<> {
    let (bounds, gap) = (shape.bounds, shape.bounds.height().max(LEAST_GAP));
    let beside = [
        Rect { left: bounds.right, right: bounds.right + gap, ..bounds },
        Rect { left: bounds.left - gap, right: bounds.left, ..bounds },
    ];
    let is_narrow = bounds.height() >= 2 * bounds.width();
    let above = Rect { top: bounds.top - gap / 2, bottom: bounds.top, ..bounds };
    let below = Rect { top: bounds.bottom, bottom: bounds.bottom + gap, ..bounds };
    let has_dot = is_narrow || shape.thickness >= THICK;
    beside
        .into_iter()
        .chain(has_dot.then_some(above))
        .chain((!is_narrow && shape.kind == Kind::Block).then_some(below))
}

/// Adds the shapes that reach into `part`.
fn sweep(
    window: &mut Window,
    flood: &mut Flood,
    part: Rect,
    level: Level,
    shapes: &mut Vec<Shape>,
) -> Result<(), Early> {
    let rows = flood.bounds.rows.start.max(part.top.max(0) as usize)
        ..flood.bounds.rows.end.min(part.bottom as usize);
    if rows.end > flood.bounds.arrived {
        return Err(Early);
    }
    // Six rows of a letter's height meet even a full stop beside it.
    let step = (part.height() as usize / 6).max(3);
    let (start, end) = (part.left.max(0) as usize, window.width().min(part.right as usize));
    for y in rows.rev().step_by(step) {
        window.unpack_row(y);
        let mut x = level.next(window.row(y), Side::Inside, start, end);
        while flood.pay_for(0) && x < end {
            let past = level.next(window.row(y), Side::Outside, x, end);
            // Black type on paper is solid as it is.
            let is_black = || window.row(y).pixels()[x..past].contains(&u8::MAX);
            if !(level.background.is_paper() && is_black()) {
                shapes.extend(
                    flood
                        .shape_at(window, [x, y], level)?
                        .map(|runs| Shape::of(window, runs, level.background)),
                );
            }
            x = level.next(window.row(y), Side::Inside, past, end);
        }
    }
    Ok(())
}

/// `None` leaves the shape on the page.
fn texture(shape: &Shape, line: &[Shape], level: Level) -> Option<Texture> {
    let mates = || line.iter().filter(|other| is_mate(shape, other));
    match shape.kind {
        Kind::Area => return None,
        // The rules cut dark print on paper, and its weight must not change from one word to the next.
        _ if level.background.is_paper() && shape.contrast >= DEEP && shape.thickness < THICK => return None,
        Kind::Rule => return Some(Texture::Ruled),
        Kind::Block if !mates().any(|other| other.kind == Kind::Letter && is_part_of_type(shape, other)) => {
            return lone_block(shape, line, level.background);
        }
        Kind::Block | Kind::Letter => {}
    }
    let ink = level.background.ink.saturating_add(shape.contrast);
    let is_pale = !level.background.has_light_letters() && ink < PALE;
    let is_large = mates().any(|other| other.kind == Kind::Letter && other.thickness >= LARGE);
    Some(if is_pale && is_large { Texture::Screened } else { Texture::Solid })
}

/// On white or black the rules for single pixels cut a thin block truly, and a thick one is an area.
fn lone_block(block: &Shape, line: &[Shape], background: Background) -> Option<Texture> {
    if background.is_paper() || background.ink >= NEAR_BLACK {
        return None;
    }
    // Three or more bars are a barcode, which needs clear gaps as letters do.
    let is_bar = |it: &Shape| it.kind == Kind::Block && it.bounds.height() > 4 * it.bounds.width();
    let is_barcode = is_bar(block) && line.iter().filter(|other| is_bar(other)).count() > 2;
    let is_short = block.bounds.width().max(block.bounds.height()) as usize <= 10 * block.thickness;
    match block.thickness < THICK {
        _ if is_barcode && !background.has_light_letters() => Some(Texture::Solid),
        true if is_short => Some(Texture::Solid),
        true => Some(Texture::Ruled),
        false => None,
    }
}

/// Whether two shapes have one ink, strokes of one weight, and stand in one line.
fn is_mate(shape: &Shape, other: &Shape) -> bool {
    let (ours, theirs) = (shape.bounds, other.bounds);
    let near = ours.height().min(theirs.height());
    shape.contrast.abs_diff(other.contrast) <= shape.contrast.max(other.contrast) / 2
        && other.thickness <= 3 * shape.thickness + 2
        && ours.top < theirs.bottom + near
        && theirs.top < ours.bottom + near
}

/// Whether a block is no larger than an I, a dash or a heavy B would be beside this `letter`.
fn is_part_of_type(block: &Shape, letter: &Shape) -> bool {
    let height = letter.bounds.height();
    block.thickness <= 2 * letter.thickness + 2
        && block.bounds.height() <= 2 * height
        && block.bounds.width() <= 2 * height
}
