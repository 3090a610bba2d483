//! Finds the paper in a photograph or a scan of a page.
//!
//! Paper is a large area whose grey changes only slowly, that was not drawn by a program, and that bears lettering.
//!
//! The numbers were chosen on the tuning samples of `make quality`, to whiten its pages and none of its photographs.

use std::collections::VecDeque;

use super::blocks::Blocks;
use super::extremes::{closed, highest, lowest};
use super::lettering::is_lettering;
use super::paper::{Contrasts, Paper};
use crate::analyse::marks;
use crate::geometry::{Dpi, Rect, Scale};
use crate::pixels::pack::{dot, pack};
use crate::pixels::{Greymap, Mask};
use crate::render::vectors::widest;

/// Lighter paper prints white as it is, and nothing can be read on darker paper.
const PAPER_GREYS: std::ops::Range<u8> = 32..250;
/// In per cent of the page: what must be grey for the search to be worth its time.
const LEAST_GREY: usize = 12;
/// In per cent of the grey blocks: the least for one area of paper, and for all together.
const LEAST_AREA: usize = 5;
const LEAST_PAPER: usize = 30;
/// The bare grey of paper changes by at most this share, or by so many levels, from block to block.
const STEP_SHARE: u8 = 14;
const LEAST_STEP: u8 = 5;
/// A gap of twice this many blocks is bridged.
const GAP_REACH: i32 = 2;
/// A shape in a picture is at most twice the first wide, and twice the second from the next shape.
const SHAPE_REACH: i32 = 12;
const PICTURE_REACH: i32 = 7;
/// Letters are looked for in rows this far apart, which is less than the gap between two lines.
const ROW_STEP_MM: f64 = 0.2;
/// A block with less contrast holds no stroke.
const BLANK: u8 = 24;
/// The grain of the roughest paper stays below this contrast.
const ROUGHEST: u8 = 3 * BLANK;
/// In per cent of the grey: a drawn page has at least this much of one value.
const ONE_TINT: usize = 90;
/// In per cent of an area's blocks: drawn shading has more than this at one grey.
const LEVEL: usize = 70;
/// A shape in a picture is darker than its surroundings by more than one part in so many.
const SHAPE_SHARE: u8 = 5;
/// A stroke pulls the mean of a block this far below its paper, and grain does not.
const STROKE_PULL: u32 = 8;
/// A block turns if its mean passes both neighbours' by one part in so many of a level.
const TURN_SHARE: u32 = 16;
/// In per cent of the bare blocks: those that turn on grainy paper. Fewer bare blocks than the second tell nothing.
const LEAST_TURNS: usize = 8;
const LEAST_BARE: usize = 30;
/// The same for the blocks that are speckled, among those with bare ones all around.
const LEAST_SPECKLED: usize = 75;
const LEAST_OPEN: usize = 10;
/// Percentiles of contrast: even a dense page has a tenth of bare blocks, and the lower strokes are only fringes.
const GRAIN_PERCENTILE: usize = 10;
const STROKE_PERCENTILE: usize = 70;

pub(super) fn find(page: &Greymap, dpi: Dpi) -> Option<Paper> {
    if !is_partly_grey(page) {
        return None;
    }
    let blocks = Blocks::of(page, dpi);
    let grey = |area: &[usize]| {
        area.iter().filter(|&&block| PAPER_GREYS.contains(&blocks.bare_greys[block])).count()
    };
    let mut areas = smooth_areas(&blocks);
    let all_grey = areas.iter().map(|area| grey(area)).sum::<usize>().max(1);
    let is_enough =
        |areas: &[Vec<usize>]| 100 * areas.iter().map(|it| grey(it)).sum::<usize>() >= LEAST_PAPER * all_grey;
    areas.retain(|area| 100 * grey(area) >= LEAST_AREA * all_grey && is_grainy(&blocks, area));
    if !is_enough(&areas) {
        return None;
    }
    areas.retain(|area| is_lettering(&marks_on(page, &blocks, area, dpi), dpi));
    is_enough(&areas).then(|| {
        let paper = tidied(&blocks, &areas.concat());
        let contrasts = Contrasts { grain: grain(&blocks, &paper), stroke: stroke_contrast(&blocks, &paper) };
        Paper::new(page.size()[0] as usize, &blocks, &paper, &extended_paper(&blocks, &paper), contrasts, dpi)
    })
}

/// A quick look at a few pixels, which spares drawn pages the rest. Their grey is mostly of one value.
fn is_partly_grey(page: &Greymap) -> bool {
    // A prime, so that the samples do not fall into columns.
    const SPACING: usize = 251;
    let mut counts = [0; 256];
    page.pixels().iter().step_by(SPACING).for_each(|&grey| counts[usize::from(grey)] += 1);
    let greys = &counts[PAPER_GREYS.start.into()..PAPER_GREYS.end.into()];
    let (grey, commonest) = (greys.iter().sum::<usize>(), greys.iter().copied().max().unwrap_or(0));
    100 * grey >= LEAST_GREY * counts.iter().sum::<usize>() && 100 * commonest < ONE_TINT * grey
}

fn is_step(blocks: &Blocks, from: usize, to: usize) -> bool {
    let [here, there] = [from, to].map(|block| blocks.bare_greys[block]);
    here.abs_diff(there) > (here.max(there) / STEP_SHARE).max(LEAST_STEP)
}

/// Marks the pictures on a page. They have dark shapes with sharp edges all over, which a shadow has not.
fn pictures(blocks: &Blocks) -> Vec<u8> {
    // Closing takes the strokes of large letters away too.
    let (columns, bare_greys) = (blocks.columns, closed(&blocks.bare_greys, blocks.columns, GAP_REACH + 1));
    let surroundings = closed(&bare_greys, columns, SHAPE_REACH);
    let is_shape = |block: usize| {
        bare_greys[block] < surroundings[block] - surroundings[block] / SHAPE_SHARE
            && blocks.neighbours(block).any(|other| is_step(blocks, block, other))
    };
    let shapes: Vec<u8> = (0..blocks.len()).map(|block| u8::from(is_shape(block))).collect();
    highest(&lowest(&closed(&shapes, columns, PICTURE_REACH), columns, 2 * GAP_REACH), columns, 2 * GAP_REACH)
}

/// The blocks of each area within which the bare grey has no step.
fn smooth_areas(blocks: &Blocks) -> Vec<Vec<usize>> {
    let (mut areas, mut is_taken) = (Vec::new(), vec![false; blocks.len()]);
    for seed in 0..blocks.len() {
        if std::mem::replace(&mut is_taken[seed], true) {
            continue;
        }
        let (mut area, mut next) = (vec![seed], 0);
        while let Some(&block) = area.get(next) {
            for other in blocks.neighbours(block) {
                let is_lit = blocks.bare_greys[other] >= PAPER_GREYS.start;
                if is_lit && !is_step(blocks, block, other) && !std::mem::replace(&mut is_taken[other], true)
                {
                    area.push(other);
                }
            }
            next += 1;
        }
        areas.push(area);
    }
    areas
}

/// `paper` with the narrow gaps in it, such as the edge of a shadow or a fold, and without its pictures.
fn tidied(blocks: &Blocks, paper: &[usize]) -> Vec<usize> {
    let mut marked = vec![0; blocks.len()];
    paper.iter().for_each(|&block| marked[block] = u8::MAX);
    let (marked, pictures) = (closed(&marked, blocks.columns, GAP_REACH), pictures(blocks));
    (0..blocks.len())
        .filter(|&block| {
            marked[block] > 0 && pictures[block] == 0 && blocks.bare_greys[block] >= PAPER_GREYS.start
        })
        .collect()
}

/// Drawn shading is level or has one slope, and the grey of a camera or a scanner goes up and down.
fn is_grainy(blocks: &Blocks, area: &[usize]) -> bool {
    let pixels = (blocks.side * blocks.side) as u32;
    let is_bare = |block: usize| {
        let grey = blocks.bare_greys[block];
        PAPER_GREYS.contains(&grey)
            && blocks.contrast(block) < ROUGHEST
            && blocks.sums[block] / pixels + STROKE_PULL > grey.into()
    };
    let (mut bare, mut turns, mut open, mut speckled) = (0, 0, 0, 0);
    for &block in area.iter().filter(|&&block| blocks.neighbours(block).count() == 4) {
        if !(block - 1..=block + 1).all(is_bare) {
            continue;
        }
        let here = blocks.sums[block];
        let [across, down] =
            [1, blocks.columns].map(|step| [block - step, block + step].map(|at| blocks.sums[at]));
        bare += 1;
        turns += usize::from(
            here > across[0].max(across[1]) + pixels / TURN_SHARE
                || here + pixels / TURN_SHARE < across[0].min(across[1]),
        );
        // On a steep slope fine grain makes no turn, but it shows in the darkest pixel.
        let slope = (across[0].abs_diff(across[1]) + down[0].abs_diff(down[1])) / 4;
        let is_open = blocks.neighbours(block).all(is_bare);
        open += usize::from(is_open);
        speckled += usize::from(is_open && (u32::from(blocks.darkest[block]) + 1) * pixels + slope < here);
    }
    let mut counts = [0; 256];
    area.iter().for_each(|&block| counts[usize::from(blocks.bare_greys[block])] += 1);
    let is_level = counts.iter().any(|&count| 100 * count > LEVEL * area.len());
    // Dense lettering leaves too few bare blocks to tell by.
    if bare < LEAST_BARE {
        !is_level
    } else {
        100 * turns >= LEAST_TURNS * bare || (open >= LEAST_OPEN && 100 * speckled >= LEAST_SPECKLED * open)
    }
}

fn percentile(mut values: Vec<u8>, percent: usize) -> u8 {
    values.sort_unstable();
    values.get(values.len() * percent / 100).copied().unwrap_or(0)
}

/// The contrast that bare paper reaches.
fn grain(blocks: &Blocks, area: &[usize]) -> u8 {
    percentile(area.iter().map(|&block| blocks.contrast(block)).collect(), GRAIN_PERCENTILE)
}

/// The contrast of the usual stroke.
fn stroke_contrast(blocks: &Blocks, area: &[usize]) -> u8 {
    let least = grain(blocks, area).saturating_mul(2).clamp(BLANK, ROUGHEST);
    percentile(
        area.iter().map(|&block| blocks.contrast(block)).filter(|&it| it >= least).collect(),
        STROKE_PERCENTILE,
    )
    .max(BLANK)
}

fn marks_on(page: &Greymap, blocks: &Blocks, area: &[usize], dpi: Dpi) -> Vec<Rect> {
    let (share, [width, height]) = (255 - u32::from(stroke_contrast(blocks, area) / 2), page.size());
    let mut limits = vec![0; blocks.len()];
    area.iter().for_each(|&block| limits[block] = (u32::from(blocks.bare_greys[block]) * share / 255) as u8);
    let (mut mask, mut bits) = (Mask::new(width), vec![0; (width as usize).div_ceil(8)]);
    let (mut row_limits, mut darker) = (vec![0; width as usize], vec![0; width as usize]);
    let step = dpi.mm(ROW_STEP_MM);
    // Rows without a block of the area have no marks.
    let rows = area.iter().map(|block| (block / blocks.columns * blocks.side) as i32);
    let (top, bottom) = rows.fold((height, 0), |(top, bottom), y| (top.min(y), bottom.max(y)));
    for y in (top..height.min(bottom + blocks.side as i32)).step_by(step as usize) {
        if y % (blocks.side as i32) < step {
            for (x, pixels) in (0..).step_by(blocks.side).zip(row_limits.chunks_mut(blocks.side)) {
                pixels.fill(limits[blocks.at(x, y)]);
            }
        }
        widest(
            #[inline(always)]
            || {
                for ((darker, pixel), limit) in darker.iter_mut().zip(page.row(y)).zip(&row_limits) {
                    *darker = dot(pixel < limit);
                }
                pack(&darker, &mut bits);
            },
        );
        mask.push(&bits, 0);
    }
    // At a quarter of the usual distance, letters stay apart.
    let in_pixels = |it: Rect| Rect { top: step * it.top, bottom: step * it.bottom, ..it };
    marks(&mask, dpi * Scale(0.25)).into_iter().map(|mark| in_pixels(mark.bounds)).collect()
}

/// Every block that is not paper gets the bare grey of the nearest that is, so that a picture on the page keeps its tones.
fn extended_paper(blocks: &Blocks, paper: &[usize]) -> Vec<u8> {
    let (mut bare_greys, mut queue) = (vec![None; blocks.len()], VecDeque::from(paper.to_vec()));
    paper.iter().for_each(|&block| bare_greys[block] = Some(blocks.bare_greys[block]));
    while let Some(block) = queue.pop_front() {
        for other in blocks.neighbours(block) {
            if bare_greys[other].is_none() {
                bare_greys[other] = bare_greys[block];
                queue.push_back(other);
            }
        }
    }
    bare_greys.into_iter().map(|bare| bare.unwrap_or(u8::MAX)).collect()
}
